"""Upper bounds on the growth of all polyominoes, by branching, forgetting and splitting.

This extends the twigs of M. Eden (1961) and of D. A. Klarner and R. L. Rivest (Canad. J. Math. 25, 1973), and the
systems of convolution inequalities of V. Bui (arXiv:2511.00461).
"""

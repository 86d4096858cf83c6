"""Directed and multi-directed animals, as heaps of dimers.

The bijections are those of G. X. Viennot (Heaps of pieces I, 1986), and of M. Bousquet-Mélou and A. Rechnitzer
(Discrete Math. 258, 2002).
"""

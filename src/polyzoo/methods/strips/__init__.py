"""Classes that fit in a strip. Their columns are the letters of a finite automaton, so their series are rational.

The method goes back to R. C. Read (Canad. J. Math. 14, 1962). It is in section 2.3 of Bousquet-Mélou and Brak.
"""

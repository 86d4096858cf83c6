"""Diagonally convex classes, built one diagonal at a time.

This is Temperley's method (Phys. Rev. 103, 1956) with diagonals for its layers. S. Feretić (arXiv:1907.09409) solved
the class by perimeter.
"""

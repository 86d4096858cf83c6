"""Proved bounds on growth constants.

Lower bounds come from strips, and from the twisted cylinders of G. Barequet, M. Moffie, A. Ribó and G. Rote (Integers
6, 2006). `perron` proves both. Upper bounds are in `branching`.
"""

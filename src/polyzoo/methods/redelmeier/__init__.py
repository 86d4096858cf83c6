"""The exhaustive search, which grows every shape once. The tests hold all other methods against it.

The algorithm is that of D. H. Redelmeier (Discrete Math. 36, 1981). Read `uncompiled` first: it is in plain Python.
"""

"""Column-convex classes, built one column at a time.

This is Temperley's method (H. N. V. Temperley, Phys. Rev. 103, 1956), in the form that M. Bousquet-Mélou gave it
(Discrete Math. 154, 1996). `equation` derives the layer equations, and `sweep` runs them as a recurrence.
"""

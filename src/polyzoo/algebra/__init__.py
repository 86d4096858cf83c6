"""Series, rational and algebraic functions and q-series, on FLINT. Knows no polyominoes."""

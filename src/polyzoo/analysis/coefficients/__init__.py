"""The coefficients of a rational or algebraic series: their recurrence, and their closed form."""

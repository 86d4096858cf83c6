"""Formulas, equations and recurrences that are fitted to terms. Nothing here is proved."""

"""Whole numbers of any length. Python's own conversions stop at 4,300 digits."""

from flint import fmpz


def decimal(number: int) -> str:
    return str(fmpz(number))

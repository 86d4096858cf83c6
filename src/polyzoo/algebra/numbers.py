"""Whole numbers of any length. Python's own conversions stop at 4,300 digits."""

from fractions import Fraction
from typing import Any

from flint import fmpz


def decimal(number: Any) -> str:
    """An integer, or a fraction as p/q."""
    top, bottom = str(fmpz(number.numerator)), str(fmpz(number.denominator))
    return top if bottom == "1" else f"{top}/{bottom}"


def exact(number: Any) -> int | Fraction:
    """Python's own type for one of FLINT's numbers."""
    top, bottom = int(number.numerator), int(number.denominator)
    return top if bottom == 1 else Fraction(top, bottom)

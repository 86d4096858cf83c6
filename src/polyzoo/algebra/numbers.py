"""Between FLINT's numbers and Python's, whose own conversions stop at 4,300 digits."""

from collections.abc import Sequence
from fractions import Fraction
from typing import cast

from flint import acb, fmpq, fmpq_poly, fmpz, fmpz_poly

Exact = int | Fraction
"""What users get."""

Rational = int | fmpz | fmpq
"""What FLINT computes with."""


def decimal(number: Exact | Rational) -> str:
    """An integer, or a fraction as p/q."""
    top, bottom = str(fmpz(number.numerator)), str(fmpz(number.denominator))
    return top if bottom == "1" else f"{top}/{bottom}"


def exact(number: Exact | Rational) -> Exact:
    """Python's own type for one of FLINT's numbers."""
    top, bottom = int(number.numerator), int(number.denominator)
    return top if bottom == 1 else Fraction(top, bottom)


def complex_roots(whole: fmpz_poly | fmpq_poly) -> list[tuple[acb, int]]:
    """Each with its multiplicity, which python-flint's stubs leave out."""
    return cast(list[tuple[acb, int]], whole.complex_roots())


def binomials(value: int, order: int) -> list[int]:
    """C(value, k) for k from 0 to the order: the first coefficients of (1 + ε)^value.

    >>> binomials(-2, 3)
    [1, -2, 3, -4]
    """
    found = [1]
    for k in range(order):
        found.append(found[-1] * (value - k) // (k + 1))
    return found


def chinese_remainders(known: Sequence[int], product: int, residues: Sequence[int], modulus: int) -> list[int]:
    """The least numbers that are `known` modulo the product, and have those residues modulo a coprime modulus.

    >>> chinese_remainders([2, 0], 3, [3, 1], 5)
    [8, 6]
    """
    inverse = pow(product, -1, modulus)
    return [x + product * ((r - x % modulus) * inverse % modulus) for x, r in zip(known, residues, strict=True)]


def residues_of(values: Sequence[Rational], prime: int) -> list[int]:
    return [
        int(value.numerator % prime) * pow(int(value.denominator % prime) or 1, -1, prime) % prime for value in values
    ]

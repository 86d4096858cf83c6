"""Linear recurrences: with polynomial coefficients, and the shortest with constant ones."""

import copyreg
from collections.abc import Sequence
from functools import reduce
from itertools import count
from typing import NamedTuple

from flint import fmpz, fmpz_mod_poly_ctx, fmpz_poly

from polyzoo.algebra.numbers import Rational

# A recurrence may come from a child process.
copyreg.pickle(fmpz_poly, lambda whole: (fmpz_poly, (whole.coeffs(),)))


def moved(whole: fmpz_poly, places: int) -> fmpz_poly:
    """p(n + places)."""
    return whole(fmpz_poly([places, 1]))


def past_roots(whole: fmpz_poly, start: int) -> int:
    """The least index, from `start` on, that lies beyond every whole root."""
    return max([start, *(int(root) + 1 for root, _ in whole.roots())])


class LinearRecurrence(NamedTuple):
    """Σ coefficients[i](n)·a(n + i) = 0 for n ≥ start. From there on, the last coefficient is never 0."""

    coefficients: tuple[fmpz_poly, ...]
    start: int

    @classmethod
    def of(cls, coefficients: Sequence[fmpz_poly], start: int) -> "LinearRecurrence":
        """Without a common factor, and with the last coefficient positive for large n."""
        common = reduce(fmpz_poly.gcd, coefficients)
        common *= 1 if (common * coefficients[-1]).leading_coefficient() > 0 else -1
        return cls(tuple(each // common for each in coefficients), past_roots(coefficients[-1], start))

    @property
    def order(self) -> int:
        return len(self.coefficients) - 1

    @property
    def degree(self) -> int:
        return max(each.degree() for each in self.coefficients)

    def holds_at(self, n: int, terms: Sequence[Rational]) -> bool:
        return not sum(p(n) * terms[n + i] for i, p in enumerate(self.coefficients) if p)

    def from_earliest(self, terms: Sequence[Rational], first: int) -> "LinearRecurrence":
        """It starts at `first`, or as soon after that as it can. The terms begin with a(0)."""
        start = max(first, self.start)
        while start > first and self.coefficients[-1](start - 1) and self.holds_at(start - 1, terms):
            start -= 1
        return self._replace(start=start)

    def delayed(self, places: int) -> "LinearRecurrence":
        """That of the sequence a(n − places)."""
        return LinearRecurrence(tuple(moved(each, -places) for each in self.coefficients), self.start + places)


def prime_above(number: int) -> int:
    return next(candidate for candidate in count(number + 1) if fmpz(candidate).is_probable_prime())


def shortest_recurrence(terms: Sequence[int]) -> tuple[fmpz_poly, fmpz_poly] | None:
    """Integer polynomials P and Q, with Q(0) = 1 and P/Q equal to the terms, if there are enough terms to fix them."""
    series = fmpz_poly(list(terms))
    bits = 62
    while bits < 8 * series.height_bits() + 8 * len(terms) + 256:
        prime = prime_above(2**bits)
        found = [int(c) for c in fmpz_mod_poly_ctx(prime).minpoly([term % prime for term in terms]).coeffs()]
        if 2 * len(found) > len(terms):
            return None
        bottom = fmpz_poly([c - prime * (2 * c > prime) for c in reversed(found)])
        if (top := series.mul_low(bottom, len(terms))).degree() < len(found) - 1:
            return top, bottom
        bits *= 2
    return None

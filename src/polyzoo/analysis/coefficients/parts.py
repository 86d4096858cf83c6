"""What a closed form is a sum of. Each part is a function of an index m, which is `Index()` in its factor."""

from math import comb
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz_poly

from polyzoo.algebra.formula import at_index
from polyzoo.algebra.holonomic import dense
from polyzoo.algebra.rational_functions import RationalFunction

ROOT = "z"


class Binomial(NamedTuple):
    """C(top·m + top_offset, bottom·m + bottom_offset)."""

    top: int
    bottom: int
    top_offset: int = 0
    bottom_offset: int = 0

    def at(self, m: int) -> int:
        """Raises ValueError at a negative number, where conventions differ."""
        return comb(self.top * m + self.top_offset, self.bottom * m + self.bottom_offset)


class Hypergeometric(NamedTuple):
    """factor(m)·base^m, perhaps times a binomial coefficient."""

    factor: RationalFunction
    base: fmpq
    binomial: Binomial | None = None

    def at(self, m: int) -> fmpq:
        return at_index(self.factor, m).number * self.base**m * (self.binomial.at(m) if self.binomial else 1)


class Periodic(NamedTuple):
    """factor(m), where m has that residue modulo the period; and else 0."""

    factor: RationalFunction
    period: int
    residue: int

    def at(self, m: int) -> fmpq:
        return at_index(self.factor, m).number if m % self.period == self.residue else fmpq(0)


def power_sums(whole: fmpz_poly, count: int) -> list[fmpq]:
    """Of its roots, from the power 0 on, by Newton's identities."""
    degree = whole.degree()
    monic, sums = fmpq_poly(whole) / whole[degree], [fmpq(degree)]
    for k in range(1, count):
        earlier = sum(monic[degree - i] * sums[k - i] for i in range(1, min(k - 1, degree) + 1))
        sums.append(-(k * monic[degree - k] if k <= degree else fmpq(0)) - earlier)
    return sums


class OverRoots(NamedTuple):
    """The sum of factor(m, z)·z^m over the roots z of an irreducible polynomial."""

    factor: RationalFunction
    polynomial: fmpz_poly

    def at(self, m: int) -> fmpq:
        factor, sums = at_index(self.factor, m), power_sums(self.polynomial, m + self.polynomial.degree())
        numbers = dense(factor.numerator, ROOT).coeffs()
        return sum((c * sums[m + i] for i, c in enumerate(numbers)), fmpq(0)) / factor.denominator.number


Part = Hypergeometric | Periodic | OverRoots


class ClosedForm(NamedTuple):
    """With p `sections`, a(p·m + r) is the sum of the parts of section r, for every index from `start` on."""

    sections: tuple[tuple[Part, ...], ...]
    start: int

    def at(self, n: int) -> fmpq | None:
        """None where it has no value."""
        m, residue = divmod(n, len(self.sections))
        try:
            return sum((part.at(m) for part in self.sections[residue]), fmpq(0))
        except (ValueError, ZeroDivisionError):
            return None

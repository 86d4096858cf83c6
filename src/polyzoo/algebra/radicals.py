"""Roots in square roots: of quadratics, and of the quartics that split over a quadratic field."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import product

from polyzoo.algebra.expansion import Expander
from polyzoo.algebra.formula import Definition, Formula, Piece, SquareRoot
from polyzoo.algebra.rational_functions import ZERO, RationalFunction, Variable, as_function, symbol, total

_LENGTH = 60
_BITS_OF_A_SMALL_PRIME = 24


def square_root(value: RationalFunction, where: dict[str, Definition], name: Callable[[], str]) -> RationalFunction:
    """A square root of a series that is a square, with squares taken out. The radical goes into `where`."""
    number, factors = value.factors()
    outside, inside = as_function(number.q) ** -1, as_function(number.p * number.q)
    for factor, exponent in factors:
        outside, inside = outside * factor ** (exponent // 2), inside * factor ** (exponent % 2)
    # Only small primes are sought, since a number with two large ones would take years.
    for part, exponent in (number.p * number.q).factor_smooth(_BITS_OF_A_SMALL_PRIME):
        taken = as_function(part.isqrt()) ** exponent if part.is_square() else as_function(part) ** (exponent // 2)
        outside, inside = outside * taken, inside / taken**2
    if inside == 1:
        return outside
    known = next((each for each, definition in where.items() if definition == SquareRoot(inside)), None)
    if known is None:
        where[known := name()] = SquareRoot(inside)
    return outside * symbol(Piece(known))


def _candidates(
    monic: list[RationalFunction], root: Callable[[RationalFunction], RationalFunction]
) -> Iterator[RationalFunction]:
    """All roots, given the coefficients from the constant term up."""
    degree, z = len(monic) - 1, symbol(Piece("z"))
    centre = -monic[-2] / degree
    centred = total(c * (z + centre) ** i for i, c in enumerate(monic)).coefficients(Piece("z"))
    if degree == 1:
        yield centre
    elif degree == 2:
        yield from (centre + sign * root(-centred[0]) for sign in (1, -1))
    elif degree == 4:
        r, q, p = centred[:3]
        resolvent = z**3 + 2 * p * z**2 + (p**2 - 4 * r) * z - q**2
        for factor, _ in resolvent.numerator.factors()[1]:
            if factor.degree(Piece("z")) != 1:
                continue
            square = -factor.coefficients(Piece("z"))[0] / factor.coefficients(Piece("z"))[1]
            for inner, outer in product((1, -1), repeat=2):
                with suppress(ValueError):  # this conjugate is no power series
                    alpha = inner * root(square) if square else ZERO
                    if square:
                        yield centre + (alpha + outer * root(-square - 2 * p - 2 * q * alpha / square)) / 2
                    else:
                        yield centre + outer * root((inner * root(p**2 - 4 * r) - p) / 2)


def in_radicals(
    whole: RationalFunction, unknown: Variable, formula: Formula, name: Callable[[], str]
) -> Formula | None:
    """The formula, which is a root of the irreducible polynomial, in square roots, if they do it."""
    where = dict(formula.where)
    coefficients = whole.coefficients(unknown)
    expander = Expander(where, formula.grading.probe(), _LENGTH)

    def root(value: RationalFunction) -> RationalFunction:
        found = square_root(value, where, name)
        Expander(where, formula.grading, 24).series(found)  # raises ValueError if its sign cannot be fixed
        return found

    try:
        candidates = _candidates([c / coefficients[-1] for c in coefficients], root)
        # Two different roots differ by the order at which the derivative begins.
        slope = expander.series(whole.derivative(unknown).substitute({unknown: formula.value}))
        gaps = {candidate: expander.series(candidate - formula.value) for candidate in candidates}
    except (ValueError, ArithmeticError):
        return None
    agreeing = [candidate for candidate, gap in gaps.items() if slope and gap.valuation > slope.valuation]
    if not agreeing:
        return None
    return min((replace(formula, value=value, where=where).pruned() for value in agreeing), key=lambda f: f.size)

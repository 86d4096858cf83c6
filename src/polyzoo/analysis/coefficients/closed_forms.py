"""The closed form of the coefficients of a rational or algebraic series, where there is one.

An algebraic series is the mean of its conjugates, which is rational, and a rest. The first has polynomials times powers
for its coefficients, and the second may have hypergeometric terms. Those may depend on the residue of the index.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import gcd

from flint import fmpz_poly

from polyzoo.algebra.elimination import F
from polyzoo.algebra.holonomic import dense, differential_equation, recurrence_of_equation, sparse
from polyzoo.algebra.numbers import Rational
from polyzoo.algebra.rational_functions import ZERO, RationalFunction, symbol
from polyzoo.algebra.recurrences import LinearRecurrence
from polyzoo.algebra.series import Grading
from polyzoo.analysis.coefficients.hypergeometric import (
    characteristic_polynomial,
    in_hypergeometric_terms,
    with_simplest_binomial,
)
from polyzoo.analysis.coefficients.parts import ClosedForm, Hypergeometric, OverRoots, Part, Periodic
from polyzoo.analysis.coefficients.powers import in_powers
from polyzoo.analysis.coefficients.reducing import FirstTerms, of_least_order, of_section
from polyzoo.errors import InternalError

HIGHEST_RATIONAL_ORDER, HIGHEST_ROOT = 80, 6
_HIGHEST_ORDER, _MOST_NUMBERS, _LONGEST_PERIOD = 8, 160, 6
_PAST_NEW_POLES = 30  # a simpler binomial coefficient moves the poles of its factor, by less than this


def _terms_of(value: RationalFunction, variable: str, count: int) -> list[Rational]:
    """It may have a pole at 0."""
    series = Grading({variable: 1}).expand(value, count + max(0, -value.valuation(variable)))
    return [series[n] for n in range(count)]


def _powers_of_roots(whole: fmpz_poly, exponent: int) -> fmpz_poly:
    """The polynomial that has them for its roots."""
    return (
        dense(sparse(whole, "t").resultant(symbol("z") - symbol("t") ** exponent, "t"), "z")
        if whole.degree()
        else whole
    )


def _rational_sections(value: RationalFunction, variable: str, period: int) -> ClosedForm | None:
    top, bottom = dense(value.numerator, variable), dense(value.denominator, variable)
    characteristic = fmpz_poly(bottom.coeffs()[::-1])
    if characteristic.degree() > HIGHEST_RATIONAL_ORDER:
        return None
    characteristic = _powers_of_roots(characteristic, period)
    if any(x.degree() > HIGHEST_ROOT and not x.is_cyclotomic() for x, _ in characteristic.factor()[1]):
        return None
    start = max(0, top.degree() - bottom.degree()) + 1
    terms = _terms_of(value, variable, period * (start + characteristic.degree()))
    sections = (in_powers(characteristic, terms[residue::period], start) for residue in range(period))
    return ClosedForm(tuple(map(tuple, sections)), period * start)


def _hypergeometric_sections(recurrence: LinearRecurrence, terms: FirstTerms) -> ClosedForm | None:
    """For the least period such that each root of the characteristic polynomial, to that power, is rational."""
    characteristic = characteristic_polynomial(recurrence)

    def section(period: int, residue: int) -> tuple[list[Hypergeometric], int] | None:
        def its_terms(count: int) -> Sequence[Rational]:
            return terms(period * count)[residue::period]

        return in_hypergeometric_terms(of_section(recurrence, period, residue), its_terms)

    for period in range(1, _LONGEST_PERIOD + 1):
        if all(factor.degree() == 1 for factor, _ in _powers_of_roots(characteristic, period).factor()[1]):
            found = list(filter(None, (section(period, residue) for residue in range(period))))
            if len(found) == period:
                return ClosedForm(tuple(tuple(parts) for parts, _ in found), period * max(start for _, start in found))
    return None


def _collected(parts: Iterable[Part]) -> Iterator[Part]:
    """Those that differ only in their factors become one. The fastest growing come first."""
    factors: dict[tuple[type, str], RationalFunction] = defaultdict(lambda: ZERO)
    kinds: dict[tuple[type, str], Part] = {}
    for part in parts:
        kinds[key := (type(part), repr(part[1:]))] = part
        factors[key] += part.factor
    found = [part._replace(factor=factors[key]) for key, part in kinds.items() if factors[key]]
    terms = sorted((x for x in found if isinstance(x, Hypergeometric)), key=lambda x: (bool(x.binomial), -abs(x.base)))
    yield from (part for part in found if isinstance(part, OverRoots))
    yield from map(with_simplest_binomial, terms)
    yield from (part for part in found if isinstance(part, Periodic))


def _of_algebraic(polynomial: RationalFunction, variable: str, terms: FirstTerms) -> ClosedForm | None:
    *_, second, leading = polynomial.coefficients(F)
    mean = -second / leading / polynomial.degree(F)
    whole = polynomial.substitute({F: symbol(F) + mean}).numerator

    def of_the_rest(count: int) -> list[Rational]:
        return [a - b for a, b in zip(terms(count), _terms_of(mean, variable, count), strict=False)]

    recurrence = recurrence_of_equation(differential_equation(whole, F, variable), variable)
    recurrence = of_least_order(recurrence, of_the_rest, _MOST_NUMBERS)
    rest = _hypergeometric_sections(recurrence, of_the_rest) if recurrence.order <= _HIGHEST_ORDER else None
    if not rest or not (rational := _rational_sections(mean, variable, len(rest.sections))):
        return None
    sections = tuple(a + b for a, b in zip(rational.sections, rest.sections, strict=True))
    return ClosedForm(sections, max(rational.start, rest.start))


def _of_rational(value: RationalFunction, variable: str) -> ClosedForm | None:
    """If only every p-th term is there, each residue has its own section."""
    powers = [[powers.get(variable, 0) for powers, _ in part.terms()] for part in (value.numerator, value.denominator)]
    period = gcd(*(power - each[0] for each in powers for power in each)) if value.denominator.free else 1
    return _rational_sections(value, variable, period)


def closed_form_of(polynomial: RationalFunction, variable: str, terms: FirstTerms, first: int) -> ClosedForm | None:
    """Of the root of that polynomial which has these terms. It starts at `first`, or as soon after that as it can."""
    if polynomial.degree(F) == 1:
        constant, slope = polynomial.coefficients(F)
        found = _of_rational(-constant / slope, variable)
    else:
        found = _of_algebraic(polynomial, variable, terms)
    if not found:
        return None
    found = ClosedForm(tuple(tuple(_collected(each)) for each in found.sections), found.start)
    start = max(first, found.start + _PAST_NEW_POLES * len(found.sections))
    known = terms(start + len(found.sections))
    if any(found.at(n) != known[n] for n in range(start, start + len(found.sections))):
        raise InternalError("A closed form disagrees with the series, so it is withheld. Please report this.")
    while start > first and found.at(start - 1) == known[start - 1]:
        start -= 1
    return found._replace(start=start)

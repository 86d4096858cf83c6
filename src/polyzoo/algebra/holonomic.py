"""Many terms of an algebraic series in one variable, by the recurrence that its differential equation gives."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly, nmod_poly

from polyzoo.algebra.matrices import echelon, null_vectors
from polyzoo.algebra.numbers import Rational, residues_of
from polyzoo.algebra.rational_functions import (
    ONE,
    ZERO,
    RationalFunction,
    Variable,
    as_function,
    common_denominator,
    polynomial,
    symbol,
)
from polyzoo.algebra.recurrences import LinearRecurrence, moved, past_roots

_PRIME = 2**62 - 57


def dense(whole: RationalFunction, variable: Variable) -> fmpz_poly:
    """A polynomial in one variable as an fmpz_poly."""
    found = fmpz_poly()
    for powers, coefficient in whole.terms():
        found[powers.get(variable, 0)] = coefficient
    return found


def sparse(whole: fmpz_poly | fmpq_poly, variable: Variable) -> RationalFunction:
    """The other way round."""
    rational = fmpq_poly(whole)
    terms: dict[tuple[int, ...], fmpz] = {(i,): c for i, c in enumerate(rational.numer().coeffs())}
    return polynomial([variable], terms) / as_function(rational.denom())


@lru_cache(maxsize=8)
def differential_equation(whole: RationalFunction, unknown: Variable, variable: str) -> list[RationalFunction]:
    """Polynomials p, p₀, p₁, … with p + Σ pᵢ·F⁽ⁱ⁾ = 0 for each root F of the irreducible polynomial."""
    *lower, leading = whole.coefficients(unknown)
    degree = len(lower)

    def vector(value: RationalFunction) -> list[RationalFunction]:
        found = value.coefficients(unknown) + [ZERO] * degree
        while len(found) > degree:
            if top := found.pop():
                for i, coefficient in enumerate(lower, len(found) - degree):
                    found[i] -= top * coefficient / leading
        return found

    def element(coefficients: Sequence[RationalFunction]) -> RationalFunction:
        return sum((c * symbol(unknown) ** i for i, c in enumerate(coefficients)), ZERO)

    columns = [vector(whole.derivative(unknown) * symbol(unknown) ** i) for i in range(degree)]
    solved = echelon(list(zip(*columns, vector(-whole.derivative(variable)), strict=True)), degree)
    slope = element([solved[i][-1] for i in range(degree)])
    derivatives = [vector(ONE), vector(symbol(unknown))]
    while not (relations := null_vectors(list(zip(*derivatives, strict=True)), ONE)):
        last = element(derivatives[-1])
        derivatives.append(vector(last.derivative(variable) + last.derivative(unknown) * slope))
    common = common_denominator(relations[0])
    return [coefficient * common for coefficient in relations[0]]


def _coefficient_of_equation(
    equation: Sequence[RationalFunction], variable: str
) -> tuple[fmpz_poly, dict[int, fmpz_poly]]:
    """That of t^m is free[m] + Σ p(m + shift)·a(m + shift). Gives `free`, and the p of each shift.

    The coefficient of t^m in t^j·F⁽ⁱ⁾ is n(n−1)…(n−i+1)·a(n), where n = m + i − j.
    """
    free, *operator = (dense(p, variable) for p in equation)
    by_shift: dict[int, fmpz_poly] = {}
    falling = fmpz_poly([1])
    for i, coefficients in enumerate(operator):
        for j, coefficient in enumerate(coefficients.coeffs()):
            if coefficient:
                by_shift[i - j] = by_shift.get(i - j, fmpz_poly()) + coefficient * falling
        falling *= fmpz_poly([-i, 1])
    return free, by_shift


def recurrence_of_equation(equation: Sequence[RationalFunction], variable: str) -> LinearRecurrence:
    """For the coefficients of a solution, past the degree of the equation's free term."""
    free, by_shift = _coefficient_of_equation(equation, variable)
    lowest = min(by_shift)
    shifts = range(lowest, max(by_shift) + 1)
    coefficients = [moved(by_shift.get(shift, fmpz_poly()), shift - lowest) for shift in shifts]
    return LinearRecurrence.of(coefficients, max(0, free.degree() + 1 + lowest))


def algebraic_terms(
    whole: RationalFunction, unknown: Variable, variable: str, first_terms: Callable[[int], list[Rational]], count: int
) -> list[Rational]:
    """The first `count` coefficients of the root whose first few `first_terms` gives."""
    free, by_shift = _coefficient_of_equation(differential_equation(whole, unknown, variable), variable)
    top = max(by_shift)
    leading = by_shift.pop(top)
    start = past_roots(leading, max(top, 0))
    terms: list[Rational] = [term.p if term.q == 1 else term for term in map(fmpq, first_terms(min(start, count)))]
    for n in range(len(terms), count):
        m = n - top
        known = -sum((p(m + shift) * terms[m + shift] for shift, p in by_shift.items() if m + shift >= 0), free[m])
        divisor = leading(n)
        exact = isinstance(known, fmpz) and not known % divisor
        terms.append(known // divisor if exact else fmpq(known) / divisor)
    return terms


def is_root(whole: RationalFunction, unknown: Variable, variable: str, terms: Sequence[Rational]) -> bool:
    """Whether the polynomial vanishes at a series with these first terms, modulo a large prime."""
    series, value = nmod_poly(residues_of(terms, _PRIME), _PRIME), nmod_poly([], _PRIME)
    for coefficient in reversed(whole.coefficients(unknown)):
        value = (value * series + nmod_poly(dense(coefficient, variable), _PRIME)).truncate(len(terms))
    return not value

"""Fit a rational function, a polynomial equation or a recurrence to terms, simplest first.

A fit is found modulo primes and then checked exactly on every term. It counts only if the terms outnumber its free
coefficients by a margin.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial, reduce

from flint import fmpq_poly, fmpz_mod_poly_ctx, nmod_poly

from polyzoo.algebra.elimination import F
from polyzoo.algebra.formula import Branch, Formula
from polyzoo.algebra.holonomic import sparse
from polyzoo.algebra.numbers import residues_of
from polyzoo.algebra.rational_functions import RationalFunction, as_function, symbol, total
from polyzoo.algebra.series import Grading
from polyzoo.analysis.guessing.modular import (
    first_relation,
    fitted_recurrence,
    lifted_vector,
    polynomial_relation,
)
from polyzoo.analysis.terms import Terms
from polyzoo.equations.answer import Answer, rational_answer
from polyzoo.equations.solvers.answers import with_polynomial
from polyzoo.evidence import CONJECTURED

LEAST_SPARE = 5
MOST_UNKNOWNS = 400
HIGHEST_DEGREE = 12
HIGHEST_ORDER = 24
IRREGULAR_TERMS = 6


@dataclass(frozen=True)
class Fit:
    """`recurrence` has polynomials p₀ … p_r in n and their shifts, with Σ pᵢ(n)·a(n + shiftᵢ) = 0 for n ≥ `start`."""

    kind: str
    spare_terms: int = 0
    answer: Answer | None = None
    recurrence: tuple[tuple[int, RationalFunction], ...] = ()
    start: int = 0
    ruled_out: tuple[str, ...] = ()


def _most_unknowns(equations: int) -> int:
    """The spare terms must be LEAST_SPARE, and a third of the unknowns."""
    return min(equations - LEAST_SPARE, 3 * equations // 4)


def _in(variable: str, whole: fmpq_poly, power: int = 1) -> RationalFunction:
    return sparse(whole, variable).substitute({variable: symbol(variable) ** power})


class _Guesser:
    """Works on G, where the series is t^first·G(t^period)."""

    def __init__(self, terms: Terms, variable: str) -> None:
        (self.first, self.values), self.period = terms.essential()
        self.variable, self.grading, self.size = variable, Grading({variable: 1}), len(self.values)
        self.series, self.lead = fmpq_poly(self.values), symbol(variable) ** self.first
        self.residues = cache(lambda prime: residues_of(self.values, prime))
        self.ruled_out: list[str] = []

    def rational(self) -> Fit | None:
        def denominator(prime: int) -> list[int] | None:
            found = fmpz_mod_poly_ctx(prime).minpoly(self.residues(prime)[:4000])
            return [int(c) for c in reversed(found.coeffs())] if 2 * found.degree() < min(self.size, 4000) else None

        candidates = [fmpq_poly(found)] if (found := lifted_vector(denominator)) else []
        # The shortest recurrence pays twice for each irregular first term, so also seek one for the tail alone.
        tail = self.values[min(IRREGULAR_TERMS, self.size // 2) :][:200]

        def for_tail(order: int, prime: int) -> list[int] | None:
            return first_relation(
                [residues_of(tail[i : len(tail) - order + i], prime) for i in range(order + 1)], prime
            )

        for order in range(min(12, (len(tail) - LEAST_SPARE) // 2) + 1 if not candidates else 0):
            found = lifted_vector(partial(for_tail, order))
            candidates += [fmpq_poly(found[::-1])] if found else []
        for bottom in candidates:
            top = self.series.mul_low(bottom, self.size)
            if (unknowns := top.degree() + 1 + bottom.degree()) <= _most_unknowns(self.size):
                value = self.lead * _in(self.variable, top, self.period) / _in(self.variable, bottom, self.period)
                return Fit("rational", self.size - unknowns, rational_answer(value, self.grading, CONJECTURED))
        if (degree := (min(4000, _most_unknowns(self.size)) - 1) // 2) >= 0:
            self.ruled_out.append(f"rational, with numerator and denominator up to degree {degree}")
        return None

    def algebraic(self) -> Fit | None:
        sizes = []
        for order in range(2, HIGHEST_DEGREE + 1):
            degree = (min(MOST_UNKNOWNS, _most_unknowns(self.size)) + 1) // (order + 1) - 1
            if degree < 1:
                break

            def columns(prime: int, degree: int, order: int = order) -> list[list[int]]:
                rows = min(self.size, (degree + 1) * (order + 1) * 4 // 3 + 40)
                series = nmod_poly(self.residues(prime)[:rows], prime)
                powers = [[*map(int, series.pow_trunc(i, rows).coeffs()), *[0] * rows] for i in range(order + 1)]
                return [([0] * shift + power)[:rows] for shift in range(degree + 1) for power in powers]

            if (found := polynomial_relation(columns, order + 1, degree)) and (fit := self._as_algebraic(found)):
                return fit
            sizes.append(f"({order}, {degree})")
        if sizes:
            self.ruled_out.append(f"algebraic, with (degree in F, degree in {self.variable}) up to {', '.join(sizes)}")
        return None

    def _as_algebraic(self, coefficients: list[fmpq_poly]) -> Fit | None:
        def at_series(polynomials: Sequence[fmpq_poly], length: int) -> fmpq_poly:
            value = fmpq_poly()
            for coefficient in reversed(polynomials):
                value = (value.mul_low(self.series, length) + coefficient).truncate(length)
            return value

        slope = at_series([i * c for i, c in enumerate(coefficients)][1:], min(self.size, 2 * MOST_UNKNOWNS))
        blind = next((i for i, c in enumerate(slope.coeffs()) if c), self.size)
        # Where the derivative begins late, the last terms show in the equation only that much later.
        if 2 * blind >= self.size or at_series(coefficients, self.size + blind):
            return None
        t, period, first = self.variable, self.period, max(self.first, 0)
        lead = symbol(t) ** first
        whole = total(_in(t, c, period) * (symbol(F) / lead) ** i for i, c in enumerate(coefficients))
        factors = [factor for factor, _ in whole.numerator.factors()[1] if F in factor.free]
        if len(factors) != 1:
            return None
        branch = Branch(factors[0], lead * _in(t, self.series.truncate(blind + 1), period), first + blind * period)
        *_, answer = with_polynomial(
            Answer("algebraic", CONJECTURED, Formula(symbol(F), {F.name: branch}, self.grading), factors[0])
        )
        if self.first < 0 and answer.formula:  # a branch is a power series, so the pole is put back afterwards
            formula = (
                None
                if F.name in answer.formula.where
                else replace(answer.formula, value=answer.formula.value * self.lead)
            )
            whole = factors[0].substitute({F: symbol(F) / self.lead}).numerator
            answer = replace(answer, formula=formula, polynomial=whole / symbol(t) ** whole.valuation(t))
        unknowns = len(coefficients) * (max(c.degree() for c in coefficients) + 1) - 1
        return Fit("algebraic", self.size - unknowns, answer)

    def d_finite(self) -> Fit | None:
        sizes = []
        for order in range(1, HIGHEST_ORDER + 1):
            for skipped in 0, min(IRREGULAR_TERMS, self.size // 5):
                equations = self.size - order - skipped
                degree = (min(MOST_UNKNOWNS, _most_unknowns(equations)) + 1) // (order + 1) - 1
                if degree < 1 or (self.size > 100 and not skipped):
                    continue
                found = fitted_recurrence(self.residues, range(skipped, self.size - order), range(order + 1), degree)
                if found and (fit := self._as_recurrence(found)):
                    return fit
            if degree >= 1:
                sizes.append(f"({order}, {degree})")
        if sizes:
            self.ruled_out.append(f"D-finite, with a recurrence of (order, degree) up to {', '.join(sizes)}")
        return None

    def _as_recurrence(self, coefficients: list[fmpq_poly]) -> Fit | None:
        while not coefficients[-1]:  # or the last terms would go unchecked
            coefficients = coefficients[:-1]
        common = reduce(fmpq_poly.gcd, coefficients)  # such a factor could only hide a term that does not fit
        coefficients, places = [c // common for c in coefficients], range(self.size - len(coefficients) + 1)
        parts = [[c(n) * self.values[n + i] for i, c in enumerate(coefficients)] for n in places]
        start = max((n + 1 for n in places if sum(parts[n])), default=0)
        unknowns = len(coefficients) * (max(c.degree() for c in coefficients) + 1) - 1
        telling = sum(map(any, parts[start:]))  # an equation between zeros confirms nothing
        if start > IRREGULAR_TERMS or unknowns > _most_unknowns(telling):
            return None
        place = {"n": (symbol("n") - self.first) / self.period}
        leading = as_function(coefficients[-1].leading_coefficient() or 1)
        whole = total(_in("n", c).substitute(place) * symbol("z") ** i for i, c in enumerate(coefficients)) / leading
        recurrence = tuple((i * self.period, c) for i, c in enumerate(whole.numerator.coefficients("z")) if c)
        return Fit("d-finite", telling - unknowns, None, recurrence, self.first + start * self.period)

    def fits(self) -> Iterator[Fit | None]:
        return (method() for method in (self.rational, self.algebraic, self.d_finite))


def rational_fit(terms: Terms, variable: str) -> Fit | None:
    return _Guesser(terms, variable).rational()


def fit_terms(terms: Terms, variable: str = "t") -> Fit:
    guesser = _Guesser(terms, variable)
    return next(filter(None, guesser.fits()), None) or Fit("none", ruled_out=tuple(guesser.ruled_out))

"""Polynomial systems: eliminate all unknowns but the answer, and follow the branch that the series is on.

The equation of binary trees has two roots, and only one of them is a power series:

>>> from polyzoo import system
>>> system.solve("F = t*(1 + F)^2").formula
'(1 - 2*t - sqrt(1 - 4*t))/(2*t)'
"""

from collections.abc import Iterator
from dataclasses import replace
from math import prod

from polyzoo.algebra.elimination import F, surviving_factors
from polyzoo.algebra.formula import Branch, Formula
from polyzoo.algebra.rational_functions import ONE, RationalFunction, symbol
from polyzoo.algebra.series import LaurentSeries
from polyzoo.equations.answer import Answer, Equation, Heading, NotApplicableError, rational_answer
from polyzoo.equations.expand import Expansion, total_degree
from polyzoo.equations.solvers.answers import with_polynomial
from polyzoo.equations.system import System, Use, uses_in
from polyzoo.evidence import DERIVED


def _at_solution(value: RationalFunction, expansion: Expansion, length: int) -> LaurentSeries:
    unknowns = {each: expansion.series(each.unknown, length) for each in uses_in(value)}
    return value.evaluate(unknowns, lambda whole: expansion.grading.lift(whole, length))


def _eliminated(system: System, steps: list[Heading | str | Equation]) -> RationalFunction:
    probe, answer = Expansion(system, total_degree(system), probing=True), Use(system.answer)

    def vanishing(whole: RationalFunction) -> list[RationalFunction]:
        return surviving_factors(whole, lambda value, length: _at_solution(value, probe, length))

    zeros = [prod(vanishing(symbol(Use(name)) - right), start=ONE) for name, right in system.equations.items()]
    while not (found := [zero for zero in zeros if uses_in(zero) == [answer]]):
        options = [(zero, each) for zero in zeros for each in uses_in(zero) if each != answer]
        if not options:
            raise NotApplicableError("The elimination lost an equation, because two had a common factor.")
        pivot, gone = min(options, key=lambda pair: (pair[0].degree(pair[1]), pair[0].size))
        resultants = [z.resultant(pivot, gone) if gone in z.free else z for z in zeros if z is not pivot]
        zeros = [prod(vanishing(zero), start=ONE) for zero in resultants if zero]
        steps.append(f"Eliminate ⟦{gone.unknown}⟧ by resultants, and keep the factors that vanish at the series.")
    if len(factors := vanishing(found[0])) != 1:
        raise NotApplicableError("Several factors of the eliminant agree with the series as far as it was tested.")
    return factors[0]


def solve_algebraic(system: System) -> Iterator[Answer]:
    steps: list[Heading | str | Equation] = [Heading("Elimination")]
    whole, answer = _eliminated(system, steps), Use(system.answer)
    expansion = Expansion(system, total_degree(system))
    grading = expansion.final
    if whole.degree(answer) == 1:
        constant, slope = whole.coefficients(answer)
        yield replace(rational_answer(-constant / slope, grading, DERIVED), derivation=tuple(steps))
        return
    length = 4
    while not (derivative := _at_solution(whole.derivative(answer), expansion, length)):
        length *= 2
    degree = derivative.valuation + 1
    polynomial = whole.substitute({answer: symbol(F)})
    branch = Branch(polynomial, grading.truncation(expansion.series(system.answer, degree + 1), degree), degree)
    found = Answer("algebraic", DERIVED, Formula(symbol(F), {F.name: branch}, grading), polynomial, tuple(steps))
    yield from with_polynomial(found)

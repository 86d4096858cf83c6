"""The coefficient of s^h in a linear form, for every h ≥ 1 at once."""

from collections import defaultdict
from math import prod
from typing import NamedTuple

from polyzoo.algebra.formula import Index, to_the_index
from polyzoo.algebra.partial_fractions import general_coefficient, ratios_of_poles
from polyzoo.algebra.rational_functions import ONE, ZERO, RationalFunction, common_denominator, symbol
from polyzoo.equations.linear import Form, LinearSystem, Term, combined


class Neighbour(NamedTuple):
    """An unknown's coefficient of s^(h + offset)."""

    unknown: str
    offset: int


Coefficient = dict[Neighbour | Term | None, RationalFunction]
"""As a Form, but its terms are neighbours and constants, and their factors are functions of h."""


def weight_at(point: RationalFunction, order: int, offset: int = 0) -> RationalFunction:
    """What f(h + offset) is multiplied by in the derivative of that order at the point."""
    falling = prod((symbol(Index()) + offset - i for i in range(order)), start=ONE)
    return falling * to_the_index(point) * point ** (offset - order)


def _has_general_term(value: RationalFunction, variable: str) -> bool:
    """With two ratios, it would divide by their difference."""
    ratios = ratios_of_poles(value, variable)
    return ratios is not None and len(ratios) <= 1


def clearing_factor(form: Form, system: LinearSystem) -> RationalFunction:
    """The polynomial, 1 at s = 0, by which the form must be multiplied before its coefficient is taken.

    A term that is no function of s keeps its denominator, if its own coefficient has a closed form.
    """
    s = system.variable
    moving = {term: factor for term, factor in form.items() if term and not system.is_constant(term)}
    common = common_denominator(moving.values())
    common *= common_denominator(x * common for x in form.values() if not _has_general_term(x * common, s))
    common /= symbol(s) ** common.valuation(s)
    return common / common.substitute({s: 0})


def coefficient_in(form: Form, system: LinearSystem) -> Coefficient:
    """For a form whose `clearing_factor` is 1."""
    s = system.variable
    found: Coefficient = defaultdict(lambda: ZERO)
    for term, factor in form.items():
        if term is None or term.point is None or system.is_constant(term):
            found[term] += general_coefficient(factor, s)
            continue
        lowest = factor.valuation(s)
        for power, multiple in enumerate((factor / symbol(s) ** lowest).coefficients(s), lowest):
            offset = term.order - power
            found[Neighbour(term.unknown, offset)] += multiple * weight_at(term.point / symbol(s), term.order, offset)
    return {key: factor for key, factor in found.items() if factor}


def recurrence_of(name: str, system: LinearSystem) -> Coefficient:
    """What the unknown's own coefficient of s^h is equal to."""
    form = system.equations[name]
    common, itself = clearing_factor(form, system), Term(name, symbol(system.variable))
    return coefficient_in(combined([*((term, x * common) for term, x in form.items()), (itself, 1 - common)]), system)

"""Partial fractions, where each pole is that of a geometric series whose ratio is a monomial."""

from math import factorial, prod
from typing import NamedTuple

from polyzoo.algebra.formula import DELTA, Entry, Index, to_the_index
from polyzoo.algebra.rational_functions import ONE, RationalFunction, symbol, total


class Pole(NamedTuple):
    """coefficient/(1 − ratio·s)^order."""

    coefficient: RationalFunction
    ratio: RationalFunction
    order: int


class PartialFractions(NamedTuple):
    """`powers` has the coefficient of each positive power of s in what the poles leave."""

    poles: list[Pole]
    powers: dict[int, RationalFunction]


def ratios_of_poles(value: RationalFunction, variable: str) -> dict[RationalFunction, int] | None:
    """Each with its order. None if the denominator has a factor in s that is neither s nor such a 1 − ratio·s."""
    found = {}
    for factor, order in value.denominator.factors()[1]:
        if variable in factor.free and not factor.is_monomial:
            constant, slope, *higher = factor.coefficients(variable)
            if higher or not (ratio := -slope / constant).is_monomial or ratio.number != 1:
                return None
            found[ratio] = order
    return found


def partial_fractions(value: RationalFunction, variable: str) -> PartialFractions:
    """For a value that has `ratios_of_poles`.

    >>> s = symbol("s")
    >>> poles, powers = partial_fractions(s**3 / (1 - s), "s")
    >>> poles == [Pole(ONE, ONE, 1)], powers == {1: -1, 2: -1}
    (True, True)
    """
    s, poles = symbol(variable), []
    for ratio, highest in (ratios_of_poles(value, variable) or {}).items():
        near = value.substitute({variable: (1 - s) / ratio})
        poles += [Pole(c, ratio, k) for k in range(1, highest + 1) if (c := near.laurent(variable, 0, -k))]
    rest = value - total(coefficient / (1 - ratio * s) ** order for coefficient, ratio, order in poles)
    lowest = rest.valuation(variable)
    powers = enumerate((rest / s**lowest).coefficients(variable), lowest)
    return PartialFractions(poles, {power: c for power, c in powers if c and power > 0})


def general_coefficient(value: RationalFunction, variable: str) -> RationalFunction:
    """That of s^h, for h ≥ 1, in a value that has `ratios_of_poles`."""
    poles, powers = partial_fractions(value, variable)

    def binomial(order: int) -> RationalFunction:
        return prod((symbol(Index()) + i for i in range(1, order)), start=ONE) / factorial(order - 1)

    geometric = total(c * binomial(order) * to_the_index(ratio) for c, ratio, order in poles)
    return geometric + total(c * symbol(Entry(DELTA, -power)) for power, c in powers.items())

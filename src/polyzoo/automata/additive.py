"""Statistics that a column-convex shape gains a little at a time, from left to right."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from polyzoo.automata import syntax
from polyzoo.automata.cones import ALL_HEIGHTS, Cutter
from polyzoo.automata.syntax import Linear, Pattern
from polyzoo.errors import LimitError
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.geometry.steps import Cone

NOTHING = Linear()


@dataclass(frozen=True)
class AdditiveStatistic:
    """The sum of `step` over the steps, of `column` over the columns, and of `first` and `last` on those columns.

    Each of the `patterns` adds its factor wherever a match of it ends.
    """

    step: Linear = NOTHING
    column: Linear = NOTHING
    first: Linear = NOTHING
    last: Linear = NOTHING
    patterns: tuple[tuple[int, Pattern], ...] = ()
    lattice: Lattice = SQUARE

    @property
    def expressions(self) -> tuple[Linear, Linear, Linear, Linear]:
        return self.step, self.column, self.first, self.last

    def __add__(self, other: "AdditiveStatistic") -> "AdditiveStatistic":
        step, column, first, last = (a + b for a, b in zip(self.expressions, other.expressions, strict=True))
        return AdditiveStatistic(step, column, first, last, self.patterns + other.patterns, self.lattice)

    def times(self, factor: int) -> "AdditiveStatistic":
        step, column, first, last = (expression.times(factor) for expression in self.expressions)
        return AdditiveStatistic(
            step, column, first, last, tuple((factor * k, pattern) for k, pattern in self.patterns), self.lattice
        )

    def on(self, lattice: Lattice) -> "AdditiveStatistic":
        return replace(self, lattice=lattice)

    def never_falls_on(self, steps: Iterable[Cone]) -> bool:
        """True is a proof that no weight is negative, where only these steps are taken."""
        return (
            all(factor > 0 for factor, _ in self.patterns)
            and _never_negative(self.step, steps)
            and all(_never_negative(expression, ALL_HEIGHTS) for expression in self.expressions[1:])
        )

    @cached_property
    def never_falls(self) -> bool:
        return self.never_falls_on(self.lattice.column_steps)

    def magnitude(self, width: float, tallest: float) -> float:
        """A bound on its absolute value, with at most that many columns of at most that height."""
        step = _magnitude(self.step, tallest * self.lattice.sides)
        column, first, last = (_magnitude(expression, tallest) for expression in self.expressions[1:])
        return width * (step + column) + first + last + (width + 1) * sum(abs(factor) for factor, _ in self.patterns)

    @cached_property
    def per_cell(self) -> int:
        """Its absolute value is at most this times the area.

        An expression is at most its magnitude for height 1, times the heights that it reads. Each column is read by
        two steps at most.
        """
        return int(self.magnitude(2, 1))


def _magnitude(value: Linear | syntax.Term, tallest: float) -> float:
    match value:
        case Linear(constant, terms):
            return abs(constant) + sum(abs(factor) * _magnitude(term, tallest) for factor, term in terms if factor)
        case syntax.Call(_, arguments):
            return max(_magnitude(argument, tallest) for argument in arguments)
        case syntax.Remainder(_, modulus):
            return modulus - 1
        case syntax.Indicator():
            return 1
    return tallest


def _never_negative(expression: Linear, cones: Iterable[Cone]) -> bool:
    if expression.constant >= 0 and all(k >= 0 and isinstance(term, syntax.Indicator) for k, term in expression.terms):
        return True
    try:
        return not Cutter().split(cones, syntax.Compare(expression, "<", NOTHING))[0]
    except LimitError:
        return False

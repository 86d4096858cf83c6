"""What a user asks for, and what a method is then asked."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import factorial, inf, prod
from typing import NamedTuple, Self, TypeVar

from flint import fmpz

from polyzoo.algebra.numbers import Rational
from polyzoo.geometry.cells import Outline
from polyzoo.geometry.properties import Power, Statistic
from polyzoo.geometry.statistics import AREA, BOX, HALF_PERIMETER, HEIGHT, PERIMETER, WIDTH
from polyzoo.geometry.symmetry import IDENTITY, Symmetry
from polyzoo.geometry.upper_bounds import tightened
from polyzoo.language.shape_class import ShapeClass
from polyzoo.planning.cost import power

Table = dict[tuple[int, ...], int]
"""From the values of some statistics to the number of shapes. Zeros are left out."""

Row = tuple[Mapping[Statistic, int], int]
"""The value of each of some statistics, and the number of shapes that have those values."""

Number = TypeVar("Number", int, Rational)

_CELLS_OF_A_BOX_PAST_ALL_FLOATS = 2000
_GROWTH_BY_CELL_OF_A_BOX, _EDGE_FIT_DIVISOR = 1.85, 500
_GROWTH_BY_CELL_OF_A_BOX_IN_SPACE = 2.1
_KINDS_OF_CENTRE = 4


class Moment(NamedTuple):
    """Asks for the sums of C(statistic, k) over the shapes, up to k = order. For k = 1, that is the total.

    A table then has k as one more entry of its keys. A series sums the last of those; or, if it `is_power`, the
    statistic to the power `order`.
    """

    statistic: Statistic
    order: int
    is_power: bool = False

    @classmethod
    def for_total(cls, total: Statistic) -> "Moment":
        return cls(total.base, total.exponent, is_power=True) if isinstance(total, Power) else cls(total, 1)

    @property
    def factors(self) -> dict[int, int]:
        """Of the sum for each k, in what a series sums. For a power they count surjections.

        >>> Moment(AREA, 3, is_power=True).factors
        {1: 1, 2: 6, 3: 6}
        """
        if not self.is_power:
            return {self.order: 1}
        return {k: factorial(k) * int(fmpz.stirling_s2(self.order, k)) for k in range(1, self.order + 1)}

    def totals(self, table: Mapping[tuple[int, ...], Number]) -> dict[tuple[int, ...], Number]:
        """What a series sums, from a table that has k."""
        found: dict[tuple[int, ...], Number] = {}
        factors = self.factors
        for (*key, k), value in table.items():
            if k in factors:
                found[tuple(key)] = factors[k] * value + found.get(tuple(key), 0)
        return {key: value for key, value in found.items() if value}


class Query(NamedTuple):
    """In the user's own statistics. n is the largest size, the exact size, or the width of a strip."""

    shapes: ShapeClass
    by: tuple[Statistic, ...]
    n: int
    moment: Moment | None = None


@dataclass(frozen=True)
class Subject:
    """What anything that a method is asked has: a class, and statistics."""

    shapes: ShapeClass
    by: tuple[Statistic, ...]
    moment: Moment | None = field(default=None, kw_only=True)

    def _counted_for(self, statistics: Iterable[Statistic]) -> tuple[Statistic, ...]:
        sums = (statistic.counted_as(self.shapes.lattice) for statistic in statistics)
        return tuple(dict.fromkeys(each for whole in sums for each in whole.statistics))

    @cached_property
    def tracked(self) -> tuple[Statistic, ...]:
        """The statistics that the answer shows or that the class reads, with each sum taken apart."""
        return self._counted_for([*self.by, *sorted(self.shapes.limited)])

    @property
    def summed(self) -> tuple[Statistic, ...]:
        """Those that the moment reads."""
        return self._counted_for([self.moment.statistic] if self.moment else [])

    def image(self, symmetry: Symmetry) -> Self | None:
        """The same question about the shapes' images, which has the same answer. None if it cannot be said."""
        shapes, by = self.shapes.image(symmetry), tuple(filter(None, (each.image(symmetry) for each in self.by)))
        moment = self.moment
        if moment:
            if not (summed := moment.statistic.image(symmetry)):
                return None
            moment = moment._replace(statistic=summed)
        return replace(self, shapes=shapes, by=by, moment=moment) if shapes and len(by) == len(self.by) else None


@dataclass(frozen=True)
class Request(Subject):
    """The shapes whose first statistic in `by` is at most n. Sums are taken apart, as `Substitution` does.

    `upper_bound` has the finite upper bounds on the statistics of those shapes. The area has one, and so has all that
    it bounds.
    """

    n: int
    upper_bound: Mapping[Statistic, int]

    @property
    def is_empty(self) -> bool:
        """True is a proof that there are no shapes."""
        return not self.upper_bound[AREA]

    @property
    def polyominoes_within(self) -> float:
        """Roughly how many shapes of any class the upper bounds leave."""
        upper_bound, lattice = self.upper_bound, self.shapes.lattice
        estimates = [lattice.shapes_of_area(upper_bound[AREA])]
        if lattice.has_columns:
            half = upper_bound[HALF_PERIMETER] // lattice.sides if HALF_PERIMETER in upper_bound else inf
            widest = min(upper_bound[WIDTH], _CELLS_OF_A_BOX_PAST_ALL_FLOATS)
            boxes = [(w, min(upper_bound[HEIGHT], half - w)) for w in range(1, widest + 1)]
            estimates.append(sum(power(_GROWTH_BY_CELL_OF_A_BOX, w * h) for w, h in boxes))
        if lattice.has_layers and lattice.graph.dimension == 3:
            estimates.append(power(_GROWTH_BY_CELL_OF_A_BOX_IN_SPACE, prod(map(upper_bound.__getitem__, BOX))))
        if lattice.growth_by_edge:
            estimates.append(power(lattice.growth_by_edge, upper_bound[PERIMETER]) / _EDGE_FIT_DIVISOR)
        return min(estimates)

    @property
    def members_within(self) -> float:
        """Roughly how many of those are in the class, as far as its conditions tell."""
        group = self.shapes.fixing_group
        share = self.shapes.share * self.shapes.lattice.share_fixed_by(group)
        return float((_KINDS_OF_CENTRE if len(group) > 1 else 1) * self.polyominoes_within**share)

    def image(self, symmetry: Symmetry) -> Self | None:
        moved = super().image(symmetry)
        if not moved or symmetry == IDENTITY:
            return moved
        stated = {image: at_most for each, at_most in self.upper_bound.items() if (image := each.image(symmetry))}
        return replace(moved, upper_bound=finite_part(tightened(stated, moved.shapes.conditions, moved.shapes.lattice)))

    def rows_of(self, shapes: Iterable[Outline], size: Statistic, n: int) -> list[Row]:
        """For `collect`: these shapes, each of which has that size n, by the tracked statistics."""
        others = [statistic for statistic in self.tracked if statistic is not size]
        definitions = [statistic.definitions[self.shapes.lattice] for statistic in others]

        def values(shape: Outline) -> tuple[int, ...]:
            cells = frozenset(shape)
            return tuple(definition(cells) for definition in definitions)

        found = Counter(values(shape) if others else () for shape in shapes)
        return [({size: n} | dict(zip(others, key, strict=True)), count) for key, count in found.items()]

    def collect(self, rows: Iterable[Row]) -> Table:
        """The answer, from rows that count each shape once and may ignore the class's bounds.

        Here a shape gets its weight: 0 if it breaks a bound, and else the number of its positions in the strip, if any.
        """
        table: Counter[tuple[int, ...]] = Counter()
        sums = [statistic for statistic in self.tracked if statistic.parts]
        for statistics, count in rows:
            values = dict(statistics)
            for whole in sums:
                if whole not in values:
                    values[whole] = sum(values[part] for part in whole.parts)
            if values[self.by[0]] <= self.n:
                table[tuple(values[statistic] for statistic in self.by)] += count * self.shapes.weight(values)
        return {key: count for key, count in table.items() if count}


@dataclass(frozen=True)
class Band(Subject):
    """The shapes in an endless strip, or on a twisted cylinder. Their growth by `by` bounds that of the class."""

    width: int
    is_cylinder: bool


@dataclass(frozen=True)
class Budget(Subject):
    """The most states that the proof of a bound may have."""

    states: int


def finite_part(upper_bounds: Mapping[Statistic, float]) -> dict[Statistic, int]:
    return {statistic: int(at_most) for statistic, at_most in upper_bounds.items() if at_most < inf}

"""The upright shapes, and twice those that lean right and whose rows or columns have no level past k.

They are built column by column. A column of level j meets rows of the levels j − 1, j and j + 1, from its bottom up,
and a state has those three numbers. From one column to the next the bottom moves, and then the top, a row at a time.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from polyzoo.methods.bounces.walks import NOTHING, Addition, Rank

WIDENING, CLIMBING, NARROWING = range(3)
"""The bottom falls and the top rises; then both rise; and at last the bottom rises and the top falls."""

BOTTOM_RISING, BOTTOM_FALLING, TOP_RISING, TOP_FALLING, PLACED = range(5)
"""What the column last did."""

_GROWING = (BOTTOM_FALLING, TOP_RISING)
_UPRIGHT = 2


class Column(NamedTuple):
    """`top_level` is that of the highest row so far, or 2 if that is more. Then the shape is upright."""

    phase: int
    level: int
    top_level: int
    lower: int
    middle: int
    upper: int
    stage: int

    @property
    def height(self) -> int:
        return self.lower + self.middle + self.upper


@dataclass(frozen=True)
class ByColumns:
    """Without `falling_bottoms` the shapes are directed. Without `falling_tops` too, they are staircases."""

    turns: int
    tallest: int
    falling_bottoms: bool
    falling_tops: bool

    def first_arcs(self) -> Iterator[tuple[Column, Addition]]:
        for height in range(1, self.tallest + 1):
            yield Column(WIDENING, 1, _UPRIGHT, 1, height - 1, 0, PLACED), Addition(height, 1, height)

    def arcs(self, column: Column) -> Iterator[tuple[Column | None, Addition]]:
        yield Column(*column[:-1], PLACED), Addition(column.height, 1)
        if column.stage == PLACED:
            yield None, Addition(ways=2 if column.top_level > _UPRIGHT and self.falling_bottoms else 1)
        for moved, gain in self._moves(column):
            if min(moved.level, moved.top_level) <= self.turns:
                yield moved, gain

    def _moves(self, column: Column) -> Iterator[tuple[Column, Addition]]:
        """A bottom that falls while the top does, or after it, would make the shape lean left."""
        phase, level, top_level, lower, middle, upper, stage = column
        new_row, can_shrink = Addition(rows=1), column.height > 1 and stage not in _GROWING
        if phase == WIDENING and stage in (PLACED, BOTTOM_FALLING) and self.falling_bottoms:
            yield Column(phase, level, top_level, lower, middle + 1, upper, BOTTOM_FALLING), new_row
        if phase != NARROWING:
            yield Column(phase, level, level + 1, lower, middle, upper + 1, TOP_RISING), new_row
        if can_shrink and stage != TOP_FALLING:
            yield _with_higher_bottom(column), NOTHING
        if can_shrink and self.falling_tops:
            yield _with_lower_top(column), NOTHING

    def rank(self, column: Column) -> Rank:
        progress = (column.height, column.upper - column.lower, -column.height)[column.phase]
        return column.phase, column.level, progress, column.stage

    def cells_to_come(self, column: Column) -> int:
        return column.height if column.stage in _GROWING else 0


def _with_higher_bottom(column: Column) -> Column:
    level, lower, middle, upper = column.level, column.lower - 1, column.middle, column.upper
    while not lower:
        level, lower, middle, upper = level + 1, middle, upper, 0
    return Column(max(column.phase, CLIMBING), level, column.top_level, lower, middle, upper, BOTTOM_RISING)


def _with_lower_top(column: Column) -> Column:
    rows = [column.lower, column.middle, column.upper]
    rows[2 if column.upper else 1 if column.middle else 0] -= 1
    return Column(NARROWING, column.level, column.top_level, rows[0], rows[1], rows[2], TOP_FALLING)

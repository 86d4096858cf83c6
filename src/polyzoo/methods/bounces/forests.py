"""The k-convex shapes that lean right, and whose rows and columns both end at the level k + 1.

The lines of the hull make two plane forests. The roots of the *first* are the columns of level 1, and those of the
*second* are the rows of level 1. Follow the shape's south-west boundary from its first column to its bottom row. A step
East passes a root of the first forest, and a step South one of the second. At each step, go round that root's tree: the
first forest forwards, and the second backwards. So a shape is a walk, whose depth is the level, or minus the level.

Each line is inserted as the walk meets it: going down in the first forest, and coming up in the second. It crosses its
parent, the lines of its own level in the other forest, and those of one neighbouring level in its own. So its length is
1 more than a sum, which the state keeps for each level.

The north-east corner is a Ferrers diagram. We call its sides *columns* and *rows* as they are for even k. Its columns
are the first forest's lines of level k + 1, and the second's of level k that come before any line of level k + 1. Its
rows are the second forest's lines of level k + 1, and the first's of level k that come after all its lines of level k +
1. The shape is k-convex just if no row of level k + 1 reaches a column that the walk meets later.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from polyzoo.methods.bounces.walks import NOTHING, Addition, Rank


class Tour(NamedTuple):
    """Where the walk stands. `crossed[j]` counts the lines of level j in the second forest and j + 1 in the first.

    That is kept for j < k. For j = k, it falls into the `reached` columns, which all later rows have, and the `open`
    ones. Rows of the top level reach open columns from the left. The `short_rows` of level k drop them from the right.
    `is_closed` says that the first forest has had its last line of level k + 1, and `has_top` that the second has had
    one.
    """

    depth: int
    crossed: tuple[int, ...]
    reached: int = 0
    open: int = 0
    short_rows: int = 0
    is_closed: bool = False
    has_top: bool = False
    has_gone_east: bool = False


def line(is_column: bool, cells: int) -> Addition:
    return Addition(cells, int(is_column), int(not is_column))


@dataclass(frozen=True)
class ByForests:
    """A directed shape has all its steps South first. Any other has a mirror image, which leans left."""

    turns: int
    is_directed: bool
    follows_the_area: bool

    def first_arcs(self) -> Iterator[tuple[Tour, Addition]]:
        yield Tour(0, (0,) * self.turns), Addition(1, 1, 1, ways=1 if self.is_directed else 2)

    def arcs(self, tour: Tour) -> Iterator[tuple[Tour | None, Addition]]:
        if tour.short_rows and tour.open:
            yield tour._replace(open=tour.open - 1), NOTHING
            yield tour._replace(short_rows=tour.short_rows - 1), Addition(tour.open)
        elif tour.short_rows and tour.has_top:  # no further column will open
            yield tour._replace(short_rows=0), NOTHING
        else:
            if tour.depth == 0 and tour.is_closed and tour.has_top:
                yield None, NOTHING
            if tour.depth >= 0:
                yield from self._in_the_first_forest(tour)
            if tour.depth <= 0 and not tour.has_gone_east:
                yield from self._in_the_second_forest(tour)

    def _crossed_after(self, tour: Tour, level: int) -> tuple[int, ...]:
        crossed = tour.crossed
        return (
            (*crossed[:level], crossed[level] + 1, *crossed[level + 1 :])
            if level and self.follows_the_area
            else crossed
        )

    def _in_the_first_forest(self, tour: Tour) -> Iterator[tuple[Tour, Addition]]:
        level = tour.depth + 1
        is_column = level % 2 == 1
        if tour.depth:
            yield Tour(tour.depth - 1, *tour[1:]), NOTHING
        if level > self.turns:
            for is_last in () if tour.is_closed else (False, True):
                yield tour._replace(open=tour.open + 1, is_closed=is_last), line(is_column, 1)
            return
        below = tour._replace(depth=level, crossed=self._crossed_after(tour, level - 1), has_gone_east=self.is_directed)
        if level < self.turns:
            yield below, line(is_column, 1 + tour.crossed[level])
        elif tour.is_closed:  # it gains its open columns once it is known which of them it drops
            yield below._replace(short_rows=tour.short_rows + 1), line(is_column, 1 + tour.reached)
        else:
            yield below, line(is_column, 1 + tour.reached + tour.open)

    def _in_the_second_forest(self, tour: Tour) -> Iterator[tuple[Tour, Addition]]:
        level, reached = -tour.depth, tour.reached + self.follows_the_area
        is_column = level % 2 == 0
        if level < self.turns:
            yield Tour(tour.depth - 1, *tour[1:]), NOTHING
            if level:
                above = Tour(tour.depth + 1, self._crossed_after(tour, level), *tour[2:])
                yield above, line(is_column, 1 + tour.crossed[level - 1])
        elif level == self.turns:
            yield tour._replace(depth=tour.depth - 1, has_top=True), NOTHING
            above = tour._replace(reached=reached) if tour.has_top else tour._replace(open=tour.open + 1)
            yield above._replace(depth=tour.depth + 1), line(is_column, 1 + tour.crossed[-1] - tour.short_rows)
        else:
            if tour.open:
                yield tour._replace(reached=reached, open=tour.open - 1), NOTHING
            yield Tour(tour.depth + 1, *tour[1:]), line(is_column, 1 + tour.reached)

    def rank(self, tour: Tour) -> Rank:
        phase = tour.is_closed + tour.has_top
        if not self.follows_the_area:
            return (phase,)
        opened = tour.open if not tour.is_closed else 0
        left = tour.open + tour.short_rows if phase == 2 else 0
        return phase, sum(tour.crossed) + tour.reached + opened, tour.reached, -left, -tour.depth

    def cells_to_come(self, tour: Tour) -> int:
        """Those of the lines on the way to the level k + 1, in each forest that still needs it, and on the way back."""
        cells = 0
        if not tour.is_closed:
            lengths = (*tour.crossed, tour.reached + tour.open, 0)[max(tour.depth, 0) + 1 :]
            cells += len(lengths) + sum(lengths)
        levels = max(-tour.depth, 0) if tour.has_top else self.turns + 1
        lengths = (*tour.crossed, tour.reached)[:levels]
        return cells + levels + sum(lengths) - (tour.short_rows if levels >= self.turns else 0)

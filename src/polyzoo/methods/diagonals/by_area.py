"""Count a diagonally convex class by area, with loose cells added one step late. It takes n² additions.

A row lists a weight for each length. The attached cells of a diagonal give the positions that the next may take. First
each end of that interval lands inside it, or else waits. Then each end that waited takes its loose cells, one at a
time, and lands. What is left is the next diagonal.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from itertools import accumulate
from math import prod
from operator import add
from typing import TypeVar

from polyzoo.geometry.conditions import SW_DIRECTED
from polyzoo.geometry.properties import Statistic
from polyzoo.geometry.statistics import AREA, HALF_PERIMETER, HORIZONTAL, VERTICAL
from polyzoo.language.shape_class import ShapeClass
from polyzoo.methods.columns.marks import Entry, Mark, Monomials
from polyzoo.methods.diagonals.ends import Landing, Tip, first_tips, starting_small, tips_from
from polyzoo.planning.cost import Cost
from polyzoo.runtime import progress

Key = TypeVar("Key", bound=Hashable)
Row = list[Entry]
Heading = tuple[Landing | None, Tip]
"""The tip that an end comes to; and its landing, while it still waits for loose cells."""

Rows = dict[tuple[Heading, Heading], Row]
Diagonals = dict[tuple[Tip, Tip], dict[int, Entry]]
"""The weight for each two tips and each number of attached cells."""


def _add(rows: dict[Key, Row], key: Key, row: Row) -> None:
    if len(row) > 1:
        shorter, longer = sorted((rows.get(key, []), row), key=len)
        rows[key] = [*map(add, shorter, longer), *longer[len(shorter) :]]


def _shortened(row: Row, short: int) -> Row:
    """By that much, where 2 stands for any more too. One position must stay."""
    kept = row[short + 1 :]
    return [0, *(reversed(list(accumulate(reversed(kept)))) if short == 2 else kept)]


class AreaSweep:
    """`upper_bounds` has the most of each statistic that is marked."""

    def __init__(self, shapes: ShapeClass, limit: int, upper_bounds: Mapping[Statistic, int]) -> None:
        self.conditions, self.limit, self.marked = starting_small(shapes), limit, upper_bounds
        self.first = first_tips(self.conditions)
        self.landings = [tips_from(self.conditions, tip) for tip in self.first]
        self.marks = Monomials(list(map(Mark, upper_bounds.values())))

    def _times(self, row: Row, horizontal: int, vertical: int) -> Row:
        if not self.marked:
            return row
        weights = {HORIZONTAL: horizontal, VERTICAL: vertical, HALF_PERIMETER: horizontal + vertical}
        scale = self.marks.column(tuple(weights[statistic] for statistic in self.marked), 0)
        return [entry and scale(entry) for entry in row] if scale else row

    def _landed_inside(self, rows: Rows, side: int) -> Rows:
        found: Rows = {}
        for key, row in rows.items():
            for landing, tip in self.landings[side][key[side][1]]:
                heading = (landing if landing.adds_loose else None, tip)
                after = (key[0], heading) if side else (heading, key[1])
                _add(found, after, row if landing.adds_loose else _shortened(row, landing.short))
        return found

    def _landed_outside(self, rows: Rows, side: int, growing: Rows, room: int) -> tuple[Rows, Rows]:
        """Those whose end has landed; and those that take one more loose cell, and so have the next area."""
        landed: Rows = {}
        waiting: Rows = {}
        for key, row in rows.items():
            _add(waiting if key[side][0] else landed, key, row)
        for key, row in growing.items():
            landing, tip = key[side]
            assert landing
            _add(landed, (key[0], (None, tip)) if side else ((None, tip), key[1]), row[landing.short :])
            _add(waiting, key, row)
        return landed, {key: [0, *self._times(row[: room + 2], 1, 1)] for key, row in waiting.items()}

    def total(self, diagonals: Diagonals) -> Entry:
        """Of those that are finished shapes."""
        if SW_DIRECTED in self.conditions:
            return sum(each.get(1, 0) for each in diagonals.values())
        return sum(sum(each.values()) for each in diagonals.values())

    def layers(self, start: Diagonals | None = None) -> Iterator[tuple[int, Diagonals]]:
        """For each area from 0. What the caller removes is not built on. A `start` counts as area 0."""
        built: dict[int, Diagonals] = defaultdict(lambda: defaultdict(dict))
        if start:
            built[0] = start
        else:
            built[1][self.first][1] = self._times([self.marks.start()], 1, 1)[0]
        growing: list[Rows] = [{}, {}]
        for area in range(self.limit + 1):
            diagonals, room = built.pop(area, {}), self.limit - area
            yield area, diagonals
            rows: Rows = {
                ((None, lower), (None, upper)): [
                    0,
                    0,
                    *(each.get(cells, 0) for cells in range(1, max(each, default=0) + 1)),
                ]
                for (lower, upper), each in diagonals.items()
            }
            rows = self._landed_inside(self._landed_inside(rows, 0), 1)
            for side in 0, 1:
                rows, growing[side] = self._landed_outside(rows, side, growing[side], room)
            for ((_, lower), (_, upper)), row in rows.items():
                for cells, entry in enumerate(self._times(row[: room + 1], lower.is_nose, upper.is_nose)):
                    if entry:
                        built[area + cells][lower, upper][cells] = entry

    def cost(self) -> Cost:
        """The constants are fits to measured runs."""
        n, states = self.limit, prod(map(len, self.landings))
        terms = prod(1 + at_most / 3 for at_most in self.marked.values())
        each = 3e-6 + 4e-8 * terms * (1 + n / 100) if self.marked else 2e-7 + 2e-10 * n
        return Cost(states * n * (1e-4 + n * each), states * n * n * (20 + n / 40) * terms / 2)

    def rows(self) -> Iterator[tuple[dict[Statistic, int], int]]:
        with progress.task("Adding diagonals") as report:
            for area, diagonals in self.layers():
                report(area / (self.limit + 1))
                for exponents, count in self.marks.terms(self.total(diagonals)):
                    yield {AREA: area} | dict(zip(self.marked, exponents, strict=True)), count

"""Diagonally convex classes, one antidiagonal at a time, in polynomial time.

    o . . .        Each layer is one run of cells, and each of its two ends moves outward by an odd number of half
    . # . .        cells from the last. An end that moves out by more than 1 leaves loose cells, o, which touch nothing
    . # # .        yet. The next layer must touch all of those, and one other cell. So a state is a layer's length, and
    . . # #        how far each end may move inward; and, for each end, what its conditions remember.

A layer is added one end at a time, which keeps the number of moves small. `ends` has the conditions.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache, partial
from math import prod
from typing import NamedTuple

from polyzoo.geometry.conditions import DIAGONAL_CONVEX, NE_DIRECTED, SW_DIRECTED
from polyzoo.geometry.properties import Condition
from polyzoo.geometry.statistics import AREA, HALF_PERIMETER, HORIZONTAL, PERIMETER, VERTICAL
from polyzoo.methods.columns.marks import Entry, Mark, Monomials
from polyzoo.methods.diagonals.ends import End, moved
from polyzoo.planning.cost import Cost
from polyzoo.planning.request import Request, Table
from polyzoo.runtime import progress


class DiagonalState(NamedTuple):
    """A layer, whose `near` end moves next: by at least `near_least`, and then the other by at least `far_least`.

    Half way, `loose` is what the moved end left loose, which is 0 or more, and the length is in half cells.
    """

    length: int
    near: End
    far: End
    near_least: int
    far_least: int
    loose: int = -1


class DiagonalMove(NamedTuple):
    """To that state, with what it adds. `outward` is the end's move in half cells, or the first layer's length.

    `perimeter` counts how far the ends travel. A finished shape adds twice its last layer's length to that.
    """

    state: DiagonalState
    outward: int
    area: int
    horizontal: int
    vertical: int
    perimeter: int


class Layering:
    def __init__(self, conditions: frozenset[Condition], longest: int) -> None:
        self.conditions, self.longest = conditions, longest

    def _layer(self, length: int, a: End, b: End, loose_a: int, loose_b: int) -> DiagonalState:
        """The end whose limit depends on the other's loose cells moves first, so that it can be forgotten."""
        if (loose_b > 0, b) < (loose_a > 0, a):
            a, b, loose_a, loose_b = b, a, loose_b, loose_a
        return DiagonalState(
            length, a, b, -1 if loose_a else 1 - 2 * (length - loose_b), -1 if loose_b else 1 - 2 * length
        )

    def starts(self) -> Iterator[DiagonalMove]:
        for length in range(1, 2 if NE_DIRECTED in self.conditions else self.longest + 1):
            state = self._layer(length, End(is_upper=False), End(is_upper=True), length - 1, length - 1)
            yield DiagonalMove(state, length, area=length, horizontal=length, vertical=length, perimeter=2 * length)

    def can_end(self, state: DiagonalState) -> bool:
        whole = state.loose < 0 and state.near_least == state.far_least == 1 - 2 * state.length
        return whole and (state.length == 1 or SW_DIRECTED not in self.conditions)

    def moves(self, state: DiagonalState) -> Iterator[DiagonalMove]:
        first = state.loose < 0
        length = 2 * state.length if first else state.length
        for move in range(state.near_least, 2 * self.longest + 2 * first - length + 1, 2):
            if not (end := moved(self.conditions, state.near, move)):
                continue
            loose = max(0, move // 2)
            horizontal, vertical = loose + (move > 0 and not end.is_upper), loose + (move > 0 and end.is_upper)
            if first:
                area, after = (
                    0,
                    DiagonalState(length + move, state.far, end, max(state.far_least, 2 - length - move), 0, loose),
                )
            else:
                area = (length + move) // 2
                after = self._layer(area, end, state.far, loose, state.loose)
            yield DiagonalMove(after, move, area, horizontal, vertical, abs(move))


def _still_needed(state: DiagonalState, by_area: bool) -> int:
    if state.loose >= 0:
        return max(1, (state.length + state.near_least) // 2) if by_area else state.length
    if by_area:
        return max(0, state.length + (state.near_least + state.far_least) // 2)
    return 2 * state.length


class DiagonalArc(NamedTuple):
    """`least` is what it takes to finish a shape this way. `move` is that of the end, or the first layer's length."""

    least: int
    size: int
    target: int
    weight: Entry
    move: int


class DiagonalSweep:
    """States are numbered as they are met. The start is −1."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.by_area = request.tracked[0] is AREA or HALF_PERIMETER not in request.tracked
        self.size = AREA if self.by_area else HALF_PERIMETER
        self.marked = {
            statistic: request.upper_bound[statistic] for statistic in request.tracked if statistic is not self.size
        }
        self.limit = request.upper_bound[AREA if self.by_area else PERIMETER]
        self.marks = Monomials(list(map(Mark, self.marked.values())))
        longest = (min(request.upper_bound[AREA], request.upper_bound[HALF_PERIMETER]) + 1) // 2
        self.layering = Layering(request.shapes.essential, longest)
        self.numbers: dict[DiagonalState, int] = {}
        self.states: list[DiagonalState] = []
        self.arcs = cache(self._arcs)

    def _weight(self, move: DiagonalMove) -> Entry:
        edges = {HORIZONTAL: move.horizontal, VERTICAL: move.vertical}
        weights = {AREA: move.area, HALF_PERIMETER: sum(edges.values()), **edges}
        return self.marks.ring.term(1, (*(weights[statistic] for statistic in self.marked), 0))

    def _arcs(self, number: int) -> list[DiagonalArc]:
        found = []
        for move in self.layering.moves(self.states[number]) if number >= 0 else self.layering.starts():
            if (target := self.numbers.setdefault(move.state, len(self.states))) == len(self.states):
                self.states.append(move.state)
            size, weight = move.area if self.by_area else move.perimeter, self._weight(move) if self.marked else None
            found.append(
                DiagonalArc(size + _still_needed(move.state, self.by_area), size, target, weight, move.outward)
            )
        return sorted(found, key=lambda arc: arc.least)

    def entries(self) -> Iterator[tuple[int, int, Entry]]:
        """A size, a state and a weight. Half a layer adds no area, so one size and state can come twice."""
        built: dict[int, dict[int, Entry]] = defaultdict(partial(defaultdict, int), {0: defaultdict(int, {-1: 1})})
        with progress.task("Adding diagonals") as report:
            for size in range(self.limit + 1):
                report(size / self.limit)
                while current := built.pop(size, None):
                    for number, entry in current.items():
                        yield size, number, entry
                        for least, added_size, target, weight, _ in self.arcs(number):
                            if size + least > self.limit:
                                break
                            built[size + added_size][target] += entry if weight is None else entry * weight

    def finished_size(self, size: int, number: int) -> int | None:
        if number < 0 or not self.layering.can_end(self.states[number]):
            return None
        return size if self.by_area else size // 2 + self.states[number].length

    def cost(self) -> Cost:
        """The constants are fits to measured runs."""
        n = self.request.upper_bound[self.size] * (1 if self.by_area else 1.7)
        arcs = n**3 / 10
        if DIAGONAL_CONVEX in self.layering.conditions:
            arcs *= 1 + n * n / 16
        if NE_DIRECTED in self.layering.conditions:
            arcs /= 3
        terms = prod(1 + bound / 3 for bound in self.marked.values())
        each = 3e-7 + 4e-9 * terms if self.marked else 6e-8
        return Cost(arcs * (6e-6 + n * each), arcs * 200 + n**3 * terms * 10)

    def table(self) -> Table:
        return self.request.collect(
            ({self.size: reached} | dict(zip(self.marked, exponents, strict=True)), count)
            for size, number, entry in self.entries()
            if (reached := self.finished_size(size, number))
            for exponents, count in self.marks.terms(entry)
        )

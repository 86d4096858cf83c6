"""Columns of one run, or of two with a bounded gap, as a layered class. A height counts a column's cells."""

from collections.abc import Hashable, Sequence
from itertools import product

import numpy as np

from polyzoo.analysis.asymptotics.law import NoProofError
from polyzoo.analysis.asymptotics.layered import Cut, CutSeries, Layered, Matrix, Node, Variety
from polyzoo.methods.runs.counting import TwoRuns

_SINGLE, _JOINED, _APART = _STATES = range(3)
"""The parts of `LastColumns`."""

_MOST_ENTRIES = 4e7  # some three minutes


class TwoRunPaths(Layered):
    def __init__(self, columns: TwoRuns) -> None:
        self.columns, self.counts = columns, dict[int, Matrix]()
        # Columns of h and r cells have at most h + r + 2·gap + 1 positions in which they touch, and h + r ≥ 2.
        self.multiplicity = columns.widest_gap + 2
        self.variety = Variety(2 * columns.widest_gap, degree=1)

    @property
    def graph(self) -> dict[int, list[int]]:
        return {state: list(_STATES) for state in _STATES}

    def _places(self, tallest: int) -> list[tuple[int, int, int]]:
        """Those of the columns with two runs, in a layer's arrays."""
        places = product(range(self.columns.widest_gap), range(tallest), range(tallest))
        return [(gap, a, b) for gap, a, b in places if a + b + 2 <= tallest]

    def nodes(self, tallest: int) -> list[Node]:
        pairs = [Node(state, a + b + 2) for state in (_JOINED, _APART) for _, a, b in self._places(tallest)]
        return [Node(_SINGLE, height) for height in range(1, tallest + 1)] + pairs

    def _step_counts(self, tallest: int) -> Matrix:
        places, found = self._places(tallest), []
        all_places, singles = tuple(np.transpose(places)), list(np.ndindex(tallest))
        for state, place in (*product([_SINGLE], singles), *product([_JOINED, _APART], places)):
            last = self.columns.empty(tallest, float)
            last[state][place] = 1
            single, joined, apart = self.columns.after(last, tallest)
            found.append(np.concatenate([single, joined[all_places], apart[all_places]]))
        return np.transpose(found)

    def steps(self, tallest: int, q: float) -> Matrix:
        if tallest not in self.counts:
            self.counts[tallest] = self._step_counts(tallest)
        return self.counts[tallest]

    def likenesses(self, component: Sequence[int]) -> set[Hashable]:
        return set()

    def cut_at(self, state: int, height: int) -> Cut:
        if state != _SINGLE:
            raise NoProofError("The commonest column has two runs, and the shapes are cut only at a single run.")
        return Cut([state], height)

    def series(self, cuts: Sequence[Cut], start: Cut | None, count: int, tallest: int) -> CutSeries:
        if self.columns.widest_gap * count * tallest**2 > _MOST_ENTRIES:
            raise NoProofError("A proof of that many digits would take too long, with so wide a gap.")
        for area, layer in enumerate(self.columns.layers(count, tallest, start.height if start else 0)):
            arrivals = [0] * len(cuts)
            for number, (_, height) in enumerate(cuts):
                if area and height <= len(layer.single):
                    arrivals[number], layer.single[height - 1] = layer.single[height - 1], 0
            yield arrivals, layer.connected

    def has_period(self, period: int) -> bool:
        return False

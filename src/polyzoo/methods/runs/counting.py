"""Adding a layer, where a column has one run or two. Counting to area n takes about n⁴ additions.

    last   next
            B′        The last column has the runs A and B, of a and b cells, and a gap of g between them. They are
      B     B′        *joined* if the shape so far connects them, and else *apart*. Runs that are apart must both touch
      B               the next column, which has a′, g′ and b′.
            A′
      A     A′        The gap of the last column begins in row 0, and that of the next in row t. A cell touches the
      A               next column in its own row and in `reach` more above it: 0 on squares, and 1 on hexagons.

Write AB′ for the event that A touches B′. One such event holds in a + b′ − 1 + reach positions. Two that share a run
say that it spans the other column's gap. AB′ and BA′ exclude each other. What is left is AA′ with BB′, which for each t
is a lower bound on each of the four lengths. So inclusion and exclusion gives every case from running sums.

S. Feretić and A. J. Guttmann (arXiv:0910.4791) solve gaps of one and two cells, on hexagons.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Counts = NDArray[Any]


class LastColumns(NamedTuple):
    """Shapes by their last column: `single[a − 1]`, `joined[g − 1, a − 1, b − 1]`, and likewise `apart`."""

    single: Counts
    joined: Counts
    apart: Counts

    @property
    def connected(self) -> Any:
        return self.single.sum() + self.joined.sum()


def _to(last: int) -> NDArray[np.int64]:
    return np.arange(1, last + 1)


def _at_least(counts: Counts) -> Counts:
    """The sums over all runs that are at least so long."""
    return counts[:, ::-1, ::-1].cumsum(1).cumsum(2)[:, ::-1, ::-1]


@dataclass(frozen=True)
class TwoRuns:
    reach: int
    widest_gap: int

    def empty(self, tallest: int, kind: type = object) -> LastColumns:
        sizes = self.widest_gap, tallest, tallest
        return LastColumns(np.zeros(tallest, kind), np.zeros(sizes, kind), np.zeros(sizes, kind))

    def _spanning(self, tallest: int) -> Counts:
        """[g − 1, a − 1]: the positions in which a run of a cells touches both sides of a gap of g."""
        return (_to(tallest) - _to(self.widest_gap)[:, None] - 1 + self.reach).clip(min=0)

    def _touching_in_pairs(self, last: LastColumns, tallest: int) -> Iterator[Counts]:
        """The ways with just AA′ and BB′, from joined runs and from runs apart. Then those that join the latter."""
        height, gaps = len(last.single), _to(self.widest_gap)
        next_g, g, t = np.meshgrid(gaps, gaps, np.arange(1 - height, tallest + self.reach), indexing="ij")
        rise = t + next_g - g  # of the gap's upper end
        a, b = np.maximum(1 - t, 1), np.maximum(rise + 1 - self.reach, 1)
        next_a, next_b = np.maximum(t + 1 - self.reach, 1), np.maximum(1 - rise, 1)
        fits, has_third = (a + b <= height) & (next_a + next_b <= tallest), (t + next_g < self.reach) | (t > g)
        joined, apart = _at_least(last.joined), _at_least(last.apart)
        for sums, chosen in (joined, fits & ~has_third), (apart, fits & ~has_third), (apart, fits & has_third):
            shortest = np.zeros((self.widest_gap, tallest, tallest), last.single.dtype)
            ways = sums[g[chosen] - 1, a[chosen] - 1, b[chosen] - 1]
            np.add.at(shortest, (next_g[chosen] - 1, next_a[chosen] - 1, next_b[chosen] - 1), ways)
            yield shortest.cumsum(1).cumsum(2)

    def after(self, last: LastColumns, tallest: int) -> LastColumns:
        """The ways to add each next column. They are right for those of up to `tallest` cells."""
        height = len(last.single)
        runs = last.single + last.joined.sum((0, 1)) + last.joined.sum((0, 2))  # of the connected shapes, by length
        touching = runs @ (_to(height)[:, None] + _to(tallest) - 1 + self.reach)
        single = touching + (last.apart.sum((1, 2)) - last.joined.sum((1, 2))) @ self._spanning(tallest)
        from_joined, still_apart, newly_joined = self._touching_in_pairs(last, tallest)
        still_joined = (self._spanning(height) @ runs)[:, None, None] + from_joined
        # `single` counts a way once for each new run that would do alone. The other must then touch nothing.
        one_is_loose = single[:, None] + single - 2 * still_joined - newly_joined
        return LastColumns(single, still_joined + newly_joined, one_is_loose + still_apart)

    def layers(self, largest: int, tallest: int, first: int = 0, mark: int = 1) -> Iterator[LastColumns]:
        """For each area from 0. What the caller takes out of a layer is not built on.

        Each column has the factor `mark`. The shapes may begin after a run of `first` cells, which adds no area.
        """
        waiting: dict[int, list[tuple[int, Any, Counts, Counts]]] = defaultdict(list)
        for area in range(largest + 1):
            layer, room = self.empty(min(max(area, first), tallest)), min(largest - area, tallest)
            for height, *counts in waiting.pop(area, ()):
                a = np.arange(height - 1)
                layer.single[height - 1], layer.joined[:, a, a[::-1]], layer.apart[:, a, a[::-1]] = counts
            if first and not area:
                layer.single[first - 1] = 1
            yield layer
            ways = self.after(layer, room) if area or first else self._first_columns(room)
            for height in range(1, room + 1):
                a = np.arange(height - 1)
                single, joined, apart = ways.single[height - 1], ways.joined[:, a, a[::-1]], ways.apart[:, a, a[::-1]]
                waiting[area + height].append((height, mark * single, mark * joined, mark * apart))

    def _first_columns(self, tallest: int) -> LastColumns:
        single, joined, apart = self.empty(tallest)
        return LastColumns(single + 1, joined, apart + 1)

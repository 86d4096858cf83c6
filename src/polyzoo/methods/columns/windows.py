"""The tallest and the shortest column, from classes whose columns lie between two heights.

With N(k) shapes whose columns are at most k high, N(k) − N(k − 1) have a tallest column of height k.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from math import inf
from typing import NamedTuple

from polyzoo.geometry.properties import Statistic
from polyzoo.geometry.statistics import SHORTEST, TALLEST
from polyzoo.language.shape_class import ShapeClass

EXTREMES = (SHORTEST, TALLEST)

Factors = dict[int, int]
"""From a value of the statistic to a factor in its count. Values that are not shown are all reported as 0."""


class Window(NamedTuple):
    shortest: int
    tallest: float
    of_shortest: Factors
    of_tallest: Factors


def _thresholds(shapes: ShapeClass, extreme: Statistic, largest: float, shown: bool) -> dict[float, Factors]:
    outwards = 1 if extreme is TALLEST else -1

    def weight(value: float) -> int:
        bounds = (bound for bound in shapes.bounds if bound.statistic is extreme)
        return int(1 <= value <= largest and all(bound.allows(value) for bound in bounds))

    found: dict[float, Factors] = defaultdict(dict)
    if shown:
        for value in filter(weight, range(1, int(largest) + 1)):
            found[value][value], found[value - outwards][value] = 1, -1
        return found
    corners = {1, largest, *(bound.value for bound in shapes.bounds if bound.statistic is extreme)} - {inf}
    for k in sorted({corner + i for corner in corners for i in (-1, 0, 1)}):
        if factor := weight(k) - weight(k + outwards):
            found[k][0] = factor
    if extreme is TALLEST and weight(inf):
        found[inf][0] = 1
    return found


def windows(shapes: ShapeClass, largest: dict[Statistic, float], shown: set[Statistic]) -> Iterator[Window]:
    """They meet the class's bounds on both statistics. `largest` has an upper bound on each that is tracked."""
    lows = _thresholds(shapes, SHORTEST, largest.get(SHORTEST, inf), SHORTEST in shown)
    highs = _thresholds(shapes, TALLEST, largest.get(TALLEST, inf), TALLEST in shown)
    for (low, of_shortest), (high, of_tallest) in product(lows.items(), highs.items()):
        if low <= high:
            yield Window(int(low), high, of_shortest, of_tallest)

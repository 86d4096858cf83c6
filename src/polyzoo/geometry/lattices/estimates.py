"""Rough numbers of shapes on any periodic graph, from those of small areas. They only serve to estimate costs."""

from functools import cache
from itertools import islice
from math import exp, inf, log

from polyzoo.geometry.cells import Cell
from polyzoo.geometry.lattices.periodic import PeriodicGraph
from polyzoo.geometry.symmetry import TRIVIAL, Group, subgroups_of

_ENOUGH_SHAPES, _LARGEST_AREA, _LARGEST_LOGARITHM = 5000, 40, 700
_EXPONENTS = {1: 0, 2: 1, 3: 1.5, 4: 1.9}
"""There are about growth^n / n^exponent shapes of area n. In more dimensions, the exponent is nearly 2.3."""
_LEAST_GROWTH, _NEAR = 1.2, 3


def _of_area(graph: PeriodicGraph, area: int) -> int:
    """By Redelmeier's method. Each shape is grown from its first cell."""

    def grown(untried: list[Cell], seen: set[Cell], root: Cell, left: int) -> int:
        if left == 1:
            return len(untried)
        found = 0
        for place, cell in enumerate(untried):
            new = [other for other in graph.beside(cell) if other > root and other not in seen]
            found += grown([*untried[place + 1 :], *new], seen.union(new), root, left - 1)
        return found

    return sum(grown([root], {root}, root, area) for root in graph.period)


@cache
def _last_counted(graph: PeriodicGraph) -> tuple[int, int, float]:
    """An area, its number of shapes, and the growth that this suggests."""
    counts = [_of_area(graph, area) for area in (1, 2, 3)]
    while counts[-1] < _ENOUGH_SHAPES and len(counts) < _LARGEST_AREA:
        counts.append(_of_area(graph, len(counts) + 1))
    area = len(counts)
    growth = counts[-1] / counts[-2] * (area / (area - 1)) ** _EXPONENTS.get(graph.dimension, 2.3)
    return area, counts[-1], max(_LEAST_GROWTH, growth)


def growth_of(graph: PeriodicGraph) -> float:
    return _last_counted(graph)[2]


def shapes_of_area(graph: PeriodicGraph, area: int) -> float:
    """
    >>> from polyzoo.geometry.lattices.catalogue import CUBIC
    >>> 0.5 < shapes_of_area(CUBIC.graph, 15) / 188625900446 < 2
    True
    """
    known, count, growth = _last_counted(graph)
    logarithm = (area - known) * log(growth) + _EXPONENTS.get(graph.dimension, 2.3) * log(known / max(area, 1))
    return count * exp(logarithm) if logarithm < _LARGEST_LOGARITHM else inf


@cache
def _cells_near(graph: PeriodicGraph) -> int:
    return sum(map(len, islice(graph.layers(graph.period[0]), _NEAR + 1)))


def cells_within(graph: PeriodicGraph, steps: float) -> float:
    """Of one cell. In many dimensions, a small ball is still far from its final form."""
    lag = graph.dimension / 5
    return float(_cells_near(graph) * ((steps + lag) / (_NEAR + lag)) ** graph.dimension)


def share_fixed_by(graph: PeriodicGraph, group: Group) -> float:
    """Most such shapes lie near a subspace that some of the symmetries fix, where an orbit has few cells."""
    if group == TRIVIAL:
        return 1
    growth, dimension = growth_of(graph), graph.dimension

    def near_the_subspace_of(fixing: Group) -> float:
        traces = (sum(axis[i] for i, axis in enumerate(each.axes)) for each in fixing - TRIVIAL)
        kept_dimensions = (dimension + sum(traces)) / len(fixing)
        there = min(growth, max(1, 1.1 * growth * (kept_dimensions - 0.8) / (dimension - 0.8)))
        return log(there, growth) * len(fixing) / len(group)

    return max(map(near_the_subspace_of, subgroups_of(group)))

"""From upper bounds on some statistics to upper bounds on the others."""

from collections.abc import Mapping
from functools import lru_cache
from math import inf, isnan

from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.properties import Condition, Known, Statistic
from polyzoo.geometry.statistics import FULLEST_COLUMN, STATISTICS

_ROUNDS = 8  # where there are no shapes, the upper bounds could fall by one at a time for very long


def tightened(
    stated: Mapping[Statistic, float], conditions: frozenset[Condition], lattice: Lattice
) -> dict[Statistic, float]:
    """An upper bound on every statistic, perhaps infinite, from the inequalities that each one knows.

    >>> from polyzoo.geometry.lattices.square import SQUARE
    >>> from polyzoo.geometry.statistics import AREA, HALF_PERIMETER
    >>> tightened({HALF_PERIMETER: 7}, frozenset(), SQUARE)[AREA]
    12
    """
    upper_bound = dict.fromkeys([*STATISTICS, FULLEST_COLUMN], inf) | {each: max(0, stated[each]) for each in stated}
    return dict(_until_stable(tuple(upper_bound.items()), conditions, lattice))


@lru_cache(maxsize=4096)  # the parts of an inclusion and exclusion ask the same many times
def _until_stable(
    initial: tuple[tuple[Statistic, float], ...], conditions: frozenset[Condition], lattice: Lattice
) -> Mapping[Statistic, float]:
    upper_bound = dict(initial)
    known = Known(upper_bound, conditions, lattice)
    for _ in range(_ROUNDS):
        before = dict(upper_bound)
        # A statistic of columns and rows knows nothing of other lattices, such as that space has a third direction.
        for statistic in (each for each in before if lattice.is_regular or lattice in each.definitions):
            for bounded, at_most in statistic.upper_bounds(known):
                if not (isinstance(at_most, float) and isnan(at_most)):  # as 0 · inf is, which says nothing
                    upper_bound[bounded] = max(0, min(upper_bound.get(bounded, inf), at_most))
        if upper_bound == before:
            break
    return upper_bound

"""Rough estimates, for choosing among offers and for refusing what cannot be done."""

from collections.abc import Sequence
from math import inf, pow
from typing import NamedTuple


class Cost(NamedTuple):
    """`memory` is the least that it needs. With less than `memory` and `spilling` together, it needs that `disk`.

    Where it `is_rough`, the time may be far too high, since a search is pruned in a way that no formula follows. Where
    it `is_shared`, the work falls into independent pieces, which any number of machines can take.
    """

    core_seconds: float
    memory: float
    spilling: float = 0
    disk: float = 0
    is_rough: bool = False
    is_shared: bool = False


def in_turn(costs: Sequence[Cost]) -> Cost:
    """Of jobs that run one after another."""
    seconds, *room = zip(Cost(0, 0), *costs, strict=True)
    return Cost(sum(seconds), *map(max, room))


OUT_OF_REACH = Cost(inf, inf)
"""Past the largest size that a method takes."""

UNKNOWN_COST = Cost(0, 0)
"""Of work that runs under a time limit."""


def power(base: float, exponent: float) -> float:
    """Infinite where a float would overflow."""
    try:
        return pow(base, exponent)
    except OverflowError:
        return inf

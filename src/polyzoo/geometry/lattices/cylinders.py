"""Twisted cylinders: the ways to wind a plane lattice so that its cells become the integers."""

from collections.abc import Callable
from math import log10
from typing import NamedTuple

from polyzoo.geometry.lattices.periodic import PeriodicGraph


class Twist(NamedTuple):
    """With k sites in a period, the site s of the period (x, y) gets the number k·(a·x + b·y) + c·s.

    Each integer is then a cell if a and b are coprime, and c is 1 modulo k. Its *phase*, modulo k, is its site.
    """

    a: int
    b: int
    c: int = 1

    def later_neighbours(self, graph: PeriodicGraph) -> list[list[int]]:
        """For each phase, the distances to those neighbours of a cell that have greater numbers."""
        found: list[set[int]] = [set() for _ in graph.sites]
        for start, end, (x, y) in graph.steps:
            distance = len(graph.sites) * (self.a * x + self.b * y) + self.c * (end - start)
            found[start if distance > 0 else end].add(abs(distance))
        return [sorted(each - {0}) for each in found]


class Windings(NamedTuple):
    """For each width: the twist that winds `along_rows`, and the one that gives the `best` bound for its states.

    The rest is fitted to runs. Along rows, there are about `states`·`growth`^W states. With a million states kept, the
    best twist has the width `for_a_million`, and ten times as many widen it by `for_a_decade`.
    """

    along_rows: Callable[[int], Twist]
    best: Callable[[int], Twist]
    states: float
    growth: float
    for_a_million: float
    for_a_decade: float

    def best_width(self, states: int) -> int:
        return max(2, round(self.for_a_million + self.for_a_decade * (log10(states) - 6)))

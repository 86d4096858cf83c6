"""The total weight of the walks in a graph, whose arcs add cells, columns and rows to a shape."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from functools import cache
from heapq import heappop, heappush
from typing import NamedTuple, Protocol, TypeVar

from polyzoo.methods.columns.marks import Entry

State = TypeVar("State", bound=Hashable)
Rank = tuple[int, ...]


class Addition(NamedTuple):
    """What an arc adds, in each of so many `ways`."""

    cells: int = 0
    columns: int = 0
    rows: int = 0
    ways: int = 1


NOTHING = Addition()


class RankedGraph(Protocol[State]):
    """Walks begin and end at None. Each circle has a gain."""

    def first_arcs(self) -> Iterator[tuple[State, Addition]]: ...

    def arcs(self, state: State) -> Iterator[tuple[State | None, Addition]]: ...

    def rank(self, state: State) -> Rank:
        """States are taken in this order. If no arc lowers it, each is taken once, but for the circles."""

    def cells_to_come(self, state: State) -> int:
        """A lower bound on what any walk from there adds."""


def _with_loops(weight: Entry, loops: list[Callable[[Entry], Entry]]) -> Entry:
    """The weight after any number of those arcs, which lead from a state to itself."""
    total = weight
    while weight := sum(loop(weight) for loop in loops):
        total = total + weight
    return total


def weight_of_walks(
    graph: RankedGraph[State], one: Entry, scale_of: Callable[[Addition], Callable[[Entry], Entry]]
) -> Entry:
    """A scale multiplies a polynomial by the weight of a gain, and drops the terms that are too large.

    The weight at a state includes its cells to come, so a walk is dropped as soon as it cannot end in time.
    """
    scale_of, total = cache(scale_of), 0 * one
    waiting: dict[Rank, dict[State, Entry]] = defaultdict(dict)
    ranks: list[Rank] = []

    def follow(weight: Entry, counted: int, target: State | None, gain: Addition) -> None:
        nonlocal total
        if more := (0 if target is None else graph.cells_to_come(target)) - counted:
            gain = Addition(gain.cells + more, *gain[1:])
        if not (weight := weight if gain == NOTHING else scale_of(gain)(weight)):
            return
        if target is None:
            total += weight
            return
        if not (peers := waiting[rank := graph.rank(target)]):
            heappush(ranks, rank)
        peers[target] = peers[target] + weight if target in peers else weight

    for first, gain in graph.first_arcs():
        follow(one, 0, first, gain)
    while ranks:
        for state, weight in waiting.pop(heappop(ranks)).items():
            arcs, counted = list(graph.arcs(state)), graph.cells_to_come(state)
            weight = _with_loops(weight, [scale_of(gain) for target, gain in arcs if target == state])
            for target, gain in (arc for arc in arcs if arc[0] != state):
                follow(weight, counted, target, gain)
    return total

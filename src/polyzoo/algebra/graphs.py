"""Directed graphs, each given as a map from a node to its successors."""

from collections.abc import Collection, Hashable, Iterable, Mapping
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def reachable(graph: Mapping[Node, Collection[Node]], starts: Iterable[Node]) -> set[Node]:
    seen = set(starts)
    waiting = list(seen)
    while waiting:
        fresh = set(graph.get(waiting.pop(), ())) - seen
        seen |= fresh
        waiting += fresh
    return seen


def strong_components(graph: Mapping[Node, Collection[Node]]) -> list[list[Node]]:
    """The strongly connected parts, each after all the parts that it reaches.

    >>> strong_components({1: [2], 2: [3], 3: [2]})
    [[2, 3], [1]]
    """
    reach = {node: reachable(graph, [node]) for node in graph}
    parts: dict[frozenset[Node], list[Node]] = {}
    for node in sorted(graph, key=lambda node: len(reach[node])):
        parts.setdefault(frozenset(reach[node]), []).append(node)
    return list(parts.values())


def has_cycle(graph: Mapping[Node, Collection[Node]]) -> bool:
    return any(node in reachable(graph, successors) for node, successors in graph.items())

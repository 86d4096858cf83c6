"""Redelmeier's method by area alone, on any graph. The last three cells of a shape are counted, and not grown.

      w . .        Beside a shape, #, are its u *untried* cells, a. The other cells are *free*, unless they are barred
      v . .        or were passed over. Let f(c) and m(c) be the numbers of free and of untried cells beside c, and
    a a v .        let F be the sum of f(a). There are u ways to add a cell, and C(u, 2) + F ways to add two.
    # # a v

Three cells hold three, two or one untried ones. With sums over the free cells v, the ways are

    C(u, 3);      Σ (m(v)·(u − 1) − C(m(v), 2));      Σ C(f(a), 2) + Σ m(v)·f(v) − 2·T.

The second counts the pairs of untried cells of which v touches one at least. The third counts forks v-a-w and paths
a-v-w, and T counts the triangles of an untried cell and two free ones, each of which came three times. So all that a
free cell need know is its *score*, 2·f(v) − m(v), which is kept up to date as the search goes.

S. Dodds found such a formula for polycubes (OEIS A001931). Here a vertex may also be an orbit, whose *weight* is its
number of cells. Then all the above is about the vertices of weight 1, and the heavier ones are added apart.
"""

from typing import NamedTuple

import numpy as np

from polyzoo.methods.redelmeier.patches import Patch
from polyzoo.runtime.compiled import Array, at, inlined, kernel, signed

CELLS_COUNTED = 3
_IF_FREE, _IF_UNTRIED = 2, -1
"""What a vertex of weight 1 adds to the scores beside it."""
_FIRST, _NEXT, _END, _AREA = range(4)


class WeightedGraph(NamedTuple):
    """`sides` numbers the columns of `beside`. As a tuple, it lets the compiler unroll each loop over them.

    `triangles` has the pairs of a vertex's neighbours that touch. Both tables are filled up with the barred vertex 0.
    """

    beside: Array
    sides: tuple[int, ...]
    triangles: Array
    weights: Array


class Surroundings(NamedTuple):
    """`free` has the weight of each free vertex, and 0 for the others."""

    free: Array
    scores: Array


def _filled_up(rows: list[list[int]], least_length: int) -> Array:
    table = np.zeros((len(rows), max(least_length, *map(len, rows))), np.uint32)
    for number, row in enumerate(rows):
        if row:
            table[number, : len(row)] = row
    return table


def weighted_graph(patch: Patch, degree: int) -> tuple[WeightedGraph, Surroundings]:
    """With the surroundings of the empty shape."""
    beside, weights = _filled_up(patch.beside, degree), np.array(list(map(len, patch.orbits)), np.int8)
    touching = [
        [x for v in others for w in own.intersection(patch.beside[v]) if v < w for x in (v, w)]
        for others, own in zip(patch.beside, map(set, patch.beside), strict=True)
    ]
    free = weights.copy()
    free[list(patch.barred)] = 0
    scores = (_IF_FREE * (free == 1)[beside].sum(axis=1)).astype(np.int8)
    return WeightedGraph(beside, tuple(range(degree)), _filled_up(touching, 0), weights), Surroundings(free, scores)


@inlined
def _rescore(graph: WeightedGraph, around: Surroundings, vertex: int, change: int) -> None:
    change *= graph.weights[at(vertex)] == 1
    for side in range(len(graph.sides)):
        around.scores[graph.beside[at(vertex), side]] += change


@inlined
def _queue_neighbours(graph: WeightedGraph, around: Surroundings, vertex: int, queue: Array, end: int) -> int:
    """The free ones become untried. Gives the queue's new end."""
    new_end = end
    for side in range(len(graph.sides)):
        queue[at(new_end)] = other = graph.beside[at(vertex), side]
        new_end += around.free[other] != 0
        around.free[other] = 0
    for place in range(end, new_end):
        _rescore(graph, around, queue[at(place)], _IF_UNTRIED - _IF_FREE)
    return new_end


@inlined
def _set_free(graph: WeightedGraph, around: Surroundings, queue: Array, start: int, end: int) -> None:
    for place in range(start, end):
        vertex = queue[at(place)]
        around.free[vertex] = graph.weights[vertex]
        _rescore(graph, around, vertex, _IF_FREE - _IF_UNTRIED)


@inlined
def _add_light_ways(
    graph: WeightedGraph, around: Surroundings, queue: Array, start: int, end: int, counts: Array, area: int
) -> None:
    """By the formulas above. The sums over v are taken from each untried vertex beside it."""
    untried = free_in_all = twice_the_rest = 0
    for place in range(start, end):
        vertex, free, scores, triangles = queue[at(place)], 0, 0, 0
        if graph.weights[vertex] == 1:
            for side in range(len(graph.sides)):
                other = graph.beside[vertex, side]
                free += around.free[other] == 1
                scores += (around.free[other] == 1) * around.scores[other]
            for i in range(0, graph.triangles.shape[1], 2):
                one, other = graph.triangles[vertex, at(i)], graph.triangles[vertex, at(i + 1)]
                triangles += (around.free[one] == 1) & (around.free[other] == 1)
            untried, free_in_all = untried + 1, free_in_all + free
            twice_the_rest += free * free + scores - 4 * triangles
    pairs = (untried * (untried - 1)) >> 1
    counts[at(area + 1)] += untried
    counts[at(area + 2)] += pairs + free_in_all
    counts[at(area + 3)] += (
        signed(at(pairs * (untried - 2)) // at(3)) + (untried - 1) * free_in_all + (twice_the_rest >> 1)
    )


@inlined
def _add_heavy_ways(
    graph: WeightedGraph, around: Surroundings, queue: Array, start: int, end: int, counts: Array, area: int
) -> None:
    """One untried vertex of weight 2 or 3; or vertices of weights 1 and 2, of which one or both are untried."""
    ones = twos = 0
    for place in range(start, end):
        vertex = queue[at(place)]
        weight = graph.weights[vertex]
        ones, twos = ones + (weight == 1), twos + (weight == 2)
        counts[at(area + 3)] += weight == 3
        for side in range(len(graph.sides) if weight < 3 else 0):
            counts[at(area + 3)] += around.free[graph.beside[vertex, side]] == 3 - weight
    counts[at(area + 2)] += twos
    counts[at(area + 3)] += ones * twos


@kernel
def count_completions(
    graph: WeightedGraph, around: Surroundings, touched: Array, untried: Array, begun: int, limit: int, stop: Array
) -> Array:
    """By area, the shapes that grow from one with `begun` cells, and itself. The `touched` vertices are not free.

    It uses up its `around`.
    """
    counts, level = np.zeros(limit + CELLS_COUNTED + 1, np.int64), np.zeros((limit + 1, 4), np.int64)
    queue, has_heavy = np.zeros(len(untried) + (limit + 1) * len(graph.sides), np.uint32), graph.weights.max() > 1
    for vertex in touched:
        _rescore(graph, around, vertex, -_IF_FREE * (around.free[vertex] != 0))
        around.free[vertex] = 0
    for place, vertex in enumerate(untried):
        queue[place] = vertex
        _rescore(graph, around, vertex, _IF_UNTRIED)
    depth, level[0, _END], level[0, _AREA], counts[begun] = 0, len(untried), begun, 1
    while depth >= 0 and not stop[0]:
        turn, end = level[at(depth), _NEXT], level[at(depth), _END]
        if turn == end:  # all were tried here, and are untried again one level up
            for place in range(level[at(depth), _FIRST], end):
                _rescore(graph, around, queue[at(place)], _IF_UNTRIED)
            depth -= 1
            _set_free(graph, around, queue, level[max(depth, 0), _END], end)
            continue
        vertex, level[at(depth), _NEXT] = queue[at(turn)], turn + 1
        _rescore(graph, around, vertex, -_IF_UNTRIED)
        area = level[at(depth), _AREA] + graph.weights[vertex]
        if area > limit:
            continue
        counts[at(area)] += 1
        new_end = _queue_neighbours(graph, around, vertex, queue, end)
        if area + CELLS_COUNTED < limit:
            depth += 1
            level[depth, _FIRST], level[depth, _NEXT], level[depth, _END] = turn + 1, turn + 1, new_end
            level[depth, _AREA] = area
            continue
        _add_light_ways(graph, around, queue, turn + 1, new_end, counts, area)
        if has_heavy:
            _add_heavy_ways(graph, around, queue, turn + 1, new_end, counts, area)
        _set_free(graph, around, queue, end, new_end)
    return counts[: limit + 1]

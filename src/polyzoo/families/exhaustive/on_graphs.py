"""Redelmeier's method on any lattice, with any group: an orbit at a time, as `symmetric` explains.

It knows a lattice only as a graph, so it keeps what a graph can tell. With p pairs of touching cells, each of d edges:

    perimeter = d·area − 2p      holes = 1 − (corners − edges + area), by Euler, where edges = d·area − p

A ring or a fork stays in every descendant. So do a site that was passed over, and the edges against it.
A shape around an empty centre must pass over and under every column between its root and the opposite cell.
"""

from typing import NamedTuple

import numpy as np

from polyzoo.families.exhaustive.boards import Board, Graph
from polyzoo.families.exhaustive.growth import Catch
from polyzoo.runtime.compiled import Array, at, inlined, kernel

_UNQUEUED, _EMPTY = 1 << 30, -1
# What is remembered of the shape at each depth. `_LOW` and `_HIGH` have its first and last line in three directions.
_NEXT, _END, _AREA, _PAIRS, _CORNERS, _SITES, _LASTING_EDGES, _LASTING_SITES, _JOINING, _FORKS = range(10)
_TO_PASS, _LOW, _HIGH, _FIELDS = 10, 11, 14, 17


class Wanted(NamedTuple):
    """Ceilings, and then conditions."""

    area: int
    perimeter: int
    width: int
    height: int
    holes: int
    sites: int
    tree: bool
    snake: bool


@inlined
def _fill(
    graph: Graph, image: int, turn: int, place: Array, owner: Array, touching: Array, at_corner: Array, shape: Array
) -> None:
    """`touching` has how many filled cells touch each cell, and `at_corner` how many share each corner."""
    shape[_PAIRS] += touching[at(image)]
    shape[_SITES] -= touching[at(image)] > 0
    shape[_FORKS] += touching[at(image)] > 2
    for side in range(graph.beside.shape[1]):
        other = at(graph.beside[at(image), at(side)])
        touching[other] += 1
        is_empty, is_new = owner[other] == _EMPTY, touching[other] == 1
        lasts = is_empty & (place[other] < turn)
        shape[_SITES] += is_empty & is_new
        shape[_LASTING_EDGES] += lasts
        shape[_LASTING_SITES] += lasts & is_new
        shape[_FORKS] += (not is_empty) & (touching[other] > 2)
    for i in range(graph.corners.shape[1] if len(at_corner) else 0):
        corner = at(graph.corners[at(image), at(i)])
        shape[_CORNERS] += at_corner[corner] == 0
        at_corner[corner] += 1
    for direction in range(3):
        shape[_LOW + direction] = min(shape[_LOW + direction], graph.lines[at(image), direction])
        shape[_HIGH + direction] = max(shape[_HIGH + direction], graph.lines[at(image), direction])


@inlined
def _pass_over(
    graph: Graph, owner: Array, touching: Array, at_corner: Array, cells: Array, area: int, shape: Array
) -> None:
    """Take back the cells past the shape's own, up to that area. They stay empty."""
    for i in range(shape[_AREA], area):
        cell = at(cells[at(i)])
        owner[cell] = _EMPTY
        for side in range(graph.beside.shape[1]):
            touching[at(graph.beside[cell, at(side)])] -= 1
        for j in range(graph.corners.shape[1] if len(at_corner) else 0):
            at_corner[at(graph.corners[cell, at(j)])] -= 1
    for i in range(shape[_AREA], area):
        shape[_LASTING_EDGES] += touching[at(cells[at(i)])]
        shape[_LASTING_SITES] += touching[at(cells[at(i)])] > 0


@inlined
def _span(shape: Array, direction: int) -> int:
    return int(shape[_HIGH + direction] - shape[_LOW + direction] + 1)


@inlined
def _may_grow(graph: Graph, shape: Array, wanted: Wanted) -> bool:
    lines = _span(shape, 0) + _span(shape, 1) + _span(shape, 2) - (graph.beside.shape[1] == 4)  # squares have two
    return bool(
        shape[_AREA] + 2 * shape[_TO_PASS] <= wanted.area
        and _span(shape, 0) <= wanted.width
        and _span(shape, 1) <= wanted.height
        and max(shape[_LASTING_EDGES], graph.edges_a_line * lines) <= wanted.perimeter
        and shape[_LASTING_SITES] <= wanted.sites
        and not (wanted.tree and shape[_PAIRS] >= shape[_AREA])
        and not (wanted.snake and shape[_FORKS])
    )


@inlined
def _index(degree: int, shape: Array, wanted: Wanted, strides: Array, counts_holes: bool) -> int:
    """Its place in the table, or −1 if it is past a ceiling."""
    area, edges = shape[_AREA], degree * shape[_AREA] - shape[_PAIRS]
    perimeter, holes = edges - shape[_PAIRS], 1 - (shape[_CORNERS] - edges + area) if counts_holes else 0
    if perimeter > wanted.perimeter or holes > wanted.holes or shape[_SITES] > wanted.sites:
        return -1
    box = _span(shape, 0) * strides[3] + _span(shape, 1) * strides[4]
    sizes = area * strides[0] + perimeter * strides[1] + perimeter // 2 * strides[2]
    return int(sizes + box + holes * strides[5] + shape[_SITES] * strides[6])


@kernel
def grow_on_graph(
    board: Board,
    graph: Graph,
    wanted: Wanted,
    counts_holes: bool,
    strides: Array,
    counts: Array,
    catch: Catch,
    share: tuple[int, int, int],
    stop: Array,
    seen: int,
) -> int:
    """As `symmetric.grow_symmetric`, by the statistics in `reach.ON_GRAPHS`. It catches the numbers of cells."""
    piece, pieces, split_depth = share
    images, size, degree = board.images, board.side**2, graph.beside.shape[1]
    place, owner = np.full(size, _UNQUEUED, np.int32), np.full(size, _EMPTY, np.int8)
    touching, at_corner = np.zeros(size, np.int8), np.zeros((graph.corners.max() + 1) * counts_holes, np.int8)
    for cell in board.barred:
        place[images[:, cell]] = -1
    queue, cells = np.zeros(degree * wanted.area + 8, np.int64), np.zeros(wanted.area + len(images), np.int64)
    level = np.zeros((wanted.area + 2, _FIELDS), np.int64)
    met, caught = 0, np.searchsorted(catch.picks, seen)
    column = np.where(np.arange(size) // board.side > board.side // 2, np.arange(size) % board.side, 0)
    for number, root in enumerate(board.roots):
        if place[root] != _UNQUEUED:
            continue
        # How many cells over the middle row each column has. One that need not be passed starts with 1.
        over, ends = np.ones(board.side, np.int64), (root % board.side, board.opposite[number] % board.side)
        over[min(ends) + 1 : max(ends)] = 0
        queue[0], place[images[:, root]], level[0], depth = root, 0, 0, 0
        level[0, _END], level[0, _LOW:_HIGH], level[0, _HIGH:] = 1, size, -size
        level[0, _TO_PASS] = (over == 0).sum()
        while depth >= 0 and not stop[0]:
            turn, end = level[depth, _NEXT], level[depth, _END]
            if turn < end:
                cell, shape = at(queue[at(turn)]), level[depth + 1]
                for field in range(_FIELDS):
                    shape[field] = level[depth, field]
                for g in range(len(images)):
                    image = images[at(g), cell]
                    if owner[at(image)] == _EMPTY:
                        owner[at(image)], cells[at(shape[_AREA])] = g, image
                        shape[_AREA] += 1
                        shape[_TO_PASS] -= over[at(column[at(image)])] == 0
                        over[at(column[at(image)])] += 1
                        _fill(graph, image, turn, place, owner, touching, at_corner, shape)
                    elif at(image) == cell:
                        shape[_JOINING] |= 1 << g
                for side in range(degree if len(images) > 1 else 0):
                    shape[_JOINING] |= 1 << max(0, owner[at(graph.beside[cell, at(side)])])
                goes_on = _may_grow(graph, shape, wanted)
                if goes_on and depth == split_depth:
                    met += 1
                    goes_on = met % pieces == piece
                is_whole = goes_on and (piece == 0 or depth >= split_depth) and board.generates[shape[_JOINING]]
                index = _index(degree, shape, wanted, strides, counts_holes) if is_whole else -1
                if index >= 0:
                    counts[index] += 1
                    if len(catch.wanted) and catch.wanted[index]:
                        if caught < len(catch.picks) and catch.picks[caught] == seen:
                            catch.rows[caught, : shape[_AREA]] = cells[: shape[_AREA]]
                            caught += 1
                        seen += 1
                if goes_on and shape[_AREA] < wanted.area:
                    for side in range(degree):
                        other = at(graph.beside[cell, at(side)])
                        if place[other] == _UNQUEUED:
                            for g in range(len(images)):
                                place[at(images[at(g), other])] = end
                            queue[at(end)], end = other, end + 1
                    depth += 1
                    shape[_NEXT], shape[_END] = turn + 1, end
                    continue
            else:
                depth -= 1
                if depth < 0:
                    break
                for queued in range(level[depth, _END], end):
                    for g in range(len(images)):
                        place[at(images[at(g), at(queue[at(queued)])])] = _UNQUEUED
            for i in range(level[depth, _AREA], level[depth + 1, _AREA]):
                over[at(column[at(cells[at(i)])])] -= 1
            _pass_over(graph, owner, touching, at_corner, cells, level[depth + 1, _AREA], level[depth])
            level[depth, _NEXT] += 1
        place[images[:, root]] = -1
    return seen

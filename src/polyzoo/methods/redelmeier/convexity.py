"""Convexity along the axes, and directedness, for the search of polycubes.

A gap in a line must still be filled, so it costs cells. If it begins or ends with a cell that was passed over, it
never can be.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from polyzoo.methods.redelmeier.boards import Graph
from polyzoo.methods.redelmeier.growing import AREA, EMPTY, Work
from polyzoo.methods.redelmeier.recording import UNQUEUED
from polyzoo.runtime.compiled import Array, at, inlined


class Axes(NamedTuple):
    """A cell's side number i is one step on along the axis i, and its side number dimension + i is one step back.

    For each of the `convex` axes, `line` and `position` tell where each cell lies. `first` and `last` are scratch: the
    ends of the shape on each line.
    """

    convex: Array
    line: Array
    position: Array
    first: Array
    last: Array
    is_directed: bool


def axes_of(cells: Array, convex: Sequence[int], is_directed: bool) -> Axes:
    shadows = (np.delete(cells, axis, axis=1) for axis in convex)
    lines = np.array([np.unique(each, axis=0, return_inverse=True)[1].reshape(-1) for each in shadows], np.int64)
    positions, (first, last) = np.array(cells.T[list(convex)]), np.zeros((2, len(cells)), np.int64)
    return Axes(np.array(convex, np.int64), lines.reshape(positions.shape), positions, first, last, is_directed)


def for_one_thread(axes: Axes) -> Axes:
    return axes._replace(first=axes.first.copy(), last=axes.last.copy())


@inlined
def _was_passed_over(work: Work, cell: int, turn: int) -> bool:
    return bool(work.owner[at(cell)] == EMPTY and work.place[at(cell)] < turn)


@inlined
def _gaps_along(axes: Axes, graph: Graph, work: Work, number: int, turn: int, area: int) -> int:
    line, position, side = axes.line[number], axes.position[number], axes.convex[number]
    for cell in work.cells[:area]:
        axes.first[line[cell]] = axes.last[line[cell]] = position[cell]
    for cell in work.cells[:area]:
        axes.first[line[cell]] = min(axes.first[line[cell]], position[cell])
        axes.last[line[cell]] = max(axes.last[line[cell]], position[cell])
    spanned, back = 0, side + graph.beside.shape[1] // 2
    for cell in work.cells[:area]:
        first, last = axes.first[line[cell]], axes.last[line[cell]]
        if position[cell] < last and _was_passed_over(work, graph.beside[cell, side], turn):
            return UNQUEUED
        if position[cell] > first and _was_passed_over(work, graph.beside[cell, back], turn):
            return UNQUEUED
        spanned += last - first + 1 if position[cell] == first else 0
    return spanned - area


@inlined
def cells_missing(axes: Axes, graph: Graph, work: Work, turn: int, area: int) -> int:
    """At least so many must be added before the shape is convex. It is 0 just if the shape is."""
    missing = 0
    for number in range(len(axes.convex)):
        missing = max(missing, _gaps_along(axes, graph, work, number, turn, area))
    return missing


@inlined
def may_count(axes: Axes, graph: Graph, work: Work, shape: Array) -> bool:
    """A directed shape has just one cell with no other one step back. If it only grows forward, that needs no test."""
    sources, dimension = 0, graph.beside.shape[1] // 2
    if not axes.is_directed or graph.growing_sides == dimension:
        return True
    for cell in work.cells[: shape[AREA]]:
        is_source = True
        for side in range(dimension, 2 * dimension):
            is_source &= work.owner[at(graph.beside[cell, side])] == EMPTY
        sources += is_source
    return sources == 1

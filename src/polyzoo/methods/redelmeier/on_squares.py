"""Redelmeier's method on squares, with a word for each row: every fixed polyomino once, each grown from a smaller one
by one cell.

    . 4 . . .     The first cell, 0, is the lowest and then the leftmost; x is out of bounds. A cell joins
    5 2 3 . .     the queue when it first touches the shape. A shape takes its cells in queue order, so a
    x 0 1 . .     queued cell that it passed over, like 1 in the shape {0, 2}, stays empty in all its
    x x x x x     descendants.

Hence the bounding box only grows, and an edge against a passed-over cell stays on the boundary. Both bound
the perimeter of all descendants from below, which is how the search knows that it has seen every shape.
"""

from typing import NamedTuple

import numpy as np

from polyzoo.methods.redelmeier.conditions import Tests, meets_conditions, meets_rules
from polyzoo.methods.redelmeier.recording import UNQUEUED, Record, Share, is_in_share, record_shape
from polyzoo.runtime.compiled import Array, inlined, kernel, popcount

_STRIDE, _MIDDLE = 64, 31
"""The cell (x, y) has the number 64·y + x, and the first cell is (31, 1)."""

_SIDES = (_STRIDE, -_STRIDE, 1, -1)
# What is remembered of the shape at each depth. The last four count lasting edges: facing N, S, E and W.
_NEXT, _END, _WEST, _EAST, _HEIGHT, _HORIZONTAL, _VERTICAL, _LASTING = range(8)


class SizeBounds(NamedTuple):
    """The upper bounds on `reach.PRUNED_BY`."""

    area: int
    horizontal: int
    vertical: int
    width: int
    height: int
    half_perimeter: int


@inlined
def of_animals(rows: Array, height: int, triangular: bool, strides: Array) -> int:
    """What the two site perimeters of a directed animal, and its cells with one support, add to its place."""
    index = 0
    for y in range(1, height + 2):
        row, west, south, southwest = rows[y], rows[y] << 1, rows[y - 1], rows[y - 1] << 1 if triangular else 0
        index += popcount((west | south | southwest) & ~row) * strides[5]
        index += popcount(west & ~row) * strides[6]
        index += popcount(row & south & ~west & ~southwest) * strides[7]
        index += popcount(row & southwest & ~west & ~south) * strides[8]
    return index


@inlined
def _extend(level: Array, depth: int, cell: int, place: Array, filled: Array) -> None:
    """Works out the next level: the shape with this cell too."""
    new, x, y = depth + 1, cell & (_STRIDE - 1), cell >> 6
    level[new, _WEST], level[new, _EAST] = min(level[depth, _WEST], x), max(level[depth, _EAST], x)
    level[new, _HEIGHT] = max(level[depth, _HEIGHT], y)
    level[new, _HORIZONTAL] = level[depth, _HORIZONTAL] + 1 - filled[cell + _STRIDE] - filled[cell - _STRIDE]
    level[new, _VERTICAL] = level[depth, _VERTICAL] + 1 - filled[cell + 1] - filled[cell - 1]
    for side in range(4):
        beside = cell + _SIDES[side]
        was_passed_over = (place[beside] < level[depth, _NEXT]) - filled[beside]
        level[new, _LASTING + side] = level[depth, _LASTING + side] + was_passed_over


@inlined
def _may_grow(level: Array, area: int, upper_bound: SizeBounds) -> bool:
    """False is a proof that neither this shape nor any descendant is within the bounds."""
    width, height = level[area, _EAST] - level[area, _WEST] + 1, level[area, _HEIGHT]
    least_horizontal = max(width, level[area, _LASTING], level[area, _LASTING + 1])
    least_vertical = max(height, level[area, _LASTING + 2], level[area, _LASTING + 3])
    return bool(
        width <= upper_bound.width
        and height <= upper_bound.height
        and least_horizontal <= upper_bound.horizontal
        and least_vertical <= upper_bound.vertical
        and least_horizontal + least_vertical <= upper_bound.half_perimeter
    )


@inlined
def _toggle(cell: int, filled: Array, rows: Array, columns: Array) -> None:
    x, y = cell & (_STRIDE - 1), cell >> 6
    filled[cell] ^= 1
    rows[y] ^= 1 << x
    columns[x] ^= 1 << y


@inlined
def _record_if_member(
    level: Array, area: int, upper_bound: SizeBounds, tests: Tests, triangular: bool, record: Record
) -> None:
    horizontal, vertical, height = level[area, _HORIZONTAL], level[area, _VERTICAL], level[area, _HEIGHT]
    west, east, strides = level[area, _WEST], level[area, _EAST], record.strides
    if (
        horizontal <= upper_bound.horizontal
        and vertical <= upper_bound.vertical
        and meets_conditions(tests.rows, height, tests.conditions, tests.scratch)
        and (not tests.has_rules or meets_rules(tests.columns, west, east, tests.rules, tests.active))
    ):
        index = area * strides[0] + horizontal * strides[1] + vertical * strides[2]
        index += (east - west + 1) * strides[3] + height * strides[4]
        if strides[5] | strides[6] | strides[7] | strides[8]:
            index += of_animals(tests.rows, height, triangular, strides)
        record_shape(record, index, tests.rows, height + 1)


@inlined
def _enqueue(cell: int, steps: Array, place: Array, queue: Array, end: int) -> int:
    """The neighbours that are new join the queue. Gives its new end."""
    for step in steps:
        if place[cell + step] == UNQUEUED:
            place[cell + step], queue[end] = end, cell + step
            end += 1
    return end


@kernel
def grow(upper_bound: SizeBounds, tests: Tests, triangular: bool, record: Record, share: Share, stop: Array) -> None:
    """Records each member, by the statistics in `reach.AXES`. The depth of a shape is its area.

    On the triangular lattice it grows only the directed animals, from their source.
    """
    steps = np.array([_STRIDE, 1, _STRIDE + 1] if triangular else [_STRIDE, -_STRIDE, 1, -1])
    place = np.full(_STRIDE * (upper_bound.height + 3), UNQUEUED, np.int64)
    filled, queue = np.zeros(len(place), np.int64), np.zeros(4 * upper_bound.area + 8, np.int64)
    level = np.zeros((upper_bound.area + 2, _LASTING + 4), np.int64)
    queue[0] = _STRIDE + _MIDDLE
    place[: queue[0]], place[queue[0]] = -1, 0
    level[0, _END], level[0, _WEST], level[0, _EAST] = 1, _MIDDLE, _MIDDLE
    depth = 0
    while not stop[0]:
        turn, end = level[depth, _NEXT], level[depth, _END]
        if turn < end:
            cell, area = queue[turn], depth + 1
            _extend(level, depth, cell, place, filled)
            _toggle(cell, filled, tests.rows, tests.columns)
            goes_on = _may_grow(level, area, upper_bound) and (area != share.depth or is_in_share(record, share))
            if goes_on and (share.piece == 0 or area >= share.depth):
                _record_if_member(level, area, upper_bound, tests, triangular, record)
            if goes_on and area < upper_bound.area:
                depth = area
                level[depth, _NEXT], level[depth, _END] = turn + 1, _enqueue(cell, steps, place, queue, end)
                continue
        elif depth == 0:
            return
        else:
            depth -= 1
            for queued in range(level[depth, _END], end):
                place[queue[queued]] = UNQUEUED
        # Take back the cell tried at this depth, and pass over it.
        cell = queue[level[depth, _NEXT]]
        _toggle(cell, filled, tests.rows, tests.columns)
        for side in range(4):
            level[depth, _LASTING + side] += filled[cell - _SIDES[side]]
        level[depth, _NEXT] += 1

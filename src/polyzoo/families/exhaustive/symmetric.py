"""Redelmeier's method on orbits of cells: every shape that a group fixes, each grown by one orbit at a time.

    b b a .      The cells that are chosen, a, form one connected set, with one cell of each orbit. The shape is
    b + a .      that set with its images, b. It is connected just if the symmetries that take the set to a neighbour
    b a a .      of itself, or that fix one of its cells, generate the group. So a ring around an empty centre, +,
                 counts once its halves meet, and not before.

Rows and columns between the parts must still be crossed, and an edge against an orbit that was passed over stays on the
boundary. A ring that meets the middle row first at its root must pass over and under every column between that and the
opposite cell. In a convex line, every gap must still be filled. All this prunes the search.
"""

import numpy as np

from polyzoo.families.exhaustive.boards import Board
from polyzoo.families.exhaustive.conditions import COLUMN, ROW, meets_conditions, meets_rules
from polyzoo.families.exhaustive.growth import Catch, Limits, of_animals
from polyzoo.families.exhaustive.tables import RuleTables
from polyzoo.runtime.compiled import Array, inlined, kernel

_UNQUEUED, _EMPTY = 1 << 30, -1
# What is remembered of the shape at each depth. It has cells in so many columns and rows. Lasting edges face North or
# South, and East or West. The ring has still to pass over so many of the columns between `_FROM` and `_TO`.
_NEXT, _END, _AREA, _WEST, _EAST, _SOUTH, _NORTH, _COLUMNS, _ROWS = range(9)
_HORIZONTAL, _VERTICAL, _LASTING_ACROSS, _LASTING_UPRIGHT, _JOINING = range(9, 14)
_TO_PASS, _FROM, _TO, _FIELDS = range(14, 18)


@inlined
def _fill(
    board: Board, cell: int, turn: int, place: Array, owner: Array, lines: Array, cells: Array, shape: Array
) -> None:
    """Add the cell's orbit. `owner` has the symmetry that takes a chosen cell to each filled one."""
    side = board.side
    for g in range(len(board.images)):
        image = board.images[g, cell]
        if owner[image] != _EMPTY:
            shape[_JOINING] |= (image == cell) << g
            continue
        owner[image], cells[shape[_AREA]] = g, image
        y, x = divmod(image, side)
        shape[_AREA] += 1
        shape[_WEST], shape[_EAST] = min(shape[_WEST], x), max(shape[_EAST], x)
        shape[_SOUTH], shape[_NORTH] = min(shape[_SOUTH], y), max(shape[_NORTH], y)
        shape[_COLUMNS] += lines[0, x] == 0
        shape[_ROWS] += lines[1, y] == 0
        lines[0, x] += 1
        lines[1, y] += 1
        if y > side // 2:
            shape[_TO_PASS] -= lines[2, x] == 0 and shape[_FROM] < x < shape[_TO]
            lines[2, x] += 1
        for step, runs, lasting in (side, _HORIZONTAL, _LASTING_ACROSS), (1, _VERTICAL, _LASTING_UPRIGHT):
            shape[runs] += 1
            for beside in image - step, image + step:
                if owner[beside] != _EMPTY:
                    shape[runs] -= 1
                elif place[beside] < turn:
                    shape[lasting] += 1
    for beside in cell - side, cell + side, cell - 1, cell + 1:
        if owner[beside] != _EMPTY:
            shape[_JOINING] |= 1 << owner[beside]


@inlined
def _pass_over(side: int, owner: Array, lines: Array, cells: Array, area: int, shape: Array) -> None:
    """Take back the cells past the shape's own, up to that area. They stay empty."""
    for i in range(shape[_AREA], area):
        owner[cells[i]] = _EMPTY
        y, x = divmod(cells[i], side)
        lines[0, x] -= 1
        lines[1, y] -= 1
        lines[2, x] -= y > side // 2
    for i in range(shape[_AREA], area):
        cell = cells[i]
        shape[_LASTING_ACROSS] += (owner[cell - side] != _EMPTY) + (owner[cell + side] != _EMPTY)
        shape[_LASTING_UPRIGHT] += (owner[cell - 1] != _EMPTY) + (owner[cell + 1] != _EMPTY)


@inlined
def _may_grow(shape: Array, most: Limits) -> bool:
    width, height = shape[_EAST] - shape[_WEST] + 1, shape[_NORTH] - shape[_SOUTH] + 1
    horizontal, vertical = max(width, shape[_LASTING_ACROSS] + 1 >> 1), max(height, shape[_LASTING_UPRIGHT] + 1 >> 1)
    return bool(
        shape[_AREA] + max(width - shape[_COLUMNS] + height - shape[_ROWS], 2 * shape[_TO_PASS]) <= most.area
        and width <= most.width
        and height <= most.height
        and horizontal <= most.horizontal
        and vertical <= most.vertical
        and horizontal + vertical <= most.half_perimeter
    )


@inlined
def _gaps(corner: int, along: int, length: int, across: int, lines: int, owner: Array, place: Array, turn: int) -> int:
    """The empty cells between filled ones, in those lines. One that was passed over counts as too many."""
    found = 0
    for start in range(corner, corner + lines * across, across):
        since_filled = -1
        for cell in range(start, start + length * along, along):
            if owner[cell] != _EMPTY:
                found, since_filled = found + max(since_filled, 0), 0
            elif since_filled >= 0:
                since_filled += _UNQUEUED if place[cell] < turn else 1
    return found


@inlined
def _may_be_convex(side: int, owner: Array, place: Array, turn: int, shape: Array, wanted: int, most_area: int) -> bool:
    width, height = shape[_EAST] - shape[_WEST] + 1, shape[_NORTH] - shape[_SOUTH] + 1
    corner, room = shape[_SOUTH] * side + shape[_WEST], most_area - shape[_AREA]
    split_columns = wanted & COLUMN and shape[_HORIZONTAL] > shape[_COLUMNS]
    split_rows = wanted & ROW and shape[_VERTICAL] > shape[_ROWS]
    if split_columns and _gaps(corner, side, height, 1, width, owner, place, turn) > room:
        return False
    return not split_rows or _gaps(corner, 1, width, side, height, owner, place, turn) <= room


@inlined
def _as_words(side: int, cells: Array, shape: Array, rows: Array, columns: Array) -> None:
    """With an empty line on each side, as the conditions need."""
    rows[:], columns[:] = 0, 0
    for i in range(shape[_AREA]):
        y, x = cells[i] // side - shape[_SOUTH] + 1, cells[i] % side - shape[_WEST] + 1
        rows[y] |= 1 << x
        columns[x] |= 1 << y


@kernel
def grow_symmetric(
    board: Board,
    most: Limits,
    conditions: int,
    rules: RuleTables,
    has_rules: bool,
    strides: Array,
    counts: Array,
    catch: Catch,
    share: tuple[int, int, int],
    stop: Array,
    seen: int,
) -> int:
    """As `growth.grow`, for one placement. The shapes that `catch` wants are numbered on from `seen`."""
    piece, pieces, split_depth = share
    side, images = board.side, board.images
    place, owner = np.full(side * side, _UNQUEUED, np.int64), np.full(side * side, _EMPTY, np.int64)
    for cell in board.barred:
        place[images[:, cell]] = -1
    queue, cells, lines = (
        np.zeros(4 * most.area + 8, np.int64),
        np.zeros(most.area + 16, np.int64),
        np.zeros((3, side), np.int64),
    )
    rows, scratch, columns = (
        np.zeros(most.height + 3, np.int64),
        np.zeros(most.height + 3, np.int64),
        np.zeros(most.width + 2, np.int64),
    )
    active, level = np.zeros((2, len(rules.follows)), np.bool_), np.zeros((most.area + 2, _FIELDS), np.int64)
    of_directed = strides[5] | strides[6]
    needs_words = conditions != 0 or has_rules or of_directed != 0 or len(catch.picks) > 0
    met, caught = 0, np.searchsorted(catch.picks, seen)
    for number, root in enumerate(board.roots):
        opposite = board.opposite[number]
        if place[root] != _UNQUEUED:
            continue
        queue[0], place[images[:, root]], level[0], depth = root, 0, 0, 0
        level[0, _END], level[0, _WEST], level[0, _SOUTH] = 1, side, side
        level[0, _FROM], level[0, _TO] = min(root % side, opposite % side), max(root % side, opposite % side)
        level[0, _TO_PASS] = max(0, level[0, _TO] - level[0, _FROM] - 1)
        while depth >= 0 and not stop[0]:
            turn, end = level[depth, _NEXT], level[depth, _END]
            if turn < end:
                cell, shape = queue[turn], level[depth + 1]
                for field in range(_FIELDS):
                    shape[field] = level[depth, field]
                _fill(board, cell, turn, place, owner, lines, cells, shape)
                wanted = _may_grow(shape, most) and _may_be_convex(
                    side, owner, place, turn, shape, conditions, most.area
                )
                if wanted and depth == split_depth:
                    met += 1
                    wanted = met % pieces == piece
                width, height = shape[_EAST] - shape[_WEST] + 1, shape[_NORTH] - shape[_SOUTH] + 1
                is_member = (
                    wanted
                    and (piece == 0 or depth >= split_depth)
                    and board.generates[shape[_JOINING]]
                    and shape[_HORIZONTAL] <= most.horizontal
                    and shape[_VERTICAL] <= most.vertical
                )
                if is_member and needs_words:
                    _as_words(side, cells, shape, rows, columns)
                    is_member = meets_conditions(rows, height, conditions, scratch)
                    is_member = is_member and (not has_rules or meets_rules(columns, 1, width, rules, active))
                if is_member:
                    index = shape[_AREA] * strides[0] + shape[_HORIZONTAL] * strides[1] + shape[_VERTICAL] * strides[2]
                    index += width * strides[3] + height * strides[4]
                    if of_directed:
                        index += of_animals(rows, height, False, strides)
                    counts[index] += 1
                    if len(catch.wanted) and catch.wanted[index]:
                        if caught < len(catch.picks) and catch.picks[caught] == seen:
                            catch.rows[caught, : height + 1] = rows[: height + 1]
                            caught += 1
                        seen += 1
                if wanted and shape[_AREA] < most.area:
                    for beside in cell + side, cell - side, cell + 1, cell - 1:
                        if place[beside] == _UNQUEUED:
                            for g in range(len(images)):
                                place[images[g, beside]] = end
                            queue[end], end = beside, end + 1
                    depth += 1
                    shape[_NEXT], shape[_END] = turn + 1, end
                    continue
            else:
                depth -= 1
                if depth < 0:
                    break
                for queued in range(level[depth, _END], end):
                    for g in range(len(images)):
                        place[images[g, queue[queued]]] = _UNQUEUED
            _pass_over(side, owner, lines, cells, level[depth + 1, _AREA], level[depth])
            level[depth, _NEXT] += 1
        place[images[:, root]] = -1
    return seen

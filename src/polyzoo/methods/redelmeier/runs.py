"""The runs of cells in rows and columns, for the search of symmetric shapes on squares.

They give the horizontal and the vertical edges apart, and let the search test convexity, directions and column rules.
They prune it too. The rows and columns between the parts of a shape must still be crossed. An edge against an orbit
that was passed over stays on the boundary. In a convex line, every gap must still be filled.
"""

from typing import NamedTuple

from polyzoo.methods.redelmeier.conditions import COLUMN, ROW, Tests, meets_conditions, meets_rules
from polyzoo.methods.redelmeier.growing import AREA, EMPTY, LOW, OWN, TO_PASS, Work, span
from polyzoo.methods.redelmeier.on_squares import SizeBounds, of_animals
from polyzoo.methods.redelmeier.recording import UNQUEUED
from polyzoo.runtime.compiled import Array, inlined

# It has cells in so many columns and rows. Lasting edges face North or South, and East or West.
_COLUMNS, _ROWS, _HORIZONTAL, _VERTICAL, _LASTING_ACROSS, _LASTING_UPRIGHT = range(OWN, OWN + 6)


class Runs(NamedTuple):
    """`in_column` and `in_row` have the number of filled cells in each line of a board of that `side`."""

    upper_bound: SizeBounds
    tests: Tests
    side: int
    in_column: Array
    in_row: Array


@inlined
def fill(runs: Runs, work: Work, cell: int, turn: int, shape: Array) -> None:
    y, x = divmod(cell, runs.side)
    shape[_COLUMNS] += runs.in_column[x] == 0
    shape[_ROWS] += runs.in_row[y] == 0
    runs.in_column[x] += 1
    runs.in_row[y] += 1
    for step, number, lasting in (runs.side, _HORIZONTAL, _LASTING_ACROSS), (1, _VERTICAL, _LASTING_UPRIGHT):
        shape[number] += 1
        for beside in cell - step, cell + step:
            if work.owner[beside] != EMPTY:
                shape[number] -= 1
            elif work.place[beside] < turn:
                shape[lasting] += 1


@inlined
def pass_over(runs: Runs, work: Work, area: int, shape: Array) -> None:
    """The cells past the shape's own, up to that area, have been emptied, and stay empty."""
    side, owner = runs.side, work.owner
    for i in range(shape[AREA], area):
        cell = work.cells[i]
        y, x = divmod(cell, side)
        runs.in_column[x] -= 1
        runs.in_row[y] -= 1
        shape[_LASTING_ACROSS] += (owner[cell - side] != EMPTY) + (owner[cell + side] != EMPTY)
        shape[_LASTING_UPRIGHT] += (owner[cell - 1] != EMPTY) + (owner[cell + 1] != EMPTY)


@inlined
def _corner(side: int, shape: Array) -> int:
    """The lower left cell of its bounding box."""
    return int((shape[LOW + 1] + side // 2) * side + shape[LOW] + side // 2)


@inlined
def _gaps(work: Work, turn: int, corner: int, along: int, length: int, across: int, lines: int) -> int:
    """The empty cells between filled ones, in those lines. One that was passed over counts as too many."""
    found = 0
    for start in range(corner, corner + lines * across, across):
        since_filled = -1
        for cell in range(start, start + length * along, along):
            if work.owner[cell] != EMPTY:
                found, since_filled = found + max(since_filled, 0), 0
            elif since_filled >= 0:
                since_filled += UNQUEUED if work.place[cell] < turn else 1
    return found


@inlined
def _may_be_convex(runs: Runs, work: Work, turn: int, shape: Array) -> bool:
    side, width, height = runs.side, span(shape, 0), span(shape, 1)
    room = runs.upper_bound.area - shape[AREA]
    has_split_columns = runs.tests.conditions & COLUMN and shape[_HORIZONTAL] > shape[_COLUMNS]
    has_split_rows = runs.tests.conditions & ROW and shape[_VERTICAL] > shape[_ROWS]
    if has_split_columns and _gaps(work, turn, _corner(side, shape), side, height, 1, width) > room:
        return False
    return not has_split_rows or _gaps(work, turn, _corner(side, shape), 1, width, side, height) <= room


@inlined
def may_grow(runs: Runs, work: Work, turn: int, shape: Array) -> bool:
    """False is a proof that neither this shape nor any descendant is wanted."""
    upper_bound, width, height = runs.upper_bound, span(shape, 0), span(shape, 1)
    empty_lines = width - shape[_COLUMNS] + height - shape[_ROWS]
    least_horizontal = max(width, (shape[_LASTING_ACROSS] + 1) >> 1)
    least_vertical = max(height, (shape[_LASTING_UPRIGHT] + 1) >> 1)
    return bool(
        shape[AREA] + max(empty_lines, 2 * shape[TO_PASS]) <= upper_bound.area
        and width <= upper_bound.width
        and height <= upper_bound.height
        and least_horizontal <= upper_bound.horizontal
        and least_vertical <= upper_bound.vertical
        and least_horizontal + least_vertical <= upper_bound.half_perimeter
        and _may_be_convex(runs, work, turn, shape)
    )


@inlined
def _passes_tests(runs: Runs, work: Work, shape: Array) -> bool:
    """It first writes the shape as words, with an empty line on each side."""
    tests, corner = runs.tests, _corner(runs.side, shape)
    tests.rows[:], tests.columns[: runs.upper_bound.width + 2] = 0, 0
    for i in range(shape[AREA]):
        y, x = divmod(work.cells[i] - corner, runs.side)
        tests.rows[y + 1] |= 2 << x
        tests.columns[x + 1] |= 2 << y
    return meets_conditions(tests.rows, span(shape, 1), tests.conditions, tests.scratch) and (
        not tests.has_rules or meets_rules(tests.columns, 1, span(shape, 0), tests.rules, tests.active)
    )


@inlined
def index_of(runs: Runs, work: Work, shape: Array, strides: Array) -> int:
    """Its place in a table by `reach.AXES`, or −1 if it is no member."""
    if shape[_HORIZONTAL] > runs.upper_bound.horizontal or shape[_VERTICAL] > runs.upper_bound.vertical:
        return -1
    is_by_sites = (strides[5] | strides[6]) != 0
    if (runs.tests.conditions != 0 or runs.tests.has_rules or is_by_sites) and not _passes_tests(runs, work, shape):
        return -1
    index = shape[AREA] * strides[0] + shape[_HORIZONTAL] * strides[1] + shape[_VERTICAL] * strides[2]
    index += span(shape, 0) * strides[3] + span(shape, 1) * strides[4]
    return int(index + (of_animals(runs.tests.rows, span(shape, 1), False, strides) if is_by_sites else 0))

"""What one more column does to a shape in a strip, on any lattice that has columns.

a . b        A column is a number, whose bit y stands for its cell in row y. Of the shape so far, only the last
. . #        column matters, and which of its cells are connected. Here the new column joins a to b in row 1, so
b # #        two components become one.
"""

from collections.abc import Iterable, Iterator
from functools import cache, reduce
from operator import or_
from string import ascii_lowercase
from typing import NamedTuple

from polyzoo.geometry.cells import Cell
from polyzoo.geometry.lattices.lattice import Lattice

Components = tuple[int, ...]
"""The cells of the last column that are in each component, in increasing order."""


class Added(NamedTuple):
    """What a column adds. `pairs` counts the pairs of touching cells, and `rings` the cycles that they close."""

    cells: int
    runs: int
    pairs: int
    rings: int


def picture(components: Components, height: int) -> str:
    """From the bottom up. Cells with the same letter are connected."""
    ordered = sorted(components, key=lambda cells: cells & -cells)
    letters = {
        row: ascii_lowercase[i] for i, cells in enumerate(ordered) for row in range(height) if (cells >> row) & 1
    }
    return "".join(letters.get(row, ".") for row in range(height))


def upside_down(components: Components, height: int) -> Components:
    return tuple(sorted(int(f"{cells:0{height}b}"[::-1], 2) for cells in components))


def _lifted(column: int, rows: int) -> int:
    return column << rows if rows >= 0 else column >> -rows


@cache
def _runs(column: int) -> tuple[int, ...]:
    if not column:
        return ()
    lowest = column & ~(column + (column & -column))  # the carry of the addition runs through the lowest run
    return lowest, *_runs(column ^ lowest)


def columns_after(old: Components, columns: Iterable[int], lattice: Lattice) -> Iterator[tuple[Components, Added]]:
    """For each of these columns that touches every component. Any other would leave one behind for good."""
    lifts = [y for x, y in lattice.forward if x == 1]
    reaches = [reduce(or_, (_lifted(cells, lift) for lift in lifts)) for cells in old]
    beside = [_lifted(sum(old), lift) for lift in lifts]
    for column in columns:
        if all(column & reach for reach in reaches):
            new = list(runs := _runs(column))
            for reach in reaches:
                new = [cells for cells in new if not cells & reach] + [sum(cells for cells in new if cells & reach)]
            cells = column.bit_count()
            pairs = cells - len(runs) + sum((column & each).bit_count() for each in beside)
            # A pair of cells either joins two components, or closes a ring.
            yield tuple(sorted(new)), Added(cells, len(runs), pairs, rings=pairs - (len(old) + cells - len(new)))


@cache
def _corners(lattice: Lattice) -> set[tuple[Cell, ...]]:
    """For each kind of corner between columns 0 and 1: the cells around it in turn, with the lowest in row 0."""
    around = [cells for cells in map(lattice.cells_at, lattice.corners((1, 0))) if {x for x, _ in cells} == {0, 1}]
    return {tuple((x, y - min(row for _, row in cells)) for x, y in cells) for cells in around}


def holes_closed(old: int, new: int, rings: int, lattice: Lattice) -> int:
    """By Euler's formula, each ring makes a hole, unless it is the ring around one filled corner.

    Where filled cells meet at a corner in two separate fans, they make one too. So each corner adds its fans less one.
    """
    holes = rings
    for cells in _corners(lattice):
        filled = [(new if x else old) << (1 - y) for x, y in cells]  # one bit for each corner of this kind
        fans = sum((here & ~filled[i - 1]).bit_count() for i, here in enumerate(filled))
        holes += fans - reduce(or_, filled).bit_count()
    return holes

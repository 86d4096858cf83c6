"""The columns of a strip on any lattice, with the rings and the holes that each one closes. It tries every column."""

from collections.abc import Iterator
from itertools import combinations
from string import ascii_lowercase
from typing import NamedTuple

from polyzoo.geometry.cells import Cell, Cells, moved
from polyzoo.geometry.lattice import Lattice

WIDEST = 7

Parts = frozenset[frozenset[int]]
"""The rows of the last column's cells, by the component that they are in."""


class Added(NamedTuple):
    """A column after some `Parts`. `pairs` counts the pairs of touching cells that it adds."""

    parts: Parts
    cells: int
    runs: int
    pairs: int
    rings: int
    holes: int


def picture(parts: Parts, size: int) -> str:
    letters = {
        row: letter for letter, part in zip(ascii_lowercase, sorted(parts, key=min), strict=False) for row in part
    }
    return "".join(letters.get(row, ".") for row in range(size))


def _at_corners(cells: Cells, corners: list[list[Cell]]) -> int:
    """A ring around one filled corner is no hole. Two separate fans of cells at a corner make one."""
    filled = ([cell in cells for cell in around] for around in corners)
    return sum(sum(here and not each[i - 1] for i, here in enumerate(each)) - any(each) for each in filled)


def columns_after(parts: Parts, size: int, lattice: Lattice) -> Iterator[Added]:
    """Those that are not empty, and leave no component behind."""
    around = (lattice.cells_at(corner) for corner in {x for row in range(size) for x in lattice.corners((1, row))})
    corners = [cells for cells in around if {x for x, _ in cells} == {0, 1}]
    old = [frozenset((0, row) for row in part) for part in parts]
    for rows in (rows for number in range(1, size + 1) for rows in combinations(range(size), number)):
        groups, pairs = old, 0
        for cell in ((1, row) for row in rows):
            beside = {moved(cell, step) for step in lattice.neighbours}
            met = [group for group in groups if group & beside]
            pairs += sum(len(group & beside) for group in met)
            groups = [group for group in groups if group not in met] + [frozenset({cell}).union(*met)]
        after = frozenset(frozenset(row for x, row in group if x) for group in groups)
        if frozenset() not in after:
            rings = pairs - (len(old) + len(rows) - len(groups))
            runs = sum(row - 1 not in rows for row in rows)
            yield Added(after, len(rows), runs, pairs, rings, rings + _at_corners(frozenset().union(*groups), corners))

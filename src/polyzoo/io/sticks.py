"""A polystick as text, and back. A vertex is o or +, and the bonds may be drawn with - and |, at any length.

o──o──o
│  │
o──o
"""

import re
from itertools import pairwise

from polyzoo.errors import InputError
from polyzoo.geometry.cells import Cell, Outline
from polyzoo.geometry.lattices.lattice import Lattice

_VERTEX, _ACROSS, _UPRIGHT = "o+", "─-", "│|"

Stroke = tuple[int, int, str]
"""Some characters, with the column of the first, and their line counted upward."""


def strokes_of_sticks(cells: Outline, lattice: Lattice) -> list[Stroke]:
    strokes = []
    for (x, y), (right, top) in (sorted(lattice.corners(cell)) for cell in cells):
        strokes += [(3 * x, 2 * y, "o"), (3 * right, 2 * top, "o")]
        strokes.append((3 * x + 1, 2 * y, "──") if right > x else (3 * x, 2 * y + 1, "│"))
    return strokes


def is_of_sticks(text: str) -> bool:
    return bool(re.fullmatch(rf"[\s{_VERTEX}{_UPRIGHT}{_ACROSS}]*", text)) and bool(text.strip())


def cells_of_sticks(lines: list[str], lattice: Lattice) -> list[Cell]:
    """Each column and each line that has a vertex is one step from the last."""
    marks = {(x, -y): mark for y, line in enumerate(lines) for x, mark in enumerate(line.expandtabs()) if mark != " "}
    vertices = [place for place, mark in marks.items() if mark in _VERTEX]
    columns, rows = (sorted({vertex[axis] for vertex in vertices}) for axis in (0, 1))
    cells = []

    def join(ends: tuple[Cell, Cell], places: list[tuple[int, int]], wanted: str) -> None:
        if places and all(marks.get(place, " ") in wanted for place in places):
            cells.append(lattice.with_corners(ends))
            marks.update(dict.fromkeys(places, _VERTEX))

    for y, row in enumerate(rows):
        for x, (left, right) in enumerate(pairwise(columns)):
            join(((x, y), (x + 1, y)), [(column, row) for column in range(left + 1, right)], _ACROSS)
    for x, column in enumerate(columns):
        for y, (bottom, top) in enumerate(pairwise(rows)):
            join(((x, y), (x, y + 1)), [(column, row) for row in range(bottom + 1, top)], _UPRIGHT)
    if strays := [place for place, mark in marks.items() if mark not in _VERTEX]:
        raise InputError(f"Line {1 - strays[0][1]}: a bond joins no two vertices. Draw an o at each end of each.")
    return cells

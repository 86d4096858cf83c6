r"""Shapes as text, and back. y points up.

squares    hexagons     triangles
           __
██        /##\__          ▲
████      \__/##\        ▲▼▲
             \__/
"""

import re
from collections.abc import Iterable

from polyzoo.errors import InputError
from polyzoo.geometry.cells import Cell, Outline
from polyzoo.geometry.lattices.catalogue import REGULAR
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.io.layers import as_layers
from polyzoo.io.sticks import Stroke, strokes_of_sticks

_HEXAGON = ((1, 1, "__"), (0, 0, "/##\\"), (0, -1, "\\__/"))
_UP, _DOWN = "▲△^A", "▼▽vV"


def _written(strokes: Iterable[Stroke]) -> str:
    lines: dict[int, dict[int, str]] = {}
    for column, line, text in strokes:
        lines.setdefault(line, {}).update(enumerate(text, column))
    left, rows = min(map(min, lines.values())), (lines[line] for line in sorted(lines, reverse=True))
    return "\n".join("".join(row.get(column, " ") for column in range(left, max(row) + 1)) for row in rows)


def as_text(cells: Outline, lattice: Lattice) -> str:
    """Where characters cannot show its tiles, it is written as its cells."""
    if lattice.tile == "hexagon":
        return _written((3 * x + i, 2 * y - x + j, text) for x, y in cells for i, j, text in _HEXAGON)
    if lattice.tile == "triangle":
        return _written((x, (2 * y - x) // 3, (_UP if (x + y) % 3 == 2 else _DOWN)[0]) for x, y in cells)
    if lattice.tile == "square" and lattice.is_regular:
        return _written((2 * x, y, "██") for x, y in cells)
    if lattice.has_sticks:
        return _written(strokes_of_sticks(cells, lattice))
    if lattice.tile in ("square", "cube") and lattice.graph.dimension <= 3:
        return as_layers(cells)
    return ", ".join(f"({', '.join(map(str, cell))})" for cell in cells)


def _marks(pattern: str, lines: list[str]) -> list[Stroke]:
    return [
        (found.start(), -number, found[0]) for number, line in enumerate(lines) for found in re.finditer(pattern, line)
    ]


def _out_of_line(kind: str, line: int) -> InputError:
    return InputError(f"Line {1 - line}: a {kind} is out of line with the first. `sample` shows how they are drawn.")


def _hexagons(lines: list[str]) -> list[Cell]:
    marks, cells = _marks("/##", lines), list[Cell]()
    for column, line, _ in marks:
        x, aside = divmod(column - marks[0][0], 3)
        y, halfway = divmod(line - marks[0][1] + x, 2)
        if aside or halfway:
            raise _out_of_line("hexagon", line)
        cells.append((x, y))
    return cells


def _triangles(lines: list[str]) -> list[Cell]:
    """In row 0, those of even columns point down."""
    marks, cells = _marks(f"[{_UP}{_DOWN}]", lines), list[Cell]()
    for column, line, mark in marks:
        x, row = column - marks[0][0] + (marks[0][2] in _UP), line - marks[0][1]
        y, halfway = divmod(3 * row + x + (1 if mark in _UP else 2), 2)
        if halfway:
            raise _out_of_line("triangle", line)
        cells.append((x, y))
    return cells


def drawn_tiles(text: str) -> tuple[Lattice, list[Cell]] | None:
    """The shape, if the text is a picture of hexagons or of triangles; and the first lattice with such cells."""
    lines = [line.expandtabs() for line in text.split("\n")]
    if "/##" in text and re.fullmatch(r"[\s/\\_#]*", text):
        tile, cells = "hexagon", _hexagons(lines)
    elif text.strip(" \t\n.") and re.fullmatch(rf"[\s.{_UP}{_DOWN}]*", text):
        tile, cells = "triangle", _triangles(lines)
    else:
        return None
    lattice = next(each for each in REGULAR if each.tile == tile)
    return lattice, list(lattice.outline(cells))

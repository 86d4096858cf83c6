"""A shape that is drawn on a grid of characters. These are four drawings of the same shape:

.##      0,1,1        ████        X X
##.      1,1,0      ████        X X
"""

import re
from collections.abc import Iterable, Sequence

from polyzoo.errors import InputError
from polyzoo.geometry.cells import Cell
from polyzoo.runtime.progress import notice

_FILLED, _EMPTY, _SEPARATORS = "#Xx*1█■", ".0 ·□", ",;\t"
_RINGS = "Oo"
"""They stand for cells, but beside another mark they might stand for none."""

_GRID_LINE = re.compile(f'[{_FILLED}{_RINGS}{_EMPTY}{_SEPARATORS}"]*')


def is_grid_line(line: str) -> bool:
    return bool(_GRID_LINE.fullmatch(line))


def has_drawn_cells(line: str) -> bool:
    """Whether it is surely part of a drawing, and no row of numbers or comment."""
    return (is_grid_line(line) and bool(set(line) & set("X*█■O"))) or bool(re.fullmatch(r"[ .]*#[#. ]*", line))


def cells_of_rows(rows: Iterable[Iterable[bool]]) -> list[Cell]:
    """The first row is the top one. The lower left corner of the shape's box becomes (0, 0)."""
    cells = [(x, -y) for y, row in enumerate(rows) for x, is_filled in enumerate(row) if is_filled]
    west, south = (min((cell[axis] for cell in cells), default=0) for axis in (0, 1))
    return [(x - west, y - south) for x, y in cells]


def _fields(lines: Sequence[str], separator: str) -> list[str]:
    """As a spreadsheet saves them. An empty field is no cell."""
    rows = [[field.strip(' "') or "." for field in line.split(separator)] for line in lines]
    for number, row in enumerate(rows, 1):
        if long := [field for field in row if len(field) > 1]:
            raise InputError(f"Line {number}: '{long[0][:30]}' is no single cell of a picture.")
    return ["".join(row) for row in rows]


def _every_other_column(lines: Sequence[str]) -> list[str]:
    indent = min(len(line) - len(line.lstrip()) for line in lines if line.strip())
    return [line[indent::2] for line in lines]


def _is_in_double_blocks(lines: Sequence[str]) -> bool:
    return any("█" in line for line in lines) and not any("█" in line.replace("██", "") for line in lines)


def _is_spaced(lines: Sequence[str]) -> bool:
    """Whether a space follows each mark, so that the marks stand in every other column."""
    columns = {column for line in lines for column, mark in enumerate(line) if mark != " "}
    return len(columns) > 1 and len({column % 2 for column in columns}) == 1


def _with_empty_cells_written(lines: Sequence[str]) -> Sequence[str]:
    """Spaces are then only layout, so rows of one length may be indented anyhow."""
    stripped = [line.strip() for line in lines]
    tight = [line.replace(" ", "") for line in stripped]
    is_regular = tight == stripped or all(line == " ".join(marks) for line, marks in zip(stripped, tight, strict=True))
    if is_regular and len({len(line) for line in tight if line}) == 1:
        return tight
    return _every_other_column(lines) if _is_spaced(lines) else lines


def _one_character_a_cell(lines: Sequence[str]) -> Sequence[str]:
    for separator in _SEPARATORS:
        if any(separator in line.strip() for line in lines):
            return _fields(lines, separator)
    lines = [line.expandtabs() for line in lines]
    marks = "".join(lines).replace(" ", "")
    if _is_in_double_blocks(lines):
        first = min(line.find("█") for line in lines if "█" in line)
        return [line[first % 2 :: 2] for line in lines]
    if set(marks) & set(_EMPTY):
        return _with_empty_cells_written(lines)
    if _is_spaced(lines) and marks != "##":  # that is how the manual draws two cells with a gap
        notice("The picture is read with a space after each cell.")
        return _every_other_column(lines)
    return lines


def marks_of_grid(lines: Sequence[str]) -> list[list[bool]]:
    """For each line, which of its places are cells.

    Raises InputError, with the number of the line, at a character that is no part of a picture.
    """
    has_other_marks = any(set(line) & set(_FILLED) for line in lines)
    for number, line in enumerate(lines, 1):
        for mark in dict.fromkeys(line):
            if not is_grid_line(mark) or (mark in _RINGS and has_other_marks):
                raise InputError(
                    f"Line {number}: {mark!r} is no part of this picture. Use one of # X O * 1 for cells, and . 0 or a "
                    "space for none."
                )
    return [[mark in _FILLED + _RINGS for mark in row] for row in _one_character_a_cell(lines)]

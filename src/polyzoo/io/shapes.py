"""A shape from a picture or from coordinates."""

import re

from polyzoo.errors import InputError, LimitError
from polyzoo.geometry.cells import Cell
from polyzoo.geometry.lattice import HONEYCOMB, SQUARE, Lattice
from polyzoo.io.pictures import drawn_tiles
from polyzoo.io.textfiles import SPREADSHEET_ERROR
from polyzoo.runtime.progress import notice

MAX_BYTES = 50_000_000
MAX_CELLS = 200_000

_FILLED, _EMPTY = "#Xx*1█■", ".0 ·□"
_COMMENT = re.compile(rf"(?!{SPREADSHEET_ERROR})#.*")
_PICTURE = re.compile(f'[{_FILLED}{_EMPTY}\t,;"]*')


def _rows(lines: list[str]) -> list[str]:
    """One character a cell."""
    marks = [line.strip() for line in lines]
    if separator := next((s for s in ",;\t" if any(s in line for line in marks)), None):
        return ["".join(field.strip(' "') or "." for field in line.split(separator)) for line in lines]
    lines = [line.expandtabs() for line in lines]
    if "█" in "".join(marks) and not any("█" in line.replace("██", "") for line in marks):
        return [line[min(line.find("█") for line in lines if "█" in line) % 2 :: 2] for line in lines]
    if set("".join(marks)) & set(".0"):  # empty cells are written out, so spaces may be just layout
        spaced = not any(re.search(r"\S\S|  ", line) for line in marks) and any(" " in line for line in marks)
        tight = [line.replace(" ", "") for line in marks]
        if len({len(line) for line in tight if line}) == 1 and (spaced or tight == marks):
            return tight
        if spaced:
            return [line[min(len(line) - len(line.lstrip()) for line in lines if line.strip()) :: 2] for line in lines]
    return lines


def _from_picture(lines: list[str]) -> list[Cell]:
    rows = _rows(lines)
    cells = [(x, -y) for y, row in enumerate(rows) for x, mark in enumerate(row) if mark in _FILLED]
    west, south = (min((cell[axis] for cell in cells), default=0) for axis in (0, 1))
    return [(x - west, y - south) for x, y in cells]


def _from_coordinates(lines: list[str]) -> list[Cell]:
    numbers, heading = list[int](), list[str]()
    if re.search(r"\]\s*\]\s*,\s*\[\s*\[", "".join(lines)):
        raise InputError("The file holds several shapes. Keep one.")
    for number, line in enumerate(lines, 1):
        words = [word for word in re.split(r"[\s,;()\[\]{}\"]+", _COMMENT.sub("", line)) if word]
        wrong = [word for word in words if not re.fullmatch(r"[-+]?[0-9]{1,15}(\.0*)?", word)]
        numeric = sum(bool(re.match(r"[-+]?\d", word)) for word in words)
        if wrong and not numbers and (not numeric or (not heading and line.lstrip()[0].isalpha() and len(words) > 2)):
            heading = [word.lower() for word in words]
            continue
        if wrong or (len(words) % 2 and not re.search(r"[\[({]", "".join(lines[:number]))):
            found = f"'{wrong[0][:30]}' is not a whole number" if wrong else "coordinates come in pairs"
            raise InputError(f"Line {number}: {found}. Give x and y of each cell, or a picture in # and dots.")
        numbers += [int(word.partition(".")[0]) for word in words]
    if len(numbers) % 2:
        raise InputError("Coordinates come in pairs, but one number is left over.")
    x_place = int(heading == ["y", "x"])
    return list(zip(numbers[x_place::2], numbers[1 - x_place :: 2], strict=True))


def _from_a_grid_or_a_list(text: str, lattice: Lattice) -> list[Cell]:
    lines = text.split("\n")
    odd = [number for number, line in enumerate(lines, 1) if not _PICTURE.fullmatch(line)]
    drawn = any(_PICTURE.fullmatch(line) and set(line) & set("#X*█■") for line in lines) or not re.search(r"\d", text)
    if odd and drawn and not re.search(r"\d[\s,;]+-?\d", text):
        mark = next(c for c in lines[odd[0] - 1] if not _PICTURE.fullmatch(c))
        raise InputError(
            f"Line {odd[0]}: {mark!r} is no part of a picture. Use # X * 1 for cells, and . 0 or a space for none."
        )
    cells = _from_coordinates(lines) if odd else _from_picture(lines)
    if not odd and all(re.fullmatch(r'\s*("?[01]"?[\s,;]+"?[01]"?)?\s*', line) for line in lines):
        pairs = _from_coordinates(lines)
        if len(set(pairs)) == len(pairs) and lattice.is_connected(frozenset(pairs)):
            notice("These lines are read as coordinates. For a picture, write them with # and dots.")
            return pairs
    if cells and not odd and lattice is HONEYCOMB:
        raise InputError("Draw triangles with ▲ and ▼, or with ^ and v, so that it shows which way each points.")
    return cells


def parse_cells(text: str, lattice: Lattice = SQUARE) -> list[Cell]:
    """A picture has y upward, and its lower left corner at (0, 0).

    >>> parse_cells("#.\\n##"), parse_cells("(3, 4), (3, 5)")
    ([(0, 1), (0, 0), (1, 0)], [(3, 4), (3, 5)])
    """
    drawn_on, cells = drawn_tiles(text) or (lattice, _from_a_grid_or_a_list(text, lattice))
    if drawn_on is not lattice:
        raise InputError(f"This is a picture of a {drawn_on.shape}. Read it with `lattice='{drawn_on}'`.")
    if len(cells) > MAX_CELLS:
        raise LimitError(f"The shape is too large; the limit is {MAX_CELLS:,} cells.")
    return cells

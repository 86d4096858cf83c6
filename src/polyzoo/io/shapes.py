"""Tell in which form a text gives a shape: as a picture, in lines of numbers, or in brackets."""

import json
import re
from contextlib import suppress

from polyzoo.errors import InputError, LimitError
from polyzoo.geometry.cells import Cell
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.io.coordinates import cells_of_numbers, is_number, rows_of_brackets, rows_of_lines
from polyzoo.io.grids import cells_of_rows, has_drawn_cells, is_grid_line, marks_of_grid
from polyzoo.io.layers import cells_of_layers, is_between_layers
from polyzoo.io.pictures import drawn_tiles
from polyzoo.io.sticks import cells_of_sticks, is_of_sticks
from polyzoo.io.textfiles import SPREADSHEET_ERROR
from polyzoo.runtime.progress import notice

MAX_BYTES = 50_000_000
MAX_CELLS = 200_000

_MOST_NUMBERS = 25 * MAX_CELLS
_COMMENT = re.compile(rf"(?!{SPREADSHEET_ERROR})#.*")
_OPENING = re.compile(
    r"""[(\[{]\s*(?:[(\[{]|$|[-+]?\d+\.?\d*\s*(?:[,;]|\s[-+]?\d)|["']?[xyXY]["']?\s*[:=]|True|False)"""
)
_TITLE_WORD = re.compile(r"(?<![A-Za-z])(?!(?i:nan|null|none|inf)\b)([A-Za-z])\1*(?!\1)[A-Za-z]{2,}")
"""A word, and neither a missing value nor a row of cells that are drawn with one letter."""


def _words(line: str) -> list[str]:
    return re.findall(r"""[^\s,;"'()]+""", line)


def _is_heading(line: str) -> bool:
    """Of columns, such as `x,y`."""
    words = [word.lower() for word in _words(line)]
    return len(words) > 1 and all(word[0].isalpha() and word != "nan" for word in words) and len(set(words)) > 1


def _is_title(line: str) -> bool:
    if is_grid_line(line.replace("|", " ")) or is_of_sticks(line):
        return False
    if _OPENING.search(_COMMENT.sub("", line)) or all(map(is_number, _words(line))):
        return False
    fields = [field.strip(' "') for field in re.split("[,;\t]", line)]
    is_data = re.match(SPREADSHEET_ERROR, fields[0]) or any(map(is_number, fields))  # with a damaged field
    is_comment = re.match(r"\s*# +\w", line)
    return not is_data and bool(is_comment or _TITLE_WORD.search(line) or _is_heading(line))


def _tell_of_numbers(number: int, line: str) -> None:
    if re.search(r"\d", line):
        notice(f"Line {number}, '{line.strip()[:40]}', is taken for a title or a comment. Its numbers are not read.")


def _title_and_body(text: str) -> tuple[list[str], list[str]]:
    """The body has empty lines in place of the title, so that its lines keep their numbers."""
    lines = text.split("\n")
    length = next((i for i, line in enumerate(lines) if line.strip(' \t,;"') and not _is_title(line)), len(lines))
    for number, line in enumerate(lines[:length], 1):
        _tell_of_numbers(number, line)
    return [line for line in lines[:length] if _words(line)], [""] * length + lines[length:]


def _without_comments(lines: list[str]) -> list[str]:
    for number, line in enumerate(lines, 1):
        if _COMMENT.match(line.lstrip()):
            _tell_of_numbers(number, line)
    return [_COMMENT.sub("", line) for line in lines]


def _is_picture(lines: list[str], lattice: Lattice) -> bool:
    """Lines of 0 and 1 are one, unless they are also pairs. A damaged picture is still one."""
    if not all(map(is_grid_line, lines)):
        has_pairs = re.search(r"\d\W*[\s,;]\W*\d", "\n".join(lines))
        return not has_pairs and (any(map(has_drawn_cells, lines)) or not any(re.search(r"\d|True", x) for x in lines))
    rows = [words for line in lines if (words := _words(line))]
    if not rows or not all(re.fullmatch(r"(0|1[01]*)(\.0+)?", word) for words in rows for word in words):
        return True
    if any("." in word for words in rows for word in words):
        return False
    if re.search(r"\d,\d+[ ;]|\d \d+[,;] ?\d", "\n".join(lines)):  # several pairs on a line
        return False
    if any(len(words) != 2 for words in rows):
        return True
    pairs = [(int(x), int(y)) for x, y in rows]
    return len(set(pairs)) < len(pairs) or not lattice.is_connected(frozenset(pairs))


def _cells_of_document(text: str) -> str:
    """The JSON of `classify` holds more than the cells."""
    with suppress(ValueError, RecursionError):
        if text.lstrip().startswith("{") and "cells" in (document := json.loads(text)):
            return json.dumps(document["cells"])
    return text


def _is_in_layers(lines: list[str], lattice: Lattice) -> bool:
    """Lines of 0 and 1 are layers, unless they are also the triples of a polycube."""
    drawn = [line.replace("|", " ") for line in lines if not is_between_layers(line)]
    if not all(map(is_grid_line, drawn)):
        return any(map(has_drawn_cells, drawn)) and not re.search(r"\d", "".join(drawn))
    rows = [_words(line) for line in drawn]
    if not all(len(words) == 3 and set(words) <= {"0", "1"} for words in rows):
        return True
    triples = frozenset(tuple(map(int, words)) for words in rows)
    return len(triples) < len(rows) or not lattice.is_connected(triples)


def _drawn(lines: list[str], lattice: Lattice) -> list[Cell] | None:
    """None if the lines are no picture."""
    if lattice.is_regular or lattice.tile == "square":
        if not _is_picture(lines, lattice):
            return None
        if (cells := cells_of_rows(marks_of_grid(lines))) and lattice.tile == "triangle":
            raise InputError("Draw triangles with ▲ and ▼, or with ^ and v, so that it shows which way each points.")
        return cells
    if lattice.has_sticks and is_of_sticks("\n".join(lines)):
        return cells_of_sticks(lines, lattice)
    if lattice.has_layers and lattice.graph.dimension == 3 and _is_in_layers(lines, lattice):
        return cells_of_layers(lines)
    if any(map(has_drawn_cells, lines)):
        raise InputError(f"Give each cell of the {lattice} lattice as ({', '.join(lattice.coordinates)}).")
    return None


def _from_a_grid_or_numbers(text: str, lattice: Lattice) -> list[Cell]:
    title, lines = _title_and_body(_cells_of_document(text))
    heading = [word.lower() for word in _words(title[-1].lstrip("# "))] if title else []
    is_headed = sorted(heading) in (["x", "y"], ["x", "y", "z"], sorted(lattice.coordinates))
    if not is_headed and (cells := _drawn(lines, lattice)) is not None:
        return cells
    body = "\n".join(lines := _without_comments(lines))
    if len(body) > _MOST_NUMBERS and len(re.findall(r"\d+", body)) > _MOST_NUMBERS:
        raise _too_large()
    rows = rows_of_brackets(body) if re.search(r"[(\[{]", body) else list(rows_of_lines(lines))
    cells = cells_of_numbers(rows, lattice, are_coordinates=is_headed)
    if sorted(heading) == sorted(lattice.coordinates):
        return [tuple(cell[heading.index(name)] for name in lattice.coordinates) for cell in cells]
    return cells


def _too_large() -> LimitError:
    return LimitError(f"The shape is too large; the limit is {MAX_CELLS:,} cells.")


def parse_cells(text: str, lattice: Lattice = SQUARE) -> list[Cell]:
    """A picture has y upward, and its lower left corner at (0, 0).

    >>> parse_cells("#.\\n##"), parse_cells("(3, 4), (3, 5)"), parse_cells("[[1, 1, 0]]")
    ([(0, 1), (0, 0), (1, 0)], [(3, 4), (3, 5)], [(0, 0), (1, 0)])
    """
    drawn_on, cells = drawn_tiles(text) or (lattice, _from_a_grid_or_numbers(text, lattice))
    if drawn_on.tile != lattice.tile:
        raise InputError(f"This is a picture of a {drawn_on.shape}. Read it with `lattice='{drawn_on}'`.")
    if len(cells) > MAX_CELLS:
        raise _too_large()
    return cells

"""A shape that is given in numbers: the coordinates of its cells, or a matrix of 0 and 1.

The numbers are put into rows, as their brackets or their lines group them. Only then is it decided what they mean.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from polyzoo.errors import InputError
from polyzoo.geometry.cells import Cell
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.io.grids import cells_of_rows
from polyzoo.runtime.progress import notice

_ADVICE = "Give the coordinates of each cell, or a picture in # and dots."
_WHOLE = re.compile(r"([-+]?[0-9]{1,15})(?:\.0*)?")
_TRUTH_VALUES = {"true": 1, "false": 0}
_CLOSING = {"(": ")", "[": "]", "{": "}"}

_NAMED_NUMBER = r"""["']?([xyXY])["']?\s*(?::|=|->)\s*([^\s,(){}]+)"""
_NAMED_PAIR = re.compile(rf"[({{]\s*{_NAMED_NUMBER}\s*,\s*{_NAMED_NUMBER}\s*,?\s*[)}}]")
_WRAPPED_NUMBER = re.compile(r"(?:np\.)?(?:u?int\d+|Integer)\((-?\d+)\)")
_NAMES = re.compile(
    r"""(?:Out|In )\[\d+\][:=]|%\d+ =|,\s*dtype=[\w.]+"""  # prompts, and NumPy's type
    r"""|(?<![\w.])["']?[A-Za-z_][\w.]*["']?\s*(?::?=|:|<-)(?=\s*[A-Za-z\[({])"""  # cells = …
    r"""|(?<![\w.])[A-Za-z_][\w.]*(?=[(\[])"""  # Polyomino(…)
)
_TOKEN = re.compile(r"""[()\[\]{}\n]|[^\s,;"'()\[\]{}]+""")


class NumberRow(NamedTuple):
    """Numbers that stand together. `bracket` opens them, and `depth` brackets are around them."""

    line: int
    numbers: tuple[int, ...]
    bracket: str = ""
    depth: int = 0


def is_number(word: str) -> bool:
    return bool(_WHOLE.fullmatch(word)) or word.lower() in _TRUTH_VALUES


def _number(word: str, line: int) -> int:
    if not is_number(word):
        raise InputError(f"Line {line}: '{word[:30]}' is not a whole number. {_ADVICE}")
    found = _WHOLE.fullmatch(word)
    return int(found[1]) if found else _TRUTH_VALUES[word.lower()]


def rows_of_lines(lines: Sequence[str]) -> Iterator[NumberRow]:
    """A line is one row, unless it has separators of two kinds, as `0,0 1,0` and `0 0; 1 0` have."""
    for number, line in enumerate(lines, 1):
        line = line.replace('"', "").strip(" \t,;")
        if ";" in line and re.search(r"\d[\s,]+[-+]?\d", line):
            groups = line.split(";")
        elif re.search(r"\d,[-+]?\d", line) and re.search(r"\d[,;]?\s+[-+]?\d", line):
            groups = line.split()
        else:
            groups = line.split(",") if "," in line and re.search(r"\d +[-+]?\d", line) else [line]
        for words in filter(None, map(_TOKEN.findall, groups)):
            yield NumberRow(number, tuple(_number(word, number) for word in words))


def _as_pair(found: re.Match[str]) -> str:
    named = {found[1].lower(): found[2], found[3].lower(): found[4]}
    return f"({named['x']}, {named['y']})" + "\n" * found[0].count("\n") if len(named) == 2 else found[0]


def _without_names(text: str) -> str:
    """With `(0, 1)` for `{"x": 0, "y": 1}`, and without the words of a programming language."""
    text = _NAMED_PAIR.sub(_as_pair, _WRAPPED_NUMBER.sub(r"\1", text))
    return _NAMES.sub(lambda found: "\n" * found[0].count("\n"), text)


def _refuse_stray(numbers: Sequence[int], line: int) -> None:
    if numbers:
        raise InputError(f"Line {line}: the number {numbers[0]} is in no pair of its own. {_ADVICE}")


def _innermost(text: str) -> Iterator[tuple[NumberRow, int]]:
    """The rows in brackets that hold no others, each with the place of the bracket around it."""
    line, numbers, has_inner = 1, list[int](), True
    opened: list[tuple[str, int]] = []
    for token in _TOKEN.finditer(text):
        word = token[0]
        if word == "\n":
            line += 1
        elif word in _CLOSING:
            _refuse_stray(numbers, line)
            opened.append((word, token.start()))
            has_inner = False
        elif word in _CLOSING.values():
            if not opened or _CLOSING[bracket := opened.pop()[0]] != word:
                raise InputError(f"Line {line}: '{word}' closes no bracket.")
            if numbers:
                yield NumberRow(line, tuple(numbers), bracket, len(opened) + 1), opened[-1][1] if opened else -1
            numbers, has_inner = [], True
        elif word != ".":
            numbers.append(_number(word, line))
            _refuse_stray(numbers if has_inner else [], line)
    if opened:
        raise InputError("The text ends before its brackets are closed.")


def rows_of_brackets(text: str) -> list[NumberRow]:
    text = _without_names(text)
    found = list(_innermost(text))
    if len({around for _, around in found}) > 1:
        raise InputError("The file holds several shapes. Keep one.")
    if len(found) == 1:  # Within one bracket, lines or semicolons may part the rows, as in [0 1 1; 1 1 0].
        inner = list(rows_of_lines(re.sub(r"[()\[\]{}]", " ", text).rstrip(". \n").split("\n")))
        if len(inner) > 1:
            return inner
    return [row for row, _ in found]


def _is_shape(cells: Sequence[Cell], lattice: Lattice) -> bool:
    return bool(cells) and len(set(cells)) == len(cells) and lattice.is_connected(frozenset(cells))


def _is_binary(rows: Sequence[NumberRow]) -> bool:
    return {number for row in rows for number in row.numbers} <= {0, 1}


def _as_matrix(rows: Sequence[NumberRow], lattice: Lattice) -> list[Cell]:
    if lattice.tile == "triangle":
        raise InputError("A matrix does not show which way each triangle points. Draw them with ▲ and ▼.")
    for row in rows:
        if len(row.numbers) != len(rows[0].numbers):
            raise InputError(f"Line {row.line}: the rows of a matrix must have the same length.")
    return cells_of_rows(map(bool, row.numbers) for row in rows)


def _pairs(rows: Sequence[NumberRow]) -> list[Cell]:
    return [pair for row in rows for pair in zip(row.numbers[::2], row.numbers[1::2], strict=True)]


def _of_two_columns(rows: Sequence[NumberRow], lattice: Lattice) -> list[Cell]:
    """Pairs of 0 and 1 are coordinates if they can be, and else the rows of a matrix."""
    pairs = _pairs(rows)
    if rows[0].bracket == "(" or not _is_binary(rows) or lattice.tile == "triangle":
        return pairs
    matrix = _as_matrix(rows, lattice)
    if not _is_shape(pairs, lattice):
        return matrix if _is_shape(matrix, lattice) and (0, 0) not in pairs else pairs
    if _is_shape(matrix, lattice) and ((0, 0) not in pairs or not rows[0].bracket):
        notice(
            "These pairs are read as coordinates, but could be the rows of a picture. For that, write them with # "
            "and dots."
        )
    return pairs


def _may_be_cubes(rows: Sequence[NumberRow]) -> bool:
    """Whether rows of 0 and 1 look like points in space: each touches another, and they are written as points are."""
    points = [row.numbers for row in rows]
    if {len(point) for point in points} != {3} or len(set(points)) < len(points):
        return False
    touching = {p for pair in combinations(points, 2) if sum(map(int.__ne__, *pair)) == 1 for p in pair}
    return touching == set(points) and (rows[0].bracket == "(" or ((0, 0, 0) in points and bool(rows[0].bracket)))


def cells_of_numbers(rows: Sequence[NumberRow], lattice: Lattice, are_coordinates: bool = False) -> list[Cell]:
    """`are_coordinates` if a heading says so."""
    if not lattice.is_regular and lattice.tile != "square":
        return cells_of_tuples(rows, lattice)
    if all(len(row.numbers) == 2 for row in rows):
        return _pairs(rows) if are_coordinates or not rows else _of_two_columns(rows, lattice)
    is_flat_list = len(rows) == 1 and rows[0].depth == 1 and 0 in rows[0].numbers
    if _is_binary(rows) and not (are_coordinates or is_flat_list or _may_be_cubes(rows)):
        return _as_matrix(rows, lattice)
    for row in rows:
        is_alone = is_flat_list or len(rows) == 1 or not (row.bracket or are_coordinates)
        if len(row.numbers) % 2 or (len(row.numbers) > 2 and not is_alone):
            raise InputError(
                f"Line {row.line}: coordinates come in pairs, but {row.numbers[:6]} is no pair, and no row of a "
                f"matrix of 0 and 1. {_ADVICE}" + (" For a polycube, add `lattice='cubic'`." * (len(row.numbers) == 3))
            )
    return _pairs(rows)


def cells_of_tuples(rows: Sequence[NumberRow], lattice: Lattice) -> list[Cell]:
    """Where no matrix can show a shape, each row is a cell."""
    for row in rows:
        if len(row.numbers) != len(lattice.coordinates):
            raise InputError(
                f"Line {row.line}: a cell of the {lattice} lattice is ({', '.join(lattice.coordinates)}), but "
                f"{row.numbers[:9]} is not."
            )
    return [row.numbers for row in rows]

"""Counts as a table on a page."""

from collections.abc import Sequence
from itertools import accumulate

from polyzoo.algebra.numbers import decimal
from polyzoo.io.blocks import Grid
from polyzoo.io.tables import Rows, in_decimal, triangle

_WIDEST, _SPACE_BETWEEN_COLUMNS, _FOR_THE_HEADS = 94, 3, 6  # in digits


def as_grid(columns: Sequence[str], last: str, rows: Rows) -> Grid:
    """Two statistics make a triangle, if that fits across a page."""
    if len(columns) == 2 and rows and max(x[1] for x in rows) - min(x[1] for x in rows) < _WIDEST:
        first = int(rows[0][0])
        least, lines = triangle(rows, first, int(rows[-1][0]))
        values = range(least, least + max(map(len, lines)))
        header = [f"{columns[0]} \\ {columns[1]}", *map(str, values)]
        body = [[str(n), *(decimal(x) if x else "" for x in line)] for n, line in enumerate(lines, first) if any(line)]
        body = [row + [""] * (len(header) - len(row)) for row in body]
        widths = (max(map(len, cells)) + _SPACE_BETWEEN_COLUMNS for cells in zip(header, *body, strict=True))
        if sum(widths) <= _WIDEST:
            return Grid(header, body)
    return Grid([*columns, last], in_decimal(rows))


def across(columns: Sequence[str], rows: Rows) -> Grid:
    """Of one statistic, from left to right, with as many of the first rows as fit across a page."""
    cells = in_decimal(rows)
    ends = accumulate(max(map(len, pair)) + _SPACE_BETWEEN_COLUMNS for pair in cells)
    shown = [pair for pair, end in zip(cells, ends, strict=True) if end <= _WIDEST - _FOR_THE_HEADS] or cells[:1]
    return Grid([columns[0], *(size for size, _ in shown)], [[columns[1], *(count for _, count in shown)]])

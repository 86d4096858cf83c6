"""Tables of exact numbers, for people and for programs."""

import csv
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape
from io import StringIO
from itertools import chain

from polyzoo.algebra.numbers import Exact, Rational, decimal, exact
from polyzoo.errors import InputError, LimitError
from polyzoo.io.formulas.notation import Latex

FORMAT_VERSION = 1
MOST_ENTRIES = 10**7
_WIDEST_PADDING = 60

Rows = Sequence[Sequence[Exact]]
Terms = tuple[tuple[Exact, ...], ...]
"""Sorted rows of exponents and a coefficient."""


def exact_rows(terms: Mapping[tuple[int, ...], Rational]) -> Terms:
    return tuple((*key, exact(terms[key])) for key in sorted(terms))


def aligned(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, *rows]
    widths = [min(_WIDEST_PADDING, max(map(len, column))) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.rjust, line, widths)) for line in lines)


def in_decimal(rows: Rows) -> list[list[str]]:
    return [list(map(decimal, row)) for row in rows]


def as_csv(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    csv.writer(text := StringIO(), lineterminator="\n").writerows([header, *rows])
    return text.getvalue().removesuffix("\n")


def as_html(caption: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def row(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(row("td", cells) for cells in rows)
    return f"<table><caption>{escape(caption)}</caption>{row('th', header)}{body}</table>"


def with_zeros(rows: Rows, first: int, last: int) -> list[tuple[int, Exact]]:
    counts = {row[0]: row[1] for row in rows}
    return [(size, counts.get(size, 0)) for size in range(first, last + 1)]


def triangle(rows: Rows, first: int, last: int) -> tuple[int, list[list[Exact]]]:
    """The least second value of all, and for each first value the counts from there to its last that is not 0.

    >>> triangle([(2, 1, 5), (4, 3, 7)], 2, 4)
    (1, [[5], [0], [0, 0, 7]])
    """
    least = int(min((row[1] for row in rows), default=0))
    counts, ends = {row[:2]: row[2] for row in rows}, {row[0]: int(row[1]) for row in rows}
    if sum(end - least for end in ends.values()) > MOST_ENTRIES:
        raise LimitError(f"The triangle would have over {MOST_ENTRIES:,} entries, with its zeros. Use csv or json.")
    lines = ([counts.get((n, k), 0) for k in range(least, ends.get(n, least) + 1)] for n in range(first, last + 1))
    return least, list(lines)


def require_bfile(columns: int) -> None:
    if columns > 2:
        raise InputError("A b-file takes one statistic, or two for a triangle. For more, use csv or json.")


def by_rows(rows: Rows, columns: int, first: int, last: int) -> list[tuple[int, Exact]]:
    """Those of a b-file. A triangle is read by rows, and numbered from the index of its first row, as in the OEIS."""
    require_bfile(columns)
    if columns == 1:
        return with_zeros(rows, first, last)
    return list(enumerate(chain.from_iterable(triangle(rows, first, last)[1]), first))


def bfile(rows: Rows) -> Iterator[str]:
    """Line by line, since a long one takes several times the memory of its numbers."""
    return (("\n" if place else "") + " ".join(map(decimal, row)) for place, row in enumerate(rows))


def json_terms(rows: Rows) -> list[list[Exact | str]]:
    return [[*row[:-1], decimal(row[-1])] for row in rows]


def json_document(fields: Mapping[str, object]) -> str:
    """One key a line."""
    document = {"format_version": FORMAT_VERSION, **fields}
    return "{\n" + ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in document.items()) + "\n}"


def latex_series(variables: Sequence[str], rows: Rows, shown: int = 24) -> str:
    terms, variables = [], list(map(Latex().name, variables))
    for *exponents, count in rows[:shown]:
        powers = [v if e == 1 else f"{v}^{{{e}}}" for v, e in zip(variables, exponents, strict=True) if e]
        terms.append(" ".join(powers if powers and count == 1 else [decimal(count), *powers]))
    return " + ".join([*(terms or ["0"]), r"\cdots"]).replace("+ -", "- ")

"""Rows of cells: a b-file, a spreadsheet, a table in Markdown or LaTeX, or a bare list."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from polyzoo.errors import InputError
from polyzoo.io.terms.lines import Line, require_plain_title
from polyzoo.io.terms.numbers import DOTS, Word, column, is_grouped, is_number, number, refuse_grouped_commas
from polyzoo.io.terms.reading import Number, Reading, indexed, listed, no_terms, quoted, refusal
from polyzoo.language.names import STATISTIC_NAMED

_SEPARATORS = ("\t", ";", ",", ":", "|")
"""In the order in which they win. With none of them, it is blanks."""

_NAMES_OF_TERMS = ("a(n)", "a_n", "coefficient", "count", "term", "value")
_NAMES_OF_INDICES = ("n", "index", "size")

_QUOTED_THOUSANDS = re.compile(r'"([-+]?\d{1,3}(?:,\d{3})+)"')
_FINAL_DOTS = re.compile(rf"\s*{DOTS}$")


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def words(self) -> list[Word]:
        return [Word(self.line, cell) for cell in self.cells]


def _separator(text: str) -> str:
    return next((separator for separator in _SEPARATORS if separator in text.strip()), " ")


def _row(line: Line, separator: str) -> Row:
    text = line.text
    if separator == ",":
        text = _QUOTED_THOUSANDS.sub(lambda found: found[1].replace(",", ""), text)
    is_blank = separator == " " or (separator == "\t" and "\t" not in text)
    cells = [cell.strip().strip("\"'").strip() for cell in text.split(None if is_blank else separator)]
    while len(cells) > 1 and not cells[-1]:
        cells.pop()
    return Row(line.number, cells)


def _trimmed(rows: Sequence[Row]) -> list[Row]:
    """Without dots at the end, and without the empty columns to the left of a table."""
    *rows, (line, cells) = rows
    cells = [*cells[:-1], _FINAL_DOTS.sub("", cells[-1])]
    while cells and (not cells[-1] or re.fullmatch(DOTS, cells[-1])):
        cells.pop()
    if not (rows := [*rows, Row(line, cells)] if cells else list(rows)):
        raise no_terms()
    while len(rows) > 1 and all(len(row.cells) > 1 and not row.cells[0] for row in rows):
        rows = [Row(row.line, row.cells[1:]) for row in rows]
    return rows


def is_header_of_counts(line: Line) -> bool:
    """As `count` writes it."""
    *statistics, last = _row(line, _separator(line.text)).cells
    return last == "count" and bool(statistics) and all(name in STATISTIC_NAMED for name in statistics)


def _names_terms_first(header: Row) -> bool:
    match [cell.lower() for cell in header.cells]:
        case [first, second]:
            return first in _NAMES_OF_TERMS and second in {*_NAMES_OF_INDICES, *STATISTIC_NAMED}
    return False


def _could_be_indices(cells: Sequence[str]) -> bool:
    """They rise in equal steps; or slowly, as the first of several statistics does."""
    if not all(re.fullmatch(r"-?\d{1,7}", cell) for cell in cells):
        return False
    steps = {int(after) - int(before) for before, after in pairwise(cells)}
    return (len(steps) == 1 and min(steps) > 0) or steps <= {0, 1, 2}


def _several_columns(row: Row) -> InputError:
    return refusal(row.line, "this looks like a table of several columns. Keep one of indices and one of terms.")


def _two_columns(rows: Sequence[Row], omits_zeros: bool) -> Reading:
    pairs = []
    for row in rows:
        if len(words := [word for word in row.words if word.text]) != 2:
            raise refusal(row.line, "expected an index and one term, with no thousands separators.")
        pairs.append(words)
    indices, terms = (column(words) for words in zip(*pairs, strict=True))
    return indexed(list(zip(indices, terms, strict=True)), omits_zeros)


def _is_on_its_side(rows: Sequence[Row]) -> bool:
    """Named rows of indices and of terms, in turn."""
    names = [row.cells[0] for row in rows]
    take_turns = names == names[:2] * (len(rows) // 2)
    return take_turns and len(rows[0].cells) > 1 and not any(map(is_number, names))


def _upright(rows: Sequence[Row]) -> list[Row]:
    upright = []
    for indices, terms in zip(rows[::2], rows[1::2], strict=True):
        if len(indices.cells) != len(terms.cells):
            raise refusal(terms.line, "expected one term under each index.")
        upright += [Row(terms.line, list(pair)) for pair in zip(indices.cells[1:], terms.cells[1:], strict=True)]
    return _trimmed(upright)


def _is_wide_table(header: Row | None, rows: Sequence[Row]) -> bool:
    first = rows[0].cells
    if header and len(header.cells) == len(first):
        return True
    if len(rows) == 2:
        return len(first) == len(rows[1].cells) and _could_be_indices(first)
    return _could_be_indices([row.cells[0] for row in rows[:6]])


def _list_of(rows: Sequence[Row]) -> list[Number]:
    words = [word for row in rows for word in row.words]
    if len(words) > 3 and re.match(r"[A-Za-z$]", words[0].text) and not re.fullmatch(r"(?i)nan|n/?a", words[0].text):
        words = words[2 if not words[1].text else 1 :]  # a name, as in the OEIS's `A000108 ,1,1,2`
        if len(rows) > 1 and not is_number(rows[1].cells[0]):
            raise _several_columns(rows[0])
    for word in words:
        if re.fullmatch(r"0\d\d", word.text):
            raise refusal(
                word.line, f"{quoted(word.text)} looks like part of a number. Remove the thousands separators."
            )
    return list(map(number, words))


def _require_wrapped_list(header: Row | None, rows: Sequence[Row], separator: str) -> None:
    """Lines of several numbers, with nothing at their ends to say that they go on."""
    if _is_wide_table(header, rows):
        raise _several_columns(rows[0])
    if all(is_grouped(" ".join(row.cells)) for row in rows):
        raise refusal(rows[0].line, "each line may be one number or several. Remove the thousands separators.")
    width = len(rows[0].cells)
    for row in rows[:-1]:
        if len(row.cells) < 3 or (separator != " " and len(row.cells) != width):
            raise refusal(row.line, "this line does not fit the others, as a list or as a table.")
    if separator != " " and len(rows[-1].cells) != width:  # a terminal may have broken a number in two
        raise refusal(rows[0].line, "if the list goes on, end each line with its separator.")


def read_cells(rows: Sequence[Row], offset: int, omits_zeros: bool = False) -> Reading:
    """A table of terms, or of indices and terms, upright or on its side."""
    rows = _trimmed(rows)
    if _is_on_its_side(rows):
        return _two_columns(_upright(rows), omits_zeros)
    if len(rows[0].cells) > 2:
        if len(rows) > 1:
            raise _several_columns(rows[0])
        return listed(_list_of(rows), offset)
    if len(rows[0].cells) == 2:
        return _two_columns(rows, omits_zeros)
    for row in rows:
        if len(row.cells) > 1 and not is_grouped(" ".join(row.cells)):
            raise refusal(row.line, f"expected one term, as on line {rows[0].line}.")
    return listed(column([Word(row.line, " ".join(row.cells)) for row in rows]), offset)


def _require_undamaged_first_row(title: Sequence[Row], width: int) -> None:
    """Under a header, a line like the data but with a word in it is no more of the title."""
    if (
        len(title) > 1
        and len(title[-2].cells) == len(title[-1].cells) == width
        and any(map(is_number, title[-1].cells))
    ):
        column(title[-1].words)


def _require_no_empty_column(header: Line, first: Line, rows: Sequence[Row]) -> None:
    """Under the names of two columns, or that of the indices, a lone column of indices is no list of terms."""
    if len(rows) < 2 or not _could_be_indices([row.cells[0] for row in rows]):
        return
    separator = _separator(header.text)
    match [name.lower() for name in _row(header, separator).cells]:
        case [_, name] if separator != " " or name in _NAMES_OF_TERMS:
            raise refusal(first.number, f"the column {quoted(name)} is empty. Give a term beside each index.")
        case [name] if name in _NAMES_OF_INDICES:
            raise refusal(first.number, f"there is only the column {quoted(name)}. Give a term beside each index.")


def read_plain(title: Sequence[Line], body: Sequence[Line], offset: int) -> Reading:
    """Its first line gives the separator."""
    separator = _separator(body[0].text)
    heading, rows = [_row(line, separator) for line in title], _trimmed([_row(line, separator) for line in body])
    header, width = heading[-1] if heading else None, len(rows[0].cells)
    if title and is_header_of_counts(title[-1]):
        if width > 2:
            raise _several_columns(rows[0])
        return _two_columns(rows, omits_zeros=True)
    _require_undamaged_first_row(heading, width)
    if title and width == 1:
        _require_no_empty_column(title[-1], body[0], rows)
    if header and width == 2 and _names_terms_first(header):
        return _two_columns([Row(row.line, row.cells[::-1]) for row in rows], omits_zeros=False)
    goes_on = all(line.text.endswith(separator) for line in body[: len(rows) - 1])
    has_indices = width == 2 and len(rows) > 1 and (not goes_on or _could_be_indices([r.cells[0] for r in rows[:4]]))
    if has_indices or _is_on_its_side(rows):
        return read_cells(rows, offset)
    require_plain_title(title)
    if width == 1 and not goes_on:
        return read_cells(rows, offset)
    if not goes_on:
        _require_wrapped_list(header, rows, separator)
    elif len(rows) > 2 and width > 2 and body[-1].text.endswith(separator) and _is_wide_table(header, rows):
        raise _several_columns(rows[0])
    refuse_grouped_commas(body)
    return listed(_list_of(rows), offset)

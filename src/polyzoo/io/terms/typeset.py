"""Tables in Markdown and LaTeX. The text around them is passed over."""

import re
from collections.abc import Sequence
from itertools import pairwise

from polyzoo.io.terms.numbers import is_number
from polyzoo.io.terms.reading import no_terms, refusal
from polyzoo.io.terms.tables import Row
from polyzoo.io.textfiles import SPREADSHEET_ERROR

_MARKDOWN_RULE = re.compile(r"\s*[|+]?(\s*:?[-=]+:?\s*[|+])+(\s*:?[-=]+:?)?\s*")
_ENVIRONMENT = r"\{(?:tabular|array|longtable)\}"
_BEGIN = re.compile(rf"\\begin{_ENVIRONMENT}(?:\[\w+\])?\{{(?:[^{{}}]|\{{[^{{}}]*\}})*\}}")
_END = re.compile(rf"\\end{_ENVIRONMENT}")
_LATEX_RULE = re.compile(r"\\(?:hline|toprule|midrule|bottomrule|endhead|c(?:mid)?(?:line|rule)\{[-\d]*\})")
_ROW_END = re.compile(r"\\\\(?:\[\w+\])?")
_STYLE = re.compile(r"\\(?:textbf|mathbf|num|text)\{([^{}]*)\}")
_FRACTION = re.compile(r"\\[dt]?frac\{(\d+)\}\{(\d+)\}")
_DIGIT_SPACE = re.compile(r"(?<=\d)(?:\\[,; ]|~|\{,\})(?=\d{3})")


def _without_comments(text: str) -> str:
    """A comment of a b-file may quote a formula in LaTeX, or a table."""
    return re.sub(rf"(?m)^([-+\d \t/]*)(?!{SPREADSHEET_ERROR})#.*", r"\1", text)


def _body(rows: Sequence[Row]) -> list[Row]:
    """From the first row that holds a number, without empty cells at the rows' ends."""
    rows = [Row(line, _without_empty_end(cells)) for line, cells in rows if any(cells)]
    for place, row in enumerate(rows):
        if any(map(is_number, row.cells)):
            if place and len(rows[place - 1].cells) > max(len(cells) for _, cells in rows[place:]):
                raise refusal(row.line, "the last column is empty. Give a term beside each index.")
            return rows[place:]
    raise no_terms()


def _without_empty_end(cells: list[str]) -> list[str]:
    return cells[: max(place for place, cell in enumerate(cells, 1) if cell)]


def markdown_rows(text: str) -> list[Row] | None:
    lines = list(enumerate(_without_comments(text).split("\n"), 1))
    if not any("|" in line and (_MARKDOWN_RULE.fullmatch(line) or line.lstrip()[0] == "|") for _, line in lines):
        return None
    ruled = [(number, line) for number, line in lines if "|" in line or _MARKDOWN_RULE.fullmatch(line)]
    for (before, _), (after, _) in pairwise(ruled):
        if between := next((number for number, line in lines[before : after - 1] if line.strip()), None):
            raise refusal(between, "this line is not a row of the table. Give one table.")
    for number, line in lines[ruled[-1][0] :]:
        if line.strip() and all(map(is_number, line.split())):
            raise refusal(number, "this line is not a row of the table.")
    return _body(
        [
            Row(number, [cell.strip(" \t*`$") for cell in line.strip().removeprefix("|").split("|")])
            for number, line in ruled
            if not _MARKDOWN_RULE.fullmatch(line)
        ]
    )


def _latex_cell(text: str) -> str:
    text = _DIGIT_SPACE.sub("_", _FRACTION.sub(r"\1/\2", text))
    return _STYLE.sub(r"\1", text).replace("$", "").strip()


def latex_rows(text: str) -> list[Row] | None:
    text = re.sub(r"(?<!\\)%.*", "", _without_comments(text))
    has_row = any("\\\\" in line.partition("&")[2] for line in text.split("\n"))
    if not has_row and not _BEGIN.search(text):
        return None
    begins = list(_BEGIN.finditer(text))
    if len(begins) > 1:
        raise refusal(text.count("\n", 0, begins[1].start()) + 1, "a second table begins here. Give one table.")
    start = begins[0].end() if begins else 0
    end = _END.search(text, start)
    line, rows = text.count("\n", 0, start) + 1, []
    for row in _ROW_END.split(_LATEX_RULE.sub("", text[start : end.start() if end else None])):
        blank_lines = row[: len(row) - len(row.lstrip())].count("\n")
        rows.append(Row(line + blank_lines, list(map(_latex_cell, row.split("&")))))
        line += row.count("\n")
    return _body(rows)

"""The lines of a file without its comments, and where its title ends."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from polyzoo.io.terms.reading import no_terms, quoted, refusal
from polyzoo.io.textfiles import SPREADSHEET_ERROR

_COMMENT = re.compile(rf"(?<!\S)(?!{SPREADSHEET_ERROR})#.*|^(?://|\\\\ |%(?!\d+ =)).*|^\(\*.*\*\)$")
_BLANK = re.compile(r"""[\s,;"]*|[-=_+|:\s]{3,}""")

_WRAPPER = r"[A-Za-z][\w.]*\("
BRACKETS = re.compile(rf"(?:(?:{_WRAPPER})?[\[{{(]\s*|c\()+(?:{_WRAPPER})?['\"]?(?:[-+]?\d|$)")
SERIES_DATA = re.compile(r"SeriesData\[")
ASSIGNMENT = re.compile(r"[A-Za-z](?:\(-?\d+\)|\[-?\d+\]|_\{-?\d+\}|_\d+)\s*:?=\s*(?=[-+]?\d)")
_POWER = re.compile(r"(?<![A-Za-z])[A-Za-z]\s*(?:(?:\^|\*\*)\s*[({]?-?\d|[²³⁴⁵⁶⁷⁸⁹¹])")
_WORD = re.compile(r"(?<![\\A-Za-z])[A-Za-z]{3,}")
_RUN = re.compile(r"""(?<![\w./-])(?:[-+]?\d[\d/]*["']?[\s,;]+["']?){2}[-+]?\d""")
_VALUE = re.compile(
    rf"""[\s,;"']*(?:[-+]?\.?\d|(?:(?i:nan|n/?a|null|none|inf)|[-?]|{SPREADSHEET_ERROR})(?:[,;\t]|$))"""
)
_LABEL = re.compile(r"[^\d\[{(].*?[:=]\s*(?![:=\s])")
_LONGEST_LABEL = 200


class Line(NamedTuple):
    number: int
    text: str


def content_lines(text: str) -> Iterator[Line]:
    """Maple and Mathematica break a long number with a backslash. Such lines are joined."""
    begun: list[str] = []
    for number, line in enumerate([*text.split("\n"), ""], 1):
        if not line and not begun:
            continue
        if line.endswith("\\") and not line.endswith("\\\\"):
            begun.append(line[:-1].lstrip())
            continue
        content = _COMMENT.sub("", "".join([*begun, line.lstrip(" ")])).rstrip()
        if not _BLANK.fullmatch(content):
            yield Line(number - len(begun), content)
        begun = []


def is_series(text: str) -> bool:
    return bool(_POWER.search(text)) and not _WORD.search(text.removeprefix("series").replace("Order(", "O("))


def _is_expression(text: str) -> bool:
    return bool(BRACKETS.match(text) or SERIES_DATA.match(text)) or is_series(text)


def _as_data(text: str) -> str | None:
    """The line without a name or a prompt before its terms; None if it is a title."""
    if ASSIGNMENT.match(text):
        return text
    if label := _LABEL.match(text[:_LONGEST_LABEL]):
        rest = text[label.end() :]
        if _is_expression(rest) or _RUN.match(rest):
            return rest
    is_prose = len(_WORD.findall(text)) > 1
    if _is_expression(text) or _RUN.search(text) or (_VALUE.match(text) and not is_prose):
        return text
    return None


def title_and_body(lines: Sequence[Line]) -> tuple[Sequence[Line], Sequence[Line]]:
    for place, line in enumerate(lines):
        if (data := _as_data(line.text.lstrip())) is not None:
            text = line.text if data == line.text.lstrip() else data
            return lines[:place], [Line(line.number, text), *lines[place + 1 :]]
    raise no_terms()


def require_plain_title(title: Sequence[Line]) -> None:
    """Where terms have no indices, a first term that is taken for part of the title would shift all the others."""
    if title and re.search(r"[:=]\s*[-+]?\d+$|\d\s*[,;]$|\+$|\+.*\+", title[-1].text):
        line = title[-1]
        raise refusal(line.number, f"{quoted(line.text)} may hold terms. If it is a title, put # before it.")

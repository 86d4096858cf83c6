"""Where a long formula in LaTeX is broken, since TeX breaks no display by itself."""

import re
from collections.abc import Callable, Iterator

from polyzoo.io.formulas.notation import LINE_WIDTH, printed_width

_TOKEN = re.compile(r"\([^(){}]{1,24}\)|\\left\(|\\right\)|\\[A-Za-z]+|\\.|\d{1,40}| [-+=] |.", re.DOTALL)
_OPENING, _CLOSING = ("{", r"\left("), ("}", r"\right)")


def _pieces(formula: str, is_place: Callable[[str, str], bool]) -> Iterator[str]:
    """It is cut before some tokens, but never within braces, tall brackets or short ones.

    `is_place` takes two neighbours.
    """
    piece, depth, last = "", 0, ""
    for token in _TOKEN.findall(formula):
        if piece and not depth and is_place(last, token):
            yield piece
            piece = ""
        piece, depth, last = piece + token, depth + (token in _OPENING) - (token in _CLOSING), token
    yield piece


def _is_sign(last: str, token: str) -> bool:
    return token in (" + ", " - ", " = ")


def _is_within_a_term(last: str, token: str) -> bool:
    return token in (" ", "/") or (last.isdigit() and token.isdigit())


def lines_of(formula: str) -> list[str]:
    """A line ends before a sign if it can, and else between two factors, or within a long number."""
    lines = [""]
    for term in _pieces(formula, _is_sign):
        for piece in _pieces(term, _is_within_a_term) if printed_width(term) > LINE_WIDTH else [term]:
            if lines[-1] and printed_width(lines[-1] + piece) > LINE_WIDTH:
                lines.append(r"\times" if piece[0] == " " and piece[1:2] not in "+-=" else "")
            lines[-1] += piece
    return [line.strip() for line in lines]

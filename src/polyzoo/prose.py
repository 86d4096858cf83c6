"""Marks within a sentence, so that each format can set its parts: ⟦mathematics⟧ in plain notation, and ⟪code⟫.

No class, statistic or system can hold these brackets.
"""

import re
from collections.abc import Callable, Iterable

_SPAN = re.compile(r"⟦([^⟦⟧]*)⟧|⟪([^⟪⟫]*)⟫")


def typeset(sentence: str, words: Callable[[str], str], math: Callable[[str], str], code: Callable[[str], str]) -> str:
    """Each part passes through just one of the three functions."""
    parts, ways = _SPAN.split(sentence), (words, math, code)
    return "".join(ways[place % 3](part) for place, part in enumerate(parts) if part)


def unmarked(sentence: str) -> str:
    """
    >>> unmarked("⟦G(1)⟧ counts the steps with ⟪top < 0⟫.")
    'G(1) counts the steps with top < 0.'
    """
    return typeset(sentence, str, str, str)


def enumerated(items: Iterable[str], word: str = "and") -> str:
    """
    >>> enumerated(["a", "b", "c"], "or")
    'a, b or c'
    """
    *others, last = items
    return f"{', '.join(others)} {word} {last}" if others else last

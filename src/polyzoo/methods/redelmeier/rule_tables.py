"""A class's rules as look-up tables for the kernel, filled in by evaluating each test."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from polyzoo.automata import syntax
from polyzoo.automata.evaluation import holds
from polyzoo.language.membership import step_between
from polyzoo.runtime.compiled import Array

EVERY, FIRST, LAST = range(3)


class RuleTables(NamedTuple):
    """The patterns are Glushkov automata: a position is one [test], and the last row is the start."""

    column_passes: Array  # [EVERY, FIRST or LAST, height]
    step_passes: Array  # [position, left, right, bottom + right]
    follows: Array  # [position, next position]
    can_end: Array  # [pattern, position]


def rule_tables(rules: Sequence[syntax.Rule], tallest: int) -> RuleTables:
    heights = range(1, tallest + 1)
    column_passes = np.ones((3, tallest + 1), np.bool_)
    tests: list[syntax.Test] = []
    links: set[tuple[int, int]] = set()
    endings = []
    for rule in rules:
        if isinstance(rule, syntax.ColumnRule):
            row = {"column": EVERY, "first": FIRST, "last": LAST}[rule.which]
            column_passes[row, 1:] &= [holds(rule.test, {"height": height}) for height in heights]
        else:
            optional, first, last = _positions(rule.pattern, tests, links)
            links |= {(-1, position) for position in first}
            endings.append([*last, -1] if optional else last)
    step_passes = np.zeros((len(tests), tallest + 1, tallest + 1, 2 * tallest), np.bool_)
    for left, right in product(heights, heights if tests else ()):
        for bottom in range(1 - right, left):
            step = step_between(range(left), range(bottom, bottom + right))
            step_passes[:, left, right, bottom + right] = [holds(test, step) for test in tests]
    follows = np.zeros((len(tests) + 1, len(tests)), np.bool_)
    for link in links:
        follows[link] = True
    can_end = np.zeros((len(endings), len(tests) + 1), np.bool_)
    for row, ending in enumerate(endings):
        can_end[row, ending] = True
    return RuleTables(column_passes, step_passes, follows, can_end)


def _positions(
    pattern: syntax.Pattern, tests: list[syntax.Test], links: set[tuple[int, int]]
) -> tuple[bool, list[int], list[int]]:
    """Whether the pattern matches no steps, and where a match can begin and end. Adds its tests and links."""
    match pattern:
        case syntax.OneStep(test):
            tests.append(test)
            return False, [len(tests) - 1], [len(tests) - 1]
        case syntax.Repeat(body, mark):
            optional, first, last = _positions(body, tests, links)
            if mark != "?":
                links.update(product(last, first))
            return optional or mark != "+", first, last
        case syntax.Alternatives(options):
            found = [_positions(option, tests, links) for option in options]
            return (
                any(f[0] for f in found),
                [p for f in found for p in f[1]],
                [p for f in found for p in f[2]],
            )
        case syntax.Concatenation(parts):
            optional, first, last = True, [], []
            for part in parts:
                skips, begins, finishes = _positions(part, tests, links)
                links.update(product(last, begins))
                first = first + begins if optional else first
                last = last + finishes if skips else finishes
                optional = optional and skips
            return optional, first, last
    raise TypeError(pattern)  # no rule has ^ or $

"""Bounds that an automaton can meet by itself: as rules, or with a counter."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from polyzoo.geometry.properties import Statistic
from polyzoo.geometry.statistics import FIRST_HEIGHT, LAST_HEIGHT, SHORTEST, TALLEST
from polyzoo.language import syntax
from polyzoo.language.automaton import rules_of
from polyzoo.language.cones import Cutter, all_steps
from polyzoo.language.described import passes_of, tally_of
from polyzoo.language.machines import Limit
from polyzoo.language.shape_class import Bound, ShapeClass
from polyzoo.language.syntax import Linear, alone

LARGEST_COUNTER = 40

_WHICH = {FIRST_HEIGHT: "first", LAST_HEIGHT: "last"}
_OF_EVERY_COLUMN = {TALLEST: "<=", SHORTEST: ">="}
"""With this relation, a bound on it is one on every column."""


def _height(relation: str, value: int) -> syntax.Test:
    return syntax.Compare(alone("height"), relation, Linear(value))


def _as_rules(bound: Bound) -> Iterator[syntax.Rule | Bound]:
    statistic, relation, value = bound.statistic, bound.relation, bound.value
    if statistic in _WHICH:
        yield syntax.ColumnRule(_WHICH[statistic], _height(relation, value))
        return
    if statistic in _OF_EVERY_COLUMN and relation in (_OF_EVERY_COLUMN[statistic], "=="):
        yield syntax.ColumnRule("column", _height(_OF_EVERY_COLUMN[statistic], value))
    if relation != _OF_EVERY_COLUMN.get(statistic):
        yield bound


def with_rules(shapes: ShapeClass) -> ShapeClass:
    """The same class, with column rules in place of bounds where they say the same.

    >>> from polyzoo.language.parse import parse_class
    >>> print(with_rules(parse_class("tallest < 9 & first-height != 2")))
    column-convex & column(height <= 8) & first(height != 2)
    """
    parts = [part for bound in shapes.bounds for part in _as_rules(bound)]
    bounds = frozenset(part for part in parts if isinstance(part, Bound))
    return replace(shapes, bounds=bounds, rules=shapes.rules | {x for x in parts if not isinstance(x, Bound)})


def with_counted_columns(shapes: ShapeClass) -> ShapeClass:
    """For a class `with_rules`. That the tallest column reaches a height means that at least one does."""

    def counted(bound: Bound) -> Bound:
        if bound.statistic not in _OF_EVERY_COLUMN or bound.relation == "!=":
            return bound
        test = _height(">=" if bound.statistic is TALLEST else "<=", bound.value)
        return Bound(passes_of(test, shapes.lattice), ">=", 1)

    return replace(shapes, bounds=frozenset(map(counted, shapes.bounds)))


def with_counters(shapes: ShapeClass, statistics: Collection[Statistic]) -> tuple[ShapeClass, tuple[Limit, ...]]:
    """The class without its small bounds on those of the statistics that never fall, and the limits that say them."""
    limits = []
    for statistic in sorted(shapes.limited.intersection(statistics)):
        bounds = tuple(sorted((bound for bound in shapes.bounds if bound.statistic is statistic), key=str))
        if not (tally := tally_of(statistic, shapes.lattice)) or max(bound.value for bound in bounds) > LARGEST_COUNTER:
            continue
        tests = (rule.every_step for rule in rules_of(shapes) if isinstance(rule, syntax.StepRule))
        if tally.never_falls or tally.never_falls_on(
            Cutter().split(all_steps(shapes.lattice), syntax.And(tuple(filter(None, tests))))[0]
        ):
            limits.append(Limit(tally, bounds))
    return replace(shapes, bounds=shapes.bounds.difference(*(limit.bounds for limit in limits))), tuple(limits)

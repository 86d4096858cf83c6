"""The automaton that reads the shapes of a column-convex class, column by column."""

from dataclasses import replace
from functools import lru_cache
from math import inf

from polyzoo.automata import syntax
from polyzoo.automata.additive import AdditiveStatistic
from polyzoo.automata.automaton import Automaton, automaton_for
from polyzoo.automata.halves import FOLDS, halves_of
from polyzoo.automata.machines import Limit
from polyzoo.geometry.conditions import FIXED_ON_SQUARES
from polyzoo.geometry.symmetry import FLIP, Symmetry
from polyzoo.language.parse import parse_class
from polyzoo.language.shape_class import ShapeClass

FOLDING = frozenset(each for each in FIXED_ON_SQUARES if each.symmetries <= set(FOLDS))
"""The conditions that halves meet."""

_LEVEL = frozenset(each for each in FIXED_ON_SQUARES if FLIP in each.symmetries)


def rules_of(shape_class: ShapeClass) -> list[syntax.Rule]:
    """All that a column-convex class says about columns and steps, with the rule of each named condition."""
    texts = (condition.rule_on(shape_class.lattice) for condition in shape_class.conditions)
    named = (parse_class(text).rules for text in texts if text)
    return sorted(shape_class.rules.union(*named), key=str)


@lru_cache(maxsize=64)
def automaton_of(
    shapes: ShapeClass,
    tallest: float = inf,
    additives: tuple[AdditiveStatistic, ...] = (),
    limits: tuple[Limit, ...] = (),
) -> Automaton:
    """It is right for columns up to `tallest`, follows the `additives`, and meets no bounds but the `limits`.

    >>> len(automaton_of(parse_class("convex")).moves)
    4
    """
    assert all(condition.rule_on(shapes.lattice) for condition in shapes.conditions)
    return automaton_for(rules_of(shapes), shapes.lattice, tallest, additives, limits)


def fold_of(shapes: ShapeClass) -> Symmetry | None:
    """The symmetry by which the class is read in halves."""
    return next((each for each in FOLDS if each in shapes.fixing_group), None)


@lru_cache(maxsize=64)
def reader_of(
    shapes: ShapeClass,
    tallest: float = inf,
    additives: tuple[AdditiveStatistic, ...] = (),
    limits: tuple[Limit, ...] = (),
) -> Automaton:
    """As `automaton_of`, for a class that may have the `FOLDING` conditions too.

    >>> reader_of(parse_class("stack & symmetric(vertical-axis)")).pairs
    (Pair(left=0, right=0), Pair(left=0, right=1))
    """
    if not (symmetry := fold_of(shapes)):
        return automaton_of(shapes, tallest, additives, limits)
    conditions = (shapes.conditions - FOLDING) | (_LEVEL if FLIP in shapes.fixing_group else frozenset())
    return halves_of(automaton_of(replace(shapes, conditions=conditions), tallest, additives, limits), symmetry)

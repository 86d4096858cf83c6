"""From the text of a class, or of statistics, to their normal form."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache, reduce
from operator import and_

from lark import Token

from polyzoo.automata import syntax
from polyzoo.errors import InputError, LimitError, suggestion
from polyzoo.geometry.conditions import COLUMN_CONVEX, POLYGON, k_convex, up_to
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.geometry.properties import Bound, LinearForm, Multiple, Power, Statistic, Symmetric, UpToSymmetry
from polyzoo.geometry.statistics import HOLES, MOST_RUNS, WIDEST_GAP
from polyzoo.language.bounds import bounded, denied
from polyzoo.language.described import combination, matches_of, passes_of, power_of, sum_of
from polyzoo.language.grammar import CLASS, STATISTICS, parse_tree
from polyzoo.language.local import copies_of, of_degree, picture_in
from polyzoo.language.names import (
    ALIASES,
    COMPLETE,
    PLAIN_NAMES,
    RESERVED_NAMES,
    STATISTIC_NAMED,
    STEP_NAMES,
    SYMMETRIC,
    canonical,
    expanded,
    with_implied,
)
from polyzoo.language.shape_class import ShapeClass, Strip
from polyzoo.language.steps_reader import PATTERN_NODES, Node, StepsReader, require_small, symbol_of

MAX_EXCLUSIONS = 6
MAX_POWER = 20

_FORMS = ("step", "steps", "column", "first", "last", "strip", "symmetric", "k-convex", "avoids", "up-to")
_CONDITION_NAMES = list(dict.fromkeys([*ALIASES, *PLAIN_NAMES]))
_STATISTIC_FORMS = ("count", "sum", "degree", "copies")
_ONLY_A_TOTAL = "a power may stand only as a whole `total`, as in 'area^2'."
_WHERE_LEAST = {HOLES: POLYGON, MOST_RUNS: COLUMN_CONVEX, WIDEST_GAP: COLUMN_CONVEX}
"""The condition that holds just where a statistic has its least value."""
_LABEL = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,39}")


def parse_class(text: object, lattice: Lattice = SQUARE) -> ShapeClass:
    """The class that the text describes.

    >>> print(parse_class("Step(1 <= top < 3) & Directed & 2 < width"))
    column-convex & ne-directed & step(1 <= top and top < 3) & width >= 3
    """
    if not isinstance(text, str):
        raise InputError("A class is a string, such as 'convex & directed'.")
    return _parsed(text, lattice)


@lru_cache(maxsize=256)
def _parsed(text: str, lattice: Lattice) -> ShapeClass:
    (whole,) = parse_tree(text, CLASS).children
    shapes = _ClassReader(text, lattice=lattice).condition(whole)
    if sum(1 for _ in shapes.nested()) > 1 + MAX_EXCLUSIONS:
        raise LimitError(f"The class has 'not' before too many conditions; the limit is {MAX_EXCLUSIONS}.")
    counts_orbits = any(isinstance(each, UpToSymmetry) for each in shapes.conditions)
    if counts_orbits and lattice.why_no_group and not lattice.with_smallest_period.why_no_group:
        return _parsed(text, lattice.with_smallest_period)  # orbits do not depend on the period
    return shapes


def parse_statistics(by: object, lattice: Lattice = SQUARE, *, powers: bool = False) -> tuple[Statistic, ...]:
    """The statistics in a comma list, or in a sequence of texts and statistics. Only a total may have `powers`.

    >>> parse_statistics("Half_Perimeter, complete, falls=count(top<0), 2 * (area - 1)")
    (half-perimeter, area, horizontal, vertical, falls, 2*area - 2)
    """
    items = [by] if isinstance(by, str) else by
    if not isinstance(items, list | tuple) or not items or not all(isinstance(x, str | Statistic) for x in items):
        raise InputError(
            "Name the statistics in a string, such as 'area' or 'horizontal,vertical'. "
            "A function stands for one only in `count` and `moments`."
        )
    found = [each for item in items for each in (_listed(item, lattice) if isinstance(item, str) else [item])]
    if not powers and any(isinstance(each, Power) for each in found):
        raise InputError(_ONLY_A_TOTAL.capitalize())
    return tuple(dict.fromkeys(found))


@lru_cache(maxsize=256)
def _listed(text: str, lattice: Lattice) -> list[Statistic]:
    reader = _ClassReader(text, lattice=lattice)
    return [each for node in parse_tree(text, STATISTICS).children for each in reader.labelled(node)]


def _times(whole: LinearForm, factor: int) -> LinearForm:
    scaled = LinearForm(tuple(Multiple(k * factor, each) for k, each in whole.multiples), whole.constant * factor)
    require_small(scaled.constant, *(k for k, _ in scaled.multiples))
    return scaled


def _plus(left: LinearForm, right: LinearForm) -> LinearForm:
    return LinearForm(left.multiples + right.multiples, left.constant + right.constant)


@dataclass(frozen=True)
class _ClassReader(StepsReader):
    lattice: Lattice = SQUARE

    def condition(self, node: Node) -> ShapeClass:
        return replace(self._condition(node), lattice=self.lattice)

    def _condition(self, node: Node) -> ShapeClass:
        first = node.children[0]
        match node.data:
            case "conjunction":
                return reduce(and_, map(self.condition, node.children))
            case "condition":
                *nots, inner = node.children
                return self.after_nots(nots, self.condition(inner))
            case "bound":
                return reduce(and_, map(self.bound, node.children[::2], node.children[1::2], node.children[2::2]))
            case "pictured" if canonical(first).startswith("avoids"):
                return ShapeClass(bounds=frozenset({Bound(self.copies(first), "==", 0)}))
            case "up_to":
                names = first[first.index("(") + 1 : -1].split(",")
                return ShapeClass(frozenset({up_to(frozenset(self.symmetric(first, name) for name in names))}))
            case "applied" if canonical(first) not in _STATISTIC_FORMS:
                return self.applied(self.known(first, "rule", _FORMS), node.children[1])
            case "named" if canonical(first) in _FORMS + _STATISTIC_FORMS:
                raise self.error(first, f"'{first}' needs an argument in parentheses.")
            case "named" if canonical(first) not in STATISTIC_NAMED:
                return ShapeClass(expanded(self.known(first, "condition", _CONDITION_NAMES), self.lattice))
        if not self.amount(node).multiples:
            raise self.error(node, f"this is a number, not a condition. {CLASS.example}")
        shown = self.text[node.meta.start_pos : node.meta.end_pos][:60]
        raise self.error(node, f"'{shown}' is a statistic. Bound it, as in '{shown} <= 4'.")

    def after_nots(self, nots: list[Token], shapes: ShapeClass) -> ShapeClass:
        if nots and any(isinstance(each, UpToSymmetry) for each in shapes.conditions):
            raise self.error(nots[0], "'free', 'one-sided' and 'up-to' say how to count, so 'not' cannot deny them.")
        return denied(shapes) if len(nots) % 2 else shapes

    def bound(self, left: Node, relation: Token, right: Node) -> ShapeClass:
        difference = _plus(self.amount(left), _times(self.amount(right), -1))
        if not difference.multiples:
            raise self.error(relation, "a bound needs a statistic, as in 'width <= 4'.")
        needs_columns = any(each.needs is COLUMN_CONVEX for each in difference.statistics)
        bound = bounded(combination(difference), symbol_of(relation), 0, self.lattice)
        if (
            bound.statistic in _WHERE_LEAST
            and bound.upper_bound == bound.statistic.least
            and not self.lattice.has_layers
        ):
            return ShapeClass(frozenset({_WHERE_LEAST[bound.statistic]}))
        return ShapeClass(frozenset({COLUMN_CONVEX} if needs_columns else ()), bounds=frozenset({bound}))

    def symmetric(self, place: Node | Token, written: str) -> Symmetric:
        if (name := canonical(written)[:60]) not in SYMMETRIC:
            raise self.error(place, f"unknown symmetry '{name}'. {suggestion(name, SYMMETRIC)}")
        return SYMMETRIC[name]

    def applied(self, form: str, argument: Node) -> ShapeClass:
        rule: syntax.Rule
        steps = StepsReader(self.text, STEP_NAMES)
        if form == "strip":
            if argument.data != "integer" or not (size := self.integer(argument.children[0])):
                raise self.error(argument, "a strip's height is a positive whole number, as in 'strip(3)'.")
            return ShapeClass(strip=Strip(size))
        if form == "avoids":
            raise self.error(argument, "this takes a picture, as in 'avoids(#./.?)'.")
        if form == "k-convex":
            if argument.data != "integer":
                raise self.error(argument, "the number of turns is a whole number, as in 'k-convex(3)'.")
            return ShapeClass(with_implied(k_convex(self.integer(argument.children[0]))))
        if form == "symmetric":
            name = self.text[argument.meta.start_pos : argument.meta.end_pos]
            return ShapeClass(frozenset({self.symmetric(argument, name)}))
        if form == "up-to":
            raise self.error(argument, "this takes symmetries, as in 'up-to(vertical-axis, horizontal-axis)'.")
        if form == "steps":
            rule = syntax.StepRule(steps.pattern(argument))
        elif form == "step":
            rule = syntax.StepRule(syntax.Repeat(syntax.OneStep(steps.test(argument)), "*"))
        else:
            rule = syntax.ColumnRule(form, StepsReader(self.text, ["height"]).test(argument))
        return ShapeClass(frozenset({COLUMN_CONVEX}), frozenset({rule}))

    def labelled(self, node: Node) -> tuple[Statistic, ...]:
        *label, amount = node.children
        if not label and amount.data == "named" and canonical(amount.children[0]) == "complete":
            return COMPLETE
        base, *raised = amount.children if amount.data == "raised" else [amount]
        if not (whole := self.amount(base)).multiples:
            raise self.error(amount, f"this is a number, not a statistic. {STATISTICS.example}")
        if label and not _LABEL.fullmatch(label[0]):
            raise self.error(label[0], "a name becomes a variable, so it has up to 40 letters, digits and _.")
        if label and canonical(label[0]) in RESERVED_NAMES:
            raise self.error(label[0], f"the name '{label[0]}' has a meaning already. Choose another.")
        name, exponent = str(label[0]) if label else None, self.integer(raised[1]) if raised else 1
        if not 1 <= exponent <= MAX_POWER:
            raise self.error(raised[1], f"a power is from 1 to {MAX_POWER}.")
        return (power_of(combination(whole), exponent, name) if exponent > 1 else combination(whole, name),)

    def copies(self, token: Token) -> Statistic:
        try:
            return copies_of(picture_in(token[token.index("(") + 1 : -1]))
        except InputError as error:
            raise self.error(token, str(error)) from None

    def amount(self, node: Node) -> LinearForm:
        children = node.children
        match node.data:
            case "whole":
                return LinearForm((), self.integer(children[0]))
            case "named":
                return LinearForm((Multiple(1, self.named(children[0])),))
            case "applied":
                form = self.known(children[0], "statistic", _STATISTIC_FORMS)
                return LinearForm((Multiple(1, self.described(form, children[1])),))
            case "pictured" if canonical(children[0]).startswith("copies"):
                return LinearForm((Multiple(1, self.copies(children[0])),))
            case "raised":
                raise self.error(children[1], _ONLY_A_TOTAL)
            case "directed":
                return _times(self.amount(children[-1]), (-1) ** sum(sign != "+" for sign in children[:-1]))
            case "amount":
                signs = [1] + [1 if sign == "+" else -1 for sign in children[1::2]]
                return reduce(_plus, map(_times, map(self.amount, children[::2]), signs))
            case "multiple":
                whole, *others = sorted(map(self.amount, children[::2]), key=lambda each: not each.multiples)
                if others[0].multiples:
                    raise self.error(children[1], "statistics are not multiplied, so one side of * must be a constant.")
                return reduce(_times, (other.constant for other in others), whole)
        raise self.error(node, "this is a condition, where a statistic is needed.")

    def named(self, token: Token) -> Statistic:
        if (name := canonical(token)) in STATISTIC_NAMED:
            return STATISTIC_NAMED[name]
        if name in _STATISTIC_FORMS:
            raise self.error(token, f"'{token}' needs an argument in parentheses.")
        advice = suggestion(name[:60], [*STATISTIC_NAMED, "complete"])
        if name == "complete":
            advice = "It stands for three statistics, and only alone in a list of them."
        elif any(name.startswith(f"{known}-") for known in STATISTIC_NAMED):
            advice = "A minus needs spaces around it."
        raise self.error(token, f"unknown statistic '{token[:60]}'. {advice}")

    def described(self, form: str, argument: Node) -> Statistic:
        if form == "copies":
            raise self.error(argument, "this takes a picture, as in 'copies(#./.?)'.")
        if form == "degree":
            if argument.data != "integer":
                raise self.error(argument, "the number of neighbours is a whole number, as in 'degree(2)'.")
            return of_degree(self.integer(argument.children[0]))
        if form == "count" and argument.data in PATTERN_NODES:
            return matches_of(StepsReader(self.text, STEP_NAMES, has_edges=True).pattern(argument), self.lattice)
        reader = StepsReader(self.text, [*STEP_NAMES, "height"])
        tree = reader.test(argument) if form == "count" else reader.number(argument)
        if "height" in (names := syntax.names_in(tree)) and len(names) > 1:
            raise self.error(
                argument,
                f"this mixes 'height', which is of a column, with '{min(names - {'height'})}', which is of a step. "
                "In a step, the heights are 'left' and 'right'.",
            )
        return sum_of(tree, self.lattice) if isinstance(tree, syntax.Linear) else passes_of(tree, self.lattice)

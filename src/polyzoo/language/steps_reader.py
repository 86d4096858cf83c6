"""From parse trees to tests, numbers and patterns. Names, types and linearity are checked here."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from lark import Token

from polyzoo.automata import syntax
from polyzoo.automata.syntax import Linear, Pattern, Test
from polyzoo.errors import InputError, LimitError, suggestion
from polyzoo.language.grammar import error_at
from polyzoo.language.names import canonical

MAX_CONSTANT = 1_000_000
MAX_REMAINDERS_IN_A_ROW = 4

Node = Any  # a lark Tree or Token

PATTERN_NODES = ("choice", "series", "repeat", "step", "edge")
_FUNCTIONS = ("abs", "min", "max")
_ASCII = {"≤": "<=", "≥": ">=", "≠": "!=", "−": "-"}


def symbol_of(token: Token) -> str:
    return _ASCII.get(token, str(token))


def require_small(*constants: int) -> None:
    if max(map(abs, constants)) > MAX_CONSTANT:
        raise LimitError(f"A constant is too large; the limit is {MAX_CONSTANT:,}.")


@dataclass(frozen=True)
class StepsReader:
    """Tests may read the `names`. A pattern may hold ^ and $ if it `has_edges`."""

    text: str
    names: Sequence[str] = ()
    has_edges: bool = False

    def error(self, node: Node, message: str) -> InputError:
        return error_at(self.text, (node.start_pos if isinstance(node, Token) else node.meta.start_pos) or 0, message)

    def known(self, token: Token, kind: str, choices: Sequence[str]) -> str:
        name = canonical(token)
        if name == "height" and "left" in choices and name not in choices:
            raise self.error(token, "a step has no 'height'. Those of its two columns are 'left' and 'right'.")
        if name not in choices:
            raise self.error(token, f"unknown {kind} '{token[:60]}'. {suggestion(name[:60], choices)}")
        return name

    def pattern(self, node: Node) -> Pattern:
        match node.data:
            case "choice":
                return syntax.Alternatives(tuple(map(self.pattern, node.children)))
            case "series":
                return syntax.Concatenation(tuple(map(self.pattern, node.children)))
            case "step":
                return syntax.OneStep(self.test(node.children[0]))
            case "edge":
                if not self.has_edges:
                    raise self.error(node, "^ and $ belong in count(...). A rule matches all the steps anyway.")
                return syntax.Anchor(str(node.children[0]))
            case "repeat":
                body, *marks = node.children
                if wrong := [mark for mark in marks if symbol_of(mark) == "-"]:
                    raise self.error(wrong[0], "only *, + and ? can follow a step.")
                return syntax.Repeat(self.pattern(body), str(marks[0]) if len(set(marks)) == 1 else "*")
        raise self.error(node, "steps(...) takes tests in square brackets, as in 'steps([top > 0]* [top < 0]*)'.")

    def test(self, node: Node) -> Test:
        match node.data:
            case "either":
                return syntax.Or(tuple(map(self.test, node.children)))
            case "both":
                return syntax.And(tuple(map(self.test, node.children)))
            case "negation":
                *nots, inner = node.children
                return syntax.Not(self.test(inner)) if len(nots) % 2 else self.test(inner)
            case "comparison":
                values = [self.number(child) for child in node.children[::2]]
                links = tuple(map(syntax.Compare, values, map(symbol_of, node.children[1::2]), values[1:]))
                return links[0] if len(links) == 1 else syntax.And(links)
        if node.data in PATTERN_NODES:
            raise self.error(node, "square brackets belong in steps(...) or count(...).")
        self.number(node)
        raise self.error(node, f"this is a number, not a test. Compare it, as in '{self.names[0]} >= 2'.")

    def number(self, node: Node) -> Linear:
        children = node.children
        match node.data:
            case "integer":
                return Linear(self.integer(children[0]))
            case "word":
                return Linear(0, ((1, self.known(children[0], "name", self.names)),))
            case "call":
                return self.call(children[0], tuple(map(self.number, children[1:])))
            case "signed":
                return self.number(children[-1]).times((-1) ** sum(sign != "+" for sign in children[:-1]))
            case "sum":
                signs = [1] + [1 if sign == "+" else -1 for sign in children[1::2]]
                terms = (self.number(child).times(sign) for sign, child in zip(signs, children[::2], strict=True))
                return self.small(sum(terms, Linear()))
            case "product":
                if children[1::2].count("%") > MAX_REMAINDERS_IN_A_ROW:
                    raise LimitError(f"A product uses % too often; the limit is {MAX_REMAINDERS_IN_A_ROW} times.")
                value = self.number(children[0])
                for operator, child in zip(children[1::2], children[2::2], strict=True):
                    value = self.small(self.product(value, operator, self.number(child)))
                return value
        raise self.error(node, "this is a test, where a number is needed.")

    def product(self, left: Linear, operator: Token, right: Linear) -> Linear:
        if operator == "*":
            if left.terms and right.terms:
                raise self.error(operator, "tests must be linear, so one side of * must be a constant.")
            return left.times(right.constant) if left.terms else right.times(left.constant)
        if right.terms or right.constant <= 0:
            raise self.error(operator, "the right side of % must be a positive constant, as in '% 2'.")
        if not left.terms:
            return Linear(left.constant % right.constant)
        return Linear(0, ((1, syntax.Remainder(left, right.constant)),))

    def call(self, token: Token, arguments: tuple[Linear, ...]) -> Linear:
        function = self.known(token, "function", _FUNCTIONS)
        if (function == "abs") != (len(arguments) == 1):
            raise self.error(token, "abs takes one argument; min and max take two or more.")
        if any(argument.terms for argument in arguments):
            return Linear(0, ((1, syntax.Call(function, arguments)),))
        values = [argument.constant for argument in arguments]
        return Linear({"abs": abs(values[0]), "min": min(values), "max": max(values)}[function])

    def integer(self, token: Token) -> int:
        return self.small(Linear(int(token))).constant

    def small(self, value: Linear) -> Linear:
        require_small(value.constant, *(factor for factor, _ in value.terms))
        return value

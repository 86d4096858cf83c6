"""From the text of a system to its equations."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import accumulate
from typing import Any

from lark import Lark, Token, UnexpectedInput, UnexpectedToken

from polyzoo.algebra.rational_functions import RationalFunction, as_function, symbol
from polyzoo.equations.system import System, use, uses_in
from polyzoo.errors import InputError, LimitError, PolyzooError, pointing, suggestion
from polyzoo.runtime.progress import notice

MAX_BYTES = 200_000
MAX_LINE = 10_000
MAX_EQUATIONS = 100
MAX_VARIABLES = 12
MAX_NESTING = 40
MAX_EXPONENT = 1000
MAX_DIGITS = 1000
MAX_TERMS = 20_000
MAX_DERIVATIVE = 4

Node = Any  # a lark Tree or Token

GRAMMAR = r"""
equation: sum "=" sum
?sum: product (SIGN product)*
?product: signed ((TIMES | OVER) signed)*
?signed: SIGN* power
?power: atom (_POWER exponent | SUPERSCRIPT)?
exponent: SIGN? INTEGER | "(" SIGN? INTEGER ")" | "{" SIGN? INTEGER "}"
?atom: INTEGER -> integer
    | NAME PRIMES? ("(" sum ("," sum)* ")")? -> named
    | "(" sum ")"

NAME: /[A-Za-z][A-Za-z0-9_]*/
INTEGER: /[0-9]+/
SIGN: /[-+]/
_POWER.2: "^" | "**"
TIMES: /[*·⋅∙•×∗]/
OVER: /[\/⁄∕]/
PRIMES: /'+/
SUPERSCRIPT: /[⁰¹²³⁴⁵⁶⁷⁸⁹]+/
%ignore /[ \t]+/
"""
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_EXAMPLE = "An equation looks like: A = x + x*A^2."


@cache
def _parser() -> Lark:
    return Lark(GRAMMAR, parser="lalr", start="equation")


@dataclass
class _EquationLine:
    text: str
    place: str
    arguments: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    variables: set[str] = field(default_factory=set)

    def error(self, position: int | None, message: str, kind: type[PolyzooError] = InputError) -> PolyzooError:
        return kind(pointing(f"{self.place}, column {(position or 0) + 1}: {message}", self.text, position or 0))

    def sides(self) -> list[Node]:
        if len(self.text) > MAX_LINE:
            raise LimitError(f"{self.place} is too long; the limit is {MAX_LINE:,} characters.")
        if max(accumulate((c == "(") - (c == ")") for c in self.text), default=0) > MAX_NESTING:
            raise LimitError(f"{self.place} nests brackets too deeply; the limit is {MAX_NESTING} levels.")
        try:
            return _parser().parse(self.text).children
        except UnexpectedInput as error:
            if isinstance(error, UnexpectedToken) and error.token.type == "$END":
                raise self.error(len(self.text), f"the equation ends too early. {_EXAMPLE}") from None
            position = error.pos_in_stream or 0
            raise self.error(position, _advice(self.text[:position].rstrip(), self.text[position])) from None

    def integer(self, token: Token) -> int:
        if len(token) > MAX_DIGITS:
            raise self.error(token.start_pos, f"the number is too long; the limit is {MAX_DIGITS} digits.", LimitError)
        return int(token.translate(_SUPERSCRIPTS))

    def bounded(self, a: RationalFunction, b: RationalFunction, token: Token, is_sum: bool = False) -> None:
        """Refuse an operation before it is made."""
        terms = a.size + b.size if is_sum and a.denominator == b.denominator else a.size * b.size // 4
        degree = a.highest_power + b.highest_power
        digits = sum(max(value.number.p.bit_length(), value.number.q.bit_length()) for value in (a, b) if value) // 4
        if (
            terms > 50 * MAX_TERMS
            or max(a.size, b.size) > MAX_TERMS
            or degree > 2 * MAX_EXPONENT
            or digits > 10 * MAX_DIGITS
        ):
            message = (
                f"the expression grows too large; the limits are {MAX_TERMS:,} terms and degree {2 * MAX_EXPONENT:,}."
            )
            raise self.error(token.start_pos, message, LimitError)

    def value(self, node: Node) -> RationalFunction:
        first, *rest = node.children
        match node.data:
            case "integer":
                return as_function(self.integer(first))
            case "named":
                return self.named(first, rest)
            case "signed":
                return -self.value(rest[-1]) if node.children[:-1].count("-") % 2 else self.value(rest[-1])
            case "power":
                return self.power(self.value(first), [rest[0]] if isinstance(rest[0], Token) else rest[0].children)
        result = self.value(first)
        for operator, operand in zip(rest[::2], map(self.value, rest[1::2]), strict=True):
            self.bounded(result, operand, operator, operator.type == "SIGN")
            if operator.type == "SIGN":
                result += operand if operator == "+" else -operand
            elif operator.type == "OVER" and not operand:
                raise self.error(operator.start_pos, "this divides by zero.")
            else:
                result *= operand if operator.type == "TIMES" else operand**-1
        return result

    def power(self, base: RationalFunction, tokens: list[Token]) -> RationalFunction:
        if (exponent := self.integer(tokens[-1])) > MAX_EXPONENT:
            raise self.error(
                tokens[-1].start_pos, f"the exponent is too large; the limit is {MAX_EXPONENT}.", LimitError
            )
        if tokens[0] == "-" and not base:
            raise self.error(tokens[0].start_pos, "this divides by zero.")
        result = as_function(1)
        for _ in range(exponent):
            self.bounded(result, base, tokens[-1])
            result *= base
        return result**-1 if tokens[0] == "-" else result

    def named(self, name: Token, rest: list[Node]) -> RationalFunction:
        order = len(rest.pop(0)) if rest and isinstance(rest[0], Token) else 0
        if name not in self.arguments:
            if rest or order:
                hint = suggestion(name, self.arguments) if self.arguments else ""
                raise self.error(
                    name.start_pos, f"no equation defines {name}. {hint} For a product, write {name}*(...)."
                )
            self.variables.add(str(name))
            return symbol(str(name))
        declared, values = self.arguments[name], list(map(self.value, rest))
        if values and len(values) != len(declared):
            advice = (
                f"Its equation begins {name}({', '.join(declared)}) ="
                if declared
                else f"For a product, write {name}*(...)"
            )
            raise self.error(name.start_pos, f"{name} takes {len(declared)} argument(s). {advice}.")
        if any(map(uses_in, values)):
            raise self.error(name.start_pos, "an argument may hold variables only, not unknowns.")
        if order and (len(declared) != 1 or order > MAX_DERIVATIVE):
            raise self.error(
                name.start_pos, f"only an unknown with one argument has derivatives, up to {MAX_DERIVATIVE}."
            )
        return symbol(use(str(name), dict(zip(declared, values, strict=False)), order, declared[0] if order else ""))

    def left_side(self, node: Node) -> tuple[str, tuple[str, ...]]:
        names = [node, *node.children[1:]]
        if not all(getattr(n, "data", None) == "named" and (n is node or len(n.children) == 1) for n in names):
            raise self.error(0, f"the left side must be an unknown, such as A or A(x). {_EXAMPLE}")
        unknown, *arguments = (str(n.children[0]) for n in names)
        if len(set(arguments)) < len(arguments):
            raise self.error(0, "the arguments on the left must be different variables.")
        return unknown, tuple(arguments)


def _advice(before: str, found: str) -> str:
    if re.search(r"(\^|\*\*)[({]?-?$", before) or re.search(r"\^[({]-?\d+$", before):
        return "an exponent must be a whole number."
    if re.search(r"[\w)']$", before) and re.match(r"[A-Za-z0-9(]", found):
        return "two factors stand side by side, which is ambiguous. Write * between them, as in 2*x."
    return f"unexpected {found!r}. " + ("Write fractions exactly, as in 1/2." if found == "." else _EXAMPLE)


def _doubtful(variables: set[str], unknowns: Iterable[str]) -> Iterator[str]:
    for name in sorted(variables):
        others = sorted({*variables, *unknowns} - {name}, key=len, reverse=True)
        parts = re.findall("|".join(others), name) if others else []
        if "".join(parts) == name:
            yield f"'{name}' is read as one variable. For a product, write {'*'.join(parts)}."
        elif name[0].isupper():
            yield f"No equation defines {name}, so it is read as a variable."


def parse_system(text: str) -> System:
    """The system that the text states.

    >>> parse_system("B(s) = x*s + x*B(1)  # a comment").catalytic
    frozenset({'s'})
    """
    arguments: dict[str, tuple[str, ...]] = {}
    variables: set[str] = set()
    rights = {}
    lines: dict[str, int] = {}
    for number, whole in enumerate(text.split("\n"), 1):
        if not (content := whole.partition("#")[0].rstrip(" \t;,.")).strip():
            continue
        line = _EquationLine(content, f"Line {number}", arguments, variables)
        left, right = line.sides()
        unknown, declared = line.left_side(left)
        if unknown in lines:
            raise line.error(0, f"{unknown} is defined twice, here and on line {lines[unknown]}.")
        if len(lines) == MAX_EQUATIONS:
            raise LimitError(f"The system has too many equations; the limit is {MAX_EQUATIONS}.")
        arguments[unknown], rights[unknown], lines[unknown] = declared, (line, right), number
    if not lines:
        raise InputError(f"The system has no equation. {_EXAMPLE}")
    equations = {}
    for unknown, (line, right) in rights.items():
        if wrong := set(arguments[unknown]) & set(arguments):
            raise line.error(0, f"the argument {min(wrong)} must be a variable, but an equation defines it.")
        variables.update(arguments[unknown])
        names = {str(token) for token in right.scan_values(lambda token: token.type == "NAME")} - set(arguments)
        if len(variables | names) > MAX_VARIABLES:
            raise LimitError(f"The system has too many variables; the limit is {MAX_VARIABLES}.")
        equations[unknown] = line.value(right)
    for doubt in _doubtful(variables, equations):
        notice(f"Warning: {doubt}")
    return System(equations, lines, tuple(sorted(variables)))


def parse_settings(settings: Iterable[str]) -> dict[str, RationalFunction]:
    """From texts such as `x=t` and `q=1`."""
    values: dict[str, RationalFunction] = {}
    for setting in settings:
        if "=" not in setting:
            raise InputError(f"The setting '{setting[:60]}' needs a value, as in x=t or q=1.")
        line = _EquationLine(setting, "In the setting")
        left, right = line.sides()
        name, value = line.left_side(left)[0], line.value(right)
        if values.setdefault(name, value) != value:
            raise InputError(f"{name} is set twice, to different values.")
    return values

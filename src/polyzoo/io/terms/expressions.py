"""What algebra systems print: lists in brackets, a(n) = … lines and power series."""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple, TypeAlias

from flint import fmpq
from lark import Lark, Token, Transformer, UnexpectedInput, v_args

from polyzoo.algebra.numbers import Rational
from polyzoo.io.terms.lines import ASSIGNMENT, Line
from polyzoo.io.terms.numbers import DOTS, Word, number, refuse_grouped_commas
from polyzoo.io.terms.reading import Number, Reading, indexed, listed, quoted, refusal

_GRAMMAR = rf"""
    brackets: group (","? group)*                                      -> items
    ?group: "[" items "]" | "{{" items "}}" | "(" items ")" | "c(" items ")"
          | _CONTAINER group _DTYPE? ")"
    items: item ("," item)* ","? | item (";" item)+ | item item+
    ?item: number | group | number (":" | "->" | "=>") number          -> items
    ?number: NUMBER                                                    -> term
           | _INTEGER NUMBER ")"                                       -> term
           | _FRACTION NUMBER "," NUMBER ")"                           -> fraction

    assignments: (assignment ("," | ";")?)+
    assignment: INDEX number

    series_data: "SeriesData[" LETTER "," "0" "," group "," number "," number "," "1" "]"

    ?series: sum | "series(" sum _MAPLE_ARGUMENTS
    sum: first signed* ["+" order]
    ?first: monomial | signed
    ?signed: "+" monomial | "-" monomial                               -> negated
    ?monomial: coefficient                                             -> constant
             | product | product "/" whole                             -> divided
             | "(" product ")" "/" whole                               -> divided
             | whole "/" power                                         -> inverted
    ?product: power | coefficient "*"? power                           -> scaled
    ?coefficient: whole | whole "/" whole                              -> ratio
                | "(" coefficient ")"
                | "(" "-" coefficient ")"                              -> opposite
                | "\\frac{{" whole "}}{{" whole "}}"                   -> ratio
    power: LETTER [EXPONENT]
    ?order: _ORDER power ")" | "O[" LETTER "]" [EXPONENT]              -> power
    whole: DIGITS                                                      -> term

    _CONTAINER: /(np\.|numpy\.)?(array|vector|Vector|Matrix|Vec|list)\(/
    _DTYPE.2: /,\s*dtype=[\w.]+/
    _INTEGER: /(np\.)?(f?mpz|int64|int32|Integer)\(/
    _FRACTION: /(Fraction|Rational|f?mpq)\(/
    _MAPLE_ARGUMENTS: /,\s*[A-Za-z]\s*,\s*\d+\s*\)/
    _ORDER.2: /(O|Order|\\mathcal\{{O\}})\(/
    INDEX: /{ASSIGNMENT.pattern}/
    // A lookahead takes the whole word, since early builds of Python 3.11 get a possessive repeat wrong here.
    NUMBER: /["']?[-+]?\d([\w.\/]|(?<=[eE])[-+])*(?![\w.\/]|(?<=[eE])[-+])["']?(?![-+]\d)/
    DIGITS: /\d+(\.\d*)?/
    EXPONENT.2: /(\^|\*\*)\s*(-?\d+|\(-?\d+\)|\{{-?\d+\}})|[⁰¹²³⁴⁵⁶⁷⁸⁹]+/
    LETTER: /[A-Za-z]/
    %ignore /\s+|\\[,;!]|\$/
"""
_CLOSING = re.compile(rf"(?:[,+]?\s*{DOTS})?(?P<brackets>[\s\])}}$]*)~?[\s;:.]*\Z")
_LONGEST_CLOSING = 200
_PLAIN_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")

Nested: TypeAlias = "Number | list[Nested]"


class Monomial(NamedTuple):
    coefficient: Number
    exponent: int
    variable: str | None

    def times(self, factor: Rational) -> "Monomial":
        return self._replace(coefficient=Number(self.coefficient.line, self.coefficient.value * factor))


def _inverse(divisor: Number) -> fmpq:
    if not divisor.value:
        raise refusal(divisor.line, "a term is divided by 0.")
    return 1 / divisor.value


def _whole(value: Number) -> int:
    if value.value.q != 1:
        raise refusal(value.line, f"{value.value} is not a whole number.")
    return int(value.value)


@v_args(inline=True)
class _Builder(Transformer[Token, object]):
    def term(self, token: Token) -> Number:
        return number(Word(token.line or 1, token.strip("\"'")))

    def fraction(self, top: Token, bottom: Token) -> Number:
        return self.ratio(self.term(top), self.term(bottom))

    def ratio(self, top: Number, bottom: Number) -> Number:
        return Number(top.line, top.value * _inverse(bottom))

    def opposite(self, coefficient: Number) -> Number:
        return Number(coefficient.line, -coefficient.value)

    def items(self, *items: Nested) -> Nested:
        """Brackets around a single thing say nothing."""
        return items[0] if len(items) == 1 else list(items)

    def assignment(self, name: Token, value: Number) -> tuple[Number, Number]:
        return number(Word(value.line, re.findall(r"-?\d+", name)[0])), value

    def assignments(self, *pairs: tuple[Number, Number]) -> Reading:
        return indexed(pairs)

    def series_data(self, _: Token, coefficients: Nested, first: Number, order: Number) -> Reading:
        return listed(_flat(coefficients), _whole(first), _whole(order) - 1)

    def power(self, letter: Token, written: Token | None) -> Monomial:
        line, digits = letter.line or 1, re.sub(r"[^-\d]", "", (written or "1").translate(_PLAIN_DIGITS))
        return Monomial(Number(line, fmpq(1)), _whole(number(Word(line, digits))), str(letter))

    def constant(self, coefficient: Number) -> Monomial:
        return Monomial(coefficient, 0, None)

    def scaled(self, coefficient: Number, power: Monomial) -> Monomial:
        return power.times(coefficient.value)

    def divided(self, product: Monomial, divisor: Number) -> Monomial:
        return product.times(_inverse(divisor))

    def inverted(self, coefficient: Number, power: Monomial) -> Monomial:
        return Monomial(coefficient, -power.exponent, power.variable)

    def negated(self, monomial: Monomial) -> Monomial:
        return monomial.times(-1)

    def sum(self, *parts: Monomial | None) -> Reading:
        monomials, order = [part for part in parts[:-1] if part], parts[-1]
        powers = [part for part in parts if part and part.variable]
        for power in powers:
            if power.variable != powers[0].variable:
                both = f"both {powers[0].variable} and {power.variable}"
                raise refusal(power.coefficient.line, f"the series has {both}. Give it in one variable.")
        pairs = [(Number(each.coefficient.line, fmpq(each.exponent)), each.coefficient) for each in monomials]
        pairs.sort(key=lambda pair: pair[0].value)
        return indexed(pairs, omits_zeros=True, last=order.exponent - 1 if order else None)


@cache
def _parser() -> Lark:
    starts = ["brackets", "assignments", "series_data", "series"]
    return Lark(_GRAMMAR, parser="lalr", start=starts, transformer=_Builder())


def _first_line(nested: Nested) -> int:
    while isinstance(nested, list):
        nested = nested[0]
    return nested.line


def _flat(nested: Nested) -> list[Number]:
    items = nested if isinstance(nested, list) else [nested]
    for item in items:
        if isinstance(item, list):
            raise refusal(_first_line(item), "expected a list of terms, or of pairs of an index and a term.")
    return [item for item in items if isinstance(item, Number)]


def _in_place(lines: Sequence[Line]) -> str:
    """Each line at its own number, for the parser's messages; and without the dots and stops at the end."""
    texts = dict(lines)
    text = "\n".join(texts.get(number, "") for number in range(1, lines[-1].number + 1))
    return text[:-_LONGEST_CLOSING] + _CLOSING.sub(r"\g<brackets>", text[-_LONGEST_CLOSING:], count=1)


def read_expression(lines: Sequence[Line], form: str, offset: int) -> Reading:
    """`form` is one of the grammar's four starts."""
    text = _in_place(lines)
    try:
        found: object = _parser().parse(text, start=form)
    except UnexpectedInput as error:
        if getattr(error, "token", None) == "":
            raise refusal(lines[-1].number, "the text ends before the list or the series does.") from None
        rest = text[error.pos_in_stream :].split("\n", 1)[0]
        why = "terms are left out at the dots." if re.match(DOTS, rest) else f"{quoted(rest)} was not expected here."
        raise refusal(error.line, why) from None
    if isinstance(found, Reading):
        return found
    assert isinstance(found, list | Number)
    if isinstance(found, list) and all(isinstance(item, list) and len(item) == 2 for item in found):
        return indexed([(index, term) for index, term in map(_flat, found)])
    refuse_grouped_commas(lines)
    return listed(_flat(found), offset)

"""The series of a formula in plain text, worked out as a reader would: from the text and nothing else."""

import operator
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from itertools import count
from math import perm
from typing import Any

from flint import fmpq, fmpq_poly, fmpz
from lark import Lark, Token, Tree

from polyzoo.algebra.jets import Jet
from polyzoo.algebra.roots import newton_root, small_factor
from polyzoo.algebra.series import Grading, LaurentSeries, PrecisionError
from polyzoo.io.formulas.writer import Defined, Root, Sequence

GRAMMAR = r"""
?start: sum | _SUM NAME ">=" INTEGER "}" sum -> infinite_sum
?sum: MINUS? product ((PLUS | MINUS) product)*
?product: power ((TIMES | OVER) power)*
?power: atom ("^" atom)?
?atom: INTEGER -> integer
    | NAME -> name
    | NAME PRIMES? "(" sum ")" -> call
    | NAME "(" sum "," NAME "=0.." sum ")" -> finite
    | "(" sum ";" sum ")_" length -> pochhammer
    | "[" sum "=" sum "]" -> is_equal
    | "(" sum ")"
?length: INTEGER -> integer | NAME -> name | "(" sum ")"

_SUM.2: "sum_{"
NAME: /[A-Za-z][A-Za-z0-9_]*/
INTEGER: /[0-9]+/
PRIMES: /'+/
PLUS: "+"
MINUS: "-"
TIMES: "*"
OVER: "/"
%ignore " "
"""

_OPERATIONS: dict[str, Callable[..., "Value"]] = {
    "+": operator.add,
    "-": lambda a, b: a + -b,
    "*": operator.mul,
    "/": operator.truediv,
}

Node = Any  # a lark Tree or Token
Number = fmpq  # Indices and exponents stay numbers
Value = Number | Jet
Scope = Mapping[str, Value]
"""The indices and the argument that are running."""

_NEGLIGIBLE_IN_A_ROW = 3


@cache
def _parser() -> Lark:
    return Lark(GRAMMAR, parser="lalr")


def _whole(value: Value) -> int:
    if isinstance(value, Jet) or value.q != 1:
        raise ValueError("an index or an exponent is not a whole number")
    return int(value)


class FormulaReader:
    """Carries `length` orders. The grading must leave one variable, with numbers for the others.

    `height` is the index of the sums over sequences.
    """

    def __init__(
        self, definitions: Iterable[Defined | Sequence | Root], grading: Grading, length: int, height: str = "h"
    ) -> None:
        self.height = height
        self.definitions = {each.name: each for each in definitions}
        self.grading, self.length = grading, length
        self.parsed, self.powers = cache(_parser().parse), cache(self._power_of_constant)
        self.constants: dict[str, Value] = {
            name: Jet((LaurentSeries(fmpq_poly([grading.numbers.get(name, 1)]), weight, weight + length),))
            for name, weight in grading.weights.items()
        }
        self.sequences: dict[str, dict[int, Jet]] = {name: {} for name in self.definitions}
        self.expansions: dict[tuple[object, ...], Jet] = {}
        self.pochhammers: dict[tuple[object, ...], list[Jet]] = {}
        self.names_in: dict[int, frozenset[str]] = {}
        self.fixed_values: dict[int, Value] = {}

    def series(self, text: str, **given: LaurentSeries) -> LaurentSeries:
        return self._jet(self._read(text, {name: Jet((value,)) for name, value in given.items()})).parts[0]

    def _read(self, text: str, scope: Scope) -> Value:
        return self._value(self.parsed(text), scope)

    def _jet(self, value: Value) -> Jet:
        if isinstance(value, Jet):
            return value
        return Jet((LaurentSeries(fmpq_poly([value]), 0, self.length) if value else self.grading.zero(),))

    def _names(self, node: Tree[Token]) -> frozenset[str]:
        if id(node) not in self.names_in:
            inner = (self._names(child) if isinstance(child, Tree) else {str(child)} for child in node.children)
            self.names_in[id(node)] = frozenset[str]().union(*inner)
        return self.names_in[id(node)]

    def _value(self, node: Node, scope: Scope) -> Value:
        """A part that nothing running occurs in is worked out once."""
        if not scope or not self._names(node).isdisjoint(scope):
            return self._computed(node, scope)
        if id(node) not in self.fixed_values:
            self.fixed_values[id(node)] = self._computed(node, {})
        return self.fixed_values[id(node)]

    def _computed(self, node: Node, scope: Scope) -> Value:
        match node.data, node.children:
            case "integer", [digits]:
                return fmpq(fmpz(str(digits)))
            case "name", [name]:
                return scope[name] if name in scope else self._constant(str(name))
            case "sum" | "product", parts:
                return self._combined(parts, scope)
            case "power", [Tree(data="name", children=[name]), exponent] if name not in scope:
                return self.powers(str(name), _whole(self._value(exponent, scope)))
            case "power", [base, exponent]:
                return self._power(self._value(base, scope), _whole(self._value(exponent, scope)))
            case "call", ["sqrt", argument]:
                return Jet((self._jet(self._value(argument, scope)).parts[0].sqrt(),))
            case "call", [name, *primes, argument]:
                return self._called(self.definitions[name], len("".join(primes)), self._value(argument, scope))
            case "is_equal", [left, right]:
                return fmpq(int(self._value(left, scope) == self._value(right, scope)))
        return self._with_many_terms(node, scope)

    def _with_many_terms(self, node: Node, scope: Scope) -> Value:
        match node.data, node.children:
            case "pochhammer", [start, base, length]:
                return self._pochhammer(*(self._value(each, scope) for each in (start, base, length)))
            case "finite", ["prod", factor, index, last]:
                result = self._jet(fmpq(1))
                for k in range(_whole(self._value(last, scope)) + 1):
                    result *= self._jet(self._value(factor, {**scope, index: fmpq(k)}))
                return result
            case "finite", ["sum", term, index, last]:
                indices = range(_whole(self._value(last, scope)) + 1)
                return sum(
                    (self._jet(self._value(term, {**scope, index: fmpq(k)})) for k in indices), self._jet(fmpq(0))
                )
            case "infinite_sum", [index, start, term]:
                terms = (self._jet(self._value(term, {**scope, index: fmpq(n)})) for n in count(int(start)))
                return self._sum_of_sequence(terms) if index == self.height else self._sum_of_shrinking(terms)
        raise ValueError(f"cannot read {node.data}")

    def _combined(self, parts: list[Node], scope: Scope) -> Value:
        """Operands, and the signs between them, from left to right."""
        is_negated = isinstance(parts[0], Token)
        first, *rest = parts[1:] if is_negated else parts
        result = -self._value(first, scope) if is_negated else self._value(first, scope)
        for sign, part in zip(rest[::2], rest[1::2], strict=True):
            operand = self._value(part, scope)
            if isinstance(result, Jet) or isinstance(operand, Jet):
                result, operand = self._jet(result), self._jet(operand)
            result = _OPERATIONS[sign](result, operand)
        return result

    def _power(self, base: Value, exponent: int) -> Value:
        if not isinstance(base, Jet):
            return base**exponent
        if exponent < 0:
            return self._jet(fmpq(1)) / base**-exponent
        return base**exponent if exponent else fmpq(1)

    def _power_of_constant(self, name: str, exponent: int) -> Value:
        return self._power(self._constant(name), exponent)

    def _pochhammer(self, start: Value, base: Value, length: Value) -> Jet:
        start, base, one = self._jet(start), self._jet(base), self._jet(fmpq(1))
        products = self.pochhammers.setdefault((_key(start), _key(base)), [one])
        while len(products) <= _whole(length):
            products.append(products[-1] * (one + -(start * self._jet(self._power(base, len(products) - 1)))))
        return products[_whole(length)]

    def _sum_of_sequence(self, terms: Iterable[Jet]) -> Jet:
        """Its term at h is O(τ^h), and may be 0 for long."""
        total = Jet((self.grading.zero(self.length),))
        for _, term in zip(range(self.length), terms, strict=False):
            total += term
        return total

    def _sum_of_shrinking(self, terms: Iterable[Jet]) -> Jet:
        total, negligible = self._jet(fmpq(0)), 0
        for _, term in zip(range(4 * self.length + 100), terms, strict=False):
            total += term
            pairs = zip(term.parts, total.parts, strict=False)
            negligible = negligible + 1 if all(a.valuation >= b.precision for a, b in pairs) else 0
            if negligible == _NEGLIGIBLE_IN_A_ROW:
                return total
        raise PrecisionError

    def _constant(self, name: str) -> Value:
        if name not in self.constants:
            definition = self.definitions[name]
            self.constants[name] = (
                self._root(definition) if isinstance(definition, Root) else self._read(definition.body, {})
            )
        return self.constants[name]

    def _root(self, root: Root) -> Jet:
        one = self._jet(fmpq(1)).parts[0]
        coefficients = self._jet(self._read(root.polynomial, {root.variable: Jet((self.grading.zero(), one))})).parts
        start = self.series(root.start).known_to(root.degree).to(root.degree + 1)
        if root.among:
            found = small_factor(coefficients, root.among, one)[-root.order].times((-1) ** root.order)
        else:
            found = newton_root(coefficients, start, self.length)
        if found - start:
            raise ValueError(f"{root.name} does not begin as shown")
        return Jet((found,))

    def _called(self, definition: Defined | Sequence | Root, order: int, argument: Value) -> Jet:
        if isinstance(definition, Sequence):
            return self._entry(definition, _whole(argument))
        assert isinstance(definition, Defined) and definition.argument
        # The argument is a monomial times s, so it is linear in ε.
        argument = self._jet(argument)
        point, slope = argument.parts[0], argument.parts[-1]
        known = int(argument.order) if len(argument.parts) > 1 else 0
        key = definition.name, _key(Jet((point,))), order + known
        if key not in self.expansions:
            moved = Jet((point, self._jet(fmpq(1)).parts[0]), order + known) if order + known else Jet((point,))
            self.expansions[key] = self._jet(self._read(definition.body, {definition.argument: moved}))
        taylor = [*self.expansions[key].parts, *[self.grading.zero()] * (order + known)]
        parts = [taylor[order + k].times(perm(order + k, order)) for k in range(known + 1)]
        for k in range(1, known + 1):
            parts[k:] = [part * slope for part in parts[k:]]
        return Jet(tuple(parts), argument.order)

    def _entry(self, sequence: Sequence, place: int) -> Jet:
        if place < 1:
            return self._jet(fmpq(0))
        if sequence.ahead and place > self.length:
            return Jet((self.grading.zero(self.length),))
        table = self.sequences[sequence.name]
        while place not in table:  # in order, so that the recursion stays shallow
            index = self.length - len(table) if sequence.ahead else len(table) + 1
            table[index] = self._jet(self._read(sequence.body, {sequence.argument: fmpq(index)}))
        return table[place]


def _key(value: Jet) -> tuple[object, ...]:
    return value.order, *((part.valuation, *part.body.coeffs()) for part in value.parts)

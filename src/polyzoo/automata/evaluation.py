"""The value of an expression, and the truth of a test, for given numbers."""

import operator
from collections.abc import Callable, Mapping

from polyzoo.automata import syntax

Values = Mapping[str, int]

RELATIONS: dict[str, Callable[[int, int], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
_FUNCTIONS: dict[str, Callable[..., int]] = {"abs": abs, "min": min, "max": max}


def value_of(expression: syntax.Linear | syntax.Term, values: Values) -> int:
    match expression:
        case str(name):
            return values[name]
        case syntax.Linear(constant, terms):
            return constant + sum(factor * value_of(term, values) for factor, term in terms)
        case syntax.Remainder(value, modulus):
            return value_of(value, values) % modulus
        case syntax.Indicator(test):
            return int(holds(test, values))
        case syntax.Call(function, arguments):
            return _FUNCTIONS[function](*(value_of(argument, values) for argument in arguments))


def holds(test: syntax.Test, values: Values) -> bool:
    match test:
        case syntax.Compare(left, relation, right):
            return RELATIONS[relation](value_of(left, values), value_of(right, values))
        case syntax.Not(inner):
            return not holds(inner, values)
        case syntax.And(tests):
            return all(holds(inner, values) for inner in tests)
        case syntax.Or(tests):
            return any(holds(inner, values) for inner in tests)

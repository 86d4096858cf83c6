"""Take a constant into a sum, as the term before its first. So 1 − Σ_{n≥1} becomes one q-Bessel series, Σ_{n≥0}."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from polyzoo.algebra.formula import Definition, Entry, Formula, Iterated, running_entries, with_values
from polyzoo.algebra.rational_functions import RationalFunction, symbol


def _one_step_back(whole: Iterated) -> tuple[RationalFunction, Iterated]:
    """The term of the sum at s = 1 that would come before its first; and the longer sum, over that term."""
    s = whole.variable
    body = (whole.body / whole.factor).substitute({s: symbol(s) / whole.base**whole.stride})
    first = body.substitute({s: 1})
    return first, replace(whole, body=body / first, floor=body.valuation(s))


def _absorbed(formula: Formula, name: str, whole: Iterated, new_name: str) -> Formula:
    first, longer = _one_step_back(whole)
    value = {Entry(name, fixed=True): first * (symbol(Entry(new_name, fixed=True)) - 1)}
    where: dict[str, Definition] = {}
    for other, definition in formula.where.items():
        where |= {new_name: longer} if other == name else {other: with_values(definition, value)}
    return replace(formula, value=formula.value.substitute(value), where=where)


def with_constants_absorbed(formula: Formula, fresh: Callable[[], str]) -> Formula:
    """Wherever that makes it shorter. Only the sums that are used at s = 1 alone are tried."""
    for name in list(formula.where):
        whole, bodies = formula.where[name], [formula.value, *(each.body for each in formula.where.values())]
        entries = {each for body in bodies for each in body.free if isinstance(each, Entry) and each.name == name}
        if isinstance(whole, Iterated) and entries == {Entry(name, fixed=True)} and not running_entries(whole.body):
            with suppress(ZeroDivisionError):  # the earlier term is 0, or has a pole
                formula = min(formula, _absorbed(formula, name, whole, fresh()), key=lambda each: each.size)
    return formula

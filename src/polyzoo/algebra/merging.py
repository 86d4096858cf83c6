"""Find the pieces of a formula that have the same definition, up to the names of pieces that are equal themselves."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from functools import partial

from polyzoo.algebra.formula import Branch, Definition, Entry, Formula, Piece, SmallRoots, with_parts
from polyzoo.algebra.rational_functions import ZERO, RationalFunction, symbol


def renamed(value: RationalFunction, names: Mapping[str, str]) -> RationalFunction:
    pieces = [each for each in value.free if isinstance(each, Piece | Entry) and each.name in names]
    return value.substitute({each: symbol(each._replace(name=names[each.name])) for each in pieces})


def _firsts(keys: Mapping[str, Hashable]) -> dict[str, str]:
    """From each name to the first that has its key."""
    first: dict[Hashable, str] = {}
    return {name: first.setdefault(key, name) for name, key in keys.items()}


def equal_pieces(where: Mapping[str, Definition]) -> dict[str, str]:
    """From each name to the first piece that is equal to it.

    Sequences refer to themselves, so all pieces of one kind are first taken as equal. They are then told apart until
    each group has one definition, as the states of an automaton are.
    """

    def kind(name: str) -> Hashable:
        return name if isinstance(where[name], SmallRoots | Branch) else replace(where[name], body=ZERO)

    def body(name: str) -> RationalFunction | None:
        try:
            return renamed(where[name].body, groups)
        except ZeroDivisionError:  # it divides by a difference of pieces that are not yet told apart
            return None

    groups = _firsts({name: kind(name) for name in where})
    while (finer := _firsts({name: (groups[name], body(name)) for name in where})) != groups:
        groups = finer
    return groups


def merged(formula: Formula, names: Mapping[str, str]) -> Formula:
    where = {
        name: replace(each, body=renamed(each.body, names))
        for name, each in formula.where.items()
        if names[name] == name
    }
    return Formula(renamed(formula.value, names), where, formula.grading)


def with_names(formula: Formula, names: Mapping[str, str]) -> Formula:
    """No two of its pieces may get the same name."""
    where = {}
    for name, definition in formula.where.items():
        if isinstance(definition, SmallRoots):
            definition = replace(definition, names=tuple(names.get(each, each) for each in definition.names))
        where[names.get(name, name)] = with_parts(definition, partial(renamed, names=names))
    return Formula(renamed(formula.value, names), where, formula.grading)

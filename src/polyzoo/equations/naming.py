"""Other names for the pieces of an answer, in its formula and in its derivation alike."""

from collections import defaultdict
from collections.abc import Container, Iterable, Mapping
from dataclasses import replace
from itertools import count
from string import digits

from polyzoo.algebra.formula import Formula
from polyzoo.algebra.merging import renamed, with_names
from polyzoo.algebra.rational_functions import RationalFunction, symbol
from polyzoo.equations.answer import Answer, DerivationStep, Equation
from polyzoo.equations.linear import Term


def _renamed_side(side: RationalFunction, names: Mapping[str, str]) -> RationalFunction:
    """A derivation writes the value of a sum as a Term."""
    terms = [each for each in side.free if isinstance(each, Term) and each.unknown in names]
    return renamed(side, names).substitute({x: symbol(x._replace(unknown=names[x.unknown])) for x in terms})


def renamed_step(step: DerivationStep, names: Mapping[str, str]) -> DerivationStep:
    if isinstance(step, Formula):
        return with_names(step, names)
    if isinstance(step, Equation):
        left, right = step
        if isinstance(right, RationalFunction):
            right = _renamed_side(right, names)
        return Equation(_renamed_side(left, names), right)
    return step


def renumbered(answer: Answer, pieces: Iterable[str], reserved: Container[str]) -> Answer:
    """The pieces of each letter are numbered from 1, with no gaps. Those that only the derivation has come last."""
    assert answer.formula
    numbers: dict[str, count[int]] = defaultdict(lambda: count(1))
    names = {}
    for old in dict.fromkeys([*answer.formula.where, *pieces]):
        stem = old.rstrip(digits)
        names[old] = next(new for k in numbers[stem] if (new := f"{stem}{k}") not in reserved)
    derivation = tuple(renamed_step(step, names) for step in answer.derivation)
    return replace(answer, formula=with_names(answer.formula, names), derivation=derivation)

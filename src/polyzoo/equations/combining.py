"""Sums of answers."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from operator import and_
from string import digits
from typing import NamedTuple

from polyzoo.algebra.formula import Branch, Formula, Piece
from polyzoo.algebra.merging import with_names
from polyzoo.algebra.rational_functions import ZERO, RationalFunction, symbol, total
from polyzoo.algebra.series import Grading
from polyzoo.equations.answer import Answer, Derivation, Equation, Heading, derived_answer, unsolved
from polyzoo.equations.solvers.workspace import Workspace


class Summand(NamedTuple):
    factor: RationalFunction
    answer: Answer
    title: str


def _taken_in(formula: Formula, space: Workspace) -> RationalFunction:
    """Its value, once its pieces are in the workspace under fresh names."""
    names = {name: space.fresh(name.rstrip(digits)) for name in formula.where}
    formula = with_names(formula, names)
    space.where |= formula.where
    return formula.value


def weighted_sum(parts: Sequence[Summand], grading: Grading) -> Answer:
    """The first part that is unsolved, if there is one."""
    space, value = Workspace(grading), ZERO
    derivation: Derivation = ()
    for number, (factor, answer, title) in enumerate(parts, 1):
        if not answer.formula:
            return answer if len(parts) == 1 else replace(answer, reason=f"{title} is not solved. {answer.reason}")
        if any(isinstance(each, Branch) for each in answer.formula.where.values()):
            return unsolved(f"{title} has no explicit formula.")
        value += factor * _taken_in(answer.formula, space)
        derivation += (Heading(f"Part {number}"), f"{title} has the series ⟦P{number}⟧.", *answer.derivation)
        derivation += (f"In this part, write ⟦F⟧ for ⟦P{number}⟧. Then", answer.formula)
    whole = total(part.factor * symbol(Piece(f"P{number}")) for number, part in enumerate(parts, 1))
    derivation += (Heading("Together"), "With the pieces numbered afresh,", Equation(symbol(Piece("F")), whole))
    answer = derived_answer(space.formula(value).pruned())
    evidence = reduce(and_, (part.answer.evidence for part in parts), answer.evidence)
    return replace(answer, evidence=evidence, derivation=derivation)

"""From a solver's formula to an answer: its kind, its minimal polynomial, and its form in radicals."""

from collections.abc import Iterator
from dataclasses import replace

from polyzoo.algebra.elimination import F, minimal_polynomial
from polyzoo.algebra.formula import Formula, SmallRoots, SquareRoot
from polyzoo.algebra.radicals import in_radicals
from polyzoo.equations.answer import Answer
from polyzoo.equations.solvers.workspace import Workspace

_LONGEST_RADICALS = 150


def with_polynomial(answer: Answer) -> Iterator[Answer]:
    """Better and better versions of an algebraic answer: with its minimal polynomial, and then in radicals."""
    if answer.kind != "algebraic" or not (formula := answer.formula):
        return
    try:
        whole = answer.polynomial or minimal_polynomial(formula)
    except ArithmeticError as error:
        yield replace(answer, reason=f"The minimal polynomial was not found: {error or 'a divisor vanished'}.")
        return
    yield (answer := replace(answer, polynomial=whole, reason=None))
    space = Workspace(formula.grading, formula.where)
    if found := in_radicals(whole, F, formula, lambda: space.fresh("R")):
        if whole.degree(F) == 1:
            yield replace(answer, kind="rational", formula=found)
        elif whole.degree(F) == 2 or found.size <= max(_LONGEST_RADICALS, formula.size):
            yield replace(answer, formula=found, derivation=(*answer.derivation, *_before_radicals(formula)))


def _before_radicals(formula: Formula) -> Iterator[str | Formula]:
    if any(isinstance(each, SmallRoots | SquareRoot) for each in formula.where.values()):
        yield "This gives"
        yield formula
        yield "Eliminating the roots leaves the minimal polynomial, which is solved in radicals."

"""A moment, from a formula that marks its statistic: the sum of C(X, k) is the k-th derivative at 1, over k!."""

from collections.abc import Iterator
from dataclasses import replace
from math import factorial

from polyzoo.algebra.formula import Definition, Formula, Piece, SquareRoot
from polyzoo.algebra.rational_functions import RationalFunction, symbol, total
from polyzoo.equations.answer import Answer, Heading, derived_answer, unsolved
from polyzoo.equations.linear import LinearSystem
from polyzoo.equations.moments import differentiated
from polyzoo.planning.problem import MOMENT_MARK, Problem


def _derivative(value: RationalFunction, where: dict[str, Definition]) -> RationalFunction:
    """Every piece is a square root."""
    roots = (piece for piece in value.free if isinstance(piece, Piece))
    return value.derivative(MOMENT_MARK) + total(
        value.derivative(root) * _derivative(where[root.name].body, where) / (2 * symbol(root)) for root in roots
    )


def _moment(problem: Problem, answer: Answer) -> Answer:
    assert problem.moment
    if not answer.formula:
        return answer
    where, (statistic, order, _) = dict(answer.formula.where), problem.moment
    if not all(isinstance(each, SquareRoot) for each in where.values()):
        return unsolved(f"The series that marks the {statistic} is solved, but not in a form that is differentiated.")
    value = answer.formula.value * symbol(MOMENT_MARK) ** problem.marked().sums[-1].constant
    for _ in range(order):
        value = _derivative(value, where)
    try:
        value = value.substitute({MOMENT_MARK: 1}) / factorial(order)
        where = {name: replace(each, body=each.body.substitute({MOMENT_MARK: 1})) for name, each in where.items()}
    except ZeroDivisionError:
        return unsolved(f"The formula that marks the {statistic} has an apparent pole where the mark is 1.")
    told = f"With ⟦{MOMENT_MARK}⟧ marking ⟪{statistic}⟫, the series is"
    steps = (Heading("The total"), told, answer.formula, f"The answer is its derivative at ⟦{MOMENT_MARK} = 1⟧.")
    found = derived_answer(Formula(value, where, problem.grading).pruned())
    return replace(found, evidence=answer.evidence, derivation=(*answer.derivation, *steps))


def derivatives(problem: Problem, answers: Iterator[Answer]) -> Iterator[Answer]:
    return (_moment(problem, answer) for answer in answers)


def with_its_moment(system: LinearSystem, problem: Problem) -> tuple[LinearSystem, list[str]]:
    """From the equations of the marked problem, those of its moment; and a sentence that says so. It may have none."""
    if not problem.moment:
        return system, []
    constant = symbol(MOMENT_MARK) ** problem.marked().sums[-1].constant
    system = replace(system, answer={term: constant * factor for term, factor in system.answer.items()})
    told = f"A variable marks ⟪{problem.moment.statistic}⟫, and each equation is differentiated in it, at 1."
    return differentiated(system, MOMENT_MARK, problem.moment.order), [told]

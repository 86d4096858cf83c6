"""Find a closed form within a time limit, and check it against counted shapes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from polyzoo.algebra.formula import Formula
from polyzoo.algebra.rational_functions import ONE
from polyzoo.equations.answer import OUT_OF_TIME, Answer, Heading, unsolved
from polyzoo.equations.checking import checked
from polyzoo.equations.combining import Summand, weighted_sum
from polyzoo.equations.solvers.answers import with_polynomial
from polyzoo.geometry.symmetry import TRANSPOSE, Symmetry
from polyzoo.planning.choose import Candidate, Chooser, NoOfferError, in_words
from polyzoo.planning.method import Method
from polyzoo.planning.problem import Problem
from polyzoo.planning.reference import reference_of
from polyzoo.planning.request import Moment, Query
from polyzoo.planning.task import Task
from polyzoo.runtime.deadline import best_within

_WORTH_CHANGING = 0.7  # a later offer must shorten the formula to this share
_DEEPEST = 2  # sums within sums


def _saying_so(symmetry: Symmetry, answers: Iterator[Answer]) -> Iterator[Answer]:
    """The sentence goes under the derivation's first heading."""
    if symmetry == TRANSPOSE:
        told = "The shape is transposed first, so that its rows become the columns."
    else:
        east, north = symmetry.axes
        told = f"The shape is turned or reflected first: East goes to {east}, and North to {north}."
    for answer in answers:
        steps = answer.derivation
        yield replace(answer, derivation=(steps[0], told, *steps[1:])) if steps else answer


SOLVING: Task[Problem, Iterator[Answer]] = Task(
    "solve",
    ("solve",),
    lambda query: Problem.of(query.shapes, query.by, query.moment),
    lambda method, problem: method.solve_moment(problem) if problem.moment else method.solve(problem),
    _saying_so,
    by_rank=True,
)


def _is_readable(formula: Formula) -> bool:
    return formula.depth <= _DEEPEST


def _is_better(answer: Answer, best: Answer, is_same_method: bool) -> bool:
    if answer.formula and best.formula:
        if _is_readable(answer.formula) != _is_readable(best.formula):
            return _is_readable(answer.formula)
        return answer.kind == "rational" or answer.formula.size < _WORTH_CHANGING * best.formula.size
    if answer.formula or best.formula:
        return bool(answer.formula)
    # The first equation is the one that the user expects, with the reason of the last solver that tried it.
    return is_same_method and (not best.equations or answer.equations == best.equations)


def _of_choices(
    chooser: Chooser[Problem, Iterator[Answer]], choices: list[Candidate[Iterator[Answer]]]
) -> Iterator[Answer]:
    """Offers of one method and rank compete for the shortest formula. The next rank is tried if none is readable."""
    best, winner = None, choices[0]
    for _, rivals in groupby(choices, lambda choice: (choice.method, choice.offer.rank)):
        for choice in rivals:
            for answer in choice.offer.run(chooser.resources):
                if not best or choice is winner or _is_better(answer, best, choice.method is winner.method):
                    best, winner = answer, choice
                    yield best
            if best and best.kind in ("rational", "algebraic"):
                return
        if best and best.formula and _is_readable(best.formula):
            return


def _by_methods(methods: Sequence[Method], problem: Problem) -> Iterator[Answer]:
    chooser = Chooser(methods, SOLVING)
    try:
        choices = chooser.choices(problem)
    except NoOfferError as error:
        query = Query(problem.shapes, problem.by, 0, problem.moment)
        reason = f"polyzoo can count {in_words(query)}, but has no way to derive its generating function."
        answer = unsolved(f"{reason} {chooser.way_out(query)}".strip())
        yield replace(answer, derivation=(Heading("Why no method applies"), *error.reasons))
    else:
        yield from _of_choices(chooser, choices)


def _as_a_sum(problem: Problem) -> Iterator[tuple[int, Problem, str]]:
    """Its summands, each with a factor and a title. A class with a `not` is a difference, and a power is a sum."""
    if problem.shapes.is_difference:
        for sign, shapes in zip((1, -1), problem.shapes.as_difference(), strict=True):
            yield sign, replace(problem, shapes=shapes), f"The class '{shapes}'"
    elif problem.moment and problem.moment.is_power:
        statistic = problem.moment.statistic
        for k, factor in problem.moment.factors.items():
            yield factor, replace(problem, moment=Moment(statistic, k)), f"The total of ⟪binomial({statistic}, {k})⟫"


def _without_offset(methods: Sequence[Method], problem: Problem) -> Iterator[Answer]:
    if not (summands := list(_as_a_sum(problem))):
        yield from _by_methods(methods, problem)
        return
    parts = []
    for factor, summand, title in summands:
        *_, answer = _without_offset(methods, summand)
        parts.append(Summand(factor * ONE, answer, title))
        if not answer.formula:
            break
    yield weighted_sum(parts, problem.grading)


def answers(methods: Sequence[Method], problem: Problem) -> Iterator[Answer]:
    """Better and better ones, which are not checked yet."""
    best = None
    for best in _without_offset(methods, problem):
        if problem.offset != 1:
            best = weighted_sum([Summand(problem.offset, best, "Without the constants, the class")], problem.grading)
        yield best
    if best and not best.polynomial:
        yield from with_polynomial(best)


def unchecked_answer(methods: Sequence[Method], problem: Problem, seconds: float) -> Answer:
    """The solvers run in a child process, since FLINT cannot be interrupted."""
    solvers = [method for method in methods if SOLVING.is_done_by(method)]
    answer = best_within(seconds, answers, solvers, problem) or unsolved(OUT_OF_TIME)
    return replace(answer, evidence=answer.evidence & problem.shapes.evidence)


def solved(methods: Sequence[Method], problem: Problem, seconds: float) -> Answer:
    answer = unchecked_answer(methods, problem, seconds)
    return checked(answer, reference_of(methods, problem)) if answer.formula else answer

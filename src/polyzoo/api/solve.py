"""`solve`: the generating function of a class."""

from collections.abc import Sequence
from functools import partial

from polyzoo.algebra.expansion import Terms
from polyzoo.analysis.guessing import conjectured
from polyzoo.analysis.laws import counted_terms
from polyzoo.api.arguments import class_on, seconds, whole_number
from polyzoo.api.solution import Solution
from polyzoo.classes.names import parse_statistics
from polyzoo.defaults import DEFAULT_TIME_LIMIT
from polyzoo.equations.answer import Answer
from polyzoo.equations.checking import terms_of_answer
from polyzoo.errors import InputError
from polyzoo.methods.counting import request_of, true_terms
from polyzoo.methods.problem import Problem
from polyzoo.methods.solving import solved
from polyzoo.output.tables import exact_rows
from polyzoo.progress import notice

_TERMS_OF_THE_UNSOLVED = 10
_TERMS_TO_GUESS_FROM = 200
_SECONDS_TO_COUNT = 3


def problem_for(shape_class: str, by: str | Sequence[str], lattice: str = "square") -> Problem:
    problem = Problem(class_on(shape_class, lattice), parse_statistics(by))
    request_of(problem.up_to(1000), problem.ordered, 1000)  # refuses a series with infinite coefficients
    return problem


def answer_for(problem: Problem, time_limit: float) -> Answer:
    return solved(problem, seconds(time_limit), partial(true_terms, problem))


def _degree(problem: Problem, n: int) -> int:
    """The degree that holds all terms whose first statistic is at most n."""
    try:
        most = request_of(problem.shapes, problem.by, n).most
    except InputError:
        notice(f"Infinitely many shapes have {problem.by[0]} at most {n}, so -n bounds {' + '.join(problem.sizes)}.")
        return n
    degree = sum(most[name] for name in problem.sizes)
    return min(degree, most["half-perimeter"]) if len(problem.sizes) == 2 else degree


def _terms(problem: Problem, answer: Answer, n: int) -> Terms:
    terms = terms_of_answer(answer, partial(true_terms, problem), _degree(problem, n))
    return {key: count for key, count in terms.items() if key[0] <= n}


def solve(
    shape_class: str,
    by: str | Sequence[str] = "area",
    n: int | None = None,
    *,
    lattice: str = "square",
    explain: bool = False,
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> Solution:
    """The generating function of the class, derived and then checked against counted shapes.

    With n, it also has the terms of its own expansion. With `explain`, it prints with its derivation. After
    `time_limit` seconds, it holds what was found by then.

    >>> solve("column-convex").formula
    'q*(1 - q)**3/(1 - 5*q + 7*q**2 - 4*q**3)'
    """
    problem = problem_for(shape_class, by, lattice)
    n = None if n is None else whole_number("n", n)
    answer = answer_for(problem, time_limit)
    if not answer.formula and len(problem.by) == 1:
        terms_known = counted_terms(problem, None, _TERMS_TO_GUESS_FROM, min(time_limit, _SECONDS_TO_COUNT))
        answer = conjectured(answer, terms_known, problem.variables[0])
    if n is None and not answer.formula:
        n = _TERMS_OF_THE_UNSOLVED if problem.sizes[0] == problem.by[0] else _TERMS_OF_THE_UNSOLVED // 2
    terms = None if n is None else exact_rows(_terms(problem, answer, n))
    text = " ".join(shape_class.split())
    marks = ", ".join(f"{name} ({variable})" for name, variable in zip(problem.by, problem.variables, strict=True))
    about = {"class": text, "lattice": problem.shapes.lattice, "by": problem.by}
    return Solution(terms, f"{text}, by {marks}", about, problem.by, answer, problem.grading, explain)

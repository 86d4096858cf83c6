"""`solve`: the generating function of a class."""

import re
from collections.abc import Sequence

from polyzoo.algebra.rational_functions import RationalFunction
from polyzoo.analysis.guessing.conjectures import conjectured
from polyzoo.api.arguments import class_on, lattice_called, only, seconds, tell_of_site_perimeter, whole_number
from polyzoo.api.headings import Headings, on_lattice
from polyzoo.api.question import Question
from polyzoo.api.solution import Solution
from polyzoo.api.weights import GivenWeights, effective, weights_in
from polyzoo.defaults import DEFAULT_TIME_LIMIT
from polyzoo.equations.answer import Answer
from polyzoo.equations.checking import HIGHEST_TOTAL_DEGREE, DisagreementError, with_terms
from polyzoo.errors import InputError
from polyzoo.geometry.properties import Statistic
from polyzoo.geometry.statistics import CLASSICAL, HALF_PERIMETER
from polyzoo.io.formulas.proofreading import require_right_as_printed
from polyzoo.io.tables import Terms, exact_rows
from polyzoo.language.described import definition_of
from polyzoo.language.names import names_of
from polyzoo.language.parse import parse_statistics
from polyzoo.methods.catalogue import METHODS
from polyzoo.planning.counting import counted, is_slow, require_countable
from polyzoo.planning.finite import solve_by_counting
from polyzoo.planning.limits import request_for
from polyzoo.planning.problem import MOMENT_MARK, Problem
from polyzoo.planning.reference import reference_of, true_terms
from polyzoo.planning.request import Moment, Query
from polyzoo.planning.solving import solved
from polyzoo.planning.weighted_answers import marked_problem, values_of, weighted_reference, with_weights
from polyzoo.planning.weights import Weighting
from polyzoo.runtime.progress import notice

_TERMS_OF_THE_UNSOLVED = 10
_SECONDS_FOR_THE_FIRST_TERMS = 60
_SECONDS_TO_COUNT = 3
_SECONDS_TO_FIND_THE_DEGREE = 2
_FAR_DEGREE = 1000
_SOLVERS_NAMES = re.compile(rf"s|F|D*G\d*|[LPS]\d+|{MOMENT_MARK}")


def _require_free_names(problem: Problem) -> None:
    for variable in filter(_SOLVERS_NAMES.fullmatch, problem.variables):
        raise InputError(f"The name '{variable}' is a variable of the equations. Choose another.")


def problem_for(
    shape_class: str,
    by: str | Sequence[str],
    lattice: str = "square",
    total: Statistic | None = None,
    weights: Weighting = (),
) -> Problem:
    shapes = class_on(shape_class, lattice)
    problem = Problem.of(shapes, parse_statistics(by, shapes.lattice), Moment.for_total(total) if total else None)
    tell_of_site_perimeter(shape_class, shapes, [*problem.by, total, *(each.statistic for each in weights)])
    _require_free_names(marked := marked_problem(problem, weights))
    request_for(marked.up_to(_FAR_DEGREE))  # refuses a series with infinite coefficients
    require_countable(METHODS, marked.up_to(0))
    if problem.by[0].least < 0:
        true_terms(METHODS, marked, 0)  # refuses one with negative powers
    return problem


def answer_for(problem: Problem, time_limit: float) -> Answer:
    answer = solved(METHODS, problem, seconds(time_limit))
    if answer.formula:
        return answer
    return solve_by_counting(problem, reference_of(METHODS, problem), time_limit) or answer


def _degree(problem: Problem, n: int) -> int:
    """The degree that holds all terms whose first statistic is at most n."""
    query = Query(problem.shapes, problem.by, n)
    try:
        upper_bound = request_for(query).upper_bound
        degree = sum(
            min(upper_bound[size], n) if size is problem.by[0] else upper_bound[size] for size in problem.sizes
        )
    except (InputError, KeyError):  # the shapes, or one of the sizes, have no upper bound
        sizes = " + ".join(names_of(problem.sizes))
        notice(f"The terms with {problem.by[0]} at most {n} may have no end, so n bounds {sizes}.")
        return n
    are_sides = len(problem.sizes) == 2 and set(problem.sizes) <= CLASSICAL
    degree = min(degree, upper_bound[HALF_PERIMETER]) if are_sides and problem.shapes.lattice.is_grid else degree
    if degree > max(n, HIGHEST_TOTAL_DEGREE) and not is_slow(METHODS, query, _SECONDS_TO_FIND_THE_DEGREE):
        places = [problem.by.index(size) for size in problem.sizes]  # the upper bounds may be far from sharp
        return max((sum(key[place] for place in places) for key in counted(METHODS, query).table), default=0)
    return degree


def _default_size(problem: Problem) -> int:
    return _TERMS_OF_THE_UNSOLVED if problem.sizes[0] == problem.by[0] else _TERMS_OF_THE_UNSOLVED // 2


def has_whole_rows(problem: Problem) -> bool:
    """Whether each value of the first statistic has finitely many shapes, so that all its terms can be given."""
    try:
        request_for(Query(problem.shapes, problem.by, _FAR_DEGREE))
    except InputError:
        return len(problem.by) == 1
    return True


def _weighted(
    problem: Problem, weights: Weighting, n: int | None, time_limit: float
) -> tuple[Answer, Terms | None, dict[str, RationalFunction]]:
    """Where the weights cannot be put into the formula, it keeps their variables.

    Those come last, with their values.
    """
    reference, degree = weighted_reference(METHODS, problem, weights), _default_size(problem) if n is None else n
    reference.terms(_TERMS_OF_THE_UNSOLVED // 2)  # refuses weights at which the sums diverge
    marked = answer_for(marked_problem(problem, weights), time_limit)
    answer = with_weights(marked, problem, weights, reference, time_limit)
    if answer and n is None:
        return answer, None, {}
    full = degree if len(problem.by) == 1 else _degree(problem, degree)
    answer, terms = with_terms(answer, reference, full) if answer else (None, reference.terms(full))
    rows = exact_rows({key: value for key, value in terms.items() if key[0] <= degree})
    return (answer, rows, {}) if answer else (marked, rows, values_of(problem, weights))


def _with_rows(problem: Problem, answer: Answer, n: int | None) -> tuple[Answer, Terms | None]:
    if n is None and answer.formula:
        return answer, None
    if n is None:
        n = reference_of(METHODS, problem).quick_degree(_default_size(problem), _SECONDS_FOR_THE_FIRST_TERMS)
    answer, terms = with_terms(answer, reference_of(METHODS, problem), _degree(problem, n))
    return answer, exact_rows({key: count for key, count in terms.items() if key[0] <= n})


def _with_conjecture(
    problem: Problem, unsolved: Answer, n: int | None, time_limit: float
) -> tuple[Answer, Terms | None]:
    try:
        return _with_rows(problem, conjectured(problem, unsolved, min(time_limit, _SECONDS_TO_COUNT)), n)
    except DisagreementError:  # the further terms refute it
        return _with_rows(problem, unsolved, n)


def solve(
    shape_class: str,
    by: str | Sequence[str] = "area",
    n: int | None = None,
    *,
    total: str | None = None,
    lattice: str = "square",
    explain: bool = False,
    time_limit: float = DEFAULT_TIME_LIMIT,
    weight: GivenWeights = None,
) -> Solution:
    """The generating function of a class, derived and then checked against counted shapes.

    Parameters:
        shape_class: Conditions joined by `&`, such as `"bargraph & step(left != right)"`.
        by: The statistics, in a comma list or a sequence. Each gets a variable.
        n: Also give the terms whose first statistic is at most n.
        total: A statistic, whose sum over the shapes stands in place of their number.
        lattice: A [lattice](../guides/lattices.md), such as `"triangular"`, `"cubic"` or the path of a JSON file.
        explain: Whether the result prints with its derivation.
        time_limit: After that many seconds, the result holds what was found by then.
        weight: Such as `{"area": "1/2"}` or `["area=1/2"]`. Each shape then counts (1/2)^area times.

    Returns:
        The `Solution`. If there is no formula, its kind is `unsolved`, and it has the reason and the first terms.

    Raises:
        InputError: An argument is malformed, or a coefficient is infinite.
        UnsupportedError: No method takes the request. The message names the nearest that one takes.
        LimitError: The class is too complex, or n is too large.
        InternalError: The formula failed its check, and is withheld.

    >>> solve("column-convex").formula
    'q*(1 - q)**3/(1 - 5*q + 7*q**2 - 4*q**3)'
    """
    summed = None if total is None else only("total", parse_statistics(total, lattice_called(lattice), powers=True))
    weights = effective(given := weights_in(weight, lattice_called(lattice)))
    problem = problem_for(shape_class, by, lattice, summed, weights)
    n, values = None if n is None else whole_number("n", n), dict[str, RationalFunction]()
    if weights:
        answer, terms, values = _weighted(problem, weights, n, seconds(time_limit))
    elif (answer := answer_for(problem, time_limit)).formula or len(problem.by) > 1:
        answer, terms = _with_rows(problem, answer, n)
    else:
        answer, terms = _with_conjecture(problem, answer, n, time_limit)
    require_right_as_printed(answer)
    text, written = " ".join(shape_class.split()), marked_problem(problem, weights) if values else problem
    headings, names = Headings.of(problem.by, summed, given), names_of(problem.by)
    pairs = zip(written.by, written.variables, strict=True)
    marks = ", ".join(f"{definition_of(statistic)} ({variable})" for statistic, variable in pairs)
    about = {"class": text, "lattice": problem.shapes.lattice.name, "by": names} | headings.about()
    title = f"{headings.title(on_lattice(text, problem.shapes.lattice.name))}, by {marks}"
    sizes = int(max(0, problem.by[0].least_on(problem.shapes.lattice))), _default_size(problem) if n is None else n
    question = Question.of(text, problem.shapes, problem.by, summed, given)
    page = title, about, (*names, headings.last)
    return Solution(terms, *page, answer, written.grading, explain, *sizes, question, values, has_whole_rows(problem))

"""A finite class that is small enough needs no equation: its series is the table of all its shapes."""

from dataclasses import replace
from math import inf

from polyzoo.algebra.rational_functions import laurent_polynomial
from polyzoo.equations.answer import Answer, Heading, rational_answer
from polyzoo.equations.checking import ReferenceSeries
from polyzoo.geometry.properties import Statistic
from polyzoo.geometry.statistics import AREA
from polyzoo.planning.limits import stated_limits, zero_if_empty
from polyzoo.planning.problem import Problem

_HIGHEST_DEGREE = 2000
_MOST_TERMS = 5000


def _upper_bounds(problem: Problem) -> dict[Statistic, float]:
    return zero_if_empty(problem.shapes, stated_limits(problem.shapes, problem.sizes))


def is_finite(problem: Problem) -> bool:
    """True is a proof, from the class's bounds."""
    return _upper_bounds(problem)[AREA] < inf


def solve_by_counting(problem: Problem, reference: ReferenceSeries, seconds: float) -> Answer | None:
    upper_bound = _upper_bounds(problem)
    largest = sum(upper_bound[size] for size in problem.sizes)
    if upper_bound[AREA] == inf or largest > _HIGHEST_DEGREE:
        return None
    degree = int(largest)
    if reference.quick_degree(degree, seconds) < degree or len(terms := reference.terms(degree)) > _MOST_TERMS:
        return None
    answer = rational_answer(
        laurent_polynomial(problem.variables, {key: int(count) for key, count in terms.items()}),
        problem.grading,
        problem.shapes.evidence,
    )
    told = "The bounds leave finitely many shapes, and all of them were counted."
    return replace(answer, derivation=(Heading("Counting"), told), checked_degree=degree)

"""Whether the first counts of a class can speak for all of them.

They cannot while a constant or a bound has not had its effect: up to there, they are the counts of another class.
"""

from dataclasses import replace
from fractions import Fraction

from polyzoo.analysis.guessing.fits import LEAST_SPARE
from polyzoo.analysis.terms import Terms
from polyzoo.errors import InputError, UnsupportedError
from polyzoo.geometry.properties import Bound
from polyzoo.language.described import Described
from polyzoo.language.shape_class import ShapeClass
from polyzoo.methods.catalogue import METHODS
from polyzoo.planning.counting import Counting, affordable_size
from polyzoo.planning.problem import Problem
from polyzoo.planning.reference import telling_degree, true_terms
from polyzoo.planning.request import Query

_SECONDS_TO_COMPARE = 3
_STILL_RISING = Fraction(21, 20)


def telling_size(problem: Problem) -> int:
    """Up to this size, some constant may not have had its effect."""
    has_constants = problem.shapes.has_constants or problem.shapes.strip
    is_described = any(isinstance(each, Described) for each in (*problem.by, *problem.summed))
    return telling_degree(problem) if has_constants or is_described else 0


def passes_constants(problem: Problem, terms: Terms) -> bool:
    return len(terms.values) > telling_size(problem) + LEAST_SPARE


def _shares_removed(problem: Problem, looser: ShapeClass, terms: Terms) -> list[Fraction] | None:
    """At each size that the looser class has, the share of its shapes that the class lacks.

    None if the looser class cannot be counted as far, and may thus differ by any amount.
    """
    n = len(terms.values) - 1
    query = Query(looser, problem.by, n)
    try:
        if affordable_size(METHODS, query, max(_SECONDS_TO_COMPARE, _seconds_of(problem, n))) < n:
            return None
        counts = true_terms(METHODS, replace(problem, shapes=looser, moment=None), n)
    except (InputError, UnsupportedError):  # without the bound, there may be infinitely many shapes of one size
        return None
    return [1 - Fraction(int(terms.values[size]), count) for (size,), count in sorted(counts.items())]


def _seconds_of(problem: Problem, n: int) -> float:
    return Counting(METHODS).seconds(Query(problem.shapes, problem.by, n))


def _is_yet_to_act(bound: Bound, shares: list[Fraction]) -> bool:
    """An upper bound that removes more and more shapes changes the growth, but only once it removes most of them."""
    if not any(shares):
        return True
    latest, earlier = max(shares[-2:]), max(shares[: 3 * len(shares) // 4][-2:], default=0)
    return bound.relation in ("<=", "==") and _STILL_RISING * earlier < latest < Fraction(1, 2)


def bound_without_effect(problem: Problem, terms: Terms) -> Bound | None:
    """One that these counts, from size 0 on, say nothing about. The class is counted again without each bound."""
    shapes = problem.shapes
    for bound in sorted(shapes.bounds, key=str):
        shares = _shares_removed(problem, replace(shapes, bounds=shapes.bounds - {bound}), terms)
        if shares is not None and _is_yet_to_act(bound, shares):
            return bound
    return None

"""Solve or expand a user's system within a time limit, and check the answer against the system's own series."""

from polyzoo.algebra.expansion import Terms
from polyzoo.equations.answer import OUT_OF_TIME, Answer, unsolved
from polyzoo.equations.checking import ReferenceSeries, checked, expansion
from polyzoo.equations.expand import Expansion, total_degree
from polyzoo.equations.solvers.catalogue import answers_to
from polyzoo.equations.system import System
from polyzoo.runtime.deadline import best_within

_BY_NEWTON = 400
_SECONDS_TO_TRY = 5
_QUICK_DEGREE, _QUICK_FUNCTIONAL_DEGREE, _QUICK_TOTAL_DEGREE = 2100, 60, 24  # expansions of a few seconds


def reference_of(system: System) -> ReferenceSeries:
    """The system's own expansion. Its exponents are its constants."""
    series = Expansion(system, total_degree(system))
    if len(system.variables) > 1:
        quick = _QUICK_TOTAL_DEGREE if series.final.marks else _QUICK_FUNCTIONAL_DEGREE
    else:
        quick = _QUICK_DEGREE if series.plain else _QUICK_FUNCTIONAL_DEGREE
    quick = min(quick, series.highest_degree)
    highest_power = max(value.highest_power for value in [*system.equations.values(), *system.finally_set.values()])
    return ReferenceSeries(series.terms, lambda upper_bound, _: min(upper_bound, quick), highest_power + 3)


def solve_system(system: System, seconds: float) -> Answer:
    """The closed form, checked against the system's own expansion."""
    reference = reference_of(system)
    reference.terms(2)  # reports a specialisation that has no series
    answer = best_within(seconds, answers_to, system) or unsolved(OUT_OF_TIME)
    return checked(answer, reference) if answer.formula else answer


def expand_system(system: System, degree: int) -> Terms:
    """By rounds, or, for many terms of an algebraic series, by its recurrence."""
    series = Expansion(system, total_degree(system))
    is_long = series.plain and not series.final.marks and degree > _BY_NEWTON
    if is_long and (answer := solve_system(system, _SECONDS_TO_TRY)).polynomial:
        return expansion(answer, degree)
    return series.terms(degree)

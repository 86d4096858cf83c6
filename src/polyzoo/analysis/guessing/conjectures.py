"""What a class's counts suggest, where nothing was derived."""

from dataclasses import replace

from flint import fmpq

from polyzoo.analysis.guessing.effects import bound_without_effect, passes_constants, telling_size
from polyzoo.analysis.guessing.fits import LEAST_SPARE, Fit, fit_terms
from polyzoo.analysis.terms import Terms
from polyzoo.equations.answer import Answer
from polyzoo.equations.checking import MOST_TERMS_WITHOUT_POLYNOMIAL, expansion
from polyzoo.language.constants import stretch_of_heights
from polyzoo.methods.catalogue import METHODS
from polyzoo.planning.counting import is_slow, size_in_time
from polyzoo.planning.problem import Problem
from polyzoo.planning.reference import true_terms
from polyzoo.planning.request import Query

TERMS_TO_GUESS_FROM = 200
_MOST_TERMS = 4000
_TIMES_THE_CONSTANTS = 4
_TIMES_THE_DEGREE = 2


def counted_terms(problem: Problem, n: int | None, usual: int, seconds: float) -> Terms:
    """Up to n; or else that many terms, and more for large constants, as far as about that many seconds go."""
    if n is None:
        wanted = usual * problem.substitution.factor + _TIMES_THE_CONSTANTS * telling_size(problem)
        n = size_in_time(METHODS, Query(problem.shapes, problem.by, min(wanted, _MOST_TERMS), problem.moment), seconds)
    found = true_terms(METHODS, problem, n)
    return Terms(0, [fmpq(found.get((size,), 0)) for size in range(n + 1)])


def is_polynomial(fit: Fit) -> bool:
    """Zeros at the end do not show that a class is finite: its sizes may be far apart."""
    return bool(
        fit.kind == "rational" and fit.answer and fit.answer.formula and not fit.answer.formula.value.denominator.free
    )


def _holds_further(problem: Problem, answer: Answer, terms: Terms, seconds: float) -> bool:
    """A rule such as `right <= 20*left` puts G(s^20) into the equation, so new terms keep coming, ever further apart.

    Between them, a fit agrees with the counts and yet fails the equation. So it must agree until its own terms have
    passed through the equation once more. A fit that cannot be followed that far does not hold.
    """
    assert answer.polynomial
    stretch = stretch_of_heights(problem.shapes, [*problem.by, *problem.summed])
    far = _TIMES_THE_DEGREE * stretch * (answer.polynomial.highest_power + LEAST_SPARE)
    if stretch == 1 or far < len(terms.values):
        return True
    if not answer.formula or far > MOST_TERMS_WITHOUT_POLYNOMIAL or is_slow(METHODS, problem.up_to(far), seconds):
        return False
    return expansion(answer, far) == true_terms(METHODS, problem, far)


def is_credible(problem: Problem, fit: Fit, terms: Terms, seconds: float) -> bool:
    """Whether a fit to these counts may be shown as a conjecture for the class."""
    if not fit.answer or is_polynomial(fit) or not _holds_further(problem, fit.answer, terms, seconds):
        return False
    return bool(problem.moment) or not bound_without_effect(problem, terms)


def conjectured(problem: Problem, unsolved: Answer, seconds: float) -> Answer:
    """The answer that fits the counts in one statistic, where one does."""
    terms = counted_terms(problem, None, TERMS_TO_GUESS_FROM, seconds)
    if not passes_constants(problem, terms):
        return unsolved
    fit = fit_terms(terms, problem.variables[0])
    if fit.recurrence:
        return replace(unsolved, reason=f"{unsolved.reason} A recurrence fits the first terms; `guess` shows it.")
    if not fit.answer or not is_credible(problem, fit, terms, seconds):
        return unsolved
    return replace(
        fit.answer,
        evidence=fit.answer.evidence & unsolved.evidence,
        reason=f"It was fitted to terms, and {fit.spare_terms} spare terms agree. {unsolved.reason}",
        equations=unsolved.equations,
        derivation=unsolved.derivation,
        checked_degree=len(terms.values) - 1,
    )

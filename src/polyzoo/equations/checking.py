"""Expand an answer, and hold it against a series that was found another way."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from operator import mul
from typing import NamedTuple

from polyzoo.algebra.elimination import F
from polyzoo.algebra.expansion import Expander, Terms, expand, first_degree, series_of
from polyzoo.algebra.formula import Formula
from polyzoo.algebra.holonomic import algebraic_terms, is_root
from polyzoo.algebra.numbers import Rational
from polyzoo.algebra.series import LaurentSeries
from polyzoo.equations.answer import Answer
from polyzoo.errors import InternalError, LimitError

MOST_TERMS = 20_000
MOST_TERMS_WITHOUT_POLYNOMIAL = 2000
MOST_Q_SERIES_TERMS = 400
HIGHEST_TOTAL_DEGREE = 64
_BY_RECURRENCE = 300
_LARGE_PROBE = 1_000_003

_LEAST_DEGREE, _LEAST_TOTAL_DEGREE = 30, 12
_DEGREES_PAST_THE_FIRST = 8
_SECONDS_TO_PASS_CONSTANTS, _SECONDS_FOR_PRINTED_TERMS = 5, 15
_SECONDS_FOR_THE_START_OF_A_LONG_SERIES = 0.2


class ReferenceSeries(NamedTuple):
    """A series that is found without the formula.

    `quick_degree(upper_bound, seconds)` is how far, up to `upper_bound`, its terms come in about that time. Up to
    `telling_degree`, some constant of the problem may not have had its effect yet.
    """

    terms: Callable[[int], Terms]
    quick_degree: Callable[[int, float], int]
    telling_degree: int


class DisagreementError(InternalError):
    def __init__(self) -> None:
        super().__init__(
            "The formula that was derived disagrees with the series, so it is withheld. Please report this."
        )


@contextmanager
def expanding() -> Iterator[None]:
    try:
        yield
    except (ValueError, ArithmeticError) as error:
        raise InternalError(f"The formula that was derived does not expand ({error!r}). Please report this.") from error


def _highest_degree_in_one_variable(answer: Answer) -> int:
    if answer.kind == "q-series":
        return MOST_Q_SERIES_TERMS
    return MOST_TERMS if answer.polynomial else MOST_TERMS_WITHOUT_POLYNOMIAL


def _require_within_limit(answer: Answer, formula: Formula, degree: int) -> None:
    limit = HIGHEST_TOTAL_DEGREE if formula.grading.marks else _highest_degree_in_one_variable(answer)
    if degree > limit:
        raise LimitError(f"This formula would be expanded to degree {degree}; the limit is {limit}. Try `count`.")


def expansion(answer: Answer, degree: int) -> Terms:
    """The answer's own terms up to that degree."""
    formula = answer.formula
    assert formula
    _require_within_limit(answer, formula, degree)
    one_variable = not formula.grading.marks
    with expanding():
        if one_variable and answer.polynomial and degree > _BY_RECURRENCE:
            return {(n,): term for n, term in enumerate(long_expansion(answer, degree)) if term}
        return expand(formula, degree)


def long_expansion(answer: Answer, degree: int) -> list[Rational]:
    """For an answer in one variable that has its polynomial."""
    formula = answer.formula
    assert formula and answer.polynomial

    def first_terms(count: int) -> list[Rational]:
        terms = expand(formula, count)
        return [terms.get((n,), 0) for n in range(count)]

    (variable,) = formula.grading.weights
    terms = algebraic_terms(answer.polynomial, F, variable, first_terms, degree + 1)
    if not is_root(answer.polynomial, F, variable, terms):
        raise DisagreementError
    return terms


def _require_root(answer: Answer, formula: Formula, truth: LaurentSeries) -> None:
    expander = Expander({}, formula.grading, truth.precision)
    expander.constants[F.name] = truth
    if answer.polynomial and expander.series(answer.polynomial):
        raise DisagreementError


def _compare(answer: Answer, terms: Terms, degree: int) -> Answer:
    """With numbers for all variables but one, which is quick at any degree."""
    assert answer.formula
    formula = replace(answer.formula, grading=answer.formula.grading.probe())
    truth = formula.grading.specialised(terms, degree)
    with expanding():
        if series_of(formula, degree) - truth:
            raise DisagreementError
        _require_root(answer, formula, truth)
    return replace(answer, checked_series=truth)


def _require_terms(formula: Formula, terms: Terms, degree: int) -> None:
    """With marks. Each coefficient is a polynomial in them, and is compared at small numbers and at large ones.

    Expanding with the marks as symbols can take hours, since the parts of a formula have poles that cancel last.
    """
    for grading in formula.grading.probe(), formula.grading.probe(_LARGE_PROBE):
        with expanding():
            if series_of(replace(formula, grading=grading), degree) - grading.specialised(terms, degree):
                raise DisagreementError


def _with_reach(answer: Answer, reached: int, wanted: int, left_out: str) -> Answer:
    evidence = answer.evidence
    if reached < wanted:
        evidence = evidence.but(f"The self-check was too slow past degree {reached}, so it left out {left_out}.")
    return replace(answer, evidence=evidence, checked_degree=max(reached, answer.checked_degree))


def checked(answer: Answer, reference: ReferenceSeries) -> Answer:
    """The answer, once it and its polynomial agree with the true series, past its first terms and every constant."""
    formula = answer.formula
    assert formula
    least = _LEAST_TOTAL_DEGREE if formula.grading.marks else _LEAST_DEGREE
    if formula.grading.marks:
        _require_terms(formula, reference.terms(least), least)
    highest = _highest_degree_in_one_variable(answer)
    wanted = max(least, reference.telling_degree)
    with expanding():
        first = first_degree(formula, min(2 * wanted, highest))
    wanted = max(wanted, (first or 0) + _DEGREES_PAST_THE_FIRST)
    degree = max(least, reference.quick_degree(min(wanted, highest), _SECONDS_TO_PASS_CONSTANTS))
    answer = _compare(answer, reference.terms(degree), degree)
    return _with_reach(answer, degree, wanted, "shapes large enough to pass every constant")


def with_terms(answer: Answer, reference: ReferenceSeries, degree: int) -> tuple[Answer, Terms]:
    """The formula's terms, each checked; or the reference's, if there is no formula.

    A q-series has its sums cut off, so its terms are checked however long that takes. Those of any other formula are
    exact at any degree, and the answer says so if the reference cannot follow that far.
    """
    if not answer.formula:
        return answer, reference.terms(degree)
    _require_within_limit(answer, answer.formula, degree)
    reached = degree
    if answer.kind != "q-series" and degree > answer.checked_degree:
        reached = max(answer.checked_degree, reference.quick_degree(degree, _SECONDS_FOR_PRINTED_TERMS))
    if _BY_RECURRENCE < reached < degree and answer.polynomial and not answer.formula.grading.marks:
        # Counting cannot reach the end, and every term is held against the polynomial anyway.
        reached = max(answer.checked_degree, reference.quick_degree(degree, _SECONDS_FOR_THE_START_OF_A_LONG_SERIES))
    if answer.formula.grading.marks and reached == degree:
        _require_terms(answer.formula, terms := reference.terms(degree), degree)
        return replace(answer, checked_degree=max(degree, answer.checked_degree)), terms
    terms, weights = expansion(answer, degree), answer.formula.grading.weights.values()
    compared = {key: term for key, term in terms.items() if sum(map(mul, key, weights)) <= reached}
    if compared != reference.terms(reached):
        raise DisagreementError
    return _with_reach(answer, reached, degree, "the later terms"), terms

"""Expand an answer, and hold it against a series that was found another way."""

from collections.abc import Callable

from polyzoo.algebra.elimination import F
from polyzoo.algebra.expansion import Expander, Terms, expand
from polyzoo.algebra.formula import Formula
from polyzoo.algebra.holonomic import algebraic_terms
from polyzoo.algebra.ratio import common_denominator, polynomial, ratio
from polyzoo.equations.answer import Answer
from polyzoo.errors import InternalError, LimitError

MOST_TERMS = 20_000
MOST_Q_SERIES_TERMS = 400
HIGHEST_TOTAL_DEGREE = 64
_BY_RECURRENCE = 300


def expansion(answer: Answer, degree: int) -> Terms:
    """The answer's own terms up to that degree."""
    formula = answer.formula
    assert formula
    one_variable = not formula.grading.marks
    limit = HIGHEST_TOTAL_DEGREE if not one_variable else MOST_TERMS if answer.polynomial else MOST_Q_SERIES_TERMS
    if degree > limit:
        raise LimitError(f"This formula would be expanded to degree {degree}; the limit is {limit}. Try `count`.")
    try:
        if one_variable and answer.polynomial and degree > _BY_RECURRENCE:
            return {(n,): term for n, term in enumerate(long_expansion(answer, degree)) if term}
        return expand(formula, degree)
    except (ValueError, ArithmeticError) as error:
        raise InternalError(f"The formula that was derived does not expand ({error!r}). Please report this.") from error


def long_expansion(answer: Answer, degree: int) -> list[int]:
    """For an answer in one variable that has its polynomial."""
    formula = answer.formula
    assert formula and answer.polynomial

    def first_terms(count: int) -> list[int]:
        terms = expand(formula, count)
        return [terms.get((n,), 0) for n in range(count)]

    (variable,) = formula.grading.weights
    return algebraic_terms(answer.polynomial, F, variable, first_terms, degree + 1)


def _vanishes(answer: Answer, formula: Formula, truth: Terms, degree: int) -> bool:
    assert answer.polynomial
    common = common_denominator(map(ratio, truth.values())).number
    whole = polynomial(list(formula.grading.weights), {key: (value * common).p for key, value in truth.items()})
    expander = Expander({}, formula.grading.probe(), degree + 1)
    expander.constants[F.name] = expander.series(whole).times(1 / common).to(degree + 1)
    return not expander.series(answer.polynomial)


def check(answer: Answer, counted: Callable[[int], Terms], degree: int | None = None) -> Terms:
    """The answer's terms, once they and its polynomial agree with the true ones."""
    assert answer.formula
    if degree is None:
        degree = 12 if answer.formula.grading.marks else 30
    terms, truth = expansion(answer, degree), counted(degree)
    if terms != truth or (answer.polynomial and not _vanishes(answer, answer.formula, truth, degree)):
        raise InternalError(
            "The formula that was derived disagrees with the series, so it is withheld. Please report this."
        )
    return terms


def terms_of_answer(answer: Answer, counted: Callable[[int], Terms], degree: int) -> Terms:
    """From the formula if there is one. A q-series has its sums cut off, so each of its terms is checked."""
    if not answer.formula:
        return counted(degree)
    return check(answer, counted, degree) if answer.kind == "q-series" else expansion(answer, degree)

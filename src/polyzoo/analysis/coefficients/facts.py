"""All that follows for the coefficients of an answer in one variable. It rests on nothing but that answer."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from polyzoo.algebra.elimination import F
from polyzoo.algebra.holonomic import differential_equation, recurrence_of_equation
from polyzoo.algebra.numbers import Rational
from polyzoo.algebra.rational_functions import ZERO, RationalFunction
from polyzoo.algebra.recurrences import LinearRecurrence
from polyzoo.analysis.coefficients.closed_forms import closed_form_of
from polyzoo.analysis.coefficients.parts import ClosedForm
from polyzoo.analysis.coefficients.reducing import of_least_order
from polyzoo.equations.answer import Answer
from polyzoo.equations.checking import DisagreementError, long_expansion
from polyzoo.runtime.deadline import best_within

SECONDS = 10
LARGEST_CURVE = 200  # its two degrees multiplied. Past this, the recurrence has an order in the hundreds
_MOST_NUMBERS = 240
_LONGER_FOR_A_LOWER_ORDER = 2
_TERMS_TO_CHECK = 12


class CoefficientFacts(NamedTuple):
    """The `equation` is p + Σ pᵢ·F⁽ⁱ⁾ = 0, and `terms` runs from a(0) to past the start of each of the others."""

    equation: Sequence[RationalFunction] = ()
    recurrence: LinearRecurrence | None = None
    closed_form: ClosedForm | None = None
    terms: Sequence[Rational] = ()
    too_large: bool = False

    def starting_values(self) -> list[tuple[int, Rational]]:
        """From the first that is not 0 or that the recurrence reads, up to the last that it does not give."""
        if not (recurrence := self.recurrence):
            return []
        first = next((n for n in range(recurrence.start) if self.terms[n]), recurrence.start)
        return [(n, self.terms[n]) for n in range(first, recurrence.start + recurrence.order)]


def _of_rational(polynomial: RationalFunction, variable: str) -> tuple[list[RationalFunction], LinearRecurrence]:
    """The equation of its logarithmic derivative, and the recurrence that its denominator gives."""
    constant, slope = polynomial.coefficients(F)
    value = -constant / slope
    ratio = value.derivative(variable) / value if value else ZERO
    return [ZERO, -ratio.numerator, ratio.denominator], recurrence_of_equation([constant, slope], variable)


def _improving(answer: Answer, first: int) -> Iterator[CoefficientFacts]:
    assert answer.formula and answer.polynomial
    (variable,), known = answer.formula.grading.weights, list[Rational]()

    def terms(count: int) -> list[Rational]:
        if len(known) < count:
            known[:] = long_expansion(answer, count + count // 2)
        return known[:count]

    def facts(closed_form: ClosedForm | None = None) -> CoefficientFacts:
        starts = max(first, recurrence.start) + recurrence.order, closed_form.start if closed_form else 0
        values = terms(max(starts) + _TERMS_TO_CHECK * len(closed_form.sections if closed_form else [1]))
        if not all(recurrence.holds_at(n, values) for n in range(recurrence.start, len(values) - recurrence.order)):
            raise DisagreementError
        return CoefficientFacts(equation, recurrence.from_earliest(values, first), closed_form, values)

    if answer.polynomial.degree(F) == 1:
        equation, recurrence = _of_rational(answer.polynomial, variable)
    else:
        equation = differential_equation(answer.polynomial, F, variable)
        recurrence = recurrence_of_equation(equation, variable)
        yield facts()
        numbers = sum(bool(each) for each in recurrence.coefficients) * (recurrence.degree + 1)
        recurrence = of_least_order(recurrence, terms, min(_MOST_NUMBERS, _LONGER_FOR_A_LOWER_ORDER * numbers))
    yield facts()
    yield facts(closed_form_of(answer.polynomial, variable, terms, first))


def coefficient_facts(answer: Answer, first: int, seconds: float = SECONDS) -> CoefficientFacts:
    """As many as are found in that time. The recurrence and the closed form start at `first` if they can."""
    if not answer.formula or not answer.polynomial or len(answer.formula.grading.weights) > 1:
        return CoefficientFacts()
    if (degree := answer.polynomial.degree(F)) > 2 and degree * answer.polynomial.highest_power > LARGEST_CURVE:
        return CoefficientFacts(too_large=True)
    bare = Answer(answer.kind, answer.evidence, answer.formula, answer.polynomial)
    return best_within(seconds, _improving, bare, first) or CoefficientFacts(too_large=True)

"""Hold the text of a formula against the formula.

The writer factors, joins powers and turns products into q-Pochhammer symbols. A slip there would pass every check of
the formula itself.
"""

from contextlib import suppress
from dataclasses import replace

from lark import LarkError

from polyzoo.algebra.expansion import series_of, spare_orders
from polyzoo.algebra.series import PrecisionError
from polyzoo.equations.answer import Answer
from polyzoo.errors import InternalError
from polyzoo.io.formulas.notation import Notation
from polyzoo.io.formulas.rereading import FormulaReader
from polyzoo.io.formulas.writer import Writer

_HIGHEST_DEGREE = 3000


def _is_right(answer: Answer) -> bool:
    assert answer.formula
    formula, writer = answer.formula, Writer(answer.formula, Notation(), answer.variable)
    grading, degree = formula.grading.probe(), answer.checked_degree
    if not formula.where:  # the highest terms of a long rational function show only that late
        degree = max(degree, 2 * formula.highest_power * sum(grading.weights.values()))
    degree = min(degree, _HIGHEST_DEGREE)
    expected = answer.checked_series
    if expected is None or expected.precision <= degree:
        expected = series_of(replace(formula, grading=grading), degree)
    definitions, text = list(writer.definitions()), writer.write(formula.value)
    fractions = list(filter(None, map(writer.continued_fraction, formula.where)))
    for spare in spare_orders(formula):
        with suppress(PrecisionError):
            reader = FormulaReader(definitions, grading, degree + 1 + spare, writer.h)
            if reader.series(text).known_to(degree) - expected:
                return False
            if any(reader.series(f"{each.first} - ({each.whole})") for each in fractions):
                return False
            return not (
                answer.polynomial and reader.series(writer.write(answer.polynomial), **{writer.unknown: expected})
            )
    return False


def require_right_as_printed(answer: Answer) -> None:
    """As far as the formula was checked."""
    try:
        is_right = not answer.formula or _is_right(answer)
    except (LarkError, LookupError, ValueError, ArithmeticError):
        is_right = False
    if not is_right:
        raise InternalError("The formula would be printed wrongly, so it is withheld. Please report this.")

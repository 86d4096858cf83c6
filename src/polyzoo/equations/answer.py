"""What a solver gives: the closed form if it found one, and the derivation."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from polyzoo.algebra.elimination import F
from polyzoo.algebra.formula import Formula, Iterated, Recurrence
from polyzoo.algebra.rational_functions import RationalFunction, symbol
from polyzoo.algebra.series import Grading, LaurentSeries
from polyzoo.equations.linear import Form, LinearSystem
from polyzoo.evidence import DERIVED, Evidence

OUT_OF_TIME = "The time or memory limit was reached. A larger time limit may help."


class Equation(NamedTuple):
    """With no right side, just an expression."""

    left: RationalFunction
    right: RationalFunction | Form | None


class Heading(NamedTuple):
    """`sources` are the papers that the steps under it follow."""

    text: str
    sources: tuple[str, ...] = ()
    level: int = 2


class StepSketch(NamedTuple):
    """The floor and the height of two neighbouring columns, from left to right, and which of them is `new`."""

    columns: tuple[tuple[float, int], ...]
    new: int


class Contribution(NamedTuple):
    """What some objects add to an equation. The sentence says which they are."""

    sentence: str
    form: Form
    sketch: StepSketch | None = None


class Postponed(NamedTuple):
    """Steps that are worked out only if they are shown."""

    steps: Callable[[], "Derivation"]


DerivationStep = Heading | str | Equation | Formula | Contribution | Postponed
Derivation = tuple[DerivationStep, ...]


@dataclass(frozen=True)
class Answer:
    """`reason` says why it is unsolved, or what else is missing. The polynomial is in `elimination.F`.

    `checked_series` is the true series that the formula was held against, in the grading's probe. `system` is
    the linear one whose answer it is, if there is just one.
    """

    kind: str
    evidence: Evidence
    formula: Formula | None = None
    polynomial: RationalFunction | None = None
    derivation: Derivation = ()
    equations: tuple[Equation, ...] = ()
    reason: str | None = None
    variable: str = "s"
    checked_degree: int = 0
    checked_series: LaurentSeries | None = field(default=None, compare=False)
    system: LinearSystem | None = field(default=None, compare=False)

    @property
    def remarks(self) -> str | None:
        """All that must be said beside the formula."""
        return self.evidence.told(self.reason)


def rational_answer(value: RationalFunction, grading: Grading, evidence: Evidence) -> Answer:
    return Answer("rational", evidence, Formula(value, {}, grading), (symbol(F) - value).numerator)


def derived_answer(formula: Formula) -> Answer:
    """Without its minimal polynomial, if it is algebraic."""
    if not formula.where:
        return rational_answer(formula.value, formula.grading, DERIVED)
    if any(isinstance(each, Iterated | Recurrence) for each in formula.where.values()):
        return Answer("q-series", DERIVED, formula)
    return Answer("algebraic", DERIVED, formula, reason=f"The minimal polynomial was not found. {OUT_OF_TIME}")


def unsolved(reason: str) -> Answer:
    return Answer("unsolved", DERIVED, reason=reason)


class NotApplicableError(Exception):
    """A solver does not apply. The message says why, as a sentence for the user."""

"""What a solver gives: the closed form if it found one, and the derivation."""

from dataclasses import dataclass, field
from typing import NamedTuple

from polyzoo.algebra.formula import Formula
from polyzoo.algebra.rational_functions import RationalFunction
from polyzoo.algebra.series import LaurentSeries
from polyzoo.equations.linear import Form
from polyzoo.evidence import DERIVED, Evidence


class Equation(NamedTuple):
    """With no right side, just an expression."""

    left: RationalFunction
    right: RationalFunction | Form | None


class Heading(NamedTuple):
    text: str


Derivation = tuple[Heading | str | Equation | Formula, ...]


@dataclass(frozen=True)
class Answer:
    """`reason` says why it is unsolved, or what else is missing. The polynomial is in `elimination.F`.

    `checked_series` is the true series that the formula was held against, in the grading's probe.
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

    @property
    def remarks(self) -> str | None:
        """All that must be said beside the formula."""
        return self.evidence.told(self.reason)


def unsolved(reason: str) -> Answer:
    return Answer("unsolved", DERIVED, reason=reason)


class NotApplicableError(Exception):
    """A solver does not apply. The message says why, as a sentence for the user."""

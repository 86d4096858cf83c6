"""`guess`: a formula, an equation or a recurrence that fits a list of numbers."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from polyzoo.algebra.formula import Branch, Formula, Index
from polyzoo.algebra.numbers import Exact
from polyzoo.algebra.rational_functions import ZERO, symbol
from polyzoo.algebra.series import Grading
from polyzoo.analysis.coefficients.facts import CoefficientFacts, coefficient_facts
from polyzoo.analysis.guessing.fits import LEAST_SPARE, Fit, fit_terms
from polyzoo.analysis.terms import Terms
from polyzoo.api.result import Result, writes
from polyzoo.api.sources import Source, read_terms, rows_read, what_was_read
from polyzoo.errors import UnsupportedError
from polyzoo.io import tables
from polyzoo.io.blocks import Block, Math
from polyzoo.io.formulas import solutions
from polyzoo.io.formulas.coefficients import Summands, closed_form_blocks, recurrence_text, summands_of
from polyzoo.io.formulas.notation import Latex, Notation, SymPy
from polyzoo.io.formulas.numbers_read import require_coefficients_right_as_printed
from polyzoo.io.formulas.proofreading import require_right_as_printed
from polyzoo.io.formulas.writer import Writer
from polyzoo.io.pages.text import as_markdown, as_plain_text
from polyzoo.io.terms.reading import Reading

if TYPE_CHECKING:
    from sympy import Expr

_GRADING = Grading({"t": 1})
_DEGREE_TO_PROOFREAD = 200


@dataclass(frozen=True, repr=False)
class Guess(Result):
    """The strings are for `sympy.sympify`. `recurrence`, in a(n), is 0 for n ≥ `recurrence_from`."""

    _fit: Fit
    _reading: Reading

    @property
    def kind(self) -> str:
        """`rational`, `algebraic`, `d-finite` or `none`."""
        return self._fit.kind

    @property
    def status(self) -> str | None:
        """`conjectured`; None if nothing fits."""
        return None if self.kind == "none" else "conjectured"

    @property
    def reason(self) -> str | None:
        """What the terms themselves rest on, if their source says."""
        return self._reading.evidence.told() if self._reading.evidence else None

    @property
    def read(self) -> tuple[tuple[int, Exact], ...]:
        """The rows of an index and a term that were read."""
        return rows_read(self._reading)

    @property
    def spare_terms(self) -> int:
        """How many terms agree beyond those that determine the fit."""
        return self._fit.spare_terms

    @property
    def ruled_out(self) -> tuple[str, ...]:
        """The kinds and sizes of fit that were tried in vain."""
        return self._fit.ruled_out

    @property
    def formula(self) -> str | None:
        """If it is rational, or can be written in square roots."""
        answer = self._fit.answer
        if not answer or not answer.formula or any(isinstance(each, Branch) for each in answer.formula.where.values()):
            return None
        return Writer(answer.formula, SymPy()).write(answer.formula.value)

    @property
    def polynomial(self) -> str | None:
        """In F and t; it vanishes at the series."""
        answer = self._fit.answer
        return (
            Writer(Formula(ZERO, {}, _GRADING), SymPy()).write(answer.polynomial)
            if answer and answer.polynomial
            else None
        )

    @cached_property
    def _facts(self) -> CoefficientFacts:
        """Of an algebraic fit. One with a pole at 0 is moved to begin there, since the facts are of power series."""
        first, values = self._reading.terms
        answer = fit_terms(Terms(0, values)).answer if first < 0 and self.kind == "algebraic" else self._fit.answer
        facts = coefficient_facts(answer, max(first, 0)) if answer and self.kind == "algebraic" else CoefficientFacts()
        require_coefficients_right_as_printed(facts)
        return (
            facts if first >= 0 else CoefficientFacts(recurrence=facts.recurrence and facts.recurrence.delayed(first))
        )

    @property
    def _summands(self) -> Summands:
        fitted = [(shift, each.substitute({"n": symbol(Index())})) for shift, each in self._fit.recurrence]
        if not fitted:
            return summands_of(self._facts)
        lowest = next(filter(None, fitted[0][1].coefficients(Index())))  # positive, so that the sign never varies
        return [(shift, each if lowest.number > 0 else -each) for shift, each in fitted]

    @property
    def recurrence(self) -> str | None:
        """The one that was fitted, or the one that follows from an algebraic fit."""
        return recurrence_text(self._summands, SymPy()) if self._summands else None

    @property
    def recurrence_from(self) -> int | None:
        if self._facts.recurrence:
            return self._facts.recurrence.start
        return self._fit.start if self._fit.recurrence else None

    def to_sympy(self) -> "Expr":
        """The formula if there is one, and else the polynomial or the recurrence, which vanishes."""
        from polyzoo.io.formulas.symbolic import parsed

        if self.kind == "none":
            raise UnsupportedError("Nothing fits these terms.")
        return parsed(self.formula or self.polynomial or self.recurrence or "")

    def _page(self, notation: Notation) -> list[Block]:
        return [*self._findings(notation), *filter(None, [what_was_read(self._reading), self.reason])]

    def _findings(self, notation: Notation) -> list[Block]:
        if self.kind == "none":
            title = f"none: no fit to the terms leaves enough of them to spare, at least {LEAST_SPARE}."
            return [title, *(f"Not {sizes}." for sizes in self.ruled_out)]
        title = f"{self.kind} (conjectured; {self.spare_terms} spare terms agree)"
        found = solutions.blocks(self._fit.answer, _GRADING, notation, explain=False) if self._fit.answer else ()
        if not self._summands:
            return [title, *found]
        lead = ["Its coefficients satisfy"] if self._fit.answer else []
        recurrence = Math(f"{recurrence_text(self._summands, notation)} = 0"), f"for ⟦n >= {self.recurrence_from}⟧."
        return [title, *found, *lead, *recurrence, *closed_form_blocks(self._facts, notation)]

    @writes("text")
    def _as_text(self) -> str:
        return as_plain_text(self._page(Notation()))

    @writes("json")
    def _as_json(self) -> str:
        keys = "kind", "status", "formula", "polynomial", "recurrence", "recurrence_from", "spare_terms", "ruled_out"
        more = {"reason": self.reason, "read": tables.json_terms(self.read)}
        return tables.json_document({key: getattr(self, key) for key in keys} | more)

    def _repr_latex_(self) -> str:
        return as_markdown(self._page(Latex()))


def guess(source: Source, *, offset: int = 0) -> Guess:
    """The simplest rational function, equation or recurrence that fits some terms.

    Parameters:
        source: A path, a string of terms, a list of whole numbers or fractions, or the result of `count`.
        offset: The index of the first term, if the source has no indices.

    Returns:
        The `Guess`, in the variable t. It is a conjecture, however many terms agree.

    Raises:
        InputError: The source cannot be read. The message names the line.
        LimitError: It has over 100,000 terms.

    >>> guess([1, 1, 2, 3, 5, 8, 13, 21, 34]).formula
    '1/(1 - t - t**2)'
    """
    reading = read_terms(source, offset)
    fit = fit_terms(reading.terms)
    if fit.answer:
        require_right_as_printed(replace(fit.answer, checked_degree=min(reading.last, _DEGREE_TO_PROOFREAD)))
    return Guess(fit, reading)

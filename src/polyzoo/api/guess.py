"""`guess`: a formula, an equation or a recurrence that fits a list of numbers."""

from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from os.path import exists
from typing import Any

from flint import fmpq

from polyzoo.algebra.formula import Branch, Entry, Formula, Index
from polyzoo.algebra.ratio import ZERO, symbol, total
from polyzoo.algebra.series import Grading
from polyzoo.analysis.guessing import LEAST_SPARE, Fit, fit_terms
from polyzoo.analysis.terms import MAX_BYTES, MAX_INDEX, MAX_TERMS, Terms, parse_terms
from polyzoo.api.arguments import whole_number
from polyzoo.api.result import Result, SeriesResult
from polyzoo.errors import InputError, LimitError, UnsupportedError
from polyzoo.output import solutions, tables
from polyzoo.output.formulas import Writer
from polyzoo.output.notation import Latex, Notation, SymPy
from polyzoo.textfiles import text_of

Source = str | PathLike[str] | Iterable[Any] | SeriesResult

_GRADING = Grading({"t": 1})


def _numbers(source: Any) -> list[Any]:
    try:
        return [fmpq(int(value.numerator), int(value.denominator)) for value in source]
    except (TypeError, AttributeError):
        return []


def read_terms(source: Source, offset: int) -> Terms:
    offset = whole_number("offset", offset, -MAX_INDEX, MAX_INDEX)
    if isinstance(source, SeriesResult):
        return Terms(source._layout().first, [fmpq(v.numerator, v.denominator) for v in source.sequence()])
    if isinstance(source, str | PathLike):
        is_text = isinstance(source, str) and not exists(source) and sum(map(source.count, ",; \t\n")) > 0
        terms = parse_terms(text_of(source, is_text and sum(map(str.isdigit, str(source))) > 1, MAX_BYTES), offset)
    elif values := _numbers(source):
        terms = Terms(offset, values)
    else:
        raise InputError("Give a path, a string of terms, or a list of whole numbers and fractions.")
    if len(terms.values) > MAX_TERMS:
        raise LimitError(f"There are too many terms; the limit is {MAX_TERMS:,}.")
    return terms


@dataclass(frozen=True, repr=False)
class Guess(Result):
    """The strings are for `sympy.sympify`. `recurrence`, in a(n), is 0 for n ≥ `recurrence_from`."""

    _fit: Fit
    _terms: int

    FORMATS = ("text", "json")

    @property
    def kind(self) -> str:
        """`rational`, `algebraic`, `d-finite` or `none`."""
        return self._fit.kind

    @property
    def status(self) -> str | None:
        return None if self.kind == "none" else "conjectured"

    @property
    def spare_terms(self) -> int:
        """How many terms agree beyond those that determine the fit."""
        return self._fit.spare_terms

    @property
    def ruled_out(self) -> tuple[str, ...]:
        return self._fit.ruled_out

    @property
    def formula(self) -> str | None:
        answer = self._fit.answer
        if not answer or not answer.formula or any(isinstance(each, Branch) for each in answer.formula.where.values()):
            return None
        return Writer(answer.formula, SymPy()).write(answer.formula.value)

    @property
    def polynomial(self) -> str | None:
        answer = self._fit.answer
        return (
            Writer(Formula(ZERO, {}, _GRADING), SymPy()).write(answer.polynomial)
            if answer and answer.polynomial
            else None
        )

    @property
    def recurrence(self) -> str | None:
        return self._recurrence(SymPy()) if self._fit.recurrence else None

    @property
    def recurrence_from(self) -> int | None:
        return self._fit.start if self._fit.recurrence else None

    def to_sympy(self) -> Any:
        """The formula if there is one, and else the polynomial or the recurrence, which vanishes."""
        import sympy

        if self.kind == "none":
            raise UnsupportedError("Nothing fits these terms.")
        return sympy.sympify(self.formula or self.polynomial or self.recurrence)

    def _recurrence(self, notation: Notation) -> str:
        terms = (c.substitute({"n": symbol(Index())}) * symbol(Entry("a", shift)) for shift, c in self._fit.recurrence)
        return Writer(Formula(ZERO, {}, _GRADING), notation, index="n").equated(total(terms))

    def _page(self, notation: Notation) -> list[solutions.Block]:
        if self.kind == "none":
            title = f"none: no fit to the {self._terms} terms leaves enough of them to spare, at least {LEAST_SPARE}."
            return [title, *(f"Not {sizes}." for sizes in self.ruled_out)]
        title = f"{self.kind} (conjectured; {self.spare_terms} spare terms agree)"
        if self._fit.answer:
            return [title, *solutions.blocks(self._fit.answer, _GRADING, notation, explain=False)]
        return [title, solutions.Math(f"{self._recurrence(notation)} = 0"), f"for n >= {self.recurrence_from}."]

    def _written(self, style: str) -> str:
        if style == "text":
            return solutions.as_text(self._page(Notation()))
        keys = "kind", "status", "formula", "polynomial", "recurrence", "recurrence_from", "spare_terms", "ruled_out"
        return tables.json_document({key: getattr(self, key) for key in keys})

    def _repr_latex_(self) -> str:
        return solutions.as_markdown(self._page(Latex()))


def guess(source: Source, *, offset: int = 0) -> Guess:
    """The simplest fit to the terms, in the variable t. It is a conjecture, however many terms agree.

    The source is a path, a string of terms, a list of numbers or the result of `count`. A list with no indices
    starts at `offset`.

    >>> guess([1, 1, 2, 3, 5, 8, 13, 21, 34]).formula
    '1/(1 - t - t**2)'
    """
    terms = read_terms(source, offset)
    return Guess(fit_terms(terms), len(terms.values))

"""A generating function, as `solve` and `system.solve` give it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING

from polyzoo.algebra.numbers import Exact, exact
from polyzoo.algebra.rational_functions import RationalFunction
from polyzoo.algebra.series import Grading
from polyzoo.analysis.coefficients.facts import CoefficientFacts, coefficient_facts
from polyzoo.api.arguments import whole_number
from polyzoo.api.oeis import OEIS_TERMS, draft
from polyzoo.api.question import Question
from polyzoo.api.result import Result, require_one_statistic, writes
from polyzoo.equations.answer import Answer, unsolved
from polyzoo.equations.checking import expansion
from polyzoo.errors import InputError, UnsupportedError
from polyzoo.io import tables
from polyzoo.io.blocks import Block, Math
from polyzoo.io.formulas import solutions
from polyzoo.io.formulas.coefficients import (
    closed_form_for_sympy,
    coefficient_blocks,
    equation_text,
    recurrence_text,
    summands_of,
)
from polyzoo.io.formulas.languages import Language, Maple, Mathematica, Pari
from polyzoo.io.formulas.notation import Latex, Notation, SymPy
from polyzoo.io.formulas.numbers_read import require_coefficients_right_as_printed
from polyzoo.io.formulas.oeis import formula_lines
from polyzoo.io.formulas.programs import as_program
from polyzoo.io.pages.latex import latex_body
from polyzoo.io.pages.text import as_markdown, as_plain_text
from polyzoo.prose import enumerated, unmarked

if TYPE_CHECKING:
    from sympy import Expr


_OF_COEFFICIENTS = "differential_equation", "recurrence", "recurrence_from", "closed_form", "closed_form_from"


@dataclass(frozen=True, repr=False)
class Solution(Result):
    """`terms` has rows of exponents and a coefficient, if they were asked for or nothing was solved."""

    terms: tables.Terms | None
    _title: str
    _about: Mapping[str, object]
    _columns: tuple[str, ...]
    _answer: Answer = field(compare=False)
    _grading: Grading
    _explain: bool
    _first: int = field(default=0, compare=False)
    _n: int = field(default=10, compare=False)
    _question: Question | None = field(default=None, compare=False)
    _values: Mapping[str, RationalFunction] = field(default_factory=dict, compare=False)
    _has_whole_rows: bool = field(default=False, compare=False)

    def _fits(self, style: str) -> bool:
        is_a_triangle = len(self.variables) == 2 and self._has_whole_rows and self.terms is not None
        if style == "oeis" and (not self._question or self._question.weights):
            return False
        return style not in ("bfile", "oeis") or len(self.variables) == 1 or is_a_triangle

    @property
    def kind(self) -> str:
        """`rational`, `algebraic`, `q-series` or `unsolved`."""
        return self._answer.kind

    @property
    def status(self) -> str | None:
        """`derived`, `cited` or `conjectured`; None if unsolved."""
        return self._answer.evidence.status if self._answer.formula else None

    @property
    def reason(self) -> str | None:
        """Why it is unsolved, what is missing, or what a status other than `derived` rests on."""
        return self._answer.remarks

    @property
    def variables(self) -> tuple[str, ...]:
        """One for each statistic, in their order."""
        return tuple(name for name in self._grading.weights if name not in self._values)

    @cached_property
    def _strings(self) -> solutions.Strings:
        strings = solutions.as_strings(self._answer, self._grading)
        return strings._replace(where=strings.where | {name: str(x.number) for name, x in self._values.items()})

    @property
    def _values_told(self) -> list[str]:
        """Of the weights that the formula keeps as variables."""
        given = [f"⟦{name} = {value.number}⟧" for name, value in self._values.items()]
        return (
            [f"The weights are {enumerated(given)}." if len(given) > 1 else f"The weight is {given[0]}."]
            if given
            else []
        )

    @property
    def formula(self) -> str | None:
        """In SymPy's syntax, as are `where` and `polynomial`."""
        return self._strings.formula

    @property
    def where(self) -> Mapping[str, str]:
        """The definition of each piece that the formula names."""
        return MappingProxyType(self._strings.where)

    @property
    def polynomial(self) -> str | None:
        """Irreducible, in F and the variables; it vanishes at the series."""
        return self._strings.polynomial

    @cached_property
    def _facts(self) -> CoefficientFacts:
        facts = coefficient_facts(self._answer, self._first)
        require_coefficients_right_as_printed(facts)
        return facts

    @property
    def differential_equation(self) -> str | None:
        """For a rational or algebraic series in one variable: an expression in F(t) that is 0."""
        return equation_text(self._facts.equation, self.variables[0], SymPy()) if self._facts.equation else None

    @property
    def recurrence(self) -> str | None:
        """For such a series: an expression in a(n) that is 0 for n ≥ `recurrence_from`."""
        return recurrence_text(summands_of(self._facts), SymPy()) if self._facts.recurrence else None

    @property
    def recurrence_from(self) -> int | None:
        """From there on, the recurrence gives each next term."""
        return self._facts.recurrence.start if self._facts.recurrence else None

    @property
    def starting_values(self) -> tables.Terms | None:
        """The rows of an index and a term that the recurrence starts from. Any earlier terms are 0."""
        values = self._facts.starting_values()
        return tuple((n, exact(value)) for n, value in values) if self._facts.recurrence else None

    @property
    def closed_form(self) -> str | None:
        """An expression in n that is the coefficient for n ≥ `closed_form_from`, where one was found."""
        return closed_form_for_sympy(self._facts.closed_form) if self._facts.closed_form else None

    @property
    def closed_form_from(self) -> int | None:
        """The least index from which that holds."""
        return self._facts.closed_form.start if self._facts.closed_form else None

    def sequence(self, n: int | None = None) -> list[Exact]:
        """In one variable: the coefficients from the smallest size up to n, zeros included.

        By default n is the one that `solve` was given, or else 10. Without a formula, there are only the `terms`.
        """
        require_one_statistic(self.variables)
        n = self._n if n is None else whole_number("n", n)
        return [term for _, term in tables.with_zeros(self._rows(n), self._first, n)]

    def _rows(self, n: int) -> tables.Terms:
        """At least those up to that size."""
        if self.terms is not None and n <= self._n:
            return self.terms
        if len(self.variables) > 1:
            raise InputError("Give `n`, to say how many rows the triangle has.")
        if not self._answer.formula or self._values:
            raise UnsupportedError(f"There is no formula to expand, and the terms stop at {self._n}. Try `count`.")
        return tables.exact_rows(expansion(self._answer, n))

    def _whole_rows(self, n: int) -> tables.Terms:
        if len(self.variables) == 2 and not self._has_whole_rows:
            raise InputError("The rows of this triangle may have no end. Put first a size that bounds the other.")
        if len(self.variables) != 1 and not self._has_whole_rows:
            require_one_statistic(self.variables)
        return self._rows(n)

    def to_sympy(self) -> "Expr":
        """One expression in the variables. `.replace(sympy.oo, N).doit()` cuts off all that is infinite in it."""
        from polyzoo.io.formulas.symbolic import as_sympy, parsed

        if not self._answer.formula:
            raise UnsupportedError(f"There is no formula. {self.reason}")
        whole = as_sympy(self._answer.formula, self._answer.variable)
        return whole.xreplace({parsed(SymPy().name(name)): parsed(str(x.number)) for name, x in self._values.items()})

    def _page(self, notation: Notation) -> Iterator[Block]:
        yield f"{self._title}: {self.kind}" + (f" ({self.status})" if self.status else "")
        facts = coefficient_blocks(self._facts, self.variables[0], notation) if self.variables else ()
        yield from solutions.blocks(self._answer, self._grading, notation, self._explain, [*self._values_told, *facts])

    @writes("text")
    def _as_text(self) -> str:
        text = as_plain_text(self._page(Notation()))
        if self.terms is None:
            return text
        return f"{text}\n\n{tables.aligned(self._columns, tables.in_decimal(self.terms))}"

    @writes("json")
    def _as_json(self) -> str:
        fields = {**self._about, "variables": self.variables, "kind": self.kind, "status": self.status}
        fields |= self._strings._asdict() | {"reason": self.reason}
        if len(self.variables) == 1:
            fields |= {key: getattr(self, key) for key in _OF_COEFFICIENTS}
            fields["starting_values"] = self.starting_values and tables.json_terms(self.starting_values)
        if self._explain:
            fields["explanation"] = as_plain_text(self._page(Notation()))
        if self.terms is not None:
            fields["terms"] = tables.json_terms(self.terms)
        return tables.json_document(fields)

    @writes("latex")
    def _as_latex(self) -> str:
        page = list(self._page(Latex()))
        if self.terms:
            page += ["It begins", Math(tables.latex_series(self.variables, self.terms))]
        return latex_body(page)

    @writes("bfile")
    def _as_bfile(self) -> Iterator[str]:
        return tables.bfile(tables.by_rows(self._whole_rows(self._n), len(self.variables), self._first, self._n))

    def _for_the_oeis(self) -> tuple[Answer, list[str]]:
        """A formula that keeps a variable for a weight is left out."""
        return (unsolved(""), []) if self._values else (self._answer, list(formula_lines(self._answer, self._facts)))

    @writes("oeis")
    def _as_oeis(self) -> str:
        if not self._question:
            raise InputError("An OEIS entry needs a class. For a system, use bfile.")
        n = self._n if self.terms is not None else self._first + OEIS_TERMS
        evidence = self._answer.evidence if self._answer.formula else self._question.shapes.evidence
        standing = evidence.status, evidence.told()
        return draft(self._question, self._whole_rows(n), range(self._first, n + 1), standing, self._for_the_oeis())

    def _program(self, kind: type[Language]) -> str:
        """A first comment says what was picked or renamed, where users describe a statistic."""
        language, program = kind(), as_program(self._answer, kind)
        if self._values:
            program = f"{language.comment(unmarked(*self._values_told))}\n{program}"
        if "variables" not in self._about and "definitions" not in self._about:
            return program
        renamed = (
            f"; {name} is written {language.name(name)}" for name in self.variables if language.name(name) != name
        )
        return f"{language.comment(self._title + ''.join(renamed))}\n{program}"

    @writes("maple")
    def _as_maple(self) -> str:
        return self._program(Maple)

    @writes("mathematica")
    def _as_mathematica(self) -> str:
        return self._program(Mathematica)

    @writes("pari")
    def _as_pari(self) -> str:
        return self._program(Pari)

    def _repr_latex_(self) -> str:
        return as_markdown(self._page(Latex()))

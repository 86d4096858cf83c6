"""What a paper says of a class by one list of statistics: the counts, the generating function, and the law."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, islice

from flint import fmpq

from polyzoo import citations
from polyzoo.analysis.asymptotics.law import Law
from polyzoo.analysis.asymptotics.laws import law_of
from polyzoo.analysis.terms import Terms
from polyzoo.api.count import Counts, count
from polyzoo.api.growth_laws import Asymptotics, described
from polyzoo.api.law_numbers import working_precision
from polyzoo.api.question import Question
from polyzoo.api.solution import Solution
from polyzoo.api.solve import has_whole_rows, problem_for, solve
from polyzoo.equations.answer import Heading
from polyzoo.evidence import DERIVED
from polyzoo.io.blocks import Block, Command, Grid, Math, Statement
from polyzoo.io.formulas import solutions
from polyzoo.io.formulas.coefficients import closed_form_blocks, equation_blocks, recurrence_blocks
from polyzoo.io.formulas.notation import Latex
from polyzoo.io.pages.grids import across, as_grid
from polyzoo.language.in_words import called
from polyzoo.methods.catalogue import METHODS
from polyzoo.planning.counting import Counting, affordable_size
from polyzoo.planning.request import Query
from polyzoo.prose import enumerated

DIGITS = 12
_SECONDS_TO_COUNT, _SECONDS_TO_SOLVE = 2.5, 20
_MOST_TERMS, _MOST_ROWS, _FEWEST_TERMS = 72, 10, 6
_MOST_LINES = 25
_LONGEST_FORMULA, _LONGEST_PROOF, _MOST_STEPS = 2500, 12_000, 150
_KINDS = {"derived": "Theorem", "cited": "Theorem", "conjectured": "Conjecture", "estimated": "Estimate"}

Cite = Callable[[Sequence[str]], str]
"""Gives the numbers of some sources, in brackets."""


def _stated(status: str, blocks: Iterable[Block]) -> Statement:
    return Statement(_KINDS[status], status, list(blocks))


def _shortened(blocks: Iterable[Block], command: str) -> Iterator[Block]:
    """What is too long for a page is left to the command that prints it."""
    length = 0
    for number, block in enumerate(blocks):
        length += len(block.text) if isinstance(block, Math) else 0
        if (
            (isinstance(block, Math) and len(block.text) > _LONGEST_FORMULA)
            or length > _LONGEST_PROOF
            or number > _MOST_STEPS
        ):
            yield "(The rest is too long for this page. The following command prints it.)"
            yield Command(command)
            return
        yield block


@dataclass
class ClassFindings:
    """Everything is computed when it is first asked for, but a request that cannot be counted is refused at once."""

    question: Question

    def __post_init__(self) -> None:
        text, lattice, by, *_ = self.question
        self.problem = problem = problem_for(text, by, lattice)
        if not has_whole_rows(problem):  # the table needs a first statistic that leaves finitely many shapes
            self.question = Question.of(text, problem.shapes, problem.up_to(0).by, None, ())
            self.problem = problem = problem_for(text, by := self.question.by, lattice)
        first = int(max(0, problem.shapes.least(problem.by[0]))) // problem.substitution.factor
        wanted = max(first + _MOST_ROWS, _MOST_TERMS if len(by) == 1 else 0) * problem.substitution.factor
        query = Query(problem.shapes, problem.by, wanted)
        to_start = Counting(METHODS).seconds(query._replace(n=_FEWEST_TERMS))  # a count in several parts starts slowly
        self.n = affordable_size(METHODS, query, to_start + _SECONDS_TO_COUNT)
        self.counts: Counts = count(text, by, self.n, lattice=lattice)

    @cached_property
    def solution(self) -> Solution:
        text, lattice, by, *_ = self.question
        return solve(text, by, lattice=lattice, time_limit=_SECONDS_TO_SOLVE)

    @cached_property
    def terms(self) -> Terms:
        return Terms(0, [fmpq(int(self.counts[size])) for size in range(self.n + 1)])

    @cached_property
    def law(self) -> Law | None:
        """None for several statistics."""
        with working_precision(DIGITS):
            problem = self.problem
            return law_of(problem, self.solution._answer, lambda: self.terms) if len(problem.by) == 1 else None

    @cached_property
    def asymptotics(self) -> Asymptotics | None:
        with working_precision(DIGITS):
            return described(self.law, DIGITS) if self.law else None

    @property
    def statistics(self) -> str:
        return enumerated(map(called, self.problem.by))

    def summary(self) -> str:
        solution = self.solution
        if not solution.status:
            return f"By {self.statistics}, no generating function is derived, and the counts are given."
        kind = "a ⟦q⟧-series" if solution.kind == "q-series" else solution.kind
        return f"By {self.statistics}, the generating function is {kind} ({solution.status})."

    def _table(self, indices: list[str], term: str) -> Grid:
        rows = self.counts.terms
        if len(indices) == 1:
            return across([*indices, term], rows)
        sizes = sorted({row[0] for row in rows})[:_MOST_ROWS]
        grids = [as_grid(indices, term, [row for row in rows if row[0] <= last]) for last in sizes]
        return [grids[0], *(grid for grid in grids if len(grid.rows) <= _MOST_LINES)][-1]

    def counts_blocks(self) -> Iterator[Block]:
        counts, variables = self.counts, self.solution.variables
        letters = (x for x in chain("kjlmi", (f"k{i}" for i in range(2 * len(variables)))) if x not in variables)
        indices = ["n", *islice(letters, len(variables) - 1)]
        pairs = enumerated(f"{called(each)} ⟦{index}⟧" for each, index in zip(self.problem.by, indices, strict=True))
        term = f"a({', '.join(indices)})"
        monomial = "*".join(f"{name}^{index}" for name, index in zip(variables, indices, strict=True))
        yield f"Let ⟦{term}⟧ be the number of members with {pairs}, and let ⟦F⟧ be the sum of all ⟦{term}*{monomial}⟧."
        if not counts.terms:
            yield f"There are no members up to ⟦n = {self.n}⟧."
            return
        yield " ".join(filter(None, [f"The table has the first counts ({counts.status}).", counts.reason]))
        yield self._table([f"⟦{each}⟧" for each in indices], f"⟦{term}⟧")
        yield Command(self.question.command("count", "-n", self.n))

    def formula_blocks(self, cite: Cite) -> Iterator[Block]:
        answer, grading = self.solution._answer, self.solution._grading
        command, plain = self.question.command("solve", "--explain"), solutions.plain_writer(answer, grading, Latex())
        steps = solutions.derivation_blocks(answer, plain)
        cited = (Heading(f"{x.text} {cite(x.sources)}") if isinstance(x, Heading) and x.sources else x for x in steps)
        derivation = _shortened(cited, command)
        if status := self.solution.status:
            result = solutions.blocks(replace(answer, reason=None, evidence=DERIVED), grading, Latex(), explain=False)
            yield _stated(status, ["The generating function is", *_shortened(result, self.question.command("solve"))])
        else:
            yield "No generating function is derived."
        yield from filter(None, [answer.remarks])
        if answer.formula and status != "conjectured":
            check = f"The result was also checked against counted shapes, up to degree {answer.checked_degree}."
            yield Statement("Proof", None, [*derivation, check])
        elif answer.equations:
            yield "These equations are derived, though they are not solved."
            yield from derivation

    def _proof_of_coefficients(self) -> Iterator[Block]:
        facts = self.solution._facts
        if self.solution.kind == "rational":
            yield "Multiply ⟦F⟧ by its denominator, and compare coefficients."
        else:
            yield "As ⟦F⟧ is algebraic, its derivatives span a space of finite dimension over the rational functions."
            yield from equation_blocks(facts, self.solution.variables[0], Latex())
            yield "Comparing coefficients gives the recurrence, or a longer one that has it for a right factor."
        if facts.closed_form:
            yield "The closed form satisfies a recurrence of the same sequence, and has the same first terms."

    def coefficient_blocks(self) -> Iterator[Block]:
        facts, status = self.solution._facts, self.solution.status
        if status and (blocks := [*recurrence_blocks(facts, Latex()), *closed_form_blocks(facts, Latex())]):
            yield _stated(status, blocks)
            proof = Statement("Proof", None, list(self._proof_of_coefficients()))
            yield "This follows from the conjecture before it." if status == "conjectured" else proof

    def law_blocks(self, cite: Cite) -> Iterator[Block]:
        if not (law := self.asymptotics):
            return
        reason, *bounds = law._remarks()
        if law.form == "unknown":
            yield from [f"No asymptotic law was found in the counts up to ⟦n = {self.n}⟧.", *bounds]
        else:
            yield _stated(law.status, law._law_blocks())
            yield from [reason, *bounds]
        if law.form == "power" and law.status != "estimated":
            yield f"The law follows by singularity analysis {cite([citations.ANALYTIC_COMBINATORICS])}."
        yield from (_stated(status, blocks) for status, blocks in law._stretched_blocks())
        yield Command(self.question.command("asymptotics"))

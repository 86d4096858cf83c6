"""The law of weighted counts: from a rational or algebraic series if there is one, and else from the terms."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from math import inf
from operator import mul

from flint import arb, ctx, fmpq

from polyzoo.analysis.asymptotics.approximants import LEAST_TERMS, MOST_TERMS, estimated_law, simple_pole_law
from polyzoo.analysis.asymptotics.law import Law, NoProofError
from polyzoo.analysis.asymptotics.laws import law_of_formula
from polyzoo.analysis.terms import Terms
from polyzoo.equations.answer import Answer
from polyzoo.errors import InputError
from polyzoo.evidence import ESTIMATED
from polyzoo.methods.catalogue import METHODS
from polyzoo.planning.counting import counted
from polyzoo.planning.problem import Problem
from polyzoo.planning.reference import telling_degree
from polyzoo.planning.request import Query, Table
from polyzoo.planning.solving import solved
from polyzoo.planning.weighted_answers import marked_problem, weighted_reference, with_weights
from polyzoo.planning.weights import Weighting, has_endless_sums, weighed, weighted_counts, weighted_size_in_time

_SECONDS_TO_SOLVE, _SECONDS_TO_COUNT = 15, 12
_BITS_KEPT = 120
_STEEPER = 1.25  # a quadratic is 1.4 times as steep in the last quarter of its range as in the third


def _rounded(value: fmpq) -> fmpq:
    """The approximants are solved exactly, which long fractions would make slow."""
    with ctx.workprec(_BITS_KEPT):
        mantissa, exponent = arb(value).mid().man_exp()
    return mantissa * fmpq(2) ** exponent


class WeightedLaws:
    """For one problem, and any values of the weights of some statistics. They share the formula and the counts."""

    def __init__(self, problem: Problem, weights: Weighting, n: int | None) -> None:
        self.problem, self.marked = problem, marked_problem(problem, weights)
        self.query = Query(problem.shapes, problem.by, MOST_TERMS * problem.substitution.factor)
        self.weights, self.n = weights, n

    @cached_property
    def _answer(self) -> Answer:
        return solved(METHODS, self.marked, _SECONDS_TO_SOLVE)

    @cached_property
    def _size(self) -> int:
        return weighted_size_in_time(METHODS, self.query, self.weights, _SECONDS_TO_COUNT) if self.n is None else self.n

    @cached_property
    def _table(self) -> Table:
        return counted(METHODS, Query(self.problem.shapes, self.marked.by, self._size)).table

    def _require_exponential(self, weights: Weighting) -> None:
        """Where a statistic may grow faster than the size, a single shape can outweigh every exponential."""
        logarithms = [float(arb(each.value).log()) for each in weights]
        heaviest: dict[int, float] = {}
        for size, *values in self._table:
            heaviest[size] = max(heaviest.get(size, -inf), sum(map(mul, logarithms, values)))
        if len(sizes := sorted(heaviest)) < LEAST_TERMS:
            return
        marks = [sizes[len(sizes) * k // 4 - 1] for k in (1, 2, 3, 4)]
        slopes = [(heaviest[y] - heaviest[x]) / (y - x) for x, y in pairwise(marks)]
        if slopes[0] > 0 and all(later > _STEEPER * earlier for earlier, later in pairwise(slopes)):
            raise InputError(
                f"With {' and '.join(map(str, weights))}, the generating function diverges. Up to {self.problem.by[0]} "
                f"{marks[-1]}, the heaviest shape gains weight faster than any exponential."
            )

    def terms(self, weights: Weighting) -> Terms:
        if has_endless_sums(self.query, self.weights):
            found, _ = weighted_counts(METHODS, self.query._replace(n=self._size), weights)
        else:
            self._require_exponential(weights)
            found = weighed(self._table, 1, weights)
        return Terms(0, [fmpq(found.get((size,), 0)) for size in range(self._size + 1)])

    def _proved(self, weights: Weighting) -> Law | None:
        reference = weighted_reference(METHODS, self.problem, weights)
        answer = with_weights(self._answer, self.problem, weights, reference, _SECONDS_TO_SOLVE)
        with suppress(NoProofError):
            return law_of_formula(answer, self.problem.variables[0]) if answer and answer.polynomial else None
        return None

    def law(self, weights: Weighting, most_terms: int = MOST_TERMS) -> Law:
        """The approximants read at most that many terms."""
        if law := self._proved(weights):
            return law
        first, values = terms = self.terms(weights)
        if self._size <= telling_degree(self.marked) and (self.problem.shapes.rules or self.problem.shapes.bounds):
            return Law(
                "unknown",
                ESTIMATED,
                f"The counts stop at {self._size}, too early for the constants to have their effect.",
            )
        kept = values[: most_terms * self.problem.substitution.factor + 1]
        law = simple_pole_law(terms) or estimated_law(Terms(first, list(map(_rounded, kept))))
        return replace(law, evidence=law.evidence & self.problem.shapes.evidence)

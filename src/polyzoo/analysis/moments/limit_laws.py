"""How the moments of a statistic grow with the size: by the first argument that proves it, or estimated.

Each is a Law whose growth is 1.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache
from operator import itemgetter
from typing import NamedTuple

from flint import arb, ctx

from polyzoo.algebra.numbers import Exact
from polyzoo.analysis.asymptotics.law import Law, Logarithmic, NoProofError
from polyzoo.analysis.asymptotics.laws import for_large_sizes, proved_law
from polyzoo.analysis.moments.airy import MOMENTS_TO_MATCH, evidence_of_airy, matches_airy
from polyzoo.analysis.moments.exact import Row, central, raw_moments_by_size
from polyzoo.analysis.moments.powers import estimated_power
from polyzoo.analysis.moments.quasi_powers import Slope, algebraic_slopes
from polyzoo.analysis.moments.totals import Totals
from polyzoo.equations.answer import Answer
from polyzoo.errors import LimitError
from polyzoo.evidence import DERIVED, ESTIMATED, Evidence
from polyzoo.geometry.conditions import CONDITIONS
from polyzoo.geometry.properties import Statistic
from polyzoo.geometry.statistics import AREA, CLASSICAL, STATISTICS
from polyzoo.language.described import Described, additive_form, unlabelled
from polyzoo.language.folding import with_counters, with_rules
from polyzoo.language.reading import automaton_of
from polyzoo.language.shape_class import ShapeClass
from polyzoo.methods.catalogue import METHODS
from polyzoo.methods.columns.method import Columns
from polyzoo.planning.problem import Problem
from polyzoo.planning.reference import telling_degree
from polyzoo.planning.request import Moment, Query
from polyzoo.planning.solving import solved
from polyzoo.planning.task import images
from polyzoo.planning.weights import Weighting, weighted_size_in_time
from polyzoo.runtime.deadline import best_within

SECONDS_TO_SOLVE, _SECONDS_FOR_A_HIGHER_MOMENT, _SECONDS_TO_TEST_A_MOMENT = 15, 90, 3
SECONDS_TO_COUNT = 8
_SIZES_FOR_AN_ESTIMATE = 160
_PLOTTING_BITS = 130

_QUASI_POWERS = "The dominant singularity moves analytically with the mark, and its derivatives give this."
_PERIODIC = "It holds for the sizes at which the amplitude of the counts is not 0."


class LimitLaws(NamedTuple):
    """`moments` has the raw ones, from the mean on. `limit` names the limit law, and says what it rests on."""

    mean: Law
    variance: Law
    moments: list[Law]
    limit: tuple[str, Evidence] | None


class _Linear(NamedTuple):
    """`gaussian` is what that limit law rests on, if it is proved."""

    mean: Law | None = None
    variance: Law | None = None
    gaussian: Evidence | None = None


def _algebraic(answer: Answer, variables: tuple[str, ...], radius: arb, precision: int) -> Iterator[object]:
    assert answer.polynomial
    with ctx.workprec(precision), suppress(NoProofError):
        yield algebraic_slopes(answer.polynomial, variables[0], variables[1], radius)


def _by_renewal(problem: Problem) -> tuple[Slope, Slope]:
    from polyzoo.analysis.asymptotics.renewal import renewal_slopes

    for _, image in images(problem, Columns.symmetries):
        if (
            image.shapes.has_column_rules
            and image.by[0] is AREA
            and (additive := additive_form(image.by[1], image.shapes.lattice))
        ):
            with suppress(LimitError, NoProofError):
                shapes, limits = with_counters(with_rules(image.shapes), image.shapes.limited - CLASSICAL)
                if not shapes.limited:
                    mean, variance = renewal_slopes(automaton_of(shapes, additives=(additive,), limits=limits))
                    return Slope(mean), Slope(variance)
    raise NoProofError


def _slopes(problem: Problem, of: Statistic, counts: Law) -> tuple[tuple[Slope, Slope], Evidence]:
    assert counts.growth
    marked = replace(problem, moment=Moment(of, 1)).marked()
    answer = solved(METHODS, marked, SECONDS_TO_SOLVE)
    arguments = answer, marked.variables, 1 / counts.growth, ctx.prec
    if answer.polynomial and isinstance(found := best_within(SECONDS_TO_SOLVE, _algebraic, *arguments), tuple):
        return found, answer.evidence
    return _by_renewal(marked), DERIVED


def _by_quasi_powers(problem: Problem, of: Statistic, counts: Law) -> _Linear:
    try:
        slopes, evidence = _slopes(problem, of, counts)
    except NoProofError:
        return _Linear()
    evidence &= counts.evidence
    how = _QUASI_POWERS if len(counts.amplitudes) == 1 else f"{_QUASI_POWERS} {_PERIODIC}"

    def linear(slope: Slope) -> Law | None:
        exact = {"exponent": "1"} | ({"amplitude": slope.exact} if slope.exact else {})
        return Law("power", evidence, how, arb(1), arb(1), (slope.ball,), exact) if slope.ball != 0 else None

    mean, variance = map(linear, slopes)
    return _Linear(mean, variance, evidence if variance else None)


def _in_units(law: Law, factor: int) -> Law:
    """For a size that is `factor` times as large."""
    if law.logarithmic:
        amplitude, exponent = law.logarithmic
        return replace(law, logarithmic=Logarithmic(amplitude / arb(factor) ** arb(exponent), exponent))
    if factor == 1 or law.exponent is None:
        return law
    exact = dict(law.exact)
    if "amplitude" in exact:
        exact["amplitude"] = f"({exact['amplitude']})/{factor}**({exact['exponent']})"
    return replace(law, amplitudes=(law.amplitudes[0] / arb(factor) ** law.exponent,), exact=exact)


def _in_plain_size(shapes: ShapeClass, size: Statistic) -> tuple[Problem, int]:
    factor, counted = size.counted_as(shapes.lattice).leader or (1, unlabelled(size))
    return for_large_sizes(Problem.of(shapes, (counted,))), factor


def _proved_counts(problem: Problem) -> Law | None:
    with suppress(NoProofError):
        if (law := proved_law(problem, solved(METHODS, problem, SECONDS_TO_SOLVE))).form == "power":
            return law
    return None


def _to_the_power(mean: Law, order: int) -> Law:
    """By the quasi-powers theorem, the deviations are small beside a mean that grows linearly."""
    exact = {"exponent": str(order)} | {k: f"({x})**{order}" for k, x in mean.exact.items() if k == "amplitude"}
    return replace(mean, exponent=arb(order), amplitudes=(mean.amplitudes[0] ** order,), exact=exact)


class _Arguments:
    """Each law comes from the first that gives it: the quasi-powers theorem, the totals, or else an estimate."""

    def __init__(self, problem: Problem, of: Statistic, n: int | None, weights: Weighting) -> None:
        self.problem, self.of, self.n, self.weights = problem, of, n, weights
        counts = None if weights else _proved_counts(problem)
        self.linear = _by_quasi_powers(problem, of, counts) if counts else _Linear()
        self.totals = Totals(problem, of, counts) if counts and of.least >= 0 and "growth" in counts.exact else None
        self.exact_values = cache(self._exact_values)

    def _exact_values(self, order: int) -> tuple[tuple[Row, ...], Evidence] | Law:
        """Or else the law `unknown`, which says why there are too few."""
        problem = replace(self.problem, moment=Moment(self.of, order))
        needed = telling_degree(problem)
        query = Query(problem.shapes, problem.by, _SIZES_FOR_AN_ESTIMATE + 4 * needed, problem.moment)
        n = weighted_size_in_time(METHODS, query, self.weights, SECONDS_TO_COUNT) if self.n is None else self.n
        if n <= needed:
            return Law(
                "unknown", ESTIMATED, f"The counts stop at {n}, too early for the constants to have their effect."
            )
        return raw_moments_by_size(query._replace(n=n), self.weights)

    def _estimate(self, value: Callable[[Row], Exact], order: int) -> Law:
        if isinstance(found := self.exact_values(max(2, order)), Law):
            return found
        law = estimated_power([(int(row[0]), Fraction(value(row))) for row in found[0]])
        return replace(law, evidence=law.evidence & found[1])

    def raw(self, order: int, seconds: float, highest: int) -> Law:
        """An estimate counts up to the `highest` order at once."""
        if self.linear.mean:
            return _to_the_power(self.linear.mean, order)
        return (self.totals and self.totals.raw(order, seconds)) or self._estimate(itemgetter(order), highest)

    def variance(self) -> Law:
        derived = self.linear.variance or (self.totals and self.totals.variance(SECONDS_TO_SOLVE))
        return derived or self._estimate(lambda row: central(row)[2], 2)

    def is_airy(self, known: list[Law]) -> bool:
        """Each further moment is found only if those before it match."""
        moments = list(known)
        while matches_airy(moments) and len(moments) < MOMENTS_TO_MATCH:
            moments.append(self.raw(len(moments) + 1, _SECONDS_TO_TEST_A_MOMENT, MOMENTS_TO_MATCH))
        return matches_airy(moments[:MOMENTS_TO_MATCH])


def limit_laws(
    shapes: ShapeClass, size: Statistic, of: Statistic, n: int | None, order: int = 0, weights: Weighting = ()
) -> LimitLaws:
    """With the raw moments up to that order. An estimate uses the sizes up to n."""
    problem, factor = _in_plain_size(shapes, size)
    arguments = _Arguments(problem, unlabelled(of), None if n is None else n // factor, weights)
    moments, variance = [arguments.raw(1, SECONDS_TO_SOLVE, 2)], arguments.variance()
    moments += (arguments.raw(k, _SECONDS_FOR_A_HIGHER_MOMENT, order) for k in range(2, order + 1))
    limit = ("gaussian", arguments.linear.gaussian) if arguments.linear.gaussian else None
    of_mean, of_variance = moments[0].exponent, variance.exponent
    is_spread = of_mean is not None and of_variance is not None and of_variance.overlaps(2 * of_mean) and of_mean > 0
    if is_spread and arguments.is_airy(moments):
        limit = "airy", evidence_of_airy(shapes, size, of)
    mean, variance, *moments = (_in_units(law, factor) for law in (moments[0], variance, *moments[:order]))
    return LimitLaws(mean, variance, moments, limit)


def gaussian_evidence(shapes: ShapeClass, size: Statistic, of: Statistic) -> Evidence | None:
    """None unless that limit law is proved."""
    if not shapes.conditions <= set(CONDITIONS) or not (of in STATISTICS or isinstance(of, Described)):
        return None  # nothing is known of a user's function
    problem, _ = _in_plain_size(shapes, size)
    with ctx.workprec(_PLOTTING_BITS):
        counts = _proved_counts(problem)
        return _by_quasi_powers(problem, unlabelled(of), counts).gaussian if counts else None

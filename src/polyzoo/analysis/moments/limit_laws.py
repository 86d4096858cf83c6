"""How the mean and the variance of a statistic grow with the size: by the first argument that proves it, or estimated.

Each is a Law whose growth is 1.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from flint import arb, ctx, fmpq

from polyzoo.analysis.asymptotics.law import Law, NoProofError
from polyzoo.analysis.asymptotics.laws import for_large_sizes, law_of_formula, proved_law
from polyzoo.analysis.moments.exact import moments_by_size
from polyzoo.analysis.moments.powers import estimated_power
from polyzoo.analysis.moments.quasi_powers import Slope, algebraic_slopes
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
from polyzoo.planning.counting import size_in_time
from polyzoo.planning.problem import Problem
from polyzoo.planning.reference import telling_degree
from polyzoo.planning.request import Moment, Query
from polyzoo.planning.solving import solved
from polyzoo.planning.task import images
from polyzoo.runtime.deadline import best_within

SECONDS_TO_SOLVE = 15
SECONDS_TO_COUNT = 8
_SIZES_FOR_AN_ESTIMATE = 160
_PLOTTING_BITS = 130

_QUASI_POWERS = "The dominant singularity moves analytically with the mark, and its derivatives give this."
_OF_TOTALS = "From the generating functions of the totals."
_PERIODIC = "It holds for the sizes at which the amplitude of the counts is not 0."


class LimitLaws(NamedTuple):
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


def _by_quasi_powers(problem: Problem, of: Statistic, counts: Law) -> LimitLaws:
    try:
        slopes, evidence = _slopes(problem, of, counts)
    except NoProofError:
        return LimitLaws()
    evidence &= counts.evidence
    how = _QUASI_POWERS if len(counts.amplitudes) == 1 else f"{_QUASI_POWERS} {_PERIODIC}"

    def linear(slope: Slope) -> Law | None:
        exact = {"exponent": "1"} | ({"amplitude": slope.exact} if slope.exact else {})
        return Law("power", evidence, how, arb(1), arb(1), (slope.ball,), exact) if slope.ball != 0 else None

    mean, variance = map(linear, slopes)
    return LimitLaws(mean, variance, evidence if variance else None)


class _Power(NamedTuple):
    exponent: Fraction
    amplitude: arb
    exact: str | None

    def times(self, factor: int) -> "_Power":
        return _Power(self.exponent, factor * self.amplitude, self.exact and f"{factor}*({self.exact})")

    def squared(self) -> "_Power":
        return _Power(2 * self.exponent, self.amplitude**2, self.exact and f"({self.exact})**2")


def _mean_binomial(problem: Problem, moment: Moment, counts: Law) -> tuple[list[_Power], Evidence]:
    """The mean of C(statistic, order), as a power of n; or as none, if it is exponentially small."""
    answer = solved(METHODS, replace(problem, moment=moment), SECONDS_TO_SOLVE)
    if not answer.polynomial:
        raise NoProofError
    law = law_of_formula(answer, problem.variables[0])
    assert counts.growth
    if law.growth is None or law.growth < counts.growth:
        return [], law.evidence
    if law.exact.get("growth", "") != counts.exact.get("growth") or {len(law.amplitudes), len(counts.amplitudes)} != {
        1
    }:
        raise NoProofError
    top, bottom = law.exact.get("amplitude"), counts.exact.get("amplitude")
    exponent = Fraction(law.exact["exponent"]) - Fraction(counts.exact["exponent"])
    return [
        _Power(exponent, law.amplitudes[0] / counts.amplitudes[0], top and bottom and f"({top})/({bottom})")
    ], law.evidence


def _leading(powers: list[_Power], evidence: Evidence) -> Law | None:
    """None if the highest powers may cancel."""
    exponent = max((power.exponent for power in powers), default=Fraction(0))
    highest = [power for power in powers if power.exponent == exponent]
    if not (amplitude := sum((power.amplitude for power in highest), arb(0))) > 0:
        return None
    exact = {"exponent": str(exponent)}
    if all(power.exact for power in highest):
        exact["amplitude"] = " + ".join(f"({power.exact})" for power in highest)
    return Law("power", evidence, _OF_TOTALS, arb(1), arb(fmpq(*exponent.as_integer_ratio())), (amplitude,), exact)


def _by_totals(problem: Problem, of: Statistic, counts: Law) -> LimitLaws:
    """For a statistic that is never negative, so that the totals have their singularity on the positive axis."""
    mean = variance = None
    with suppress(NoProofError):
        firsts, evidence = _mean_binomial(problem, Moment(of, 1), counts)
        mean = _leading(firsts, evidence := evidence & counts.evidence)
        pairs, more = _mean_binomial(problem, Moment(of, 2), counts)
        # The variance is 2·E[C(X, 2)] + E[X] − E[X]².
        powers = [*(each.times(2) for each in pairs), *firsts, *(each.squared().times(-1) for each in firsts)]
        variance = _leading(powers, evidence & more)
    return LimitLaws(mean, variance)


def _estimates(problem: Problem, of: Statistic, n: int | None) -> tuple[Law, Law]:
    problem = replace(problem, moment=Moment(of, 2))
    needed = telling_degree(problem)
    query = Query(problem.shapes, problem.by, _SIZES_FOR_AN_ESTIMATE + 4 * needed, problem.moment)
    n = size_in_time(METHODS, query, SECONDS_TO_COUNT) if n is None else n
    rows, evidence = moments_by_size(query._replace(n=n))
    if n <= needed:
        early = Law("unknown", ESTIMATED, f"The counts stop at {n}, too early for the constants to have their effect.")
        return early, early
    mean, variance = (estimated_power([(int(row[0]), Fraction(row[k])) for row in rows]) for k in (1, 2))
    return replace(mean, evidence=mean.evidence & evidence), replace(variance, evidence=variance.evidence & evidence)


def _in_units(law: Law, factor: int) -> Law:
    """For a size that is `factor` times as large."""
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


def limit_laws(shapes: ShapeClass, size: Statistic, of: Statistic, n: int | None) -> tuple[Law, Law, Evidence | None]:
    """The mean, the variance, and the evidence for a Gaussian law. An estimate uses the sizes up to n."""
    (problem, factor), of = _in_plain_size(shapes, size), unlabelled(of)
    mean, variance, gaussian = LimitLaws()
    if counts := _proved_counts(problem):
        mean, variance, gaussian = _by_quasi_powers(problem, of, counts)
        if not (mean and variance) and of.least >= 0 and "growth" in counts.exact:
            totals = _by_totals(problem, of, counts)
            mean, variance = mean or totals.mean, variance or totals.variance
    if not mean or not variance:
        estimates = _estimates(problem, of, None if n is None else n // factor)
        mean, variance = mean or estimates[0], variance or estimates[1]
    return _in_units(mean, factor), _in_units(variance, factor), gaussian


def gaussian_evidence(shapes: ShapeClass, size: Statistic, of: Statistic) -> Evidence | None:
    """None unless that limit law is proved."""
    if not shapes.conditions <= set(CONDITIONS) or not (of in STATISTICS or isinstance(of, Described)):
        return None  # nothing is known of a user's function
    problem, _ = _in_plain_size(shapes, size)
    with ctx.workprec(_PLOTTING_BITS):
        counts = _proved_counts(problem)
        return _by_quasi_powers(problem, unlabelled(of), counts).gaussian if counts else None

"""`asymptotics`: the law a(n) ~ amplitude · growth^n · n^exponent."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial, reduce
from operator import and_
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from polyzoo.algebra.numbers import exact
from polyzoo.analysis.asymptotics.approximants import MOST_TERMS, estimated_law
from polyzoo.analysis.asymptotics.law import Law
from polyzoo.analysis.asymptotics.laws import for_large_sizes, law_of
from polyzoo.analysis.asymptotics.weighted import WeightedLaws
from polyzoo.analysis.guessing.conjectures import counted_terms
from polyzoo.analysis.terms import Terms
from polyzoo.api.arguments import lattice_called, only, whole_number
from polyzoo.api.growth_laws import Asymptotics, described, power_law
from polyzoo.api.headings import on_lattice
from polyzoo.api.law_numbers import PhasePoint, working_precision
from polyzoo.api.solve import problem_for
from polyzoo.api.sources import Source, read_terms
from polyzoo.api.weights import GivenWeights, WeightRange, by_name, effective, weights_and_range, weights_told
from polyzoo.defaults import DEFAULT_DIGITS, DEFAULT_TIME_LIMIT
from polyzoo.errors import InputError
from polyzoo.evidence import Evidence
from polyzoo.geometry.properties import Statistic
from polyzoo.io import plots
from polyzoo.io.terms.reading import Reading
from polyzoo.language.described import unlabelled
from polyzoo.language.parse import parse_statistics
from polyzoo.methods.catalogue import METHODS
from polyzoo.planning.problem import Problem
from polyzoo.planning.solving import solved
from polyzoo.planning.weights import Weighting, has_endless_sums

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from polyzoo.analysis.moments.limit_laws import LimitLaws

MAX_DIGITS, MAX_ORDER_OF_A_LAW = 10_000, 12
COUNTING_SECONDS = 12
_TERMS_AT_EACH_WEIGHT = 28


def _with_moments(counts: Asymptotics, laws: "LimitLaws", of: Statistic, digits: int) -> Asymptotics:
    weakest = reduce(and_, (law.evidence for law in (laws.mean, laws.variance, *laws.moments)), Evidence(counts.status))
    name, evidence = laws.limit or (None, None)
    return replace(
        counts,
        status=weakest.status,
        of=of.name,
        mean=power_law(laws.mean, digits),
        variance=power_law(laws.variance, digits),
        moments=tuple(power_law(law, digits) for law in laws.moments),
        limit_law=name,
        _limit_evidence=evidence,
        _status_of_counts=counts.status,
    )


class _ClassLaws:
    """The laws of one class by one size, with any values of the weights of some statistics."""

    def __init__(self, problem: Problem, weights: Weighting, n: int | None) -> None:
        self.problem, self.n = problem, n
        self.counted = cache(partial(counted_terms, problem, n, MOST_TERMS, COUNTING_SECONDS))
        self.weighted = WeightedLaws(problem, weights, n)

    def law(self, weights: Weighting, most_terms: int = MOST_TERMS) -> Law:
        if effective(weights) or (weights and has_endless_sums(self.weighted.query, weights)):
            return self.weighted.law(weights, most_terms)
        return law_of(self.problem, solved(METHODS, self.problem, DEFAULT_TIME_LIMIT), self.counted, self.n)

    def terms(self, weights: Weighting) -> Terms:
        return self.weighted.terms(weights) if effective(weights) else self.counted()


def _phase_diagram(laws: _ClassLaws, weights: Weighting, varying: WeightRange, digits: int) -> Asymptotics:
    """With the law at the last weight that has one. It raises only if the sums diverge at every weight."""
    points, last, failure = [], None, None
    for these in varying.weightings(weights):
        weight = Fraction(exact(these[varying.place].value))
        try:
            last = replace(
                described(laws.law(these, _TERMS_AT_EACH_WEIGHT), digits), _weights=tuple(by_name(these).items())
            )
        except InputError as error:
            failure = error
            points.append(PhasePoint(weight, None, None, "diverges"))
        else:
            points.append(PhasePoint(weight, last.growth, last.growth_error, last.status if last.growth else last.form))
    if not last:
        assert failure
        raise failure
    return replace(last, phase_diagram=tuple(points))


def _phase_plot(title: str, statistic: Statistic, points: Sequence[PhasePoint]) -> "Figure":
    known = [(float(x.weight), float(x.growth), float(x.growth_error or 0), x.status) for x in points if x.growth]
    return plots.phase_figure(title, statistic.name, known)


def _of_terms(reading: Reading, digits: int, path: Path | None) -> Asymptotics:
    law = estimated_law(reading.terms)
    if reading.evidence:
        law = replace(law, evidence=law.evidence & reading.evidence)
    if path:
        ratio_plot("The terms given", law, reading.terms).savefig(path)
    return replace(described(law, digits), _reading=reading)


def ratio_plot(title: str, law: Law, terms: Terms) -> "Figure":
    (first, values), period = terms.essential()
    points = law.singularities or estimated_law(terms).singularities
    return plots.ratio_figure(title, first, period, values, None if law.growth is None else float(law.growth), points)


class _Wanted(NamedTuple):
    of: Statistic | None
    order: int
    weight: GivenWeights
    digits: int
    plot: Path | None


def _of_class(text: str, by: str, n: int | None, lattice: str, wanted: _Wanted) -> Asymptotics:
    from polyzoo.analysis.moments.limit_laws import limit_laws

    of, order, _, digits, path = wanted
    given, varying = weights_and_range(wanted.weight, lattice_called(lattice))
    if varying and of:
        raise InputError("A range of weights gives the growth alone. Leave out `of`, or give one number.")
    weights = given if varying else effective(given)
    problem = problem_for(text, by, lattice, of, weights)
    problem = for_large_sizes(Problem.of(problem.shapes, (unlabelled(only("by", problem.by)),)))
    laws, title = (
        _ClassLaws(problem, weights, n),
        f"{on_lattice(text, problem.shapes.lattice.name)}, by {problem.by[0]}",
    )
    if varying:
        found = _phase_diagram(laws, weights, varying, digits)
        if path:
            _phase_plot(title, weights[varying.place].statistic, found.phase_diagram).savefig(path)
        return found
    law = laws.law(weights)
    if path:
        ratio_plot(title + weights_told(by_name(given)), law, laws.terms(weights)).savefig(path)
    found = replace(described(law, digits), _weights=tuple(by_name(given).items()))
    if of and found.form == "finite":
        raise InputError("The class is finite, so there is no large size. `moments` gives the mean at each size.")
    return (
        _with_moments(found, limit_laws(problem.shapes, problem.by[0], of, n, order, weights), of, digits)
        if of
        else found
    )


def asymptotics(
    shape_class: str | None = None,
    by: str = "area",
    n: int | None = None,
    *,
    of: str | None = None,
    terms: Source | None = None,
    offset: int = 0,
    lattice: str = "square",
    digits: int = DEFAULT_DIGITS,
    plot: str | PathLike[str] | None = None,
    order: int | None = None,
    weight: GivenWeights = None,
) -> Asymptotics:
    """The law a(n) ~ amplitude · growth^n · n^exponent, proved where an argument applies, and else estimated.

    Parameters:
        shape_class: Conditions joined by `&`, such as `"bargraph & step(left != right)"`.
        by: The statistic that is the size.
        n: How far to count, if only an estimate is possible. By default, as far as some seconds go.
        of: A statistic. The laws of its mean and its variance are found too, and perhaps its limit law.
        terms: In place of a class: terms from any source that `guess` takes.
        offset: The index of the first of those terms, if they have no indices.
        lattice: A [lattice](../guides/lattices.md), such as `"triangular"`, `"cubic"` or the path of a JSON file.
        digits: The significant digits of a proved law.
        plot: A `.png`, `.svg` or `.pdf` file, in which to draw the ratios and the singularities.
        order: With `of`, the laws of its raw moments are found up to this one, at most 12.
        weight: Such as `{"area": "1/2"}`, so each shape counts (1/2)^area times. `"0.1..1"` gives a phase diagram.

    Returns:
        The `Asymptotics`.

    Raises:
        InputError: An argument is malformed, or not exactly one of `shape_class` and `terms` is given.
        UnsupportedError: No method takes the request. The message names the nearest that one takes.
        LimitError: It would take too much memory or time. The message says what would fit.

    >>> dict(asymptotics("staircase", by="half-perimeter").exact)
    {'exponent': '-3/2', 'growth': '4', 'amplitude': '1/(4*sqrt(pi))'}
    >>> law = asymptotics("bargraph", by="area", of="width")
    >>> law.mean.amplitude, law.variance.amplitude, law.limit_law
    (Decimal('0.5'), Decimal('0.25'), 'gaussian')
    """
    if (shape_class is None) == (terms is None):
        raise InputError("Give either a class or `terms`.")
    if (of is not None or weight) and shape_class is None:
        raise InputError("`of` and `weight` need a class: terms alone say nothing of a statistic.")
    if order is not None and of is None:
        raise InputError("`order` is that of the moments of a statistic, so it needs `of`.")
    digits, path = whole_number("digits", digits, 1, MAX_DIGITS), None if plot is None else plots.plot_path(plot)
    with working_precision(digits):
        if shape_class is None:
            assert terms is not None
            return _of_terms(read_terms(terms, offset), digits, path)
        n = None if n is None else whole_number("n", n)
        order = 0 if order is None else whole_number("order", order, 1, MAX_ORDER_OF_A_LAW)
        averaged = None if of is None else only("of", parse_statistics(of, lattice_called(lattice)))
        return _of_class(shape_class, by, n, lattice, _Wanted(averaged, order, weight, digits, path))

"""`asymptotics`: the law a(n) ~ amplitude · growth^n · n^exponent."""

from contextlib import AbstractContextManager
from dataclasses import replace
from functools import cache, partial
from os import PathLike
from typing import TYPE_CHECKING

from flint import ctx

from polyzoo.analysis.asymptotics.approximants import MOST_TERMS, estimated_law
from polyzoo.analysis.asymptotics.law import Law
from polyzoo.analysis.asymptotics.laws import for_large_sizes, law_of
from polyzoo.analysis.guessing.conjectures import counted_terms
from polyzoo.analysis.terms import Terms
from polyzoo.api.arguments import lattice_called, only, whole_number
from polyzoo.api.growth_laws import Asymptotics, described, power_law
from polyzoo.api.headings import on_lattice
from polyzoo.api.solve import problem_for
from polyzoo.api.sources import Source, read_terms
from polyzoo.defaults import DEFAULT_DIGITS, DEFAULT_TIME_LIMIT
from polyzoo.errors import InputError
from polyzoo.evidence import Evidence
from polyzoo.geometry.properties import Statistic
from polyzoo.io import plots
from polyzoo.language.described import unlabelled
from polyzoo.language.parse import parse_statistics
from polyzoo.methods.catalogue import METHODS
from polyzoo.planning.problem import Problem
from polyzoo.planning.solving import solved

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MAX_DIGITS = 10_000
COUNTING_SECONDS = 12


def _with_moments(counts: Asymptotics, problem: Problem, of: Statistic, n: int | None, digits: int) -> Asymptotics:
    from polyzoo.analysis.moments.limit_laws import limit_laws

    if counts.form == "finite":
        raise InputError("The class is finite, so there is no large size. `moments` gives the mean at each size.")
    mean, variance, gaussian = limit_laws(problem.shapes, problem.by[0], of, n)
    weakest = mean.evidence & variance.evidence & Evidence(counts.status)
    return replace(
        counts,
        status=weakest.status,
        of=of.name,
        mean=power_law(mean, digits),
        variance=power_law(variance, digits),
        limit_law="gaussian" if gaussian else None,
        _status_of_counts=counts.status,
    )


def ratio_plot(title: str, law: Law, terms: Terms) -> "Figure":
    (first, values), period = terms.essential()
    points = law.singularities or estimated_law(terms).singularities
    return plots.ratio_figure(title, first, period, values, None if law.growth is None else float(law.growth), points)


def working_precision(digits: int) -> AbstractContextManager[object]:
    return ctx.workprec(int(3.33 * max(digits, 12)) + 90)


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
) -> Asymptotics:
    """The law a(n) ~ amplitude · growth^n · n^exponent, proved where an argument applies, and else estimated.

    Parameters:
        shape_class: Conditions joined by `&`, such as `"bargraph & step(left != right)"`.
        by: The statistic that is the size.
        n: How far to count, if only an estimate is possible. By default, as far as some seconds go.
        of: A statistic. The laws of its mean and its variance are found too, and its limit law if that is Gaussian.
        terms: In place of a class: terms from any source that `guess` takes.
        offset: The index of the first of those terms, if they have no indices.
        lattice: One of the [lattices](../guides/lattices.md): `"square"`, `"triangular"`, `"honeycomb"` or `"king"`.
        digits: The significant digits of a proved law.
        plot: A `.png`, `.svg` or `.pdf` file, in which to draw the ratios and the singularities.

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
    if of is not None and shape_class is None:
        raise InputError("`of` needs a class: terms alone say nothing of a statistic.")
    averaged = None if of is None else only("of", parse_statistics(of, lattice_called(lattice)))
    digits, path = whole_number("digits", digits, 1, MAX_DIGITS), None if plot is None else plots.plot_path(plot)
    known: Terms | None
    reading = None if terms is None else read_terms(terms, offset)
    with working_precision(digits):
        if reading:
            law, title = estimated_law(known := reading.terms), "The terms given"
            if reading.evidence:
                law = replace(law, evidence=law.evidence & reading.evidence)
        else:
            assert shape_class is not None
            problem = problem_for(shape_class, by, lattice, averaged)
            problem = for_large_sizes(Problem.of(problem.shapes, (unlabelled(only("by", problem.by)),)))
            n = None if n is None else whole_number("n", n)
            counted = cache(partial(counted_terms, problem, n, MOST_TERMS, COUNTING_SECONDS))
            law = law_of(problem, solved(METHODS, problem, DEFAULT_TIME_LIMIT), counted, n)
            known = counted() if path else None
            title = f"{on_lattice(shape_class, problem.shapes.lattice.name)}, by {problem.by[0]}"
        if path and known:
            ratio_plot(title, law, known).savefig(path)
        if averaged:
            return _with_moments(described(law, digits), problem, averaged, n, digits)
        return replace(described(law, digits), _reading=reading)

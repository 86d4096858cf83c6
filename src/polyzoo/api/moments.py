"""`moments`: the exact mean and variance of a statistic among the shapes of each size."""

from dataclasses import dataclass
from decimal import Context
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from polyzoo.algebra.numbers import Exact, exact
from polyzoo.analysis.moments.exact import central, raw_moments_by_size
from polyzoo.api.arguments import class_on, only, tell_of_site_perimeter, whole_number
from polyzoo.api.functions import Measure, Where, class_text, one_statistic, statistics_in, with_where
from polyzoo.api.headings import on_lattice
from polyzoo.api.result import Result, writes
from polyzoo.api.weights import GivenWeights, by_name, effective, weights_in, weights_told
from polyzoo.errors import InputError, UnsupportedError
from polyzoo.geometry.statistics import HALF_PERIMETER
from polyzoo.io import plots, tables
from polyzoo.io.blocks import Grid
from polyzoo.io.pages.latex import latex_body
from polyzoo.methods.catalogue import METHODS
from polyzoo.planning.request import Moment, Query
from polyzoo.planning.task import MAX_N
from polyzoo.planning.weights import Weighting, weighted_counts, weighted_size_in_time

if TYPE_CHECKING:
    from sympy import Matrix

MAX_ORDER = 20
_PLOTTING_SECONDS = 10


@dataclass(frozen=True, repr=False)
class Moments(Result):
    """Each of `rows` is a size, the mean, the variance, and the higher central moments, as Fractions."""

    shape_class: str
    of: str
    by: str
    order: int
    rows: tables.Terms
    status: str | None = None
    reason: str | None = None
    lattice: str = "square"
    _weights: tuple[tuple[str, str], ...] = ()

    def to_sympy(self) -> "Matrix":
        """The rows, as a matrix."""
        import sympy

        return sympy.Matrix(self.rows)

    @property
    def _header(self) -> list[str]:
        return [self.by, "mean", "variance", *(f"central_{k}" for k in range(3, self.order + 1))][: self.order + 1]

    @property
    def _title(self) -> str:
        shapes = on_lattice(self.shape_class, self.lattice) + weights_told(dict(self._weights))
        return f"The {self.of} of {shapes}, by {self.by} ({self.status}; ~ is rounded, csv is exact)"

    @writes("text")
    def _as_text(self) -> str:
        table = tables.aligned(self._header, [list(map(_readable, row)) for row in self.rows])
        return "\n".join(filter(None, [self._title, self.reason, table]))

    def _repr_html_(self) -> str:
        caption = " ".join(filter(None, [self._title, self.reason]))
        return tables.as_html(caption, self._header, [list(map(_readable, row)) for row in self.rows])

    @writes("latex")
    def _as_latex(self) -> str:
        grid = Grid(self._header, [[_readable(value).replace("~", "≈") for value in row] for row in self.rows])
        return latex_body([self._title.replace("~", "≈"), *filter(None, [self.reason]), grid])

    @writes("csv")
    def _as_csv(self) -> str:
        return tables.as_csv(self._header, tables.in_decimal(self.rows))

    @writes("json")
    def _as_json(self) -> str:
        about: dict[str, object] = {
            "class": self.shape_class,
            "lattice": self.lattice,
            "of": self.of,
            "by": [self.by],
            "status": self.status,
            "reason": self.reason,
        }
        about |= {"weight": dict(self._weights)} if self._weights else {}
        rows = [[row[0], *tables.in_decimal([row[1:]])[0]] for row in self.rows]
        return tables.json_document(about | {"columns": self._header, "rows": rows})


def _readable(value: Exact) -> str:
    if max(abs(value.numerator), value.denominator) < 10**7:
        return str(value)
    return f"~{Context(prec=12).divide(value.numerator, value.denominator)}"


def _plot(text: str, query: Query, weights: Weighting, path: Path) -> None:
    from polyzoo.analysis.moments.airy import theorem_of_airy
    from polyzoo.analysis.moments.limit_laws import gaussian_evidence

    shapes, (by, of) = query.shapes, query.by
    n = weighted_size_in_time(METHODS, query, weights, _PLOTTING_SECONDS)
    table, _ = weighted_counts(METHODS, query._replace(n=n), weights)
    if not table:
        raise InputError("There are no shapes to plot. Raise `n`.")
    size = max(key[0] for key in table)
    counts = {key[-1]: exact(count) for key, count in table.items() if key[0] == size}
    limit = None
    if not weights and theorem_of_airy(shapes, by, of):
        limit = plots.AIRY
    elif not weights and len(counts) > 1 and (evidence := gaussian_evidence(shapes, by, of)):
        limit = plots.gaussian(evidence.status)
    plots.distribution_figure(f"{text}, {by} {size}", of.name, counts, limit).savefig(path)


def moments(
    shape_class: str,
    of: Measure = "area",
    by: str = "half-perimeter",
    n: int = 10,
    *,
    order: int = 2,
    where: Where | None = None,
    lattice: str = "square",
    plot: str | PathLike[str] | None = None,
    weight: GivenWeights = None,
) -> Moments:
    """The exact mean and central moments of a statistic, among the shapes of each size.

    Parameters:
        shape_class: Conditions joined by `&`, such as `"bargraph & step(left != right)"`.
        of: The statistic to average, or a function from a `Shape` to a whole number.
        by: The statistic that is the size.
        n: The largest size.
        order: The highest moment, at most 20.
        where: A function from a `Shape` to a truth value. Only the shapes that pass it are taken.
        lattice: A [lattice](../guides/lattices.md), such as `"triangular"`, `"cubic"` or the path of a JSON file.
        plot: A `.png`, `.svg` or `.pdf` file, in which to draw the distribution, and its limit law if one is known.
        weight: Such as `{"area": "1/2"}` or `["area=1/2"]`. Each shape then counts (1/2)^area times.

    Returns:
        The `Moments`, with a row for each size that has shapes.

    Raises:
        InputError: An argument is malformed, or there are infinitely many shapes.
        UnsupportedError: No method takes the request. The message names the nearest that one takes.
        LimitError: It would take too much memory or time. The message says what would fit.

    >>> moments("staircase", of="area", by="half-perimeter", n=4).rows[-1]
    (4, Fraction(16, 5), Fraction(4, 25))
    """
    shapes = with_where(class_on(shape_class, lattice), where)
    if by == HALF_PERIMETER.name and shapes.lattice not in HALF_PERIMETER.definitions:
        raise UnsupportedError(
            f"The default size is the half-perimeter, which is not defined for {shapes.lattice.shapes}. Name another, "
            "such as `by='area'`."
        )
    averaged, size = one_statistic("of", of, shapes.lattice), only("by", statistics_in(by, shapes.lattice))
    n, order = whole_number("n", n, 0, MAX_N), whole_number("order", order, 1, MAX_ORDER)
    tell_of_site_perimeter(shape_class, shapes, [averaged, size])
    path, text = None if plot is None else plots.plot_path(plot), class_text(shape_class, where)
    weights, named = effective(given := weights_in(weight, shapes.lattice)), tuple(by_name(given).items())
    raw, evidence = raw_moments_by_size(Query(shapes, (size,), n, Moment(averaged, order)), weights)
    if path:
        title = on_lattice(text, shapes.lattice.name) + weights_told(dict(named))
        _plot(title, Query(shapes, (size, averaged), n), weights, path)
    rows, standing = tuple(map(central, raw)), (evidence.status, evidence.told())
    return Moments(text, averaged.name, size.name, order, rows, *standing, shapes.lattice.name, named)

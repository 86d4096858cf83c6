"""`moments`: the exact mean and variance of a statistic among the shapes of each size."""

from dataclasses import dataclass
from decimal import Context
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from polyzoo.algebra.numbers import Exact
from polyzoo.analysis.moments.exact import moments_by_size
from polyzoo.api.arguments import class_on, only, tell_of_site_perimeter, whole_number
from polyzoo.api.functions import Measure, Where, class_text, one_statistic, statistics_in, with_where
from polyzoo.api.headings import on_lattice
from polyzoo.api.result import Result, writes
from polyzoo.errors import InputError
from polyzoo.geometry.statistics import AREA, HALF_PERIMETER, PERIMETER
from polyzoo.io import plots, tables
from polyzoo.language.described import unlabelled
from polyzoo.language.parse import parse_class
from polyzoo.methods.catalogue import METHODS
from polyzoo.planning.counting import counted, size_in_time
from polyzoo.planning.request import Moment, Query
from polyzoo.planning.task import MAX_N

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

    def to_sympy(self) -> "Matrix":
        """The rows, as a matrix."""
        import sympy

        return sympy.Matrix(self.rows)

    @property
    def _header(self) -> list[str]:
        return [self.by, "mean", "variance", *(f"central_{k}" for k in range(3, self.order + 1))][: self.order + 1]

    @property
    def _title(self) -> str:
        shapes = on_lattice(self.shape_class, self.lattice)
        return f"The {self.of} of {shapes}, by {self.by} ({self.status}; ~ is rounded, csv is exact)"

    @writes("text")
    def _as_text(self) -> str:
        table = tables.aligned(self._header, [list(map(_readable, row)) for row in self.rows])
        return "\n".join(filter(None, [self._title, self.reason, table]))

    def _repr_html_(self) -> str:
        caption = " ".join(filter(None, [self._title, self.reason]))
        return tables.as_html(caption, self._header, [list(map(_readable, row)) for row in self.rows])

    @writes("csv")
    def _as_csv(self) -> str:
        return tables.as_csv(self._header, tables.in_decimal(self.rows))

    @writes("json")
    def _as_json(self) -> str:
        about = {
            "class": self.shape_class,
            "lattice": self.lattice,
            "of": self.of,
            "by": [self.by],
            "status": self.status,
            "reason": self.reason,
        }
        rows = [[row[0], *tables.in_decimal([row[1:]])[0]] for row in self.rows]
        return tables.json_document(about | {"columns": self._header, "rows": rows})


def _readable(value: Exact) -> str:
    if max(abs(value.numerator), value.denominator) < 10**7:
        return str(value)
    return f"~{Context(prec=12).divide(value.numerator, value.denominator)}"


def _plot(text: str, query: Query, path: Path) -> None:
    from polyzoo.analysis.moments.limit_laws import gaussian_evidence

    shapes, (by, of) = query.shapes, query.by
    table = counted(METHODS, query._replace(n=size_in_time(METHODS, query, _PLOTTING_SECONDS))).table
    if not table:
        raise InputError("There are no shapes to plot. Raise `n`.")
    size = max(key[0] for key in table)
    counts = {key[-1]: count for key, count in table.items() if key[0] == size}
    limit = None
    if shapes == parse_class("staircase") and unlabelled(of) is AREA and unlabelled(by) in (HALF_PERIMETER, PERIMETER):
        limit = plots.AIRY
    elif len(counts) > 1 and (evidence := gaussian_evidence(shapes, by, of)):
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
) -> Moments:
    """The exact mean and central moments of a statistic, among the shapes of each size.

    Parameters:
        shape_class: Conditions joined by `&`, such as `"bargraph & step(left != right)"`.
        of: The statistic to average, or a function from a `Shape` to a whole number.
        by: The statistic that is the size.
        n: The largest size.
        order: The highest moment, at most 20.
        where: A function from a `Shape` to a truth value. Only the shapes that pass it are taken.
        lattice: One of the [lattices](../guides/lattices.md): `"square"`, `"triangular"`, `"honeycomb"` or `"king"`.
        plot: A `.png`, `.svg` or `.pdf` file, in which to draw the distribution, and its limit law if one is known.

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
    averaged, size = one_statistic("of", of, shapes.lattice), only("by", statistics_in(by, shapes.lattice))
    n, order = whole_number("n", n, 0, MAX_N), whole_number("order", order, 1, MAX_ORDER)
    tell_of_site_perimeter(shape_class, shapes, [averaged, size])
    path, text = None if plot is None else plots.plot_path(plot), class_text(shape_class, where)
    rows, evidence = moments_by_size(Query(shapes, (size,), n, Moment(averaged, order)))
    if path:
        _plot(on_lattice(text, shapes.lattice.name), Query(shapes, (size, averaged), n), path)
    return Moments(text, averaged.name, size.name, order, rows, evidence.status, evidence.told(), shapes.lattice.name)

"""`count`: the number of shapes of each size."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from polyzoo.api.arguments import resources_for, whole_number
from polyzoo.api.result import Result, sympy_polynomial
from polyzoo.classes.names import parse_statistics
from polyzoo.classes.parse import parse_class
from polyzoo.errors import InputError
from polyzoo.methods.counting import count_table
from polyzoo.output import tables
from polyzoo.shapes.statistics import smallest, variables_for


@dataclass(frozen=True, repr=False)
class Counts(Result):
    """Exact counts. Each of `terms` is the statistics in `by` and then a count, which is never zero."""

    shape_class: str
    by: tuple[str, ...]
    n: int
    method: str
    terms: tuple[tuple[int, ...], ...]
    status: str = "derived"

    FORMATS = ("text", "csv", "bfile", "json")

    def sequence(self) -> list[int]:
        """For one statistic: the counts from its smallest size up to n, zeros included."""
        return [count for _, count in self._every_size()]

    def to_sympy(self) -> Any:
        """The generating function's terms, as a polynomial."""
        return sympy_polynomial(variables_for(self.by), self.terms)

    def _every_size(self) -> list[tuple[int, int]]:
        require_one_statistic(self.by)
        return tables.with_zeros(self.terms, smallest(self.by[0]), self.n)

    def _written(self, style: str) -> str:
        header = [*self.by, "count"]
        if style == "bfile":
            return tables.bfile(self._every_size())
        if style == "csv":
            return tables.csv(header, tables.in_decimal(self.terms))
        if style == "json":
            about = {"class": self.shape_class, "by": self.by, "n": self.n, "method": self.method}
            return tables.json_document(about | {"status": self.status, "terms": tables.json_terms(self.terms)})
        title = f"{self.shape_class}, by {', '.join(self.by)} ({self.status}; method: {self.method})"
        if not self.terms:
            return f"{title}\n0 shapes have {self.by[0]} at most {self.n}."
        return f"{title}\n{tables.aligned(header, tables.in_decimal(self.terms))}"

    def _repr_latex_(self) -> str:
        return f"${tables.latex_series(variables_for(self.by), self.terms)}$"


def require_one_statistic(by: Sequence[str]) -> None:
    if len(by) > 1:
        raise InputError("A b-file or a sequence takes one statistic. For several, use csv or json.")


def count(
    shape_class: str,
    by: str | Sequence[str] = "area",
    n: int = 10,
    *,
    method: str | None = None,
    jobs: int | None = None,
) -> Counts:
    """The exact number of shapes in the class, by the statistics `by`, the first of which is at most n.

    The fastest method is used unless one is named. `jobs` limits the threads, which default to all cores.

    >>> count("convex", by="area", n=7).sequence()
    [1, 2, 6, 19, 59, 176, 502]
    >>> count("ferrers", by="half-perimeter,area", n=4).terms
    ((2, 1, 1), (3, 2, 2), (4, 3, 3), (4, 4, 1))
    """
    shapes, statistics = parse_class(shape_class), parse_statistics(by)
    n = whole_number("n", n)
    name, table = count_table(shapes, statistics, n, method, resources_for(jobs))
    return Counts(" ".join(shape_class.split()), statistics, n, name, tables.exact_rows(table))

"""`count`: the number of shapes of each size."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import inf
from operator import index, itemgetter
from os import PathLike

from polyzoo.algebra.numbers import Exact
from polyzoo.api.arguments import class_on, resources_for, tell_of_site_perimeter, whole_number
from polyzoo.api.functions import Measure, Where, class_text, one_statistic, statistics_in, with_where
from polyzoo.api.headings import Headings, on_lattice
from polyzoo.api.result import SeriesResult
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.io import tables
from polyzoo.language.described import definition_of
from polyzoo.language.names import lattices_by_name, names_of
from polyzoo.language.parse import parse_statistics
from polyzoo.methods.catalogue import METHODS
from polyzoo.planning.confirming import Confirmation, confirmations
from polyzoo.planning.counting import counted
from polyzoo.planning.request import Moment, Query
from polyzoo.runtime.stopwatch import Stopwatch


@dataclass(frozen=True, repr=False)
class Counts(SeriesResult):
    """Exact counts. Each of `terms` is the statistics in `by` and then a count, which is never zero.

    `counts[5]` is the number of shapes of size 5, and `counts[5, 2]` that of those whose second statistic is 2.
    Iterating gives the rows of `terms`. `reason` says what a `status` other than `derived` rests on. Counts made by
    hand have no status, unless given one. If a second count was asked for, `confirmed` has a pair `(how, n)` for each
    that was made and agreed up to size n.

    >>> counts = count("stack", by="area,width", n=4)
    >>> counts[4], counts[4, 2], dict(count("stack", n=3))
    (8, 3, {1: 1, 2: 2, 3: 4})
    """

    shape_class: str
    by: tuple[str, ...]
    n: int
    method: str
    terms: tables.Terms
    status: str | None = None
    reason: str | None = None
    lattice: str = "square"
    _headings: Headings | None = field(default=None, compare=False)
    _least: float = field(default=-inf, compare=False)
    confirmed: tuple[Confirmation, ...] | None = field(default=None, kw_only=True)

    @property
    def total(self) -> str | None:
        """The statistic whose totals stand in place of the counts, if there is one."""
        return self._headings.total if self._headings else None

    def __iter__(self) -> Iterator[tuple[Exact, ...]]:
        return iter(self.terms)

    def __getitem__(self, values: int | tuple[int, ...]) -> Exact:
        key = tuple(map(index, values if isinstance(values, tuple) else (values,)))
        if not 0 < len(key) <= len(self.by):
            raise IndexError(f"These counts are by {', '.join(self.by)}.")
        if not 0 <= key[0] <= self.n:
            raise IndexError(f"These counts are for {self.by[0]} from 0 to {self.n}.")
        leading = itemgetter(slice(len(key)))
        start, stop = bisect_left(self.terms, key, key=leading), bisect_right(self.terms, key, key=leading)
        return sum(row[-1] for row in self.terms[start:stop])

    def _confirmations(self) -> list[str]:
        if self.confirmed == ():
            return ["Not confirmed: no second method takes this request."]
        size = "size" if " " in self.by[0] else self.by[0]
        return [f"Confirmed to {size} {n} by {how}." for how, n in self.confirmed or ()]

    def _layout(self) -> SeriesResult.Layout:
        headings, least = self._headings, self._least
        if not headings:
            statistics = parse_statistics(self.by)
            headings, least = (
                Headings.of(statistics),
                statistics[0].least_on(lattices_by_name().get(self.lattice, SQUARE)),
            )
        first = int(least if least >= 0 else min((row[0] for row in self.terms), default=0))
        shapes = on_lattice(self.shape_class, self.lattice)
        title = (
            f"{headings.title(shapes)}, by {', '.join(self.by)} ({self.status or 'no status'}; method: {self.method})"
        )
        title += f"\n{self.reason}" if self.reason else ""
        title += "".join(f"\n{line}" for line in self._confirmations())
        about = {"class": self.shape_class, "lattice": self.lattice, "by": self.by, "n": self.n, "method": self.method}
        about |= headings.about() | ({"reason": self.reason} if self.reason else {})
        if self.confirmed is not None:
            about["confirmed"] = [each._asdict() for each in self.confirmed]
        return self.Layout(title, self.by, headings.variables, first, about, headings.last)


def count(
    shape_class: str,
    by: str | Sequence[Measure] = "area",
    n: int = 10,
    *,
    total: Measure | None = None,
    where: Where | None = None,
    lattice: str = "square",
    method: str | None = None,
    jobs: int | None = None,
    max_memory: int | str | None = None,
    checkpoint: str | PathLike[str] | None = None,
    scheduler: object = None,
    scratch: str | PathLike[str] | None = None,
    confirm: bool = False,
) -> Counts:
    """The exact number of shapes in a class, for each value of some statistics.

    Parameters:
        shape_class: Conditions joined by `&`, such as `"bargraph & step(left != right)"`.
        by: The statistics, in a comma list or a sequence. All but the first may be functions of a `Shape`.
        n: The largest value of the first statistic.
        total: A statistic or such a function, whose sum over the shapes is given in place of their number.
        where: A function from a `Shape` to a truth value. Only the shapes that pass it are counted.
        lattice: One of the [lattices](../guides/lattices.md): `"square"`, `"triangular"`, `"honeycomb"` or `"king"`.
        method: One of the [methods](../methods/index.md#the-methods), such as `"exhaustive"`. By default, the fastest.
        jobs: The number of threads. By default, one for each core.
        max_memory: Bytes, or a string such as `"8G"`. By default, 80% of what is free.
        checkpoint: A folder in which work is saved, and from which the same call goes on.
        scheduler: A Dask `Client`, or its address, on which the sweeps run.
        scratch: A folder for the tables that exceed `max_memory`. By default, the system's temporary one.
        confirm: Whether to [count again](../guides/long-runs.md#confirm-a-count) by an independent route.

    Returns:
        The `Counts`.

    Raises:
        InputError: An argument is malformed, or there are infinitely many shapes.
        UnsupportedError: No method takes the request. The message names the nearest that one takes.
        LimitError: It would take too much memory or time. The message says what would fit.

    >>> count("convex", by="area", n=7).sequence()
    [1, 2, 6, 19, 59, 176, 502]
    >>> count("ferrers", by="half-perimeter,area", n=4).terms
    ((2, 1, 1), (3, 2, 2), (4, 3, 3), (4, 4, 1))
    >>> count("bargraph", by="half-perimeter", total="count(top < 0)", n=6).sequence()
    [0, 0, 1, 5, 20]
    """
    shapes = with_where(class_on(shape_class, lattice), where)
    statistics = statistics_in(by, shapes.lattice)
    n, summed = whole_number("n", n), None if total is None else one_statistic("total", total, shapes.lattice)
    tell_of_site_perimeter(shape_class, shapes, [*statistics, summed])
    headings = Headings.of(statistics, summed)
    query = Query(shapes, statistics, n, Moment(summed, 1) if summed else None)
    request = {
        "command": "count",
        "class": str(shapes),
        "lattice": shapes.lattice.name,
        "by": list(map(definition_of, statistics)),
        "n": min(n, 2**62),
    } | ({"total": definition_of(summed)} if summed else {})
    with resources_for(request, jobs, max_memory, checkpoint, scheduler, scratch) as resources:
        stopwatch = Stopwatch()
        name, table, evidence, _ = first = counted(METHODS, query, resources, method)
        confirmed = confirmations(METHODS, query, first, stopwatch.seconds(), resources) if confirm else None
    if summed:
        table = {key[:-1]: value for key, value in table.items() if key[-1] == 1}
    text, rows, names = class_text(shape_class, where), tables.exact_rows(table), names_of(statistics)
    status, reason = evidence.status, evidence.told()
    least = statistics[0].least_on(shapes.lattice)
    return Counts(text, names, n, name, rows, status, reason, shapes.lattice.name, headings, least, confirmed=confirmed)

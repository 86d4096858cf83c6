"""`count`: the number of shapes of each size."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from math import inf
from operator import index, itemgetter
from os import PathLike

from polyzoo.algebra.numbers import Exact
from polyzoo.api.arguments import class_on, resources_for, tell_of_site_perimeter, whole_number
from polyzoo.api.functions import Measure, Where, class_text, one_statistic, statistics_in, with_where
from polyzoo.api.headings import Headings, on_lattice
from polyzoo.api.oeis import draft
from polyzoo.api.question import Question
from polyzoo.api.result import SeriesResult, writes
from polyzoo.api.solve import solve
from polyzoo.api.weights import GivenWeights, effective, weights_in
from polyzoo.equations.answer import unsolved
from polyzoo.errors import InputError, LimitError, UnsupportedError
from polyzoo.geometry.lattices.catalogue import lattice_if_named
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.io import tables
from polyzoo.language.described import definition_of
from polyzoo.language.names import names_of
from polyzoo.language.parse import parse_statistics
from polyzoo.methods.catalogue import METHODS
from polyzoo.planning.confirming import Confirmation, confirmations
from polyzoo.planning.counting import counted
from polyzoo.planning.request import Moment, Query
from polyzoo.planning.weights import has_endless_sums, weighed, weighted_counts, with_marks
from polyzoo.runtime.stopwatch import Stopwatch

_SECONDS_FOR_FORMULAS = 20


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
    _question: Question | None = field(default=None, compare=False, kw_only=True)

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

    def _by_rows(self) -> list[tuple[int, Exact]]:
        return tables.by_rows(self.terms, len(self.by), self._layout().first, self.n)

    def _fits(self, style: str) -> bool:
        return style != "oeis" or bool(self._question and not self._question.weights and len(self.by) <= 2)

    @writes("oeis")
    def _as_oeis(self) -> str:
        if not (question := self._question):
            raise InputError("An OEIS entry needs a class and statistics that are written as text.")
        tables.require_bfile(len(self.by))
        standing, solved = (self.status or "given", self.reason), (unsolved(""), list[str]())
        with suppress(LimitError, UnsupportedError):
            text, lattice, by, total, weights = question
            solution = solve(text, by, total=total, lattice=lattice, weight=weights, time_limit=_SECONDS_FOR_FORMULAS)
            solved = solution._for_the_oeis()
        return draft(question, self.terms, range(self._layout().first, self.n + 1), standing, solved)

    def _layout(self) -> SeriesResult.Layout:
        headings, least = self._headings, self._least
        if not headings:
            statistics = parse_statistics(self.by)
            headings, least = (
                Headings.of(statistics),
                statistics[0].least_on(lattice_if_named(self.lattice) or SQUARE),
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
    weight: GivenWeights = None,
) -> Counts:
    """The exact number of shapes in a class, for each value of some statistics.

    Parameters:
        shape_class: Conditions joined by `&`, such as `"bargraph & step(left != right)"`.
        by: The statistics, in a comma list or a sequence. All but the first may be functions of a `Shape`.
        n: The largest value of the first statistic.
        total: A statistic, its power or such a function. Its sum over the shapes is given in place of their number.
        where: A function from a `Shape` to a truth value. Only the shapes that pass it are counted.
        lattice: A [lattice](../guides/lattices.md), such as `"triangular"`, `"cubic"` or the path of a JSON file.
        method: One of the [methods](../methods/index.md#the-methods), such as `"exhaustive"`. By default, the fastest.
        jobs: The number of threads. By default, one for each core.
        max_memory: Bytes, or a string such as `"8G"`. By default, 80% of what is free.
        checkpoint: A folder in which work is saved, and from which the same call goes on.
        scheduler: A Dask `Client`, or its address, on which the sweeps run.
        scratch: A folder for the tables that exceed `max_memory`. By default, the system's temporary one.
        confirm: Whether to [count again](../guides/long-runs.md#confirm-a-count) by an independent route.
        weight: Such as `{"area": "1/2"}` or `["area=1/2"]`. Each shape then counts (1/2)^area times.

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
    given = weights_in(weight, shapes.lattice)
    tell_of_site_perimeter(shape_class, shapes, [*statistics, summed, *(each.statistic for each in given)])
    headings, weights = Headings.of(statistics, summed, given), effective(given)
    query = Query(shapes, statistics, n, Moment.for_total(summed) if summed else None)
    marked = query._replace(by=with_marks(statistics, weights))
    request = {
        "command": "count",
        "class": str(shapes),
        "lattice": shapes.lattice.signature,
        "by": list(map(definition_of, marked.by)),
        "n": min(n, 2**62),
    } | ({"total": definition_of(summed)} if summed else {})
    confirmed: tuple[Confirmation, ...] | None
    with resources_for(request, jobs, max_memory, checkpoint, scheduler, scratch) as resources:
        if has_endless_sums(query, weights):
            name, (table, evidence), confirmed = (
                "layers",
                weighted_counts(METHODS, query, weights),
                () if confirm else None,
            )
        else:
            stopwatch, first = Stopwatch(), counted(METHODS, marked, resources, method)
            name, table, evidence = first.method, weighed(first.table, len(statistics), weights), first.evidence
            confirmed = confirmations(METHODS, marked, first, stopwatch.seconds(), resources) if confirm else None
    table = query.moment.totals(table) if query.moment else table
    text, rows, names = class_text(shape_class, where), tables.exact_rows(table), names_of(statistics)
    is_text = not where and not any(map(callable, [*(by if isinstance(by, list | tuple) else [by]), total]))
    question = Question.of(text, shapes, statistics, summed, given) if is_text else None
    standing, least = (evidence.status, evidence.told(), shapes.lattice.name), statistics[0].least_on(shapes.lattice)
    return Counts(text, names, n, name, rows, *standing, headings, least, confirmed=confirmed, _question=question)

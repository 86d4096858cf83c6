"""`zoo`: the 35 classes that convexities and directions give."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from math import inf

from polyzoo.api.arguments import whole_number
from polyzoo.api.count import Counts, count
from polyzoo.api.result import Result, require_one_statistic, writes
from polyzoo.errors import LimitError
from polyzoo.evidence import STATUSES
from polyzoo.io import tables
from polyzoo.language.parse import parse_class, parse_statistics
from polyzoo.language.zoo import ZOO, common_name
from polyzoo.methods.catalogue import METHODS
from polyzoo.planning.choose import NoOfferError, largest_fitting
from polyzoo.planning.counting import Counting, counting_shapes
from polyzoo.planning.request import Query
from polyzoo.planning.task import MAX_N
from polyzoo.runtime import progress


@dataclass(frozen=True, repr=False)
class Zoo(Result):
    """The `Counts` of each class, in `classes` or by iterating."""

    classes: tuple[Counts, ...]

    def __iter__(self) -> Iterator[Counts]:
        return iter(self.classes)

    def __len__(self) -> int:
        return len(self.classes)

    @property
    def _status(self) -> str | None:
        return max((counts.status for counts in self), key=[*STATUSES, None].index)

    @writes("text")
    def _as_text(self) -> str:
        entries = [f"The zoo, by {self.classes[0].by[0]} ({self._status})"]
        for number, counts in enumerate(self, 1):
            name = common_name(counts.shape_class)
            entries.append(f"{number:2}. {counts.shape_class}" + (f" ({name})" if name else ""))
            entries.append("    " + ", ".join(tables.in_decimal([counts.sequence()])[0]))
        return "\n".join(entries)

    @writes("csv")
    def _as_csv(self) -> str:
        rows = ([counts.shape_class, *row] for counts in self for row in tables.in_decimal(counts.terms))
        return tables.as_csv(["class", *self.classes[0].by, "count"], rows)

    @writes("json")
    def _as_json(self) -> str:
        rows = [
            {"class": each.shape_class, "name": common_name(each.shape_class), "terms": tables.json_terms(each.terms)}
            for each in self
        ]
        first = self.classes[0]
        return tables.json_document({"by": first.by, "n": first.n, "status": self._status, "classes": rows})


def _require_all_to_fit(queries: Sequence[Query]) -> None:
    """Before the first is counted. Those without column rules are the hardest, so they are tried first."""
    choosers = Counting(counting_shapes(METHODS)), Counting(METHODS)  # the second may take time to seek a formula
    n = queries[0].n
    upper_bound = min(n, MAX_N)
    for query in sorted(queries, key=lambda query: query.shapes.has_column_rules):

        def is_too_large(size: int, query: Query = query) -> bool:
            return all(chooser.seconds(query._replace(n=size)) == inf for chooser in choosers)

        with suppress(NoOfferError):  # `count` will say so
            upper_bound = largest_fitting(upper_bound, is_too_large) if is_too_large(upper_bound) else upper_bound
    if upper_bound < n:
        raise LimitError(
            f"Some classes of the zoo cannot be counted that far. The most that fits is `n={upper_bound}`."
        )


def zoo(by: str = "area", n: int = 10) -> Zoo:
    """The first counts of the 35 classes that convexities and directions give.

    Parameters:
        by: One statistic.
        n: Its largest value.

    Returns:
        The `Zoo`.

    Raises:
        InputError: An argument is malformed, or there are infinitely many shapes.
        UnsupportedError: No method takes the request. The message names the nearest that one takes.
        LimitError: It would take too much memory or time. The message says what would fit.

    >>> [counts.sequence() for counts in zoo(n=5) if counts.shape_class == "ne-directed"]
    [[1, 2, 5, 13, 35]]
    """
    require_one_statistic(statistics := parse_statistics(by))
    _require_all_to_fit([Query(parse_class(text), statistics, whole_number("n", n)) for text in ZOO])
    classes = []
    with progress.task("Counting the zoo") as report:
        for text in ZOO:
            classes.append(count(text, by, n))
            report(len(classes) / len(ZOO))
    return Zoo(tuple(classes))

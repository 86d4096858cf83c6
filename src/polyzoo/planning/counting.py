"""Count a class by any statistics, with the family that suits it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from math import inf
from typing import NamedTuple

from polyzoo.errors import InputError, LimitError, PolyzooError, RefusedOutrightError
from polyzoo.evidence import Evidence
from polyzoo.planning.choose import Choice, Chooser, NoOfferError, largest_fitting
from polyzoo.planning.cost import in_turn, power
from polyzoo.planning.family import Family, Offer
from polyzoo.planning.limits import request_for
from polyzoo.planning.request import Query, Request, Table
from polyzoo.planning.substitution import Substitution
from polyzoo.planning.task import Task
from polyzoo.runtime.progress import notice
from polyzoo.runtime.resources import Resources
from polyzoo.runtime.stopwatch import seconds_taken

_COUNTING: Task[Request, Table] = Task(
    "count",
    ("count", "moments"),
    request_for,
    lambda family, request: family.moments(request) if request.moment else family.count(request),
)

_SECONDS_TO_MEASURE, _SIZES_TO_WARM_UP, _SHORTEST_TIME, _LEAST_RATIO = 2, 4, 0.02, 2
_SHARE_OF_A_TRIAL, _TOLERATED_SLOWNESS = 1 / 8, 2


class Counting(Chooser[Request, Table]):
    """A class with a `not` may also be counted by subtraction, each part by the family that suits it."""

    def __init__(self, families: Sequence[Family], resources: Resources | None = None) -> None:
        super().__init__(families, _COUNTING, resources)
        self.timings: dict[Query, float] = {}
        self.best_for_part: dict[Query, Choice[Table]] = {}  # differences often share their parts

    def choices(self, subject: Request) -> list[Choice[Table]]:
        """No job is refused for its time on a rough estimate."""
        found = self._as_estimated(subject)
        family, offer = found[0]
        if offer.cost.is_rough and not any(map(self.fits, found)):
            seconds = min(offer.cost.core_seconds, self._extrapolated_seconds(subject))
            found[0] = Choice(family, replace(offer, cost=offer.cost._replace(core_seconds=seconds, is_rough=False)))
        return found

    def timed(self, query: Query) -> float:
        """Runs it, and gives the processor time."""
        if query not in self.timings:
            offer = self._as_estimated(request_for(query))[0].offer
            self.timings[query] = seconds_taken(lambda: offer.run(Resources(self.resources.jobs)))
        return self.timings[query]

    def _extrapolated_seconds(self, request: Request) -> float:
        """Times the sizes from 1 up until they get slow, and continues the times as a geometric sequence."""
        times: list[float] = []
        for n in range(1, request.n):
            times.append(self.timed(Query(request.shapes, request.by, n, request.moment)))
            if len(times) > _SIZES_TO_WARM_UP and sum(times[_SIZES_TO_WARM_UP:]) > _SECONDS_TO_MEASURE:
                break
        if len(times) <= _SIZES_TO_WARM_UP:
            return inf
        third_last, second_last, last = (max(seconds, _SHORTEST_TIME) for seconds in times[-3:])
        ratio = max(_LEAST_RATIO, last / second_last, second_last / third_last)
        return last * power(ratio, request.n - len(times))

    def _as_estimated(self, subject: Request) -> list[Choice[Table]]:
        found: list[Choice[Table]] = []
        failures: list[PolyzooError] = []
        for way in (self._by_subtraction, super().choices) if subject.shapes.is_difference else (super().choices,):
            try:
                found += way(subject)
            except RefusedOutrightError:
                raise
            except (LimitError, NoOfferError) as failure:
                failures.append(failure)
        if not found:
            raise failures[0]
        if subject.is_empty:
            found = [Choice(family, replace(offer, run=lambda resources: {})) for family, offer in found]
        return sorted(found, key=lambda choice: choice.offer.cost)

    def _by_subtraction(self, request: Request) -> list[Choice[Table]]:
        queries = [Query(shapes, request.by, request.n, request.moment) for shapes in request.shapes.as_difference()]
        for query in (query for query in queries if query not in self.best_for_part):
            self.best_for_part[query] = self.best(request_for(query))
        parts = [self.best_for_part[query] for query in queries]
        wider, within = (part.offer for part in parts)
        cost = in_turn([wider.cost, within.cost])
        dearer = max(parts, key=lambda part: part.offer.cost).family
        return [Choice(dearer, Offer(cost, wider.evidence & within.evidence, partial(_difference, wider, within)))]


def _difference(wider: Offer[Table], within: Offer[Table], resources: Resources) -> Table:
    difference = Counter(wider.run(resources.part("with")))
    difference.subtract(within.run(resources.part("less")))
    return {key: count for key, count in difference.items() if count}


class Counted(NamedTuple):
    method: str
    table: Table
    evidence: Evidence


def counted(
    families: Sequence[Family], query: Query, resources: Resources | None = None, method: str | None = None
) -> Counted:
    chooser = Counting(families, resources)
    (family, offer), resources = chooser.choose(query, method), chooser.resources
    assert family.method
    if resources.scheduler is not None and not family.runs_on_clusters:
        notice(f"The {family.method} method runs on this machine, not on the cluster.")
    if resources.checkpoint and not family.saves_checkpoints:
        notice(f"The {family.method} method saves no checkpoint for this request.")
    table = Substitution(query.by, query.shapes.lattice).restored(offer.run(resources))
    if (least := min((key[0] for key in table), default=0)) < 0:
        raise InputError(
            f"The first statistic must not be negative, but {query.by[0]} can be {least}. Add a constant to it."
        )
    return Counted(family.method, table, offer.evidence)


def counting_shapes(families: Sequence[Family]) -> list[Family]:
    return [family for family in families if family.counts_shapes]


def is_slow(families: Sequence[Family], query: Query, seconds: float) -> bool:
    """Whether counting shapes takes more processor time than that."""
    try:
        return Counting(counting_shapes(families)).seconds(query) > seconds
    except RefusedOutrightError:
        raise
    except LimitError:  # as for tests with large constants, which can be cut into regions for low columns only
        return True


def affordable_size(families: Sequence[Family], query: Query, seconds: float) -> int:
    """The largest n, up to the query's, that takes about that much processor time at most."""
    return largest_fitting(query.n + 1, lambda n: is_slow(families, query._replace(n=n), seconds))


def size_in_time(families: Sequence[Family], query: Query, seconds: float) -> int:
    """As `affordable_size`, but a smaller size is timed first. If that is far slower than estimated, so is the rest."""
    n, chooser = affordable_size(families, query, seconds), Counting(counting_shapes(families))
    trial = query._replace(n=affordable_size(families, query._replace(n=n), _SHARE_OF_A_TRIAL * seconds))
    if trial.n in (0, n):
        return n
    slowness = chooser.timed(trial) / max(chooser.seconds(trial), _SHARE_OF_A_TRIAL * seconds / 2)
    if slowness < _TOLERATED_SLOWNESS:
        return n
    return max(trial.n, affordable_size(families, query._replace(n=n), seconds / slowness))


def require_countable(families: Sequence[Family], query: Query) -> None:
    """What cannot be counted cannot be checked."""
    Counting(counting_shapes(families)).choose(query)

"""The one chooser: the best offer for a task that fits the machine, or what stands in the way."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace
from math import inf
from typing import Generic, NamedTuple, Self

from polyzoo.errors import InputError, LimitError, PolyzooError, RefusedOutrightError, UnsupportedError, suggestion
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.geometry.statistics import AREA
from polyzoo.language.names import names_of
from polyzoo.language.shape_class import ShapeClass
from polyzoo.planning.cost import Cost
from polyzoo.planning.method import Declined, Method, Offer
from polyzoo.planning.request import Query
from polyzoo.planning.task import Asked, Result, Task
from polyzoo.runtime.machine import in_bytes
from polyzoo.runtime.progress import duration
from polyzoo.runtime.resources import Resources
from polyzoo.runtime.scratch import free_disk, scratch_folder

LONGEST_SECONDS = 7 * 86_400
_SHARE_IN_A_CHECKPOINT = 1.5  # of the scratch space, which holds a table and part of the next
_SIZE_TO_TRY = 8  # whether a method applies does not depend on the size, and small offers are quick to make


class Candidate(NamedTuple, Generic[Result]):
    method: Method
    offer: Offer[Result]


class NoOfferError(UnsupportedError):
    """`reasons` has each method's title with its reason, for those who ask why."""

    def __init__(self, message: str, reasons: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.reasons = reasons


class Chooser(Generic[Asked, Result]):
    def __init__(
        self, methods: Sequence[Method], task: Task[Asked, Result], resources: Resources | None = None
    ) -> None:
        self.methods, self.task, self.resources = methods, task, resources or Resources()

    def fits(self, choice: Candidate[Result]) -> bool:
        return self.affords(choice.method, choice.offer.cost)

    def affords(self, method: Method, cost: Cost) -> bool:
        """A cluster is as large as its owner makes it, and has its own disks."""
        resources = self.resources
        if resources.scheduler is not None and method.runs_on_clusters and (cost.spilling or cost.is_shared):
            return cost.memory <= resources.memory and inf not in cost
        has_room = cost.memory <= resources.memory and not self._lacks_disk(cost)
        return has_room and cost.core_seconds <= LONGEST_SECONDS * resources.jobs

    def _disk_needed(self, cost: Cost) -> float:
        """Where the scratch folder is. A checkpoint there holds a table twice, while it replaces the last one."""
        resources, checkpoint = self.resources, self.resources.checkpoint
        needed = cost.disk if cost.memory + cost.spilling > resources.memory else 0
        if checkpoint and checkpoint.shares_a_disk(scratch_folder(resources.scratch)):
            needed += _SHARE_IN_A_CHECKPOINT * cost.disk - checkpoint.size()
        return needed

    def _lacks_disk(self, cost: Cost) -> bool:
        return cost.disk > 0 and (needed := self._disk_needed(cost)) > 0 and needed > free_disk(self.resources.scratch)

    def choices(self, subject: Asked) -> list[Candidate[Result]]:
        """The best first, and at least one."""
        found: list[Candidate[Result]] = []
        reasons: dict[str, Declined] = {}
        limits: list[LimitError] = []
        for method in self.methods:
            fitting = [choice.offer.cost.core_seconds for choice in found if self.fits(choice)]
            if not self.task.is_done_by(method) or min(fitting, default=inf) < method.setup_seconds:
                continue
            try:
                offers = self.task.offers_of(method, subject)
            except RefusedOutrightError:
                raise
            except LimitError as limit:
                limits.append(limit)
            except Declined as reason:
                reasons.setdefault(method.title, reason)
            else:
                found += (Candidate(method, offer) for offer in sorted(offers, key=lambda offer: offer.rank))
        if limits and not any(map(self.fits, found)):
            raise limits[0]
        if not found:
            lines = [f"{title}: {reason}" for title, reason in reasons.items()]
            raise NoOfferError(f"polyzoo cannot {self.task.verb} this class.", lines)
        return found if self.task.by_rank else sorted(found, key=lambda choice: choice.offer.cost)

    def best(self, subject: Asked) -> Candidate[Result]:
        """The best that fits; or else the best, so that its cost can be told."""
        choices = self.choices(subject)
        return next(filter(self.fits, choices), choices[0])

    def seconds(self, query: Query) -> float:
        """Of the quickest offer that fits."""
        fitting = filter(self.fits, self.choices(self.task.subject_of(query)))
        return min((choice.offer.cost.core_seconds for choice in fitting), default=inf)

    def choose(self, query: Query, named: str | None = None) -> Candidate[Result]:
        """The best that fits, of that method if one is named."""
        among, capped = self._named(named), query._replace(n=min(query.n, self.task.largest_size))
        try:
            choices = among.choices(self.task.subject_of(capped))
        except NoOfferError as error:
            who = f"The method '{named}' cannot" if named else "polyzoo cannot"
            cannot = f"{who} {self.task.verb} {in_words(query)}."
            raise NoOfferError(f"{cannot} {self.way_out(query, named)}".strip(), error.reasons) from None
        if not (best := next(filter(self.fits, choices), None)):
            fitting = largest_fitting(capped.n, lambda n: among.seconds(query._replace(n=n)) == inf)
            raise self._too_large(choices[0].offer.cost, fitting)
        if query.n > self.task.largest_size:
            raise LimitError(f"`{self.task.size_argument}` is too large; the limit is {self.task.largest_size:,}.")
        return best

    def way_out(self, query: Query, named: str | None = None) -> str:
        """A sentence that names the nearest query with an offer. Empty if none is found."""
        small = query._replace(n=min(query.n, _SIZE_TO_TRY))
        if named and self._has_offer(small):
            return "It works if you leave out the method."
        for other in filter(self._has_offer, _near(small)):
            return f"The nearest that it can {self.task.verb} is {in_words(other, query.shapes.lattice)}."
        return ""

    def _has_offer(self, query: Query) -> bool:
        with suppress(PolyzooError):
            return bool(self.choices(self.task.subject_of(query)))
        return False

    def _named(self, named: str | None) -> Self:
        if named is None:
            return self
        if named not in (names := list(dict.fromkeys(method.name for method in self.methods if method.name))):
            raise InputError(f"Unknown method '{named}'. {suggestion(str(named), names)}")
        narrower = copy(self)
        narrower.methods = [method for method in self.methods if method.name == named]
        return narrower

    def _too_large(self, cost: Cost, fitting: int) -> LimitError:
        resources = self.resources
        if inf in cost:
            need = "It is past the largest size that any method here takes"
        elif cost.memory > resources.memory:
            need = f"It would need about {in_bytes(cost.memory)} of memory, and may use {in_bytes(resources.memory)}"
        elif self._lacks_disk(cost):
            folder, free = scratch_folder(resources.scratch), in_bytes(free_disk(resources.scratch))
            space = f"`scratch` {'and `checkpoint` ' if resources.checkpoint else ''}space"
            need = f"It would need about {in_bytes(self._disk_needed(cost))} of {space}, and '{folder}' has {free} free"
        else:
            time = duration(cost.core_seconds / resources.jobs)
            need = f"It would take about {time}, and the limit is {duration(LONGEST_SECONDS)}"
        way_out = f"The most that fits is `{self.task.size_argument}={fitting}`." if fitting else "No size fits."
        return LimitError(f"This job cannot fit. {need}. {way_out}")


def in_words(query: Query, usual: Lattice = SQUARE) -> str:
    """With the lattice, unless it is the square one and that goes without saying."""
    shapes = query.shapes
    where = "" if shapes.lattice.is_default and usual.is_default else f" on the {shapes.lattice} lattice"
    total = f", with the total of {query.moment.statistic}" if query.moment else ""
    return f"'{shapes.in_short()}'{where} by {','.join(names_of(query.by))}{total}"


def largest_fitting(size: int, too_large: Callable[[int], bool]) -> int:
    """Below that size; 0 if none fits."""
    return bisect_left(range(1, size), True, key=too_large)


def _looser(shapes: ShapeClass) -> Iterator[ShapeClass]:
    """The classes that differ from it in one thing."""
    yield from (replace(shapes, bounds=shapes.bounds - {bound}) for bound in sorted(shapes.bounds, key=str))
    yield from [replace(shapes, strip=None), replace(shapes, rules=frozenset()), replace(shapes, lattice=SQUARE)]
    yield replace(shapes, excluded=frozenset())
    for condition in sorted(shapes.conditions):
        yield replace(shapes, conditions=shapes.conditions - {condition}, rules=frozenset())


def _near(query: Query) -> Iterator[Query]:
    """Other queries, the nearest first: with other statistics, with another class, and with both."""
    shapes, by = query.shapes, query.by
    shorter = [by[:i] + by[i + 1 :] for i in reversed(range(len(by))) if len(by) > 1]
    alone = [ShapeClass(frozenset({each}), lattice=shapes.lattice) for each in sorted(shapes.conditions)]
    for other in dict.fromkeys([shapes, *_looser(shapes), *alone, ShapeClass()]):
        for statistics in dict.fromkeys([by, *shorter, (AREA,)]):
            if (other, statistics) != (shapes, by):
                yield query._replace(shapes=other, by=statistics)

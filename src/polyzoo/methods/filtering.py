"""For a statistic or a condition that has only its definition: list a larger class, and test each shape."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial
from itertools import islice, product

from polyzoo.evidence import DERIVED
from polyzoo.geometry.cells import Outline
from polyzoo.geometry.lattices.catalogue import LATTICES
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.properties import Bound, Condition, Predicate, Statistic, UpToSymmetry
from polyzoo.geometry.statistics import AREA, HALF_PERIMETER, SIZES
from polyzoo.language.membership import contains
from polyzoo.language.shape_class import ShapeClass
from polyzoo.planning.choose import Chooser, NoOfferError
from polyzoo.planning.cost import OUT_OF_REACH, Cost
from polyzoo.planning.counting import Counting, counted
from polyzoo.planning.limits import request_for
from polyzoo.planning.members import LISTING, drawn_from_list, listed
from polyzoo.planning.method import Declined, Method, Offer, Sampler
from polyzoo.planning.request import Query, Request, Row, Subject, Table
from polyzoo.runtime import progress
from polyzoo.runtime.resources import Resources

_SECONDS_A_CELL = 1e-5
_SECONDS_TO_COUNT_AHEAD = 0.2
_SHAPES_A_REPORT = 256

LONGEST_LIST = 10**9


def _classes_around(request: Request, lister: Method) -> Iterator[ShapeClass]:
    """With all of the class that the method knows; and then without the bounds, since it may not list with them."""
    shapes = request.shapes
    known = ShapeClass(
        frozenset(x for x in shapes.conditions if lister.knows(x, shapes.lattice)), lattice=shapes.lattice
    )
    if lister.takes_rules:
        known = replace(known, rules=shapes.rules)
    bounds = [Bound(request.by[0], "<=", request.n), *shapes.bounds]
    bounds += [Bound(shapes.strip.across, "<=", shapes.strip.size)] if shapes.strip else []
    reads = {bound: bound.statistic.counted_as(shapes.lattice).statistics for bound in bounds}
    yield known.within(*(bound for bound in bounds if all(lister.follows(x, shapes.lattice) for x in reads[bound])))
    yield known


@lru_cache(maxsize=4096)  # many classes lie within the same one
def _cost_and_length(lister: Method, query: Query) -> tuple[Cost, float]:
    """Of the list of all shapes up to that size. The length is an estimate where counting would be slow."""
    request = request_for(query)
    cost = Chooser([lister], LISTING).choices(request)[0].offer.cost
    if Counting([lister]).seconds(query) > _SECONDS_TO_COUNT_AHEAD:
        return cost, request.members_within
    return cost, min(sum(counted([lister], query).table.values()), LONGEST_LIST + 1)


class _Sieve:
    """The shapes of a request, among those that one method lists. Raises NoOfferError if that method lists none."""

    def __init__(self, request: Request, lister: Method, around: ShapeClass, size: Statistic) -> None:
        self.request, self.listers = request, [lister]
        self.largest = Query(around, (size,), request.upper_bound[size])
        listing, self.shapes_listed = _cost_and_length(lister, self.largest)
        seconds = listing.core_seconds + self.shapes_listed * request.upper_bound[AREA] * _SECONDS_A_CELL
        self.cost = Cost(seconds, listing.memory) if self.shapes_listed <= LONGEST_LIST else OUT_OF_REACH
        shapes = request.shapes
        self.predicates = [each for each in shapes.conditions if isinstance(each, Predicate)]
        self.tested = 0
        self.left_to_test = replace(
            shapes,
            conditions=shapes.conditions.difference(around.conditions, self.predicates),
            rules=shapes.rules - around.rules,
            bounds=shapes.bounds - around.bounds,
        )

    def _passing(self, size: int, report: progress.Report) -> Iterator[Outline]:
        """A user's own function sees only shapes that meet all else."""
        shapes = listed(self.listers, self.largest._replace(n=size))
        while batch := list(islice(shapes, _SHAPES_A_REPORT)):
            self.tested += len(batch)
            report(self.tested / (self.shapes_listed + 1))
            if self.left_to_test != ShapeClass(lattice=self.left_to_test.lattice):
                batch = [each for each in batch if contains(self.left_to_test, frozenset(each))]
            for predicate in self.predicates:
                batch = list(filter(predicate.passes, batch))
            yield from batch

    def table(self, resources: Resources) -> Table:
        (size,), rows = self.largest.by, list[Row]()
        with progress.task("Testing shapes") as report:
            for n in range(1, self.largest.n + 1):
                rows += self.request.rows_of(self._passing(n, report), size, n)
        return self.request.collect(rows)

    def members(self, resources: Resources) -> Iterator[Outline]:
        self.tested = 0
        with progress.task("Testing shapes") as report:
            yield from self._passing(self.request.n, report) if self.request.n == self.largest.n else ()

    def sampler(self, resources: Resources) -> Sampler:
        return partial(drawn_from_list, partial(self.members, resources))


class Filtering(Method):
    """It leaves to the methods in `unless`, which test shapes in compiled code, all that they know."""

    title = "listing and testing"
    lattices, takes_rules, takes_exclusions = LATTICES, True, True
    setup_seconds = _SECONDS_TO_COUNT_AHEAD

    def __init__(self, name: str, listers: tuple[Method, ...], unless: tuple[Method, ...]) -> None:
        self.name, self.listers, self.unless = name, listers, unless

    def follows(self, statistic: Statistic, lattice: Lattice) -> bool:
        return True

    def knows(self, condition: Condition, lattice: Lattice) -> bool:
        return condition.has_test and not isinstance(condition, UpToSymmetry)

    def require_known(self, subject: Subject) -> None:
        super().require_known(subject)
        if not subject.shapes.has_test:
            raise Declined("A condition after 'not' is only counted, and has no test of a shape.")

    def _sieves(self, request: Request) -> list[_Sieve]:
        if any(method.takes(request) for method in self.unless):
            return []
        first, lattice, sieves = request.by[0], request.shapes.lattice, []
        sizes = [first] if first in SIZES else [each for each in (AREA, HALF_PERIMETER) if lattice in each.definitions]
        for lister, size in product(self.listers, sizes):
            for around in _classes_around(request, lister):
                with suppress(NoOfferError):
                    sieves.append(_Sieve(request, lister, around, size))
                    break
        if not sieves:
            raise Declined("No method lists a class around it.")
        return sieves

    def count(self, request: Request) -> Iterator[Offer[Table]]:
        for sieve in self._sieves(request):
            yield Offer(sieve.cost, DERIVED, sieve.table)

    def members(self, request: Request) -> Iterator[Offer[Iterator[Outline]]]:
        for sieve in self._sieves(request):
            yield Offer(sieve.cost, DERIVED, sieve.members, rank=sieve.shapes_listed)

    def sample(self, request: Request) -> Iterator[Offer[Sampler]]:
        for sieve in self._sieves(request):
            yield Offer(sieve.cost, DERIVED, sieve.sampler, rank=sieve.shapes_listed)

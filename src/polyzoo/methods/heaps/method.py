"""Directed, stacked directed and multi-directed animals, and Klarner's class."""

from collections.abc import Iterator
from functools import partial
from random import Random
from typing import TYPE_CHECKING

from polyzoo.evidence import DERIVED
from polyzoo.geometry.cells import Cells, Outline
from polyzoo.geometry.conditions import CORNER_DIRECTED, KLARNER, MULTI_DIRECTED, NE_DIRECTED, STACKED_DIRECTED
from polyzoo.geometry.lattices.catalogue import WITH_HEAPS
from polyzoo.geometry.statistics import AREA, HORIZONTAL, SOUTH_ONLY, SOUTHWEST_ONLY, VERTICAL
from polyzoo.geometry.symmetry import KEEPING_THE_AXES
from polyzoo.language.shape_class import ShapeClass
from polyzoo.methods.heaps.compositions import composition_sums, interleavings, klarners_weights, strict_part
from polyzoo.methods.heaps.dimers import animal_of, random_pyramid
from polyzoo.methods.heaps.stacked import STACKED_BIJECTION, StackedRanking, stacked_counts
from polyzoo.planning.cost import UNKNOWN_COST, Cost
from polyzoo.planning.method import Declined, Method, Offer, Sampler
from polyzoo.planning.problem import Problem
from polyzoo.planning.ranking import at_random, in_order
from polyzoo.planning.request import Request, Subject, Table
from polyzoo.runtime.resources import Resources

if TYPE_CHECKING:
    from polyzoo.equations.answer import Answer
    from polyzoo.methods.heaps.connected import HeapRanking

_DIMERS_A_STACK = 1.279  # on average. It only sets how often a sample is rejected


def _table(request: Request) -> Table:
    shapes, n = request.shapes, request.upper_bound[AREA]
    if KLARNER in shapes.conditions:
        counts = composition_sums(klarners_weights(n))
    else:
        heaps = composition_sums(interleavings(n))
        counts = strict_part(heaps) if shapes.lattice.has_strict_heaps else heaps
    return request.collect(({AREA: area}, count) for area, count in enumerate(counts))


def _animals(request: Request, count: int, random: Random) -> Iterator[Cells]:
    for _ in range(count):
        yield animal_of(random_pyramid(request.n, bool(request.shapes.lattice.has_strict_heaps), random))


def _is_multi_directed(subject: Subject) -> bool:
    if MULTI_DIRECTED not in subject.shapes.conditions:
        return False
    if subject.shapes.conditions != {MULTI_DIRECTED} or subject.shapes.limited or subject.tracked != (AREA,):
        raise Declined(f"It takes '{MULTI_DIRECTED}' by area, with no other condition.")
    return True


def _cost_of_compositions(n: int) -> Cost:
    return Cost(2e-8 * n**3 * (1 + n / 300), n * n * (80 + n / 4))


def _ranked(request: Request, dimers: int) -> Offer["HeapRanking"]:
    def ranking(resources: Resources) -> "HeapRanking":
        from polyzoo.methods.heaps.connected import HeapRanking

        return HeapRanking(request.n, dimers, bool(request.shapes.lattice.has_strict_heaps))

    return Offer(_cost_of_compositions(dimers), DERIVED, ranking)


def _require_directed(shapes: ShapeClass) -> None:
    if shapes.conditions != {NE_DIRECTED} or shapes.limited:
        raise Declined("It needs one direction and no other condition.")


class Heaps(Method):
    title, name = "heaps of dimers", "heaps"
    lattices = WITH_HEAPS
    conditions = frozenset({*CORNER_DIRECTED, MULTI_DIRECTED, KLARNER})
    statistics = frozenset({AREA, HORIZONTAL, VERTICAL, SOUTH_ONLY, SOUTHWEST_ONLY})
    symmetries = KEEPING_THE_AXES

    def count(self, request: Request) -> Iterator[Offer[Table]]:
        if request.shapes.conditions not in ({MULTI_DIRECTED}, {KLARNER}) or request.tracked != (AREA,):
            raise Declined(f"It counts '{MULTI_DIRECTED}' and '{KLARNER}', by area and with no other condition.")
        n = request.upper_bound[AREA]
        yield Offer(_cost_of_compositions(n), DERIVED, lambda resources: _table(request))

    def members(self, request: Request) -> Iterator[Offer[Iterator[Outline]]]:
        if not _is_multi_directed(request):
            raise Declined(f"It lists '{MULTI_DIRECTED}' only.")
        yield _ranked(request, request.n).then(lambda ranking: in_order(ranking, request.shapes))

    def sample(self, request: Request) -> Iterator[Offer[Sampler]]:
        if _is_multi_directed(request):
            dimers = int(request.n * _DIMERS_A_STACK) if request.shapes.lattice.has_strict_heaps else request.n
            yield _ranked(request, dimers).then(
                lambda ranking: partial(at_random, ranking, request.shapes, ranking.total)
            )
            return
        _require_directed(request.shapes)
        if request.by != (AREA,):
            raise Declined("It samples by area.")
        yield Offer(Cost(1e-5 * request.n, 500 * request.n), DERIVED, lambda resources: partial(_animals, request))

    def solve(self, problem: Problem) -> Iterator[Offer[Iterator["Answer"]]]:
        from polyzoo.methods.heaps.connected import solve_connected
        from polyzoo.methods.heaps.pyramids import published_for, solve_by_heaps

        if _is_multi_directed(problem):
            yield Offer(UNKNOWN_COST, DERIVED, lambda resources: solve_connected(problem))
            return
        _require_directed(problem.shapes)
        if not (found := published_for(problem)):
            raise Declined("It has no equations for those statistics.")
        yield Offer(UNKNOWN_COST, found.evidence, lambda resources: solve_by_heaps(problem, found))


class StackedHeaps(Method):
    title, name = "stacked pyramids of dimers", "heaps"
    lattices, conditions, statistics = WITH_HEAPS, frozenset({STACKED_DIRECTED}), frozenset({AREA})

    def require_known(self, subject: Subject) -> None:
        super().require_known(subject)
        if STACKED_DIRECTED not in subject.shapes.conditions:
            raise Declined(f"It needs '{STACKED_DIRECTED}'.")

    def _ranked(self, request: Request) -> Offer[StackedRanking]:
        n, is_strict = request.n, bool(request.shapes.lattice.has_strict_heaps)
        cost = Cost(1e-6 * n * n * (1 + n / 3000), n * n * (20 + n / 10))
        return Offer(cost, STACKED_BIJECTION, lambda resources: StackedRanking(n, is_strict))

    def count(self, request: Request) -> Iterator[Offer[Table]]:
        n, is_strict = request.upper_bound[AREA], bool(request.shapes.lattice.has_strict_heaps)

        def table(resources: Resources) -> Table:
            return request.collect(({AREA: area}, count) for area, count in enumerate(stacked_counts(n, is_strict)))

        yield Offer(Cost(1e-6 * n * n * (1 + n / 1000), n * (200 + n)), STACKED_BIJECTION, table)

    def members(self, request: Request) -> Iterator[Offer[Iterator[Outline]]]:
        yield self._ranked(request).then(lambda ranking: in_order(ranking, request.shapes))

    def sample(self, request: Request) -> Iterator[Offer[Sampler]]:
        def sampler(ranking: StackedRanking) -> Sampler:
            return partial(at_random, ranking, request.shapes, ranking.total * request.shapes.weight({AREA: request.n}))

        yield self._ranked(request).then(sampler)

    def solve(self, problem: Problem) -> Iterator[Offer[Iterator["Answer"]]]:
        from polyzoo.methods.heaps.pyramids import solve_by_heaps, stacked_pyramids

        if problem.shapes.limited:
            raise Declined("It solves only with no bounds.")
        found = stacked_pyramids(bool(problem.shapes.lattice.has_strict_heaps), problem.weight([AREA]))
        yield Offer(UNKNOWN_COST, found.evidence, lambda resources: solve_by_heaps(problem, found))

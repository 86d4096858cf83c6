"""The exhaustive method's reach and cost."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from math import inf, prod
from typing import TYPE_CHECKING

from polyzoo.evidence import DERIVED
from polyzoo.geometry.cells import EAST, NORTH, NORTH_EAST, Outline
from polyzoo.geometry.conditions import FIXED_ON_SQUARES, NE_DIRECTED, POLYGON, SNAKE, TREE, is_fixing
from polyzoo.geometry.lattices.catalogue import LATTICES, Lattices
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.properties import Bound, Condition, Statistic
from polyzoo.geometry.space import IN_SPACE
from polyzoo.geometry.statistics import (
    AREA,
    BOX,
    FULL_SITE_PERIMETER,
    HALF_PERIMETER,
    HEIGHT,
    PERIMETER,
    WIDTH,
    needs_pictures,
)
from polyzoo.geometry.symmetry import TRIVIAL
from polyzoo.methods.redelmeier.costs import cost_of_patches, cost_of_the_shortcut
from polyzoo.methods.redelmeier.reach import (
    AXES,
    COMPILED_CONDITIONS,
    LARGEST_EXTENT,
    LARGEST_SIDE,
    LARGEST_SYMMETRIC_SIDE,
    ON_GRAPHS,
    extent_of,
    grown_on_a_graph,
    largest_in_rows,
    shapes_grown,
    tallies_of,
    upper_bounds_of,
    values_on_a_graph,
)
from polyzoo.planning.cost import OUT_OF_REACH, Cost
from polyzoo.planning.method import Declined, Method, Offer, Sampler
from polyzoo.planning.request import Request, Subject, Table
from polyzoo.runtime.resources import BASE_MEMORY, Resources

if TYPE_CHECKING:
    from polyzoo.methods.redelmeier.pieces import Search

_PRUNING = frozenset({PERIMETER, HALF_PERIMETER, FULL_SITE_PERIMETER, *BOX})


class _Growing(Method):
    name = "exhaustive"
    saves_checkpoints = runs_on_clusters = True

    def cost(self, request: Request) -> Cost:
        raise NotImplementedError

    def search(self, request: Request) -> "Search":
        raise NotImplementedError

    def _of_one_size(self, request: Request) -> "Search":
        return self.search(replace(request, shapes=request.shapes.within(Bound(request.by[0], "==", request.n))))

    def count(self, request: Request) -> Iterator[Offer[Table]]:
        yield Offer(self.cost(request), DERIVED, lambda resources: self.search(request).table(resources))

    def members(self, request: Request) -> Iterator[Offer[Iterator[Outline]]]:
        yield Offer(self.cost(request), DERIVED, lambda resources: self._of_one_size(request).members())

    def sample(self, request: Request) -> Iterator[Offer[Sampler]]:
        def sampler(resources: Resources) -> Sampler:
            return partial(self._of_one_size(request).drawn, resources.jobs)

        yield Offer(self.cost(request), DERIVED, sampler)


def _table_bytes(sizes: Iterable[int]) -> float:
    return 32 * prod(sizes)


def _has_three_directions(lattice: Lattice) -> bool:
    return lattice.has_directions and set(lattice.forward) == {NORTH, EAST, NORTH_EAST}


class Exhaustive(_Growing):
    title = "exhaustive search"
    lattices = Lattices(lambda lattice: lattice.is_grid or _has_three_directions(lattice))
    conditions = frozenset({*COMPILED_CONDITIONS, *FIXED_ON_SQUARES})
    statistics = frozenset({*AXES, HALF_PERIMETER})
    takes_rules = True

    def require_known(self, subject: Subject) -> None:
        super().require_known(subject)
        shapes, reads_edges = subject.shapes, HALF_PERIMETER in subject.tracked + subject.summed
        if not shapes.lattice.is_grid and (shapes.conditions != {NE_DIRECTED} or reads_edges):
            raise Declined("On hexagons it grows directed animals only, and does not follow their edges.")

    def cost(self, request: Request) -> Cost:
        upper_bound, is_symmetric = upper_bounds_of(request), request.shapes.fixing_group != TRIVIAL
        if max(upper_bound[WIDTH], upper_bound[HEIGHT]) > (LARGEST_SYMMETRIC_SIDE if is_symmetric else LARGEST_SIDE):
            return Cost(inf, 0)
        table_bytes = _table_bytes(largest + 1 for largest in largest_in_rows(request).values())
        return Cost(1 + 7e-8 * shapes_grown(request), BASE_MEMORY + table_bytes, is_shared=True)

    def search(self, request: Request) -> "Search":
        from polyzoo.methods.redelmeier.searches import InRows, SymmetricOnSquares

        return InRows(request) if request.shapes.fixing_group == TRIVIAL else SymmetricOnSquares(request)


class GraphSearch(_Growing):
    title = "exhaustive search on any lattice"
    lattices = LATTICES
    conditions = frozenset({POLYGON, TREE, SNAKE, *IN_SPACE})
    statistics = frozenset(ON_GRAPHS)

    def knows(self, condition: Condition, lattice: Lattice) -> bool:
        return condition in self.conditions or is_fixing(condition, lattice)

    def follows(self, statistic: Statistic, lattice: Lattice) -> bool:
        return super().follows(statistic, lattice) or needs_pictures(statistic, lattice) or statistic.degree is not None

    def require_known(self, subject: Subject) -> None:
        super().require_known(subject)
        if Exhaustive().takes(subject):
            raise Declined("It leaves this to the exhaustive search, which is faster.")

    def cost(self, request: Request) -> Cost:
        if extent_of(request) > LARGEST_EXTENT:
            return Cost(inf, 0)
        shapes, area, tallies = request.shapes, request.upper_bound[AREA], tallies_of(request).values()
        a_shape = 1e-7 * len(shapes.fixing_group) + 2e-9 * area * sum(len(x.pictures) for x in tallies)
        memory = BASE_MEMORY + _table_bytes(map(len, values_on_a_graph(request).values()))
        is_pruned = request.upper_bound[FULL_SITE_PERIMETER] < 2 * area or any(2 * x.span < area for x in tallies)
        seconds = 1 + a_shape * grown_on_a_graph(request)
        if not shapes.lattice.is_regular:  # it has no estimate by the boundary or the box
            is_pruned = not _PRUNING.isdisjoint({request.by[0], *shapes.limited}) or shapes.share < TREE.share
            patches = cost_of_patches(request)
            seconds, memory = seconds + patches.core_seconds, memory + patches.memory
        return Cost(seconds, memory, is_rough=is_pruned, is_shared=True)

    def search(self, request: Request) -> "Search":
        from polyzoo.methods.redelmeier.searches import OnGraph, OnPatches

        return OnGraph(request) if request.shapes.lattice.is_regular else OnPatches(request)


def _by_the_shortcut(request: Request, resources: Resources) -> Table:
    from polyzoo.methods.redelmeier.searches import OnPatches
    from polyzoo.methods.redelmeier.shortcut import Shortcut

    table = Counter(Shortcut(request).table(resources.part("shortcut")))
    if request.shapes.fixing_group != TRIVIAL:
        table.update(OnPatches(request, only_rings=True).table(resources.part("rings")))
    return dict(table)


class LastCells(Method):
    title, name = "search with a formula for the last cells", "shortcut"
    lattices, statistics = LATTICES, frozenset({AREA})
    saves_checkpoints = runs_on_clusters = True

    def knows(self, condition: Condition, lattice: Lattice) -> bool:
        return is_fixing(condition, lattice) and not lattice.is_regular

    def count(self, request: Request) -> Iterator[Offer[Table]]:
        cost = cost_of_the_shortcut(request) if request.upper_bound[AREA] <= LARGEST_EXTENT else OUT_OF_REACH
        yield Offer(cost, DERIVED, partial(_by_the_shortcut, request))

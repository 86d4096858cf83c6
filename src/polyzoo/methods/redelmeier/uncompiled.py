"""Small counts by area in plain Python, so that a first request waits for no compiler.

It is Redelmeier's method, on the orbits of cells under the group that fixes the shapes (see `on_graphs`).
"""

from collections import Counter
from collections.abc import Iterator
from functools import cache, partial

from polyzoo.evidence import DERIVED
from polyzoo.geometry.cells import Cell, Cells
from polyzoo.geometry.conditions import is_fixing
from polyzoo.geometry.lattices.catalogue import LATTICES
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.properties import Condition
from polyzoo.geometry.statistics import AREA
from polyzoo.geometry.symmetry import TRIVIAL
from polyzoo.methods.redelmeier.placements import Placement, placements
from polyzoo.methods.redelmeier.reach import ring_radius, rootings_of, shapes_grown
from polyzoo.planning.cost import OUT_OF_REACH, Cost
from polyzoo.planning.method import Method, Offer
from polyzoo.planning.request import Request, Table
from polyzoo.runtime.resources import Resources

_SECONDS_A_SHAPE, _SECONDS_A_SYMMETRIC_SHAPE = 9e-7, 6e-6
_LONGEST_SECONDS = 60


def _areas(placement: Placement, upper_bound: int, lattice: Lattice) -> Counter[int]:
    """The orbits that are grown are connected as orbits. Their cells need not be, if there is a symmetry."""
    found: Counter[int] = Counter()

    @cache
    def orbit(cell: Cell) -> Cells:
        return frozenset(motion.image(cell) for motion in placement.motions)

    @cache
    def beside(cells: Cells) -> frozenset[Cells]:
        return frozenset(map(orbit, lattice.beside(min(cells))))

    def grow(shape: Cells, untried: list[Cells]) -> None:
        while untried:
            cells = untried.pop()
            if (area := len(shape) + len(cells)) <= upper_bound:
                found[area] += len(placement.motions) == 1 or lattice.is_connected(shape | cells)
            if area < upper_bound:
                new = beside(cells) - seen
                seen.update(new)
                grow(shape | cells, [*untried, *new])
                seen.difference_update(new)

    seen = set(map(orbit, placement.barred))
    for root in map(orbit, placement.roots):
        if root not in seen:
            seen.add(root)
            grow(frozenset(), [root])
    return found


def _placements(request: Request) -> Iterator[Placement]:
    area, lattice = request.upper_bound[AREA], request.shapes.lattice
    if lattice.is_regular:
        yield from placements(request.shapes.fixing_group, area, lattice=lattice, radius=ring_radius(request))
        return
    for patch in (each.patch(lattice, area - 1) for each in rootings_of(request)):
        roots, barred = ([patch.orbits[x][0] for x in numbers if x] for numbers in (patch.roots, patch.barred))
        yield Placement(patch.motions, roots, roots, barred)


def _table(request: Request, resources: Resources) -> Table:
    upper_bound, lattice = request.upper_bound[AREA], request.shapes.lattice
    found = sum((_areas(each, upper_bound, lattice) for each in _placements(request)), Counter[int]())
    return request.collect(({AREA: area}, count) for area, count in found.items())


class Uncompiled(Method):
    title, name = "uncompiled search", "uncompiled"
    lattices = LATTICES
    statistics = frozenset({AREA})

    def knows(self, condition: Condition, lattice: Lattice) -> bool:
        return is_fixing(condition, lattice)

    def count(self, request: Request) -> Iterator[Offer[Table]]:
        seconds = _SECONDS_A_SHAPE if request.shapes.fixing_group == TRIVIAL else _SECONDS_A_SYMMETRIC_SHAPE
        seconds *= shapes_grown(request)
        yield Offer(Cost(seconds, 0) if seconds < _LONGEST_SECONDS else OUT_OF_REACH, DERIVED, partial(_table, request))

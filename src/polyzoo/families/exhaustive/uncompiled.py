"""Small counts by area in plain Python, so that a first request waits for no compiler.

It is Redelmeier's method, on the orbits of cells under the group that fixes the shapes (see `growth` and `symmetric`).
"""

from collections import Counter
from collections.abc import Iterator
from functools import cache, partial

from polyzoo.evidence import DERIVED
from polyzoo.families.exhaustive.placements import Placement, placements
from polyzoo.families.exhaustive.reach import ring_radius, shapes_grown
from polyzoo.geometry.cells import Cell, Cells
from polyzoo.geometry.conditions import FIXED_BY_ONE
from polyzoo.geometry.lattice import LATTICES, Lattice
from polyzoo.geometry.statistics import AREA
from polyzoo.geometry.symmetry import TRIVIAL
from polyzoo.planning.cost import OUT_OF_REACH, Cost
from polyzoo.planning.family import Family, Offer
from polyzoo.planning.request import Request, Table
from polyzoo.runtime.resources import Resources

_SECONDS_A_SHAPE, _SECONDS_A_SYMMETRIC_SHAPE = 9e-7, 6e-6
_LONGEST_SECONDS = 60


def _areas(placement: Placement, most: int, lattice: Lattice) -> Counter[int]:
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
            if (area := len(shape) + len(cells)) <= most:
                found[area] += len(placement.motions) == 1 or lattice.is_connected(shape | cells)
            if area < most:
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


def _table(request: Request, resources: Resources) -> Table:
    most, lattice = request.most[AREA], request.shapes.lattice
    placed = placements(request.shapes.fixing_group, most, lattice=lattice, radius=ring_radius(request))
    found = sum((_areas(each, most, lattice) for each in placed), Counter[int]())
    return request.collect(({AREA: area}, count) for area, count in found.items())


class Uncompiled(Family):
    title, method = "uncompiled search", "uncompiled"
    lattices, conditions = LATTICES, frozenset(FIXED_BY_ONE)
    statistics = frozenset({AREA})

    def count(self, request: Request) -> Iterator[Offer[Table]]:
        seconds = _SECONDS_A_SHAPE if request.shapes.fixing_group == TRIVIAL else _SECONDS_A_SYMMETRIC_SHAPE
        seconds *= shapes_grown(request)
        yield Offer(Cost(seconds, 0) if seconds < _LONGEST_SECONDS else OUT_OF_REACH, DERIVED, partial(_table, request))

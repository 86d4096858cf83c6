"""The line graph of a lattice. Its cells are the edges of that lattice, and two touch if they share an end."""

from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cache, cached_property, partial
from math import inf

from polyzoo.geometry.cells import unit_steps
from polyzoo.geometry.lattices.lattice import Extremal, Lattice
from polyzoo.geometry.lattices.periodic import Bond, Corners, PeriodicGraph
from polyzoo.geometry.symmetry import MOST_SYMMETRIES, Symmetry


@dataclass(frozen=True, eq=False, repr=False)
class LineGraph(Lattice):
    of: Lattice = field(kw_only=True)

    @property
    def signature(self) -> str:
        return f"bonds({self.of.signature})"

    @property
    def with_smallest_period(self) -> Lattice:
        return bonds(self.of.with_smallest_period)

    @property
    def has_sticks(self) -> bool:
        return self.of.is_grid

    @cached_property
    def _group_or_why_not(self) -> Collection[Symmetry] | str:
        """Those of its lattice. The midpoints could not tell, since two bonds may cross there."""
        vertices, ends = self.of.plain, list(map(self.corners, self.graph.period))

        def on_the_bonds(symmetry: Symmetry) -> Symmetry:
            images = [self.with_corners(map(symmetry.of, pair)) for pair in ends]
            return Symmetry.taking(
                map(symmetry.of_step, unit_steps(self.graph.dimension)), images if len(images) > 1 else ()
            )

        if len(vertices.group) > MOST_SYMMETRIES:
            return f"It has over {MOST_SYMMETRIES:,} symmetries, which is the limit."
        return vertices.why_no_group or tuple(sorted(set(map(on_the_bonds, vertices.group))))


def _area_by_sites(lattice: Lattice, sites: float) -> float:
    """The ends of the bonds are a shape of the lattice. Each edge of its perimeter is an empty bond next to them."""
    ends = lattice.extremal.area_by_perimeter(sites)
    return inf if ends == inf else (lattice.degree * ends - lattice.least_degree) // 2


@cache
def bonds(lattice: Lattice) -> Lattice:
    """
    >>> from polyzoo.geometry.lattices.square import SQUARE
    >>> bonds(SQUARE).corners((3, 5, 0)), bonds(SQUARE).degree
    ([(3, 5), (4, 5)], 6)
    """
    vertices = lattice.graph
    edges = sorted(vertices.bonds, reverse=True)
    ends = Corners(vertices, tuple((vertices.period[i], vertices.cell(shift, j)) for i, j, shift in edges))
    midpoints = (zip(*map(vertices.point, pair), strict=True) for pair in ends.of_sites)
    steps = (
        Bond(site, other, shift)
        for site, pair in enumerate(ends.of_sites)
        for end in pair
        for shift, other in ends.cells_at(end)
        if any(shift) or other != site
    )
    return LineGraph(
        f"bonds({lattice})",
        PeriodicGraph(vertices.basis, tuple(tuple((x + y) / 2 for x, y in each) for each in midpoints), tuple(steps)),
        "polystick" if lattice.is_grid else "bond animal",
        recipe=(bonds, (lattice,)),
        tile="bond",
        rims=ends,
        extremal=Extremal(area_by_sites=partial(_area_by_sites, lattice)),
        lacks="Bonds have no area, and form no columns.",
        of=lattice,
    )

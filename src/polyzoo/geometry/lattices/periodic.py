"""A periodic graph in any dimension, which is all that a lattice needs to be.

  o---o   o---o      The translations are the sums of whole multiples of a `basis`. One period has some `sites`,
 /     \\ /     \\     here 0 and 1. A cell is a site after a translation: (x, y, site). If there is only one site,
o       0---1   o    its number is left out. A step joins a site to the translate of a site.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from operator import add, sub
from typing import NamedTuple

from polyzoo.algebra.hermite import Span
from polyzoo.geometry.cells import Cell, Outline, translated, unit_steps

Point = tuple[float, ...]
"""In Euclidean coordinates."""


class Bond(NamedTuple):
    """It joins a site to the `other` one after a translation. Its reverse is implied."""

    site: int
    other: int
    shift: Cell

    @property
    def reverse(self) -> "Bond":
        return Bond(self.other, self.site, tuple(-x for x in self.shift))


@dataclass(frozen=True)
class PeriodicGraph:
    """
    >>> honeycomb = PeriodicGraph(((3, 1), (3, -1)), ((0, 0), (2, 0)), (Bond(0, 1, (0, 0)), Bond(1, 0, (1, 0))))
    >>> honeycomb.beside((5, 5, 1)), honeycomb.point((1, 0, 1)), honeycomb.is_connected
    ([(5, 5, 0), (6, 5, 0)], (5, 1), False)
    """

    basis: tuple[Point, ...]
    sites: tuple[Point, ...]
    steps: tuple[Bond, ...]

    @classmethod
    def of_one_site(cls, basis: Iterable[Point], shifts: Iterable[Cell]) -> "PeriodicGraph":
        basis = tuple(basis)
        return cls(basis, ((0,) * len(basis),), tuple(Bond(0, 0, shift) for shift in shifts))

    @property
    def dimension(self) -> int:
        return len(self.basis)

    def cell(self, shift: Cell, site: int) -> Cell:
        return (*shift, site) if len(self.sites) > 1 else shift

    def site_of(self, cell: Cell) -> int:
        return cell[-1] if len(self.sites) > 1 else 0

    def shift_of(self, cell: Cell) -> Cell:
        return cell[: self.dimension]

    @cached_property
    def period(self) -> list[Cell]:
        """The sites, as cells at the origin."""
        return [self.cell((0,) * self.dimension, site) for site in range(len(self.sites))]

    @cached_property
    def bonds(self) -> list[Bond]:
        """Each step once, whichever way round it was given."""
        return list(dict.fromkeys(max(step, step.reverse) for step in self.steps))

    @cached_property
    def changes(self) -> list[list[Cell]]:
        """For each site, what is added to one of its cells to give each neighbour. Those of `bonds` come first."""
        found: list[list[Cell]] = [[] for _ in self.sites]
        for site, other, shift in [*self.bonds, *(bond.reverse for bond in self.bonds)]:
            found[site].append(self.cell(shift, other - site))
        return found

    def beside(self, cell: Cell) -> list[Cell]:
        return [tuple(map(add, cell, change)) for change in self.changes[self.site_of(cell)]]

    def layers(self, cell: Cell) -> Iterator[set[Cell]]:
        """The cells that are 0, 1, 2, … steps away."""
        last, layer = set[Cell](), {cell}
        while True:
            yield layer
            last, layer = layer, {other for each in layer for other in self.beside(each)} - layer - last

    def vector(self, shift: Cell) -> Point:
        return tuple(sum(k * x for k, x in zip(shift, row, strict=True)) for row in zip(*self.basis, strict=True))

    def point(self, cell: Cell) -> Point:
        return tuple(map(add, self.sites[self.site_of(cell)], self.vector(self.shift_of(cell))))

    def outline(self, cells: Iterable[Cell]) -> Outline:
        """Its translate whose least shift along each vector of the basis is 0."""
        shape = sorted(cells)
        corner = self.cell(self.shift_of(tuple(map(min, zip(*shape, strict=True)))), 0)
        return tuple([tuple(map(sub, cell, corner)) for cell in shape])

    @cached_property
    def is_connected(self) -> bool:
        """Each site must be reached; and the closed walks among the sites must give all translations."""
        reached, translations = {0: self.period[0]}, []
        for cell in (waiting := [self.period[0]]):
            for other in self.beside(cell):
                if (site := self.site_of(other)) in reached:
                    translations.append(self.shift_of(tuple(map(sub, other, reached[site]))))
                else:
                    waiting.append(reached.setdefault(site, other))
        return len(reached) == len(self.sites) and tuple(Span(translations).basis) == unit_steps(self.dimension)


class Corners(NamedTuple):
    """The corners of tiles, or the ends of bonds. They are cells of another graph, which has the same translations."""

    graph: PeriodicGraph
    of_sites: tuple[tuple[Cell, ...], ...]
    """In turn around each tile at the origin."""

    def of(self, shift: Cell, site: int) -> list[Cell]:
        return [translated(corner, shift) for corner in self.of_sites[site]]

    def cells_at(self, corner: Cell) -> Iterator[tuple[Cell, int]]:
        """The shift and the site of each cell that has this corner."""
        for site, own in enumerate(self.of_sites):
            for each in own:
                if self.graph.site_of(each) == self.graph.site_of(corner):
                    yield self.graph.shift_of(tuple(map(sub, corner, each))), site

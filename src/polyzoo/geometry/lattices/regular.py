"""The lattices of squares, hexagons and triangles. A cell is a point (x, y), and every symmetry is a linear map."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import product
from math import inf, log, sqrt

from polyzoo.geometry.cells import Cell, Outline, moved
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.lattices.periodic import Point
from polyzoo.geometry.symmetry import Group, Symmetry

SIXTHS = 6
"""Corners, and the centres of rotations, have coordinates that are whole numbers of these."""

UPRIGHT = ((1.0, 0.0), (0.0, 1.0))
SLANTED = ((sqrt(3) / 2, -0.5), (0.0, 1.0))
"""The steps East and North, in the plane."""

_SQUARE_RIM = ((-3, -3), (3, -3), (3, 3), (-3, 3))
_LARGEST_LOGARITHM = 709


@dataclass(frozen=True, eq=False, repr=False)
class RegularLattice(Lattice):
    rim: tuple[Cell, ...] = field(default=_SQUARE_RIM, kw_only=True)
    """The corners of a cell, in turn, as steps from its centre in sixths."""

    is_regular = True

    @cached_property
    def plain(self) -> Lattice:
        return Lattice(f"graph of the {self}", self.graph, self.shape, recipe=(_plain, (self,)))

    def shapes_of_area(self, area: int) -> float:
        return self.growth**area / (2 * area + 1) if area * log(self.growth) < _LARGEST_LOGARITHM else inf

    def share_fixed_by(self, group: Group) -> float:
        return 1 / len(group)

    def is_cell(self, point: Cell) -> bool:
        return self.period == 1 or sum(point) % self.period != 0

    def beside(self, cell: Cell) -> list[Cell]:
        """
        >>> from polyzoo.geometry.lattices.catalogue import HONEYCOMB
        >>> sorted(HONEYCOMB.beside((0, 1)))
        [(-1, 0), (0, 2), (1, 1)]
        """
        x, y = cell
        others: list[Cell] = [(x + i, y + j) for i, j in self.neighbours]
        return others if self.period == 1 else list(filter(self.is_cell, others))

    def outline(self, cells: Iterable[Cell]) -> Outline:
        """Its translate with least y 0, and least x from 0 up to the period."""
        shape = sorted(cells)
        west, south = shape[0][0], min([y for _, y in shape])
        west -= (west + south) % self.period
        return tuple([(x - west, y - south) for x, y in shape])

    def corners(self, cell: Cell) -> list[Cell]:
        """In turn, in sixths."""
        points = ((SIXTHS * cell[0] + i, SIXTHS * cell[1] + j) for i, j in self.rim)
        return [point for point in points if self.period == 1 or sum(point) % (SIXTHS * self.period) == 0]

    def cells_at(self, corner: Cell) -> list[Cell]:
        """In turn."""
        return [((corner[0] - i) // SIXTHS, (corner[1] - j) // SIXTHS) for i, j in self.rim if _is_whole(corner, i, j)]

    def around(self, cell: Cell) -> list[Cell]:
        return [moved(cell, step) for step in _steps_around(self, sum(cell) % self.period)]

    def drawn(self, cell: Cell) -> list[Point]:
        points = ((x / SIXTHS, y / SIXTHS) for x, y in self.corners(cell))
        return [(x * sqrt(3) / 2, y - x / 2) if self.is_slanted else (x, y) for x, y in points]

    @cached_property
    def _group_or_why_not(self) -> Collection[Symmetry]:
        """The linear maps that keep cells touching."""
        vectors = list(product((-1, 0, 1), repeat=2))
        maps = (Symmetry(((a, c), (b, d))) for (a, c), (b, d) in product(vectors, vectors) if abs(a * d - b * c) == 1)
        return tuple(each for each in maps if each.image(self.neighbours) == self.neighbours)


def _plain(lattice: Lattice) -> Lattice:
    return lattice.plain


def _is_whole(corner: Cell, i: int, j: int) -> bool:
    return (corner[0] - i) % SIXTHS == (corner[1] - j) % SIXTHS == 0


@cache
def _steps_around(lattice: Lattice, x: int) -> list[Cell]:
    """From the cell (x, 0)."""
    corners = set(lattice.corners((x, 0)))
    near = ((i, j) for i, j in product(range(-2, 3), repeat=2) if lattice.is_cell((x + i, j)))
    return [(i, j) for i, j in near if corners.intersection(lattice.corners((x + i, j)))]

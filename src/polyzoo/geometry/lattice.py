"""The lattices on which the cells' centres lie.

square, king      triangular        honeycomb         On the last two, the steps East and North are 120° apart,
(0,1) (1,1)         (0,1)           ▼ (0,1)           and (1, 1) lies between them. The honeycomb is the
(0,0) (1,0)           (1,1)           ▲ (1,1)         triangular lattice without the points whose x + y is a
                    (0,0)           +                 multiple of 3. Those, like +, are the corners of its cells.
                      (1,0)           ▼ (1,0)         So on every lattice, each symmetry is a linear map.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import combinations_with_replacement, permutations, product

from polyzoo.geometry.cells import EAST, NORTH, SOUTH, WEST, Cell, Cells, Outline, moved, reached
from polyzoo.geometry.named import Named
from polyzoo.geometry.symmetry import Group, Symmetry, generated

SIXTHS = 6
"""Corners, and the centres of rotations, have coordinates that are whole numbers of these."""


@dataclass(frozen=True, eq=False, repr=False)
class Lattice(Named):
    """`forward` has one of each two opposite steps to a neighbour. A directed animal takes these.

    `shape` is what a connected set of cells is called, and `growth` is roughly that of their number. `rim` has the
    corners of a cell, in turn, as steps in sixths. With a `period` over 1, the points whose x + y it divides are no
    cells. `lacks` says why some conditions and statistics have no meaning.
    """

    forward: tuple[Cell, ...]
    shape: str
    growth: float
    rim: tuple[Cell, ...]
    period: int = field(default=1, kw_only=True)
    lacks: str = field(default="", kw_only=True)

    @property
    def shapes(self) -> str:
        return self.shape + ("es" if self.shape[-1] in "ox" else "s")

    @cached_property
    def neighbours(self) -> Cells:
        """The steps that may lead to a cell that touches a cell."""
        return frozenset(self.forward) | {(-x, -y) for x, y in self.forward}

    def is_cell(self, point: Cell) -> bool:
        return self.period == 1 or sum(point) % self.period != 0

    def is_translation(self, step: Cell) -> bool:
        return sum(step) % self.period == 0

    def beside(self, cell: Cell) -> list[Cell]:
        """The cells that touch it.

        >>> sorted(HONEYCOMB.beside((0, 1)))
        [(-1, 0), (0, 2), (1, 1)]
        """
        return [other for step in self.neighbours if self.is_cell(other := moved(cell, step))]

    @cached_property
    def degree(self) -> int:
        return len(self.beside(EAST))

    @cached_property
    def has_edges(self) -> bool:
        """Whether cells touch only where they share an edge."""
        return self.degree == len(self.corners(EAST))

    @cached_property
    def sides(self) -> int:
        """How many edges a cell turns to the next column."""
        return max(1, len(self.corners(EAST)) // 2 - 1)

    def corners(self, cell: Cell) -> list[Cell]:
        """In turn, in sixths."""
        points = ((SIXTHS * cell[0] + i, SIXTHS * cell[1] + j) for i, j in self.rim)
        return [point for point in points if self.period == 1 or sum(point) % (SIXTHS * self.period) == 0]

    def cells_at(self, corner: Cell) -> list[Cell]:
        """In turn."""
        return [((corner[0] - i) // SIXTHS, (corner[1] - j) // SIXTHS) for i, j in self.rim if _is_whole(corner, i, j)]

    def around(self, cell: Cell) -> list[Cell]:
        """The cells that share a corner with it, and itself."""
        return [moved(cell, step) for step in _steps_around(self, sum(cell) % self.period)]

    def is_connected(self, cells: Cells) -> bool:
        return bool(cells) and reached(cells, min(cells), self.neighbours) == cells

    def outline(self, cells: Iterable[Cell]) -> Outline:
        """Its translate with least y 0, and least x from 0 up to the period."""
        shape = sorted(cells)
        west, south = shape[0][0], min(y for _, y in shape)
        west -= (west + south) % self.period
        return tuple((x - west, y - south) for x, y in shape)

    @cached_property
    def group(self) -> tuple[Symmetry, ...]:
        """The linear maps that keep cells touching.

        >>> len(SQUARE.group), len(TRIANGULAR.group)
        (8, 12)
        """
        maps = (Symmetry(east, north) for east, north in permutations(sorted(self.neighbours), 2))
        return tuple(each for each in maps if each.image(self.neighbours) == self.neighbours)

    @cached_property
    def subgroups(self) -> tuple[Group, ...]:
        """The smallest first. In the plane, two symmetries generate any.

        >>> len(SQUARE.subgroups), len(TRIANGULAR.subgroups)
        (10, 16)
        """
        found = {generated(pair) for pair in combinations_with_replacement(self.group, 2)}
        return tuple(sorted(found, key=lambda group: (len(group), sorted(group))))

    def is_fixed(self, cells: Cells, symmetry: Symmetry) -> bool:
        """Whether the symmetry maps the shape to a translate of itself."""
        return self.outline(symmetry.image(cells)) == self.outline(cells)

    def group_of(self, cells: Cells) -> Group:
        own = self.outline(cells)
        return frozenset(each for each in self.group if self.outline(each.image(cells)) == own)


def _is_whole(corner: Cell, i: int, j: int) -> bool:
    return (corner[0] - i) % SIXTHS == (corner[1] - j) % SIXTHS == 0


@cache
def _steps_around(lattice: Lattice, x: int) -> list[Cell]:
    """From the cell (x, 0)."""
    corners = set(lattice.corners((x, 0)))
    near = ((i, j) for i, j in product(range(-2, 3), repeat=2) if lattice.is_cell((x + i, j)))
    return [(i, j) for i, j in near if corners.intersection(lattice.corners((x + i, j)))]


NORTH_EAST = (1, 1)
_SQUARE_RIM = ((-3, -3), (3, -3), (3, 3), (-3, 3))
_SIX_STEPS = (EAST, NORTH_EAST, NORTH, WEST, (-1, -1), SOUTH)

SQUARE = Lattice("square", (NORTH, EAST), "polyomino", 4.06, _SQUARE_RIM)
TRIANGULAR = Lattice(
    "triangular",
    (NORTH, EAST, NORTH_EAST),
    "polyhex",
    5.18,
    ((4, 2), (2, 4), (-2, 2), (-4, -2), (-2, -4), (2, -2)),
    lacks="Hexagons lie in three directions, and no two of those are at a right angle.",
)
HONEYCOMB = Lattice(
    "honeycomb",
    (NORTH, EAST, NORTH_EAST),
    "polyiamond",
    3.04,
    tuple((SIXTHS * x, SIXTHS * y) for x, y in _SIX_STEPS),
    period=3,
    lacks="Triangles form no columns, have no right angles, and may have an odd perimeter.",
)
KING = Lattice(
    "king",
    (NORTH, EAST, NORTH_EAST, (1, -1)),
    "polyplet",
    7.11,
    _SQUARE_RIM,
    lacks="Cells that may hang together at a corner have no edges or holes, and no steps that go forward.",
)

LATTICES = (SQUARE, TRIANGULAR, HONEYCOMB, KING)
TILINGS = tuple(each for each in LATTICES if each.has_edges)
WITH_COLUMNS = (SQUARE, TRIANGULAR, KING)
WITH_DIRECTIONS = (SQUARE, TRIANGULAR)

"""What a lattice is, and the facts that it may state about itself.

Only its name and its periodic graph are needed. The exhaustive search then counts on it, and in the plane the transfer
matrix does too. Each further fact gives some statistics a meaning, or lets a faster method apply. Code outside this
folder never asks which lattice it has: it asks for a fact, and declines if that is missing.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Set
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from math import atan2, degrees, inf
from operator import sub
from typing import ClassVar, NamedTuple

from polyzoo.geometry.cells import EAST, NORTH, Cell, Cells, Outline, reached, unit_steps
from polyzoo.geometry.lattices import estimates
from polyzoo.geometry.lattices.cylinders import Windings
from polyzoo.geometry.lattices.periodic import Corners, PeriodicGraph, Point
from polyzoo.geometry.lattices.slicing import Slicing
from polyzoo.geometry.named import Named
from polyzoo.geometry.steps import Cone
from polyzoo.geometry.symmetry import (
    IDENTITY,
    Group,
    Symmetry,
    conjugacy_classes,
    group_name,
    powers_of,
    subgroups_of,
)

MOST_SITES, MOST_NEIGHBOURS = 64, 32
_FEW_SYMMETRIES = 48  # as the cube has. A larger group has thousands of subgroups
_TURNS = {2: "half-turn", 3: "third-turn", 4: "quarter-turn", 6: "sixth-turn"}
_MIRRORS_BY_THEIR_NORMALS = {0.0: "vertical-axis", 45.0: "antidiagonal", 90.0: "horizontal-axis", 135.0: "diagonal"}

Recipe = tuple[Callable[..., "Lattice"], tuple[object, ...]]
"""A function and its arguments."""


def unbounded(size: float) -> float:
    return inf


class Extremal(NamedTuple):
    """Isoperimetric inequalities: the most cells, or columns, of a shape that has so many edges or empty neighbours."""

    area_by_perimeter: Callable[[float], float] = unbounded
    area_by_sites: Callable[[float], float] = unbounded
    width_by_perimeter: Callable[[float], float] = unbounded


class Direction(NamedTuple):
    """Parallel lines of cells. The cell (x, y) lies on the line number (a·x + b·y) // divisor."""

    a: int
    b: int
    divisor: int = 1


class GrowthFit(NamedTuple):
    """A measured number of states at one size, and its growth with the size. It only serves to estimate costs."""

    size: int
    states: float
    growth: float


def in_plain_rows(row: int, position: int) -> Cell:
    return position, row


class RowSweep(NamedTuple):
    """What the transfer matrix must know to go row by row.

    `pruning` names its pruning bound, which is in `methods.transfer.rules.pruning`. `cell_at` gives the cell at a row
    and a position in it, where each column has `cells_a_column` positions. `with_holes` is for the area, where
    following the holes takes many more states. With `by_sites`, the site perimeter may be the size. That needs columns.
    """

    pruning: str
    by_area: GrowthFit
    by_perimeter: GrowthFit | None = None
    with_holes: GrowthFit | None = None
    by_sites: GrowthFit | None = None
    cells_a_column: int = 1
    cell_at: Callable[[int, int], Cell] = in_plain_rows


@dataclass(frozen=True, eq=False, repr=False)
class Lattice(Named):
    graph: PeriodicGraph
    shape: str = "lattice animal"
    """What a connected set of cells is called."""

    _: KW_ONLY
    recipe: Recipe | None = None
    """How another process makes it again. Without one, it is found by its name."""
    tile: str = "site"
    """What a cell is drawn as: a `site`, a `bond`, a `tile`, a `square`, a `hexagon`, a `triangle` or a `cube`."""
    rims: Corners | None = None
    has_edges: bool = False
    """Whether it is a tiling of the plane, whose cells touch just where they share an edge."""
    extremal: Extremal = field(default_factory=Extremal)
    edges_a_line: int = 0
    """The perimeter is at least this many times the number of lines, or layers, that meet the shape."""
    known_growth: float | None = None
    """Roughly that of the number of shapes, to estimate costs with."""
    lacks: str = ""
    """Tells users why some conditions and statistics have no meaning on it."""

    # The other facts are those of the regular lattices, whose cells are points (x, y).
    forward: tuple[Cell, ...] = ()
    """One of each two opposite steps to a neighbour."""
    is_slanted: bool = False
    """Whether the steps East and North are 120° apart in a drawing."""
    period: int = 1
    """If it is over 1, the points whose x + y it divides are no cells."""
    column_steps: tuple[Cone, ...] = ()
    """Every step between two columns that touch. With them, it has columns, a width and a height."""
    windings: Windings | None = None
    """Its twisted cylinders."""
    sides: int = 1
    """How many edges a cell turns to the next column."""
    has_directions: bool = False
    """Whether it has directed animals. They take the `forward` steps."""
    has_strict_heaps: bool | None = None
    """Whether its directed animals are strict pyramids of dimers, or all pyramids. None if they are neither."""
    lines: tuple[Direction, ...] = ()
    """Up to three directions in which a connected shape leaves out no line. Columns and rows come first."""
    growth_by_edge: float | None = None
    """Roughly that of the number of shapes by perimeter, where it has no columns to estimate that from."""
    sweep: RowSweep | None = None
    slicings: tuple[Slicing, ...] = ()
    """With one of these and a `sweep`, its long shapes are counted from their blocks."""
    is_default: bool = False
    """Whether it is meant where no lattice is named."""

    is_regular: ClassVar[bool] = False
    has_layers: ClassVar[bool] = False
    """Whether its cells are cubes, in three dimensions or more."""

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        return self.recipe or super().__reduce__()

    @property
    def shapes(self) -> str:
        return self.shape + ("es" if self.shape.endswith(("ino", "x")) else "s")

    @property
    def signature(self) -> str:
        """What a checkpoint calls it."""
        return self.name

    @property
    def plain(self) -> "Lattice":
        """The same lattice, with its cells written as those of its `graph`."""
        return self

    @property
    def with_smallest_period(self) -> "Lattice":
        return self

    @cached_property
    def growth(self) -> float:
        return self.known_growth or estimates.growth_of(self.graph)

    def shapes_of_area(self, area: int) -> float:
        """Roughly."""
        return estimates.shapes_of_area(self.graph, area)

    def share_fixed_by(self, group: Group) -> float:
        """Of N shapes of one area, the group fixes roughly N to this power."""
        return estimates.share_fixed_by(self.graph, group)

    # Cells

    @cached_property
    def coordinates(self) -> tuple[str, ...]:
        """The names of the numbers of a cell."""
        dimension = self.graph.dimension
        axes = "xyzw"[:dimension] if dimension <= 4 else [f"x{axis + 1}" for axis in range(dimension)]
        return (*axes, "site") if len(self.graph.sites) > 1 and not self.is_regular else tuple(axes)

    def is_cell(self, point: Cell) -> bool:
        return 0 <= self.graph.site_of(point) < len(self.graph.sites)

    def beside(self, cell: Cell) -> list[Cell]:
        """The cells that touch it."""
        return self.graph.beside(cell)

    def is_connected(self, cells: Cells) -> bool:
        return bool(cells) and reached(cells, min(cells), self.beside) == cells

    def outline(self, cells: Iterable[Cell]) -> Outline:
        """The translate that stands for all."""
        return self.graph.outline(cells)

    @cached_property
    def degree(self) -> int:
        """The most neighbours of a cell."""
        return max(map(len, self.graph.changes))

    @cached_property
    def least_degree(self) -> int:
        return min(map(len, self.graph.changes))

    @cached_property
    def neighbours(self) -> Cells:
        """The `forward` steps and their opposites."""
        return frozenset(self.forward) | {(-x, -y) for x, y in self.forward}

    def is_translation(self, step: Cell) -> bool:
        return sum(step) % self.period == 0

    @cached_property
    def has_columns(self) -> bool:
        return bool(self.column_steps)

    @cached_property
    def is_grid(self) -> bool:
        """Whether its cells are squares that touch along their edges, and in no other way."""
        return set(self.forward) == {NORTH, EAST} and self.period == 1

    @property
    def has_bonds(self) -> bool:
        """Whether its cells are the edges of a graph. Their `corners` are then their two ends."""
        return self.tile == "bond"

    @property
    def has_sticks(self) -> bool:
        """Whether its cells are the edges of a square grid."""
        return False

    # Corners

    def corners(self, cell: Cell) -> list[Cell]:
        """In turn. A site has none."""
        return self.rims.of(self.graph.shift_of(cell), self.graph.site_of(cell)) if self.rims else []

    def cells_at(self, corner: Cell) -> list[Cell]:
        return [self.graph.cell(*each) for each in self.rims.cells_at(corner)] if self.rims else []

    def with_corners(self, corners: Iterable[Cell]) -> Cell:
        """The one cell that has them all, such as the bond between two ends."""
        (cell,) = set.intersection(*(set(self.cells_at(corner)) for corner in corners))
        return cell

    def around(self, cell: Cell) -> list[Cell]:
        """The cells that share a corner with it, and itself."""
        return [other for corner in self.corners(cell) for other in self.cells_at(corner)]

    def drawn(self, cell: Cell) -> list[Point]:
        """Where its corners lie; or where it does, if it has none."""
        return list(map(self.rims.graph.point, self.corners(cell))) if self.rims else [self.graph.point(cell)]

    # Symmetries

    @cached_property
    def _group_or_why_not(self) -> Collection[Symmetry] | str:
        from polyzoo.geometry.lattices.isometries import NoGroupError, symmetries_of

        try:
            return symmetries_of(self.graph)
        except NoGroupError as error:
            return str(error)

    @property
    def why_no_group(self) -> str:
        """Empty if its symmetries are known."""
        return self._group_or_why_not if isinstance(self._group_or_why_not, str) else ""

    @property
    def group(self) -> Collection[Symmetry]:
        """The isometries that keep the cells and which of them touch. Only the identity, if they are not known.

        >>> from polyzoo.geometry.lattices.catalogue import lattice_named
        >>> [len(lattice_named(name).group) for name in ("square", "kagome", "tiling(3.3.3.3.6)", "cubic")]
        [8, 12, 6, 48]
        """
        return (IDENTITY,) if isinstance(self._group_or_why_not, str) else self._group_or_why_not

    @property
    def listed_symmetries(self) -> Collection[Symmetry]:
        """Its group; or a large subgroup, if that is too large to be listed."""
        return self.group

    @property
    def has_few_symmetries(self) -> bool:
        """Whether its `subgroups` are few enough to be listed."""
        return len(self.group) <= _FEW_SYMMETRIES

    @cached_property
    def subgroups(self) -> tuple[Group, ...]:
        return subgroups_of(frozenset(self.group))

    def whole_group(self, only_rotations: bool) -> Set[Symmetry]:
        return frozenset(each for each in self.group if each.is_rotation or not only_rotations)

    def classes_of(self, group: Set[Symmetry]) -> Mapping[Symmetry, int]:
        """One symmetry of each conjugacy class of a subgroup, with the size of the class."""
        return conjugacy_classes(frozenset(group))

    def _names_of(self, symmetry: Symmetry) -> Iterable[str]:
        moved, dimension = symmetry.moved_dimensions, self.graph.dimension
        order = len(powers_of(Symmetry.taking(symmetry.axes)))
        if moved == 1:
            yield "mirror"
        if moved == 1 and dimension == 2:
            changes = (tuple(map(sub, *pair)) for pair in zip(symmetry.axes, unit_steps(2), strict=True))
            x, y = self.graph.vector(next(filter(any, changes)))
            yield _MIRRORS_BY_THEIR_NORMALS.get(round(degrees(atan2(y, x)), 1) % 180, "mirror")
        if moved == 2 and symmetry.is_rotation:
            yield _TURNS[order]
        if moved == dimension > 2 and order == 2:
            yield "inversion"

    @cached_property
    def named_symmetries(self) -> Mapping[str, Group]:
        """For each name that users may give, all the symmetries that it means."""
        found: dict[str, Group] = {}
        for symmetry in self.group:
            found |= {name: found.get(name, frozenset()) | {symmetry} for name in self._names_of(symmetry)}
        return found

    def is_fixed(self, cells: Cells, symmetry: Symmetry) -> bool:
        """Whether the symmetry maps the shape to a translate of itself."""
        return self.outline(symmetry.image(cells)) == self.outline(cells)

    def group_of(self, cells: Cells) -> Group:
        own = self.outline(cells)
        return frozenset(each for each in self.group if self.outline(each.image(cells)) == own)

    def symmetries_of(self, cells: Cells) -> int:
        return len(self.group_of(cells))

    def name_of_group(self, cells: Cells) -> str:
        if self.why_no_group:
            return "unknown"
        dimension = self.graph.dimension
        return group_name(self.group_of(cells), dimension) if dimension <= 3 else f"order {self.symmetries_of(cells)}"

    def is_first_of_its_orbit(self, cells: Cells, group: Set[Symmetry]) -> bool:
        """True of just one fixed shape in each orbit."""
        own = self.outline(cells)
        return not any(self.outline(each.image(cells)) < own for each in group)

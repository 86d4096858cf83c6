"""The honeycomb lattice, whose cells are triangles and whose shapes are polyiamonds.

▼ (0,1)           It is the triangular lattice without the points whose x + y is a multiple of 3. Those, like +,
  ▲ (1,1)         are the corners of its cells. So here too every symmetry is a linear map.
+
  ▼ (1,0)
"""

from math import sqrt

from polyzoo.geometry.cells import EAST, NORTH, NORTH_EAST, SOUTH, WEST, Cell
from polyzoo.geometry.lattices.cylinders import Twist, Windings
from polyzoo.geometry.lattices.lattice import Direction, Extremal, GrowthFit, RowSweep
from polyzoo.geometry.lattices.periodic import Bond, PeriodicGraph
from polyzoo.geometry.lattices.regular import SIXTHS, RegularLattice
from polyzoo.geometry.lattices.slicing import Slicing, SlicingCosts

_GRAPH = PeriodicGraph(
    basis=((sqrt(3), 0), (sqrt(3) / 2, 1.5)),
    sites=((0, 1), (sqrt(3) / 2, 0.5)),
    steps=(Bond(0, 1, (0, 0)), Bond(0, 1, (-1, 0)), Bond(0, 1, (-1, 1))),
)


def _area_within(edges_or_sites: float) -> float:
    return edges_or_sites * edges_or_sites // 6


def _cell_at(row: int, position: int) -> Cell:
    """A row is ▲▼▲▼…, and each ▲▼ is one column."""
    column, points_down = divmod(position, 2)
    return 2 * column + row + 1 + points_down, column + 2 * row + 1 + points_down


def _along_rows(width: int) -> Twist:
    """A turn has an odd number of triangles, so an even width counts as one less."""
    return Twist(1, (width + 1) // 2)


HONEYCOMB = RegularLattice(
    "honeycomb",
    _GRAPH,
    forward=(NORTH, EAST, NORTH_EAST),
    shape="polyiamond",
    tile="triangle",
    has_edges=True,
    known_growth=3.04,
    windings=Windings(_along_rows, _along_rows, 1, 1.9, 27, 5),
    rim=tuple((SIXTHS * x, SIXTHS * y) for x, y in (EAST, NORTH_EAST, NORTH, WEST, (-1, -1), SOUTH)),
    is_slanted=True,
    period=3,
    extremal=Extremal(_area_within, _area_within),
    lines=(Direction(1, 1, 3), Direction(2, -1, 3), Direction(-1, 2, 3)),
    edges_a_line=1,
    growth_by_edge=4.5,
    sweep=RowSweep(
        "triangles",
        by_area=GrowthFit(42, 1.1e8, 1.35),
        by_perimeter=GrowthFit(19, 4.4e5, 1.77),
        with_holes=GrowthFit(32, 7e7, 1.48),
        cells_a_column=2,
        cell_at=_cell_at,
    ),
    slicings=(Slicing("triangles", 2, (1, 2), False, SlicingCosts(4.7e5, 3.6, 2.9e5, 3.9, 4)),),
    lacks="Triangles form no columns, have no right angles, and may have an odd perimeter.",
)

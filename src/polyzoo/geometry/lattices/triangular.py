"""The triangular lattice, whose cells are hexagons and whose shapes are polyhexes.

(0,1)             The steps East and North are 120° apart, and (1, 1) lies between them. So each column stands half
      (1,1)       a cell lower than the one to its left, and every symmetry is a linear map.
(0,0)
      (1,0)
"""

from polyzoo.geometry.cells import EAST, NORTH, NORTH_EAST
from polyzoo.geometry.lattices.cylinders import Twist, Windings
from polyzoo.geometry.lattices.lattice import Direction, Extremal, GrowthFit, RowSweep
from polyzoo.geometry.lattices.periodic import PeriodicGraph
from polyzoo.geometry.lattices.regular import SLANTED, RegularLattice
from polyzoo.geometry.lattices.slicing import Slicing, SlicingCosts
from polyzoo.geometry.steps import BOTTOM_DOWN, BOTTOM_UP, TOP_DOWN, TOP_UP, Cone, Step

_THICKER = Step(1, 1, 0, 0, 2)  # one more cell in both columns makes two more shared edges


def _area_by_perimeter(edges: float) -> float:
    return (edges * edges + 12) // 48


def _area_by_sites(sites: float) -> float:
    return ((sites - 3) * (sites - 3) + 3) // 12


def _width_by_perimeter(edges: float) -> float:
    return (edges - 2) // 4


TRIANGULAR = RegularLattice(
    "triangular",
    PeriodicGraph.of_one_site(SLANTED, [NORTH, EAST, NORTH_EAST]),
    forward=(NORTH, EAST, NORTH_EAST),
    shape="polyhex",
    tile="hexagon",
    has_edges=True,
    sides=2,
    known_growth=5.18,
    windings=Windings(lambda w: Twist(1, w - 1), lambda w: Twist(1, w - 1), 0.15, 2.6, 20, 3.2),
    rim=((4, 2), (2, 4), (-2, 2), (-4, -2), (-2, -4), (2, -2)),
    is_slanted=True,
    column_steps=(
        Cone(Step(1, 1, 1, 1, 1), (_THICKER, TOP_UP, BOTTOM_UP)),
        Cone(Step(1, 2, 1, 0, 2), (_THICKER, TOP_UP, BOTTOM_DOWN)),
        Cone(Step(2, 1, 0, 1, 2), (_THICKER, TOP_DOWN, BOTTOM_UP)),
        Cone(Step(1, 1, 0, 0, 1), (_THICKER, TOP_DOWN, BOTTOM_DOWN)),
    ),
    has_directions=True,
    has_strict_heaps=False,
    extremal=Extremal(_area_by_perimeter, _area_by_sites, _width_by_perimeter),
    lines=(Direction(1, 0), Direction(0, 1), Direction(1, -1)),
    edges_a_line=2,
    sweep=RowSweep(
        "hexagons",
        by_area=GrowthFit(23, 1.7e7, 1.65),
        by_perimeter=GrowthFit(50, 6e5, 1.23),
        by_sites=GrowthFit(28, 1.4e6, 1.54),
    ),
    slicings=(Slicing("hexagons", 2, (2,), True, SlicingCosts(7.5e4, 2.7, 1.3e6, 6, 4.5)),),
    lacks="Hexagons lie in three directions, and no two of those are at a right angle.",
)

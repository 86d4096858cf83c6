"""The square lattice, whose shapes are polyominoes."""

from polyzoo.geometry.cells import EAST, NORTH
from polyzoo.geometry.lattices.cylinders import Twist, Windings
from polyzoo.geometry.lattices.lattice import Direction, Extremal, GrowthFit, RowSweep
from polyzoo.geometry.lattices.periodic import PeriodicGraph
from polyzoo.geometry.lattices.regular import UPRIGHT, RegularLattice
from polyzoo.geometry.lattices.slicing import Slicing, SlicingCosts
from polyzoo.geometry.steps import BOTTOM_DOWN, BOTTOM_UP, THICKER, TOP_DOWN, TOP_UP, Cone

STEPS_ALONG_AN_EDGE = tuple(
    Cone(THICKER.plus(top, top is TOP_DOWN).plus(bottom, bottom is BOTTOM_DOWN), (THICKER, top, bottom))
    for top in (TOP_UP, TOP_DOWN)
    for bottom in (BOTTOM_UP, BOTTOM_DOWN)
)
"""One cone for each sign of `top` and of `bottom`."""


def _area_by_perimeter(edges: float) -> float:
    """Harary and Harborth, Extremal animals (1976), here and on the other tilings."""
    return edges * edges // 16


def _area_by_sites(sites: float) -> float:
    """The most cells lie in a ball, here and on the other lattices."""
    return ((sites - 2) * (sites - 2) + 4) // 8


SQUARE = RegularLattice(
    "square",
    PeriodicGraph.of_one_site(UPRIGHT, [NORTH, EAST]),
    forward=(NORTH, EAST),
    shape="polyomino",
    tile="square",
    has_edges=True,
    known_growth=4.06,
    windings=Windings(lambda w: Twist(1, w), lambda w: Twist(w - 1, w), 0.3, 2.7, 14.7, 2.45),
    column_steps=STEPS_ALONG_AN_EDGE,
    has_directions=True,
    has_strict_heaps=True,
    extremal=Extremal(_area_by_perimeter, _area_by_sites),
    lines=(Direction(1, 0), Direction(0, 1)),
    edges_a_line=2,
    sweep=RowSweep(
        "squares",
        by_area=GrowthFit(22, 3e6, 1.68),
        by_perimeter=GrowthFit(40, 4e5, 1.3),
        by_sites=GrowthFit(32, 2.3e7, 1.56),
    ),
    slicings=(
        Slicing("king moves", 2, (2,), False, SlicingCosts(570, 1.93, 1.4e6, 4.7, 4.4), is_diagonal=True),
        Slicing("squares", 1, (1,), True, SlicingCosts(4.4e4, 2.8, 2.1e4, 6.6, 1.3)),
    ),
    is_default=True,
)

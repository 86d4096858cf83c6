"""The lattice of a king's moves, whose cells are squares that may touch at a corner. Its shapes are polyplets."""

from polyzoo.geometry.cells import EAST, NORTH, NORTH_EAST
from polyzoo.geometry.lattices.cylinders import Twist, Windings
from polyzoo.geometry.lattices.lattice import Direction, Extremal, GrowthFit, RowSweep
from polyzoo.geometry.lattices.periodic import PeriodicGraph
from polyzoo.geometry.lattices.regular import UPRIGHT, RegularLattice
from polyzoo.geometry.lattices.slicing import Slicing, SlicingCosts
from polyzoo.geometry.lattices.square import STEPS_ALONG_AN_EDGE
from polyzoo.geometry.steps import BOTTOM_DOWN, BOTTOM_UP, TOP_DOWN, TOP_UP, Cone, Step

_FORWARD = (NORTH, EAST, NORTH_EAST, (1, -1))
_STEPS_AT_A_CORNER = (
    Cone(Step(1, 1, 1, 1, 0), (TOP_UP, BOTTOM_UP)),
    Cone(Step(1, 1, -1, -1, 0), (TOP_DOWN, BOTTOM_DOWN)),
)


def _area_by_sites(sites: float) -> float:
    return (sites - 4) * (sites - 4) // 16


KING = RegularLattice(
    "king",
    PeriodicGraph.of_one_site(UPRIGHT, _FORWARD),
    forward=_FORWARD,
    shape="polyplet",
    tile="square",
    known_growth=7.11,
    windings=Windings(lambda w: Twist(1, w - 1), lambda w: Twist(1, w - 1), 0.15, 2.45, 21, 3.4),
    column_steps=STEPS_ALONG_AN_EDGE + _STEPS_AT_A_CORNER,
    extremal=Extremal(area_by_sites=_area_by_sites),
    lines=(Direction(1, 0), Direction(0, 1)),
    sweep=RowSweep("king moves", by_area=GrowthFit(17, 1.9e6, 1.85), by_sites=GrowthFit(32, 1.2e6, 1.45)),
    slicings=(Slicing("king moves", 1, (3,), True, SlicingCosts(4.5e4, 2.8, 5.5e7, 7.5, 6)),),
    lacks="Cells that may hang together at a corner have no edges or holes, and no steps that go forward.",
)

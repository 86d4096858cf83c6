"""The lattice of a knight's moves, whose cells are squares. Its shapes are polyknights."""

from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.lattices.periodic import Corners, PeriodicGraph
from polyzoo.geometry.lattices.regular import UPRIGHT

KNIGHT = Lattice(
    "knight",
    PeriodicGraph.of_one_site(UPRIGHT, [(1, 2), (2, 1), (2, -1), (1, -2)]),
    "polyknight",
    tile="square",
    rims=Corners(PeriodicGraph.of_one_site(UPRIGHT, ()), (((0, 0), (1, 0), (1, 1), (0, 1)),)),
    lacks="Squares that a knight's move joins share no edge, and may leave out a column.",
)

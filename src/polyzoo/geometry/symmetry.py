"""The rotations and reflections of a lattice."""

from collections.abc import Iterable
from typing import NamedTuple

from polyzoo.geometry.cells import EAST, NORTH, SOUTH, WEST, Cell, Cells


class Symmetry(NamedTuple):
    """The linear map that takes the steps East and North to these two.

    >>> TRANSPOSE.image([(3, 1)]), Symmetry(NORTH, WEST).inverse.image([(0, 1)])
    (frozenset({(1, 3)}), frozenset({(1, 0)}))
    """

    east: Cell
    north: Cell

    def image(self, cells: Iterable[Cell]) -> Cells:
        (a, c), (b, d) = self
        return frozenset((a * x + b * y, c * x + d * y) for x, y in cells)

    def after(self, first: "Symmetry") -> "Symmetry":
        (east,), (north,) = (self.image([step]) for step in first)
        return Symmetry(east, north)

    @property
    def is_rotation(self) -> bool:
        (a, c), (b, d) = self
        return a * d - b * c == 1

    @property
    def inverse(self) -> "Symmetry":
        (a, c), (b, d) = self
        sign = a * d - b * c  # the determinant is 1 or −1, and so its own inverse
        return Symmetry((sign * d, -sign * c), (-sign * b, sign * a))


IDENTITY = Symmetry(EAST, NORTH)
TRANSPOSE = Symmetry(NORTH, EAST)
MIRROR = Symmetry(WEST, NORTH)
FLIP = Symmetry(EAST, SOUTH)
ANTITRANSPOSE = Symmetry(SOUTH, WEST)
HALF_TURN = Symmetry(WEST, SOUTH)
QUARTER_TURN = Symmetry(NORTH, WEST)
SIXTH_TURN = Symmetry((1, 1), WEST)
THIRD_TURN = SIXTH_TURN.after(SIXTH_TURN)

KEEPING_THE_AXES = (IDENTITY, MIRROR, FLIP, HALF_TURN)

Group = frozenset[Symmetry]
TRIVIAL = frozenset({IDENTITY})


def generated(symmetries: Iterable[Symmetry]) -> Group:
    """The smallest group that holds them.

    >>> len(generated([QUARTER_TURN])), len(generated([MIRROR, TRANSPOSE]))
    (4, 8)
    """
    group = frozenset({IDENTITY, *symmetries})
    while (products := frozenset(a.after(b) for a in group for b in group)) != group:
        group = products
    return group


def group_name(group: Group) -> str:
    """Cyclic or dihedral, with the number of its rotations."""
    rotations = sum(each.is_rotation for each in group)
    return f"{'C' if rotations == len(group) else 'D'}{rotations}"

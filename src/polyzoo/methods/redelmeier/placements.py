"""The ways in which a group can lie on a regular lattice, and where the growth of its symmetric shapes begins.

There a shape cannot jump over a line, so it needs far fewer roots than `patches` gives it on any periodic graph.
"""

from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

from polyzoo.geometry.cells import Cell, moved
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.lattices.regular import SIXTHS
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.geometry.symmetry import HALF_TURN, IDENTITY, Group, Symmetry
from polyzoo.methods.redelmeier.lifts import Motion

_NEAR = range(-4, 5)
"""Enough to reach across the smallest cell of translations, on each of them."""


class Placement(NamedTuple):
    """Every symmetric shape, in its one position, holds one of the `roots` and none of the `barred` cells.

    The identity is the first of the `motions`. With a rotation, the roots are the middle row, from the centre outward.
    `opposite` has their images under the half-turn if there is one, and else the roots themselves.
    """

    motions: tuple[Motion, ...]
    roots: list[Cell]
    opposite: list[Cell]
    barred: list[Cell]


def _about(centre: Cell, order: list[Symmetry], lattice: Lattice) -> tuple[Motion, ...] | None:
    """The motions that keep this point, in sixths. None if one of them does not keep the lattice."""
    shifts = [(centre[0] - x, centre[1] - y) for each in order for x, y in each.image([centre])]
    if any(x % SIXTHS or y % SIXTHS or not lattice.is_translation((x // SIXTHS, y // SIXTHS)) for x, y in shifts):
        return None
    return tuple(Motion(each, (x // SIXTHS, y // SIXTHS)) for each, (x, y) in zip(order, shifts, strict=True))


@cache
def _centres(group: Group, lattice: Lattice) -> list[tuple[Cell, tuple[Motion, ...]]]:
    """A centre or an axis may pass through cells or between them. Of those that are translates, only the first."""
    order, found, seen = [IDENTITY, *sorted(group - {IDENTITY})], list[tuple[Cell, tuple[Motion, ...]]](), set()
    steps = [(SIXTHS * x, SIXTHS * y) for x, y in product(_NEAR, repeat=2) if lattice.is_translation((x, y))]
    points = product(range(SIXTHS * lattice.period), range(SIXTHS))
    for centre in sorted(points, key=lambda point: any(x % (SIXTHS // 2) for x in point)):
        if (motions := _about(centre, order, lattice)) and motions not in seen:
            found.append((centre, motions))
            seen |= {_about(moved(centre, step), order, lattice) for step in steps}
    return found


def _around_a_centre(centre: Cell, motions: tuple[Motion, ...], radius: int, lattice: Lattice) -> Placement:
    """A shape holds the centre or goes round it. So it crosses the row that is level with the centre, or next below."""
    row = filter(lattice.is_cell, ((centre[0] // SIXTHS + x, 0) for x in range(-radius, radius + 1)))
    roots: list[Cell] = sorted(row, key=lambda cell: abs(SIXTHS * cell[0] - centre[0]))
    half_turn = next((each for each in motions if each.symmetry == HALF_TURN), motions[0])
    return Placement(motions, roots, list(map(half_turn.image, roots)), [])


def _along_an_axis(motions: tuple[Motion, ...], reach: int, lattice: Lattice) -> Placement:
    """A shape meets the axis, and is moved along it until it does so first within one translation of the origin.

    With the identity alone, every cell is at the axis.
    """
    reflection = motions[-1]

    def is_at_the_axis(cell: Cell) -> bool:
        (x, y), (i, j) = cell, reflection.image(cell)
        return lattice.is_cell(cell) and ((i, j) == cell or (i - x, j - y) in lattice.neighbours)

    def position(cell: Cell) -> Cell:
        return min((y, x) for x, y in (cell, reflection.image(cell)))

    along = (step for step in product(_NEAR, _NEAR) if reflection.symmetry.image([step]) == {step})
    period = min((y, x) for x, y in along if (y, x) > (0, 0) and lattice.is_translation((x, y)))
    span = range(-reach - 4, reach + 5)
    cells: list[Cell] = sorted(filter(is_at_the_axis, product(span, span)), key=position)
    roots = [cell for cell in cells if (0, 0) <= position(cell) < period]
    return Placement(motions, roots, roots, [cell for cell in cells if position(cell) < (0, 0)])


def placements(
    group: Group, reach: int, has_no_hole: bool = False, lattice: Lattice = SQUARE, radius: int | None = None
) -> Iterator[Placement]:
    """For shapes that are at most `reach` wide and high, and that cross the middle row within `radius` of a centre."""
    for centre, motions in _centres(group, lattice):
        if any(each.is_rotation for each in group - {IDENTITY}):
            placement = _around_a_centre(centre, motions, radius or reach // 2 + 1, lattice)
            yield placement._replace(roots=placement.roots[:1]) if has_no_hole else placement
        else:
            yield _along_an_axis(motions, reach, lattice)

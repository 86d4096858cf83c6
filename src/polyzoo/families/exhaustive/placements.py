"""The ways in which a group can lie on the lattice, and where the growth of its symmetric shapes begins."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from polyzoo.geometry.cells import Cell
from polyzoo.geometry.symmetry import HALF_TURN, IDENTITY, Group, Symmetry


class Motion(NamedTuple):
    symmetry: Symmetry
    shift: Cell

    def image(self, cell: Cell) -> Cell:
        ((a, c), (b, d)), (e, f) = self
        x, y = cell
        return a * x + b * y + e, c * x + d * y + f


class Placement(NamedTuple):
    """Every symmetric shape, in its one position, holds one of the `roots` and none of the `barred` cells.

    The identity is the first of the `motions`. With a half-turn, the roots are the middle row, from the centre outward,
    and `opposite` has their images. Otherwise it has the roots themselves.
    """

    motions: tuple[Motion, ...]
    roots: list[Cell]
    opposite: list[Cell]
    barred: list[Cell]


def _motions(group: Group) -> Iterator[tuple[Motion, ...]]:
    """A centre or an axis may pass through cells or between them. Each shift brings such a point back."""
    order = [IDENTITY, *sorted(group - {IDENTITY})]
    for twice_x, twice_y in product((0, 1), repeat=2):
        twice_shifts = [(twice_x - x, twice_y - y) for each in order for x, y in each.image([(twice_x, twice_y)])]
        if not any(x % 2 or y % 2 for x, y in twice_shifts):
            yield tuple(Motion(each, (x // 2, y // 2)) for each, (x, y) in zip(order, twice_shifts, strict=True))


def _around_a_centre(motions: tuple[Motion, ...], reach: int, has_no_hole: bool) -> Placement:
    """A shape crosses the row of the centre. If it has no hole, it holds the centre."""
    half_turn = next(each for each in motions if each.symmetry == HALF_TURN)
    row = [(x, 0) for x in range(-(reach // 2) - 1, reach // 2 + 2)]
    roots = sorted(row, key=lambda cell: abs(2 * cell[0] - half_turn.shift[0]))[: 1 if has_no_hole else None]
    return Placement(motions, roots, list(map(half_turn.image, roots)), [])


def _along_an_axis(motions: tuple[Motion, ...], reach: int) -> Iterator[Placement]:
    """A shape meets the axis, and is moved along it so that it does so first at the origin.

    With the identity alone, every cell is at the axis.
    """

    def is_at_the_axis(cell: Cell) -> bool:
        x, y = motions[-1].image(cell)
        return abs(x - cell[0]) + abs(y - cell[1]) <= 1

    def is_earlier(cell: Cell) -> bool:
        return any((y, x) < (0, 0) for x, y in (cell, motions[-1].image(cell)))

    if is_at_the_axis((0, 0)):  # any other diagonal axis is a translate of this one
        cells = product(range(-reach - 1, reach + 2), range(-reach - 1, reach + 2))
        yield Placement(motions, [(0, 0)], [(0, 0)], list(filter(is_earlier, filter(is_at_the_axis, cells))))


def placements(group: Group, reach: int, has_no_hole: bool = False) -> Iterator[Placement]:
    """For shapes that are at most `reach` wide and high."""
    for motions in dict.fromkeys(_motions(group)):
        if HALF_TURN in group:
            yield _around_a_centre(motions, reach, has_no_hole)
        else:
            yield from _along_an_axis(motions, reach)

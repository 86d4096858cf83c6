"""A lattice as the search sees it: a board of bits, with the steps to neighbours and the symmetries."""

from typing import NamedTuple

import numpy as np

from polyzoo.geometry.cells import Cell
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.runtime.compiled import Array

_NORMALS: dict[int, list[Cell]] = {
    2: [(1, 0), (0, 1), (1, 1), (1, -1), (2, 1), (1, 2), (2, -1), (1, -2)],
    3: [(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 0), (1, -1, 0), (1, 0, 1), (1, 0, -1), (0, 1, 1), (0, 1, -1)],
}
_FARTHEST = {(2, 3): 7, (2, 4): 5, (2, 6): 5, (2, 8): 5, (3, 6): 3}
"""By dimension and degree. With fewer steps the proposals run out, and with more they crowd out better ones."""


class Bitboard(NamedTuple):
    """A point has three coordinates, of which the last is 0 in the plane. It is bit x of the row y + plane·z.

    The untried cells of a state lie in a box with that `side`, which has 64 points and begins at `corner`. Its
    forbidden cells lie in a *window* of twice that side, which begins `margins` further out. `window` has the rows of
    that, counted from its first, and `cells` has the points of each row that are cells. A translation keeps x + y
    modulo the `period`. The search cuts a set of cells by planes with those `normals`.

    A state remembers forbidden cells that are up to `farthest` steps away.
    `words` numbers the words of a window. As a tuple, it lets the compiler unroll each loop over them.
    """

    side: int
    plane: int
    period: int
    farthest: int
    corner: tuple[int, int, int]
    margins: tuple[int, int, int]
    words: tuple[int, ...]
    window: Array
    cells: Array
    steps: Array
    matrices: Array
    normals: Array


def _in_space(points: list[Cell]) -> Array:
    return np.array([(*point, 0)[:3] for point in points])


def first_cell(lattice: Lattice) -> Cell:
    """The origin, unless that is no cell."""
    return (int(lattice.period > 1), 0, 0)[: lattice.graph.dimension]


def steps_of(lattice: Lattice) -> list[Cell]:
    """Those from the first cell."""
    start = first_cell(lattice)
    return [tuple(b - a for a, b in zip(start, cell, strict=True)) for cell in lattice.beside(start)]


def board_of(lattice: Lattice) -> Bitboard:
    dimension = lattice.graph.dimension
    side, plane, corner, margins = (8, 32, (12, 12, 0), (4, 4, 0)) if dimension == 2 else (4, 16, (4, 4, 4), (2, 2, 2))
    rows = np.arange((2 * side) ** (dimension - 1))
    window = (rows % (2 * side) + plane * (rows // (2 * side))).reshape(-1, 32 // side)
    is_cell = [[lattice.period == 1 or (x + y) % lattice.period for x in range(plane)] for y in range(plane)]
    cells = np.tile(np.array(is_cell, np.bool_) @ (1 << np.arange(plane)), plane ** (dimension - 2))
    steps = sorted({tuple(sign * x for x in step) for step in steps_of(lattice) for sign in (1, -1)}, key=_turn_of)
    matrices = np.array([np.vstack([_in_space(list(each.axes)), (0, 0, 1)])[:3].T for each in lattice.group])
    arrays = window, cells, _in_space(steps), np.ascontiguousarray(matrices), _in_space(_NORMALS[dimension])
    return Bitboard(
        side,
        plane,
        lattice.period,
        _FARTHEST[dimension, lattice.degree],
        corner,
        margins,
        tuple(range(len(window))),
        *arrays,
    )


def _turn_of(step: Cell) -> tuple[bool, Cell]:
    """The steps along x come first."""
    return any(step[1:]), step[::-1]

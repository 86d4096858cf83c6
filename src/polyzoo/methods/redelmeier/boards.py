"""A placement and a lattice, as look-up tables for the kernels."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from polyzoo.geometry.cells import EAST, Cell
from polyzoo.geometry.lattices.lattice import SIXTHS, Lattice
from polyzoo.methods.redelmeier.placements import Placement
from polyzoo.runtime.compiled import Array

_MARGIN = 8


class Board(NamedTuple):
    """A square of that `side`, whose cells are numbered by rows. `images[g, cell]` has the identity first.

    `generates[set of symmetries, as bits]` tells whether they generate the group.
    """

    side: int
    images: Array
    generates: Array
    roots: Array
    opposite: Array
    barred: Array


def _numbers(cells: list[Cell] | Array, side: int) -> Array:
    """Cells off the board are put on its rim, which no shape reaches."""
    x, y = np.clip(np.reshape(cells, (-1, 2)) + side // 2, 0, side - 1).astype(np.int64).T
    return np.array(y * side + x)


def _cells(side: int) -> Array:
    return np.array(np.indices((side, side)).reshape(2, -1)[::-1].T - side // 2)


def board_of(placement: Placement, reach: int, lattice: Lattice) -> Board:
    side, order = 2 * (reach + _MARGIN) + 1, [motion.symmetry for motion in placement.motions]
    images = [_numbers(_cells(side) @ np.array(symmetry) + shift, side) for symmetry, shift in placement.motions]
    generates = np.ones(1 << len(order), np.bool_)
    for smaller in (group for group in lattice.subgroups if group < set(order)):
        outside = sum(1 << bit for bit, each in enumerate(order) if each not in smaller)
        generates &= (np.arange(len(generates)) & outside) != 0
    places = (_numbers(each, side) for each in (placement.roots, placement.opposite, placement.barred))
    return Board(side, np.array(images), generates, *places)


class Graph(NamedTuple):
    """For each cell of a board: those beside it, the numbers of its corners, and its line in each of three directions.

    Where the lattice has fewer directions, every cell lies on line 0 in the `missing_directions`.
    """

    beside: Array
    corners: Array
    lines: Array
    edges_a_line: int
    missing_directions: int


def graph_of(side: int, lattice: Lattice, order: Callable[[Cell], Any] = tuple) -> Graph:
    """`order` sorts the steps to a cell's neighbours, and so decides in which order shapes are found."""
    cells = _cells(side)
    kinds = cells.sum(axis=1) % lattice.period
    models = [(kind, 0) if lattice.is_cell((kind, 0)) else EAST for kind in range(lattice.period)]
    steps = np.array(
        [sorted(((x - cell[0], y - cell[1]) for x, y in lattice.beside(cell)), key=order) for cell in models]
    )
    rims = np.array([np.subtract(lattice.corners(cell), np.multiply(cell, SIXTHS)) for cell in models])
    beside = _numbers(cells[:, None] + steps[kinds], side).reshape(len(cells), -1)
    points = (SIXTHS * cells[:, None] + rims[kinds]) @ [1, 2 * SIXTHS * side]
    corners = np.unique(points.reshape(-1), return_inverse=True)[1].reshape(points.shape)
    lines = np.zeros((len(cells), 3), np.int64)
    for direction, (a, b, divisor) in enumerate(lattice.lines):
        lines[:, direction] = cells @ [a, b] // divisor
    return Graph(beside, corners, lines, lattice.edges_a_line, 3 - len(lattice.lines))

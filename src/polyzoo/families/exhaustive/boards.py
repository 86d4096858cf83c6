"""A placement and a lattice, as look-up tables for the kernels."""

from typing import NamedTuple

import numpy as np

from polyzoo.families.exhaustive.placements import Placement
from polyzoo.geometry.cells import EAST, Cell
from polyzoo.geometry.lattice import HONEYCOMB, SIXTHS, SQUARE, TRIANGULAR, Lattice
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


def board_of(placement: Placement, reach: int, lattice: Lattice = SQUARE) -> Board:
    side, order = 2 * (reach + _MARGIN) + 1, [motion.symmetry for motion in placement.motions]
    images = [_numbers(_cells(side) @ np.array(symmetry) + shift, side) for symmetry, shift in placement.motions]
    generates = np.ones(1 << len(order), np.bool_)
    for smaller in (group for group in lattice.subgroups if group < set(order)):
        outside = sum(1 << bit for bit, each in enumerate(order) if each not in smaller)
        generates &= np.arange(len(generates)) & outside != 0
    places = (_numbers(each, side) for each in (placement.roots, placement.opposite, placement.barred))
    return Board(side, np.array(images), generates, *places)


class Graph(NamedTuple):
    """For each cell of a board: those beside it, the numbers of its corners, and its line in each of three directions.

    A line that meets a shape crosses its boundary at least twice. So there are `edges_a_line` edges for each, counting
    an edge in each direction that it crosses.
    """

    beside: Array
    corners: Array
    lines: Array
    edges_a_line: int


def graph_of(side: int, lattice: Lattice) -> Graph:
    cells = _cells(side)
    kinds = cells.sum(axis=1) % lattice.period
    models = [(kind, 0) if lattice.is_cell((kind, 0)) else EAST for kind in range(lattice.period)]
    steps = np.array([np.subtract(sorted(lattice.beside(cell)), cell) for cell in models])
    rims = np.array([np.subtract(lattice.corners(cell), np.multiply(cell, SIXTHS)) for cell in models])
    beside = _numbers(cells[:, None] + steps[kinds], side).reshape(len(cells), -1)
    points = (SIXTHS * cells[:, None] + rims[kinds]) @ [1, 2 * SIXTHS * side]
    corners = np.unique(points.reshape(-1), return_inverse=True)[1].reshape(points.shape)
    x, y = cells.T
    if lattice is HONEYCOMB:
        return Graph(beside, corners, np.stack([(x + y) // 3, (2 * x - y) // 3, (2 * y - x) // 3], axis=1), 1)
    third = x - y if lattice is TRIANGULAR else 0 * x
    return Graph(beside, corners, np.stack([x, y, third], axis=1), 2 * lattice.has_edges)

"""A placement on a regular lattice, or a patch of any other, as look-up tables for the kernels."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from polyzoo.geometry.cells import EAST, Cell
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.lattices.regular import SIXTHS
from polyzoo.geometry.symmetry import joined, subgroups_of
from polyzoo.methods.redelmeier.lifts import Motion
from polyzoo.methods.redelmeier.patches import Patch
from polyzoo.methods.redelmeier.placements import Placement
from polyzoo.runtime.compiled import Array

_MARGIN = 8


class Board(NamedTuple):
    """A square of that `side`, whose cells are numbered by rows; or else a patch, with 1 for its side.

    `images[g, cell]` has the identity first. `joins[subgroup, g]` is the subgroup that the two generate. The subgroups
    are numbered from the trivial one up to the whole group. Unless `to_close` is empty, a ring needs at least as many
    more orbits as its least entry for a chosen cell and the image of one.
    """

    side: int
    images: Array
    joins: Array
    roots: Array
    opposite: Array
    barred: Array
    to_close: Array = np.zeros((0, 0), np.int8)


def _numbers(cells: list[Cell] | Array, side: int) -> Array:
    """Cells off the board are put on its rim, which no shape reaches."""
    x, y = np.clip(np.reshape(cells, (-1, 2)) + side // 2, 0, side - 1).astype(np.int64).T
    return np.array(y * side + x)


def _cells(side: int) -> Array:
    return np.array(np.indices((side, side)).reshape(2, -1)[::-1].T - side // 2)


def _joins(motions: Sequence[Motion]) -> Array:
    numbers = {group: number for number, group in enumerate(subgroups_of(frozenset(dict(motions))))}
    return np.array([[numbers[joined(group, motion.symmetry)] for motion in motions] for group in numbers])


def board_of(placement: Placement, reach: int) -> Board:
    side = 2 * (reach + _MARGIN) + 1
    images = [_numbers(_cells(side) @ np.array(symmetry.axes) + shift, side) for symmetry, shift in placement.motions]
    places = (_numbers(each, side) for each in (placement.roots, placement.opposite, placement.barred))
    return Board(side, np.array(images), _joins(placement.motions), *places)


class Graph(NamedTuple):
    """For each cell of a board: those beside it, the numbers of its corners, and its line in each of three directions.

    A cell has as many neighbours as its entry in `degrees`. A shape grows only to those at its first `growing_sides`.
    Where the lattice has fewer directions, every cell lies on line 0 in the `missing_directions`.
    """

    beside: Array
    degrees: Array
    growing_sides: int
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
    degrees = np.full(len(cells), lattice.degree)
    return Graph(beside, degrees, lattice.degree, corners, lines, lattice.edges_a_line, 3 - len(lattice.lines))


def _numbered(rows: Sequence[Sequence[Cell]]) -> Array:
    """Equal entries get equal numbers. Short rows are filled up with their first."""
    numbers, length = dict[Cell, int](), max(map(len, rows))
    filled_up = ([*row, *list(row[:1]) * length][:length] for row in rows)
    return np.array([[numbers.setdefault(each, len(numbers)) for each in row] for row in filled_up], np.int64)


def tables_of(patch: Patch, lattice: Lattice, with_corners: bool) -> tuple[Board, Graph, list[Cell]]:
    """With the cell that each number stands for. Number 0 stands for all that are not in the patch."""
    cells = [patch.orbits[1][0], *(cell for orbit in patch.orbits for cell in orbit)]
    numbers = {cell: number for number, cell in enumerate(cells) if number}
    images = np.array([[0, *(numbers[motion.image(cell)] for cell in cells[1:])] for motion in patch.motions])
    roots = np.array([numbers[patch.orbits[root][0]] for root in patch.roots])
    barred = np.array([0, *(numbers[patch.orbits[each][0]] for each in patch.barred if each)])
    beside, degrees = np.zeros((len(cells), lattice.degree), np.int64), np.zeros(len(cells), np.int64)
    for cell, number in numbers.items():
        degrees[number] = len(others := lattice.beside(cell))
        beside[number, : len(others)] = [numbers.get(other, 0) for other in others]
    corners = _numbered([lattice.corners(cell) if with_corners else () for cell in cells])
    lines = np.array([cell[:3] if lattice.has_layers else (0, 0, 0) for cell in cells])
    graph = Graph(beside, degrees, lattice.degree, corners, lines, lattice.edges_a_line, 0 if lattice.has_layers else 3)
    return Board(1, images, _joins(patch.motions), roots, roots, barred), graph, cells

"""A placement as look-up tables for the kernel."""

from typing import NamedTuple

import numpy as np

from polyzoo.families.exhaustive.placements import Placement
from polyzoo.geometry.cells import Cell
from polyzoo.geometry.symmetry import generated
from polyzoo.runtime.compiled import Array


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


def board_of(placement: Placement, reach: int) -> Board:
    middle, order = reach + 3, [motion.symmetry for motion in placement.motions]
    side = 2 * middle + 1

    def numbers(cells: list[Cell] | Array) -> Array:
        x, y = np.clip(np.reshape(cells, (-1, 2)) + middle, 0, side - 1).astype(np.int64).T
        return np.array(y * side + x)

    cells = np.indices((side, side)).reshape(2, -1)[::-1].T - middle
    images = np.array([numbers(cells @ np.array(symmetry) + shift) for symmetry, shift in placement.motions])
    subsets = ([each for bit, each in enumerate(order) if bits >> bit & 1] for bits in range(1 << len(order)))
    generates = np.array([len(generated(subset)) == len(order) for subset in subsets])
    return Board(side, images, generates, *map(numbers, (placement.roots, placement.opposite, placement.barred)))

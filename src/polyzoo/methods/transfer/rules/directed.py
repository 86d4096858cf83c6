"""NE-directed polyominoes, with any further directions, one antidiagonal at a time. No links are needed.

    new     a . . .      A set of cells is NE-directed exactly when just one cell has neither a West nor a South
    old     c ? . .      neighbour, and likewise for the other directions. The next cell, ?, has the old cell c
            . b . .      to its West and b to its South, and it takes c's slot. As c leaves, its North and East
                         neighbours, a and ?, are known, and so is whether c is a source of another direction.

A signature is, from bit 0: whether the NW, SE and SW source was seen; one bit a slot for its occupancy; if NW is asked
for, one for having no South neighbour; if SE is, one for having no West neighbour; and the tags.
Each diagonal is shifted so that it begins in slot 1, which makes translates of a boundary line one state.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from polyzoo.methods.transfer.engine.lanes import WIDTH, Lanes, greatest, load, trailing_zeros, where
from polyzoo.methods.transfer.engine.rule_set import DEAD, CellStep, Place, row_steps
from polyzoo.methods.transfer.rules.frames import ending, marked, store_choices
from polyzoo.methods.transfer.rules.tags import Increments, Tags
from polyzoo.runtime.compiled import Array, inlined, kernel

NW, SE, SW = 1, 2, 4


def signature_bits(slots: int, directions: int) -> int:
    return 3 + slots * (1 + (directions & 3).bit_count())


@dataclass(frozen=True)
class Directed:
    """Two cells k apart on a diagonal make a size above 2k, so `slots` is half the limit, and two spare."""

    limit: int
    directions: int
    tagging: Tags
    words: ClassVar[int] = 1

    @property
    def slots(self) -> int:
        return (self.limit + 1) // 2 + 2

    def _positions(self, row: int) -> int:
        return min(row + 1, self.slots - 1)

    def rows(self) -> Iterator[Sequence[CellStep]]:
        for row in range(self.limit + 1):
            yield row_steps(row, self._positions(row), [8 << i for i in range(self.slots)])

    def choices(self, signatures: Array, place: Place) -> Array:
        base, ends_row = signature_bits(self.slots, self.directions), place[1] == self._positions(place[0]) - 1
        return _choices(signatures, self.slots, self.directions, *place, ends_row, base, self.tagging.increments(base))

    def pruning_bounds(self, signatures: Array, place: Place) -> Array:
        return np.zeros(len(signatures), np.int64)


@inlined
def _for_next_row(signature: Lanes, slots: int, base: int) -> Lanes:
    planes, cells = signature & ((1 << base) - 8), (signature >> 3) & ((1 << slots) - 1)
    shifted = (signature ^ planes) | ((planes >> trailing_zeros(cells)) << 1)
    return where(signature < 0, signature, where(cells, shifted, ending(signature, base, 0, 0)))


@kernel
def _choices(
    signatures: Array,
    slots: int,
    directions: int,
    row: int,
    slot: int,
    ends_row: bool,
    base: int,
    increments: Increments,
) -> Array:
    size = len(signatures)
    choices = np.empty(4 * size, np.int64)
    here = 3 + slot
    south_bit = ((directions & NW) != 0) << (here + slots)
    west_bit = ((directions & SE) != 0) << (here + slots * (1 + (directions & NW)))
    for i in range(0, size, WIDTH):
        signature = greatest(load(signatures, i, size), DEAD)
        north, west, south = (
            (signature >> (here - 1)) & (slot > 0),
            (signature >> here) & 1,
            (signature >> (here + 1)) & 1,
        )
        # The directions that the leaving cell is the source of, if the next cell is filled and if it is not.
        if_filled = ((signature & west_bit) != 0) & (north == 0) & SE
        if_empty = if_filled | (((signature & south_bit) != 0) & NW) | (((west & ~north) != 0) & SW & directions)
        cleared = signature & ~((1 << here) | south_bit | west_bit)
        empty = where((signature < 0) | (signature & if_empty) | (row == 0), DEAD, cleared | if_empty)
        filled = cleared | if_filled | (1 << here) | ((south - 1) & south_bit) | ((west - 1) & west_bit)
        filled = where((signature < 0) | (signature & if_filled) | ((west | south | (row == 0)) == 0), DEAD, filled)
        filled, weight = marked(filled, increments, south ^ 1, west ^ 1)
        if ends_row:
            empty, filled = _for_next_row(empty, slots, base), _for_next_row(filled, slots, base)
        store_choices(choices, i, size, empty, filled, weight)
    return choices.reshape(4, size)

"""Partially directed polyominoes: every horizontal run rests on a cell, except the one run of the bottom row.

The frontier crosses the shorter side of the bounding box, so there are two sweeps. In both, a key begins with two
bits for the sides touched, then has one bit for each cell of the frontier, and ends with the tags.

    by rows      # # ?          One more bit says that the run being built has no support yet. Once a row is
                     . # #      begun, the first row may not begin a second run.

    by columns   . u            A second mask marks the rows, u, whose run has no support yet. Such a run may not
                 # ?            end. The frontier is numbered from the bottom, so the cell under ? is known.
                   #
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from polyzoo.families.frontier.frames import BOTH_SIDES, LEFT, RIGHT, ending, marked, mirrored, store_choices
from polyzoo.families.frontier.lanes import (
    WIDTH,
    Lanes,
    greatest,
    highest_bit,
    least,
    load,
    ones,
    store,
    trailing_zeros,
    where,
)
from polyzoo.families.frontier.marks import Marks, Weights
from polyzoo.families.frontier.rules import DEAD, Place, Step, row_steps
from polyzoo.geometry.symmetry import IDENTITY, TRANSPOSE
from polyzoo.runtime.compiled import Array, inlined, kernel


def key_bits(width: int) -> int:
    return 3 + 2 * width


@dataclass(frozen=True)
class PartiallyDirected:
    """By rows: the shapes of this width and no lower. By columns: those of height `width` that are wider."""

    limit: int
    width: int
    most_rows: int
    by_columns: bool
    marks: Marks
    in_strip: bool = False
    words: ClassVar[int] = 1

    def rows(self) -> Iterator[Sequence[Step]]:
        bits = [4 << i | self.by_columns << 2 + self.width + i for i in range(self.width)]
        for row in range(self.most_rows + 1):
            yield row_steps(row, self.width, bits)

    def choices(self, keys: Array, place: Place) -> Array:
        base = key_bits(self.width)
        weights = self.marks.weights(base, TRANSPOSE if self.by_columns else IDENTITY)
        if self.by_columns:
            return _by_columns(keys, self.width, *place, base, weights)
        return _by_rows(keys, self.width, *place, self.in_strip, base, weights)

    def needs(self, keys: Array, place: Place) -> Array:
        return _needs(keys, self.width, *place, self.by_columns)


@inlined
def _for_next_row(key: Lanes, width: int, end: Lanes) -> Lanes:
    """The last run must have support. The lesser of two mirror images is kept."""
    cells = key >> 2 & (1 << width) - 1
    turned = key >> 2 + width << 2 + width | mirrored(cells, width) << 2 | mirrored(key & BOTH_SIDES, 2)
    return where(key < 0, key, where(key >> 2 + width & 1, DEAD, where(cells, least(key, turned), end)))


@kernel
def _by_rows(keys: Array, width: int, row: int, position: int, in_strip: bool, base: int, weights: Weights) -> Array:
    size = len(keys)
    choices = np.empty(4 * size, np.int64)
    touches = BOTH_SIDES if in_strip else LEFT * (position == 0) | RIGHT * (position == width - 1)
    here, loose_bit = 4 << position, 4 << width
    for i in range(0, size, WIDTH):
        key = greatest(load(keys, i, size), DEAD)
        left, below, loose = key >> position + 1 & (position > 0), key >> position + 2 & 1, key >> 2 + width & 1
        empty = where((key < 0) | loose, DEAD, key & ~here)
        if row:
            filled = key & ~loose_bit | here | touches | where(below | left & ~loose, 0, loose_bit)
        else:
            filled = where((key & here - 4 != 0) & (left == 0), DEAD, key | here | touches)
        filled, gain = marked(where(key < 0, DEAD, filled), weights, below ^ 1, left ^ 1)
        if position == width - 1:
            done = (key & BOTH_SIDES == BOTH_SIDES) & (in_strip | (row >= width))
            end = where(done, ending(key, base, width, row), DEAD)
            empty, filled = _for_next_row(empty, width, end), _for_next_row(filled, width, end)
        store_choices(choices, i, size, empty, filled, gain)
    return choices.reshape(4, size)


@kernel
def _by_columns(keys: Array, height: int, column: int, position: int, base: int, weights: Weights) -> Array:
    size = len(keys)
    choices = np.empty(4 * size, np.int64)
    touches = LEFT * (position == 0) | RIGHT * (position == height - 1)
    here, loose_bit = 4 << position, 4 << height + position
    for i in range(0, size, WIDTH):
        key = greatest(load(keys, i, size), DEAD)
        below, left, loose = key >> position + 1 & (position > 0), key >> position + 2 & 1, key & loose_bit
        empty = where((key < 0) | loose, DEAD, key & ~here)
        if position:
            filled = key & ~loose_bit | here | touches | where(below, 0, where(left, loose, loose_bit))
        else:
            filled = where(key & LEFT & ~left, DEAD, key | here | touches)
        filled, gain = marked(where(key < 0, DEAD, filled), weights, left ^ 1, below ^ 1)
        if position == height - 1:
            end = where((key & BOTH_SIDES == BOTH_SIDES) & (column > height), ending(key, base, column, height), DEAD)
            empty = where(empty < 0, empty, where(empty >> 2 & (1 << height) - 1, empty, end))
        store_choices(choices, i, size, empty, filled, gain)
    return choices.reshape(4, size)


@kernel
def _needs(keys: Array, width: int, row: int, position: int, by_columns: bool) -> Array:
    """As in `rectangle`: a cell for each layer still to begin, and for each empty line that must be crossed.

    By columns, those include the rows between an unsupported run and the next filled row under it.
    """
    size, everything = len(keys), (1 << width) - 1
    needs = np.empty(size, np.int64)
    for i in range(0, size, WIDTH):
        key = greatest(load(keys, i, size), 0)
        cells = key >> 2 & everything
        sides = where(key & LEFT, 0, trailing_zeros(cells)) + where(key & RIGHT, 0, width - 1 - highest_bit(cells))
        if by_columns:
            # Upside down, a carry runs from each unsupported run through the empty rows beneath it.
            gaps, loose = mirrored(~cells & everything, width), mirrored(key >> 2 + width & everything, width)
            crossed = (gaps + (loose << 1) ^ gaps) & gaps
            reaches_bottom = crossed >> width - 1 & 1
            sides = where(reaches_bottom, where(key & LEFT, 4096, sides - trailing_zeros(cells)), sides) + ones(crossed)
        layers = greatest(width + by_columns - row + (cells & (2 << position) - 1 != 0), 0)
        store(needs, i, size, where(cells, sides + layers, 0))
    return needs

"""Partially directed polyominoes: every horizontal run rests on a cell, except the one run of the bottom row.

The boundary line crosses the shorter side of the bounding box, so there are two sweeps. In both, a signature begins
with two bits for the sides touched, then has one bit for each cell of the boundary line, and ends with the tags.

    by rows      # # ?          One more bit says that the run being built has no support yet. Once a row is
                     . # #      begun, the first row may not begin a second run.

    by columns   . u            A second mask marks the rows, u, whose run has no support yet. Such a run may not
                 # ?            end. The boundary line is numbered from the bottom, so the cell under ? is known.
                   #
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from polyzoo.geometry.symmetry import IDENTITY, TRANSPOSE
from polyzoo.methods.transfer.engine.lanes import (
    WIDTH,
    Lanes,
    greatest,
    highest_bit,
    least,
    load,
    popcount,
    store,
    trailing_zeros,
    where,
)
from polyzoo.methods.transfer.engine.rule_set import DEAD, CellStep, Place, row_steps
from polyzoo.methods.transfer.rules.frames import BOTH_SIDES, LEFT, RIGHT, ending, marked, mirrored, store_choices
from polyzoo.methods.transfer.rules.tags import Increments, Tags
from polyzoo.runtime.compiled import Array, inlined, kernel


def signature_bits(width: int) -> int:
    return 3 + 2 * width


@dataclass(frozen=True)
class PartiallyDirected:
    """By rows: the shapes of this width and no lower. By columns: those of height `width` that are wider."""

    limit: int
    width: int
    most_rows: int
    by_columns: bool
    tagging: Tags
    in_strip: bool = False
    words: ClassVar[int] = 1

    def rows(self) -> Iterator[Sequence[CellStep]]:
        bits = [(4 << i) | (self.by_columns << (2 + self.width + i)) for i in range(self.width)]
        for row in range(self.most_rows + 1):
            yield row_steps(row, self.width, bits)

    def choices(self, signatures: Array, place: Place) -> Array:
        base = signature_bits(self.width)
        increments = self.tagging.increments(base, TRANSPOSE if self.by_columns else IDENTITY)
        if self.by_columns:
            return _by_columns(signatures, self.width, *place, base, increments)
        return _by_rows(signatures, self.width, *place, self.in_strip, base, increments)

    def pruning_bounds(self, signatures: Array, place: Place) -> Array:
        return _pruning_bounds(signatures, self.width, *place, self.by_columns)


@inlined
def _for_next_row(signature: Lanes, width: int, end: Lanes) -> Lanes:
    """The last run must have support. The lesser of two mirror images is kept."""
    cells = (signature >> 2) & ((1 << width) - 1)
    turned = (
        ((signature >> (2 + width)) << (2 + width))
        | (mirrored(cells, width) << 2)
        | mirrored(signature & BOTH_SIDES, 2)
    )
    return where(
        signature < 0,
        signature,
        where((signature >> (2 + width)) & 1, DEAD, where(cells, least(signature, turned), end)),
    )


@kernel
def _by_rows(
    signatures: Array, width: int, row: int, position: int, in_strip: bool, base: int, increments: Increments
) -> Array:
    size = len(signatures)
    choices = np.empty(4 * size, np.int64)
    touches = BOTH_SIDES if in_strip else (LEFT * (position == 0)) | (RIGHT * (position == width - 1))
    here, loose_bit = 4 << position, 4 << width
    for i in range(0, size, WIDTH):
        signature = greatest(load(signatures, i, size), DEAD)
        left, below, loose = (
            (signature >> (position + 1)) & (position > 0),
            (signature >> (position + 2)) & 1,
            (signature >> (2 + width)) & 1,
        )
        empty = where((signature < 0) | loose, DEAD, signature & ~here)
        if row:
            filled = (signature & ~loose_bit) | here | touches | where(below | (left & ~loose), 0, loose_bit)
        else:
            filled = where(((signature & (here - 4)) != 0) & (left == 0), DEAD, signature | here | touches)
        filled, weight = marked(where(signature < 0, DEAD, filled), increments, below ^ 1, left ^ 1)
        if position == width - 1:
            done = ((signature & BOTH_SIDES) == BOTH_SIDES) & (in_strip | (row >= width))
            end = where(done, ending(signature, base, width, row), DEAD)
            empty, filled = _for_next_row(empty, width, end), _for_next_row(filled, width, end)
        store_choices(choices, i, size, empty, filled, weight)
    return choices.reshape(4, size)


@kernel
def _by_columns(signatures: Array, height: int, column: int, position: int, base: int, increments: Increments) -> Array:
    size = len(signatures)
    choices = np.empty(4 * size, np.int64)
    touches = (LEFT * (position == 0)) | (RIGHT * (position == height - 1))
    here, loose_bit = 4 << position, 4 << (height + position)
    for i in range(0, size, WIDTH):
        signature = greatest(load(signatures, i, size), DEAD)
        below, left, loose = (
            (signature >> (position + 1)) & (position > 0),
            (signature >> (position + 2)) & 1,
            signature & loose_bit,
        )
        empty = where((signature < 0) | loose, DEAD, signature & ~here)
        if position:
            filled = (signature & ~loose_bit) | here | touches | where(below, 0, where(left, loose, loose_bit))
        else:
            filled = where(signature & LEFT & ~left, DEAD, signature | here | touches)
        filled, weight = marked(where(signature < 0, DEAD, filled), increments, left ^ 1, below ^ 1)
        if position == height - 1:
            end = where(
                ((signature & BOTH_SIDES) == BOTH_SIDES) & (column > height),
                ending(signature, base, column, height),
                DEAD,
            )
            empty = where(empty < 0, empty, where((empty >> 2) & ((1 << height) - 1), empty, end))
        store_choices(choices, i, size, empty, filled, weight)
    return choices.reshape(4, size)


@kernel
def _pruning_bounds(signatures: Array, width: int, row: int, position: int, by_columns: bool) -> Array:
    """As in `rectangle`: a cell for each layer still to begin, and for each empty line that must be crossed.

    By columns, those include the rows between an unsupported run and the next filled row under it.
    """
    size, everything = len(signatures), (1 << width) - 1
    pruning_bounds = np.empty(size, np.int64)
    for i in range(0, size, WIDTH):
        signature = greatest(load(signatures, i, size), 0)
        cells = (signature >> 2) & everything
        sides = where(signature & LEFT, 0, trailing_zeros(cells)) + where(
            signature & RIGHT, 0, width - 1 - highest_bit(cells)
        )
        if by_columns:
            # Upside down, a carry runs from each unsupported run through the empty rows beneath it.
            gaps, loose = mirrored(~cells & everything, width), mirrored((signature >> (2 + width)) & everything, width)
            crossed = ((gaps + (loose << 1)) ^ gaps) & gaps
            reaches_bottom = (crossed >> (width - 1)) & 1
            sides = where(
                reaches_bottom, where(signature & LEFT, 4096, sides - trailing_zeros(cells)), sides
            ) + popcount(crossed)
        layers = greatest(width + by_columns - row + ((cells & ((2 << position) - 1)) != 0), 0)
        store(pruning_bounds, i, size, where(cells, sides + layers, 0))
    return pruning_bounds

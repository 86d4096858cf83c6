"""Polyominoes and polygons in a rectangle, a row at a time, by area or by perimeter.

    this row    # . ?           The boundary line is width + 1 cells in a staircase: the new cells, then the old
    last row      # # . #       cell diagonally behind the next one, then the other old cells. Neighbours in
    position    0 1             it touch, so each run of filled cells is connected. The next cell, ?, takes
                  2 3 4 5       the place of the one diagonally behind it, here position 2.

A signature is, from bit 0: whether the left and the right side were touched; the boundary line; the links of its runs
(see `partitions`); and the tags (see `tagging`). The ends of the runs are the edges of the paper's non-crossing
couplings.

A polygon is a polyomino in which no component ever meets itself, and no two cells touch at a corner only.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from polyzoo.methods.transfer.engine.lanes import (
    WIDTH,
    Lanes,
    any_lane,
    greatest,
    lanes,
    least,
    like,
    load,
    popcount,
    store,
    where,
    word,
)
from polyzoo.methods.transfer.engine.rule_set import DEAD, CellStep, Place, row_steps
from polyzoo.methods.transfer.engine.states import room_for
from polyzoo.methods.transfer.rules.frames import (
    BOTH_SIDES,
    LEFT,
    RIGHT,
    ending,
    marked,
    mirrored,
    sides_at,
    store_choices,
)
from polyzoo.methods.transfer.rules.partitions import across_gap, are_linked, joined, with_cell, without_cell
from polyzoo.methods.transfer.rules.tags import SIGNATURE_BITS, Increments, Tags
from polyzoo.runtime.compiled import Array, inlined, kernel

Box = tuple[int, int]
"""A width and a height."""

NO_BOX = (0, 0)
"""For a place where no shape may end."""


def signature_bits(width: int) -> int:
    return 3 + width + 2 * (width // 2 + 1)


@dataclass(frozen=True)
class Rectangle:
    """The shapes of exactly this width and at least as many rows; or, `in_strip`, all placements within it."""

    limit: int
    width: int
    most_rows: int
    holes: bool
    tagging: Tags
    in_strip: bool = False

    def rows(self) -> Iterator[Sequence[CellStep]]:
        for row in range(self.most_rows + 1):
            yield row_steps(row, self.width, [4 << i for i in range(self.width + 1)])

    @property
    def base(self) -> int:
        """Where the tags begin."""
        return signature_bits(self.width)

    @property
    def words(self) -> int:
        return 1 if self.base + self.tagging.bits <= SIGNATURE_BITS else 2

    def with_cell(
        self, signatures: Array, position: int, touches: int, box: Box, increments: Increments, mirrors: bool
    ) -> Array:
        """The choices. A shape that ends here has that `box`. With `mirrors`, mirror images share a state."""
        return _choices(signatures, self.width, position, self.holes, touches, box, self.base, increments, mirrors)

    def after(self, place: Place) -> Place:
        row, position = place
        return (row + 1, 0) if position == self.width - 1 else (row, position + 1)

    def lines_to_come(
        self, signatures: Array, place: Place, least_rows: int, a_row: int = 1, a_column: int = 1
    ) -> Array:
        """What the rows and columns that a shape must still enter cost, at these prices."""
        row, kink = self.after(place)
        return _pruning_bounds(signatures, self.width, kink, least_rows - row, a_row, a_column)

    def choices(self, signatures: Array, place: Place) -> Array:
        row, position = place
        touches = BOTH_SIDES if self.in_strip else sides_at(position, self.width)
        box = (self.width, row) if self.in_strip or row >= self.width else NO_BOX
        return self.with_cell(
            signatures, position, touches, box, self.tagging.increments(self.base, words=signatures.ndim), True
        )

    def pruning_bounds(self, signatures: Array, place: Place) -> Array:
        return self.lines_to_come(signatures, place, self.width)


@inlined
def opened(signature: Lanes, width: int) -> tuple[Lanes, Lanes]:
    return (word(signature) >> 2) & ((2 << width) - 1), word(signature >> (3 + width)) & ((4 << (2 * (width // 2))) - 1)


@inlined
def _packed(signature: Lanes, cells: Lanes, links: Lanes, width: int, base: int) -> Lanes:
    return (
        (signature & (BOTH_SIDES | (like(-1, signature) << base)))
        | (cells << 2)
        | (like(links, signature) << (3 + width))
    )


@inlined
def _around(cells: Lanes, position: int) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """The cells to the left, diagonally behind and below; and the link bit of the first run from here on."""
    runs_before = popcount(cells & ~(cells << 1) & ((1 << position) - 1))
    return (
        ((cells << 1) >> position) & 1,
        (cells >> position) & 1,
        (cells >> (position + 1)) & 1,
        runs_before + runs_before,
    )


@inlined
def _left_empty(signature: Lanes, width: int, position: int, holes: bool, base: int, end: Lanes) -> Lanes:
    """`end` is what becomes of the state if this ends its only component."""
    cells, links = opened(greatest(signature, 0), width)
    left, behind, below, bit = _around(cells, position)
    vanishes, splits = behind & ~left & ~below, behind & left & below
    lost = vanishes & (((links >> bit) & 3) == 0)
    links = where(splits, joined(where(splits, with_cell(links, bit), 0), bit - 2), without_cell(links, bit, vanishes))
    cells &= ~(1 << position)
    emptied = where(lost, where(cells, DEAD, end), _packed(signature, cells, links, width, base))
    return where(signature < 0, signature, where(left & below & ~behind & (not holes), DEAD, emptied))


@inlined
def _filled(signature: Lanes, width: int, position: int, holes: bool, base: int) -> Lanes:
    cells, links = opened(greatest(signature, 0), width)
    left, behind, below, bit = _around(cells, position)
    alone, bridges = (left | below) ^ 1, left & below & ~behind
    corner = alone & behind
    dead = (corner & (((links >> bit) & 3) == 0)) | (
        (corner | (bridges & are_linked(links >> (bit - 2)))) & (not holes)
    )
    links = where(bridges, joined(where(bridges, links, 0), bit - 2), links)
    links = without_cell(links, bit, corner | bridges)
    links = where(alone, with_cell(links, bit), links)
    return where(dead | (signature < 0), DEAD, _packed(signature, cells | (1 << position), links, width, base))


@inlined
def _for_next_row(signature: Lanes, width: int, base: int, end: Lanes, mirrors: bool) -> Lanes:
    """The last old cell leaves. With `mirrors`, the lesser of two mirror images is kept."""
    signature = _left_empty(signature, width, width, True, base, end)
    cells, links = opened(signature, width)
    aligned = _packed(signature, cells << 1, links, width, base)
    if mirrors:
        sides, links = (
            (signature & -4) | mirrored(word(signature) & BOTH_SIDES, 2),
            mirrored(links, 2 * popcount(cells & ~(cells << 1))),
        )
        aligned = least(aligned, _packed(sides, mirrored(cells, width) << 1, links, width, base))
    return where(signature < 0, signature, where(cells, aligned, DEAD))


@kernel
def _choices(
    signatures: Array,
    width: int,
    position: int,
    holes: bool,
    touches: int,
    box: Box,
    base: int,
    increments: Increments,
    mirrors: bool,
) -> Array:
    size = len(signatures)
    choices = room_for(4 * size, signatures)
    for i in range(0, size, WIDTH):
        signature = greatest(load(signatures, i, size), DEAD)
        end = where(
            ((signature & BOTH_SIDES) == BOTH_SIDES) & (box[0] > 0), ending(signature, base, box[0], box[1]), DEAD
        )
        left, _, below, _ = _around(opened(signature, width)[0], position)
        empty = _left_empty(signature, width, position, holes, base, end)
        filled, weight = marked(
            _filled(signature | touches, width, position, holes, base), increments, below ^ 1, left ^ 1
        )
        if position == width - 1:
            empty = _for_next_row(empty, width, base, end, mirrors)
            filled = _for_next_row(filled, width, base, lanes(DEAD), mirrors)
        store_choices(choices, i, size, empty, filled, weight)
    return choices.reshape((4, *signatures.shape))


@inlined
def lines_to_enter(signature: Lanes, width: int, kink: int, rows_left: int) -> tuple[Lanes, Lanes, Lanes]:
    """The empty columns to the left of the boundary line; the other columns that must be crossed; and the rows to
    begin.

    Those other columns are the gaps between runs but the widest under each arch, and any out to an untouched right
    side.
    """
    cells, links = opened(signature, width)
    empty_columns = ~cells & ((2 << width) - 1) & ~(1 << kink)
    starts = cells & ~(cells << 1)
    first = passed = popcount(empty_columns & ((starts & (0 - starts)) - 1))
    saved = widest = lanes(0)
    rest = starts & (starts - 1)
    while any_lane(rest):
        reached = where(rest, popcount(empty_columns & ((rest & (0 - rest)) - 1)), passed)
        widest, spared = across_gap(widest, links, reached - passed)
        saved, links, passed, rest = saved + spared, links >> 2, reached, rest & (rest - 1)
    columns = where(signature & RIGHT, passed, popcount(empty_columns)) - first - saved
    rows = greatest(rows_left + ((cells & ((1 << kink) - 1)) != 0), 0)
    return where(cells, first, 0), where(cells, columns, 0), where(cells, rows, 0)


@kernel
def _pruning_bounds(signatures: Array, width: int, kink: int, rows_left: int, a_row: int, a_column: int) -> Array:
    """Each empty column that must be crossed, and each row still to begin, costs a cell and a run of its own."""
    size = len(signatures)
    pruning_bounds = np.empty(size, np.int64)
    for i in range(0, size, WIDTH):
        signature = greatest(load(signatures, i, size), 0)
        to_the_left, columns, rows = lines_to_enter(signature, width, kink, rows_left)
        store(pruning_bounds, i, size, (where(signature & LEFT, 0, to_the_left) + columns) * a_column + rows * a_row)
    return pruning_bounds

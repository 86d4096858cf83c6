"""Shapes that a half-turn fixes: sweep to the middle, and join the boundary line to its own image (after G. Rote).

Each cell counts twice, and one that touches either side touches both. After each row comes a choice of its own: to go
on, or to end here. Then the row is either the middle one, which is its own image, or the last before the middle.
What the two halves share has been counted twice, so ending takes it off again.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from polyzoo.methods.transfer.engine.lanes import WIDTH, greatest, least, load, popcount, store, where
from polyzoo.methods.transfer.engine.rule_set import DEAD, CellStep, Place
from polyzoo.methods.transfer.rules import diagonal, rectangle
from polyzoo.methods.transfer.rules.frames import BOTH_SIDES, LEFT, RIGHT, ending, mirrored, sides_at, spread_out
from polyzoo.methods.transfer.rules.joins import columns_to_cross, image_of, joins_its_image, under_arches
from polyzoo.methods.transfer.rules.tags import Increments, scaled
from polyzoo.runtime import compiled
from polyzoo.runtime.compiled import Array, inlined, kernel

IN_THE_MIDDLE, BEFORE_THE_MIDDLE = -1, -2
"""The positions, in each row, of the choices to end."""


def _rows_in_all(place: Place) -> int:
    row, position = place
    return 2 * row + (1 if position == IN_THE_MIDDLE else 2)


def _touches(column: int, width: int) -> int:
    return BOTH_SIDES if sides_at(column, width) else 0


def _or_ending(signatures: Array, ends: Array, weights: Array) -> Array:
    """The choices to go on, and to end. A negative number's high word, if it has one, is −1."""
    choices = np.zeros((4, len(signatures), signatures.ndim), np.int64)
    going_on = signatures.reshape(choices.shape[1:])
    choices[0], choices[1] = np.where(going_on[:, -1:] < 0, DEAD, going_on), DEAD
    choices[1, :, 0], choices[3, :, 0] = ends, weights
    return choices.reshape((4, *signatures.shape))


class HalfDiagonal(diagonal.Diagonal):
    """Rows and columns have one parity, so there is a middle row just if the width is odd."""

    def rows(self) -> Iterator[Sequence[CellStep]]:
        for row, steps in enumerate(super().rows()):
            closing = (row, IN_THE_MIDDLE if self.width % 2 else BEFORE_THE_MIDDLE)
            yield [*steps, CellStep(closing, steps[-1].untouched)] if self.copies(_rows_in_all(closing)) else steps

    def choices(self, signatures: Array, place: Place) -> Array:
        if place[1] < 0:
            end = DEAD - 1 - self.copies(_rows_in_all(place))
            return _or_ending(signatures, *_diagonal_endings(signatures, self.width, self.parity_of(place[0] + 1), end))
        return self.with_cell(signatures, place, self.touches(self.column_at(place)), 0, 2, True)

    def touches(self, column: int) -> int:
        return _touches(column, self.width)

    def pruning_bounds(self, signatures: Array, place: Place) -> Array:
        row, parity, slot = self.after(place if place[1] >= 0 else (place[0], self.width))
        may_be_middle = place[1] >= 0 and self.width % 2 == 1 and self.copies(2 * place[0] + 1) > 0
        last_column = self.column_at(place) if may_be_middle else -1
        return _diagonal_pruning(signatures, self.width, parity, slot, (self.width - 2) // 2 - row, last_column)


class HalfDiagonalByRows(HalfDiagonal):
    """A shape's tag has its width and its rows, as `Tags.values` reads them."""

    def copies(self, rows: int) -> int:
        return (rows << 12) | self.width if rows >= self.width else 0


@kernel
def _diagonal_endings(signatures: Array, width: int, next_parity: int, end: int) -> tuple[Array, Array]:
    size, scratch, shared = len(signatures), np.empty((2, 32), np.int64), width % 2
    all_columns, all_links = np.empty(size, np.int64), np.empty(size, np.int64)
    for i in range(0, size, WIDTH):
        signature = greatest(load(signatures, i, size), 0)
        cells, links = diagonal.opened(signature, width)
        store(all_columns, i, size, where(signature & LEFT, (spread_out(cells) << next_parity) >> 1, 0))
        store(all_links, i, size, links)
    ends, weights = np.full(size, DEAD), np.zeros(size, np.int64)
    for i in range(size):
        columns = all_columns[i]
        is_whole = columns != 0 and (not shared or columns == image_of(columns, width))
        if is_whole and joins_its_image(columns, all_links[i], width, 1 - shared, scratch)[0]:
            ends[i], weights[i] = end, -shared * compiled.popcount(columns)
    return ends, weights


@kernel
def _diagonal_pruning(signatures: Array, width: int, parity: int, slot: int, rows: int, last_column: int) -> Array:
    """The greater of two bounds. One is the columns still to cross.

    For the other, the half climbs so many `rows`: either as one piece, which touches a side, or as several, of which
    each climbs. If this row, up to `last_column`, may be the middle one, its cells may yet count less.
    """
    size = len(signatures)
    pruning_bounds = np.empty(size, np.int64)
    decided = (1 << (last_column + 1)) - 1
    decided &= image_of(decided, width)
    for i in range(0, size, WIDTH):
        signature = greatest(load(signatures, i, size), 0)
        cells, links = diagonal.opened(signature, width)
        spread, renewed = spread_out(cells) << parity, (1 << (2 * slot + 2)) - 1
        columns = (spread & renewed) | ((spread & ~renewed) >> 1)
        to_come = columns_to_cross(columns | under_arches(columns, links), width, signature & LEFT)
        if rows > 0:
            to_a_side = diagonal.fewest_cells(signature | LEFT, width, parity, slot, rows)[0]
            as_one = least(to_a_side, diagonal.fewest_cells(signature | RIGHT, width, parity, slot, rows)[0])
            to_come = greatest(to_come, 2 * least(as_one, 2 * rows))
        elif decided:
            row = (spread & renewed if slot >= 0 else columns) & decided
            to_come -= where(row == mirrored(row, width), popcount(row), 0)
        store(pruning_bounds, i, size, where(cells, to_come, 0))
    return pruning_bounds


def half_turn_sweeps(area: int) -> list[HalfDiagonal]:
    return [HalfDiagonal(area, width, parity) for width in range(1, area + 1) for parity in diagonal.parities(width)]


class HalfRectangle(rectangle.Rectangle):
    """For statistics other than the area, and for polygons."""

    def rows(self) -> Iterator[Sequence[CellStep]]:
        for row, steps in zip(range((self.most_rows + 1) // 2), super().rows(), strict=False):
            closings = (CellStep((row, each), steps[-1].untouched) for each in (IN_THE_MIDDLE, BEFORE_THE_MIDDLE))
            yield [*steps, *(each for each in closings if _rows_in_all(each.place) >= self.width)]

    def choices(self, signatures: Array, place: Place) -> Array:
        increments, position = self.tagging.increments(self.base), place[1]
        if position < 0:
            endings = _rectangle_endings(signatures, self.width, _rows_in_all(place), self.holes, self.base, increments)
            return _or_ending(signatures, *endings)
        touches = _touches(position, self.width)
        return self.with_cell(signatures, position, touches, rectangle.NO_BOX, scaled(increments, 2, 2, 2), True)

    def pruning_bounds(self, signatures: Array, place: Place) -> Array:
        row, position = place
        kink = position + 1 if 0 <= position < self.width - 1 else 0
        may_be_middle = position >= 0 and 2 * row + 1 >= self.width
        return _rectangle_pruning(signatures, self.width, row, kink, may_be_middle, self.tagging.increments(self.base))


@inlined
def _runs(columns: int) -> int:
    return compiled.popcount(columns & ~(columns << 1))


@kernel
def _rectangle_endings(
    signatures: Array, width: int, rows: int, holes: bool, base: int, increments: Increments
) -> tuple[Array, Array]:
    """The halves of a polygon meet in a tree of runs, and never at a corner only."""
    ends, weights = np.full(len(signatures), DEAD), np.zeros(len(signatures), np.int64)
    scratch, shared = np.empty((2, 32), np.int64), rows % 2
    for i in range(len(signatures)):
        if signatures[i] < 0 or not signatures[i] & LEFT:
            continue
        cells, links = rectangle.opened(signatures[i], width)
        columns = cells >> 1
        image = image_of(columns, width)
        if shared and image != columns:
            continue
        is_connected, components = joins_its_image(columns, links, width, 0, scratch)
        below, above, both = columns & ~image, image & ~columns, columns & image
        is_polygon = _runs(both) == 2 * components - 1 and not below & ((above << 1) | (above >> 1))
        if is_connected and (holes or is_polygon):
            area, horizontal, vertical = shared * compiled.popcount(both), compiled.popcount(both), shared * _runs(both)
            tags = area * increments[3] + horizontal * increments[4] + vertical * increments[5]
            ends[i] = ending(signatures[i] - (tags << base), base, width, rows)
            weights[i] = -(area * increments[0] + horizontal * increments[1] + vertical * increments[2])
    return ends, weights


@kernel
def _rectangle_pruning(
    signatures: Array, width: int, row: int, kink: int, may_be_middle: bool, increments: Increments
) -> Array:
    """Each column still to cross, and each row still to begin, costs a cell and a run. What may be shared comes off."""
    size = len(signatures)
    pruning_bounds = np.empty(size, np.int64)
    renewed = (1 << kink) - 1
    for i in range(0, size, WIDTH):
        signature = greatest(load(signatures, i, size), 0)
        cells, links = rectangle.opened(signature, width)
        covered = cells | under_arches(cells & ~(cells << 1), links)
        columns = columns_to_cross((covered & renewed) | ((covered & ~renewed) >> 1), width, signature & LEFT)
        tops = (cells & renewed) | ((cells >> 1) & ~renewed)
        to_come = columns + max(0, width - 2 * row - 2) - popcount(tops & mirrored(tops, width)) * increments[1]
        if may_be_middle:
            line = tops & renewed if kink else tops
            to_come -= (
                popcount(line & mirrored(line, width)) * increments[0] + popcount(line & ~(line << 1)) * increments[2]
            )
        store(pruning_bounds, i, size, where(cells, to_come, 0))
    return pruning_bounds

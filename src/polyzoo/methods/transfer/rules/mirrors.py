"""Shapes with an axis of symmetry, by sweeping the half on one side of it.

    . # | # .      Folding along the axis takes neighbours to neighbours. So a shape is connected just if its half is,
    # # | # #      and meets the axis. A half is then any shape with the axis as one side of its box. Its cells count
    # . | . #      twice, but for those on the axis.

A sweep is cheap only across the shorter side. So the axis is the left side of the halves that are long beside it, and
the first row of the others. A polygon has a polygon for its half, which meets the axis in one run.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from polyzoo.geometry.statistics import AREA
from polyzoo.geometry.symmetry import IDENTITY, TRANSPOSE
from polyzoo.methods.transfer.engine.lanes import WIDTH, greatest, least, load, store, where
from polyzoo.methods.transfer.engine.rule_set import DEAD, CellStep, Place
from polyzoo.methods.transfer.rules.diagonal import Diagonal, fewest_cells, parities
from polyzoo.methods.transfer.rules.frames import LEFT, RIGHT, sides_at
from polyzoo.methods.transfer.rules.rectangle import NO_BOX, Box, Rectangle, lines_to_enter
from polyzoo.methods.transfer.rules.tags import scaled
from polyzoo.runtime.compiled import Array, kernel

EMPTY, FILLED = range(2)
"""The two choices for a cell."""


class DiagonalFromAxis(Diagonal):
    """The axis is the first row."""

    def choices(self, signatures: Array, place: Place) -> Array:
        row, touches = place[0], sides_at(self.column_at(place), self.width)
        copies = 2 - self.width % 2 if row >= self.width else 0
        return self.with_cell(signatures, place, touches, copies, 2 if row else 1, True)

    def pruning_bounds(self, signatures: Array, place: Place) -> Array:
        row, _, slot = self.after(place)
        cells = super().pruning_bounds(signatures, place)
        return 2 * cells if row else np.maximum(cells, 2 * cells - (self.cells_in(0) - 1 - slot))


class DiagonalAlongAxis(Diagonal):
    """The axis is column 0, and there are more rows than columns."""

    def choices(self, signatures: Array, place: Place) -> Array:
        column, copies = self.column_at(place), int(place[0] > self.width)
        return self.with_cell(signatures, place, sides_at(column, self.width), copies, 2 if column else 1, False)

    def pruning_bounds(self, signatures: Array, place: Place) -> Array:
        row, parity, slot = self.after(place)
        return _pruning_along_axis(signatures, self.width, parity, slot, self.width - row)


@kernel
def _pruning_along_axis(signatures: Array, width: int, parity: int, slot: int, rows: int) -> Array:
    """All cells count once, and those off the axis once more. Of those that cross a column, one at most is on it."""
    size = len(signatures)
    pruning_bounds = np.empty(size, np.int64)
    for i in range(0, size, WIDTH):
        cells, crossing = fewest_cells(greatest(load(signatures, i, size), 0), width, parity, slot, rows)
        store(pruning_bounds, i, size, cells + greatest(crossing - 1, 0))
    return pruning_bounds


def diagonal_mirror_sweeps(area: int) -> list[Diagonal]:
    found: list[Diagonal] = []
    for width in range(1, (area + 1) // 2 + 1):
        found += (DiagonalFromAxis(area, width, parity) for parity in parities(width))
        found += (DiagonalAlongAxis(area, width, parity) for parity in range(2))
    return found


def _is_empty(signatures: Array, position: int) -> Array:
    """That position of a rectangle's boundary line."""
    return np.array(((signatures >> (2 + position)) & 1) == 0)


@dataclass(frozen=True)
class _Half(Rectangle):
    """The axis passes through cells, or `between` them. A `turned` sweep is of the transposed shapes.

    It counts only the halves with `least_rows` or more.
    """

    between: bool = field(kw_only=True)
    turned: bool = field(kw_only=True)
    least_rows: int = field(kw_only=True)

    def unfolded(self, lines: int) -> int:
        return 2 * lines if self.between else 2 * lines - 1

    def box(self, width: int, height: int) -> Box:
        return (height, width) if self.turned else (width, height)

    @property
    def on_axis(self) -> int:
        """How often a cell beside the axis counts, and a run along it. A run across it counts once."""
        return 2 if self.between else 1


class FromAxis(_Half):
    """The axis is the lower side."""

    def choices(self, signatures: Array, place: Place) -> Array:
        row, position = place
        increments = self.tagging.increments(self.base, TRANSPOSE if self.turned else IDENTITY)
        increments = scaled(increments, 2, 2, 2) if row else scaled(increments, self.on_axis, 1, self.on_axis)
        box = self.box(self.width, self.unfolded(row)) if row >= self.least_rows else NO_BOX
        choices = self.with_cell(signatures, position, sides_at(position, self.width), box, increments, True)
        if not self.holes and not row and position:
            choices[FILLED, (signatures != 0) & _is_empty(signatures, position - 1)] = DEAD
        return choices

    def pruning_bounds(self, signatures: Array, place: Place) -> Array:
        return self.lines_to_come(
            signatures, place, self.least_rows, a_row=2, a_column=2 if self.after(place)[0] else 1
        )


class AlongAxis(_Half):
    """The axis is the left side."""

    def choices(self, signatures: Array, place: Place) -> Array:
        row, position = place
        increments = self.tagging.increments(self.base, TRANSPOSE if self.turned else IDENTITY)
        increments = scaled(increments, 2, 2, 2) if position else scaled(increments, self.on_axis, self.on_axis, 1)
        box = self.box(self.unfolded(self.width), row) if row >= self.least_rows else NO_BOX
        choices = self.with_cell(signatures, position, sides_at(position, self.width), box, increments, False)
        if not self.holes and not position:
            choices[FILLED, ((signatures & LEFT) != 0) & _is_empty(signatures, 1)] = DEAD
        return choices

    def pruning_bounds(self, signatures: Array, place: Place) -> Array:
        row, kink = self.after(place)
        a_row = self.on_axis if self.tagging.size is AREA else 1
        return _pruning_beside_axis(signatures, self.width, kink, self.least_rows - row, self.on_axis, a_row)


@kernel
def _pruning_beside_axis(signatures: Array, width: int, kink: int, rows_left: int, on_axis: int, a_row: int) -> Array:
    """A row costs 2, unless the half goes to the axis once more. Then it may cost as little as `a_row`."""
    size = len(signatures)
    pruning_bounds = np.empty(size, np.int64)
    for i in range(0, size, WIDTH):
        signature = greatest(load(signatures, i, size), 0)
        to_the_axis, columns, rows = lines_to_enter(signature, width, kink, rows_left)
        by_the_axis = greatest(2 * to_the_axis - 2 + on_axis, 0) + rows * a_row
        store(pruning_bounds, i, size, 2 * columns + where(signature & LEFT, least(by_the_axis, 2 * rows), by_the_axis))
    return pruning_bounds


class UnderDiagonal(Rectangle):
    """The half with x ≥ y, for statistics other than the area. The diagonal counts as its left side.

    A column of the whole is a column of the half, and then a row of it. They share the cell on the diagonal.
    """

    def rows(self) -> Iterator[Sequence[CellStep]]:
        for row, steps in enumerate(super().rows()):
            yield steps[min(row, self.width - 1) :]

    def choices(self, signatures: Array, place: Place) -> Array:
        row, position = place
        cell, column, line, cell_tag, column_tag, line_tag, base = self.tagging.increments(self.base)
        run, run_tag = column + line, column_tag + line_tag
        increments = (cell, run, run, cell_tag, run_tag, run_tag, base)
        increments = scaled(increments, 1, 1, 0) if position == row else scaled(increments, 2, 1, 1)
        touches = (LEFT if position == row else 0) | (sides_at(position, self.width) & RIGHT)
        choices = self.with_cell(signatures, position, touches, (self.width, self.width), increments, False)
        if position < row:
            choices[FILLED] = DEAD
        elif not self.holes and position == row:
            after_a_gap = _is_empty(signatures, position)
            choices[FILLED, after_a_gap & ((signatures & LEFT) != 0)] = DEAD
            choices[EMPTY, after_a_gap & ~_is_empty(signatures, position + 1)] = (
                DEAD  # that cell meets its image at a corner
            )
        return choices

    def pruning_bounds(self, signatures: Array, place: Place) -> Array:
        return self.lines_to_come(signatures | LEFT, place, 0, a_column=2)

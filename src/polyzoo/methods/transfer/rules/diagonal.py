"""Polyominoes by area, swept along diagonals (after Barequet and Ben-Shachar, 2024).

Turn the lattice by 45°, so that a cell touches the cells one column to each side in the rows before and
after it. A sweep counts the shapes that span exactly `width` columns and at least as many rows.

    column     0 1 2 3 4 5 6 7       The boundary line has one slot for every other column. The next cell, ?,
    this row     a   .   ?           touches the old cells in its own slot and in the next, and then takes
    last row           b   a         over its slot. Slot j holds column 2j + parity once it is renewed, and
    slot         0   1 2   3         column 2j + parity − 1 until then.

A signature is, from bit 0: whether the left and the right side were touched; one bit a slot for its occupancy;
and the links of the occupied cells (see `partitions`). In a tree, the next cell never joins two that are linked.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count

import numpy as np

from polyzoo.methods.transfer.engine.lanes import (
    WIDTH,
    Lanes,
    any_lane,
    greatest,
    halved,
    highest_bit,
    least,
    like,
    load,
    popcount,
    short,
    store,
    trailing_zeros,
    where,
    word,
)
from polyzoo.methods.transfer.engine.rule_set import DEAD, CellStep, Place, row_steps
from polyzoo.methods.transfer.engine.states import room_for
from polyzoo.methods.transfer.rules.frames import LEFT, RIGHT, mirrored, sides_at, store_choices
from polyzoo.methods.transfer.rules.partitions import across_gap, are_linked, joined, with_cell, without_cell
from polyzoo.methods.transfer.rules.tags import SIGNATURE_BITS
from polyzoo.runtime.compiled import Array, inlined, kernel


@dataclass(frozen=True)
class Diagonal:
    """The first row has the columns of this parity. A shape's tag is how many shapes it stands for."""

    limit: int
    width: int
    parity: int
    trees: bool = field(default=False, kw_only=True)

    @property
    def words(self) -> int:
        """A shape with c cells on the boundary line, and one in each other row, is within 4 of the area width + c."""
        slots = self.width // 2 + 1
        most_cells = min(slots, self.limit - self.width + 4)
        return 1 if 2 + slots + 2 * most_cells <= SIGNATURE_BITS and slots <= SIGNATURE_BITS // 2 else 2

    def rows(self) -> Iterator[Sequence[CellStep]]:
        slots = range(self.width // 2 + 1)
        bits = [[(4 << slot) | self.touches(2 * slot + parity) for slot in slots] for parity in range(2)]
        for row in count():
            yield row_steps(row, self.cells_in(row), bits[self.parity_of(row)])

    def touches(self, column: int) -> int:
        return sides_at(column, self.width)

    def cells_in(self, row: int) -> int:
        return max(1, (self.width + 1 - self.parity_of(row)) // 2)

    def parity_of(self, row: int) -> int:
        return (row + self.parity) % 2

    def column_at(self, place: Place) -> int:
        return 2 * place[1] + self.parity_of(place[0])

    def after(self, place: Place) -> tuple[int, int, int]:
        """The row, its parity and the last renewed slot. After a whole row, every slot is old."""
        row, slot = place if self.column_at(place) + 2 < self.width else (place[0] + 1, -1)
        return row, self.parity_of(row), slot

    def copies(self, rows: int) -> int:
        """A shape that is longer than wide also stands for its transpose, which no sweep counts."""
        return (2 - self.width % 2) * (1 + (rows > self.width)) if rows >= self.width else 0

    def with_cell(
        self, signatures: Array, place: Place, touches: int, copies: int, weight: int, mirrors: bool
    ) -> Array:
        """The choices. A shape that ends here has those `copies`. With `mirrors`, mirror images share a state."""
        end = DEAD - 1 - copies if copies else DEAD
        mirrors = mirrors and self.width % 2 == 1
        return _choices(
            signatures, self.width, self.parity_of(place[0]), place[1], touches, end, weight, mirrors, self.trees
        )

    def choices(self, signatures: Array, place: Place) -> Array:
        return self.with_cell(signatures, place, self.touches(self.column_at(place)), self.copies(place[0]), 1, True)

    def pruning_bounds(self, signatures: Array, place: Place) -> Array:
        row, parity, slot = self.after(place)
        return _pruning_bounds(signatures, self.width, parity, slot, self.width - 1 - row)


def parities(width: int) -> range:
    """An even width needs one sweep: the mirror image of a shape begins on the other parity."""
    return range(1 + width % 2)


def diagonal_sweeps(area: int, trees: bool = False) -> list[Diagonal]:
    return [Diagonal(area, width, parity, trees=trees) for width in range(1, area + 1) for parity in parities(width)]


@inlined
def opened(signature: Lanes, width: int) -> tuple[Lanes, Lanes]:
    slots = width // 2 + 1
    return (word(signature) >> 2) & ((1 << slots) - 1), word(signature >> (2 + slots))


@inlined
def _packed(sides: Lanes, cells: Lanes, links: Lanes, width: int) -> Lanes:
    return sides | (cells << 2) | (like(links, sides) << (3 + width // 2))


@inlined
def _emptied(signature: Lanes, width: int, slot: int, end: int) -> Lanes:
    """The old cell in that slot leaves the boundary line. If it was all of a component, the shape ends here."""
    cells, links = opened(where(signature < 0, 0, signature), width)
    here, bit = (cells >> slot) & 1, 2 * popcount(cells & ((1 << slot) - 1))
    emptied = _packed(signature & 3, cells & ~(1 << slot), without_cell(links, bit, here), width)
    ending = where(emptied == (LEFT | RIGHT), end, DEAD)
    return where(signature < 0, signature, where(here & (((links >> bit) & 3) == 0), ending, emptied))


@inlined
def _for_next_row(signature: Lanes, width: int, parity: int, slot: int, end: int, mirrors: bool) -> Lanes:
    """The signature with its slots realigned, and the lesser of two mirror images where a sweep has both."""
    signature = _emptied(signature, width, slot + 1, end) if slot < width // 2 else signature
    cells, links = opened(signature, width)
    aligned = _packed(signature & 3, cells << parity, links, width)
    if mirrors:
        cells, links = mirrored(cells, width // 2 + 1 - parity) << parity, mirrored(links, 2 * popcount(cells))
        aligned = least(aligned, _packed(like(mirrored(word(signature) & 3, 2), signature), cells, links, width))
    return where(signature < 0, signature, where(cells, aligned, DEAD))


@kernel
def _choices(
    signatures: Array,
    width: int,
    parity: int,
    slot: int,
    touches: int,
    end: int,
    weight: int,
    mirrors: bool,
    trees: bool,
) -> Array:
    size, column = len(signatures), 2 * slot + parity
    choices = room_for(4 * size, signatures)
    for i in range(0, size, WIDTH):
        signature = load(signatures, i, size)
        empty = _emptied(where(signature < 0, DEAD, signature), width, slot, end)
        cells, links = opened(where(signature < 0, 0, signature), width)
        bit, beyond = 2 * popcount(cells & ((1 << slot) - 1)), (cells >> (slot + 1)) & 1
        is_barred = (signature < 0) | (column >= width)
        if trees:
            is_barred |= (cells >> slot) & beyond & are_linked(links >> bit)
        links = where((cells >> slot) & 1, links, with_cell(links, bit))
        links = where(beyond, joined(where(beyond, links, 0), bit), links)
        filled = where(is_barred, DEAD, _packed((signature & 3) | touches, cells | (1 << slot), links, width))
        if column + 2 >= width:
            empty = _for_next_row(empty, width, parity, slot, end, mirrors)
            filled = _for_next_row(filled, width, parity, slot, end, mirrors)
        store_choices(choices, i, size, empty, filled, weight)
    return choices.reshape((4, *signatures.shape))


@inlined
def _cell_at(slot: Lanes, stride: int, renewed: int, parity: int, climb: int) -> tuple[Lanes, Lanes]:
    """Its column, and how many rows it lies below the last row that the shape must reach."""
    old = slot > renewed
    return (slot + slot if stride == 2 else slot) + parity + old, climb - old


@inlined
def _by_a_side(summit: Lanes, climb: Lanes, distance: Lanes) -> Lanes:
    """The cells that reach both a side and the top from the slope between a cell and its summit."""
    return greatest(greatest(summit, distance), halved(climb + distance + 1))


@inlined
def fewest_by_free_steps(
    cells: Lanes, links: Lanes, sides: Lanes, width: int, stride: int, parity: int, slot: int, rows: int
) -> tuple[Lanes, Lanes]:
    """The fewest that join the components, touch both sides and climb that many rows; and with no rows to climb.

    Slots are `stride` columns apart. A step may change both its column and its row, so a gap between neighbouring
    cells costs one cell a column. All gaps must be bridged but the widest under each arch of a component. A bridge
    climbs for free to its summit, and so does a path to a side. What is left to climb costs one cell a row, unless a
    path to a side sets out from a bridge instead of from the outermost cell.
    """
    side = width - 1
    column, climb = _cell_at(trailing_zeros(cells), stride, slot, parity, rows)
    last_column, last_climb = _cell_at(highest_bit(cells), stride, slot, parity, rows)
    to_left, to_right = where(sides & LEFT, 0, column), where(sides & RIGHT, 0, side - last_column)
    top = least(climb - to_left, last_climb - to_right)
    by_left = _by_a_side(last_climb - to_right, last_climb, last_column)
    by_right = _by_a_side(climb - to_left, climb, side - column)
    bridges = last_column - column + 1 - popcount(cells)
    widest = like(0, cells)
    rest = cells & (cells - 1)
    while any_lane(rest):
        next_column, next_climb = _cell_at(trailing_zeros(rest), stride, slot, parity, rows)
        span = next_column - column
        next_links = like(links, cells)
        idle = are_linked(next_links)
        summit = where(rest, where(idle, least(climb, next_climb), halved(climb + next_climb - span + 1)), width)
        top = least(top, summit)
        by_left = least(by_left, _by_a_side(summit, climb, column))
        by_right = least(by_right, where(rest, _by_a_side(summit, next_climb, side - next_column), width))
        widest, spared = across_gap(widest, next_links, span - 1)
        bridges, links = bridges - spared, links >> 2
        column, climb, rest = next_column, next_climb, rest & (rest - 1)
    ends = least(to_left + to_right + greatest(top, 0), least(to_right + by_left, to_left + by_right))
    return where(cells, bridges + ends, 0), where(cells, bridges + to_left + to_right, 0)


@inlined
def fewest_cells(signature: Lanes, width: int, parity: int, slot: int, rows: int) -> tuple[Lanes, Lanes]:
    cells, links = opened(signature, width)
    return fewest_by_free_steps(
        short(cells, signature), links, short(signature, signature), width, 2, parity, slot, rows
    )


@kernel
def _pruning_bounds(signatures: Array, width: int, parity: int, slot: int, rows: int) -> Array:
    size = len(signatures)
    pruning_bounds = np.empty(size, np.int64)
    for i in range(0, size, WIDTH):
        store(
            pruning_bounds, i, size, fewest_cells(greatest(load(signatures, i, size), 0), width, parity, slot, rows)[0]
        )
    return pruning_bounds

"""Shapes on any lattice, a row at a time: by area or by perimeter, with their holes, and as polygons or trees.

A sweep counts the shapes that span exactly `width` columns and at least as many rows. Transposing gives the others.

    this row    a . ?          The cell ? is filled here, and joins the cells that it touches: on hexagons, b and the
    last row      b a . c      second a. The stencil says which those are (see `stencils`). If two of them were linked
    slot        0 1 2 3 4 5    already, a ring has closed.

A key is, from bit 0: whether the left side, the right side and this row were entered; one bit a slot; the links of the
cells that a later one can touch (see `partitions`); and the tags.

By Euler's formula, each ring makes a hole unless it is filled, as one around a single corner is. And where filled cells
meet at a corner in two separate fans, they part the empty cells there, which makes a hole too.

In a directed animal, each cell touches an earlier one, but for the first, which is at the left side.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from polyzoo.families.frontier import distances
from polyzoo.families.frontier.census import Census
from polyzoo.families.frontier.distances import ENTERED, FIRST_SLOT, Fields, least_to_come, opened
from polyzoo.families.frontier.frames import BOTH_SIDES, LEFT, ending, mirrored, sides_at
from polyzoo.families.frontier.lanes import WIDTH, Lanes, greatest, lanes, least, like, load, ones, store, where, word
from polyzoo.families.frontier.partitions import are_linked, joined, with_cell, without_cell
from polyzoo.families.frontier.rules import DEAD, Place, Step, row_steps
from polyzoo.families.frontier.states import room_for
from polyzoo.families.frontier.stencils import Frontier, Layout, Stencil
from polyzoo.geometry.lattice import HONEYCOMB, KING, SQUARE, TRIANGULAR
from polyzoo.geometry.statistics import AREA
from polyzoo.runtime import compiled
from polyzoo.runtime.compiled import Array, inlined, kernel

_BY_AREA = {
    SQUARE: distances.SQUARES,
    TRIANGULAR: distances.HEXAGONS,
    HONEYCOMB: distances.TRIANGLES,
    KING: distances.KING_MOVES,
}


class _Charges(NamedTuple):
    """The size is the area or the perimeter. The other of the two is the first tag, if that has any bits."""

    by_area: bool
    other_bits: int
    most_other: int
    most_holes: int
    trees: bool
    directed: bool


class _Spot(NamedTuple):
    """Where a step is. After the last of a row, the slots move up by the `lag`."""

    width: int
    row: int
    sides: int
    ends_row: bool
    lag: int
    mirrors: bool


@dataclass(frozen=True)
class Parallelogram:
    census: Census
    width: int

    @property
    def limit(self) -> int:
        return self.census.limit

    @property
    def words(self) -> int:
        return self.census.words(self.width)

    @property
    def layout(self) -> Layout:
        return self.census.layout(self.width)

    @cached_property
    def _fields(self) -> Fields:
        return Fields(self.layout.slots, self.census.base(self.width))

    @cached_property
    def _charges(self) -> _Charges:
        census = self.census
        return _Charges(
            census.size is AREA,
            census.most_other.bit_length(),
            census.most_other,
            census.most_holes or 0,
            census.trees,
            census.directed,
        )

    @cached_property
    def _stencils(self) -> list[tuple[Stencil, Array]]:
        layout, found = self.layout, []
        for position in range(layout.positions):
            stencil, corners = layout.stencil(position), layout.corners(position)
            stencil = stencil if self.census.is_plain else stencil._replace(covered=0)
            found.append((stencil, np.array(corners, np.int64, ndmin=2)))
        return found

    @cached_property
    def _frontiers(self) -> list[Frontier]:
        return list(map(self.layout.frontier, range(self.layout.positions)))

    def _sides(self, position: int) -> int:
        return sides_at(position // self.layout.cells_a_column, self.width)

    def rows(self) -> Iterator[Sequence[Step]]:
        bits = []
        for position, (stencil, _) in enumerate(self._stencils):
            dropped = ((stencil.kept ^ -1) & stencil.linked | stencil.covered) & -4 << stencil.slot
            bits.append((1 << stencil.slot | dropped >> 1) << FIRST_SLOT | self._sides(position))
        for row in range(self.census.most_rows + 1):
            yield row_steps(row, len(bits), bits)

    def choices(self, keys: Array, place: Place) -> Array:
        (row, position), layout = place, self.layout
        mirrors = layout.lattice in (SQUARE, KING) and not self.census.directed
        spot = _Spot(self.width, row, self._sides(position), position == layout.positions - 1, layout.lag, mirrors)
        return _choices(keys, self._fields, *self._stencils[position], spot, self._charges)

    def needs(self, keys: Array, place: Place) -> Array:
        rows_done, position = divmod(place[1] + 1, self.layout.positions)
        lattice = self.census.lattice
        by_edges = distances.EDGES_OF_TRIANGLES if lattice is HONEYCOMB else distances.EDGES
        kind, rows = _BY_AREA[lattice] if self.census.size is AREA else by_edges, self.width - 1 - place[0] - rows_done
        return least_to_come(keys, self._fields, self._frontiers[position], kind, self.width, rows)


@inlined
def _link_bit(linked: Lanes, slot: int) -> Lanes:
    before = ones(linked & (1 << slot) - 1)
    return before + before


@inlined
def _joined_in(cells: Lanes, links: Lanes, stencil: Stencil) -> tuple[Lanes, Lanes]:
    """The links with the new cell, and how many rings it closes. It lies in one run with the cells that it touches."""
    linked, touched = cells & stencil.linked, ones(cells & stencil.touching)
    links, rings = with_cell(links, _link_bit(linked, stencil.slot)), lanes(0)
    bit = _link_bit(linked, compiled.trailing_zeros(stencil.touching | 1 << stencil.slot))
    for pair in range(compiled.ones(stencil.touching)):
        joins = touched > pair
        rings -= joins & are_linked(links >> bit)
        links, bit = where(joins, joined(links & joins, bit), links), bit + 2
    return links, rings


@inlined
def _left(linked: Lanes, links: Lanes, leaving: int) -> tuple[Lanes, Lanes]:
    """The links without those cells, and how many components they were the last of."""
    lost = lanes(0)
    while leaving:
        slot = 63 - compiled.leading_zeros(leaving)
        here, bit = linked >> slot & 1, _link_bit(linked, slot)
        lost += here & (links >> bit & 3 == 0)
        links, leaving = without_cell(links, bit, here), leaving ^ 1 << slot
    return links, lost


@inlined
def _holes_at(corners: Array, cells: Lanes) -> Lanes:
    """For each corner, its fans of filled cells less one: −1 if it is filled all round, and 0 if it is empty."""
    total = lanes(0)
    for corner in range(len(corners) if corners.shape[1] else 0):
        fans, is_met, before = lanes(0), lanes(0), cells >> corners[corner, -1] & 1
        for i in range(corners.shape[1]):
            here = cells >> corners[corner, i] & 1
            fans, is_met, before = fans + (here & ~before), is_met | here, here
        total += fans - is_met
    return total


@inlined
def _charged(
    key: Lanes, base: int, charges: _Charges, area: Lanes, edges: Lanes, holes: Lanes
) -> tuple[Lanes, Lanes, Lanes]:
    """The new tags, whether they are past their ceilings, and the gain in size."""
    tags, bits = word(key >> base), charges.other_bits
    other, holes = (
        (tags & (1 << bits) - 1) + ((edges if charges.by_area else area) & -(bits > 0)),
        holes + (tags >> bits),
    )
    is_past = (other > charges.most_other) | (holes > charges.most_holes)
    return like(other | holes << bits, key) << base, is_past, area if charges.by_area else edges


@inlined
def _packed(tags: Lanes, flags: Lanes, cells: Lanes, links: Lanes, slots: int) -> Lanes:
    return tags | flags | like(cells, tags) << FIRST_SLOT | like(links, tags) << FIRST_SLOT + slots


@inlined
def _next_key(tags: Lanes, flags: Lanes, cells: Lanes, links: Lanes, slots: int, slot: int, spot: _Spot) -> Lanes:
    """The old cell of the slot has gone. After a row, the lesser of two mirror images is kept, if there are such."""
    cells = cells & (2 << slot) - 1 | cells >> slot + 2 << slot + 1
    if not spot.ends_row:
        return _packed(tags, flags, cells, links, slots)
    key = _packed(tags, flags & BOTH_SIDES, cells << spot.lag, links, slots)
    if spot.mirrors:
        image = mirrored(cells, spot.width) << spot.lag, mirrored(links, 2 * ones(cells))
        key = least(key, _packed(tags, mirrored(flags & BOTH_SIDES, 2), *image, slots))
    return key


@kernel
def _choices(keys: Array, fields: Fields, stencil: Stencil, corners: Array, spot: _Spot, charges: _Charges) -> Array:
    size, slot, (slots, base) = len(keys), stencil.slot, fields
    choices, reads_corners = room_for(4 * size, keys), corners.shape[1] > 0
    for i in range(0, size, WIDTH):
        old = load(keys, i, size)
        key = greatest(old, 0)
        cells, links = opened(key, fields)
        cells, flags = cells & (1 << slot) - 1 | cells >> slot << slot + 1, word(key) & (BOTH_SIDES | ENTERED)
        touched = ones(cells & stencil.touching)

        tags, is_past, gain = _charged(key, base, charges, lanes(0), touched, _holes_at(corners, cells))
        fewer, lost = _left(cells & stencil.linked, links, stencil.leaving)
        is_bare, height = cells & stencil.linked & ~stencil.leaving == 0, spot.row - (flags & ENTERED != 0)
        is_shape = is_bare & (lost == 1) & (flags & BOTH_SIDES == BOTH_SIDES) & (height > spot.width - 1)
        empty = _next_key(tags, flags, cells & stencil.kept, fewer, slots, slot, spot)
        empty = where(
            lost | is_bare & -spot.ends_row, where(is_shape, ending(tags, base, spot.width, height), DEAD), empty
        )
        store(choices, i, size, where(is_past | (old < 0), DEAD, empty))
        store(choices, 2 * size + i, 3 * size, gain)

        links, rings = _joined_in(cells, links, stencil)
        cells |= 1 << slot
        holes = _holes_at(corners, cells) + (rings & -reads_corners)
        tags, is_past, gain = _charged(key, base, charges, lanes(1), stencil.edges - touched, holes)
        links = _left(cells & stencil.linked, links, stencil.leaving | stencil.covered)[0]
        cells &= stencil.kept & ~stencil.covered
        filled = _next_key(tags, flags | spot.sides | ENTERED, cells, links, slots, slot, spot)
        is_unreached = (touched == 0) & ((key != 0) | (spot.sides & LEFT) - 1) & -charges.directed
        store(
            choices,
            size + i,
            2 * size,
            where(is_past | (old < 0) | rings & -charges.trees | is_unreached, DEAD, filled),
        )
        store(choices, 3 * size + i, 4 * size, gain)
    return choices.reshape((4, *keys.shape))

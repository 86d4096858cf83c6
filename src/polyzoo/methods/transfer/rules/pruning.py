"""Lower bounds on the cells or the edges that a state of a `Parallelogram` still needs.

Its components must be joined, so every gap between its cells must be bridged, but the dearest under each arch. It must
also reach both sides, and climb to the last row. What those may share depends on the lattice:

    squares      Nothing. A new cell enters one column or one row.
    hexagons     A cell's ports are the two above it, so a gap from column a to b has a cell in each of (a, b]. A new
                 cell raises max y − min x + max (x − y) by at most 1. So only the way to the right climbs for free.
    triangles    A gap takes 2(b − a) cells, and a bridge one more. The ▲ of a bridge, and its ▼, are each connected as
                 hexagons are. So a row costs 2, and only the way to the left side climbs for free.
    king moves   Every bridge climbs for free, as in `diagonal`.

Here `rows` counts those above the present one that a shape must reach. A level is 0 in the present row, and −1 below.
"""

from typing import NamedTuple

import numpy as np

from polyzoo.methods.transfer.engine.lanes import (
    WIDTH,
    Lanes,
    any_lane,
    greatest,
    highest_bit,
    like,
    load,
    popcount,
    short,
    store,
    trailing_zeros,
    where,
    word,
)
from polyzoo.methods.transfer.rules.diagonal import fewest_by_free_steps
from polyzoo.methods.transfer.rules.frames import LEFT, RIGHT
from polyzoo.methods.transfer.rules.partitions import across_gap, are_linked, without_cell
from polyzoo.methods.transfer.rules.stencils import BoundaryLine
from polyzoo.runtime.compiled import Array, inlined, kernel

ENTERED, FIRST_SLOT = 4, 3
SQUARES, HEXAGONS, TRIANGLES, KING_MOVES, EDGES, EDGES_OF_TRIANGLES = range(6)
BY_AREA = {"squares": SQUARES, "hexagons": HEXAGONS, "triangles": TRIANGLES, "king moves": KING_MOVES}
BY_PERIMETER = {"squares": EDGES, "hexagons": EDGES, "triangles": EDGES_OF_TRIANGLES}
"""From the name that a lattice gives its pruning bound, to the number that the kernel knows it by."""


class Fields(NamedTuple):
    """Of a signature: the number of its slots, and the bit at which its tags begin."""

    slots: int
    base: int


@inlined
def opened(signature: Lanes, fields: Fields) -> tuple[Lanes, Lanes]:
    start = FIRST_SLOT + fields.slots
    return word(signature >> FIRST_SLOT) & ((1 << fields.slots) - 1), word(signature >> start) & (
        (1 << (fields.base - start)) - 1
    )


@inlined
def _column(slot: Lanes, line: BoundaryLine) -> Lanes:
    return (slot - ((slot > line.fresh - 1) & line.lag)) >> line.halving


@inlined
def _bridges(cells: Lanes, links: Lanes, line: BoundaryLine, prices: tuple[int, int, int, int, int]) -> Lanes:
    """The prices are for each column of a gap and for the gap; and more if the gap must begin a bridge, if it begins at
    the newest cell, and if it passes from this row to the last anywhere else.
    """
    a_column, a_gap, a_bridge, from_the_newest, over_the_kink = prices
    newest, slot, rest = line.fresh - 1, trailing_zeros(cells), cells & (cells - 1)
    total, widest, begins = like(0, cells), like(0, cells), like(-1, cells)
    while any_lane(rest):
        following, next_links = trailing_zeros(rest), like(links, cells)
        cost = (_column(following, line) - _column(slot, line)) * a_column + a_gap + (begins & a_bridge)
        cost += ((slot == newest) & from_the_newest) | ((slot < newest) & (following > newest) & over_the_kink)
        cost = where(rest, greatest(cost, 0), 0)
        widest, spared = across_gap(widest, next_links, cost)
        total, begins = total + cost - spared, are_linked(next_links)
        slot, rest, links = following, rest & (rest - 1), links >> 2
    return total


@inlined
def _by_king_moves(cells: Lanes, links: Lanes, flags: Lanes, line: BoundaryLine, width: int, rows: int) -> Lanes:
    """An old cell under the newest one adds nothing."""
    fresh = line.fresh
    is_under = (cells >> fresh) & ((cells << 1) >> fresh) & 1
    links = without_cell(links, word(2 * popcount(cells & ((1 << fresh) - 1))), word(is_under))
    return greatest(
        fewest_by_free_steps(cells ^ (is_under << fresh), links, flags, width, 1, 0, fresh - 1, rows)[0], rows
    )


@inlined
def _fewest(signature: Lanes, fields: Fields, line: BoundaryLine, kind: int, width: int, rows: int) -> Lanes:
    cells, links = opened(signature, fields)
    cells, flags, fresh = short(cells & line.linked, signature), short(signature, signature), line.fresh
    first, last = trailing_zeros(cells), highest_bit(cells)
    left = where(flags & LEFT, 0, _column(first, line))
    right = where(flags & RIGHT, 0, width - 1 - _column(last, line))
    level = (flags & ENTERED) == 0
    if kind == KING_MOVES:
        to_come = _by_king_moves(cells, links, flags, line, width, rows)
    elif kind == HEXAGONS:
        climbs_the_kink = (left > 0) & level & like(-(fresh > 0), cells)
        paid = _bridges(cells, links, line, (1, 0, 0, 0, 1)) + where(left, left + 1 - climbs_the_kink, 0)
        to_come = paid + greatest(right, rows - level + climbs_the_kink + (paid > 0))
    elif kind == TRIANGLES:
        paid = _bridges(cells, links, line, (2, 0, 1, -2, 0)) + greatest(2 * (right + (last == fresh - 1)), 0)
        to_come = paid + greatest(greatest(2 * left - 1, 2 * (rows - level - 1) - 1 - (paid == 0) * 2), 0)
    else:
        columns = _bridges(cells, links, line, (1, -1, 0, 0, 0)) + left + right
        climb = greatest(rows - level, 0)
        # Each new run of a row or a column has two ends, and each column of the boundary line has still to be closed.
        ends = 2 * columns + popcount(cells & ~(line.lag << fresh))
        to_come = (
            columns + climb if kind == SQUARES else ends + 2 * climb if kind == EDGES else greatest(ends, 2 * climb)
        )
    return where(cells, to_come, 0)


@kernel
def pruning_bounds(signatures: Array, fields: Fields, line: BoundaryLine, kind: int, width: int, rows: int) -> Array:
    size = len(signatures)
    pruning_bounds = np.empty(size, np.int64)
    for i in range(0, size, WIDTH):
        store(pruning_bounds, i, size, _fewest(greatest(load(signatures, i, size), 0), fields, line, kind, width, rows))
    return pruning_bounds

"""The pruning bounds of blocks. The manual's page on long shapes proves them.

    this line    a   b                 Between two neighbouring cells of the boundary lies a gap. To join the
    last line          b       c   a   components, every gap must be bridged but one under each arch. A bridge has a
    gap            2  1    4     2     price in cells, for which it also climbs to a summit.

Two cells a line add no excess. They can pay for one whole bridge, and for the climb to the summit of one more bridge on
each side of it. But in the rows of a grid, two cells a line cannot move sideways at all.
"""

from typing import NamedTuple

import numpy as np

from polyzoo.methods.transfer.rules.pruning import HEXAGONS, KING_MOVES, SQUARES
from polyzoo.runtime.compiled import Array, allocating, at, inlined, trailing_zeros

MOST_CELLS = 21
"""On the boundary."""

_NO_CREDIT = -1000


class Boundary(NamedTuple):
    """Sets of slots, as bits: all its cells, and the first and the last cell of each component.

    The slots up to the `cursor` are in the newest line, and the others in the line before.
    """

    cells: int
    firsts: int
    lasts: int
    cursor: int


class SlotColumns(NamedTuple):
    """Slot j is in column stride·j if it is new, and `lag` columns to the left if it is old.

    `kind` is as in `pruning`.
    """

    kind: int
    stride: int
    lag: int


class Gaps(NamedTuple):
    """Room to work in.

    For each gap: its price, the height of its summit over the newest line, that of the cell on its right, and what
    bridging it costs more than the cheapest choice does. For each open arch: its dearest gap so far, and the two
    greatest prices.
    """

    price: Array
    summit: Array
    right_height: Array
    surcharge: Array
    dearest: Array
    greatest: Array
    second: Array


@allocating
def room_for_gaps() -> Gaps:
    rows = np.zeros((7, 2 * MOST_CELLS), np.int64)
    return Gaps(rows[0], rows[1], rows[2], rows[3], rows[4], rows[5], rows[6])


@inlined
def _bridge(kind: int, width: int, left_height: int, right_height: int) -> tuple[int, int]:
    """Its price and its summit. A cell has the height 0 in the newest line, and −1 in the line before."""
    if kind == KING_MOVES:
        return width - 1, (width + left_height + right_height) >> 1
    if kind == SQUARES:
        return width, 0
    return width >> 1 if kind == HEXAGONS else width - 1, 1 + right_height


@inlined
def _measure(boundary: Boundary, columns: SlotColumns, gaps: Gaps) -> tuple[int, int, int]:
    """Fills in the gaps. Gives their number, the fewest cells that bridge them, and the links, as in `partitions`."""
    cells, firsts, lasts, cursor = boundary
    slot = trailing_zeros(cells)
    column, height, links = columns.stride * slot, 0, 1 - ((lasts >> slot) & 1)
    number, bridges, depth = 0, 0, links
    gaps.greatest[1] = gaps.second[1] = _NO_CREDIT
    rest = cells & (cells - 1)
    while rest:
        slot, rest = trailing_zeros(rest), rest & (rest - 1)
        next_height = -1 if slot > cursor else 0
        width = columns.stride * slot + columns.lag * next_height - column
        price, gaps.summit[at(number)] = _bridge(columns.kind, width, height, next_height)
        gaps.price[at(number)], gaps.right_height[at(number)], gaps.surcharge[at(number)] = price, next_height, 0
        arch, greatest = at(depth), gaps.greatest[at(depth)]
        gaps.dearest[arch] = number if price > greatest else gaps.dearest[arch]
        gaps.greatest[arch], gaps.second[arch] = max(greatest, price), max(gaps.second[arch], min(greatest, price))
        has_earlier, has_later = 1 - ((firsts >> slot) & 1), 1 - ((lasts >> slot) & 1)
        # An arch that closes spares its dearest gap. If it has no other, that one is never bridged.
        bridges += price - has_earlier * gaps.greatest[arch]
        surcharged = gaps.dearest[arch] if has_earlier else number
        gaps.surcharge[at(surcharged)] = has_earlier * (gaps.greatest[arch] - gaps.second[arch])
        depth -= has_earlier
        gaps.greatest[at(depth + 1)] = gaps.second[at(depth + 1)] = _NO_CREDIT
        depth, number = depth + has_later, number + 1
        links |= (has_later | (has_earlier << 1)) << (2 * number)
        column, height = column + width, next_height if width else height  # of two in one column, the higher counts
    return number, bridges, links


@inlined
def links_and_bounds(boundary: Boundary, columns: SlotColumns, gaps: Gaps) -> tuple[int, int, int]:
    """Its links; and the least that finishing it adds to the excess, and to the level."""
    number, bridges, links = _measure(boundary, columns, gaps)
    if columns.kind == SQUARES:
        return links, max(bridges - 1, 0), bridges
    # The best credits so far: of a summit; of a summit and then a whole bridge; and of those and then another summit.
    summit, two, three = 0, _NO_CREDIT, 0
    for gap in range(number):
        climb = gaps.summit[at(gap)] - gaps.surcharge[at(gap)]
        whole = summit + gaps.price[at(gap)] - gaps.surcharge[at(gap)]
        three = max(three, two + climb, whole + gaps.right_height[at(gap)])
        two, summit = max(two, whole), max(summit, climb)
    return links, max(bridges - three, 0), max(bridges - summit, 0)

"""Which occupied cells of a boundary line are connected behind it, as two bits for each such cell.

    cell       a  b  b  a  c  a     Components cannot cross, so it is enough to say of each cell whether
    LATER      1  1  0  1  0  0     its component has a later cell, and whether it has an earlier one.
    EARLIER    0  0  1  1  0  1     Cell i has the bits 2i and 2i + 1 of the word `links`.

Every LATER is matched by one EARLIER, as brackets are. Cells are named by `bit`, which is 2i. A search runs
towards later cells where `back` is 0 and towards earlier ones where it is 1, and only in `active` lanes.
"""

from polyzoo.methods.transfer.engine.lanes import Lanes, any_lane, greatest, lanes, where
from polyzoo.runtime.compiled import inlined

LATER, EARLIER = 1, 2


@inlined
def joined(links: Lanes, bit: Lanes) -> Lanes:
    """The components of a cell and of the next cell become one."""
    later, back = (links >> bit) & 1, (links >> (bit + 3)) & 1
    # If just one of them has an arch over the other, the far end of the other's component takes it over.
    nested = later ^ back
    end, stride = bit + 2 - 2 * back, 2 - 4 * back
    depth = (links >> (end + back)) & nested
    while any_lane(depth):
        end = where(depth, end + stride, end)
        depth = where(depth, depth + ((links >> (end + back)) & 1) - ((links >> (end + 1 - back)) & 1), 0)
    return links | (nested << (end + back)) | ((LATER | (EARLIER << 2)) << bit)


@inlined
def with_cell(links: Lanes, bit: Lanes) -> Lanes:
    """A cell on its own is inserted there."""
    before = links & ((1 << bit) - 1)
    return before | ((links ^ before) << 2)


@inlined
def without_cell(links: Lanes, bit: Lanes, active: Lanes) -> Lanes:
    """The cell is removed. If it began or ended its component, its neighbour in the component now does."""
    back = (links >> (bit + 1)) & 1
    end = ((links >> bit) ^ back) & 1 & active
    other, stride, depth, searching = bit, 2 - 4 * back, lanes(0), end
    while any_lane(searching):
        other = where(searching, other + stride, other)
        towards = (links >> (other + 1 - back)) & 1
        searching = where(depth - towards < 0, 0, searching)
        depth += ((links >> (other + back)) & 1) - towards
    links ^= end << (other + 1 - back)
    return where(active, (links & ((1 << bit) - 1)) | ((links >> (bit + 2)) << bit), links)


@inlined
def are_linked(links: Lanes) -> Lanes:
    """Whether the first two cells are in one component."""
    return (links & (LATER | (EARLIER << 2))) == (LATER | (EARLIER << 2))


@inlined
def across_gap(widest: Lanes, links: Lanes, gap: Lanes) -> tuple[Lanes, Lanes]:
    """Pass the gap after the first cell. `widest` is a stack, six bits an open arch, of the widest gap under it.

    Joining all components takes a bridge over every gap but that one of each arch. Gives the new stack, and the
    gap that is spared if an arch closes here.
    """
    widest = where(links & LATER, widest << 6, widest)
    widest = greatest(widest, (widest & ~63) | gap)
    closes = (links >> 2) & EARLIER
    return where(closes, widest >> 6, widest), where(closes, widest & 63, 0)

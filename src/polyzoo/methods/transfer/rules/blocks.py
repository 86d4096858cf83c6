"""The blocks of long shapes, swept along their length with no walls. Every line of a block has two cells or more.

    this line    a   b       ?         Each step places the next cell of a line, in any slot past the newest one. The
    last line          b       c   a   cell touches the old cells from its own slot on, as far as its line reaches. Old
    slot         0   1 2     3 4   5   cells up to its slot then leave the boundary, and the line may end or go on.

The excess counts the cells of each line past its first two. A block also has a kind: twice the phase of its first line,
plus 1 if it began after a cut. The size is the excess times the number of kinds, plus the kind. So blocks of all kinds
share their states.

A signature has two words. The low one has a bit for each occupied slot, with the first at bit 0, so translates share a
state. The high one has the links, as in `partitions`; how many of the cells are new, or 0 after a whole line; the two
pruning bounds; the phase of the line that is being laid; and, for polygons, whether the newest cell has one below it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import ClassVar, NamedTuple

import numpy as np

from polyzoo.geometry.lattices.slicing import Slicing
from polyzoo.methods.transfer.engine.rule_set import DEAD, CellStep, Place
from polyzoo.methods.transfer.rules.block_bounds import (
    MOST_CELLS,
    Boundary,
    Gaps,
    SlotColumns,
    links_and_bounds,
    room_for_gaps,
)
from polyzoo.methods.transfer.rules.joins import image_of
from polyzoo.methods.transfer.rules.partitions import EARLIER, LATER
from polyzoo.methods.transfer.rules.pruning import BY_AREA
from polyzoo.runtime.compiled import Array, at, inlined, kernel, leading_zeros, popcount, trailing_zeros

LAST_SLOT = 59
_NEW_CELLS, _BY_EXCESS, _BY_LEVEL, _PHASE, _RESTS = (2 * MOST_CELLS + bit for bit in (0, 5, 10, 16, 17))
"""Where those fields begin in the high word."""

_GATHER, _GROW = range(2)
_EVERY_BIT = -1
_MOST_ARCS_OF_A_STATE = 3 * (LAST_SLOT + 1)


class BlockStep(NamedTuple):
    """`cells` is how many the block has once this step has placed its cell."""

    kind: int
    stride: int
    period: int
    reaches: tuple[int, int]
    is_joined: bool
    trees: bool
    polygons: bool
    excess: int
    level: int
    cells: int


@dataclass(frozen=True)
class Blocks:
    """Those of at most that excess and that level. A finished one's tag is twice its cells, plus 1 if a cut follows."""

    slicing: Slicing
    excess: int
    level: int
    trees: bool = False
    polygons: bool = False
    modulus: int = 0
    words: ClassVar[int] = 2

    @property
    def kinds(self) -> int:
        return 2 * self.slicing.period

    @property
    def limit(self) -> int:
        return self.kinds * (self.excess + 1) - 1

    def rows(self) -> Iterator[Sequence[CellStep]]:
        """A step may change any bit, so equal states arise in different shards. Once dealt out, they are gathered."""
        for first in count(step=2):
            yield [CellStep((number, kind), _EVERY_BIT) for number in (first, first + 1) for kind in (_GATHER, _GROW)]

    def _step(self, place: Place) -> BlockStep:
        lines, cells = self.slicing, place[0] + place[1] - 1
        geometry = BY_AREA[lines.pruning], lines.stride, lines.period, (lines.reaches[0], lines.reaches[-1])
        return BlockStep(*geometry, lines.is_joined, self.trees, self.polygons, self.excess, self.level, cells)

    def arcs(self, signatures: Array, spare: Array, place: Place) -> tuple[Array, Array]:
        if place[1] == _GATHER:
            return _staying(signatures)
        return _arcs(signatures, spare // self.kinds, self._step(place))

    def pruning_bounds(self, signatures: Array, place: Place) -> Array:
        return _pruning_bounds(signatures, self._step(place))


@inlined
def _pruning_bound(high: int, step: BlockStep) -> int:
    """The limit on the level is turned into one on the excess, by 2·level = cells + excess.

    A line with one cell so far is short of that equation by one.
    """
    new_cells, by_excess, by_level = (high >> _NEW_CELLS) & 31, (high >> _BY_EXCESS) & 31, (high >> _BY_LEVEL) & 63
    most_excess = 2 * (step.level - by_level) - step.cells + (new_cells == 1)
    return max(by_excess, step.excess - most_excess)


@kernel
def _pruning_bounds(signatures: Array, step: BlockStep) -> Array:
    bounds = np.empty(len(signatures), np.int64)
    for state in range(len(signatures)):
        bounds[state] = 2 * step.period * _pruning_bound(signatures[state, 1], step)
    return bounds


@kernel
def _staying(signatures: Array) -> tuple[Array, Array]:
    """One arc from each state to itself. Finished blocks have been counted, and die."""
    choices = np.zeros((2, len(signatures), 2), np.int64)
    for state in range(len(signatures)):
        low, high = signatures[state, 0], signatures[state, 1]
        choices[0, state, 0], choices[0, state, 1] = (DEAD, DEAD) if high < 0 else (low, high)
    return np.arange(len(signatures)), choices


@inlined
def _highest(bits: int) -> int:
    return 63 - leading_zeros(bits)


@inlined
def _components(cells: int, links: int, found: Array, arches: Array) -> int:
    """Puts the slots of each into `found`, and gives their number."""
    number = depth = 0
    while cells:
        if links & EARLIER:
            depth -= 1
        else:
            found[at(number)], arches[at(depth)] = 0, number
            number += 1
        found[at(arches[at(depth)])] |= cells & -cells
        cells, links, depth = cells & (cells - 1), links >> 2, depth + (links & LATER)
    return number


@inlined
def _with_cell(components: Array, number: int, kept: int, touched: int, slot: int) -> Boundary:
    """The new cell joins the components that it touches. With no cells, if a component would leave the boundary."""
    joined, firsts, lasts, is_lost = 1 << slot, 0, 0, False
    for i in range(number):
        component = components[at(i)]
        rest, is_apart = component & kept, component & touched == 0
        apart = rest if is_apart else 0
        joined, is_lost = joined | (rest ^ apart), is_lost | (is_apart & (rest == 0))
        firsts, lasts = firsts | (apart & -apart), lasts | (apart & (1 << _highest(apart | 1)))
    cells = 0 if is_lost else kept | joined
    return Boundary(cells, firsts | (joined & -joined), lasts | (1 << _highest(joined)), slot)


@inlined
def _closes_a_cycle(components: Array, number: int, touched: int) -> bool:
    most = 0
    for i in range(number):
        most = max(most, popcount(components[at(i)] & touched))
    return most > 1


@inlined
def _fields(new_cells: int, by_excess: int, by_level: int, phase: int) -> int:
    bounds = (min(by_excess, 31) << _BY_EXCESS) | (min(by_level, 63) << _BY_LEVEL)
    return (new_cells << _NEW_CELLS) | bounds | (phase << _PHASE)


@inlined
def _lesser_image(cells: int, links: int) -> tuple[int, int]:
    mirrored_cells, mirrored_links = image_of(cells, _highest(cells) + 1), image_of(links, 2 * popcount(cells))
    is_less = (mirrored_cells < cells) | ((mirrored_cells == cells) & (mirrored_links < links))
    return mirrored_cells if is_less else cells, mirrored_links if is_less else links


@inlined
def _put(found: Array, arcs: int, state: int, low: int, high: int, weight: int) -> int:
    """Adds an arc from that state to the signature with these two words. Gives the new number of arcs."""
    found[at(arcs), 0], found[at(arcs), 1], found[at(arcs), 2], found[at(arcs), 3] = state, low, high, weight
    return arcs + 1


class Placing(NamedTuple):
    """A state, opened. It has that `number` of components. Its `new` cells and its `old` ones are sets of slots.

    Its newest cell `rests` if an old one lay right below it.
    """

    state: int
    new: int
    old: int
    number: int
    spare: int
    phase: int
    rests: bool


@inlined
def _is_barred(before: Placing, components: Array, slot: int, touched: int, step: BlockStep) -> bool:
    """A tree has no cycle. A polygon has none but those around one corner, and no cells that meet only at a corner."""
    meets_at_a_corner = not touched and ((before.old << 1) >> slot) & 1 == 1
    if step.polygons and meets_at_a_corner:
        return True
    return (step.trees or (step.polygons and not before.rests)) and _closes_a_cycle(components, before.number, touched)


@inlined
def _must_go_on(new: int, old: int, rests: bool) -> bool:
    """Whether the newest cell touches the old one to its right at a corner only, unless the next slot is filled."""
    return new != 0 and not rests and (old >> (_highest(new) + 1)) & 1 == 1


@inlined
def _end_line(
    before: Placing,
    line: Boundary,
    measured: tuple[int, int, int],
    excess: int,
    step: BlockStep,
    found: Array,
    arcs: int,
) -> int:
    """The block ends with this line, if it is connected; or it goes on, from the lesser of two mirror images."""
    (links, by_excess, by_level), weight = measured, 2 * step.period * excess
    if popcount(line.firsts) == 1:
        arcs = _put(found, arcs, before.state, DEAD - 1 - 2 * step.cells, -1, weight)
    fields = _fields(0, by_excess, by_level, (before.phase + 1) & (step.period - 1))
    if excess + _pruning_bound(fields, step) <= before.spare:
        cells, links = _lesser_image(line.cells >> trailing_zeros(line.cells), links)
        arcs = _put(found, arcs, before.state, cells, links | fields, weight)
    return arcs


@inlined
def _place(before: Placing, components: Array, slot: int, step: BlockStep, gaps: Gaps, found: Array, arcs: int) -> int:
    """Adds the arcs that put a cell into this slot. Gives their new number, or −1 if no later slot will do."""
    reach, new_cells, left = step.reaches[before.phase], popcount(before.new) + 1, before.new & ((1 << slot) >> 1)
    touched = (before.old & (((1 << reach) - 1) << slot)) | (left if step.is_joined else 0)
    ahead, excess = before.old & (-2 << slot), int(new_cells > 2)
    rests = step.polygons and before.old & (1 << slot) != 0
    going_on = _with_cell(components, before.number, before.new | ahead, touched, slot)
    if going_on.cells == 0 or (step.polygons and not left and _must_go_on(before.new, before.old, before.rests)):
        return -1
    if _is_barred(before, components, slot, touched, step):
        return arcs
    columns, spare = SlotColumns(step.kind, step.stride, int(reach > 1)), before.spare - excess
    first, links, by_excess, by_level = trailing_zeros(going_on.cells), 0, 0, 0
    may_go_on = spare >= (new_cells > 1)
    if may_go_on or not ahead:
        links, by_excess, by_level = links_and_bounds(going_on, columns, gaps)
    if may_go_on:
        # One more cell is to come in this line. It is free if it is the second, and no help if it is past the old ones.
        is_no_help = int(ahead == 0)
        least_excess, least_level = max(by_excess + is_no_help, 1) - (new_cells == 1), max(by_level + is_no_help, 1)
        high = links | _fields(new_cells, least_excess, least_level, before.phase) | (rests << _RESTS)
        if _pruning_bound(high, step) <= spare:
            arcs = _put(found, arcs, before.state, going_on.cells >> first, high, 2 * step.period * excess)
    whole = _with_cell(components, before.number, before.new, touched, slot) if ahead else going_on
    if whole.cells == 0 or (step.polygons and _must_go_on(1 << slot, ahead, rests)):
        return arcs
    if new_cells == 1:
        return _put(found, arcs, before.state, DEAD - 1 - (2 * (step.cells - 1) + 1), -1, 0)
    measured = links_and_bounds(whole, columns, gaps) if ahead else (links, by_excess, by_level)
    return _end_line(before, whole, measured, excess, step, found, arcs)


@inlined
def _place_all(before: Placing, components: Array, step: BlockStep, gaps: Gaps, found: Array, arcs: int) -> int:
    """Outside the boundary, the bounds only grow with the distance. So the first slot there that fails is the last."""
    last = _highest(before.new | before.old)
    first = _highest(before.new) + 1 if before.new else max(0, trailing_zeros(before.old) - 2)
    slot, direction = first, 1
    while 0 <= slot <= LAST_SLOT:
        more = _place(before, components, slot, step, gaps, found, arcs)
        is_last = more < 0 or (more == arcs and not first <= slot <= last + 1) or slot == LAST_SLOT
        arcs, slot = max(arcs, more), slot + direction
        if is_last and (before.new or direction < 0):
            break
        if is_last:  # the first cell of a line may also lie to the left
            slot, direction = first - 1, -1
    return arcs


@inlined
def _begin(state: int, high: int, step: BlockStep, found: Array, arcs: int) -> int:
    """The first step lays down a cut, which is no cell of the block, or nothing. After nothing, a line must begin."""
    if step.cells > 0:
        return _put(found, arcs, state, 1, high | (1 << _NEW_CELLS), 0)
    for kind in range(2 * step.period):
        arcs = _put(found, arcs, state, kind & 1, (kind >> 1) << _PHASE, kind)
    return arcs


@kernel
def _arcs(signatures: Array, spare: Array, step: BlockStep) -> tuple[Array, Array]:
    components, arches, gaps = np.empty(2 * MOST_CELLS, np.int64), np.empty(2 * MOST_CELLS, np.int64), room_for_gaps()
    found, arcs = np.empty((4 * len(signatures) + _MOST_ARCS_OF_A_STATE, 4), np.int64), 0
    for state in range(len(signatures)):
        cells, high = signatures[state, 0], signatures[state, 1]
        if high < 0:
            continue
        if arcs + _MOST_ARCS_OF_A_STATE > len(found):
            found = np.concatenate((found, found))
        if cells == 0:
            arcs = _begin(state, high, step, found, arcs)
            continue
        new_cells = (high >> _NEW_CELLS) & 31
        if new_cells == 0:  # the next line may begin far to the left
            cells <<= LAST_SLOT - _highest(cells)
        old = cells
        for _ in range(new_cells):
            old &= old - 1
        number, phase, rests = _components(cells, high, components, arches), (high >> _PHASE) & 1, high >> _RESTS != 0
        before = Placing(state, cells ^ old, old, number, spare[state], phase, rests)
        arcs = _place_all(before, components, step, gaps, found, arcs)
    sources, choices = np.empty(arcs, np.int64), np.zeros((2, arcs, 2), np.int64)
    for arc in range(arcs):
        sources[arc], choices[1, arc, 0] = found[arc, 0], found[arc, 3]
        choices[0, arc, 0], choices[0, arc, 1] = found[arc, 1], found[arc, 2]
    return sources, choices

"""The placings of polyominoes in a band of diagonals, by area, whatever their number of rows.

    column     0 1 2 3 4 5 6 7       The lattice is turned by 45°, as in `diagonal`. The next cell, ?, touches the old
    this row     a   .   ?           cells in its own slot and in the next, and then takes over its slot. Slot j holds
    last row           b   a         column 2j + parity once it is renewed, and column 2j + parity − 1 until then.
    slot         0   1 2   3

If the width is even, the boundary line is reflected after each row, so that every row has the odd columns. That spares
a slot. If it is odd, the parities alternate from 0, and mirror images share a state.

A signature has one bit a slot for its occupancy, and then two bits a slot for the links (see `partitions`). An empty
slot has the links of a cell on its own. Boundary lines with the same future share a signature:

    a . a  is  a a a       The middle cell touches nothing ahead that the other two do not.
    ? a a  is  ? . a       Nor does the first old cell, once it has only one neighbour still to be decided.

That does not hold for trees, where a cell must not touch one component twice.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import ClassVar, NamedTuple

import numpy as np

from polyzoo.methods.transfer.engine.lanes import WIDTH, Lanes, greatest, lanes, least, load, store, where
from polyzoo.methods.transfer.engine.rule_set import DEAD, CellStep, Place, in_rounds, row_steps
from polyzoo.methods.transfer.rules.frames import EVEN_BITS, mirrored, spread_out, squeezed, store_choices
from polyzoo.methods.transfer.rules.partitions import (
    EARLIER,
    LATER,
    across_gap,
    are_linked,
    joined,
    with_cell,
    without_cell,
)
from polyzoo.runtime.compiled import Array, inlined, kernel

_STEPS_A_PRUNING = 4


class BandStep(NamedTuple):
    width: int
    slots: int
    row: int
    parity: int
    slot: int
    trees: bool


@dataclass(frozen=True)
class DiagonalBand:
    """A finished shape has the width as its tag, as `Tags.values` reads it."""

    limit: int
    width: int
    trees: bool
    modulus: int = 0
    words: ClassVar[int] = 1

    @property
    def slots(self) -> int:
        return (self.width + 1) // 2

    @property
    def copies(self) -> int:
        """In an even width, a placing also stands for its mirror image, which begins in an even column."""
        return 2 - self.width % 2

    def rows(self) -> Iterator[Sequence[CellStep]]:
        bits = [1 << slot for slot in range(self.slots)]
        return in_rounds((row_steps(row, self.slots, bits) for row in count()), 1 + self.width % 2)

    def _step(self, place: Place) -> BandStep:
        row, slot = place
        return BandStep(self.width, self.slots, row, row % 2 if self.width % 2 else 1, slot, self.trees)

    def choices(self, signatures: Array, place: Place) -> Array:
        return _choices(signatures, self._step(place))

    def pruning_bounds(self, signatures: Array, place: Place) -> Array:
        """At every step, they would cost more than they save."""
        if (self.slots - 1 - place[1]) % _STEPS_A_PRUNING:
            return np.zeros(len(signatures), np.int64)
        return _pruning_bounds(signatures, self.slots, place[1] + 1)


@inlined
def _opened(signature: Lanes, slots: int) -> tuple[Lanes, Lanes]:
    return signature & ((1 << slots) - 1), signature >> slots


@inlined
def _mirror_image(signature: Lanes, slots: int) -> Lanes:
    cells, links = _opened(signature, slots)
    return mirrored(cells, slots) | (mirrored(links, 2 * slots) << slots)


@inlined
def _without_spare_cell(signature: Lanes, first_old: int, step: BandStep) -> Lanes:
    """The first old cell goes, if the next slot has its component. That one begins the component if this one did."""
    if step.trees:
        return signature
    bit = step.slots + 2 * first_old
    links = signature >> bit
    changed_links = (links & 3) | ((~links & EARLIER) << 2)
    return where(are_linked(links), signature ^ (1 << first_old) ^ (changed_links << bit), signature)


@inlined
def _with_holes_filled(signature: Lanes, step: BandStep) -> Lanes:
    """Those between two cells of one row and one component."""
    if step.trees:
        return signature
    cells, links = _opened(signature, step.slots)
    holes = squeezed((links << 2) & (links >> 3) & EVEN_BITS) & ~cells & ~(3 << step.slot)
    return signature | holes | ((spread_out(holes) * (LATER | EARLIER)) << step.slots)


@inlined
def _for_next_row(signature: Lanes, step: BandStep) -> Lanes:
    """A cell at a side of the band has one neighbour ahead, as the first old cell has."""
    if step.width % 2 == 0:
        return _without_spare_cell(_mirror_image(signature, step.slots), 0, step)
    if step.parity:
        cells, links = _opened(signature, step.slots)
        return least((cells << 1) | (links << (step.slots + 2)), _mirror_image(signature, step.slots))
    image = _without_spare_cell(_mirror_image(_without_spare_cell(signature, 0, step), step.slots), 0, step)
    return least(image, _mirror_image(image, step.slots))


@inlined
def _settled(signature: Lanes, step: BandStep) -> Lanes:
    """An empty row ends a state. But in an odd width, a shape may begin in the second row."""
    if step.slot + 1 < step.slots:
        settled = _without_spare_cell(signature, step.slot + 1, step)
    else:
        settled = where(signature | (step.row == 0 and step.width % 2 == 1), _for_next_row(signature, step), DEAD)
    return where(signature < 0, signature, settled)


@kernel
def _choices(signatures: Array, step: BandStep) -> Array:
    size, slot, bit = len(signatures), step.slot, lanes(2 * step.slot)
    choices = np.empty(4 * size, np.int64)
    for i in range(0, size, WIDTH):
        signature = load(signatures, i, size)
        cells, links = _opened(greatest(signature, 0), step.slots)
        here, beyond = (cells >> slot) & 1, (cells >> (slot + 1)) & 1
        empty = (cells & ~(1 << slot)) | (with_cell(without_cell(links, bit, lanes(1)), bit) << step.slots)
        ending = where(empty, DEAD, DEAD - 1 - step.width)
        empty = where(signature < 0, DEAD, where(here & (((links >> bit) & 3) == 0), ending, empty))
        is_barred = (signature < 0) | (2 * slot + step.parity >= step.width)
        if step.trees:
            is_barred |= are_linked(links >> bit)
        links = where(beyond, joined(where(beyond, links, 0), bit), links)
        filled = where(is_barred, DEAD, _with_holes_filled(cells | (1 << slot) | (links << step.slots), step))
        store_choices(choices, i, size, _settled(empty, step), _settled(filled, step), 1)
    return choices.reshape((4, size))


@kernel
def _pruning_bounds(signatures: Array, slots: int, first_old: int) -> Array:
    """The fewest cells that join the components: one for each column between the ends, less those that are spared."""
    size = len(signatures)
    pruning_bounds = np.empty(size, np.int64)
    for i in range(0, size, WIDTH):
        cells, links = _opened(greatest(load(signatures, i, size), 0), slots)
        bridges, widest, gap, last = lanes(0), lanes(0), lanes(0), links & 3
        begun = cells & 1
        for slot in range(1, slots):
            here, pair = (cells >> slot) & 1, last | (((links >> (2 * slot)) & 3) << 2)
            gap += 1 if slot == first_old else 2
            deeper, spared = across_gap(widest, pair, gap - 1)
            bridges += where(here & begun, gap - 1 - spared, 0)
            widest, gap, last = where(here & begun, deeper, widest), where(here, 0, gap), where(here, pair >> 2, last)
            begun |= here
        store(pruning_bounds, i, size, bridges)
    return pruning_bounds

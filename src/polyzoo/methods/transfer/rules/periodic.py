"""Shapes on any periodic graph in the plane, by area, and trees. Read `heights` and `slots` first.

A sweep counts the shapes that span just `width` columns, begin in the row `first_row`, and have `least_rows` or more.
If the frame is symmetric, those with more rows finish with the tag 1.

    slot      0 1 2 3 4 5      Components may cross, as they do with a knight's moves. So each filled slot has the
    label     0 . 1 0 . 2      number of its component, in the order of first appearance.

A signature is, from bit 0: whether the left side, the right side, the last row that is needed and a later row were
touched; one bit a slot; and the labels of the filled slots. The label number i is at most i, and has only the bits for
that. So two words hold 25 slots.

The pruning bound is the greater of two. Along, a path must climb to the last row that is needed. Across, project what
is still to come onto the levels. Each connected part of it covers a range of levels, with a cell on each, and so
covers all the gaps between the slots that it joins. So the cheapest gaps that join all components cost no more, and
neither do the gaps to the sides (Barequet and Ben-Shachar, 2024, for squares).
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import NamedTuple

import numpy as np

from polyzoo.methods.transfer.engine.rule_set import DEAD, CellStep, Place
from polyzoo.methods.transfer.engine.states import Signature, put_signature, room_for, signature_at
from polyzoo.methods.transfer.rules.heights import Frame
from polyzoo.methods.transfer.rules.slots import MOST_SLOTS, NO_SLOT, Course, Passage, course_of
from polyzoo.methods.transfer.rules.tags import SIGNATURE_BITS
from polyzoo.runtime.compiled import Array, at, inlined, kernel, popcount, trailing_zeros

_LEFT, _RIGHT, _TALL, _TALLER = 1, 2, 4, 8
_FLAGS, _FIRST_SLOT = 15, 4
_NEW_LABEL = 31
_WORD, _SHIFT, _MASK = range(3)
_BIT, _LOW, _HIGH, _TOP = range(4)


def _label_places(slots: int) -> list[tuple[int, int, int]]:
    """The word, the shift and the mask of each label."""
    places, word, shift = [], 0, _FIRST_SLOT + slots
    for rank in range(slots):
        if shift + rank.bit_length() > SIGNATURE_BITS:
            word, shift = word + 1, 0
        places.append((word, shift, (1 << rank.bit_length()) - 1))
        shift += rank.bit_length()
    return places


class _CellTables(NamedTuple):
    """A `Passage`, for the kernels."""

    touching: int
    staying: int
    changes: Array
    slots: Array


@dataclass(frozen=True)
class PeriodicBand:
    frame: Frame
    limit: int
    trees: bool
    width: int
    first_row: int
    least_rows: int

    @cached_property
    def _course(self) -> Course:
        return course_of(self.frame, self.width)

    @cached_property
    def _places(self) -> Array:
        assert self._course.bits <= MOST_SLOTS
        return np.array(_label_places(self._course.bits))

    @cached_property
    def _tables(self) -> list[list[_CellTables]]:
        def tables(each: Passage) -> _CellTables:
            changes, slots = np.array(each.changes, np.int64), np.array(each.slots, np.int64)
            return _CellTables(each.touching, each.staying, changes.reshape(-1, 3), slots.reshape(-1, 4))

        return [list(map(tables, row)) for row in self._course.rows]

    @property
    def words(self) -> int:
        return 1 + int(self._places[-1, _WORD])

    @property
    def _last_row(self) -> int:
        """The shape must reach it."""
        return self.first_row + self.least_rows - 1

    def rows(self) -> Iterator[Sequence[CellStep]]:
        for row in count(self.first_row):
            passages = self._course.rows[row % self.frame.rows_a_period]
            yield [CellStep((row, i), each.untouched << _FIRST_SLOT) for i, each in enumerate(passages)]

    def choices(self, signatures: Array, place: Place) -> Array:
        (row, position), phase = place, place[0] % self.frame.rows_a_period
        column = self._course.rows[phase][position].column
        flags = _LEFT * (column == 0) + _RIGHT * (column == self.width - 1) + _TALL * (row >= self._last_row)
        flags += _TALLER * (row > self._last_row and self.frame.is_symmetric)
        return _choices(
            signatures, self._places, self._tables[phase][position], flags, row == self.first_row, self.trees
        )

    def pruning_bounds(self, signatures: Array, place: Place) -> Array:
        (periods, phase), along = divmod(place[0], self.frame.rows_a_period), self.frame.along
        top = (self._last_row - periods * self.frame.rows_a_period) * along.period
        slots = self._tables[phase][place[1]].slots
        return _pruning_bounds(signatures, self._places, slots, self._course.left, self._course.right, top, along.step)


@inlined
def _read(signature: Signature, places: Array, labels: Array) -> int:
    """Puts the label of each filled slot at the number of its bit, and gives those bits."""
    filled = (signature[0] >> _FIRST_SLOT) & ((1 << len(places)) - 1)
    left, rank = filled, 0
    while left:
        word = signature[1] if places[at(rank), _WORD] else signature[0]
        labels[at(trailing_zeros(left))] = (word >> places[at(rank), _SHIFT]) & places[at(rank), _MASK]
        left, rank = left & (left - 1), rank + 1
    return filled


@inlined
def _labels_at(bits: int, labels: Array) -> int:
    """As a set of bits."""
    found = 0
    while bits:
        found, bits = found | (1 << labels[at(trailing_zeros(bits))]), bits & (bits - 1)
    return found


@inlined
def _following(
    filled: int, labels: Array, flags: int, joined: int, places: Array, cell: _CellTables, scratch: Array
) -> tuple[Signature, int]:
    """The next signature, and its number of components. If the cell is filled, `joined` has the labels of its own."""
    new_filled, taken_over, renumbered = filled & cell.staying, scratch[0], scratch[1]
    for change in range(len(cell.changes)):
        bit, source, gains = cell.changes[change, 0], cell.changes[change, 1], cell.changes[change, 2] & (joined != 0)
        taken_over[at(bit)] = _NEW_LABEL if gains else labels[at(max(source, 0))]
        new_filled |= (gains | ((source != NO_SLOT) & (filled >> max(source, 0)) & 1)) << bit
    low, high, seen, rank = flags | (new_filled << _FIRST_SLOT), 0, 0, 0
    while new_filled:
        bit = trailing_zeros(new_filled)
        label = labels[at(bit)] if (cell.staying >> bit) & 1 else taken_over[at(bit)]
        label = _NEW_LABEL if (joined >> label) & 1 else label
        renumbered[at(label)] = number = renumbered[at(label)] if (seen >> label) & 1 else popcount(seen)
        field, in_high = number << places[at(rank), _SHIFT], -places[at(rank), _WORD]
        low, high = low | (field & ~in_high), high | (field & in_high)
        seen, new_filled, rank = seen | (1 << label), new_filled & (new_filled - 1), rank + 1
    return (low, high), popcount(seen)


@inlined
def _outcome(signature: Signature, components: int, expected: int) -> Signature:
    """A component that leaves the boundary line can never be joined. So it is the whole shape, or no shape results."""
    if components == expected:
        return signature
    is_a_shape = expected == 1 and signature[0] | _TALLER == _FLAGS
    return (DEAD - 1 - (signature[0] == _FLAGS) if is_a_shape else DEAD), DEAD


@inlined
def _put(flat: Array, words: int, i: int, signature: Signature) -> None:
    put_signature(flat, words, i, (signature[0], signature[1] if words > 1 else signature[0]))


@kernel
def _choices(signatures: Array, places: Array, cell: _CellTables, flags: int, may_begin: bool, trees: bool) -> Array:
    size, words, old = len(signatures), signatures.ndim, signatures.reshape(-1)
    choices = room_for(4 * size, signatures)
    new, labels, scratch = choices.reshape(-1), np.zeros(32, np.int64), np.zeros((2, 32), np.int64)
    for i in range(size):
        signature, if_empty, if_filled = signature_at(old, words, i), (DEAD, DEAD), (DEAD, DEAD)
        if signature[1] >= 0 and (may_begin or signature[0] != 0):
            filled, own = _read(signature, places, labels), signature[0] & _FLAGS
            components, touched = popcount(_labels_at(filled, labels)), _labels_at(filled & cell.touching, labels)
            following, left = _following(filled, labels, own, 0, places, cell, scratch)
            if_empty = _outcome(following, left, components)
            if not trees or popcount(touched) == popcount(filled & cell.touching):
                joined = touched | (1 << _NEW_LABEL)
                following, left = _following(filled, labels, own | flags, joined, places, cell, scratch)
                if_filled = _outcome(following, left, components + 1 - popcount(touched))
        _put(new, words, i, if_empty)
        _put(new, words, size + i, if_filled)
        _put(new, words, 2 * size + i, (0, 0))
        _put(new, words, 3 * size + i, (1, 0))
    return choices.reshape((4, *signatures.shape))


@inlined
def _cheapest_joining(gaps: Array, number: int, parts: Array) -> int:
    """By Kruskal's method. A gap is its cost and the labels on its two sides, and they are sorted."""
    cost = 0
    for i in range(number):
        one, other = (gaps[at(i)] >> 5) & 31, gaps[at(i)] & 31
        while parts[at(one)] != one:
            one = parts[at(one)]
        while parts[at(other)] != other:
            other = parts[at(other)]
        cost, parts[at(one)] = cost + (gaps[at(i)] >> 10) * (one != other), other
    return cost


@inlined
def _insert(gaps: Array, number: int, gap: int) -> None:
    while number and gaps[at(number - 1)] > gap:
        gaps[at(number)], number = gaps[at(number - 1)], number - 1
    gaps[at(number)] = gap


@kernel
def _pruning_bounds(
    signatures: Array, places: Array, slots: Array, left: int, right: int, top: int, step: int
) -> Array:
    words, flat, bounds = signatures.ndim, signatures.reshape(-1), np.zeros(len(signatures), np.int64)
    labels, gaps, parts = np.zeros(32, np.int64), np.zeros(32, np.int64), np.zeros(32, np.int64)
    rank_of = np.zeros(32, np.int64)
    rank_of[slots[:, _BIT]] = np.arange(len(slots))
    climbs = np.maximum(1, 1 - (slots[:, _TOP] - top) // step)
    for i in range(len(signatures)):
        signature = signature_at(flat, words, i)
        if signature[1] < 0 or signature[0] == 0:
            continue
        filled, in_order = _read(signature, places, labels), 0
        while filled:
            in_order, filled = in_order | (1 << rank_of[at(trailing_zeros(filled))]), filled & (filled - 1)
        last = at(trailing_zeros(in_order))
        across = 0 if signature[0] & _LEFT else max(0, slots[last, _LOW] - left + 1)
        along, number = climbs[last], 0
        while in_order:
            slot, in_order = at(trailing_zeros(in_order)), in_order & (in_order - 1)
            label, before = labels[at(slots[slot, _BIT])], labels[at(slots[last, _BIT])]
            parts[at(label)] = label
            if label != before:
                cost = max(0, slots[slot, _LOW] - slots[last, _HIGH] + 1)
                _insert(gaps, number, (cost << 10) | (before << 5) | label)
                number += 1
            along, last = min(along, climbs[slot]), slot
        across += 0 if signature[0] & _RIGHT else max(0, right - slots[last, _HIGH] + 1)
        bounds[i] = max(across + _cheapest_joining(gaps, number, parts), 0 if signature[0] & _TALL else along)
    return bounds

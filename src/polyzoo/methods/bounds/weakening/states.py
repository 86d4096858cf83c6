"""A state says which of the cells to come each component touches. Those cells are its *ports*.

    component a    1 1 . . . 1 1 .     A component is a mask, in which bit 0 is the next cell. A state is a row: the
    component b    . . . 1 1 1 . .     phase of the next cell, then the masks in falling order, then zeros. A component
    cell           0 1 2 3 4 5 6 7     that loses its last port can never be joined, so the shape is dead.

A state t is *weaker* than s if each component of t lies within one of s, and each of s holds one of t. Cells that keep
t alive then keep s alive. Hiding a port weakens a state, unless it is the only port of its component.

A state is stored as a *key* of a few words.
"""

import numpy as np

from polyzoo.methods.bounds.hashing import mixed
from polyzoo.runtime.compiled import Array, inlined, kernel, trailing_zeros

MOST_COMPONENTS = 15
ROW = 1 + MOST_COMPONENTS

_LABEL_BITS, _LABELS_A_WORD, _LABELS_IN_THE_FIRST = 5, 12, 4
_PHASE, _PORTS = 20, 22
"""Where those begin in the first word of a key. That leaves room for 41 ports."""


@inlined
def _insert(state: Array, count: int, mask: int) -> int:
    """Gives the new number of components. Two with the same ports count as one."""
    for place in range(1, count + 1):
        if state[place] == mask:
            return count
    place = count + 1
    while place > 1 and state[place - 1] < mask:
        state[place], place = state[place - 1], place - 1
    state[place] = mask
    return count + 1


@inlined
def step(state: Array, is_filled: int, later_neighbours: Array, following: Array) -> bool:
    """Whether the shape lives on. If so, `following` has its state. One with too many components is given up."""
    joined, count = later_neighbours[state[0]], 0
    following[:] = 0
    following[0] = (state[0] + 1) % len(later_neighbours)
    for mask in state[1:]:
        if not mask:
            break
        if is_filled and mask & 1:
            joined |= mask
        elif mask == 1:
            return False
        else:
            count = _insert(following, count, mask >> 1)
    if not is_filled:
        return True
    if joined <= 1 or count == MOST_COMPONENTS:
        return False
    _insert(following, count, joined >> 1)
    return True


@inlined
def is_weaker(weak: Array, strong: Array) -> bool:
    holders = 0
    for mask in weak[1:]:
        if mask:
            around = 0
            for place in range(1, len(strong)):
                around |= (mask & strong[place] == mask) << place
            if not around:
                return False
            holders |= around
    for place in range(1, len(strong)):
        if strong[place] and not (holders >> place) & 1:
            return False
    return weak[0] == strong[0]  # type: ignore[no-any-return]


@inlined
def fingerprint(state: Array) -> int:
    """A sum over the components, so that it is quick to change one."""
    total = mixed(~state[0])
    for mask in state[1:]:
        if not mask:
            break
        total += mixed(mask)
    return total


@inlined
def _place_in_a_key(number: int) -> tuple[int, int]:
    """The word and the bit of a label."""
    word, place = divmod(number + _LABELS_A_WORD - _LABELS_IN_THE_FIRST, _LABELS_A_WORD)
    return word, _LABEL_BITS * (place if word else number)


@inlined
def pack(state: Array, key: Array) -> bool:
    """Whether it fits. The first word has the ports in its top bits, and then the phase.

    For each port in turn, labels name its components. A label's last bit says whether the port has another.
    """
    ports = count = number = 0
    while count < MOST_COMPONENTS and state[count + 1]:
        ports, count = ports | state[count + 1], count + 1
    key[:] = 0
    key[0] = (ports << _PORTS) | (state[0] << _PHASE)
    while ports:
        port, holders = trailing_zeros(ports), 0
        for place in range(1, count + 1):
            holders |= ((state[place] >> port) & 1) << place
        while holders:
            (word, bit), others = _place_in_a_key(number), holders & (holders - 1)
            if word == len(key):
                return False
            key[word] |= (2 * trailing_zeros(holders) + (others != 0)) << bit
            holders, number = others, number + 1
        ports &= ports - 1
    return True


@inlined
def unpack(key: Array, state: Array) -> None:
    state[:] = 0
    state[0], ports, number = (key[0] >> _PHASE) & 3, key[0] >> _PORTS, 0
    while ports:
        word, bit = _place_in_a_key(number)
        label, number = (key[word] >> bit) & ((1 << _LABEL_BITS) - 1), number + 1
        state[label >> 1] |= ports & -ports
        ports &= ports - 1 + (label & 1)


@inlined
def begins_at_a_port(key: Array) -> bool:
    return (key[0] >> _PORTS) & 1 == 1  # type: ignore[no-any-return]


@kernel
def keys_of(states: Array, words: int) -> Array:
    keys = np.empty((len(states), words), np.int64)
    for number in range(len(states)):
        pack(states[number], keys[number])
    return keys


@kernel
def states_of(keys: Array) -> Array:
    states = np.empty((len(keys), ROW), np.int64)
    for number in range(len(keys)):
        unpack(keys[number], states[number])
    return states

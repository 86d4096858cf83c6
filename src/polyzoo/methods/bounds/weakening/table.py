"""A hash table from the fingerprints of states to their numbers.

A slot has the high half of a fingerprint and a number, or it is 0. So once in some billions of times a search finds a
wrong state, and the proof checks every arc again.
"""

import numpy as np

from polyzoo.methods.bounds.weakening.states import ROW, fingerprint, unpack
from polyzoo.runtime.compiled import Array, at, inlined, kernel

DEAD = 0
"""The number of the state with no component, which stands for all dead ones."""

_LOW_HALF = (1 << 32) - 1
_SLOTS_A_STATE = 1.7
_STATES_AT_ONCE = 32


@inlined
def home_of(slots: Array, digest: int) -> int:
    return (((digest & _LOW_HALF) >> 1) * len(slots)) >> 31


@inlined
def _slot_of(slots: Array, digest: int) -> int:
    slot = home_of(slots, digest)
    while slots[at(slot)] and (slots[at(slot)] ^ digest) >> 32:
        slot = slot + 1 if slot + 1 < len(slots) else 0
    return slot


@inlined
def number_of(slots: Array, digest: int) -> int:
    """DEAD if there is no such state."""
    return slots[at(_slot_of(slots, digest))] & _LOW_HALF  # type: ignore[no-any-return]


@inlined
def enter(slots: Array, digest: int, number: int) -> None:
    slots[at(_slot_of(slots, digest))] = (digest & ~_LOW_HALF) | number


@inlined
def fetch(slots: Array, digests: Array, homes: Array) -> None:
    """Reads the first slot of each. With no branch between them, the processor waits for all those reads together."""
    for place in range(len(digests)):
        homes[place] = slots[at(home_of(slots, digests[place]))]


@kernel
def _enter_all(slots: Array, keys: Array) -> None:
    state = np.empty(ROW, np.int64)
    digests, homes = np.zeros(_STATES_AT_ONCE, np.int64), np.empty(_STATES_AT_ONCE, np.int64)
    for first in range(1, len(keys), _STATES_AT_ONCE):
        numbers = range(first, min(first + _STATES_AT_ONCE, len(keys)))
        for number in numbers:
            unpack(keys[number], state)
            digests[number - first] = fingerprint(state)
        fetch(slots, digests, homes)
        for number in numbers:
            enter(slots, digests[number - first], number)


def table_of(keys: Array, capacity: int) -> Array:
    slots = np.zeros(int(_SLOTS_A_STATE * capacity) + 1, np.int64)
    _enter_all(slots, keys)
    return slots

"""The kernels that move a table of states one step on. An arc is one choice of one state.

`choices` has the next signature of each arc, and then what each adds to the size. `sources` has the state of each arc.
It is None if every state has two arcs, and the kernels are compiled apart for that case.
"""

import numpy as np

from polyzoo.methods.transfer.engine.lanes import WIDTH, any_lane, greatest, lanes, least, load, store, where
from polyzoo.methods.transfer.engine.rule_set import DEAD
from polyzoo.methods.transfer.engine.states import SCRAMBLE, opened, put_signature, room_for, signature_at, window
from polyzoo.runtime.compiled import Array, allocating, at, inlined, kernel, leading_zeros, signed

_ABOVE_ANY_SIZE = 8000
_SLOTS_AN_ARC = 4


def empty_slots(arcs: int) -> Array:
    """A hash table for them. The smaller it is, the more of it stays in the cache."""
    return np.zeros(1 << (_SLOTS_AN_ARC * (arcs + 1)).bit_length(), np.uint16 if arcs + 1 < 2**16 else np.uint32)


@inlined
def _state_and_arc(sources: Array | None, states: int, turn: int) -> tuple[int, int]:
    """The arcs of a state take their turns together."""
    if sources is None:
        return turn >> 1, (turn & 1) * states + (turn >> 1)
    return signed(sources[at(turn)]), turn


@kernel
def merge(windows: Array, sources: Array | None, choices: Array, slots: Array) -> tuple[Array, Array, Array, Array]:
    """The distinct next signatures, the least and the greatest size of each, and which of them each arc leads to."""
    states, words, flat = len(windows), choices.ndim - 1, choices.reshape(-1)
    arcs, shift = len(flat) // words // 2, leading_zeros(len(slots) - 1)
    signatures, numbers = room_for(arcs + 2, choices[0]), np.empty(arcs, np.uint32)
    known, found = signatures.reshape(-1), 1
    for arc in range(arcs):
        # A free slot holds 0. With the signature stored there too, a free slot and a match end the search alike.
        signature = signature_at(flat, words, arc)
        put_signature(known, words, 0, signature)
        put_signature(known, words, found, signature)
        slot = at((signature[0] + (words - 1) * SCRAMBLE * signature[1]) * SCRAMBLE) >> at(shift)
        while signature_at(known, words, slots[slot]) != signature:
            slot = at(slot + at(1)) & at(len(slots) - 1)
        is_new = signed(slots[slot] == 0)
        slots[slot] = number = slots[slot] + (found & -is_new)
        numbers[arc] = number - 1
        found += is_new
    lows, highs = np.full(found - 1, _ABOVE_ANY_SIZE, np.int64), np.zeros(found - 1, np.int64)
    for turn in range(arcs):
        state, arc = _state_and_arc(sources, states, turn)
        _, low, high = opened(windows[at(state)])
        target, weight = numbers[at(arc)], signature_at(flat, words, arcs + arc)[0]
        lows[target], highs[target] = min(lows[target], low + weight), max(highs[target], high + weight)
    return signatures[1:found], lows, highs, numbers


@allocating
def _lengths(signatures: Array, lows: Array, highs: Array, pruning_bounds: Array, limit: int) -> tuple[Array, bool]:
    """How many sizes of each signature can still finish, and whether any signature is finished."""
    size = len(signatures)
    lengths, finished = np.empty(size, np.int64), lanes(0)
    for i in range(0, size, WIDTH):
        signature = load(signatures, i, size)
        high = least(load(highs, i, size), where(signature < 0, limit, limit - load(pruning_bounds, i, size)))
        store(lengths, i, size, where(signature == DEAD, 0, greatest(high + 1 - load(lows, i, size), 0)))
        finished |= signature < DEAD
    return lengths, any_lane(finished)


@kernel
def add_up(
    windows: Array,
    counts: Array,
    sources: Array | None,
    choices: Array,
    signatures: Array,
    lows: Array,
    highs: Array,
    numbers: Array,
    pruning_bounds: Array,
    limit: int,
) -> tuple[Array, Array, Array, bool, bool]:
    """The next states that can still finish; whether some may be finished; and whether a limb overflowed."""
    states, limbs, words = len(windows), counts.shape[1], signatures.ndim
    lengths, finished = _lengths(signatures, lows, highs, pruning_bounds, limit)
    kept, kept_windows = room_for(len(signatures) + 1, signatures), np.empty(len(signatures) + 1, np.int64)
    # Where each signature's counter of size 0 would lie, and where its counters end.
    homes = np.empty(2 * len(signatures), np.int64)
    all_signatures, kept_signatures, alive, counters = signatures.reshape(-1), kept.reshape(-1), 0, 0
    for target in range(len(signatures)):
        low, length = lows[target], lengths[target]
        put_signature(kept_signatures, words, alive, signature_at(all_signatures, words, target))
        kept_windows[at(alive)] = window(counters, low, low + length - 1)
        homes[at(2 * target)], homes[at(2 * target + 1)] = counters - low, counters + length
        alive += length > 0
        counters += length
    old, new, flat = counts.reshape(-1), np.zeros(counters * limbs + WIDTH, np.int64), choices.reshape(-1)
    seen, lane = lanes(0), load(np.arange(WIDTH), 0, WIDTH)
    for turn in range(len(numbers)):
        state, arc = _state_and_arc(sources, states, turn)
        start, low, high = opened(windows[at(state)])
        target, weight = numbers[at(arc)], signature_at(flat, words, len(numbers) + arc)[0]
        end = homes[at(2 * target + 1)]
        first = min(homes[at(2 * target)] + low + weight, end)
        taken, put, left = start * limbs, first * limbs, min(high - low + 1, end - first) * limbs
        while True:  # whole vectors are added, with zeros past the window's end
            total = load(new, put, put + WIDTH) + (load(old, taken, len(old)) & (lane < left))
            store(new, put, put + WIDTH, total)
            seen |= total
            taken, put, left = taken + WIDTH, put + WIDTH, left - WIDTH
            if left <= 0:
                break
    new_counts = new[: counters * limbs].reshape(counters, limbs)
    return kept[:alive], kept_windows[:alive], new_counts, finished, any_lane(seen >> 62)


@kernel
def finished_counters(signatures: Array, windows: Array) -> list[tuple[int, int, int]]:
    """For each counter of a finished shape: its tag, its size and its row in `counts`."""
    flat, found = signatures.reshape(-1), []
    for state in range(len(signatures)):
        signature, sign = signature_at(flat, signatures.ndim, state)
        if sign < 0:
            start, low, high = opened(windows[state])
            for size in range(low, high + 1):
                found.append((DEAD - 1 - signature, size, start + size - low))
    return found

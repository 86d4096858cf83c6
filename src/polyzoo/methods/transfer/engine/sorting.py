"""Sort states into classes, so that those which agree in some bits of the signature are in one class."""

import numpy as np

from polyzoo.methods.transfer.engine.lanes import WIDTH, load, store
from polyzoo.methods.transfer.engine.states import (
    SCRAMBLE,
    States,
    opened,
    own_counters,
    put_signature,
    signature_at,
    window,
)
from polyzoo.runtime.compiled import Array, at, kernel, signed


def sorted_states(parts: list[States], mask: int, classes: int) -> tuple[States, Array]:
    """Also the first state and the first counter of each class, and of one more. Empties `parts`, to free them."""
    limbs, signature_shape = max(part.counts.shape[1] for part in parts), parts[0].signatures.shape[1:]
    edges = np.zeros((classes + 1, 2), np.int64)
    chosen = [_classes(part.signatures, part.windows, mask, edges[1:].reshape(-1)) for part in parts]
    states, counters = np.cumsum(edges, axis=0, out=edges)[-1].tolist()
    signatures, windows = np.empty((states, *signature_shape), np.int64), np.empty(states, np.int64)
    counts, free = np.empty((counters, limbs), np.int64), edges.flatten()
    while parts:
        old = _with_limbs(parts.pop(), limbs)
        _scatter(*old, chosen.pop(), free, edges.reshape(-1), signatures, windows, counts)
    return States(signatures, windows, counts), edges


def _with_limbs(states: States, limbs: int) -> States:
    if states.counts.shape[1] == limbs:
        return states
    windows, counts = own_counters(states.windows, states.counts)
    return States(states.signatures, windows, np.pad(counts, ((0, 0), (0, limbs - counts.shape[1]))))


@kernel
def _classes(signatures: Array, windows: Array, mask: int, sizes: Array) -> Array:
    """The class of each state. Adds to `sizes` the states and the counters of each class, in turn."""
    chosen, flat, classes = np.empty(len(signatures), np.uint32), signatures.reshape(-1), len(sizes) // 2
    for state in range(len(signatures)):
        mixed = (signature_at(flat, signatures.ndim, state)[0] & mask) * SCRAMBLE
        chosen[state] = number = (((((mixed ^ (mixed >> 31)) * SCRAMBLE) >> 32) & 0x7FFFFFFF) * classes) >> 31
        _, low, high = opened(windows[state])
        sizes[at(2 * number)] += 1
        sizes[at(2 * number + 1)] += high - low + 1
    return chosen


@kernel
def _scatter(
    signatures: Array,
    windows: Array,
    counts: Array,
    chosen: Array,
    free: Array,
    edges: Array,
    new_signatures: Array,
    new_windows: Array,
    new_counts: Array,
) -> None:
    """Copy each state to the first `free` state and counter of its class. What is still free may be spoiled."""
    limbs, words = counts.shape[1], signatures.ndim
    old, new, old_flat, new_flat = (
        counts.reshape(-1),
        new_counts.reshape(-1),
        signatures.reshape(-1),
        new_signatures.reshape(-1),
    )
    for state in range(len(signatures)):
        number = 2 * signed(chosen[state])
        start, low, high = opened(windows[state])
        row, put, end = free[at(number)], free[at(number + 1)], edges[at(number + 3)]
        put_signature(new_flat, words, row, signature_at(old_flat, words, state))
        new_windows[at(row)] = window(put, low, high)
        free[at(number)], free[at(number + 1)] = row + 1, put + high - low + 1
        for i in range(0, (high - low + 1) * limbs, WIDTH):
            store(new, put * limbs + i, end * limbs, load(old, start * limbs + i, len(old)))

"""A table of states with their counts.

    signatures    k0        k1     k2           A state holds one counter for each size from `low` to `high`, the
    low     7         9      8            only sizes that it has and that can still finish within the limit.
    high    9         9      9            The counters of all states lie end to end in `counts`, each state's
    start   0         3      4            from `start` on. These three numbers share one word, its window.
    counts  c7 c8 c9  c9     c8 c9        A counter is a row of limbs, worth 2^(LIMB_BITS·i) each.

Limbs are added without carries. When a sum reaches 2^62, the step is done again after the carries are made,
with one more limb if the top one needs it. So counts are exact at any size, and wide only where they must be.

A signature is a word, or a row of two. So the number of its words is that of the dimensions of `signatures`, which the
compiler knows: each kernel is compiled apart for the two kinds.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from polyzoo.runtime.compiled import Array, allocating, at, inlined

LIMB_BITS = 44
SCRAMBLE = 0x2545F4914F6CDD1D

Signature = tuple[int, int]
"""Its low word and its high word, which may be one and the same."""


class States(NamedTuple):
    signatures: Array
    windows: Array
    counts: Array


def first_states(words: int = 1) -> States:
    return States(np.zeros(shape_of_signatures(1, words), np.int64), np.zeros(1, np.int64), np.ones((1, 1), np.int64))


def shape_of_signatures(number: int, words: int) -> tuple[int, ...]:
    return (number, words)[:words]


def number(limbs: list[int]) -> int:
    return sum(limb << (LIMB_BITS * i) for i, limb in enumerate(limbs))


def least_sizes(windows: Array) -> Array:
    return windows & 4095


def own_counters(windows: Array, counts: Array) -> tuple[Array, Array]:
    """Without the counters of other parts that share the array."""
    first, (last, low, high) = windows[0] >> 24, opened(windows[-1])
    return windows - (first << 24), counts[first : last + high - low + 1]


def by_rounds(states: States, round_sizes: int) -> Iterator[tuple[int, States]]:
    """Round r has the counters whose size, divided by `round_sizes`, rounds down to r. None is copied."""
    start, low, high = states.windows >> 24, least_sizes(states.windows), least_sizes(states.windows >> 12)
    for turn in range(np.min(low) // round_sizes, np.max(high) // round_sizes + 1):
        first, last = np.maximum(low, turn * round_sizes), np.minimum(high, (turn + 1) * round_sizes - 1)
        if len(taken := np.flatnonzero(first <= last)):
            windows = ((start + first - low) << 24) | (last << 12) | first
            yield turn, States(states.signatures[taken], windows[taken], states.counts)


def carried(windows: Array, counts: Array, modulus: int = 0) -> tuple[Array, Array]:
    """The same numbers with their carries made. Or else their residues, which keep to one limb."""
    windows, counts = own_counters(windows, counts)
    if modulus:
        return windows, counts % modulus
    carries = counts >> LIMB_BITS
    result = np.zeros((len(counts), counts.shape[1] + bool(carries[:, -1].any())), np.int64)
    result[:, : counts.shape[1]] = counts & ((1 << LIMB_BITS) - 1)
    result[:, 1:] += carries[:, : result.shape[1] - 1]
    return windows, result


@inlined
def window(start: int, low: int, high: int) -> int:
    return (start << 24) | (high << 12) | low


@inlined
def opened(window: int) -> tuple[int, int, int]:
    return window >> 24, window & 4095, (window >> 12) & 4095


@allocating
def room_for(number: int, signatures: Array) -> Array:
    """For so many signatures of that kind."""
    return np.empty((number, *signatures.shape[1:]), np.int64)


@inlined
def signature_at(flat: Array, words: int, i: int) -> Signature:
    return flat[at(i * words)], flat[at(i * words + words - 1)]


@inlined
def put_signature(flat: Array, words: int, i: int, signature: Signature) -> None:
    flat[at(i * words)], flat[at(i * words + words - 1)] = signature

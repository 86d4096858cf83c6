"""A batch is some states in the order of their buckets, so that any range of buckets is one piece of it.

It lies loose in memory, or is packed into bytes for a file or for another machine. A packed state is the words of its
signature, its least size, its number of further sizes and its limbs, each with seven bits to a byte and the low ones
first.
"""

from typing import NamedTuple, Protocol

import numpy as np

from polyzoo.methods.transfer.engine.sorting import sorted_states
from polyzoo.methods.transfer.engine.states import States, opened, shape_of_signatures, window
from polyzoo.runtime.compiled import Array, at, inlined, kernel, signed

BUCKETS = 4096
_WORD_BYTES, _LONGEST_NUMBER = 8, 10


class BucketIndex(NamedTuple):
    """The buckets that are not empty, and the first state and counter of each, and of one more.

    A batch waits until no batch of an earlier `round` is left.
    """

    buckets: Array
    edges: Array
    words: int
    limbs: int
    round: int = 0

    def sizes(self) -> Array:
        """Of each of those buckets, in bytes, when loose."""
        return np.diff(self.edges @ [_WORD_BYTES * (self.words + 1), _WORD_BYTES * self.limbs])

    def size(self) -> int:
        return int(self.sizes().sum())

    def span(self, buckets: range) -> tuple[int, int]:
        start, stop = self.buckets.searchsorted((buckets.start, buckets.stop)).tolist()
        return start, stop


class Batch(Protocol):
    @property
    def contents(self) -> BucketIndex: ...

    def packed(self) -> "Packed": ...


class Bytes(Protocol):
    """An array, or a stretch of a file."""

    def __getitem__(self, part: slice, /) -> Array: ...


class Packed(NamedTuple):
    contents: BucketIndex
    offsets: Array
    data: Bytes

    def packed(self) -> "Packed":
        """In memory."""
        return self._replace(data=self.data[0 : self.offsets[-1]])

    def only(self, buckets: range) -> "Packed":
        index, (start, stop) = self.contents, self.contents.span(buckets)
        edges, offsets = index.edges[start : stop + 1], self.offsets[start : stop + 1]
        index = index._replace(buckets=index.buckets[start:stop], edges=edges - edges[0])
        return Packed(index, offsets - offsets[0], self.data[offsets[0] : offsets[-1]])

    def piece(self, buckets: range) -> States:
        (_, edges, words, limbs, _), _, data = self.only(buckets)
        states, counters = edges[-1].tolist()
        signatures, windows = np.empty(shape_of_signatures(states, words), np.int64), np.empty(states, np.int64)
        counts = np.empty((counters, limbs), np.int64)
        _unpack(np.require(data, requirements="W"), signatures.reshape(-1), words, windows, counts.reshape(-1), limbs)
        return States(signatures, windows, counts)


class Loose(NamedTuple):
    contents: BucketIndex
    states: States

    def packed(self) -> Packed:
        (signatures, windows, counts), (_, edges, words, limbs, _) = self.states, self.contents
        data, offsets = _pack(signatures.reshape(-1), words, windows, counts.reshape(-1), limbs, edges[:, 0].copy())
        return Packed(self.contents, offsets, data)

    def piece(self, buckets: range) -> States:
        start, stop = (self.contents.edges[i, 0] for i in self.contents.span(buckets))
        return States(self.states.signatures[start:stop], self.states.windows[start:stop], self.states.counts)


def dealt(parts: list[States], mask: int, turn: int = 0) -> Loose:
    """A batch of that round. The masked bits of a signature choose its bucket. Empties `parts`, to free them."""
    states, edges = sorted_states(parts, mask, BUCKETS)
    buckets = np.flatnonzero(np.diff(edges[:, 0]))
    words, limbs = states.signatures.ndim, states.counts.shape[1]
    return Loose(BucketIndex(buckets, edges[np.append(buckets, BUCKETS)], words, limbs, turn), states)


@inlined
def _written(data: Array, end: int, number: int) -> int:
    rest = at(number)
    while rest >= at(128):
        data[at(end)], rest, end = rest | at(128), rest >> at(7), end + 1
    data[at(end)] = rest
    return end + 1


@inlined
def _read(data: Array, start: int) -> tuple[int, int]:
    number = shift = 0
    while True:
        byte = signed(data[at(start)])
        number, shift, start = number | ((byte & 127) << shift), shift + 7, start + 1
        if byte < 128:
            return number, start


@kernel
def _pack(
    signatures: Array, words: int, windows: Array, counts: Array, limbs: int, firsts: Array
) -> tuple[Array, Array]:
    """The bytes, and where those of each bucket begin. Pages of the buffer that stay unused take no memory."""
    data = np.empty(_LONGEST_NUMBER * (len(signatures) + len(windows) + len(counts)), np.uint8)
    offsets, end = np.zeros(len(firsts), np.int64), 0
    for bucket in range(len(firsts) - 1):
        for state in range(firsts[bucket], firsts[bucket + 1]):
            start, low, high = opened(windows[at(state)])
            for i in range(state * words, (state + 1) * words):
                end = _written(data, end, signatures[at(i)])
            end = _written(data, _written(data, end, low), high - low)
            for i in range(start * limbs, (start + high - low + 1) * limbs):
                end = _written(data, end, counts[at(i)])
        offsets[bucket + 1] = end
    return data[:end].copy(), offsets


@kernel
def _unpack(data: Array, signatures: Array, words: int, windows: Array, counts: Array, limbs: int) -> None:
    start = counters = 0
    for state in range(len(windows)):
        for i in range(state * words, (state + 1) * words):
            signatures[at(i)], start = _read(data, start)
        low, start = _read(data, start)
        further, start = _read(data, start)
        windows[state] = window(counters, low, low + further)
        for i in range(counters * limbs, (counters + further + 1) * limbs):
            counts[at(i)], start = _read(data, start)
        counters += further + 1

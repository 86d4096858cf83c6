"""The twisted cylinder (Barequet, Moffie, Ribó and Rote, 2006): cell i touches cells i ± 1 and i ± W.

    cells    a . b . a a        The boundary line is the last W cells, oldest first. It is stored as the W + 1 edges
    edges   ( ( ( ) ) . )       around them: a bracket where a run begins or ends, paired along the boundary of
                                its component, and a dot elsewhere. Those are Motzkin words, so they can be
ranked: a state's number is where its first half begins, plus its second half's place among those that fit it.
An edge takes two bits, the oldest edge the highest. A step drops the oldest edge and adds a newest one, so
neighbouring states have neighbouring successors, and a pass over the table reads memory nearly in order.
"""

from typing import NamedTuple

import numpy as np

from polyzoo.runtime.compiled import Array, inlined, kernel
from polyzoo.runtime.threads import in_parallel

_OPEN, _CLOSE = 1, 2
_HALVES_IN_A_PIECE = 256


class MotzkinRanking(NamedTuple):
    heads: Array  # the first halves, in order
    head_depths: Array
    head_starts: Array  # by a first half's bits: the number of its first state
    tails: Array  # the second halves, by the depth that they close and then in order
    tail_starts: Array  # by depth: where those begin in `tails`
    tail_places: Array  # by a second half's bits: its place among those of its depth
    tail_bits: int


def _halves(length: int, from_the_end: bool) -> tuple[Array, Array]:
    """The words that never go below depth 0, read from their outer end, with their depths."""
    words, depths = np.zeros(1, np.int64), np.zeros(1, np.int64)
    for i in range(length):
        deeper, shallower = (_CLOSE, _OPEN) if from_the_end else (_OPEN, _CLOSE)
        shift = 2 * (i if from_the_end else length - 1 - i)
        words = np.concatenate([words, words | (deeper << shift), words[depths > 0] | (shallower << shift)])
        depths = np.concatenate([depths, depths + 1, depths[depths > 0] - 1])
    order = np.lexsort((words, depths)) if from_the_end else np.argsort(words)
    return words[order], depths[order]


def ranking(width: int) -> MotzkinRanking:
    tail_length = width // 2 + 1
    heads, head_depths = _halves(width + 1 - tail_length, from_the_end=False)
    tails, tail_depths = _halves(tail_length, from_the_end=True)
    tail_starts = np.searchsorted(tail_depths, np.arange(tail_length + 3))
    tail_places = np.zeros(4**tail_length, np.int32)
    tail_places[tails] = np.arange(len(tails)) - tail_starts[tail_depths]
    sizes = np.diff(tail_starts)[head_depths]
    head_starts = np.zeros(4 ** (width + 1 - tail_length), np.int64)
    head_starts[heads] = np.cumsum(sizes) - sizes
    return MotzkinRanking(heads, head_depths, head_starts, tails, tail_starts, tail_places, 2 * tail_length)


@inlined
def _partner(word: int, bit: int, stride: int) -> int:
    """The bit of the bracket that pairs with the one at `bit`."""
    depth = ((word >> bit) & 1) - ((word >> (bit + 1)) & 1)
    while depth:
        bit += stride
        depth += ((word >> bit) & 1) - ((word >> (bit + 1)) & 1)
    return bit


@inlined
def _without_oldest(word: int, oldest: int) -> int:
    """0, the word of no state, if that loses a component."""
    second = (word >> (oldest - 2)) & 3
    if not word >> oldest:
        return word
    if second == _CLOSE:
        return 0
    if second == _OPEN:
        word ^= 3 << _partner(word, oldest - 2, -2)
    return (word ^ (_OPEN << (oldest - 2))) & ((1 << oldest) - 1)


@kernel
def _fill(ranks: MotzkinRanking, width: int, first: int, stop: int, successors: Array) -> None:
    oldest, tail_mask = 2 * (width + 1), (1 << ranks.tail_bits) - 1
    for i in range(first, stop):
        head, depth = ranks.heads[i], ranks.head_depths[i]
        state = ranks.head_starts[head]
        for tail in ranks.tails[ranks.tail_starts[depth] : ranks.tail_starts[depth + 1]]:
            word = (head << ranks.tail_bits) | tail
            filled = ((word ^ (_CLOSE if word & 3 else _OPEN)) << 2) | _CLOSE
            end = _partner(filled, oldest, -2) if filled >> oldest else 0
            if end:  # it joins the oldest cell, which was in another component
                filled ^= (3 << end) | (3 << _partner(filled, 0, 2))
            for choice, longer in enumerate((word << 2, filled if word else 0)):
                following = _without_oldest(longer, oldest)
                rank = ranks.head_starts[following >> ranks.tail_bits] + ranks.tail_places[following & tail_mask]
                successors[choice, state] = rank
            state += 1


def successor_table(width: int, states: int, jobs: int) -> Array:
    """For each state, the next after an empty and after a filled cell. State 0 is dead."""
    ranks, successors = ranking(width), np.empty((2, states), np.uint32)

    def fill(first: int) -> None:
        _fill(ranks, width, first, min(first + _HALVES_IN_A_PIECE, len(ranks.heads)), successors)

    for _ in in_parallel(fill, range(0, len(ranks.heads), _HALVES_IN_A_PIECE), jobs):
        pass
    return successors

"""The cheapest way to branch a state, and to cover what each branch leaves by states that are known.

A cover is a list of factors. Each takes some of the untried cells, and may forbid only cells that the scene forbids or
that an earlier factor took. Its value is the product of theirs.
"""

from typing import NamedTuple

import numpy as np

from polyzoo.methods.bounds.branching.board import Bitboard
from polyzoo.methods.bounds.branching.states import (
    MOST_IN_A_SCENE,
    Scene,
    empty_scene,
    images_of,
    lay_out,
    lay_out_branch,
    read_window,
    toggle,
    untried_word,
)
from polyzoo.methods.bounds.hashing import mixed
from polyzoo.runtime.compiled import Array, allocating, at, inlined, kernel, popcount

NO_FACTOR = -1
SYMMETRIES = 64
"""More than any lattice has. A factor is this times its state, plus its symmetry."""

_WIDEST_LAYER = 200
_FAVOUR = 1e-7


class StateIndex(NamedTuple):
    """Every image of every state, by its untried cells and then cheapest first.

    `numbers` has the factor of each. `slots` is a hash table of the first word and the first row that has it.
    """

    board: Bitboard
    images: Array
    numbers: Array
    values: Array
    slots: Array


class Policy(NamedTuple):
    """For each state: the cell to branch on; and without and with that cell, the factors and the subsets they take.

    `value` is what that gives, and `fallback` what the best cover by the other states would.
    """

    cell: Array
    factors: Array
    subsets: Array
    value: Array
    fallback: Array


def empty_policy(size: int) -> Policy:
    covers = (size, 2, MOST_IN_A_SCENE)
    factors, subsets = np.empty(covers, np.int32), np.empty(covers, np.int32)
    return Policy(np.empty(size, np.int8), factors, subsets, np.empty(size), np.empty(size))


@inlined
def _slot(slots: Array, word: int) -> int:
    slot = (mixed(word) >> 20) & (len(slots) - 1)
    while slots[slot, 0] and slots[slot, 0] != word:
        slot = (slot + 1) & (len(slots) - 1)
    return slot


@kernel
def _fill_slots(images: Array, starts: Array, slots: Array) -> None:
    for start in starts:
        slot = _slot(slots, images[start, 0])
        slots[slot, 0], slots[slot, 1] = images[start, 0], start


def _forbidden_counts(states: Array) -> Array:
    counts: Array = np.unpackbits(states[:, 1:].copy().view(np.uint8), axis=1).sum(axis=1)
    return counts


def index_of(board: Bitboard, states: Array, values: Array) -> StateIndex:
    # Ties go to the state that forbids more, and to fewer factors. Their gain may show only some branches later.
    values = values * (1 + _FAVOUR / (1 + _forbidden_counts(states)))
    by_value = np.argsort(values, kind="stable")
    images = images_of(board, states[by_value])
    order = np.argsort(images[:, 0], kind="stable")
    order = order[images[order, 0] != 0]
    owners, symmetries = by_value[order // len(board.matrices)], order % len(board.matrices)
    images = images[order]
    starts = np.flatnonzero(np.diff(images[:, 0], prepend=0))
    slots = np.zeros((4 << len(starts).bit_length(), 2), np.int64)
    _fill_slots(images, starts, slots)
    return StateIndex(board, images, owners * SYMMETRIES + symmetries, values[owners], slots)


@inlined
def _cheapest(index: StateIndex, scene: Scene, subset: int, earlier: int, banned: int) -> int:
    """The row of the best factor for a subset, which is not of the banned state; or NO_FACTOR."""
    word, corner = untried_word(index.board, scene, subset)
    slot = _slot(index.slots, word)
    if not index.slots[slot, 0]:
        return NO_FACTOR
    toggle(index.board, scene, earlier)
    read_window(index.board, scene.rows, corner, scene.words)
    toggle(index.board, scene, earlier)
    images, words = index.images, scene.words
    for row in range(index.slots[slot, 1], len(images)):
        if images[row, 0] != word:
            break
        forbids_too_much = 0
        for place in range(len(index.board.words)):
            forbids_too_much |= images[at(row), 1 + place] & ~words[place]
        if not forbids_too_much and index.numbers[row] // SYMMETRIES != banned:
            return row
    return NO_FACTOR


class _Scratch(NamedTuple):
    """A partial cover has a place in the first four arrays. `places` finds it by the cells that it leaves.

    It extends the cover at `parents[place]` by the factor in `rows[place]`.
    """

    rests: Array
    parents: Array
    rows: Array
    products: Array
    places: Array
    cuts: Array


@allocating
def _scratch(board: Bitboard) -> _Scratch:
    room = _WIDEST_LAYER * MOST_IN_A_SCENE
    rests, parents, rows = np.empty(room, np.int64), np.empty(room, np.int64), np.empty(room, np.int64)
    places, cuts = (
        np.zeros(1 << MOST_IN_A_SCENE, np.int16),
        np.empty((2 * len(board.normals) + 2) * MOST_IN_A_SCENE, np.int64),
    )
    return _Scratch(rests, parents, rows, np.empty(room), places, cuts)


@inlined
def _find_cuts(normals: Array, scene: Scene, count: int, scratch: _Scratch) -> int:
    """The subsets that a factor may take: either side of a line, one cell, or all but one. Gives their number."""
    everything, found, seen = (1 << count) - 1, 0, scratch.places
    for i in range(count):
        for line in range(len(normals) + 1):
            side = 1 << i
            if line < len(normals):
                a, b, c = normals[line, 0], normals[line, 1], normals[line, 2]
                level = a * scene.xs[i] + b * scene.ys[i] + c * scene.zs[i]
                for j in range(count):
                    side |= (a * scene.xs[j] + b * scene.ys[j] + c * scene.zs[j] <= level) << j
            if side != everything and not seen[side]:
                seen[side] = seen[everything ^ side] = 1
                scratch.cuts[found], scratch.cuts[found + 1] = side, everything ^ side
                found += 2
    for cut in scratch.cuts[:found]:
        seen[cut] = 0
    return found


@inlined
def _extend(index: StateIndex, scene: Scene, cuts: Array, banned: int, scratch: _Scratch, start: int, stop: int) -> int:
    """Add one factor to the partial covers from `start` to `stop`. Gives the place after the new ones."""
    rests, parents, rows, products, places, _ = scratch
    found = stop
    for place in range(start, stop):
        rest = rests[place]
        for cut in cuts:
            taken = cut & rest
            if taken == 0 or taken == rest:
                continue
            row = _cheapest(index, scene, taken, rests[0] ^ rest, banned)
            if row == NO_FACTOR:
                continue
            if not places[rest ^ taken] and found - stop < _WIDEST_LAYER:
                places[rest ^ taken], rests[found], products[found] = found, rest ^ taken, np.inf
                found += 1
            longer, product = places[rest ^ taken], products[place] * index.values[row]
            if longer and product < products[longer]:
                parents[longer], rows[longer], products[longer] = place, row, product
    for place in range(stop, found):
        places[rests[place]] = 0
    return found


@inlined
def _read_back(index: StateIndex, scratch: _Scratch, last_place: int, last_row: int, cover: Array) -> None:
    length, place = 1, last_place
    while place:
        length, place = length + 1, scratch.parents[place]
    place, row, later = last_place, last_row, 0
    for position in range(length - 1, -1, -1):
        cover[0, position], cover[1, position] = index.numbers[row], scratch.rests[place] ^ later
        place, row, later = scratch.parents[place], scratch.rows[place], scratch.rests[place]


@kernel
def _cover(index: StateIndex, scene: Scene, count: int, banned: int, scratch: _Scratch, cover: Array) -> float:
    """Gives the least value found, and puts that cover's factors and subsets in the two rows of `cover`.

    It tries one factor and two. It goes on to more only while there is no cover, which costs less and does as well.
    """
    cover[0, :] = NO_FACTOR
    if not count:
        return 1.0
    everything, cuts = (1 << count) - 1, scratch.cuts[: _find_cuts(index.board.normals, scene, count, scratch)]
    scratch.rests[0], scratch.products[0] = everything, 1.0
    best, start, stop = np.inf, 0, 1
    while start < stop:
        for place in range(start, stop):
            row = _cheapest(index, scene, scratch.rests[place], everything ^ scratch.rests[place], banned)
            if row != NO_FACTOR and scratch.products[place] * index.values[row] < best:
                best = scratch.products[place] * index.values[row]
                cover[0, :] = NO_FACTOR
                _read_back(index, scratch, place, row, cover)
        if start and best < np.inf:
            break
        start, stop = stop, _extend(index, scene, cuts, banned, scratch, start, stop)
    return best


@kernel
def choose(index: StateIndex, z: float, states: Array, are_known: bool, policy: Policy, first: int, stop: int) -> None:
    """Fill in the policy of those states, by the values in the index. If they `are_known`, they are in it."""
    board = index.board
    scene, scratch, covers = empty_scene(board), _scratch(board), np.empty((2, 2, MOST_IN_A_SCENE), np.int64)
    for number in range(first, stop):
        state, banned = states[number], number if are_known else NO_FACTOR
        policy.fallback[number] = _cover(index, scene, lay_out(board, state, scene), banned, scratch, covers[0])
        policy.value[number] = np.inf
        for cell in range(popcount(state[0])):
            value = 0.0
            for is_taken in range(2):
                count = lay_out_branch(board, state, cell, is_taken, scene)
                value += z**is_taken * _cover(index, scene, count, NO_FACTOR, scratch, covers[is_taken])
            if value < policy.value[number]:
                policy.value[number], policy.cell[number] = value, cell
                for is_taken in range(2):
                    for position in range(MOST_IN_A_SCENE):
                        policy.factors[number, is_taken, position] = covers[is_taken, 0, position]
                        policy.subsets[number, is_taken, position] = covers[is_taken, 1, position]

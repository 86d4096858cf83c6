"""New states that would split or forget less than the present covers do."""

import numpy as np

from polyzoo.methods.bounds.branching.board import Bitboard
from polyzoo.methods.bounds.branching.covers import NO_FACTOR, Policy
from polyzoo.methods.bounds.branching.states import (
    MOST_IN_A_SCENE,
    MOST_UNTRIED,
    Scene,
    empty_scene,
    lay_out_branch,
    read_window,
    toggle,
    untried_word,
)
from polyzoo.runtime.compiled import Array, allocating, inlined, kernel, popcount


@inlined
def _spread(board: Bitboard, scene: Scene, reached: Array, near: Array, met: Array) -> None:
    """Take one more step from the cells reached, and note the forbidden cells that stop it."""
    for row in range(len(reached)):
        near[row] = reached[row]
    for step in board.steps:
        rise = step[1] + board.plane * step[2]
        for row in range(max(0, rise), len(reached) + min(0, rise)):
            near[row] |= (reached[row - rise] << (step[0] + 1)) >> 1
    for row in range(len(reached)):
        met[row] |= near[row] & scene.rows[row]
        reached[row] = near[row] & board.cells[row] & ~scene.rows[row]


@allocating
def _within_margins(board: Bitboard, scene: Scene, subset: int) -> Array:
    """The rows of the points that lie no further past the subset's bounding box than the window does before it."""
    right = top = front = 0
    for i in range(MOST_IN_A_SCENE):
        if (subset >> i) & 1:
            right, top, front = max(right, scene.xs[i]), max(top, scene.ys[i]), max(front, scene.zs[i])
    rows = np.zeros_like(scene.rows)
    for z in range(front + board.margins[2] + 1):
        rows[board.plane * z : board.plane * z + top + board.margins[1] + 1] = (2 << (right + board.margins[0])) - 1
    return rows


@kernel
def _versions(board: Bitboard, scene: Scene, subset: int) -> list[Array]:
    """The subset as a state: with the forbidden cells that it can meet in one step, in two, and so on."""
    reached, near, met = np.zeros((3, len(scene.rows)), np.int64)
    toggle(board, Scene(scene.xs, scene.ys, scene.zs, reached, scene.words), subset)
    word, corner = untried_word(board, scene, subset)
    allowed = _within_margins(board, scene, subset)  # so that the state's images fit their words too
    found = [np.empty(0, np.int64) for _ in range(0)]  # so that numba knows the type
    for _ in range(board.farthest if word and popcount(subset) <= MOST_UNTRIED else 0):
        _spread(board, scene, reached, near, met)
        state = np.full(1 + len(board.window), word)
        read_window(board, met & allowed, corner, state[1:])
        if not found or (state != found[-1]).any():
            found.append(state)
    return found


@kernel
def propose(board: Bitboard, states: Array, policy: Policy, flows: Array) -> tuple[Array, Array]:
    """From the cells of each factor, and of each two together. Each comes with the flow through its cover."""
    scene = empty_scene(board)
    found = [(states[0], 0.0) for _ in range(0)]  # so that numba knows the type
    for number in range(len(states)):
        for is_taken in range(2 if flows[1, number] else 0):
            lay_out_branch(board, states[number], policy.cell[number], is_taken, scene)
            subsets = policy.subsets[number, is_taken][policy.factors[number, is_taken] != NO_FACTOR]
            for i in range(len(subsets)):
                for other in subsets[i:]:
                    for state in _versions(board, scene, subsets[i] | other):
                        found.append((state, flows[is_taken, number]))
                toggle(board, scene, subsets[i])
    proposals, shares = np.empty((len(found), states.shape[1]), np.int64), np.empty(len(found))
    for place, (state, flow) in enumerate(found):
        proposals[place], shares[place] = state, flow
    return proposals, shares

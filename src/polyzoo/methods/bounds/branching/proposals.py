"""New states that would split or forget less than the present covers do."""

import numpy as np

from polyzoo.methods.bounds.branching.covers import NO_FACTOR, Policy
from polyzoo.methods.bounds.branching.states import (
    MARGIN,
    MOST_IN_A_SCENE,
    MOST_UNTRIED,
    WORDS,
    Scene,
    empty_scene,
    four_rows,
    lay_out_branch,
    toggle,
    untried_word,
)
from polyzoo.runtime.compiled import Array, inlined, kernel, popcount

_FARTHEST = 5  # with 3 the proposals run out, and with 7 they crowd out better ones


@inlined
def _spread(reached: Array, scene: Scene, met: Array) -> None:
    """Take one more step from the cells reached, and note the forbidden cells that stop it."""
    below = 0
    for row in range(1, len(reached) - 1):
        here = reached[row]
        near = here | (here << 1) | (here >> 1) | below | reached[row + 1]
        met[row] |= near & scene.rows[row]
        reached[row], below = near & ~scene.rows[row], here


@kernel
def _versions(scene: Scene, subset: int) -> list[Array]:
    """The subset as a state: with the forbidden cells that it can meet in one step, in two, and so on."""
    reached, met = np.zeros_like(scene.rows), np.zeros_like(scene.rows)
    toggle(Scene(scene.xs, scene.ys, reached), subset)
    word, left, bottom = untried_word(scene, subset)
    # Each image of the state must fit its words, so nothing may lie more than MARGIN outside the bounding box.
    right, top = left, bottom
    for i in range(MOST_IN_A_SCENE):
        if (subset >> i) & 1:
            right, top = max(right, scene.xs[i]), max(top, scene.ys[i])
    found = [np.empty(WORDS, np.int64) for _ in range(0)]  # so that numba knows the type
    for _ in range(_FARTHEST if word and popcount(subset) <= MOST_UNTRIED else 0):
        _spread(reached, scene, met)
        met &= (2 << (right + MARGIN)) - 1
        met[top + MARGIN + 1 :] = 0
        state = np.full(WORDS, word)
        for quarter in range(4):
            state[1 + quarter] = four_rows(met, left, bottom, quarter)
        if not found or (state != found[-1]).any():
            found.append(state)
    return found


@kernel
def propose(states: Array, policy: Policy, flows: Array) -> tuple[Array, Array]:
    """From the cells of each factor, and of each two together. Each comes with the flow through its cover."""
    scene = empty_scene()
    found = [(states[0], 0.0) for _ in range(0)]  # so that numba knows the type
    for number in range(len(states)):
        for is_taken in range(2 if flows[1, number] else 0):
            lay_out_branch(states[number], policy.cell[number], is_taken, scene)
            subsets = policy.subsets[number, is_taken][policy.factors[number, is_taken] != NO_FACTOR]
            for i in range(len(subsets)):
                for other in subsets[i:]:
                    for state in _versions(scene, subsets[i] | other):
                        found.append((state, flows[is_taken, number]))
                toggle(scene, subsets[i])
    proposals, shares = np.empty((len(found), WORDS), np.int64), np.empty(len(found))
    for place, (state, flow) in enumerate(found):
        proposals[place], shares[place] = state, flow
    return proposals, shares

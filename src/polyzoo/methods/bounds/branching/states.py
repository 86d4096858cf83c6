"""A state is a set U of untried cells and a set X of forbidden ones, up to translation.

    . x u .      It is five words. The first has U, in 8 rows of 8 bits, with its bounding box in the corner. The
    u x x u      other four have X, in 16 rows of 16 bits, whose corner lies MARGIN cells further out each way.
    . u . .      Each untried cell has a forbidden neighbour, since it was found from one.

A scene is a state, or what a branch leaves of one, laid out on a board of 32 rows. There a subset of its untried cells
is a mask over their list.
"""

from typing import NamedTuple

import numpy as np

from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.runtime.compiled import Array, allocating, inlined, kernel, trailing_zeros

WORDS, SIDE, MARGIN = 5, 8, 4
MOST_UNTRIED = 12
MOST_IN_A_SCENE = MOST_UNTRIED + 2  # a cell of U gives way to at most three
CORNER = 12
"""Where the bounding box of a state's untried cells begins on the board."""

MATRICES = np.array([(a, b, c, d) for (a, c), (b, d) in (each.axes for each in SQUARE.group)])
"""The symmetries (a, b, c, d), which take (x, y) to (ax + by, cx + dy)."""

SEED = np.array([[1, 1 << (16 * (MARGIN - 1) + MARGIN), 0, 0, 0]])
"""One untried cell, over a forbidden one. Copies of it can cover any scene."""


class Scene(NamedTuple):
    """The coordinates of the untried cells, in arrays with room to spare, and the rows of the forbidden ones."""

    xs: Array
    ys: Array
    rows: Array


@allocating
def empty_scene() -> Scene:
    return Scene(
        np.empty(MOST_IN_A_SCENE + 1, np.int64), np.empty(MOST_IN_A_SCENE + 1, np.int64), np.empty(32, np.int64)
    )


@inlined
def lay_out(state: Array, scene: Scene) -> int:
    """Gives the number of untried cells."""
    scene.rows[:] = 0
    for row in range(16):
        scene.rows[CORNER - MARGIN + row] = ((state[1 + row // 4] >> (16 * (row % 4))) & 0xFFFF) << (CORNER - MARGIN)
    untried, count = state[0], 0
    while untried:
        bit = trailing_zeros(untried)
        scene.xs[count], scene.ys[count] = CORNER + bit % SIDE, CORNER + bit // SIDE
        untried, count = untried & (untried - 1), count + 1
    return count


@inlined
def lay_out_branch(state: Array, cell: int, is_taken: int, scene: Scene) -> int:
    """The cell of that number becomes forbidden. If it is taken, its free neighbours become untried."""
    xs, ys, rows = scene
    count = lay_out(state, scene) - 1
    x, y = xs[cell], ys[cell]
    xs[cell], ys[cell] = xs[count], ys[count]
    rows[y] |= 1 << x
    if is_taken:
        for near_x, near_y in (x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1):
            is_new = not (rows[near_y] >> near_x) & 1
            for i in range(count):
                is_new &= xs[i] != near_x or ys[i] != near_y
            if is_new:
                xs[count], ys[count] = near_x, near_y
                count += 1
    return count


@kernel
def branch_cells(state: Array, cell: int, is_taken: int) -> Array:
    """The untried cells that a branch leaves, in the order in which masks number them."""
    scene = empty_scene()
    count = lay_out_branch(state, cell, is_taken, scene)
    return np.column_stack((scene.xs[:count], scene.ys[:count]))


@inlined
def untried_word(scene: Scene, subset: int) -> tuple[int, int, int]:
    """The first word of a subset, which is 0 if it does not fit; and the corner of its bounding box."""
    left, bottom, rest = 32, 32, subset
    while rest:
        i = trailing_zeros(rest)
        left, bottom, rest = min(left, scene.xs[i]), min(bottom, scene.ys[i]), rest & (rest - 1)
    word, rest = 0, subset
    while rest:
        i = trailing_zeros(rest)
        x, y = scene.xs[i] - left, scene.ys[i] - bottom
        if max(x, y) >= SIDE:
            return 0, left, bottom
        word, rest = word | (1 << (SIDE * y + x)), rest & (rest - 1)
    return word, left, bottom


@inlined
def toggle(scene: Scene, subset: int) -> None:
    """Forbid these untried cells, or free them again."""
    while subset:
        i = trailing_zeros(subset)
        scene.rows[scene.ys[i]] ^= 1 << scene.xs[i]
        subset &= subset - 1


@inlined
def four_rows(rows: Array, left: int, bottom: int, quarter: int) -> int:
    """One of the four words of X, for untried cells with that corner."""
    word = 0
    for row in range(4):
        word |= ((rows[bottom - MARGIN + 4 * quarter + row] >> (left - MARGIN)) & 0xFFFF) << (16 * row)
    return word


@inlined
def _turn(state: Array, symmetry: int, image: Array) -> None:
    a, b, c, d = MATRICES[symmetry]
    left, bottom, rest = SIDE, SIDE, state[0]
    while rest:
        y, x = divmod(trailing_zeros(rest), SIDE)
        left, bottom, rest = min(left, a * x + b * y), min(bottom, c * x + d * y), rest & (rest - 1)
    image[:] = 0
    rest = state[0]
    while rest:
        y, x = divmod(trailing_zeros(rest), SIDE)
        image[0] |= 1 << (SIDE * (c * x + d * y - bottom) + a * x + b * y - left)
        rest &= rest - 1
    for quarter in range(4):
        rest = state[1 + quarter]
        while rest:
            bit = trailing_zeros(rest)
            x, y = (bit & 15) - MARGIN, (bit >> 4) + 4 * quarter - MARGIN
            place = 16 * (c * x + d * y - bottom + MARGIN) + a * x + b * y - left + MARGIN
            image[1 + (place >> 6)] |= 1 << (place & 63)
            rest &= rest - 1


@kernel
def images_of(states: Array) -> Array:
    """Row 8·i + g is state i under symmetry g."""
    images = np.empty((len(MATRICES) * len(states), WORDS), np.int64)
    for row in range(len(images)):
        _turn(states[row // len(MATRICES)], row % len(MATRICES), images[row])
    return images


@inlined
def mixed(word: int) -> int:
    word *= -0x61C8864680B583EB
    return (word ^ (word >> 32)) * -0x61C8864680B583EB


@kernel
def fingerprints(states: Array) -> Array:
    """The same for all images of a state. A collision only loses a proposal."""
    image, least = np.empty(WORDS, np.int64), np.full(len(states), 2**63 - 1)
    for number, state in enumerate(states):
        for symmetry in range(len(MATRICES)):
            _turn(state, symmetry, image)
            digest = 0
            for word in image:
                digest = mixed(digest + int(word))
            least[number] = min(least[number], digest)
    return least

"""A state is a set U of untried cells and a set X of forbidden ones, up to translation.

    . x u .      It is a row of words. The first has U, in 8 rows of 8 bits, with its bounding box in the corner. The
    u x x u      others have X, in the window of 16 rows of 16 bits around that. In space, those sides are 4 and 8.
    . u . .      Each untried cell has a forbidden neighbour, since it was found from one.

A scene is a state, or what a branch leaves of one, laid out on the board. There a subset of its untried cells is a mask
over their list.
"""

from typing import NamedTuple

import numpy as np

from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.methods.bounds.branching.board import Bitboard, first_cell, steps_of
from polyzoo.methods.bounds.hashing import mixed
from polyzoo.runtime.compiled import Array, allocating, at, inlined, kernel, trailing_zeros

MOST_UNTRIED = 12
MOST_IN_A_SCENE = MOST_UNTRIED + 6  # a cell of U gives way to at most seven

Point = tuple[int, int, int]


class Scene(NamedTuple):
    """The untried cells, in arrays with room to spare; the rows of the forbidden ones; and room for a window."""

    xs: Array
    ys: Array
    zs: Array
    rows: Array
    words: Array


@allocating
def empty_scene(board: Bitboard) -> Scene:
    xs, ys, zs = np.empty((3, MOST_IN_A_SCENE + 1), np.int64)
    return Scene(xs, ys, zs, np.empty_like(board.cells), np.empty(len(board.window), np.int64))


@inlined
def point_at(place: int, side: int) -> Point:
    """In a box with that side, which is a power of 2."""
    bits = trailing_zeros(side)
    return place & (side - 1), (place >> bits) & (side - 1), place >> (2 * bits)


@inlined
def _first_row(board: Bitboard, corner: Point) -> int:
    """Of the window around a box with that corner."""
    return corner[1] - board.margins[1] + board.plane * (corner[2] - board.margins[2])


@inlined
def lay_out(board: Bitboard, state: Array, scene: Scene) -> int:
    """Gives the number of untried cells."""
    scene.rows[:] = 0
    first, bits, (left, bottom, back) = _first_row(board, board.corner), 2 * board.side, board.corner
    for word in range(len(board.window)):
        for place in range(board.window.shape[1]):
            row = (state[1 + word] >> (bits * place)) & ((1 << bits) - 1)
            scene.rows[first + board.window[word, place]] = row << (left - board.margins[0])
    untried, count = state[0], 0
    while untried:
        x, y, z = point_at(trailing_zeros(untried), board.side)
        scene.xs[count], scene.ys[count], scene.zs[count] = left + x, bottom + y, back + z
        untried, count = untried & (untried - 1), count + 1
    return count


@inlined
def lay_out_branch(board: Bitboard, state: Array, cell: int, is_taken: int, scene: Scene) -> int:
    """The cell of that number becomes forbidden. If it is taken, its free neighbours become untried."""
    xs, ys, zs, rows, _ = scene
    count = lay_out(board, state, scene) - 1
    toggle(board, scene, 1 << cell)
    old_x, old_y, old_z = xs[cell], ys[cell], zs[cell]
    xs[cell], ys[cell], zs[cell] = xs[count], ys[count], zs[count]
    for step in range(len(board.steps) if is_taken else 0):
        x, y, z = old_x + board.steps[step, 0], old_y + board.steps[step, 1], old_z + board.steps[step, 2]
        is_new = ((board.cells[y + board.plane * z] & ~rows[y + board.plane * z]) >> x) & 1
        for i in range(count):
            is_new &= xs[i] != x or ys[i] != y or zs[i] != z
        if is_new:
            xs[count], ys[count], zs[count] = x, y, z
            count += 1
    return count


@kernel
def branch_cells(board: Bitboard, state: Array, cell: int, is_taken: int) -> Array:
    """The untried cells that a branch leaves, in the order in which masks number them."""
    scene = empty_scene(board)
    count = lay_out_branch(board, state, cell, is_taken, scene)
    return np.column_stack((scene.xs[:count], scene.ys[:count], scene.zs[:count]))


@inlined
def _translation_before(board: Bitboard, corner: Point) -> Point:
    left, bottom, back = corner
    return left - (left + bottom) % board.period if board.period > 1 else left, bottom, back


@inlined
def untried_word(board: Bitboard, scene: Scene, subset: int) -> tuple[int, Point]:
    """The first word of a subset, which is 0 if it does not fit; and the corner of its box."""
    left, bottom, back, rest = board.plane, board.plane, board.plane, subset
    while rest:
        i, rest = at(trailing_zeros(rest)), rest & (rest - 1)
        left, bottom, back = min(left, scene.xs[i]), min(bottom, scene.ys[i]), min(back, scene.zs[i])
    corner, word, rest = _translation_before(board, (left, bottom, back)), 0, subset
    while rest:
        i, rest = at(trailing_zeros(rest)), rest & (rest - 1)
        x, y, z = scene.xs[i] - corner[0], scene.ys[i] - corner[1], scene.zs[i] - corner[2]
        if x | y | z >= board.side:
            return 0, corner
        word |= 1 << (x + board.side * (y + board.side * z))
    return word, corner


@inlined
def toggle(board: Bitboard, scene: Scene, subset: int) -> None:
    """Forbid these untried cells, or free them again."""
    while subset:
        i, subset = at(trailing_zeros(subset)), subset & (subset - 1)
        scene.rows[at(scene.ys[i] + board.plane * scene.zs[i])] ^= 1 << scene.xs[i]


@inlined
def read_window(board: Bitboard, rows: Array, corner: Point, words: Array) -> None:
    """The words of X, for untried cells whose box has that corner."""
    first, left, bits = _first_row(board, corner), corner[0] - board.margins[0], 2 * board.side
    for word in range(len(board.words)):
        found = 0
        for place in range(len(board.words)):  # a word has as many rows as a window has words
            found |= ((rows[at(first + board.window[word, place])] >> left) & ((1 << bits) - 1)) << (bits * place)
        words[word] = found


@inlined
def _image_of(matrix: Array, x: int, y: int, z: int) -> Point:
    a, b, c = matrix[0], matrix[1], matrix[2]
    return a[0] * x + a[1] * y + a[2] * z, b[0] * x + b[1] * y + b[2] * z, c[0] * x + c[1] * y + c[2] * z


@inlined
def _move(words: Array, side: int, margins: Point, matrix: Array, corner: Point, image: Array) -> bool:
    """Turn the cells of a box or a window, and put that corner at the origin. Gives whether they still fit."""
    image[:] = 0
    for word in range(len(words)):
        rest = words[word]
        while rest:
            x, y, z = point_at(64 * word + trailing_zeros(rest), side)
            x, y, z = _image_of(matrix, x - margins[0], y - margins[1], z - margins[2])
            x, y, z = x - corner[0] + margins[0], y - corner[1] + margins[1], z - corner[2] + margins[2]
            if not 0 <= x | y | z < side:
                return False
            place, rest = x + side * (y + side * z), rest & (rest - 1)
            image[place >> 6] |= 1 << (place & 63)
    return True


@inlined
def _turn(board: Bitboard, state: Array, symmetry: int, image: Array) -> None:
    """The image's first word is 0 if it does not fit, as may happen where the axes are slanted."""
    left, bottom, back, rest, matrix = board.plane, board.plane, board.plane, state[0], board.matrices[symmetry]
    while rest:
        x, y, z = _image_of(matrix, *point_at(trailing_zeros(rest), board.side))
        left, bottom, back, rest = min(left, x), min(bottom, y), min(back, z), rest & (rest - 1)
    corner = _translation_before(board, (left, bottom, back))
    fits = _move(state[:1], board.side, (0, 0, 0), matrix, corner, image[:1])
    if not (fits and _move(state[1:], 2 * board.side, board.margins, matrix, corner, image[1:])):
        image[0] = 0


@kernel
def images_of(board: Bitboard, states: Array) -> Array:
    """With G symmetries, row G·i + g is state i under symmetry g."""
    images = np.empty((len(board.matrices) * len(states), states.shape[1]), np.int64)
    for row in range(len(images)):
        _turn(board, states[row // len(board.matrices)], row % len(board.matrices), images[row])
    return images


@kernel
def fingerprints(board: Bitboard, states: Array) -> Array:
    """The same for all images of a state. A collision only loses a proposal."""
    image, least = np.empty(states.shape[1], np.int64), np.full(len(states), 2**63 - 1)
    for number, state in enumerate(states):
        for symmetry in range(len(board.matrices)):
            _turn(board, state, symmetry, image)
            digest = 0
            for word in image:
                digest = mixed(digest + int(word))
            least[number] = min(least[number], digest) if image[0] else least[number]
    return least


def seeds(lattice: Lattice, board: Bitboard) -> Array:
    """The first cell, untried, after one forbidden neighbour of each kind. Copies of these can cover any scene."""
    steps, start, side = steps_of(lattice), first_cell(lattice), 2 * board.side
    kinds = ({x for each in lattice.group for x in each.image([step])}.intersection(steps) for step in steps)
    earliest = sorted({min(kind, key=lambda step: step[::-1]) for kind in kinds})
    states = np.zeros((len(earliest), 1 + len(board.window)), np.uint64)
    for state, step in zip(states, earliest, strict=True):
        place = sum(
            (x + dx + board.margins[axis]) * side**axis for axis, (x, dx) in enumerate(zip(start, step, strict=True))
        )
        state[0], state[1 + place // 64] = 1 << start[0], 1 << (place % 64)
    return states.view(np.int64)

"""The leading eigenvectors of a graph of states, in floats. Nothing here is a proof.

The states are in the order of their keys, so an empty cell leads to an earlier one. One pass can therefore sum over any
number of empty cells. It adds one filled cell, so its eigenvalue is the growth constant.
"""

import numpy as np

from polyzoo.runtime.compiled import Array, kernel

_DAMPING = 0.85  # calms the modes that circle the cylinder
_NEGLIGIBLE = 1e-25  # floats far below it are slow


@kernel
def _move_towards(vector: Array, image: Array) -> float:
    """Gives the ratio of their sums."""
    old_sum = new_sum = 0.0
    for state in range(1, len(vector)):
        old_sum, new_sum = old_sum + vector[state], new_sum + image[state]
    for state in range(1, len(vector)):
        entry = (1 - _DAMPING) * vector[state] + _DAMPING * old_sum / new_sum * image[state]
        vector[state] = entry if entry > _NEGLIGIBLE else 0
    return new_sum / old_sum


@kernel
def _pass_backwards(successors: Array, values: Array, image: Array) -> None:
    for state in range(1, len(values)):
        image[state] = values[successors[state, 1]]
    for state in range(1, len(values)):
        image[state] += image[successors[state, 0]]


@kernel
def _pass_forwards(successors: Array, arrivals: Array, image: Array) -> None:
    image[:] = 0
    for state in range(1, len(arrivals)):
        image[successors[state, 1]] += arrivals[state]
    for state in range(len(arrivals) - 1, 0, -1):
        image[successors[state, 0]] += image[state]


def improve(successors: Array, vector: Array, is_left: bool, passes: int) -> float:
    """In place. Gives the eigenvalue, roughly."""
    image, growth = np.zeros_like(vector), 0.0
    for _ in range(passes):
        (_pass_forwards if is_left else _pass_backwards)(successors, vector, image)
        growth = _move_towards(vector, image)
    return growth

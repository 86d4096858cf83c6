"""Partially directed animals on the twisted cylinder, where cell i has cell i + 1 to its East and i + W to its North.

    . # # . #        A state is the last W cells, the newest in the lowest bit, and whether the newest run has support.
          # #        A run is supported once one of its cells lies on a cell of an earlier run. It may not end before.

So every cell is reached from the first by steps North, East and West. Place the cells in the plane along a tree of such
steps. That gives a partially directed animal in which cell i has x + W·y = i. No two cells meet, and the animal tells
which numbers were filled. So the plane has at least as many animals as the cylinder, of each area.

A state's number is 3·(its older W − 1 cells) + 0, 1 or 2: the newest cell is empty, supported, or not yet supported.
Each state that is not dead occurs: after W filled cells, empty only those under its unsupported run. Each can be
finished: that run goes on until it lies on one of the other cells.
"""

import numpy as np

from polyzoo.runtime.compiled import Array, inlined, kernel
from polyzoo.runtime.threads import in_parallel

_EMPTY, _SUPPORTED, _LOOSE = range(3)
_STATES_IN_A_PIECE = 1 << 20


@inlined
def _number(older: int, newest: int) -> int:
    """0, the dead state, for no cells; and for a loose run with no other cell, which could only rest on itself."""
    is_one_run = (older & (older + 1)) == 0
    return 0 if newest == _LOOSE and is_one_run else 3 * older + newest


@kernel
def _fill(width: int, first: int, stop: int, successors: Array) -> None:
    for state in range(first, stop):
        older, newest = divmod(state, 3)
        cells = (older << 1) | (newest != _EMPTY)
        below, kept = cells >> (width - 1), cells & ((1 << (width - 1)) - 1)
        is_live = _number(older, newest) != 0
        filled = _SUPPORTED if below or newest == _SUPPORTED else _LOOSE
        successors[0, state] = _number(kept, _EMPTY) if is_live and newest != _LOOSE else 0
        successors[1, state] = _number(kept, filled) if is_live else 0


def successor_table(width: int, states: int, jobs: int) -> Array:
    """For each state, the next after an empty and after a filled cell. State 0 is dead."""
    successors = np.empty((2, states), np.uint32)

    def fill(first: int) -> None:
        _fill(width, first, min(first + _STATES_IN_A_PIECE, states), successors)

    for _ in in_parallel(fill, range(0, states, _STATES_IN_A_PIECE), jobs):
        pass
    return successors

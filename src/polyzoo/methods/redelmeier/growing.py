"""What the search on graphs remembers while it grows a shape."""

from typing import NamedTuple

import numpy as np

from polyzoo.methods.redelmeier.boards import Board, Graph
from polyzoo.methods.redelmeier.recording import UNQUEUED
from polyzoo.runtime.compiled import Array, inlined

EMPTY = -1

# The fields of a shape, which is one row of `Work.level`.
NEXT, END = 0, 1
"""The part of the queue that is still to be tried."""
AREA = 2
JOINING = 3
"""The subgroup that the symmetries generate which take the chosen cells to a neighbour of themselves, or fix one."""
TO_PASS = 4
"""A ring around the centre needs so many more orbits, such as one for each column that it must still pass over."""
LOW, HIGH = 5, 8
"""The first and the last line that it meets, in each of three directions."""
OWN, FIELDS = 11, 18
"""The fields from here on belong to `contacts` or to `runs`, whichever follows the shape."""


class Work(NamedTuple):
    place: Array
    """Of each cell in the queue. One that is before the present turn, and is empty, was passed over."""
    owner: Array
    """For each filled cell, the number of the symmetry that takes a chosen cell to it."""
    queue: Array
    cells: Array
    """The filled cells, in the order in which they came."""
    level: Array
    """The shape at each depth of the search."""
    upper_column: Array
    """For each cell over the middle row, its column; and 0 for the others."""
    over: Array
    """How many filled cells each column has over the middle row. One that need not be passed starts with 1."""


def fresh_work(board: Board, graph: Graph, largest_area: int) -> Work:
    size, degree = graph.beside.shape
    place = np.full(size, UNQUEUED, np.int32)
    place[board.images[:, board.barred]] = -1
    rows, columns = np.divmod(np.arange(size), board.side)
    return Work(
        place,
        owner=np.full(size, EMPTY, np.int8),
        queue=np.zeros(degree * largest_area + 8, np.int64),
        cells=np.zeros(largest_area + len(board.images), np.int64),
        level=np.zeros((largest_area + 2, FIELDS), np.int64),
        upper_column=np.where(rows > board.side // 2, columns, 0),
        over=np.ones(board.side, np.int64),
    )


@inlined
def span(shape: Array, direction: int) -> int:
    """The lines from its first to its last: the width in direction 0, and the height in direction 1."""
    return int(shape[HIGH + direction] - shape[LOW + direction] + 1)

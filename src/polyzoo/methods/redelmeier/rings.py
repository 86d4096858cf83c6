"""How many more orbits a shape needs before it meets its image, where a group has two symmetries and fixes no cell.

In the graph of the orbits, it needs a cycle that leads from a cell to that cell's image. If the cycle meets the chosen
cells, some part of it outside them leads from one of them to the image of one. Otherwise the whole cycle is new, and so
is a path to it.
"""

import numpy as np

from polyzoo.methods.redelmeier.boards import Board, Graph
from polyzoo.runtime.compiled import Array, kernel

_MOST_CELLS = 8000  # the table has an entry for each two


@kernel
def _distances(beside: Array, is_barred: Array, most: int) -> Array:
    """Along paths that avoid the barred cells. Those over the `most` are given as one more."""
    found, queue = np.full((len(beside), len(beside)), most + 1, np.int8), np.empty(len(beside), np.int64)
    for source in np.flatnonzero(~is_barred):
        distance, queue[0], turn, end = found[source], source, 0, 1
        distance[source] = 0
        while turn < end and distance[queue[turn]] < most:
            for other in beside[queue[turn]]:
                if distance[other] > most and not is_barred[other]:
                    distance[other], queue[end], end = distance[queue[turn]] + 1, other, end + 1
            turn += 1
    return found


def with_orbits_to_close(board: Board, graph: Graph, area: int) -> Board:
    """For a patch of rings. A larger group, or a larger patch, is left as it is."""
    if len(board.images) != 2 or len(graph.beside) > _MOST_CELLS:
        return board
    is_barred = np.zeros(len(graph.beside), np.bool_)
    is_barred[board.images[:, board.barred]] = True
    distances = _distances(graph.beside, is_barred, area // 2)
    cycles = distances[np.arange(len(distances)), board.images[1]]
    by_a_new_cycle = np.min(distances.astype(np.int16) + cycles, axis=1, keepdims=True)
    return board._replace(to_close=np.minimum(distances, by_a_new_cycle).astype(np.int8) - 1)

"""The statistics that a graph can tell, for the search on any lattice.

With p pairs of touching cells, the perimeter is the sum of the cells' degrees, less 2p. By Euler's formula,

    holes = 1 − (corners − edges + area),  where edges = perimeter + p.

Bonds close no cycle just if they have more ends than they are many. A ring or a fork stays in every descendant.
So do a site that was passed over, and the edges against it.
"""

from typing import NamedTuple

import numpy as np

from polyzoo.methods.redelmeier.boards import Graph
from polyzoo.methods.redelmeier.growing import AREA, EMPTY, FIELDS, OWN, TO_PASS, Work, span
from polyzoo.runtime.compiled import Array, at, inlined

_PAIRS, _PERIMETER, _CORNERS, _SITES, _LASTING_EDGES, _LASTING_SITES, _FORKS = range(OWN, FIELDS)


class Wanted(NamedTuple):
    """Upper bounds, and then conditions. `holes` is −1 if they are not followed."""

    area: int
    perimeter: int
    width: int
    height: int
    depth: int
    holes: int
    sites: int
    tree: bool
    tree_of_bonds: bool
    snake: bool

    @property
    def reads_corners(self) -> bool:
        return self.holes >= 0 or self.tree_of_bonds


class Contacts(NamedTuple):
    """`touching` has how many filled cells touch each cell, and `at_corner` how many share each corner.

    The latter is empty if corners do not matter. `by_degree` has what a cell with so many neighbours adds to a shape's
    place in the table, and is empty if degrees do not matter.
    """

    wanted: Wanted
    touching: Array
    at_corner: Array
    by_degree: Array


def fresh_contacts(wanted: Wanted, graph: Graph, by_degree: Array) -> Contacts:
    corners = graph.corners.max() + 1 if wanted.reads_corners else 0
    return Contacts(wanted, np.zeros(len(graph.beside), np.int8), np.zeros(corners, np.int8), by_degree)


@inlined
def fill(contacts: Contacts, graph: Graph, work: Work, cell: int, turn: int, shape: Array) -> None:
    touching, at_corner = contacts.touching, contacts.at_corner
    shape[_PAIRS] += touching[at(cell)]
    shape[_PERIMETER] += graph.degrees[at(cell)] - 2 * touching[at(cell)]
    shape[_SITES] -= touching[at(cell)] > 0
    shape[_FORKS] += touching[at(cell)] > 2
    for side in range(graph.degrees[at(cell)]):
        other = at(graph.beside[at(cell), at(side)])
        touching[other] += 1
        is_empty, is_new = work.owner[other] == EMPTY, touching[other] == 1
        lasts = is_empty & (work.place[other] < turn)
        shape[_SITES] += is_empty & is_new
        shape[_LASTING_EDGES] += lasts
        shape[_LASTING_SITES] += lasts & is_new
        shape[_FORKS] += (not is_empty) & (touching[other] > 2)
    for i in range(graph.corners.shape[1] if len(at_corner) else 0):
        corner = at(graph.corners[at(cell), at(i)])
        shape[_CORNERS] += at_corner[corner] == 0
        at_corner[corner] += 1


@inlined
def pass_over(contacts: Contacts, graph: Graph, work: Work, area: int, shape: Array) -> None:
    """The cells past the shape's own, up to that area, have been emptied, and stay empty."""
    touching, at_corner = contacts.touching, contacts.at_corner
    for i in range(shape[AREA], area):
        cell = at(work.cells[at(i)])
        for side in range(graph.degrees[cell]):
            touching[at(graph.beside[cell, at(side)])] -= 1
        for j in range(graph.corners.shape[1] if len(at_corner) else 0):
            at_corner[at(graph.corners[cell, at(j)])] -= 1
    for i in range(shape[AREA], area):
        shape[_LASTING_EDGES] += touching[at(work.cells[at(i)])]
        shape[_LASTING_SITES] += touching[at(work.cells[at(i)])] > 0


@inlined
def may_grow(contacts: Contacts, graph: Graph, shape: Array) -> bool:
    """False is a proof that neither this shape nor any descendant is wanted."""
    wanted = contacts.wanted
    lines = span(shape, 0) + span(shape, 1) + span(shape, 2) - graph.missing_directions
    return bool(
        shape[AREA] + 2 * shape[TO_PASS] <= wanted.area
        and span(shape, 0) <= wanted.width
        and span(shape, 1) <= wanted.height
        and span(shape, 2) <= wanted.depth
        and max(shape[_LASTING_EDGES], graph.edges_a_line * lines) <= wanted.perimeter
        and shape[_LASTING_SITES] <= wanted.sites
        and not (wanted.tree and shape[_PAIRS] >= shape[AREA])
        and not (wanted.tree_of_bonds and shape[AREA] >= shape[_CORNERS])
        and not (wanted.snake and shape[_FORKS])
    )


@inlined
def index_of(contacts: Contacts, work: Work, shape: Array, strides: Array) -> int:
    """Its place in a table by `reach.ON_GRAPHS` and then by degrees, or −1 if it is past an upper bound."""
    wanted, area, perimeter = contacts.wanted, shape[AREA], shape[_PERIMETER]
    holes = 1 - (shape[_CORNERS] - perimeter - shape[_PAIRS] + area) if wanted.holes >= 0 else -1
    if perimeter > wanted.perimeter or holes > wanted.holes or shape[_SITES] > wanted.sites:
        return -1
    index = area * strides[0] + perimeter * strides[1] + perimeter // 2 * strides[2]
    index += span(shape, 0) * strides[3] + span(shape, 1) * strides[4] + span(shape, 2) * strides[7]
    for i in range(area if len(contacts.by_degree) else 0):
        index += contacts.by_degree[at(contacts.touching[at(work.cells[at(i)])])]
    return int(index + holes * strides[5] + shape[_SITES] * strides[6])

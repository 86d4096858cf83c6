"""Columns and rows for any periodic graph in the plane, worked out from the graph.

A *height* is a linear function of a cell's shift, plus an offset for each site. Its slope is the most that a path can
gain for each step in the long run, which is the greatest mean of a cycle among the sites (Karp, 1978). The offsets are
chosen so that no single step gains more. So a path needs a cell for each `step` of height that it crosses, and all
the pruning follows from that. Whole periods of two heights give the columns and the rows.

A *contact* is a set of cells that all touch each other. A sweep need only know which component holds each contact
that is partly behind it. The two heights are those that make the fewest such contacts in the widest shapes.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from math import gcd, inf
from typing import NamedTuple

from polyzoo.geometry.cells import Cell, Cells, translated, unit_steps
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.lattices.periodic import PeriodicGraph
from polyzoo.geometry.symmetry import Symmetry

_DIRECTIONS = [(a, b) for a, b in product(range(3), range(-2, 3)) if gcd(a, b) == 1 and (a, b) > (0, 0)]


class Height(NamedTuple):
    """The cell (x, y, site) has the height period·(a·x + b·y) + offsets[site]. No step changes it by over `step`."""

    a: int
    b: int
    period: int
    offsets: tuple[int, ...]
    step: int

    def of(self, cell: Cell) -> int:
        return self.period * (self.a * cell[0] + self.b * cell[1]) + self.offsets[cell[2] if len(cell) > 2 else 0]

    def line_of(self, cell: Cell) -> int:
        """Its column, or its row."""
        return self.of(cell) // self.period

    @property
    def lines_a_step(self) -> Fraction:
        return Fraction(self.step, self.period)

    def most_lines(self, area: int) -> int:
        """From the first to the last that a shape meets."""
        return 1 - (1 - area) * self.step // self.period


def _greatest_mean(arcs: list[tuple[int, int, int]], sites: int) -> Fraction:
    """`gains[k][site]` is the most that a walk of k steps to that site gains."""
    gains = [[0] * sites]
    for _ in range(sites):
        gains.append([max(gains[-1][i] + gain for i, j, gain in arcs if j == site) for site in range(sites)])
    return max(min(Fraction(gains[-1][x] - gains[k][x], sites - k) for k in range(sites)) for x in range(sites))


def _least_costs(arcs: list[tuple[int, int, int]], sites: int) -> list[int]:
    """Of a walk from the first site to each, by Bellman and Ford."""
    costs = {0: 0}
    for _, (i, j, cost) in product(range(sites), arcs):
        if i in costs and costs[i] + cost < costs.get(j, inf):
            costs[j] = costs[i] + cost
    return [costs[site] for site in range(sites)]


def height_along(a: int, b: int, graph: PeriodicGraph) -> Height:
    """Its offsets are halfway between the greatest and the least that would do.

    >>> from polyzoo.geometry.lattices.honeycomb import HONEYCOMB
    >>> height_along(1, 0, HONEYCOMB.graph).lines_a_step
    Fraction(1, 2)
    """
    steps, sites = [*graph.bonds, *(bond.reverse for bond in graph.bonds)], len(graph.sites)
    arcs = [(i, j, a * x + b * y) for i, j, (x, y) in steps]
    slope, per = _greatest_mean(arcs, sites).as_integer_ratio()
    greatest = _least_costs([(i, j, slope - per * gain) for i, j, gain in arcs], sites)
    least = _least_costs([(j, i, slope - per * gain) for i, j, gain in arcs], sites)
    offsets = [high - low for high, low in zip(greatest, least, strict=True)]
    return Height(a, b, 2 * per, tuple(offsets), 2 * slope)


def _clique_around(lattice: Lattice, cell: Cell, other: Cell) -> Cells:
    clique = {cell, other}
    for third in sorted(lattice.beside(cell)):
        if clique <= set(lattice.beside(third)):
            clique.add(third)
    return frozenset(clique)


class Frame(NamedTuple):
    """With `has_cliques`, its contacts are as large as can be. Otherwise they are pairs of cells, or ends of bonds."""

    lattice: Lattice
    across: Height
    along: Height
    has_cliques: bool
    slots_a_cell: Fraction
    """Roughly how many slots the widest shapes need, for each of their cells."""
    is_symmetric: bool
    """Whether a symmetry swaps the numbers of columns and of rows of each shape."""

    @property
    def rows_a_period(self) -> int:
        """A translation that keeps the columns moves the rows by a multiple of this."""
        return _index(self.across, self.along)

    @property
    def transposed(self) -> "Frame":
        return self._replace(across=self.along, along=self.across)

    def cells_at(self, column: int, row: int) -> Iterator[Cell]:
        graph, (a, b, *_), (c, d, *_) = self.lattice.graph, self.across, self.along
        for site, cell in enumerate(graph.period):
            u, v = column - self.across.line_of(cell), row - self.along.line_of(cell)
            (x, x_left), (y, y_left) = divmod(d * u - b * v, a * d - b * c), divmod(a * v - c * u, a * d - b * c)
            if not x_left and not y_left:
                yield graph.cell((x, y), site)


def contacts_from(lattice: Lattice, has_cliques: bool, cell: Cell) -> list[Cells]:
    """Over all cells, these are all the contacts. Two cells touch just if one holds them both."""
    if lattice.has_bonds:
        return [frozenset(lattice.cells_at(end)) for end in lattice.corners(cell)]
    later = [other for other in lattice.beside(cell) if other > cell]
    return [_clique_around(lattice, cell, other) if has_cliques else frozenset({cell, other}) for other in later]


def _index(across: Height, along: Height) -> int:
    return abs(across.a * along.b - across.b * along.a)


def _slots_in_a_period(lattice: Lattice, has_cliques: bool, height: Height) -> int:
    """Along the boundary between two rows."""
    behind = set()
    for contact in {each for cell in lattice.graph.period for each in contacts_from(lattice, has_cliques, cell)}:
        rows = set(map(height.line_of, contact))
        for row in range(min(rows), max(rows)):
            cells = [cell for cell in contact if height.line_of(cell) <= row]
            behind.add((lattice.outline(cells), row - height.line_of(min(cells))))
    return len(behind)


def _takes_lines(symmetry: Symmetry, height: Height, other: Height, graph: PeriodicGraph) -> bool:
    """Whether it takes the lines of a height to those of the other, in their order or reversed."""
    cells = [translated(cell, shift) for cell in graph.period for shift in ((0, 0), *unit_steps(2))]
    return any(len({other.line_of(symmetry.of(x)) - sign * height.line_of(x) for x in cells}) == 1 for sign in (1, -1))


def _are_swapped(one: Height, other: Height, lattice: Lattice) -> bool:
    graph = lattice.graph
    return any(_takes_lines(x, one, other, graph) and _takes_lines(x, other, one, graph) for x in lattice.group)


@cache
def frame_of(lattice: Lattice, for_trees: bool) -> Frame:
    """A ring could hide in a clique, so trees have none."""
    heights = [height_along(a, b, lattice.graph) for a, b in _DIRECTIONS]
    frames = []
    for has_cliques in (False,) if for_trees or lattice.has_bonds else (False, True):
        slots = {height: _slots_in_a_period(lattice, has_cliques, height) for height in heights}
        for one, other in combinations(heights, 2):
            most = max(slots[one] * other.lines_a_step, slots[other] * one.lines_a_step) / _index(one, other)
            frames.append(Frame(lattice, one, other, has_cliques, most, False))
    fewest = min(frame.slots_a_cell for frame in frames)
    best = (
        x._replace(is_symmetric=_are_swapped(x.across, x.along, lattice)) for x in frames if x.slots_a_cell == fewest
    )
    return min(best, key=lambda frame: (not frame.is_symmetric, frame.rows_a_period))

"""The finite parts of a periodic graph on which the shapes that a group fixes are grown, an orbit of cells at a time.

The centre of a connected graph with n vertices is at most n/2 steps from every other vertex, and so from its own
images. So each shape holds a *central* orbit, which no symmetry moves further than that. It is grown from its first
one, in an order that the translations along the axis keep, and is moved along the axis until that is at the origin.

If a shape holds an orbit that is connected, then all its connected sets of orbits that hold that one are shapes too.
Such shapes get a patch of their own, where nothing needs to be tested. The other shapes are rings around the axis.
"""

from collections.abc import Callable, Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from polyzoo.algebra.hermite import Span, Vector, combined
from polyzoo.geometry.cells import Cell, Outline, translated
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.symmetry import Group
from polyzoo.methods.redelmeier.lifts import Motion, central_cells, distance, lifts

Orbit = Outline


class Patch(NamedTuple):
    """The orbits are numbered from 1, the `roots` first. Number 0 has no cell, and stands for all that is left out.

    `beside` has the neighbours of each orbit that is within reach, and is empty for the others and for the `barred`.
    """

    motions: tuple[Motion, ...]
    orbits: list[Orbit]
    beside: list[list[int]]
    roots: range
    barred: set[int]


class Rooting(NamedTuple):
    """Each shape, in its one position, holds some of the `roots` and no orbit that `is_barred`."""

    motions: tuple[Motion, ...]
    roots: Sequence[Orbit]
    is_barred: Callable[[Orbit], bool]
    is_of_rings: bool = False

    def patch(self, lattice: Lattice, reach: int) -> Patch:
        """An orbit is within reach if a path of orbits with so many cells leads to it from a root, by Dijkstra."""
        patch = Patch(self.motions, [(), *self.roots], [[] for _ in range(len(self.roots) + 1)], range(0), {0})
        numbers = {cell: number for number, orbit in enumerate(patch.orbits) for cell in orbit}
        waiting = sorted((len(root), number) for number, root in enumerate(self.roots, 1))
        while waiting and waiting[0][0] <= reach:
            cells, number = heappop(waiting)
            others = lattice.beside(patch.orbits[number][0])
            for cell in others:
                if cell not in numbers:
                    numbers |= dict.fromkeys(orbit := _orbit(self.motions, cell), len(patch.orbits))
                    patch.orbits.append(orbit)
                    patch.beside.append([])
                    if self.is_barred(orbit):
                        patch.barred.add(numbers[cell])
                    else:
                        heappush(waiting, (cells + len(orbit), numbers[cell]))
            patch.beside[number] = [
                other for other in dict.fromkeys(map(numbers.__getitem__, others)) if other != number
            ]
        return patch._replace(roots=range(1, len(self.roots) + 1))


def _orbit(motions: Sequence[Motion], cell: Cell) -> Orbit:
    return tuple(sorted({motion.image(cell) for motion in motions})) if len(motions) > 1 else (cell,)


class _Axis:
    """The translations that a group keeps. The sum of a cell's images tells how far along them its orbit lies."""

    def __init__(self, basis: list[Vector], order: int, dimension: int) -> None:
        self.basis, self.order, self.dimension = basis, order, dimension
        self.multiples = Span([tuple(order * x for x in vector) for vector in basis])

    def position(self, orbit: Orbit) -> Vector:
        total = [self.order // len(orbit) * sum(values) for values in zip(*orbit, strict=True)]
        return self.multiples.divided(tuple(total[: self.dimension]))[0]

    def moved_back(self, orbit: Orbit, position: Vector) -> Orbit:
        back = combined((-x for x in position), self.basis, (0,) * self.dimension)
        return tuple(translated(cell, back) for cell in orbit)


def _rootings(motions: tuple[Motion, ...], lattice: Lattice, area: int) -> Iterator[Rooting]:
    cells, along = central_cells(motions, lattice.graph, area // 2)
    axis = _Axis(along, len(motions), lattice.graph.dimension)
    orbits = {axis.moved_back(x, axis.position(x)) for cell in cells if len(x := _orbit(motions, cell)) <= area}
    spread = {x: max(distance(lattice.graph, x[0], cell, area // 2) for cell in x) for x in orbits}
    central = sorted((x for x in orbits if spread[x] <= area // 2), key=lambda orbit: (spread[orbit], orbit))
    connected = [orbit for orbit in central if lattice.is_connected(frozenset(orbit))]

    def barring(before_the_origin: frozenset[Orbit], everywhere: frozenset[Orbit]) -> Callable[[Orbit], bool]:
        def is_barred(orbit: Orbit) -> bool:
            at_the_origin = axis.moved_back(orbit, position := axis.position(orbit))
            return at_the_origin in (before_the_origin if position < (0,) * len(position) else everywhere)

        return is_barred

    if connected:
        yield Rooting(motions, connected, barring(frozenset(connected), frozenset()))
    if others := [orbit for orbit in central if orbit not in connected]:
        yield Rooting(motions, others, barring(frozenset(central), frozenset(connected)), is_of_rings=True)


def rootings(group: Group, lattice: Lattice, area: int) -> list[Rooting]:
    """For the shapes up to that area. Each that the group fixes belongs to just one, in just one position."""
    return [each for motions in lifts(group, lattice.graph) for each in _rootings(motions, lattice, area)]

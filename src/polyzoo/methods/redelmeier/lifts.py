"""The ways in which a group can lie on any periodic graph, and the cells that it moves least.

A symmetry is an isometry up to translation. A finite shape is fixed by true isometries, one for each symmetry of its
group, and those form a group too. So each symmetry must be given a shift. The shifts solve linear equations in whole
numbers, and there is no solution if a symmetry is a glide or a screw. Moving the shape changes the solution, and only
one of those that differ so is kept. See H. Zassenhaus, Comment. Math. Helv. 21 (1948).
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import chain, islice
from operator import sub
from typing import NamedTuple

from polyzoo.algebra.hermite import Span, Vector, combined
from polyzoo.geometry.cells import Cell, translated, unit_steps
from polyzoo.geometry.lattices.periodic import PeriodicGraph
from polyzoo.geometry.symmetry import IDENTITY, Group, Symmetry, generators_of


class Motion(NamedTuple):
    """A true isometry."""

    symmetry: Symmetry
    shift: Cell

    def image(self, cell: Cell) -> Cell:
        return translated(self.symmetry.of(cell), self.shift)


def _drift(symmetry: Symmetry, step: Cell) -> Vector:
    """By how much the image of a cell gains on the cell, when the cell takes this step."""
    return tuple(map(sub, symmetry.of_step(step), step))


def _products(generators: Sequence[Symmetry], shifts: Vector, graph: PeriodicGraph) -> tuple[list[Motion], Vector]:
    """A motion for each symmetry, if the generators have those shifts; and by how much other products differ."""
    d, origin = graph.dimension, graph.period[0]
    given = [Motion(each, shifts[d * i : d * (i + 1)]) for i, each in enumerate(generators)]
    motions, differences = [Motion(IDENTITY, (0,) * d)], list[int]()
    known = dict(motions)
    for first in motions:
        for second in given:
            symmetry, shift = second.symmetry.after(first.symmetry), graph.shift_of(second.image(first.image(origin)))
            if symmetry in known:
                differences += map(sub, shift, known[symmetry])
            else:
                motions.append(Motion(symmetry, known.setdefault(symmetry, shift)))
    return motions, tuple(differences)


@cache
def lifts(group: Group, graph: PeriodicGraph) -> list[tuple[Motion, ...]]:
    """Each has the identity first. A half-turn of the square lattice has four kinds of centre:

    >>> from polyzoo.geometry.lattices.square import SQUARE
    >>> from polyzoo.geometry.symmetry import HALF_TURN, generated
    >>> [half_turn.shift for _, half_turn in lifts(generated([HALF_TURN]), SQUARE.graph)]
    [(0, 0), (0, 1), (1, 0), (1, 1)]
    """
    generators = generators_of(group)
    zero = (0,) * (graph.dimension * len(generators))
    motions, at_zero = _products(generators, zero, graph)
    if not generators:
        return [tuple(motions)]
    equations = Span([tuple(map(sub, at_zero, _products(generators, x, graph)[1])) for x in unit_steps(len(zero))])
    if (solution := equations.factors_of(at_zero)) is None:
        return []
    drifts = ([_drift(each, step) for each in generators] for step in unit_steps(graph.dimension))
    from_moving = Span([tuple(chain(*each)) for each in drifts])
    found = fresh = {from_moving.divided(solution)[1]}
    while fresh:
        fresh = {from_moving.divided(translated(x, y))[1] for x in fresh for y in equations.relations} - found
        found = found | fresh
    return [tuple(_products(generators, shifts, graph)[0]) for shifts in sorted(found)]


@cache
def _within(graph: PeriodicGraph, site: int, steps: int) -> dict[Cell, int]:
    """The cells at most so many steps from that site, each with its distance."""
    layers = enumerate(islice(graph.layers(graph.period[site]), steps + 1))
    return {cell: distance for distance, layer in layers for cell in layer}


def distance(graph: PeriodicGraph, cell: Cell, other: Cell, most: int) -> int:
    """It is given as one more than the `most` if it is larger."""
    back = tuple(-x for x in graph.shift_of(cell))
    return _within(graph, graph.site_of(cell), most).get(translated(other, back), most + 1)


class _Drifts:
    """What the translations along some `free` vectors do to the step from a cell to its image under a symmetry."""

    def __init__(self, symmetry: Symmetry, free: tuple[Vector, ...], graph: PeriodicGraph, steps: int) -> None:
        self.free, self.graph, self.zero = free, graph, (0,) * graph.dimension
        self.span = Span([_drift(symmetry, vector) for vector in free])
        self.kept = tuple(combined(factors, free, self.zero) for factors in self.span.relations)
        self.near = defaultdict[tuple[int, int, Vector], list[Cell]](list)
        for site in range(len(graph.sites)):
            for cell in _within(graph, site, steps):
                self.near[self._kind(site, cell)].append(cell)

    def _kind(self, site: int, image: Cell) -> tuple[int, int, Vector]:
        """The translations keep it."""
        return site, self.graph.site_of(image), self.span.divided(self.graph.shift_of(image))[1]

    def near_their_images(self, cell: Cell, motion: Motion) -> Iterator[Cell]:
        """Among the translates of the cell."""
        image = translated(motion.image(cell), tuple(-x for x in self.graph.shift_of(cell)))
        for near in self.near[self._kind(self.graph.site_of(cell), image)]:
            factors = self.span.factors_of(self.graph.shift_of(tuple(map(sub, near, image))))
            assert factors is not None
            yield translated(cell, combined(factors, self.free, self.zero))


_drifts = lru_cache(maxsize=16)(_Drifts)  # the lifts of a group share them


def central_cells(motions: Sequence[Motion], graph: PeriodicGraph, steps: int) -> tuple[list[Cell], list[Vector]]:
    """The cells that no generator moves by more than so many steps, up to the translations that the group keeps.

    A basis of those comes second. They run along the axis, or the mirror.
    """
    cells, free, shifts = graph.period, unit_steps(graph.dimension), dict(motions)
    for symmetry in generators_of(frozenset(shifts)):
        drifts, motion = _drifts(symmetry, free, graph, steps), Motion(symmetry, shifts[symmetry])
        cells, free = [each for cell in cells for each in drifts.near_their_images(cell, motion)], drifts.kept
    return cells, Span(free).basis

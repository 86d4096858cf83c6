"""The rotations and reflections of a lattice, and their groups."""

from collections.abc import Callable, Collection, Iterable
from functools import cache, lru_cache
from operator import mul
from typing import NamedTuple

from flint import fmpz_mat

from polyzoo.geometry.cells import EAST, NORTH, SOUTH, WEST, Cell, Cells, translated, unit_steps


class Symmetry(NamedTuple):
    """An isometry, up to translation. It takes the unit steps, such as East and North, to its `axes`.

    Where a period has several sites, it takes those at the origin to its `sites`, of which the first is at the origin
    too. So it may be a glide or a screw. On every lattice, the identity is written as IDENTITY.

    >>> TRANSPOSE.image([(3, 1)]), QUARTER_TURN.inverse.of((0, 1))
    (frozenset({(1, 3)}), (1, 0))
    """

    axes: tuple[Cell, ...]
    sites: tuple[Cell, ...] = ()

    @classmethod
    def taking(cls, axes: Iterable[Cell], sites: Iterable[Cell] = ()) -> "Symmetry":
        """From the images of the unit steps, and those of the sites after any translation."""
        axes, sites = tuple(axes), tuple(sites)
        back = tuple(-x for x in sites[0][:-1]) if sites else ()
        sites = tuple(translated(site, back) for site in sites)
        keeps_the_sites = all(site == (0,) * len(axes) + (number,) for number, site in enumerate(sites))
        return IDENTITY if keeps_the_sites and axes == unit_steps(len(axes)) else cls(axes, sites)

    def of_step(self, step: Cell) -> Cell:
        return step if self == IDENTITY else _linear_map(self.axes)(step)

    def of(self, cell: Cell) -> Cell:
        return translated(self.sites[cell[-1]], self.of_step(cell)) if self.sites else self.of_step(cell)

    def image(self, cells: Iterable[Cell]) -> Cells:
        if self == IDENTITY:
            return frozenset(cells)
        if len(self.axes) == 2 and not self.sites:  # the usual case, which is thus five times as fast
            (a, c), (b, d) = self.axes
            return frozenset([(a * x + b * y, c * x + d * y) for x, y in cells])
        return frozenset(map(self.of, cells))

    def after(self, first: "Symmetry") -> "Symmetry":
        return _product(self, first)

    def conjugated(self, by: "Symmetry") -> "Symmetry":
        """What fixes the image of a shape that this fixes."""
        return by.after(self).after(by.inverse)

    @property
    def is_rotation(self) -> bool:
        return _determinant(self.axes) == 1

    @property
    def inverse(self) -> "Symmetry":
        return powers_of(self)[-1]

    @property
    def moved_dimensions(self) -> int:
        """1 for a reflection, and 2 for a turn. It keeps the directions of a subspace that has so many fewer."""
        return int((fmpz_mat(self.axes) - fmpz_mat(unit_steps(len(self.axes)))).rank())


@cache
def _linear_map(axes: tuple[Cell, ...]) -> Callable[[Cell], Cell]:
    """One that only permutes and reverses the axes needs no sums."""
    rows = list(zip(*axes, strict=True))
    entries = [(axis, factor) for row in rows for axis, factor in enumerate(row) if factor]
    if len(entries) == len(rows):
        return lambda step: tuple([factor * step[axis] for axis, factor in entries])
    return lambda step: tuple([sum(map(mul, row, step)) for row in rows])


@cache
def _determinant(axes: tuple[Cell, ...]) -> int:
    return int(fmpz_mat(axes).det())


@lru_cache(maxsize=2**14)
def _product(second: Symmetry, first: Symmetry) -> Symmetry:
    if first == IDENTITY:
        return second
    return Symmetry.taking(map(second.of_step, first.axes), map(second.of, first.sites))


@cache
def powers_of(symmetry: Symmetry) -> tuple[Symmetry, ...]:
    """From the identity on, each once."""
    powers = [IDENTITY]
    while (following := symmetry.after(powers[-1])) != IDENTITY:
        powers.append(following)
    return tuple(powers)


IDENTITY = Symmetry((EAST, NORTH))
TRANSPOSE = Symmetry((NORTH, EAST))
MIRROR = Symmetry((WEST, NORTH))
FLIP = Symmetry((EAST, SOUTH))
ANTITRANSPOSE = Symmetry((SOUTH, WEST))
HALF_TURN = Symmetry((WEST, SOUTH))
QUARTER_TURN = Symmetry((NORTH, WEST))
SIXTH_TURN = Symmetry(((1, 1), WEST))
THIRD_TURN = SIXTH_TURN.after(SIXTH_TURN)

KEEPING_THE_AXES = (IDENTITY, MIRROR, FLIP, HALF_TURN)

MOST_SYMMETRIES = 3840
"""Of a group that is listed. The cube in five dimensions has so many."""

Group = frozenset[Symmetry]
TRIVIAL = frozenset({IDENTITY})


def _generators_and_group(symmetries: Iterable[Symmetry]) -> tuple[list[Symmetry], Group]:
    generators, group = [], {IDENTITY}
    for symmetry in symmetries:
        if symmetry not in group:
            generators.append(symmetry)
            fresh = set(group)
            while fresh := {each.after(old) for each in generators for old in fresh} - group:
                group |= fresh
    return generators, frozenset(group)


def generated(symmetries: Iterable[Symmetry]) -> Group:
    """The smallest group that holds them.

    >>> len(generated([QUARTER_TURN])), len(generated([MIRROR, TRANSPOSE]))
    (4, 8)
    """
    return _generators_and_group(symmetries)[1]


@cache
def generators_of(group: Group) -> list[Symmetry]:
    """A few that generate it, and just one if that is enough."""
    return _generators_and_group(sorted(group, key=lambda each: (-len(powers_of(each)), each)))[0]


@cache
def joined(group: Group, symmetry: Symmetry) -> Group:
    return group if symmetry in group else generated([*generators_of(group), symmetry])


@cache
def subgroups_of(group: Group) -> tuple[Group, ...]:
    """The smallest first.

    >>> len(subgroups_of(generated([MIRROR, TRANSPOSE])))
    10
    """
    found = fresh = {TRIVIAL}
    while fresh := {joined(smaller, each) for smaller in fresh for each in group} - found:
        found = found | fresh
    return tuple(sorted(found, key=lambda subgroup: (len(subgroup), sorted(subgroup))))


@cache
def conjugacy_classes(group: Group) -> dict[Symmetry, int]:
    """One symmetry of each class, with the size of the class. Together they generate the group.

    >>> sorted(conjugacy_classes(generated([MIRROR, TRANSPOSE])).values())
    [1, 1, 2, 2, 2]
    """
    sizes, seen = {}, set[Symmetry]()
    for symmetry in sorted(group):
        before, fresh = len(seen), {symmetry}
        while fresh := fresh - seen:
            seen |= fresh
            fresh = {each.conjugated(by) for each in fresh for by in generators_of(group)}
        if len(seen) > before:
            sizes[symmetry] = len(seen) - before
    return sizes


# By the number of rotations, the highest order of one, and the number of mirrors.
_ONLY_ROTATIONS = {(4, 2): "D2", (6, 3): "D3", (8, 4): "D4", (12, 6): "D6", (12, 3): "T", (24, 4): "O"}
_WITH_OTHERS = {
    "C1": {0: "Ci", 1: "Cs"},
    **{f"C{n}": {0: f"S{2 * n}", 1: f"C{n}h", n: f"C{n}v"} for n in (2, 3, 4, 6)},
    **{f"D{n}": {n: f"D{n}d", n + 1: f"D{n}h"} for n in (2, 3, 4, 6)},
    "T": {3: "Th", 6: "Td"},
    "O": {9: "Oh"},
}


def group_name(group: Collection[Symmetry], dimension: int = 2) -> str:
    """In the plane, cyclic or dihedral, with the number of its rotations. In space, the symbol of Schoenflies."""
    rotations = [each for each in group if each.is_rotation]
    if dimension < 3:
        return f"{'C' if len(rotations) == len(group) else 'D'}{len(rotations)}"
    name = _ONLY_ROTATIONS.get((len(rotations), max(len(powers_of(each)) for each in rotations)), f"C{len(rotations)}")
    mirrors = sum(each.moved_dimensions == 1 for each in group)
    return name if len(rotations) == len(group) else _WITH_OTHERS[name][mirrors]

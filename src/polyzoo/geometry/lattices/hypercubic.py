"""The lattices of cubes, in three dimensions and more. Their shapes are polycubes.

In eight dimensions there are over ten million symmetries. So from four on, they are never listed where that can be
helped. Each permutes the axes and reverses some, and that tells its conjugacy class and a shape's first image.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Set
from dataclasses import dataclass
from functools import cache, cached_property, partial
from itertools import permutations, product
from math import comb, factorial, inf, prod

from polyzoo.geometry.cells import Cell, Cells, Outline, unit_steps
from polyzoo.geometry.lattices.lattice import Extremal, Lattice
from polyzoo.geometry.lattices.periodic import PeriodicGraph
from polyzoo.geometry.symmetry import IDENTITY, MOST_SYMMETRIES, Group, Symmetry

HIGHEST_DIMENSION = 8
_MOST_AXES_LISTED = 5

_SignedCycles = tuple[tuple[int, int], ...]
"""The length of each cycle of axes, and −1 if going once round it reverses an axis."""


def _taking(targets: tuple[int, ...], signs: tuple[int, ...]) -> Symmetry:
    steps = unit_steps(len(targets))
    return Symmetry.taking(tuple(sign * x for x in steps[target]) for target, sign in zip(targets, signs, strict=True))


def _cycle_types(axes: int, largest: tuple[int, int]) -> Iterator[_SignedCycles]:
    if not axes:
        yield ()
    for cycle in product(range(1, axes + 1), (-1, 1)):
        if cycle <= largest:
            yield from ((cycle, *others) for others in _cycle_types(axes - cycle[0], cycle))


def _with_cycles(cycles: _SignedCycles) -> Symmetry:
    targets, signs = list[int](), list[int]()
    for length, sign in cycles:
        targets += [len(targets) + (i + 1) % length for i in range(length)]
        signs += [sign] + [1] * (length - 1)
    return _taking(tuple(targets), tuple(signs))


class SignedPermutations(Set[Symmetry]):
    """All the symmetries of a cube, or its rotations."""

    def __init__(self, dimension: int, only_rotations: bool = False) -> None:
        self.dimension, self.only_rotations = dimension, only_rotations

    def __len__(self) -> int:
        return (factorial(self.dimension) << self.dimension) >> self.only_rotations

    def __contains__(self, symmetry: object) -> bool:
        if not isinstance(symmetry, Symmetry):
            return False
        is_of_the_cube = len(symmetry.axes) == self.dimension or symmetry == IDENTITY
        return is_of_the_cube and (symmetry.is_rotation or not self.only_rotations)

    def __iter__(self) -> Iterator[Symmetry]:
        choices = product(permutations(range(self.dimension)), product((1, -1), repeat=self.dimension))
        return filter(self.__contains__, (_taking(*choice) for choice in choices))

    @cached_property
    def classes(self) -> dict[Symmetry, int]:
        """Two are conjugate in the whole group just if they have the same signed cycles (Young, 1930).

        >>> sorted(SignedPermutations(3, only_rotations=True).classes.values())
        [1, 3, 6, 6, 8]
        """
        order, found = len(SignedPermutations(self.dimension)), {}
        for cycles in _cycle_types(self.dimension, (self.dimension, 1)):
            commuting = prod((2 * length) ** k * factorial(k) for (length, _), k in Counter(cycles).items())
            found[_with_cycles(cycles)] = order // commuting
        return {symmetry: size for symmetry, size in found.items() if symmetry in self}


def _with_axis_at(cell: Cell, place: int, axis: int, sign: int) -> Cell:
    return (*cell[:place], sign * cell[axis], *cell[place:axis], *cell[axis + 1 :])


@dataclass(frozen=True, eq=False, repr=False)
class Hypercubic(Lattice):
    has_layers = True

    @cached_property
    def _group_or_why_not(self) -> Collection[Symmetry]:
        return self.whole_group(False) if self.graph.dimension > 3 else tuple(sorted(SignedPermutations(3)))

    def whole_group(self, only_rotations: bool) -> Set[Symmetry]:
        group = SignedPermutations(self.graph.dimension, only_rotations)
        return group if self.graph.dimension > 3 else frozenset(group)

    @cached_property
    def listed_symmetries(self) -> Collection[Symmetry]:
        """Those that move only the first five axes."""
        dimension = self.graph.dimension
        moved, others = range(min(dimension, _MOST_AXES_LISTED)), range(_MOST_AXES_LISTED, dimension)
        choices = product(permutations(moved), product((1, -1), repeat=len(moved)))
        return [_taking((*targets, *others), signs + (1,) * len(others)) for targets, signs in choices]

    def classes_of(self, group: Set[Symmetry]) -> Mapping[Symmetry, int]:
        return group.classes if isinstance(group, SignedPermutations) else super().classes_of(group)

    @cached_property
    def named_symmetries(self) -> Mapping[str, Group]:
        return super().named_symmetries if len(self.group) <= MOST_SYMMETRIES else {}

    def _first_images(self, cells: Cells) -> Counter[tuple[Outline, bool]]:
        """The images whose shadows on the first axis, the first two axes, and so on, are least; with their number.

        Each is marked with whether a rotation gives it. The axes are chosen one at a time.
        """
        dimension, images = self.graph.dimension, Counter({(self.outline(cells), True): 1})
        for place in range(dimension):
            following = Counter[tuple[Outline, bool]]()
            for ((shape, is_turned), ways), axis, sign in product(images.items(), range(place, dimension), (1, -1)):
                image = self.outline([_with_axis_at(cell, place, axis, sign) for cell in shape])
                following[image, is_turned == (sign == (-1) ** (axis - place))] += ways
            shadows = {key: [cell[: place + 1] for cell in key[0]] for key in following}
            least = min(shadows.values())
            images = Counter({key: ways for key, ways in following.items() if shadows[key] == least})
        return images

    def symmetries_of(self, cells: Cells) -> int:
        return self._first_images(cells).total()

    def is_first_of_its_orbit(self, cells: Cells, group: Set[Symmetry]) -> bool:
        if not isinstance(group, SignedPermutations):
            return super().is_first_of_its_orbit(cells, group)
        own, shadows = self.outline(cells), list(zip(*self.outline(cells), strict=True))
        if any(sorted(shadow) < list(shadows[0]) for shadow in shadows[1:]):  # most shapes are thus told quickly
            return False
        # Where no rotation gives the first image, the mirror image of that one stands for the orbit.
        images = self._first_images(cells)
        (first, is_turned), *_ = sorted(images, key=lambda key: not key[1])
        if group.only_rotations and not is_turned:
            first = self.outline([(*cell[:-1], -cell[-1]) for cell in first])
        return first == own


def _area_by_surface(dimension: int, faces: float) -> float:
    """A cube has the least surface, by the inequality of Loomis and Whitney."""
    return inf if faces == inf else int((faces / (2 * dimension)) ** (dimension / (dimension - 1)) + 1e-6)


def _ball(dimension: int, radius: int) -> int:
    return sum((comb(dimension, k) * comb(radius, k)) << k for k in range(dimension + 1))


def _area_by_sites(dimension: int, sites: float) -> float:
    """With as many cells as a ball, a shape has as many empty neighbours at least (Wang and Wang, 1977)."""
    if sites == inf:
        return inf
    radius = 0
    while _ball(dimension, radius + 1) - _ball(dimension, radius) <= sites:
        radius += 1 + radius // 16
    return _ball(dimension, radius) - 1


def _width_by_surface(dimension: int, faces: float) -> float:
    return (faces - 2) // (2 * dimension - 2)


@cache
def hypercubic(dimension: int) -> Lattice:
    """For three dimensions or more."""
    inequalities = (partial(each, dimension) for each in (_area_by_surface, _area_by_sites, _width_by_surface))
    return Hypercubic(
        "cubic" if dimension == 3 else f"hypercubic({dimension})",
        PeriodicGraph.of_one_site(unit_steps(dimension), unit_steps(dimension)),
        "polycube" if dimension == 3 else "polyhypercube",
        recipe=(hypercubic, (dimension,)),
        tile="cube",
        extremal=Extremal(*inequalities),
        edges_a_line=2,
        lacks="Cubes lie in layers, and not in a row of columns. Their holes may be tunnels or cavities.",
    )


CUBIC = hypercubic(3)

"""Pictures: small arrangements of filled and empty cells. A *local* statistic is a sum of their numbers of copies.

    #.      The picture #./.? has one filled cell and two empty ones, and leaves one cell open. It has a copy at each
    .?      lower right corner of a shape.

The methods know local statistics only through their pictures, so each method has one mechanism for all of them.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations, product
from typing import NamedTuple

from polyzoo.geometry.cells import Cell, Cells, moved
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.symmetry import Symmetry

ORIGIN = (0, 0)
_MOST_CELLS_ASKED = 9  # a decision tree may double with each


class Picture(NamedTuple):
    """The cells that must be `filled`, and those that must be `empty`.

    >>> corner = Picture.drawn(["#.", ".?"])
    >>> sorted(corner.empty), str(corner)
    ([(0, -1), (1, 0)], '#./.?')
    """

    filled: Cells
    empty: Cells

    @classmethod
    def drawn(cls, rows: Sequence[str]) -> "Picture":
        """From its rows, the top one first. Its first filled cell comes to lie at the origin."""
        marks = {(x, -y): mark for y, row in enumerate(rows) for x, mark in enumerate(row)}
        filled, empty = (frozenset(cell for cell in marks if marks[cell] == wanted) for wanted in "#.")
        return cls(filled, empty).at_the_origin()

    @property
    def cells(self) -> Cells:
        return self.filled | self.empty

    def extent(self, axis: int) -> int:
        """Its width, for the axis 0, or its height."""
        return 1 + max(cell[axis] for cell in self.cells) - min(cell[axis] for cell in self.cells)

    def moved(self, step: Cell) -> "Picture":
        return Picture(*(frozenset(moved(cell, step) for cell in cells) for cells in self))

    def at_the_origin(self, period: int = 1) -> "Picture":
        """The translate whose first filled cell is (x, 0), with x from 0 up to the period."""
        x, y = min(self.filled)
        return self.moved(((x + y) % period - x, -y))

    def image(self, symmetry: Symmetry) -> "Picture":
        return Picture(symmetry.image(self.filled), symmetry.image(self.empty))

    def copies_in(self, cells: Cells, lattice: Lattice) -> int:
        """The translations under which it matches. It must have a filled cell."""
        x, y = min(self.filled)
        steps = filter(lattice.is_translation, ((a - x, b - y) for a, b in cells))
        return sum(
            all((i + a, j + b) in cells for i, j in self.filled)
            and not any((i + a, j + b) in cells for i, j in self.empty)
            for a, b in steps
        )

    def __str__(self) -> str:
        xs, ys = (range(min(values), max(values) + 1) for values in zip(*self.cells, strict=True))
        marks = dict.fromkeys(self.filled, "#") | dict.fromkeys(self.empty, ".")
        return "/".join("".join(marks.get((x, y), "?") for x in xs) for y in reversed(ys))


_NOTHING_KNOWN = Picture(frozenset(), frozenset())


class Copies(NamedTuple):
    """A multiple of the number of copies of a picture. Pictures with the same `centre` describe the same place."""

    factor: int
    picture: Picture
    centre: Cell = ORIGIN


Pictures = tuple[Copies, ...]
"""A local statistic. A picture with no filled cell may stand in it, if another cancels it away from the shape."""

Order = Callable[[Cell], Cell]
"""Sorts cells as a method comes to them."""


def by_columns(cell: Cell) -> Cell:
    return cell


def times(factor: int, pictures: Pictures) -> Pictures:
    return tuple(each._replace(factor=factor * each.factor) for each in pictures)


def images_of(pictures: Pictures, symmetry: Symmetry) -> Pictures:
    return tuple(Copies(k, picture.image(symmetry), *symmetry.image([centre])) for k, picture, centre in pictures)


def _kinds_of_cell(lattice: Lattice) -> list[Cell]:
    """Every cell is a translate of just one of these."""
    return [(x, 0) for x in range(lattice.period) if lattice.is_cell((x, 0))]


def of_degree(degrees: Iterable[int], lattice: Lattice) -> Pictures:
    """A cell that has one of these numbers of neighbours."""
    return tuple(
        Copies(1, Picture(frozenset({cell, *chosen}), frozenset(lattice.beside(cell)).difference(chosen)), cell)
        for cell, degree in product(_kinds_of_cell(lattice), degrees)
        for chosen in combinations(sorted(lattice.beside(cell)), min(degree, lattice.degree + 1))
    )


def of_cells(lattice: Lattice) -> Pictures:
    return tuple(Copies(1, Picture(frozenset({cell}), frozenset()), cell) for cell in _kinds_of_cell(lattice))


def of_edges(steps: Iterable[Cell], lattice: Lattice) -> Pictures:
    """A cell whose neighbour at one of these steps is empty."""
    return tuple(
        Copies(1, Picture(frozenset({cell}), frozenset({moved(cell, step)})), cell)
        for cell, step in product(_kinds_of_cell(lattice), sorted(steps))
        if lattice.is_cell(moved(cell, step))
    )


def of_sites(lattice: Lattice) -> Pictures:
    """An empty cell, unless all its neighbours are empty too."""
    return tuple(
        Copies(factor, Picture(frozenset(), frozenset(empty)), cell)
        for cell in _kinds_of_cell(lattice)
        for factor, empty in ((1, [cell]), (-1, [cell, *lattice.beside(cell)]))
    )


def _cases(pictures: Sequence[Copies], order: Order, known: Picture = _NOTHING_KNOWN) -> Iterator[Copies]:
    """The leaves of a decision tree, which asks for the cells in that order until the sum is known. Those of 0 go."""
    possible = [x for x in pictures if not (x.picture.filled & known.empty or x.picture.empty & known.filled)]
    if unknown := frozenset().union(*(each.picture.cells for each in possible)) - known.cells:
        cell = {min(unknown, key=order)}
        yield from _cases(possible, order, known._replace(filled=known.filled | cell))
        yield from _cases(possible, order, known._replace(empty=known.empty | cell))
    elif total := sum(each.factor for each in possible):
        yield Copies(total, known, possible[0].centre)


def _have_one_sign(pictures: Iterable[Copies]) -> bool:
    return len({each.factor > 0 for each in pictures}) < 2


def _without_cancelling(pictures: Sequence[Copies], order: Order) -> Sequence[Copies]:
    """For pictures with one centre."""
    if _have_one_sign(pictures):
        return pictures
    if len(frozenset().union(*(each.picture.cells for each in pictures))) <= _MOST_CELLS_ASKED and _have_one_sign(
        cases := list(_cases(pictures, order))
    ):
        return cases
    blank = [each for each in pictures if not each.picture.filled]
    return [*_cases(blank, order), *(each for each in pictures if each.picture.filled)]


@lru_cache(maxsize=256)
def for_reading(pictures: Pictures, order: Order = by_columns) -> Pictures:
    """The same statistic, from pictures that each have a filled cell.

    Their factors have one sign, if a way is found. A method that reads the cells in that order then counts each copy
    as soon as it is certain.

    >>> from polyzoo.geometry.lattices.square import SQUARE
    >>> [str(each.picture) for each in for_reading(of_sites(SQUARE))]
    ['#.', '../?#', '?#/../?.', '?.?/..#/?.?']
    """
    by_centre = defaultdict(list)
    for each in pictures:
        by_centre[each.centre].append(each)
    return tuple(each for group in by_centre.values() for each in _without_cancelling(group, order))


def _collected(pictures: Iterable[Copies], lattice: Lattice) -> dict[Picture, int]:
    factors: Counter[Picture] = Counter()
    for factor, picture, _ in pictures:
        factors[picture.at_the_origin(lattice.period)] += factor
    return {picture: factor for picture, factor in factors.items() if factor}


def are_equal(one: Pictures, other: Pictures, lattice: Lattice) -> bool:
    """True is a proof that the two statistics are the same.

    An empty cell is 1 less a filled one. So each is, in just one way, a sum of pictures that have filled cells only.
    """
    difference = _collected((*for_reading(one), *times(-1, for_reading(other))), lattice)

    def with_so_many_cells(size: int) -> Iterator[Copies]:
        for (filled, empty), factor in difference.items():
            for more in combinations(empty, size - len(filled)) if size >= len(filled) else ():
                yield Copies(factor * (-1) ** len(more), Picture(filled.union(more), frozenset()))

    largest = max((len(picture.cells) for picture in difference), default=0)
    return not any(_collected(with_so_many_cells(size), lattice) for size in range(largest + 1))


def value_on(pictures: Pictures, lattice: Lattice, cells: Cells) -> int:
    """Each picture must have a filled cell."""
    return sum(factor * picture.copies_in(cells, lattice) for factor, picture, _ in pictures)


def range_of(pictures: Pictures, area: int) -> range:
    """It holds the sum over any of the copies in a shape of that area. Each picture must have a filled cell."""
    factors = [each.factor for each in pictures]
    return range(area * sum(k for k in factors if k < 0), area * sum(k for k in factors if k > 0) + 1)

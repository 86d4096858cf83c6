"""The local statistics that users describe: copies(P) and degree(k)."""

import re
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import product
from typing import Self, cast

from polyzoo.errors import InputError
from polyzoo.geometry import pictures
from polyzoo.geometry.lattices.catalogue import LATTICES, REGULAR, WITH_ONE_KIND_OF_CELL
from polyzoo.geometry.pictures import Copies, Picture
from polyzoo.geometry.properties import Known, Statistic, UpperBounds
from polyzoo.geometry.statistics import AREA, cells_of_degree, most_copies
from polyzoo.geometry.symmetry import Symmetry
from polyzoo.language.described import Described

LARGEST_PICTURE = 4
_FORM = (
    f"A picture has up to {LARGEST_PICTURE} rows of up to {LARGEST_PICTURE} marks, from top to bottom and joined by /. "
    "# is a cell, . is no cell, and ? is either, as in copies(#./.?)."
)


def picture_in(text: str) -> Picture:
    """Spaces in it mean nothing.

    >>> print(picture_in("?#. / ???"))
    #.
    """
    rows = re.sub(r"\s", "", text).split("/")
    if wrong := re.search(r"[^#.?/\s]", text):
        fault = f"has the mark {wrong[0]!r}"
    elif "#" not in text:
        fault = "has no #"
    elif len(set(map(len, rows))) > 1:
        fault = "has rows of different lengths"
    elif max(len(rows), len(rows[0])) > LARGEST_PICTURE:
        fault = "is too large"
    else:
        return Picture.drawn(rows)
    raise InputError(f"this picture {fault}. {_FORM}")


@dataclass(frozen=True, eq=False, repr=False)
class OfAPicture(Described):
    picture: Picture = field(kw_only=True)

    def image(self, symmetry: Symmetry) -> Self:
        return cast(Self, copies_of(self.picture.image(symmetry).at_the_origin()))


@dataclass(frozen=True, eq=False, repr=False)
class OfADegree(Described):
    def image(self, symmetry: Symmetry) -> Self:
        return self


def _is_in_every_shape(picture: Picture) -> bool:
    """It is, if it has one cell, and all its empty cells lie further in some direction. Take a furthest cell."""
    if len(picture.filled) > 1:
        return False
    [(x, y)], steps = picture.filled, range(-2 * LARGEST_PICTURE, 2 * LARGEST_PICTURE + 1)
    return any(all(a * (i - x) + b * (j - y) > 0 for i, j in picture.empty) for a, b in product(steps, steps))


@cache
def copies_of(picture: Picture) -> Statistic:
    of_it = (Copies(1, picture),)

    def upper_bounds(known: Known) -> UpperBounds:
        yield statistic, most_copies(of_it, known)

    statistic = OfAPicture(
        f"copies({picture})",
        "",
        int(_is_in_every_shape(picture)),
        WITH_ONE_KIND_OF_CELL.each(lambda lattice: partial(pictures.value_on, of_it, lattice)),
        upper_bounds,
        meaning=f"the number of places where the cells match the picture ⟪{picture}⟫, in which ⟪/⟫ begins the next row "
        "down, ⟪#⟫ is a cell, ⟪.⟫ is no cell, and ⟪?⟫ is either",
        pictures=WITH_ONE_KIND_OF_CELL.all(of_it),
        recipe=(copies_of, (picture,)),
        picture=picture,
    )
    return statistic


@cache
def of_degree(degree: int) -> Statistic:
    def upper_bounds(known: Known) -> UpperBounds:
        yield statistic, known.upper_bound[AREA] if degree <= known.lattice.degree else 0

    statistic = OfADegree(
        f"degree({degree})",
        "",
        0,
        LATTICES.each(lambda lattice: partial(cells_of_degree, degree, lattice)),
        upper_bounds,
        meaning=f"the number of cells with just {degree} neighbour{'' if degree == 1 else 's'}",
        pictures=REGULAR.each(partial(pictures.of_degree, [degree])),
        degree=degree,
        recipe=(of_degree, (degree,)),
    )
    return statistic

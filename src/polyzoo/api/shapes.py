"""`sample` and `list`: the shapes themselves."""

import builtins
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from random import Random

from polyzoo.api.arguments import class_on, only, tell_of_site_perimeter, whole_number
from polyzoo.api.functions import Where, with_where
from polyzoo.api.result import Result, writes
from polyzoo.api.shape import Shape
from polyzoo.api.weights import GivenWeights, effective, weights_in
from polyzoo.errors import LimitError
from polyzoo.geometry.cells import Outline
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.io import drawings
from polyzoo.io.pictures import as_text
from polyzoo.language.described import unlabelled
from polyzoo.language.parse import parse_statistics
from polyzoo.methods.catalogue import METHODS
from polyzoo.planning.members import listed
from polyzoo.planning.request import Query
from polyzoo.planning.weights import weighted_samples

MAX_SAMPLES = 1_000_000
MAX_CELLS_DRAWN = 1_000_000
_SHOWN = 60


@dataclass(frozen=True, repr=False, eq=False)
class Shapes(Result):
    """Iterating finds the shapes one by one. Indexing finds and keeps them all. Printing shows the first 60."""

    _source: Callable[[], Iterable[Outline]]
    _lattice: Lattice = SQUARE

    def __iter__(self) -> Iterator[Shape]:
        return (Shape._on(self._lattice, cells) for cells in self._source())

    @cached_property
    def _all(self) -> tuple[Shape, ...]:
        return tuple(iter(self))

    def __len__(self) -> int:
        return len(self._all)

    def __getitem__(self, index: int) -> Shape:
        return self._all[index]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Shapes) and self._all == other._all

    def __repr__(self) -> str:
        first = tuple(islice(self, _SHOWN + 1))
        shown = "\n\n".join(map(str, first[:_SHOWN]))
        return f"{shown}\n\n..." if len(first) > _SHOWN else shown

    def _drawable(self) -> builtins.list[Outline]:
        found, cells = [], 0
        for shape in self:
            found.append(shape.cells)
            if (cells := cells + len(shape)) > MAX_CELLS_DRAWN:
                raise LimitError(
                    f"That is too much for one picture; the limit is {MAX_CELLS_DRAWN:,} cells. Use json or text."
                )
        return found

    def to_png(self) -> bytes:
        """The picture, as the bytes of a PNG file."""
        return drawings.as_png(self._drawable(), self._lattice)

    def _one_by_one(self, draw: Callable[[Outline, Lattice], str]) -> Iterator[str]:
        for number, shape in enumerate(self):
            yield ("\n\n" if number else "") + draw(shape.cells, self._lattice)

    @writes("text")
    def _as_text(self) -> Iterator[str]:
        return self._one_by_one(as_text)

    @writes("json")
    def _as_json(self) -> Iterator[str]:
        return drawings.json_lines(shape.cells for shape in self)

    @writes("svg")
    def _as_svg(self) -> str:
        return drawings.as_svg(self._drawable(), self._lattice)

    @writes("tikz")
    def _as_tikz(self) -> Iterator[str]:
        return self._one_by_one(drawings.as_tikz)

    def _repr_svg_(self) -> str:
        return drawings.as_svg([shape.cells for shape in islice(self, _SHOWN)], self._lattice)


def _query(shape_class: str, by: str, n: int, lattice: str) -> Query:
    shapes = class_on(shape_class, lattice)
    size = unlabelled(only("by", parse_statistics(by, shapes.lattice)))
    tell_of_site_perimeter(shape_class, shapes, [size])
    return Query(shapes, (size,), whole_number("n", n))


def sample(
    shape_class: str,
    by: str = "area",
    n: int = 10,
    *,
    count: int = 1,
    seed: int | None = None,
    lattice: str = "square",
    weight: GivenWeights = None,
) -> Shapes:
    """Independent random shapes of one size, each exactly uniform, or exactly in proportion to its weight.

    Parameters:
        shape_class: Conditions joined by `&`, such as `"bargraph & step(left != right)"`.
        by: The size: any statistic that may stand first in `count`, such as `"area"` or `"width"`.
        n: The exact size.
        count: How many shapes.
        seed: The same seed gives the same shapes.
        lattice: A [lattice](../guides/lattices.md), such as `"triangular"`, `"cubic"` or the path of a JSON file.
        weight: Such as `{"area": "1/2"}` or `["area=1/2"]`. Each shape then counts (1/2)^area times.

    Returns:
        The `Shapes`.

    Raises:
        InputError: An argument is malformed, or no shape has that size.
        UnsupportedError: No method takes the request. The message names the nearest that one takes.
        LimitError: It would take too much memory or time. The message says what would fit.

    >>> [len(shape) for shape in sample("convex", n=50, count=3, seed=1)]
    [50, 50, 50]
    """
    count = whole_number("count", count, 0, MAX_SAMPLES)
    random = Random(None if seed is None else whole_number("seed", seed))
    query = _query(shape_class, by, n, lattice)
    found = weighted_samples(METHODS, query, effective(weights_in(weight, query.shapes.lattice)), count, random)
    return Shapes(lambda: found, query.shapes.lattice)


def list(
    shape_class: str, by: str = "area", n: int = 10, *, lattice: str = "square", where: Where | None = None
) -> Shapes:
    """Every shape of one size, in a fixed order. `from polyzoo import *` leaves it out, so call it `polyzoo.list`.

    Parameters:
        shape_class: Conditions joined by `&`, such as `"bargraph & step(left != right)"`.
        by: The size: any statistic that may stand first in `count`, such as `"area"` or `"width"`.
        n: The exact size.
        lattice: A [lattice](../guides/lattices.md), such as `"triangular"`, `"cubic"` or the path of a JSON file.
        where: A function from a `Shape` to a truth value. Only the shapes that pass it are given.

    Returns:
        The `Shapes`, which are found as they are asked for.

    Raises:
        InputError: An argument is malformed.
        UnsupportedError: No method takes the request. The message names the nearest that one takes.
        LimitError: It would take too much memory or time. The message says what would fit.

    >>> [shape.cells for shape in list("all", n=2)]
    [((0, 0), (0, 1)), ((0, 0), (1, 0))]
    """
    query = _query(shape_class, by, n, lattice)
    query = query._replace(shapes=with_where(query.shapes, where))
    prepared = [listed(METHODS, query)]  # so that a refusal comes now
    return Shapes(lambda: prepared.pop() if prepared else listed(METHODS, query), query.shapes.lattice)

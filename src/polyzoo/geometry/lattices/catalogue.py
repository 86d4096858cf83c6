"""The one list of lattices, and the sets of those that have some fact."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import TypeVar

from polyzoo.errors import InputError, LimitError, suggestion
from polyzoo.geometry.lattices.bonds import bonds
from polyzoo.geometry.lattices.honeycomb import HONEYCOMB
from polyzoo.geometry.lattices.hypercubic import CUBIC, HIGHEST_DIMENSION, hypercubic
from polyzoo.geometry.lattices.king import KING
from polyzoo.geometry.lattices.knight import KNIGHT
from polyzoo.geometry.lattices.lattice import MOST_NEIGHBOURS, MOST_SITES, Lattice
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.geometry.lattices.tilings import TILINGS, Figure, in_first_form, tiling, vertices, written
from polyzoo.geometry.lattices.triangular import TRIANGULAR

Fact = TypeVar("Fact")

BUILT_IN = (SQUARE, TRIANGULAR, HONEYCOMB, KING, CUBIC, KNIGHT)
"""Each also goes by the name of its shapes. All other lattices are made when they are named."""

_ALSO_CALLED = {
    "kagome": "vertices(3.6.3.6)",
    "polystick": "bonds(square)",
    "polykite": "vertices(3.4.6.4)",
    "polycairo": "vertices(3.3.4.3.4)",
}
_CONSTRUCTIONS = ("hypercubic(4)", "bonds(square)", "tiling(4.8.8)", "vertices(4.8.8)")
_LONGEST_NAME = 4096


def _figure(text: str) -> Figure:
    """Such as 3.3.4.3.4, or 3^2.4.3.4."""
    faces = [re.fullmatch(r"(\d\d?)(?:\^(\d))?", face.strip()) for face in re.split("[.,]", text[:60])]
    figure = in_first_form(tuple(int(face[1]) for face in faces if face for _ in range(int(face[2] or 1))))
    if not all(faces) or figure not in TILINGS:
        known = ", ".join(map(written, TILINGS))
        raise InputError(f"No Archimedean tiling has the vertex figure '{text[:60]}'. Choose from: {known}.")
    return figure


def _hypercubic(text: str) -> Lattice:
    if text not in map(str, range(2, HIGHEST_DIMENSION + 1)):
        raise InputError(f"The dimension of a hypercubic lattice is from 2 to {HIGHEST_DIMENSION}.")
    return SQUARE if text == "2" else hypercubic(int(text))


def _bonds(lattice: Lattice) -> Lattice:
    if len(lattice.graph.bonds) > MOST_SITES or bonds(lattice).degree > MOST_NEIGHBOURS:
        raise LimitError(
            f"bonds({lattice}) is too large. The limits are {MOST_SITES} sites in a period, and {MOST_NEIGHBOURS} "
            "neighbours a site."
        )
    return bonds(lattice)


def _no_file(path: str) -> Lattice:
    raise InputError(f"'{path}' is a file, and no name of a lattice.")


def lattice_named(name: str, read: Callable[[str], Lattice] = _no_file) -> Lattice:
    """`read` gives the lattice in a file.

    >>> lattice_named("Polystick"), lattice_named("bonds( tiling(8.4.8) )")
    (bonds(square), bonds(tiling(4.8.8)))
    """
    name = name[:_LONGEST_NAME].strip()
    known = {called: each for each in BUILT_IN for called in (each.name, each.shape)}
    if (word := name.lower()).endswith(".json"):
        return read(name)
    if word in known or word in _ALSO_CALLED:
        return known.get(word) or lattice_named(_ALSO_CALLED[word])
    construction, _, argument = (part.strip() for part in name.removesuffix(")").partition("("))
    match construction.lower() if name.endswith(")") and name.count("(") < MOST_SITES else None:
        case "hypercubic":
            return _hypercubic(argument)
        case "bonds":
            return _bonds(lattice_named(argument, read))
        case "tiling":
            return tiling(_figure(argument))
        case "vertices":
            return vertices(_figure(argument))
    if word == "hexagonal":
        raise InputError(
            "'hexagonal' means two lattices. Write 'triangular' or 'polyhex' if the cells are hexagons, and "
            "'honeycomb' or 'polyiamond' if they are triangles."
        )
    advice = suggestion(word[:60], [*known, *_ALSO_CALLED, *_CONSTRUCTIONS])
    raise InputError(f"Unknown lattice '{word[:60]}'. {advice} The name of a lattice file ends in .json.")


def lattice_if_named(name: str) -> Lattice | None:
    """None if it is unknown, or needs a file."""
    with suppress(InputError, LimitError):
        return lattice_named(name)
    return None


@dataclass(frozen=True)
class Lattices:
    """The lattices that pass a test, whenever they are made. Iterating gives those that are built in.

    >>> list(WITH_COLUMNS), HONEYCOMB in WITH_EDGES
    ([square, triangular, king], True)
    """

    passes: Callable[[Lattice], bool]

    def __contains__(self, lattice: object) -> bool:
        return isinstance(lattice, Lattice) and self.passes(lattice)

    def __iter__(self) -> Iterator[Lattice]:
        return filter(self.passes, BUILT_IN)

    def each(self, value_on: Callable[[Lattice], Fact]) -> Mapping[Lattice, Fact]:
        """A value for each of them."""
        return _ByLattice(self, value_on)

    def all(self, value: Fact) -> Mapping[Lattice, Fact]:
        """The same value for all of them."""
        return self.each(lambda lattice: value)


class _ByLattice(Mapping[Lattice, Fact]):
    def __init__(self, lattices: Lattices, value_on: Callable[[Lattice], Fact]) -> None:
        self.lattices, self.value_on = lattices, value_on
        self.known: dict[Lattice, Fact] = {}

    def __getitem__(self, lattice: Lattice) -> Fact:
        if lattice not in self.known:
            if lattice not in self.lattices:
                raise KeyError(lattice)
            self.known[lattice] = self.value_on(lattice)
        return self.known[lattice]

    def __iter__(self) -> Iterator[Lattice]:
        return iter(self.lattices)

    def __len__(self) -> int:
        return sum(1 for _ in self.lattices)


LATTICES = Lattices(lambda lattice: True)
REGULAR = Lattices(lambda lattice: lattice.is_regular)
GRIDS = Lattices(lambda lattice: lattice.is_grid)
WITH_EDGES = Lattices(lambda lattice: lattice.has_edges)
WITHOUT_EDGES = Lattices(lambda lattice: not lattice.has_edges)
WITH_LAYERS = Lattices(lambda lattice: lattice.has_layers)
WITH_A_PERIMETER = Lattices(lambda lattice: lattice.has_edges or lattice.has_layers)
WITH_EVEN_PERIMETER = Lattices(
    lambda lattice: lattice.has_edges and all(len(steps) % 2 == 0 for steps in lattice.graph.changes)
)
WITH_COLUMNS = Lattices(lambda lattice: lattice.has_columns)
WITH_A_BOX = Lattices(lambda lattice: lattice.has_columns or lattice.has_layers)
WITH_CYLINDERS = Lattices(lambda lattice: lattice.windings is not None)
WITH_DIRECTIONS = Lattices(lambda lattice: lattice.has_directions)
WITH_HEAPS = Lattices(lambda lattice: lattice.has_strict_heaps is not None)
WITH_ONE_KIND_OF_CELL = Lattices(lambda lattice: lattice.is_regular and lattice.period == 1)
OF_SQUARE_CELLS = Lattices(lambda lattice: lattice.is_regular and lattice.tile == "square")
WITH_A_GROUP = Lattices(lambda lattice: not lattice.why_no_group)
FOURFOLD = Lattices(lambda lattice: lattice.is_regular and lattice.group == SQUARE.group)
FOURFOLD_WITH_COLUMNS = Lattices(lambda lattice: lattice in FOURFOLD and lattice.has_columns)
SIXFOLD = Lattices(lambda lattice: lattice.is_regular and lattice.group == TRIANGULAR.group)

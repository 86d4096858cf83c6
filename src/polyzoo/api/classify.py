"""`classify`: everything that can be said of one shape."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from operator import index
from os import PathLike
from os.path import exists
from types import MappingProxyType

from polyzoo.api.arguments import class_on, polyomino
from polyzoo.api.result import Result, writes
from polyzoo.api.shape import Shape
from polyzoo.errors import InputError, UnsupportedError
from polyzoo.evidence import DERIVED
from polyzoo.geometry.cells import Cell
from polyzoo.geometry.codes import CODES
from polyzoo.geometry.conditions import CONDITIONS
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.properties import UpToSymmetry
from polyzoo.geometry.space import IN_SPACE
from polyzoo.geometry.statistics import STATISTICS
from polyzoo.io import tables
from polyzoo.io.coordinates import NumberRow, cells_of_numbers
from polyzoo.io.shapes import MAX_BYTES, parse_cells
from polyzoo.io.textfiles import text_of
from polyzoo.language.described import terms_of
from polyzoo.language.meaning import require_on
from polyzoo.language.membership import contains, failures
from polyzoo.language.names import ALIASES, CONDITION_NAMED, IN_SPACE_NAMED, expanded
from polyzoo.language.parse import parse_statistics

Source = str | PathLike[str] | Iterable[Sequence[int]]

_LARGEST_SHOWN = 60


@dataclass(frozen=True, repr=False)
class Classification(Result):
    """With a class, `failures` has each condition of it that the shape breaks, and where.

    `group` is Cn for n rotations and no reflection, and Dn for n of each. In space it is the symbol of Schoenflies,
    such as C2v, and in more dimensions it gives the order.
    """

    shape: Shape
    statistics: Mapping[str, int]
    conditions: tuple[str, ...]
    codes: Mapping[str, str]
    shape_class: str | None
    failures: Mapping[str, str]
    group: str = "C1"

    @property
    def belongs(self) -> bool | None:
        """Whether the shape is in the class; None if there is no class."""
        return None if self.shape_class is None else not self.failures

    @writes("text")
    def _as_text(self) -> str:
        is_small = max(map(max, self.shape.cells)) < _LARGEST_SHOWN
        lines = [str(self.shape)] if is_small else []
        subject = "It is" if self.shape._lattice.is_default else f"This {self.shape._lattice.shape} is"
        lines += [
            ", ".join(f"{name} {value}" for name, value in self.statistics.items()),
            f"{subject}: {', '.join(self.conditions)}",
            f"Its group of symmetries: {self.group}",
        ]
        lines += [f"Its {name} code: {word}" for name, word in self.codes.items()]
        if self.shape_class is not None:
            lines.append(f"It {'belongs' if self.belongs else 'does not belong'} to {self.shape_class}.")
        return "\n".join(lines + [f"  {condition} fails: {where}" for condition, where in self.failures.items()])

    @writes("json")
    def _as_json(self) -> str:
        fields = {
            "status": DERIVED.status,  # each entry is computed from its definition
            "cells": self.shape.cells,
            "statistics": dict(self.statistics),
            "conditions": self.conditions,
            "group": self.group,
            "codes": dict(self.codes),
        }
        fields |= {} if self.shape._lattice.is_default else {"lattice": self.shape.lattice}
        verdict = {"class": self.shape_class, "belongs": self.belongs, "failures": dict(self.failures)}
        return tables.json_document(fields | verdict if self.shape_class else fields)


def _cells_of(source: Source, lattice: Lattice) -> list[Cell]:
    if isinstance(source, str | PathLike):
        is_text = isinstance(source, str) and not exists(source) and bool(set(source) & set("#\n,█▲▼["))
        return parse_cells(text_of(source, is_text, MAX_BYTES), lattice)
    try:
        given = source.tolist() if hasattr(source, "tolist") else source  # NumPy's truth values are no integers
        rows = [
            NumberRow(i, tuple(map(index, row)), "(" if isinstance(row, tuple) else "[", 2)
            for i, row in enumerate(given, 1)
        ]
    except TypeError:
        raise InputError(
            "A shape is a collection of cells in whole numbers, such as pairs (x, y), or a matrix of 0 and 1."
        ) from None
    return cells_of_numbers(rows, lattice)


def classify(
    source: Source,
    shape_class: str | None = None,
    *,
    by: str | Sequence[str] = (),
    lattice: str = "square",
) -> Classification:
    """A shape's statistics, the conditions that it meets, and its codes.

    Parameters:
        source: A path, a string with a picture or coordinates, the cells as tuples, or a matrix of 0 and 1.
        shape_class: A class to test the shape against.
        by: Further statistics to give, such as `"falls=count(top < 0)"`.
        lattice: A [lattice](../guides/lattices.md), such as `"triangular"`, `"cubic"` or the path of a JSON file.

    Returns:
        The `Classification`.

    Raises:
        InputError: The source cannot be read, or is no polyomino; or the class or a statistic does not apply.
        UnsupportedError: The class is only counted, and has no test of a shape.
        LimitError: The shape has over 200,000 cells.

    >>> classify("#.#\\n###", "convex").failures["row-convex"]
    'there is a gap between the cells (0, 1) and (2, 1)'
    """
    shapes = class_on("all" if shape_class is None else shape_class, lattice)
    grid = shapes.lattice
    if not shapes.has_test:
        raise UnsupportedError("That class is only counted here; it has no test of a shape.")
    asked = parse_statistics(by, grid) if by else ()
    bounded = [each for other in shapes.nested() for each in other.limited]
    terms = [term for each in (*asked, *bounded) for term in terms_of(each)]
    require_on(grid, (each for other in shapes.nested() for each in other.conditions), terms)
    cells = polyomino(_cells_of(source, grid), grid)
    tested = (each for each in (*CONDITIONS, *IN_SPACE) if each.tests.get(grid) and not isinstance(each, UpToSymmetry))
    met = {condition for condition in tested if not condition.failure(cells, grid)}
    names = dict.fromkeys([*CONDITION_NAMED, *ALIASES, *IN_SPACE_NAMED])
    conditions = tuple(name for name in names if expanded(name, grid) <= met)
    shown = [statistic for statistic in STATISTICS if grid in statistic.definitions and statistic.needs in {None, *met}]
    for term in (term for each in asked for term in terms_of(each)):
        if term.needs and (where := term.needs.failure(cells, grid)):
            raise InputError(f"{term} is a statistic of {term.needs} shapes, but {where}.")
    has_a_member = not shapes.is_invariant and any(contains(shapes, move.image(cells)) for move in shapes.moves)
    return Classification(
        Shape._on(grid, grid.outline(cells)),
        MappingProxyType({statistic.name: statistic.of(cells, grid) for statistic in (*shown, *asked)}),
        conditions,
        MappingProxyType(
            {name: code.encode(cells) for name, code in CODES.items() if name in conditions and grid.is_grid}
        ),
        shape_class,
        MappingProxyType({} if has_a_member else dict(failures(shapes, cells))),
        grid.name_of_group(cells),
    )

"""Users' own Python functions, as conditions and statistics."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import inf
from operator import index

from polyzoo.api.arguments import only
from polyzoo.api.shape import Shape
from polyzoo.errors import InputError
from polyzoo.geometry.cells import Cells, Outline
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.properties import Predicate, Statistic
from polyzoo.language.parse import parse_statistics
from polyzoo.language.shape_class import ShapeClass

Where = Callable[[Shape], object]
Measure = str | Callable[[Shape], int]
"""The text of a statistic, or a function that gives it."""


def name_of(function: object) -> str:
    name = getattr(function, "__name__", "")
    return name if isinstance(name, str) and name.isidentifier() else "function"


def with_where(shapes: ShapeClass, where: Where | None) -> ShapeClass:
    if where is None:
        return shapes
    if not callable(where):
        raise InputError("`where` must be a function of a shape. A condition in text belongs in the class.")

    lattice = shapes.lattice

    def passes(cells: Outline) -> object:
        return where(Shape._on(lattice, cells))

    def failure(cells: Cells) -> str | None:
        return None if passes(lattice.outline(cells)) else "the function is false"

    condition = Predicate("where", "the user's function is true", {lattice: failure}, passes=passes)
    return replace(shapes, conditions=shapes.conditions | {condition})


def class_text(shape_class: str, where: Where | None) -> str:
    return " ".join(shape_class.split()) + (f", where {name_of(where)}(shape)" if where else "")


def _as_statistic(function: Callable[[Shape], int], lattice: Lattice) -> Statistic:
    def definition(cells: Cells) -> int:
        value = function(Shape._on(lattice, tuple(sorted(cells))))
        try:
            return int(index(value))
        except TypeError:
            raise InputError(f"A statistic is a whole number, but {name_of(function)} gave {value!r:.60}.") from None

    return Statistic(name_of(function), "", -inf, {lattice: definition})


def one_statistic(argument: str, measure: Measure, lattice: Lattice) -> Statistic:
    if callable(measure):
        return _as_statistic(measure, lattice)
    return only(argument, parse_statistics(measure, lattice, powers=argument == "total"))


def statistics_in(by: Measure | Sequence[Measure], lattice: Lattice) -> tuple[Statistic, ...]:
    items = by if isinstance(by, list | tuple) else [by]
    if items and callable(items[0]):
        raise InputError("The first statistic bounds the shapes, so it cannot be a function. Put 'area' before it.")
    return parse_statistics([_as_statistic(item, lattice) if callable(item) else item for item in items], lattice)

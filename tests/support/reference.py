"""Expected values: published series with their sources, and a plain enumeration from the definitions."""

import json
from collections import Counter
from dataclasses import replace
from functools import cache
from pathlib import Path

import sympy

from polyzoo.api.arguments import lattice_called
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.language.membership import contains
from polyzoo.language.parse import parse_class, parse_statistics

DATA = Path(__file__).parent.parent / "data"
ZOO = json.loads((DATA / "zoo.json").read_text())["classes"]
COLUMN_CONVEX_ZOO = [record["class"] for record in ZOO if "column-convex" in record["class"]]
PUBLISHED_STATISTICS = json.loads((DATA / "statistics.json").read_text())
PUBLISHED_ON_LATTICES = json.loads((DATA / "lattices.json").read_text())
PUBLISHED = json.loads((DATA / "published.json").read_text())


def record(shape_class, by="area", lattice="square"):
    return next(r for r in PUBLISHED if (r["class"], r["by"], r.get("lattice", "square")) == (shape_class, by, lattice))


def published(shape_class, by="area", lattice="square"):
    return [int(term) for term in record(shape_class, by, lattice)["terms"]]


def published_by_area(shape_class, lattice):
    """From either of two files."""
    for each in PUBLISHED_ON_LATTICES:
        if (each["class"], each["by"], lattice_called(each["lattice"]).name) == (shape_class, "area", lattice):
            return [int(term) for _, term in each["terms"]]
    return published(shape_class, "area", lattice)


@cache
def polyominoes(area, lattice=SQUARE):
    if area == 1 and not lattice.is_regular:
        return frozenset(frozenset([cell]) for cell in lattice.graph.period)
    if area == 1:
        return frozenset(frozenset(lattice.outline([(x, 0)])) for x in range(3) if lattice.is_cell((x, 0)))
    return frozenset(
        frozenset(lattice.outline(shape | {cell}))
        for shape in polyominoes(area - 1, lattice)
        for cell in {other for cell in shape for other in lattice.beside(cell)} - shape
    )


@cache
def meets(condition, cells, lattice):
    return not condition.failure(cells, lattice)


@cache
def plain_members(text, area, lattice=SQUARE):
    """The tests of named conditions are shared between classes, since they take most of the time."""
    shapes = parse_class(text, lattice)
    rest = replace(shapes, conditions=frozenset())
    return [
        cells
        for cells in polyominoes(area, lattice)
        if all(meets(each, cells, lattice) for each in shapes.ordered_conditions) and contains(rest, cells)
    ]


def plain_terms(text, by, area, total=None, lattice=SQUARE):
    """What `count(text, by, area, total=total).terms` should be, where `by` begins with area."""
    shapes, table, statistics = parse_class(text, lattice), Counter(), parse_statistics(by, lattice)
    summed = parse_statistics(total, lattice)[0] if total else None
    for size in range(1, area + 1):
        members = plain_members(text, size, lattice)
        for cells in {
            min(lattice.outline(move.image(each)) for move in shapes.moves): each for each in members
        }.values():
            places = shapes.strip.size - len({cell[1] for cell in cells}) + 1 if shapes.strip else 1
            weight = summed.of(cells, lattice) if summed else 1
            table[tuple(statistic.of(cells, lattice) for statistic in statistics)] += places * weight
    return tuple(sorted((*key, count) for key, count in table.items() if count))


def same(a, b):
    """Whether two rational expressions are equal."""
    return sympy.expand(sympy.numer(sympy.together(a - b))) == 0


def proportional(text, expected):
    return sympy.cancel(sympy.sympify(text) / expected).is_Rational

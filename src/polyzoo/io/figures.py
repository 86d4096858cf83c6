"""A shape as polygons in the plane, in the order in which they are painted. y points up.

Tiles are drawn as they are. Bonds are sticks, and sites are discs with a stick for each step between two of them.
Space is seen in perspective from the right, the top and the front. Further axes slant away in directions of their own.
"""

from cmath import rect
from collections.abc import Callable, Iterator, Sequence
from math import cos, dist, pi, sin
from typing import NamedTuple

from polyzoo.geometry.cells import Outline, translated, unit_steps
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.lattices.periodic import Point

PLAIN, LIGHT, DARK = range(3)

_TURN, _TILT, _DISTANCE = 0.5, 0.42, 4
"""Of the eye. Its distance is so many times the size of the shape."""
_STICK, _THIN_STICK, _DISC, _SIDES_OF_A_DISC = 0.11, 0.07, 0.22, 16
_SHADES_OF_FACES = (DARK, LIGHT, PLAIN)


class Polygon(NamedTuple):
    """Its corners are in turn. A square begins at its lower left one."""

    corners: list[Point]
    shade: int = PLAIN


class Figure(NamedTuple):
    """Polygons that lie between (0, 0) and (width, height)."""

    width: float
    height: float
    polygons: list[Polygon]


_View = Callable[[Point], Point]
"""Gives a point's place in the picture, and then how near it is to the eye."""


def _in_space(point: Point) -> Point:
    x, y, z, *others = (*point, 0, 0)[: max(3, len(point))]
    aside = sum(value * rect(0.8, 2.2 + 0.45 * axis) for axis, value in enumerate(others))
    return x + aside.real, y + aside.imag, z


def _view_of(points: Sequence[Point]) -> _View:
    if len(points[0]) < 3:
        return _in_space
    low, high = (tuple(map(end, zip(*map(_in_space, points), strict=True))) for end in (min, max))
    distance = _DISTANCE * max(1, dist(low, high))

    def view(point: Point) -> Point:
        x, y, z = (value - (a + b) / 2 for value, a, b in zip(_in_space(point), low, high, strict=True))
        x, z = x * cos(_TURN) - z * sin(_TURN), x * sin(_TURN) + z * cos(_TURN)
        y, z = y * cos(_TILT) - z * sin(_TILT), y * sin(_TILT) + z * cos(_TILT)
        return x * distance / (distance - z), y * distance / (distance - z), z

    return view


def _faces(cells: Outline) -> Iterator[Polygon]:
    """Those that may be seen. A cube can only hide cubes that come before it in the order of the cells."""
    view, steps, filled = _view_of([*cells, *(translated(x, (1, 1, 1)) for x in cells)]), unit_steps(3), set(cells)
    for cell in sorted(cells):
        for axis, shade in enumerate(_SHADES_OF_FACES):
            if (corner := translated(cell, steps[axis])) not in filled:
                one, other = (translated(corner, steps[axis - i]) for i in (1, 2))
                corners = corner, one, translated(one, steps[axis - 2]), other
                yield Polygon([view(each)[:2] for each in corners], shade)


def _points(numbers: Sequence[complex]) -> list[Point]:
    return [(each.real, each.imag) for each in numbers]


def _stick(start: Point, end: Point, half_width: float, shade: int) -> Polygon:
    """Its ends are pointed, so that sticks fit together at a vertex."""
    a, b = complex(*start[:2]), complex(*end[:2])
    along = half_width * (b - a) / (abs(b - a) or 1)
    left, right = along * (1 + 1j), along * (1 - 1j)
    return Polygon(_points([a, a + right, b - left, b, b - right, a + left]), shade)


def _disc(centre: Point) -> Polygon:
    turns = (2 * pi * i / _SIDES_OF_A_DISC for i in range(_SIDES_OF_A_DISC))
    return Polygon(_points([complex(*centre[:2]) + rect(_DISC, turn) for turn in turns]))


def _sticks_and_discs(cells: Outline, lattice: Lattice) -> list[Polygon]:
    """The shortest stick of the lattice is 1 long."""
    graph, filled = lattice.graph, set(cells)
    if lattice.has_bonds:
        sites, pairs = [], list(map(lattice.drawn, cells))
        unit = min(dist(*lattice.drawn(cell)) for cell in graph.period)
    else:
        sites = list(map(graph.point, cells))
        pairs = [[graph.point(a), graph.point(b)] for a in cells for b in lattice.beside(a) if a < b and b in filled]
        unit = min(dist(graph.point(a), graph.point(b)) for a in graph.period for b in lattice.beside(a))
    scaled = {point: tuple(x / unit for x in point) for points in (sites, *pairs) for point in points}
    seen = dict(zip(scaled, map(_view_of(list(scaled.values())), scaled.values()), strict=True))
    style = (_STICK, PLAIN) if lattice.has_bonds else (_THIN_STICK, DARK)
    layers = [(min(seen[a][2], seen[b][2]), _stick(seen[a], seen[b], *style)) for a, b in pairs]
    layers += [(seen[site][2], _disc(seen[site])) for site in sites]
    return [polygon for _, polygon in sorted(layers, key=lambda layer: layer[0])]


def figure_of(cells: Outline, lattice: Lattice) -> Figure:
    if lattice.has_layers and lattice.graph.dimension == 3:
        polygons = list(_faces(cells))
    elif lattice.has_bonds or not lattice.corners(cells[0]):
        polygons = _sticks_and_discs(cells, lattice)
    else:
        polygons = [Polygon(lattice.drawn(cell)) for cell in cells]
    xs, ys = zip(*(point for polygon in polygons for point in polygon.corners), strict=True)
    west, south = min(xs), min(ys)
    moved = [Polygon([(x - west, y - south) for x, y in corners], shade) for corners, shade in polygons]
    return Figure(max(xs) - west, max(ys) - south, moved)

"""The eleven Archimedean tilings, and their duals. See B. Grünbaum and G. C. Shephard, Tilings and Patterns, 2.1.

The vertices of each are those of one regular polygon and its translates, and its edges join the vertices that are 1
apart. The faces follow from the edges. They are the cells of `tiling`, and the corners of the cells of `vertices`.
"""

from cmath import phase, rect
from collections.abc import Iterable, Iterator
from functools import cache, partial
from itertools import combinations, pairwise, product
from math import inf, isclose, pi, radians, sin, sqrt

from polyzoo.geometry.cells import Cell, Outline
from polyzoo.geometry.lattices.lattice import Extremal, Lattice, Recipe
from polyzoo.geometry.lattices.periodic import Bond, Corners, PeriodicGraph, Point

Figure = tuple[int, ...]
"""The numbers of sides of the faces around a vertex, in turn."""

_ROOT_3, _SIXTH_TURN, _QUARTER_TURN = sqrt(3), rect(1, pi / 3), 1j
_NEAR = list(product(range(-3, 4), repeat=2))

# The polygon's sides, the direction of one of its vertices in degrees, a translation, and the second over the first.
TILINGS: dict[Figure, tuple[int, float, complex, complex]] = {
    (3, 3, 3, 3, 3, 3): (3, 90, 1, _SIXTH_TURN),
    (3, 3, 3, 3, 6): (6, 0, 2.5 + 0.5j * _ROOT_3, _SIXTH_TURN),
    (3, 3, 3, 4, 4): (4, 45, 1, 0.5 + 1j + 0.5j * _ROOT_3),
    (3, 3, 4, 3, 4): (4, 30, sqrt(2 + _ROOT_3), _QUARTER_TURN),
    (3, 4, 6, 4): (6, 30, 1 + _ROOT_3, _SIXTH_TURN),
    (3, 6, 3, 6): (6, 0, 2, _SIXTH_TURN),
    (3, 12, 12): (12, 15, 2 + _ROOT_3, _SIXTH_TURN),
    (4, 4, 4, 4): (4, 45, 1, _QUARTER_TURN),
    (4, 6, 12): (12, 15, 3 + _ROOT_3, _SIXTH_TURN),
    (4, 8, 8): (8, 22.5, 1 + sqrt(2), _QUARTER_TURN),
    (6, 6, 6): (6, 30, _ROOT_3, _SIXTH_TURN),
}
_SHAPES_OF_VERTICES = {(3, 4, 6, 4): "polykite", (3, 3, 4, 3, 4): "polycairo"}


def _as_point(number: complex) -> Point:
    return number.real, number.imag


def in_first_form(figure: Figure) -> Figure:
    """It may begin at any face, and go either way round."""
    return min((way[i:] + way[:i] for way in (figure, figure[::-1]) for i in range(len(way))), default=())


@cache
def _skeleton(figure: Figure) -> PeriodicGraph:
    sides, direction, first, ratio = TILINGS[figure]
    shifts = {shift: first * (shift[0] + shift[1] * ratio) for shift in _NEAR}
    sites: list[complex] = []
    for corner in range(sides):
        point = rect(1 / (2 * sin(pi / sides)), radians(direction) + 2 * pi * corner / sides)
        if not any(abs(site + vector - point) < 0.5 for site in sites for vector in shifts.values()):
            sites.append(point)
    steps = (
        Bond(i, j, shift)
        for (i, site), (j, other), shift in product(enumerate(sites), enumerate(sites), shifts)
        if isclose(abs(other + shifts[shift] - site), 1)
    )
    return PeriodicGraph((_as_point(first), _as_point(first * ratio)), tuple(map(_as_point, sites)), tuple(steps))


def _angle(origin: Point, target: Point) -> float:
    return phase(complex(*target) - complex(*origin))


def _face_left_of(graph: PeriodicGraph, start: Cell, end: Cell) -> list[Cell]:
    """Its corners, anticlockwise. The walk turns as far left as it can at each."""
    walk = [start, end]
    while walk[-1] != start:
        here = graph.point(walk[-1])
        in_turn = sorted(graph.beside(walk[-1]), key=lambda other: _angle(here, graph.point(other)))
        walk.append(in_turn[in_turn.index(walk[-2]) - 1])
    return walk[:-1]


def _centre(points: Iterable[Point]) -> Point:
    return tuple(sum(values) / len(values) for values in zip(*points, strict=True))


@cache
def _faces(figure: Figure) -> tuple[PeriodicGraph, Corners]:
    """The graph of the faces, and the corners of each."""
    graph, faces = _skeleton(figure), dict[Outline, tuple[Cell, ...]]()
    for start in graph.period:
        for end in graph.beside(start):
            face = _face_left_of(graph, start, end)
            faces.setdefault(graph.outline(face), tuple(face))
    corners = Corners(graph, tuple(sorted(faces.values(), key=len)))
    steps = (
        Bond(site, other, shift)
        for site, face in enumerate(corners.of_sites)
        for edge in pairwise([*face, face[0]])
        for shift, other in sorted(set(corners.cells_at(edge[0])).intersection(corners.cells_at(edge[1])))
        if any(shift) or other != site
    )
    centres = tuple(_centre(map(graph.point, face)) for face in corners.of_sites)
    return PeriodicGraph(graph.basis, centres, tuple(steps)), corners


def _area_within(length_of_one: float, least_area: float, number: float) -> float:
    """The most cells inside a closed curve of so many pieces, by the isoperimetric inequality."""
    return inf if number == inf else int((number * length_of_one) ** 2 / (4 * pi * least_area))


def _sides_of(tile: list[complex]) -> Iterator[tuple[complex, complex]]:
    return pairwise([*tile, tile[0]])


def _of_tiles(name: str, graph: PeriodicGraph, rims: Corners, shape: str, recipe: Recipe) -> Lattice:
    """Around a shape, some of its empty neighbours form a ring. A curve can pass through each along a chord."""
    tiles = [[complex(*rims.graph.point(corner)) for corner in corners] for corners in rims.of_sites]
    least_area = min(sum((a.conjugate() * b).imag for a, b in _sides_of(tile)) / 2 for tile in tiles)
    longest_edge = max(abs(a - b) for tile in tiles for a, b in _sides_of(tile))
    longest_chord = max(abs(a - b) for tile in tiles for a, b in combinations(tile, 2))
    return Lattice(
        name,
        graph,
        shape,
        recipe=recipe,
        tile="tile",
        rims=rims,
        has_edges=True,
        extremal=Extremal(*(partial(_area_within, length, least_area) for length in (longest_edge, longest_chord))),
        lacks="Its tiles form no columns, and have no steps that go forward.",
    )


def written(figure: Figure) -> str:
    return ".".join(map(str, figure))


@cache
def tiling(figure: Figure) -> Lattice:
    """
    >>> [len(tiling((4, 8, 8)).beside(cell)) for cell in tiling((4, 8, 8)).graph.period]
    [4, 8]
    """
    return _of_tiles(f"tiling({written(figure)})", *_faces(figure), "polyform", (tiling, (figure,)))


@cache
def vertices(figure: Figure) -> Lattice:
    """Each is drawn as the tile whose corners are the centres of the faces around it."""
    graph, (faces, corners) = _skeleton(figure), _faces(figure)

    def rim(vertex: Cell) -> tuple[Cell, ...]:
        around = (faces.cell(*each) for each in corners.cells_at(vertex))
        return tuple(sorted(around, key=lambda face: _angle(graph.point(vertex), faces.point(face))))

    name = "kagome" if figure == (3, 6, 3, 6) else f"vertices({written(figure)})"
    rims = Corners(faces, tuple(map(rim, graph.period)))
    return _of_tiles(name, graph, rims, _SHAPES_OF_VERTICES.get(figure, "polyform"), (vertices, (figure,)))

"""The numbers that a polyomino is counted by."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from itertools import pairwise
from math import inf
from operator import attrgetter, itemgetter

from polyzoo.geometry import pictures
from polyzoo.geometry.cells import EAST, NORTH, Cell, Cells, columns, moved
from polyzoo.geometry.conditions import (
    COLUMN_CONVEX,
    NE_DIRECTED,
    NW_DIRECTED,
    POLYGON,
    ROW_CONVEX,
    SW_DIRECTED,
    holes,
)
from polyzoo.geometry.lattices.catalogue import (
    FOURFOLD_WITH_COLUMNS,
    GRIDS,
    LATTICES,
    OF_SQUARE_CELLS,
    REGULAR,
    WITH_A_BOX,
    WITH_A_GROUP,
    WITH_A_PERIMETER,
    WITH_COLUMNS,
    WITH_DIRECTIONS,
    WITH_EDGES,
    WITH_EVEN_PERIMETER,
    WITH_LAYERS,
    Lattices,
)
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.lattices.triangular import TRIANGULAR
from polyzoo.geometry.pictures import Copies, Picture, Pictures
from polyzoo.geometry.properties import Known, Multiple, Orientation, Statistic, UpperBounds, along
from polyzoo.geometry.symmetry import QUARTER_TURN, generated

Definitions = Mapping[Lattice, Callable[[Cells], int]]

_WITH_THREE_SUPPORTS = Lattices(lambda lattice: lattice.has_directions and lattice.forward == TRIANGULAR.forward)


def edges_facing(cells: Cells, direction: Cell) -> int:
    """How many boundary edges face that way. As many face the opposite way."""
    return sum(moved(cell, direction) not in cells for cell in cells)


def horizontal(cells: Cells) -> int:
    return edges_facing(cells, NORTH)


def vertical(cells: Cells) -> int:
    return edges_facing(cells, EAST)


def perimeter(lattice: Lattice, cells: Cells) -> int:
    return sum(other not in cells for cell in cells for other in lattice.beside(cell))


def half_perimeter(lattice: Lattice, cells: Cells) -> int:
    return perimeter(lattice, cells) // 2


def width(cells: Cells) -> int:
    return len({cell[0] for cell in cells})


def height(cells: Cells) -> int:
    return len({cell[1] for cell in cells})


def depth(cells: Cells) -> int:
    return len({cell[2] for cell in cells})


def diagonal_height(cells: Cells) -> int:
    return len({x + y for x, y in cells})


def fullest_column(cells: Cells) -> int:
    return max(Counter(x for x, _ in cells).values())


def _gaps_by_columns(cells: Cells) -> list[list[int]]:
    """For each column, the lengths of the gaps between its runs."""
    return [[b[1] - a[1] - 1 for a, b in pairwise(column) if b[1] > a[1] + 1] for column in columns(cells)]


def most_runs(cells: Cells) -> int:
    return 1 + max(map(len, _gaps_by_columns(cells)))


def widest_gap(cells: Cells) -> int:
    return max(max(gaps, default=0) for gaps in _gaps_by_columns(cells))


def site_perimeter(lattice: Lattice, cells: Cells) -> int:
    """Of a directed animal: the empty cells that one step from it reaches."""
    return len({moved(cell, step) for cell in cells for step in lattice.forward} - cells)


def full_site_perimeter(lattice: Lattice, cells: Cells) -> int:
    return len({other for cell in cells for other in lattice.beside(cell)} - cells)


def cells_of_degree(degree: int, lattice: Lattice, cells: Cells) -> int:
    return sum(sum(other in cells for other in lattice.beside(cell)) == degree for cell in cells)


def supported_only_by(step: Cell, cells: Cells) -> int:
    """On the triangular lattice: the cells that this step reaches, and no other does."""
    return sum([s for s in TRIANGULAR.forward if (x - s[0], y - s[1]) in cells] == [step] for x, y in cells)


def _on(lattices: Lattices, definition: Callable[[Lattice, Cells], int]) -> Definitions:
    return lattices.each(lambda lattice: partial(definition, lattice))


def _pictured(lattices: Lattices, draw: Callable[[Lattice], Pictures]) -> Mapping[Lattice, Pictures]:
    """Only the regular lattices have pictures."""
    return Lattices(lambda lattice: lattice.is_regular and lattice in lattices).each(draw)


def _most_boundary(known: Known) -> float:
    """Of edges, or of sites. Each cell after the first hides one, and does not add the one that it came by."""
    return (known.lattice.degree - 2) * known.upper_bound[AREA] + 2


def _from_area(known: Known) -> UpperBounds:
    yield FULL_SITE_PERIMETER, _most_boundary(known)
    if known.lattice.has_columns:
        yield from [(HORIZONTAL, known.upper_bound[AREA]), (VERTICAL, known.upper_bound[AREA])]
    if known.lattice.has_layers:
        yield from ((side, known.upper_bound[AREA]) for side in BOX)
    if known.lattice in WITH_A_PERIMETER:
        yield PERIMETER, _most_boundary(known)


def _from_half_perimeter(known: Known) -> UpperBounds:
    half = known.upper_bound[HALF_PERIMETER]
    if known.lattice in WITH_EVEN_PERIMETER:
        yield PERIMETER, 2 * half
    if known.lattice.is_grid:
        yield from [(HORIZONTAL, half - 1), (VERTICAL, half - 1)]
        yield HALF_PERIMETER, known.upper_bound[HORIZONTAL] + known.upper_bound[VERTICAL]


def _from_perimeter(known: Known) -> UpperBounds:
    edges, extremal = known.upper_bound[PERIMETER], known.lattice.extremal
    yield AREA, extremal.area_by_perimeter(edges)
    sides = BOX if known.lattice.has_layers else (WIDTH, HEIGHT)
    yield from ((side, extremal.width_by_perimeter(edges)) for side in sides)
    if known.lattice in WITH_EVEN_PERIMETER:
        yield HALF_PERIMETER, edges // 2


def _from_sites(known: Known) -> UpperBounds:
    """There is a site above and below each column, and one at each side."""
    sites = known.upper_bound[FULL_SITE_PERIMETER]
    yield AREA, known.lattice.extremal.area_by_sites(sites)
    if known.lattice.has_columns:
        yield from [(WIDTH, (sites - 2) // 2), (HEIGHT, (sites - 2) // 2)]


def _from_forward_sites(known: Known) -> UpperBounds:
    """A path to the cell (x, y) from the source leaves x + y + 2 sites: beyond the columns and rows that it passes."""
    sites = known.upper_bound[SITE_PERIMETER]
    yield SITE_PERIMETER, 2 * known.upper_bound[AREA] + 1
    yield from [(AREA, sites * (sites - 1) // 2), (HORIZONTAL, sites - 1), (VERTICAL, sites - 1)]


def _from_holes(known: Known) -> UpperBounds:
    """A hole has at least the edges of one cell."""
    has_none = not known.conditions.isdisjoint({POLYGON, COLUMN_CONVEX, ROW_CONVEX})
    yield HOLES, 0 if has_none else known.upper_bound[PERIMETER] // known.lattice.least_degree


def _from_width(known: Known) -> UpperBounds:
    yield AREA, known.upper_bound[WIDTH] * known.upper_bound[FULLEST_COLUMN]
    if COLUMN_CONVEX in known.conditions:
        yield HORIZONTAL, known.upper_bound[WIDTH]


def _from_height(known: Known) -> UpperBounds:
    if known.lattice.has_columns:
        yield FULLEST_COLUMN, known.upper_bound[HEIGHT]
    if ROW_CONVEX in known.conditions:
        yield VERTICAL, known.upper_bound[HEIGHT]
    if {COLUMN_CONVEX, NE_DIRECTED, NW_DIRECTED} <= known.conditions and known.lattice.is_grid:  # a flat floor
        yield HEIGHT, known.upper_bound[FULLEST_COLUMN]


def _from_depth(known: Known) -> UpperBounds:
    if known.lattice.graph.dimension == 3:
        yield AREA, known.upper_bound[WIDTH] * known.upper_bound[HEIGHT] * known.upper_bound[DEPTH]


def _from_diagonals(known: Known) -> UpperBounds:
    """A path from the source meets a new diagonal with each step, and so with each new column or row."""
    diagonals = known.upper_bound[DIAGONAL_HEIGHT]
    yield DIAGONAL_HEIGHT, known.upper_bound[AREA]
    if not known.conditions.isdisjoint({NE_DIRECTED, SW_DIRECTED}):
        yield from [(WIDTH, diagonals), (HEIGHT, diagonals)]


def _from_long_side(known: Known) -> UpperBounds:
    upper_bound = known.upper_bound
    yield from [(WIDTH, upper_bound[LONG_SIDE]), (HEIGHT, upper_bound[LONG_SIDE])]
    yield LONG_SIDE, max(upper_bound[WIDTH], upper_bound[HEIGHT])


def _from_short_side(known: Known) -> UpperBounds:
    upper_bound = known.upper_bound
    yield SHORT_SIDE, min(upper_bound[WIDTH], upper_bound[HEIGHT])
    yield AREA, upper_bound[SHORT_SIDE] * upper_bound[LONG_SIDE]


def most_copies(of_it: Pictures, known: Known) -> float:
    """Each copy of a picture has its own first cell; and its own boundary edge, if the picture shows one."""

    def at_most(picture: Picture) -> float:
        has_an_edge = any(other in picture.empty for cell in picture.filled for other in known.lattice.beside(cell))
        return min(known.upper_bound[AREA], known.upper_bound[PERIMETER] if has_an_edge else inf)

    return sum(factor * at_most(picture) for factor, picture, _ in of_it)


def _turned(rows: Iterable[str]) -> Pictures:
    """The picture with these rows, in each of its four rotations."""
    picture = Picture.drawn(list(rows))
    return tuple(Copies(1, picture.image(each).at_the_origin()) for each in sorted(generated([QUARTER_TURN])))


def _at_corners(name: str, least: int, of_it: Pictures, meaning: str) -> Statistic:
    """Each point where four squares meet has two copies at most, and then it has four boundary edges."""

    def upper_bounds(known: Known) -> UpperBounds:
        yield statistic, most_copies(of_it, known)
        if known.lattice.is_grid and all(each.picture.empty for each in of_it):
            yield statistic, known.upper_bound[PERIMETER]

    statistic = Statistic(
        name,
        "",
        least,
        _on(OF_SQUARE_CELLS, partial(pictures.value_on, of_it)),
        upper_bounds,
        orientation=Orientation(name),
        meaning=meaning,
        pictures=OF_SQUARE_CELLS.all(of_it),
    )
    return statistic


def _of_one_column(
    name: str, chosen: Callable[[list[int]], int], ignores_order: bool = False, is_tallest: bool = False
) -> Statistic:
    """The height that is chosen among those of the columns, from left to right."""

    def definition(cells: Cells) -> int:
        return chosen([len(column) for column in columns(cells)])

    def upper_bounds(known: Known) -> UpperBounds:
        yield statistic, known.upper_bound[FULLEST_COLUMN]
        if is_tallest:
            yield FULLEST_COLUMN, known.upper_bound[statistic]

    meaning = f"the height of the {name.removesuffix('-height')} column"
    orientation = along(name, NORTH) if ignores_order else None
    statistic = Statistic(
        name,
        "",
        1,
        WITH_COLUMNS.all(definition),
        upper_bounds,
        orientation=orientation,
        needs=COLUMN_CONVEX,
        meaning=meaning,
    )
    return statistic


def _of_animals(
    name: str,
    variable: str,
    least: int,
    definitions: Definitions,
    meaning: str,
    same_as: Mapping[Lattice, Multiple] | None = None,
) -> Statistic:
    """Each counts cells or their forward neighbours. A cell has at most three, and each but the source is one."""

    def upper_bounds(known: Known) -> UpperBounds:
        yield statistic, 2 * known.upper_bound[AREA] + 1

    statistic = Statistic(
        name, variable, least, definitions, upper_bounds, same_as or {}, needs=NE_DIRECTED, meaning=meaning
    )
    return statistic


AREA: Statistic = Statistic(
    "area",
    "q",
    least=1,
    definitions=LATTICES.all(len),
    upper_bounds=_from_area,
    orientation=Orientation("area"),
    meaning="the number of cells",
    pictures=REGULAR.each(pictures.of_cells),
)
HORIZONTAL: Statistic = Statistic(
    "horizontal",
    "x",
    least=1,
    definitions=GRIDS.all(horizontal),
    upper_bounds=lambda known: [(WIDTH, known.upper_bound[HORIZONTAL])],
    orientation=along("runs", NORTH),
    meaning="half the number of horizontal boundary edges",
    pictures=GRIDS.each(partial(pictures.of_edges, [NORTH])),
)
VERTICAL: Statistic = Statistic(
    "vertical",
    "y",
    least=1,
    definitions=GRIDS.all(vertical),
    upper_bounds=lambda known: [(HEIGHT, known.upper_bound[VERTICAL])],
    orientation=along("runs", EAST),
    meaning="half the number of vertical boundary edges",
    pictures=GRIDS.each(partial(pictures.of_edges, [EAST])),
)
HALF_PERIMETER: Statistic = Statistic(
    "half-perimeter",
    "t",
    least=2,
    floors=WITH_EVEN_PERIMETER.each(lambda lattice: lattice.least_degree // 2),
    definitions=_on(WITH_EVEN_PERIMETER, half_perimeter),
    upper_bounds=_from_half_perimeter,
    parts=(HORIZONTAL, VERTICAL),
    orientation=Orientation("half-perimeter"),
    meaning="half the number of boundary edges",
    pictures=_pictured(WITH_EVEN_PERIMETER, lambda lattice: pictures.of_edges(lattice.forward, lattice)),
)
PERIMETER: Statistic = Statistic(
    "perimeter",
    "t",
    least=3,
    floors=WITH_A_PERIMETER.each(lambda lattice: lattice.least_degree),
    definitions=_on(WITH_A_PERIMETER, perimeter),
    upper_bounds=_from_perimeter,
    same_as=WITH_EVEN_PERIMETER.all(Multiple(2, HALF_PERIMETER)),
    orientation=Orientation("perimeter"),
    meaning="the number of boundary edges",
    pictures=_pictured(WITH_EDGES, lambda lattice: pictures.of_edges(lattice.neighbours, lattice)),
)
WIDTH: Statistic = Statistic(
    "width",
    "w",
    1,
    WITH_A_BOX.all(width),
    _from_width,
    orientation=along("lines", NORTH),
    axis=0,
    meaning="the number of columns",
)
HEIGHT: Statistic = Statistic(
    "height",
    "h",
    1,
    WITH_A_BOX.all(height),
    _from_height,
    orientation=along("lines", EAST),
    axis=1,
    meaning="the number of rows",
)
DEPTH: Statistic = Statistic(
    "depth",
    "",
    1,
    WITH_LAYERS.all(depth),
    _from_depth,
    orientation=Orientation("lines"),
    axis=2,
    meaning="the number of values that z takes",
)
SITE_PERIMETER: Statistic = Statistic(
    "site-perimeter",
    "u",
    2,
    _on(WITH_DIRECTIONS, site_perimeter),
    _from_forward_sites,
    needs=NE_DIRECTED,
    meaning="the number of empty cells that one step from a directed animal reaches",
)
RIGHT_SITE_PERIMETER = _of_animals(
    "right-site-perimeter",
    "x",
    1,
    WITH_DIRECTIONS.all(vertical),
    "the number of cells with no East neighbour",
    same_as=GRIDS.all(Multiple(1, VERTICAL)),
)
SOUTH_ONLY = _of_animals(
    "south-only",
    "x",
    0,
    _WITH_THREE_SUPPORTS.all(partial(supported_only_by, NORTH)),
    "the number of cells that only their South neighbour supports",
)
SOUTHWEST_ONLY = _of_animals(
    "southwest-only",
    "x",
    0,
    _WITH_THREE_SUPPORTS.all(partial(supported_only_by, (1, 1))),
    "the number of cells that only their South-West neighbour supports",
)
DIAGONAL_HEIGHT: Statistic = Statistic(
    "diagonal-height",
    "d",
    least=1,
    definitions=WITH_COLUMNS.all(diagonal_height),
    upper_bounds=_from_diagonals,
    orientation=along("lines", (1, -1)),
    meaning="the number of lines x + y = c that hold a cell",
)
FIRST_HEIGHT = _of_one_column("first-height", itemgetter(0))
LAST_HEIGHT = _of_one_column("last-height", itemgetter(-1))
TALLEST = _of_one_column("tallest", max, ignores_order=True, is_tallest=True)
SHORTEST = _of_one_column("shortest", min, ignores_order=True)
SYMMETRIES: Statistic = Statistic(
    "symmetries",
    "",
    least=1,
    definitions=WITH_A_GROUP.each(lambda lattice: lattice.symmetries_of),
    upper_bounds=lambda known: [(SYMMETRIES, len(known.lattice.group))],
    orientation=Orientation("symmetries"),
    meaning="the number of rotations and reflections that map a shape to a translate of itself",
)
HOLES: Statistic = Statistic(
    "holes",
    "",
    least=0,
    definitions=_on(WITH_EDGES, lambda lattice, cells: len(holes(lattice, cells))),
    upper_bounds=_from_holes,
    orientation=Orientation("holes"),
    meaning="the number of bounded regions of empty cells",
)
FULL_SITE_PERIMETER: Statistic = Statistic(
    "full-site-perimeter",
    "u",
    least=1,
    floors=Lattices(lambda lattice: lattice.is_regular or lattice in WITH_A_PERIMETER).each(attrgetter("least_degree")),
    definitions=_on(LATTICES, full_site_perimeter),
    upper_bounds=_from_sites,
    orientation=Orientation("full-site-perimeter"),
    meaning="the number of empty cells next to a shape",
    pictures=REGULAR.each(pictures.of_sites),
)
_CONVEX, _CONCAVE = _turned(["#.", ".?"]), _turned(["##", "#."])
INTERIOR_POINTS = _at_corners(
    "interior-points", 0, (Copies(1, Picture.drawn(["##", "##"])),), "the number of points at which four cells meet"
)
CONVEX_CORNERS = _at_corners("convex-corners", 4, _CONVEX, "the number of corners of the boundary that point outward")
CONCAVE_CORNERS = _at_corners("concave-corners", 0, _CONCAVE, "the number of corners of the boundary that point inward")
CORNERS = _at_corners("corners", 4, _CONVEX + _CONCAVE, "the number of corners of the boundary")
LEAVES: Statistic = Statistic(
    "leaves",
    "",
    least=0,
    definitions=_on(LATTICES, partial(cells_of_degree, 1)),
    upper_bounds=lambda known: [(LEAVES, known.upper_bound[AREA])],
    orientation=Orientation("leaves"),
    meaning="the number of cells with just one neighbour",
    pictures=REGULAR.each(partial(pictures.of_degree, [1])),
    degree=1,
)
SHORT_SIDE: Statistic = Statistic(
    "short-side",
    "",
    least=1,
    definitions=FOURFOLD_WITH_COLUMNS.all(lambda cells: min(width(cells), height(cells))),
    upper_bounds=_from_short_side,
    orientation=Orientation("short-side"),
    meaning="the less of the width and the height",
)
LONG_SIDE: Statistic = Statistic(
    "long-side",
    "",
    least=1,
    definitions=FOURFOLD_WITH_COLUMNS.all(lambda cells: max(width(cells), height(cells))),
    upper_bounds=_from_long_side,
    orientation=Orientation("long-side"),
    meaning="the greater of the width and the height",
)
MOST_RUNS: Statistic = Statistic(
    "most-runs",
    "",
    least=1,
    definitions=WITH_COLUMNS.all(most_runs),
    upper_bounds=lambda known: [
        (MOST_RUNS, known.upper_bound[FULLEST_COLUMN]),
        (MOST_RUNS, 1 if COLUMN_CONVEX in known.conditions else (known.upper_bound[HEIGHT] + 1) // 2),
    ],
    orientation=along("most runs", NORTH),
    meaning="the most runs of consecutive cells in one column",
)
WIDEST_GAP: Statistic = Statistic(
    "widest-gap",
    "",
    least=0,
    definitions=WITH_COLUMNS.all(widest_gap),
    upper_bounds=lambda known: [(WIDEST_GAP, 0 if COLUMN_CONVEX in known.conditions else known.upper_bound[HEIGHT])],
    orientation=along("widest gap", NORTH),
    meaning="the most empty cells between two successive runs of a column",
)

FULLEST_COLUMN: Statistic = Statistic(
    "fullest column", "c", 1, WITH_COLUMNS.all(fullest_column), orientation=along("fullest line", NORTH)
)
"""It only sizes the tables of the methods, so users cannot name it."""

STATISTICS = (
    AREA,
    HORIZONTAL,
    VERTICAL,
    HALF_PERIMETER,
    PERIMETER,
    WIDTH,
    HEIGHT,
    SITE_PERIMETER,
    RIGHT_SITE_PERIMETER,
    SOUTH_ONLY,
    SOUTHWEST_ONLY,
    DIAGONAL_HEIGHT,
    FIRST_HEIGHT,
    LAST_HEIGHT,
    TALLEST,
    SHORTEST,
    SYMMETRIES,
    HOLES,
    FULL_SITE_PERIMETER,
    INTERIOR_POINTS,
    CONVEX_CORNERS,
    CONCAVE_CORNERS,
    CORNERS,
    LEAVES,
    SHORT_SIDE,
    LONG_SIDE,
    DEPTH,
    MOST_RUNS,
    WIDEST_GAP,
)
"""All that users can name. Of two with one variable, the earlier keeps it."""

SIZES = (AREA, HALF_PERIMETER, PERIMETER)
"""Each leaves finitely many shapes, in any class."""

OF_CELLS_AND_EDGES = frozenset({*SIZES, HORIZONTAL, VERTICAL})
CLASSICAL = OF_CELLS_AND_EDGES | {WIDTH, HEIGHT}
BOX = (WIDTH, HEIGHT, DEPTH)
SIDES = frozenset({SHORT_SIDE, LONG_SIDE})


def needs_pictures(statistic: Statistic, lattice: Lattice) -> bool:
    """Whether it is local, and no method has a way of its own to follow it."""
    return lattice in statistic.pictures and statistic not in CLASSICAL and statistic is not FULL_SITE_PERIMETER

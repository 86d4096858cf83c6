"""The numbers that a polyomino is counted by."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from operator import itemgetter

from polyzoo.geometry.cells import EAST, NORTH, Cell, Cells, columns, moved
from polyzoo.geometry.conditions import (
    COLUMN_CONVEX,
    NE_DIRECTED,
    NW_DIRECTED,
    POLYGON,
    ROW_CONVEX,
    holes,
    touching_pairs,
)
from polyzoo.geometry.lattice import (
    HONEYCOMB,
    KING,
    LATTICES,
    SQUARE,
    TILINGS,
    TRIANGULAR,
    WITH_COLUMNS,
    WITH_DIRECTIONS,
    Lattice,
)
from polyzoo.geometry.properties import Ceilings, Known, Multiple, Orientation, Statistic, along

Definitions = Mapping[Lattice, Callable[[Cells], int]]


def edges_facing(cells: Cells, direction: Cell) -> int:
    """How many boundary edges face that way. As many face the opposite way."""
    return sum(moved(cell, direction) not in cells for cell in cells)


def horizontal(cells: Cells) -> int:
    return edges_facing(cells, NORTH)


def vertical(cells: Cells) -> int:
    return edges_facing(cells, EAST)


def perimeter(lattice: Lattice, cells: Cells) -> int:
    return lattice.degree * len(cells) - 2 * touching_pairs(lattice, cells)


def half_perimeter(lattice: Lattice, cells: Cells) -> int:
    return perimeter(lattice, cells) // 2


def width(cells: Cells) -> int:
    return len({x for x, _ in cells})


def height(cells: Cells) -> int:
    return len({y for _, y in cells})


def diagonal_height(cells: Cells) -> int:
    return len({x + y for x, y in cells})


def fullest_column(cells: Cells) -> int:
    return max(Counter(x for x, _ in cells).values())


def site_perimeter(lattice: Lattice, cells: Cells) -> int:
    """Of a directed animal: the empty cells that one step from it reaches."""
    return len({moved(cell, step) for cell in cells for step in lattice.forward} - cells)


def full_site_perimeter(lattice: Lattice, cells: Cells) -> int:
    return len({other for cell in cells for other in lattice.beside(cell)} - cells)


def supported_only_by(step: Cell, cells: Cells) -> int:
    """On the triangular lattice: the cells that this step reaches, and no other does."""
    return sum([s for s in TRIANGULAR.forward if (x - s[0], y - s[1]) in cells] == [step] for x, y in cells)


def _on(lattices: Iterable[Lattice], definition: Callable[[Lattice, Cells], int]) -> Definitions:
    return {lattice: partial(definition, lattice) for lattice in lattices}


def _most_boundary(known: Known) -> float:
    """Of edges, or of sites. Each cell after the first hides one, and does not add the one that it came by."""
    return (known.lattice.degree - 2) * known.most[AREA] + 2


def _from_area(known: Known) -> Ceilings:
    area = known.most[AREA]
    yield from [(HORIZONTAL, area), (VERTICAL, area), (FULL_SITE_PERIMETER, _most_boundary(known))]
    if known.lattice.has_edges:
        yield PERIMETER, _most_boundary(known)


def _from_half_perimeter(known: Known) -> Ceilings:
    """The fewest edges for an area are those of Harary and Harborth, Extremal animals (1976)."""
    half = known.most[HALF_PERIMETER]
    if known.lattice is SQUARE:
        yield from [(AREA, half * half // 4), (HORIZONTAL, half - 1), (VERTICAL, half - 1), (PERIMETER, 2 * half)]
        yield HALF_PERIMETER, known.most[HORIZONTAL] + known.most[VERTICAL]
    if known.lattice is TRIANGULAR:
        lines = (half - 1) // 2
        yield from [(AREA, (half * half + 3) // 12), (WIDTH, lines), (HEIGHT, lines), (PERIMETER, 2 * half)]


def _from_perimeter(known: Known) -> Ceilings:
    edges = known.most[PERIMETER]
    if known.lattice is HONEYCOMB:
        yield AREA, edges * edges // 6
    elif known.lattice.has_edges:
        yield HALF_PERIMETER, edges // 2


def _from_sites(known: Known) -> Ceilings:
    """There is a site above and below each column, and one at each side. The most cells lie in a ball."""
    sites, lattice = known.most[FULL_SITE_PERIMETER], known.lattice
    in_a_ball = {
        SQUARE: ((sites - 2) * (sites - 2) + 4) // 8,
        TRIANGULAR: ((sites - 3) * (sites - 3) + 3) // 12,
        HONEYCOMB: sites * sites // 6,
        KING: (sites - 4) * (sites - 4) // 16,
    }
    yield AREA, in_a_ball[lattice]
    if lattice in WITH_COLUMNS:
        yield from [(WIDTH, (sites - 2) // 2), (HEIGHT, (sites - 2) // 2)]


def _from_forward_sites(known: Known) -> Ceilings:
    """A path to the cell (x, y) from the source leaves x + y + 2 sites: beyond the columns and rows that it passes."""
    sites = known.most[SITE_PERIMETER]
    yield SITE_PERIMETER, 2 * known.most[AREA] + 1
    yield from [(AREA, sites * (sites - 1) // 2), (HORIZONTAL, sites - 1), (VERTICAL, sites - 1)]


def _from_holes(known: Known) -> Ceilings:
    """A hole has at least the edges of one cell."""
    has_none = not known.conditions.isdisjoint({POLYGON, COLUMN_CONVEX, ROW_CONVEX})
    yield HOLES, 0 if has_none else known.most[PERIMETER] // known.lattice.degree


def _from_width(known: Known) -> Ceilings:
    yield AREA, known.most[WIDTH] * known.most[FULLEST_COLUMN]
    if COLUMN_CONVEX in known.conditions:
        yield HORIZONTAL, known.most[WIDTH]


def _from_height(known: Known) -> Ceilings:
    yield FULLEST_COLUMN, known.most[HEIGHT]
    if ROW_CONVEX in known.conditions:
        yield VERTICAL, known.most[HEIGHT]
    if {COLUMN_CONVEX, NE_DIRECTED, NW_DIRECTED} <= known.conditions and known.lattice is SQUARE:  # a flat floor
        yield HEIGHT, known.most[FULLEST_COLUMN]


def _of_one_column(name: str, chosen: Callable[[list[int]], int], is_tallest: bool = False) -> Statistic:
    """The height that is chosen among those of the columns, from left to right."""

    def definition(cells: Cells) -> int:
        return chosen([len(column) for column in columns(cells)])

    def ceilings(known: Known) -> Ceilings:
        yield statistic, known.most[FULLEST_COLUMN]
        if is_tallest:
            yield FULLEST_COLUMN, known.most[statistic]

    statistic = Statistic(name, "", 1, dict.fromkeys(WITH_COLUMNS, definition), ceilings, needs=COLUMN_CONVEX)
    return statistic


def _of_animals(
    name: str,
    variable: str,
    least: int,
    definitions: Definitions,
    same_as: Mapping[Lattice, Multiple] | None = None,
) -> Statistic:
    """Each counts cells or their forward neighbours. A cell has at most three, and each but the source is one."""

    def ceilings(known: Known) -> Ceilings:
        yield statistic, 2 * known.most[AREA] + 1

    statistic = Statistic(name, variable, least, definitions, ceilings, same_as or {}, needs=NE_DIRECTED)
    return statistic


AREA: Statistic = Statistic("area", "q", 1, dict.fromkeys(LATTICES, len), _from_area, orientation=Orientation("area"))
HORIZONTAL: Statistic = Statistic(
    "horizontal",
    "x",
    least=1,
    definitions={SQUARE: horizontal},
    ceilings=lambda known: [(WIDTH, known.most[HORIZONTAL])],
    orientation=along("runs", NORTH),
)
VERTICAL: Statistic = Statistic(
    "vertical",
    "y",
    least=1,
    definitions={SQUARE: vertical},
    ceilings=lambda known: [(HEIGHT, known.most[VERTICAL])],
    orientation=along("runs", EAST),
)
HALF_PERIMETER: Statistic = Statistic(
    "half-perimeter",
    "t",
    least=2,
    floors={TRIANGULAR: 3},
    definitions=_on((SQUARE, TRIANGULAR), half_perimeter),
    ceilings=_from_half_perimeter,
    parts=(HORIZONTAL, VERTICAL),
    orientation=Orientation("half-perimeter"),
)
PERIMETER: Statistic = Statistic(
    "perimeter",
    "t",
    least=3,
    floors={each: each.degree for each in TILINGS},
    definitions=_on(TILINGS, perimeter),
    ceilings=_from_perimeter,
    same_as=dict.fromkeys(HALF_PERIMETER.definitions, Multiple(2, HALF_PERIMETER)),
    orientation=Orientation("perimeter"),
)
WIDTH: Statistic = Statistic(
    "width", "w", 1, dict.fromkeys(WITH_COLUMNS, width), _from_width, orientation=along("lines", NORTH)
)
HEIGHT: Statistic = Statistic(
    "height", "h", 1, dict.fromkeys(WITH_COLUMNS, height), _from_height, orientation=along("lines", EAST)
)
SITE_PERIMETER: Statistic = Statistic(
    "site-perimeter", "u", 2, _on(WITH_DIRECTIONS, site_perimeter), _from_forward_sites, needs=NE_DIRECTED
)
RIGHT_SITE_PERIMETER = _of_animals(
    "right-site-perimeter", "x", 1, dict.fromkeys(WITH_DIRECTIONS, vertical), same_as={SQUARE: Multiple(1, VERTICAL)}
)
SOUTH_ONLY = _of_animals("south-only", "x", 0, {TRIANGULAR: partial(supported_only_by, NORTH)})
SOUTHWEST_ONLY = _of_animals("southwest-only", "x", 0, {TRIANGULAR: partial(supported_only_by, (1, 1))})
DIAGONAL_HEIGHT: Statistic = Statistic(
    "diagonal-height",
    "d",
    least=1,
    definitions=dict.fromkeys(WITH_COLUMNS, diagonal_height),
    ceilings=lambda known: [(DIAGONAL_HEIGHT, known.most[AREA])],
    orientation=along("lines", (1, -1)),
)
FIRST_HEIGHT = _of_one_column("first-height", itemgetter(0))
LAST_HEIGHT = _of_one_column("last-height", itemgetter(-1))
TALLEST = _of_one_column("tallest", max, is_tallest=True)
SHORTEST = _of_one_column("shortest", min)
SYMMETRIES: Statistic = Statistic(
    "symmetries",
    "",
    least=1,
    definitions=_on(LATTICES, lambda lattice, cells: len(lattice.group_of(cells))),
    ceilings=lambda known: [(SYMMETRIES, len(known.lattice.group))],
    orientation=Orientation("symmetries"),
)
HOLES: Statistic = Statistic(
    "holes",
    "",
    least=0,
    definitions=_on(TILINGS, lambda lattice, cells: len(holes(lattice, cells))),
    ceilings=_from_holes,
    orientation=Orientation("holes"),
)
FULL_SITE_PERIMETER: Statistic = Statistic(
    "full-site-perimeter",
    "u",
    least=3,
    floors={each: each.degree for each in LATTICES},
    definitions=_on(LATTICES, full_site_perimeter),
    ceilings=_from_sites,
    orientation=Orientation("full-site-perimeter"),
)

FULLEST_COLUMN: Statistic = Statistic(
    "fullest column", "c", 1, dict.fromkeys(LATTICES, fullest_column), orientation=along("fullest line", NORTH)
)
"""It only sizes the tables of the families, so users cannot name it."""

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
)
"""All that users can name. Of two with one variable, the earlier keeps it."""

SIZES = (AREA, HALF_PERIMETER, PERIMETER)
"""Each leaves finitely many shapes, in any class."""

OF_CELLS_AND_EDGES = frozenset({*SIZES, HORIZONTAL, VERTICAL})
CLASSICAL = OF_CELLS_AND_EDGES | {WIDTH, HEIGHT}

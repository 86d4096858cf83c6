"""The reach and the cost of the sweeps on any lattice. The cost formulas are fits to measured runs."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from polyzoo.families.frontier.census import Census
from polyzoo.families.frontier.marks import Marks
from polyzoo.families.frontier.plans import LARGEST_SIZE, TOO_LARGE, Plan, Readings, with_its_transpose
from polyzoo.geometry.conditions import NE_DIRECTED, POLYGON, TREE
from polyzoo.geometry.lattice import HONEYCOMB, KING, SQUARE, TRIANGULAR
from polyzoo.geometry.properties import Statistic
from polyzoo.geometry.statistics import AREA, HALF_PERIMETER, HEIGHT, HOLES, PERIMETER, WIDTH
from polyzoo.planning.cost import power
from polyzoo.planning.request import Request

if TYPE_CHECKING:
    from polyzoo.families.frontier.rules import Rules

FOLLOWED = frozenset({AREA, HALF_PERIMETER, PERIMETER, WIDTH, HEIGHT, HOLES})

_STATES = {
    (SQUARE, AREA): (22, 3e6, 1.68),
    (TRIANGULAR, AREA): (23, 1.7e7, 1.65),
    (HONEYCOMB, AREA): (42, 1.1e8, 1.35),
    (KING, AREA): (17, 1.9e6, 1.85),
    (SQUARE, PERIMETER): (40, 4e5, 1.3),
    (TRIANGULAR, PERIMETER): (50, 6e5, 1.23),
    (HONEYCOMB, PERIMETER): (19, 4.4e5, 1.77),
}
"""A size, the states up to it, and their growth with the size."""
_WITH_CORNERS_OF_TRIANGLES = (32, 7e7, 1.48)
_POWER_IF_DIRECTED = 0.85


def _read(marks: Marks, tag: int, size: int) -> Readings:
    for values, copies in with_its_transpose(marks, tag, size):
        yield values | ({HALF_PERIMETER: values[PERIMETER] // 2} if PERIMETER in values else {}), copies


def _most_lines(request: Request) -> tuple[int, int]:
    """The most columns, and rows, of a shape that has no fewer rows than columns."""
    most, lattice = request.most, request.shapes.lattice
    if lattice is HONEYCOMB:
        return (lines := min(most[AREA] // 2 + 1, most[PERIMETER] // 2)), lines
    fewer, more = sorted([most[WIDTH], most[HEIGHT]])
    return min(fewer, (most[AREA] + 1) // 2, most[HALF_PERIMETER] // 2) if lattice is SQUARE else fewer, more


def _plan(request: Request, size: Statistic) -> Plan:
    shapes, most, tracked, (widest, rows) = request.shapes, request.most, set(request.tracked), _most_lines(request)
    other, follows_other = (
        (PERIMETER, tracked & {PERIMETER, HALF_PERIMETER}) if size is AREA else (AREA, tracked & {AREA})
    )
    holes = most[HOLES] if HOLES in tracked or POLYGON in shapes.conditions else None
    census = Census(
        shapes.lattice,
        size,
        most[size],
        rows,
        most[other] if follows_other else 0,
        holes,
        TREE in shapes.conditions,
        NE_DIRECTED in shapes.conditions,
    )
    if census.limit > LARGEST_SIZE or not all(map(census.fits, range(1, widest + 1))):
        return TOO_LARGE

    def sweeps() -> Sequence["Rules"]:
        from polyzoo.families.frontier.parallelogram import Parallelogram

        return [Parallelogram(census, width) for width in range(1, widest + 1)]

    layout = census.layout(max(1, widest))
    keeps_more = layout.cells_a_slot < layout.cells_a_column and size is AREA
    at, states, growth = _WITH_CORNERS_OF_TRIANGLES if keeps_more else _STATES[shapes.lattice, size]
    states *= power(growth, census.limit - at)
    states = states**_POWER_IF_DIRECTED if census.directed else states
    states = (
        min(states, rows * power(3, layout.slots)) * power(1 + census.most_other, 0.5) * power(1 + (holes or 0), 0.4)
    )
    peak_bytes = 3 * states * (8 + census.limit) / (rows * widest + 40)
    return Plan(states, peak_bytes, sweeps, partial(_read, census.marks), width=widest)


def lattice_plans(request: Request) -> Iterator[Plan]:
    if request.shapes.conditions <= {POLYGON, TREE, NE_DIRECTED} and FOLLOWED.issuperset(request.tracked):
        for size in (AREA, PERIMETER) if request.shapes.lattice.has_edges else (AREA,):
            yield _plan(request, size)

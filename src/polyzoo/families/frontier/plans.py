"""The reach and the cost of each compiled sweep. The cost formulas are fits to measured runs."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from polyzoo.families.frontier.marks import KEY_BITS, Marks, marks_for
from polyzoo.geometry.conditions import (
    CORNER_DIRECTED,
    NE_DIRECTED,
    NW_DIRECTED,
    PARTIALLY_DIRECTED,
    POLYGON,
    SE_DIRECTED,
    SW_DIRECTED,
    TREE,
)
from polyzoo.geometry.properties import Statistic
from polyzoo.geometry.statistics import AREA, HALF_PERIMETER, HEIGHT, OF_CELLS_AND_EDGES, WIDTH
from polyzoo.geometry.symmetry import TRANSPOSE
from polyzoo.planning.cost import power
from polyzoo.planning.request import Request

if TYPE_CHECKING:
    from polyzoo.families.frontier.rules import Rules

_LARGEST_AREA, _WIDEST_RECTANGLE = 72, 35  # beyond these, the stack of arches in a bound may not fit a word
LARGEST_SIZE = 2000

Readings = Iterable[tuple[dict[Statistic, int], int]]
"""The statistics of the shapes that one finished shape stands for, each with their number."""


class Plan(NamedTuple):
    """The sweeps are built only when wanted, since that imports numba. `read` takes a finished shape's tag and size.

    `width` is that of the frontier where it is narrow: then a table has few buckets, and cannot be split finely.
    """

    states: float
    peak_bytes: float
    sweeps: Callable[[], Sequence["Rules"]]
    read: Callable[[int, int], Readings]
    is_wide: bool = False
    width: float = inf


TOO_LARGE = Plan(inf, inf, list, lambda tag, size: ())


def by_copies(copies: int, size: int) -> Readings:
    """For the sweeps along diagonals."""
    yield {AREA: size}, copies


def _along_diagonals(area: int, trees: bool) -> Plan:
    def sweeps() -> Sequence["Rules"]:
        from polyzoo.families.frontier.diagonal import diagonal_sweeps

        return diagonal_sweeps(area, trees)

    if area > _LARGEST_AREA:
        return TOO_LARGE
    states = 97e6 * power(1.445, area - 34)
    return Plan(states, 9e7 * power(1.37, area - 40), sweeps, by_copies)


def more_states(marks: Marks) -> float:
    """Roughly how many times more its tags make."""
    return power(0.5, len(marks.tagged)) * power(2, 0.55 * marks.bits)


def itself(marks: Marks, tag: int, size: int) -> Readings:
    yield marks.values(tag, size), 1


def with_its_transpose(marks: Marks, tag: int, size: int) -> Readings:
    """Only the rectangles that are at least as high as wide are swept."""
    yield (values := marks.values(tag, size)), 1
    if values[HEIGHT] > values[WIDTH]:
        yield {statistic: values[image] for statistic in values if (image := statistic.image(TRANSPOSE))}, 1


def _in_rectangles(request: Request, marks: Marks) -> Plan:
    conditions, most, limit = request.shapes.conditions, request.most, request.most[marks.size]
    widest, rows = min(most[WIDTH], most[HEIGHT], most[HALF_PERIMETER] // 2), max(most[WIDTH], most[HEIGHT])

    def sweeps() -> Sequence["Rules"]:
        from polyzoo.families.frontier.partial import PartiallyDirected
        from polyzoo.families.frontier.rectangle import Rectangle

        widths = range(1, widest + 1)
        if PARTIALLY_DIRECTED in conditions:
            return [PartiallyDirected(limit, w, rows, turned, marks) for w in widths for turned in (False, True)]
        return [Rectangle(limit, w, rows, POLYGON not in conditions, marks) for w in widths]

    is_wide = 2 * widest + 5 + marks.bits > KEY_BITS
    if widest > _WIDEST_RECTANGLE or limit > LARGEST_SIZE or (is_wide and PARTIALLY_DIRECTED in conditions):
        return TOO_LARGE
    states_at_26, growth = (2.1e7, 1.6) if marks.size is AREA else (8e6, 1.58)
    states = more_states(marks) * min(states_at_26 * power(growth, limit - 26), rows * power(3, widest))
    peak_bytes = states * (3 if marks.tagged else 1) * (8 + limit) / (rows * widest + 40) * 3
    read = itself if PARTIALLY_DIRECTED in conditions else with_its_transpose
    return Plan(states, peak_bytes, sweeps, partial(read, marks), is_wide, widest)


def _with_directions(request: Request, marks: Marks) -> Plan:
    """For a class that has the direction North-East."""
    conditions, limit = request.shapes.conditions, request.most[marks.size]

    def sweeps() -> Sequence["Rules"]:
        from polyzoo.families.frontier.directed import Directed

        others = (NW_DIRECTED, SE_DIRECTED, SW_DIRECTED)
        return [Directed(limit, sum(1 << bit for bit, each in enumerate(others) if each in conditions), marks)]

    sideways = len(conditions & {NW_DIRECTED, SE_DIRECTED})  # each takes one more bit a slot
    if 3 + ((limit + 1) // 2 + 2) * (1 + sideways) + marks.bits > KEY_BITS:
        return TOO_LARGE
    if marks.size is AREA:
        states = more_states(marks) * 300 * power(1.33 if sideways else 1.24, limit)
    else:
        states = more_states(marks) * 14 * power(1.64, limit)
    return Plan(states, 3 * states, sweeps, partial(itself, marks))


def plans_for(request: Request) -> Iterator[Plan]:
    conditions, essential = request.shapes.conditions, request.shapes.essential
    if conditions <= {TREE} and request.tracked == (AREA,):
        yield _along_diagonals(request.most[AREA], TREE in conditions)
    for marks in (marks_for(size, request.tracked, request.most) for size in (AREA, HALF_PERIMETER)):
        if conditions in (set(), {POLYGON}, {PARTIALLY_DIRECTED}):
            yield _in_rectangles(request, marks)
        elif NE_DIRECTED in essential and essential <= {*CORNER_DIRECTED} and {*request.tracked} <= OF_CELLS_AND_EDGES:
            yield _with_directions(request, marks)

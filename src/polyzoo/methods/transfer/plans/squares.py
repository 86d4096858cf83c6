"""The reach and the cost of each compiled sweep. The cost formulas are fits to measured runs."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from math import inf
from typing import TYPE_CHECKING, NamedTuple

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
from polyzoo.methods.transfer.rules.tags import SIGNATURE_BITS, Tags, tags_for
from polyzoo.planning.cost import power
from polyzoo.planning.request import Request

if TYPE_CHECKING:
    from polyzoo.methods.transfer.engine.advancing import FinishedShapes
    from polyzoo.methods.transfer.engine.rule_set import RuleSet

_WIDEST_RECTANGLE = 35  # beyond it, the stack of arches in a bound may not fit a word
_LARGEST_PLAIN_AREA = 72  # and here half a word. Long shapes are counted further from their blocks.
LARGEST_SIZE = 2000

Readings = Iterable[tuple[dict[Statistic, int], int]]
"""The statistics of the shapes that one finished shape stands for, each with their number."""


class SweepPlan(NamedTuple):
    """The sweeps are built only when wanted, since that imports numba. `read` takes a finished shape's tag and size.

    `width` is that of the boundary line where it is narrow: then a table has few buckets, and cannot be split finely.
    `completed` adds to the finished shapes those that no sweep counts. A `name` marks its records in a checkpoint.
    `slowness` is the time of a state, in those of a kernel that treats eight at once.
    """

    states: float
    peak_bytes: float
    sweeps: Callable[[], Sequence["RuleSet"]]
    read: Callable[[int, int], Readings]
    is_wide: bool = False
    width: float = inf
    completed: Callable[["FinishedShapes"], "FinishedShapes"] = lambda totals: totals
    name: str = ""
    slowness: float = 1


TOO_LARGE = SweepPlan(inf, inf, list, lambda tag, size: ())


def by_copies(copies: int, size: int) -> Readings:
    """For the sweeps along diagonals."""
    yield {AREA: size}, copies


def _along_diagonals(area: int, trees: bool) -> SweepPlan:
    def sweeps() -> Sequence["RuleSet"]:
        from polyzoo.methods.transfer.rules.diagonal import diagonal_sweeps

        return diagonal_sweeps(area, trees)

    if area > _LARGEST_PLAIN_AREA:
        return TOO_LARGE
    states = 97e6 * power(1.445, area - 34)
    return SweepPlan(states, 9e7 * power(1.37, area - 40), sweeps, by_copies)


def more_states(tagging: Tags) -> float:
    """Roughly how many times more its tags make."""
    return power(0.5, len(tagging.tagged)) * power(2, 0.55 * tagging.bits)


def itself(tagging: Tags, tag: int, size: int) -> Readings:
    yield tagging.values(tag, size), 1


def with_its_transpose(tagging: Tags, tag: int, size: int) -> Readings:
    """Only the rectangles that are at least as high as wide are swept."""
    yield (values := tagging.values(tag, size)), 1
    if values[HEIGHT] > values[WIDTH]:
        yield {statistic: values[image] for statistic in values if (image := statistic.image(TRANSPOSE))}, 1


def _in_rectangles(request: Request, tagging: Tags) -> SweepPlan:
    conditions, upper_bound, limit = request.shapes.conditions, request.upper_bound, request.upper_bound[tagging.size]
    widest, rows = (
        min(upper_bound[WIDTH], upper_bound[HEIGHT], upper_bound[HALF_PERIMETER] // 2),
        max(upper_bound[WIDTH], upper_bound[HEIGHT]),
    )

    def sweeps() -> Sequence["RuleSet"]:
        from polyzoo.methods.transfer.rules.partially_directed import PartiallyDirected
        from polyzoo.methods.transfer.rules.rectangle import Rectangle

        widths = range(1, widest + 1)
        if PARTIALLY_DIRECTED in conditions:
            return [PartiallyDirected(limit, w, rows, turned, tagging) for w in widths for turned in (False, True)]
        return [Rectangle(limit, w, rows, POLYGON not in conditions, tagging) for w in widths]

    is_wide = 2 * widest + 5 + tagging.bits > SIGNATURE_BITS
    if widest > _WIDEST_RECTANGLE or limit > LARGEST_SIZE or (is_wide and PARTIALLY_DIRECTED in conditions):
        return TOO_LARGE
    states_at_26, growth = (2.1e7, 1.6) if tagging.size is AREA else (8e6, 1.58)
    states = more_states(tagging) * min(states_at_26 * power(growth, limit - 26), rows * power(3, widest))
    peak_bytes = states * (3 if tagging.tagged else 1) * (8 + limit) / (rows * widest + 40) * 3
    read = itself if PARTIALLY_DIRECTED in conditions else with_its_transpose
    return SweepPlan(states, peak_bytes, sweeps, partial(read, tagging), is_wide, widest)


def _with_directions(request: Request, tagging: Tags) -> SweepPlan:
    """For a class that has the direction North-East."""
    conditions, limit = request.shapes.conditions, request.upper_bound[tagging.size]

    def sweeps() -> Sequence["RuleSet"]:
        from polyzoo.methods.transfer.rules.directed import Directed

        others = (NW_DIRECTED, SE_DIRECTED, SW_DIRECTED)
        return [Directed(limit, sum(1 << bit for bit, each in enumerate(others) if each in conditions), tagging)]

    sideways = len(conditions & {NW_DIRECTED, SE_DIRECTED})  # each takes one more bit a slot
    if 3 + ((limit + 1) // 2 + 2) * (1 + sideways) + tagging.bits > SIGNATURE_BITS:
        return TOO_LARGE
    if tagging.size is AREA:
        states = more_states(tagging) * 300 * power(1.33 if sideways else 1.24, limit)
    else:
        states = more_states(tagging) * 14 * power(1.64, limit)
    return SweepPlan(states, 3 * states, sweeps, partial(itself, tagging))


def plans_for(request: Request) -> Iterator[SweepPlan]:
    conditions, essential = request.shapes.conditions, request.shapes.essential
    if conditions <= {TREE} and request.tracked == (AREA,):
        yield _along_diagonals(request.upper_bound[AREA], TREE in conditions)
    for tagging in (tags_for(size, request.tracked, request.upper_bound) for size in (AREA, HALF_PERIMETER)):
        if conditions in (set(), {POLYGON}, {PARTIALLY_DIRECTED}):
            yield _in_rectangles(request, tagging)
        elif NE_DIRECTED in essential and essential <= {*CORNER_DIRECTED} and {*request.tracked} <= OF_CELLS_AND_EDGES:
            yield _with_directions(request, tagging)

"""The reach and the cost of the sweeps on any periodic graph in the plane. The cost formulas are fits to measured runs.

A shape is swept across its shorter extent. So there is one family of sweeps for the shapes that are no wider than they
are high, and one for the others. If a symmetry swaps the columns and the rows, the first family counts both.
"""

from collections.abc import Iterator, Sequence
from math import ceil, floor
from typing import TYPE_CHECKING

from polyzoo.geometry.conditions import TREE
from polyzoo.geometry.statistics import AREA
from polyzoo.methods.transfer.plans.squares import TOO_LARGE, Readings, SweepPlan
from polyzoo.methods.transfer.rules.heights import Frame, frame_of
from polyzoo.methods.transfer.rules.slots import MOST_SLOTS, course_of
from polyzoo.planning.request import Request

if TYPE_CHECKING:
    from polyzoo.methods.transfer.engine.rule_set import RuleSet

_STATES, _POWER_OF_THE_SHAPES = 400, 0.34
_SLOWNESS, _STATES_A_SMALL_STEP, _BYTES_A_STATE = 3.5, 300, 0.5


def _widths_and_rows(frame: Frame, area: int) -> Iterator[tuple[Frame, int, int]]:
    """Each width of each family, with the least number of rows. Extents are compared by the steps that they take."""
    rows_a_column = frame.along.lines_a_step / frame.across.lines_a_step
    for width in range(1, frame.across.most_lines(area) + 1):
        yield frame, width, ceil(width * rows_a_column)
    for width in () if frame.is_symmetric else range(1, frame.along.most_lines(area) + 1):
        yield frame.transposed, width, floor(width / rows_a_column) + 1


def _read(is_higher_than_wide: int, area: int) -> Readings:
    return [({AREA: area}, 1 + is_higher_than_wide)]


def periodic_plan(request: Request) -> SweepPlan:
    lattice, trees = request.shapes.lattice.plain, TREE in request.shapes.conditions
    area = max(1, request.upper_bound[AREA])
    frame = frame_of(lattice, trees)
    if frame.slots_a_cell * (area - 1) > MOST_SLOTS:
        return TOO_LARGE
    bands = [band for band in _widths_and_rows(frame, area) if band[2] <= band[0].along.most_lines(area)]
    widest = {turned: width for turned, width, _ in bands}
    if (slots := max(course_of(*each).bits for each in widest.items())) > MOST_SLOTS:
        return TOO_LARGE

    def sweeps() -> Sequence["RuleSet"]:
        from polyzoo.methods.transfer.rules.periodic import PeriodicBand

        first_rows = range(frame.rows_a_period)
        return [PeriodicBand(turned, area, trees, width, x, rows) for turned, width, rows in bands for x in first_rows]

    states = _STATES * lattice.shapes_of_area(area) ** _POWER_OF_THE_SHAPES * (1 if frame.is_symmetric else 2)
    steps = sum(len(lattice.graph.sites) * width * turned.along.most_lines(area) for turned, width, _ in bands)
    work = states + _STATES_A_SMALL_STEP * steps
    return SweepPlan(work, _BYTES_A_STATE * states, sweeps, _read, width=slots, slowness=_SLOWNESS)


def periodic_plans(request: Request) -> Iterator[SweepPlan]:
    if request.shapes.conditions <= {TREE} and request.tracked == (AREA,):
        yield periodic_plan(request)

"""The reach and the cost of the sweeps on any lattice. The cost formulas are fits to measured runs."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from polyzoo.geometry.conditions import NE_DIRECTED, POLYGON, SNAKE, TREE
from polyzoo.geometry.properties import Statistic
from polyzoo.geometry.statistics import AREA, HALF_PERIMETER, HEIGHT, HOLES, PERIMETER, WIDTH
from polyzoo.methods.transfer.plans.squares import LARGEST_SIZE, TOO_LARGE, Readings, SweepPlan, with_its_transpose
from polyzoo.methods.transfer.rules.lattice_job import LatticeJob
from polyzoo.methods.transfer.rules.tags import Tags
from polyzoo.planning.cost import power
from polyzoo.planning.request import Request

if TYPE_CHECKING:
    from polyzoo.methods.transfer.engine.rule_set import RuleSet

FOLLOWED = frozenset({AREA, HALF_PERIMETER, PERIMETER, WIDTH, HEIGHT, HOLES})

_POWER_IF_DIRECTED = 0.85


def with_half_perimeter(values: dict[Statistic, int]) -> dict[Statistic, int]:
    return values | ({HALF_PERIMETER: values[PERIMETER] // 2} if PERIMETER in values else {})


def _read(tagging: Tags, tag: int, size: int) -> Readings:
    for values, copies in with_its_transpose(tagging, tag, size):
        yield with_half_perimeter(values), copies


def most_lines(request: Request) -> tuple[int, int]:
    """The most columns, and rows, of a shape that has no fewer rows than columns."""
    upper_bound, lattice = request.upper_bound, request.shapes.lattice
    if not lattice.has_columns:
        assert lattice.sweep
        lines = min(upper_bound[AREA] // lattice.sweep.cells_a_column + 1, upper_bound[PERIMETER] // 2)
        return lines, lines
    fewer, more = sorted([upper_bound[WIDTH], upper_bound[HEIGHT]])
    if lattice.is_grid:
        fewer = min(fewer, (upper_bound[AREA] + 1) // 2, upper_bound[HALF_PERIMETER] // 2)
    return fewer, more


def lattice_job(request: Request, size: Statistic) -> LatticeJob:
    shapes, upper_bound, tracked = request.shapes, request.upper_bound, set(request.tracked)
    other, follows_other = (
        (PERIMETER, tracked & {PERIMETER, HALF_PERIMETER}) if size is AREA else (AREA, tracked & {AREA})
    )
    holes = upper_bound[HOLES] if HOLES in tracked or POLYGON in shapes.conditions else None
    return LatticeJob(
        shapes.lattice,
        size,
        upper_bound[size],
        most_lines(request)[1],
        upper_bound[other] if follows_other else 0,
        holes,
        not shapes.conditions.isdisjoint({TREE, SNAKE}),
        NE_DIRECTED in shapes.conditions,
    )


def states_of(job: LatticeJob, widest: int) -> float:
    layout = job.layout(max(1, widest))
    fit = layout.sweep.by_perimeter
    if job.size is AREA:
        fit = (layout.reads_corners and layout.sweep.with_holes) or layout.sweep.by_area
    assert fit
    at, states, growth = fit
    states *= power(growth, job.limit - at)
    states = states**_POWER_IF_DIRECTED if job.directed else states
    states = min(states, job.most_rows * power(3, layout.slots))
    return float(states * power(1 + job.largest_other, 0.5) * power(1 + (job.largest_holes or 0), 0.4))


def peak_bytes_of(job: LatticeJob, widest: int, states: float) -> float:
    return 3 * states * (8 + job.limit) / (job.most_rows * widest + 40)


def _plan(request: Request, size: Statistic) -> SweepPlan:
    job, (widest, _) = lattice_job(request, size), most_lines(request)
    if job.limit > LARGEST_SIZE or not all(map(job.fits, range(1, widest + 1))):
        return TOO_LARGE

    def sweeps() -> Sequence["RuleSet"]:
        from polyzoo.methods.transfer.rules.parallelogram import Parallelogram

        return [Parallelogram(job, width) for width in range(1, widest + 1)]

    states = states_of(job, widest)
    peak_bytes = peak_bytes_of(job, widest, states)
    return SweepPlan(states, peak_bytes, sweeps, partial(_read, job.tagging), width=widest)


def lattice_plans(request: Request) -> Iterator[SweepPlan]:
    sweep = request.shapes.lattice.sweep
    if sweep and request.shapes.conditions <= {POLYGON, TREE, NE_DIRECTED} and FOLLOWED.issuperset(request.tracked):
        for size in (AREA, PERIMETER) if sweep.by_perimeter else (AREA,):
            yield _plan(request, size)

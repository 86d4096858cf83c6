"""The reach and the cost of the sweep for columns of few runs. The cost formulas are fits to measured runs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from polyzoo.geometry.conditions import NE_DIRECTED, POLYGON, TREE
from polyzoo.geometry.properties import Statistic
from polyzoo.geometry.statistics import AREA, HEIGHT, PERIMETER, WIDTH
from polyzoo.methods.runs.limits import OF_RUNS, limits_of, only_limits_runs
from polyzoo.methods.transfer.plans.lattices import FOLLOWED, lattice_job, peak_bytes_of, states_of, with_half_perimeter
from polyzoo.methods.transfer.plans.squares import LARGEST_SIZE, TOO_LARGE, Readings, SweepPlan
from polyzoo.methods.transfer.rules.lattice_job import LatticeJob
from polyzoo.methods.transfer.rules.tags import Tags
from polyzoo.planning.cost import power
from polyzoo.planning.request import Request

if TYPE_CHECKING:
    from polyzoo.methods.transfer.engine.rule_set import RuleSet

_SLOWNESS = 1.2
_POWER_OF_THE_STATES = 1.27  # tall shapes are swept along their longer side


class _JobOfAnyBox(LatticeJob):
    def most_linked(self, width: int) -> int:
        """A shape may have a single row, so nothing keeps a row from being full."""
        return width + 1


def _read(tagging: Tags, tag: int, size: int) -> Readings:
    values = tagging.values(tag, size)
    values[HEIGHT], values[WIDTH] = values[WIDTH], values[HEIGHT] - values[WIDTH]
    yield with_half_perimeter(values), 1


def _plan(request: Request, size: Statistic) -> SweepPlan:
    tallest = request.upper_bound[HEIGHT]
    job = replace(_JobOfAnyBox(**vars(lattice_job(request, size))), most_rows=request.upper_bound[WIDTH])
    if job.limit > LARGEST_SIZE or not all(map(job.fits, range(1, tallest + 1))):
        return TOO_LARGE
    runs, gap = (int(min(each, tallest)) for each in limits_of(request))

    def sweeps() -> Sequence["RuleSet"]:
        from polyzoo.methods.transfer.rules.runs import FewRuns

        return [FewRuns(job, height, runs, gap) for height in range(1, tallest + 1)]

    states = min(power(states_of(job, tallest), _POWER_OF_THE_STATES), job.most_rows * tallest * power(3, tallest))
    peak_bytes = peak_bytes_of(job, tallest, states)
    return SweepPlan(states, peak_bytes, sweeps, partial(_read, job.tagging), width=tallest, slowness=_SLOWNESS)


def run_plans(request: Request) -> Iterator[SweepPlan]:
    shapes = request.shapes
    is_followed = FOLLOWED.union(OF_RUNS).issuperset(request.tracked) and only_limits_runs(request)
    if shapes.lattice.sweep and shapes.conditions <= {POLYGON, TREE, NE_DIRECTED} and is_followed:
        for size in (AREA, PERIMETER) if shapes.lattice.sweep.by_perimeter else (AREA,):
            yield _plan(request, size)

"""The upper bounds that a class puts on the runs of its columns."""

from typing import NamedTuple

from polyzoo.geometry.statistics import MOST_RUNS, WIDEST_GAP
from polyzoo.planning.request import Subject

OF_RUNS = (MOST_RUNS, WIDEST_GAP)


class RunLimits(NamedTuple):
    """Each may be infinite."""

    runs: float
    gap: float


def only_limits_runs(subject: Subject) -> bool:
    """Whether it reads those two statistics in upper bounds alone, if at all."""
    shapes = subject.shapes
    shown = (x for each in subject.by for x in each.counted_as(shapes.lattice).statistics)
    read = {*shown, *subject.summed, *shapes.within_sums, *(x.statistic for x in shapes.bounds if x.relation != "<=")}
    return read.isdisjoint(OF_RUNS)


def limits_of(subject: Subject) -> RunLimits:
    return RunLimits(*map(subject.shapes.upper_bound, OF_RUNS))

"""The reduction for `most-runs` and `widest-gap`, to classes in which they have only upper bounds.

With N(k) shapes whose columns have at most k runs, N(k) − N(k − 1) have k as their `most-runs`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise, product
from math import prod
from typing import NamedTuple

from polyzoo.geometry.conditions import COLUMN_CONVEX
from polyzoo.geometry.lattices.catalogue import WITH_COLUMNS
from polyzoo.geometry.properties import Bound, Statistic
from polyzoo.geometry.statistics import AREA
from polyzoo.language.shape_class import ShapeClass
from polyzoo.methods.runs.limits import OF_RUNS, only_limits_runs
from polyzoo.planning.limits import request_for
from polyzoo.planning.method import Declined, Offer, Part
from polyzoo.planning.reduction import Reduction, cost_and_evidence
from polyzoo.planning.request import Query, Request, Row, Subject, Table
from polyzoo.runtime.resources import Resources

_MOST_PARTS = 400


class _Threshold(NamedTuple):
    """The shapes whose statistic is `at_most` so much enter the count of some values, each with its sign."""

    statistic: Statistic
    at_most: int
    signs: dict[int, int]


def _bounds_on_runs(shapes: ShapeClass) -> frozenset[Bound]:
    sums = ((bound, bound.statistic.counted_as(shapes.lattice)) for bound in shapes.bounds)
    return frozenset(bound for bound, whole in sums if set(OF_RUNS).intersection(whole.statistics))


def _thresholds(request: Request, statistic: Statistic) -> list[_Threshold]:
    """Values that the request does not tell apart are counted together, under the largest of them."""
    shapes, largest = request.shapes, request.upper_bound[statistic]
    is_read = statistic in request.by or statistic in shapes.within_sums
    values = range(int(statistic.least), largest + 1)
    allowed = {value for value in values if shapes.weight({statistic: value})}
    ends = [x for x in values if is_read or x == largest or (x in allowed) != (x + 1 in allowed)]
    found = []
    for end, next_end in pairwise([*ends, largest + 1]):
        if signs := {value: sign for value, sign in ((end, 1), (next_end, -1)) if value in allowed}:
            found.append(_Threshold(statistic, end, signs))
    return found


def _part(request: Request, thresholds: Sequence[_Threshold]) -> Query:
    """A bound is left out where every shape of that size meets it."""
    whole, area = request.shapes, request.upper_bound[AREA]
    shapes = replace(whole, bounds=whole.bounds - _bounds_on_runs(whole))
    if any(each.at_most == each.statistic.least for each in thresholds):
        shapes = replace(shapes, conditions=shapes.conditions | {COLUMN_CONVEX})
    size, n = (AREA, area) if request.by[0] in (AREA, *OF_RUNS) else (request.by[0], request.n)
    if size is not AREA and whole.within_sums:  # the area may have had its bound in a sum with the runs
        shapes = shapes.within(Bound(AREA, "<=", area))
    query = Query(shapes, tuple(x for x in dict.fromkeys((size, *request.tracked)) if x not in OF_RUNS), n)
    if COLUMN_CONVEX in shapes.conditions:
        return query
    anyway = request_for(query._replace(shapes=shapes.within(Bound(AREA, "<=", area)))).upper_bound
    bounds = (Bound(each.statistic, "<=", each.at_most) for each in thresholds if each.at_most < anyway[each.statistic])
    return query._replace(shapes=shapes.within(*bounds))


def _rows(part: Part, thresholds: Sequence[_Threshold], resources: Resources) -> Iterator[Row]:
    statistics = (*part.query.by, *(each.statistic for each in thresholds))
    for (key, count), chosen in product(part.run(resources).items(), product(*(x.signs.items() for x in thresholds))):
        values, signs = zip(*chosen, strict=True)
        yield dict(zip(statistics, key + values, strict=True)), prod(signs) * count


def _together(request: Request, parts: Sequence[tuple[Part, Sequence[_Threshold]]], resources: Resources) -> Table:
    """The parts have applied the rest of the class."""
    rest = ShapeClass(bounds=_bounds_on_runs(request.shapes), lattice=request.shapes.lattice)
    return replace(request, shapes=rest).collect(row for each in parts for row in _rows(*each, resources))


class ByThresholds(Reduction):
    title, name = "differences of bounded classes", "thresholds"
    lattices = WITH_COLUMNS

    def require_known(self, subject: Subject) -> None:
        has_idle_bounds = COLUMN_CONVEX in subject.shapes.conditions and _bounds_on_runs(subject.shapes)
        if only_limits_runs(subject) and not has_idle_bounds:
            raise Declined("It is for 'most-runs' and 'widest-gap', where they have more than upper bounds.")
        super().require_known(subject)

    def count(self, request: Request) -> Iterator[Offer[Table]]:
        read = [statistic for statistic in OF_RUNS if statistic in request.tracked]
        if prod(request.upper_bound[x] for x in read if x in {*request.by, *request.shapes.within_sums}) > _MOST_PARTS:
            raise Declined(f"It would need more than {_MOST_PARTS} counts.")
        cases = list(product(*(_thresholds(request, each) for each in read)))
        parts = self.parts_for(
            ("-".join(f"{each.statistic}-{each.at_most}" for each in case), _part(request, case)) for case in cases
        )
        run = partial(_together, request, list(zip(parts, cases, strict=True)))
        yield Offer(*cost_and_evidence(parts), run, parts=parts)

"""Generating functions of the classes that a strip holds, and lower bounds from strips."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from math import inf
from typing import TYPE_CHECKING

from polyzoo.evidence import DERIVED
from polyzoo.families.columns.windows import EXTREMES
from polyzoo.families.frontier.marks import Marks
from polyzoo.geometry.conditions import CONDITIONS, PARTIALLY_DIRECTED, POLYGON, TREE
from polyzoo.geometry.lattice import SQUARE, WITH_COLUMNS
from polyzoo.geometry.properties import Statistic
from polyzoo.geometry.statistics import HEIGHT
from polyzoo.geometry.symmetry import IDENTITY, TRANSPOSE
from polyzoo.language.described import tally_of
from polyzoo.language.folding import with_counted_columns, with_rules
from polyzoo.planning.cost import UNKNOWN_COST, Cost, power
from polyzoo.planning.family import Declined, Family, Growth, Offer
from polyzoo.planning.limits import stated_limits
from polyzoo.planning.problem import Problem
from polyzoo.planning.request import Band
from polyzoo.runtime.resources import BASE_MEMORY, Resources

if TYPE_CHECKING:
    from polyzoo.equations.answer import Answer


def _memory(band: Band) -> float:
    k = band.width
    if PARTIALLY_DIRECTED in band.shapes.conditions:
        states = 1.3 * power(2, k)
    else:
        states = 2.2 * power(3, k + 1) / (k + 1) ** 1.5
    return BASE_MEMORY + states * (18 * k + 100)


def _growth(band: Band, resources: Resources) -> Growth:
    from polyzoo.families.frontier.graphs import cell_layers
    from polyzoo.families.frontier.growth import proved_growth
    from polyzoo.families.frontier.partial import PartiallyDirected
    from polyzoo.families.frontier.rectangle import Rectangle

    conditions, width, marks = band.shapes.conditions, band.width, Marks(band.by[0])
    if PARTIALLY_DIRECTED in conditions:
        layers = cell_layers(PartiallyDirected(0, width, 0, False, marks, in_strip=True), width)
    else:
        layers = cell_layers(Rectangle(0, width, 0, POLYGON not in conditions, marks, in_strip=True), width)
    return Growth(proved_growth(layers, False, resources), layers[0].successors.shape[1] - 1)


class Strips(Family):
    title = "strips"
    conditions = frozenset(condition for condition in CONDITIONS if condition.column_rule)
    lattices, takes_rules = WITH_COLUMNS, True
    symmetries = (IDENTITY, TRANSPOSE)

    def follows(self, statistic: Statistic) -> bool:
        return statistic in (HEIGHT, *EXTREMES) or tally_of(statistic) is not None

    def solve(self, problem: Problem) -> Iterator[Offer[Iterator["Answer"]]]:
        """The narrower orientation ranks first."""
        from polyzoo.families.strips.solution import solve_in_strips

        height = stated_limits(problem.shapes)[HEIGHT]
        problem = replace(problem, shapes=(shapes := with_counted_columns(with_rules(problem.shapes))))
        if HEIGHT in shapes.within_sums or not set(EXTREMES).isdisjoint(problem.tracked):
            raise Declined("It follows no height, but for a plain bound or a mark on that of the whole shape.")
        if height == inf or (shapes.strip and shapes.strip.across is not HEIGHT):
            raise Declined("It needs a bound on the height or the width.")
        if not shapes.has_column_rules and not shapes.conditions <= {POLYGON, TREE}:
            raise Declined(f"It solves 'all', '{POLYGON}', '{TREE}' and the classes that are convex across the strip.")
        yield Offer(UNKNOWN_COST, DERIVED, lambda resources: solve_in_strips(problem, int(height)), rank=height)

    def bound(self, band: Band) -> Iterator[Offer[Growth]]:
        shapes = band.shapes
        if (
            band.is_cylinder
            or shapes.lattice is not SQUARE
            or shapes.limited
            or shapes.rules
            or shapes.conditions not in (set(), {POLYGON}, {PARTIALLY_DIRECTED})
        ):
            raise Declined(f"It bounds 'all', '{POLYGON}' and '{PARTIALLY_DIRECTED}'. For others, try `asymptotics`.")
        yield Offer(Cost(0, _memory(band)), DERIVED, partial(_growth, band))

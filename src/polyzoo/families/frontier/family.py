"""Classes with no convexity, by sweeps that add one cell at a time."""

from collections.abc import Iterator
from functools import partial
from math import comb, inf

from polyzoo.evidence import DERIVED
from polyzoo.families.frontier.lattice_plans import FOLLOWED, lattice_plans
from polyzoo.families.frontier.plans import Plan, plans_for
from polyzoo.families.frontier.symmetric_plans import symmetric_plans
from polyzoo.geometry.conditions import CORNER_DIRECTED, FIXED_ON_SQUARES, PARTIALLY_DIRECTED, POLYGON, TREE
from polyzoo.geometry.lattice import LATTICES, SQUARE
from polyzoo.geometry.statistics import AREA, CLASSICAL
from polyzoo.geometry.symmetry import KEEPING_THE_AXES
from polyzoo.planning.cost import OUT_OF_REACH, Cost, power
from polyzoo.planning.family import Declined, Family, Growth, Offer
from polyzoo.planning.request import Band, Request, Table
from polyzoo.runtime.resources import BASE_MEMORY, Resources

_START_SECONDS, _SECONDS_A_STATE = 0.8, 6e-8
_MOST_STATES, _WIDER_THAN_ANY = 2**32, 40  # states are numbered in 32 bits
_MOST_IN_DOUBLES = 2**28
_MOST_STATES_IN_A_WEEK = 1e15  # on a hundred cores
_MEMORY_FOR_SHARDS, _SHARE_OF_A_BUCKET, _SHARE_ON_DISK = 2**25, 0.04, 0.25


def _table(request: Request, plan: Plan, resources: Resources) -> Table:
    from polyzoo.families.frontier.schedule import run_sweeps

    tally = run_sweeps(plan.sweeps(), plan.states, plan.peak_bytes, resources)
    return request.collect(
        (values, copies * count) for key, count in tally.items() for values, copies in plan.read(*key)
    )


def plans_of(request: Request) -> list[Plan]:
    """Every way to sweep for it. Those written for the square lattice are faster than those for any lattice."""
    is_classical = request.shapes.lattice is SQUARE and CLASSICAL.issuperset(request.tracked)
    special = [*plans_for(request), *symmetric_plans(request)] if is_classical else []
    return special or list(lattice_plans(request))


def offer_of(request: Request, plan: Plan) -> Offer[Table]:
    share = max(_SHARE_OF_A_BUCKET, power(0.5, plan.width / 2 - 2))
    least = min(plan.peak_bytes, max(_MEMORY_FOR_SHARDS, share * plan.peak_bytes))
    seconds = _START_SECONDS + _SECONDS_A_STATE * plan.states
    cost = Cost(seconds, BASE_MEMORY + least, plan.peak_bytes - least, _SHARE_ON_DISK * plan.peak_bytes)
    return Offer(cost if plan.states < inf else OUT_OF_REACH, DERIVED, partial(_table, request, plan))


def cylinder_states(width: int) -> int:
    """The Motzkin number of width + 1."""
    return sum(comb(width + 1, 2 * k) * comb(2 * k, k) // (k + 1) for k in range(width // 2 + 2))


def _states_on(band: Band) -> float:
    """With the dead one."""
    if band.width > _WIDER_THAN_ANY:
        return inf
    return 3 << band.width - 1 if band.shapes.conditions else cylinder_states(band.width)


def _cylinder_cost(states: float) -> Cost:
    if states > _MOST_STATES:
        return OUT_OF_REACH
    return Cost(0, BASE_MEMORY + (12 if states > _MOST_IN_DOUBLES else 16) * states)


def _on_the_cylinder(band: Band, resources: Resources) -> Growth:
    import numpy as np

    from polyzoo.families.frontier import cylinder, partial_cylinder
    from polyzoo.families.frontier.growth import Layer, proved_growth

    states = int(_states_on(band))
    table = partial_cylinder.successor_table if band.shapes.conditions else cylinder.successor_table
    layer = Layer(table(band.width, states, resources.jobs), np.empty(0, np.uint8))
    return Growth(proved_growth([layer], states > _MOST_IN_DOUBLES, resources), states - 1)


class Frontier(Family):
    title, method = "frontier sweeps", "transfer"
    conditions = frozenset({POLYGON, TREE, PARTIALLY_DIRECTED, *CORNER_DIRECTED, *FIXED_ON_SQUARES})
    lattices, statistics = LATTICES, CLASSICAL | FOLLOWED
    symmetries = KEEPING_THE_AXES
    saves_checkpoints = runs_on_clusters = True

    def count(self, request: Request) -> Iterator[Offer[Table]]:
        if not (plans := plans_of(request)):
            raise Declined(
                f"It counts 'all', '{POLYGON}' and '{TREE}'. On squares, and not by holes, it counts the first two "
                f"with a half-turn or one reflection; '{PARTIALLY_DIRECTED}'; and directed classes, by area and edges."
            )
        # A checkpoint is of this plan, whatever the memory. Those of format 1 knew no wide keys.
        plan = min(plans, key=lambda plan: (plan.is_wide or plan.states > _MOST_STATES_IN_A_WEEK, plan.states))
        yield offer_of(request, plan)

    def bound(self, band: Band) -> Iterator[Offer[Growth]]:
        shapes = band.shapes
        if (
            not band.is_cylinder
            or shapes.lattice is not SQUARE
            or shapes.limited
            or not shapes.conditions <= {PARTIALLY_DIRECTED}
            or band.by != (AREA,)
        ):
            raise Declined(f"It bounds 'all' and '{PARTIALLY_DIRECTED}' by area, on a cylinder.")
        yield Offer(_cylinder_cost(_states_on(band)), DERIVED, partial(_on_the_cylinder, band))

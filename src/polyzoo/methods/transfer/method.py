"""Classes with no convexity, by sweeps that add one cell at a time."""

from collections.abc import Iterator
from functools import partial
from math import inf

from polyzoo.evidence import DERIVED
from polyzoo.geometry.conditions import CORNER_DIRECTED, FIXED_ON_SQUARES, PARTIALLY_DIRECTED, POLYGON, TREE
from polyzoo.geometry.lattices.catalogue import Lattices
from polyzoo.geometry.statistics import CLASSICAL
from polyzoo.geometry.symmetry import KEEPING_THE_AXES
from polyzoo.methods.transfer.plans.lattices import FOLLOWED, lattice_plans
from polyzoo.methods.transfer.plans.squares import SweepPlan, plans_for
from polyzoo.methods.transfer.plans.symmetric import symmetric_plans
from polyzoo.planning.cost import OUT_OF_REACH, Cost, power
from polyzoo.planning.method import Declined, Method, Offer
from polyzoo.planning.request import Request, Table
from polyzoo.runtime.resources import BASE_MEMORY, Resources

_START_SECONDS, _SECONDS_A_STATE = 0.8, 6e-8
_MOST_STATES_IN_A_WEEK = 1e15  # on a hundred cores
_MEMORY_FOR_SHARDS, _SHARE_OF_A_BUCKET, _SHARE_ON_DISK = 2**25, 0.04, 0.25


def _table(request: Request, plan: SweepPlan, resources: Resources) -> Table:
    from polyzoo.methods.transfer.parallel.schedule import run_sweeps

    totals = run_sweeps(plan.sweeps(), plan.states, plan.peak_bytes, resources)
    return request.collect(
        (values, copies * count) for (tag, size), count in totals.items() for values, copies in plan.read(tag, size)
    )


def plans_of(request: Request) -> list[SweepPlan]:
    """Every way to sweep for it. Those written for the square lattice are faster than those for any lattice."""
    is_classical = request.shapes.lattice.is_grid and CLASSICAL.issuperset(request.tracked)
    special = [*plans_for(request), *symmetric_plans(request)] if is_classical else []
    return special or list(lattice_plans(request))


def offer_of(request: Request, plan: SweepPlan) -> Offer[Table]:
    share = max(_SHARE_OF_A_BUCKET, power(0.5, plan.width / 2 - 2))
    least = min(plan.peak_bytes, max(_MEMORY_FOR_SHARDS, share * plan.peak_bytes))
    seconds = _START_SECONDS + _SECONDS_A_STATE * plan.states
    cost = Cost(seconds, BASE_MEMORY + least, plan.peak_bytes - least, _SHARE_ON_DISK * plan.peak_bytes)
    return Offer(cost if plan.states < inf else OUT_OF_REACH, DERIVED, partial(_table, request, plan))


class TransferMatrix(Method):
    title, name = "transfer matrix", "transfer"
    conditions = frozenset({POLYGON, TREE, PARTIALLY_DIRECTED, *CORNER_DIRECTED, *FIXED_ON_SQUARES})
    lattices = Lattices(lambda lattice: lattice.sweep is not None)
    statistics = CLASSICAL | FOLLOWED
    symmetries = KEEPING_THE_AXES
    saves_checkpoints = runs_on_clusters = True

    def count(self, request: Request) -> Iterator[Offer[Table]]:
        if not (plans := plans_of(request)):
            raise Declined(
                f"It counts 'all', '{POLYGON}' and '{TREE}'. On squares, and not by holes, it counts the first two "
                f"with a half-turn or one reflection; '{PARTIALLY_DIRECTED}'; and directed classes, by area and edges."
            )
        # A checkpoint is of this plan, whatever the memory. Those of format 1 knew no wide signatures.
        plan = min(plans, key=lambda plan: (plan.is_wide or plan.states > _MOST_STATES_IN_A_WEEK, plan.states))
        yield offer_of(request, plan)

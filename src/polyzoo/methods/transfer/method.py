"""Classes with no convexity, by sweeps that add one cell at a time."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import inf
from typing import TypeVar

from polyzoo.evidence import DERIVED
from polyzoo.geometry.conditions import CORNER_DIRECTED, FIXED_ON_SQUARES, PARTIALLY_DIRECTED, POLYGON, SNAKE, TREE
from polyzoo.geometry.lattices.catalogue import Lattices
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.properties import Statistic
from polyzoo.geometry.statistics import AREA, CLASSICAL
from polyzoo.geometry.symmetry import KEEPING_THE_AXES
from polyzoo.methods.runs.limits import OF_RUNS
from polyzoo.methods.transfer.costs import cost_of_sweeps
from polyzoo.methods.transfer.long_shapes.plan import LongPlan, long_plans
from polyzoo.methods.transfer.plans.lattices import FOLLOWED, lattice_plans
from polyzoo.methods.transfer.plans.local import local_plans
from polyzoo.methods.transfer.plans.periodic import periodic_plans
from polyzoo.methods.transfer.plans.runs import run_plans
from polyzoo.methods.transfer.plans.squares import SweepPlan, plans_for
from polyzoo.methods.transfer.plans.symmetric import symmetric_plans
from polyzoo.planning.cost import OUT_OF_REACH, Cost
from polyzoo.planning.method import Declined, Method, Offer, Residues
from polyzoo.planning.request import Request, Table
from polyzoo.runtime.checkpoint import Checkpoint
from polyzoo.runtime.resources import Resources

_SECONDS_A_STATE, _SHARE_ON_DISK = 6e-8, 0.25
_MOST_STATES_IN_A_WEEK = 1e15  # on a hundred cores
_PRIME = 2**44 - 17  # the largest that fits a limb

Plan = TypeVar("Plan", bound=SweepPlan | LongPlan)


def _table(request: Request, plan: SweepPlan | LongPlan, resources: Resources, modulus: int = 0) -> Table:
    from polyzoo.methods.transfer.parallel.schedule import run_sweeps

    if isinstance(plan, LongPlan):
        from polyzoo.methods.transfer.long_shapes.sweeps import by_area

        return request.collect(({AREA: area}, count) for area, count in by_area(plan, resources, modulus).items())
    resources = resources.part(plan.name) if plan.name else resources
    totals = plan.completed(run_sweeps(plan.sweeps(), plan.states, plan.peak_bytes, resources))
    return request.collect(
        (values, copies * count) for (tag, size), count in totals.items() for values, copies in plan.read(tag, size)
    )


def plans_of(request: Request) -> list[SweepPlan]:
    """Every way to sweep for it. Those written for the square lattice are faster than those for any lattice."""
    if not request.shapes.lattice.sweep:
        return list(periodic_plans(request))
    if set(OF_RUNS).intersection(request.tracked):
        return list(run_plans(request))
    is_classical = request.shapes.lattice.is_grid and CLASSICAL.issuperset(request.tracked)
    special = [*plans_for(request), *symmetric_plans(request)] if is_classical else []
    return special or list(lattice_plans(request)) or list(local_plans(request))


def _cost(plan: SweepPlan | LongPlan) -> Cost:
    if isinstance(plan, LongPlan):
        return plan.cost()
    cost = cost_of_sweeps(_SECONDS_A_STATE * plan.slowness * plan.states, plan.peak_bytes, plan.width, _SHARE_ON_DISK)
    return cost if plan.states < inf else OUT_OF_REACH


def _resumed(plan: Plan, others: Sequence[Plan], checkpoint: Checkpoint | None) -> Plan:
    """A checkpoint goes on with the plan that began it, though the memory or the estimates may have changed."""
    for each in (plan, *others):
        if checkpoint and _cost(each) != OUT_OF_REACH and checkpoint.has(f"{each.name or 'sweep'}-"):
            return each
    return plan


def _recount(request: Request, plan: LongPlan, splits: Sequence[LongPlan], resources: Resources) -> Residues:
    plan = _resumed(plan, splits, resources.checkpoint)
    how = f"long shapes, with bands of up to {plan.split.narrow} rows, modulo the prime {_PRIME}"
    return Residues(how, _PRIME, _table(request, plan, resources, _PRIME))


def offer_of(request: Request, plan: SweepPlan | LongPlan, others: Sequence[SweepPlan | LongPlan] = ()) -> Offer[Table]:
    """It may have to resume one of the `others`. Those that split the shapes elsewhere can confirm it."""

    def recounts(resources: Resources) -> Iterator[Offer[Residues]]:
        used = _resumed(plan, others, resources.checkpoint)
        splits = [each for each in others if isinstance(each, LongPlan) and each != used]
        return (Offer(each.cost(_PRIME), DERIVED, partial(_recount, request, each, splits)) for each in splits)

    def run(resources: Resources) -> Table:
        return _table(request, _resumed(plan, others, resources.checkpoint), resources)

    return Offer(_cost(plan), DERIVED, run, recounts=recounts)


class TransferMatrix(Method):
    title, name = "transfer matrix", "transfer"
    conditions = frozenset({POLYGON, TREE, SNAKE, PARTIALLY_DIRECTED, *CORNER_DIRECTED, *FIXED_ON_SQUARES})
    lattices = Lattices(lambda lattice: lattice.graph.dimension == 2)
    statistics = CLASSICAL.union(FOLLOWED, OF_RUNS)
    symmetries = KEEPING_THE_AXES
    saves_checkpoints = runs_on_clusters = True

    def follows(self, statistic: Statistic, lattice: Lattice) -> bool:
        return super().follows(statistic, lattice) or lattice in statistic.pictures

    def count(self, request: Request) -> Iterator[Offer[Table]]:
        if not (plans := plans_of(request)) and not request.shapes.lattice.sweep:
            raise Declined(f"On this lattice it counts 'all' and '{TREE}', by area.")
        if not plans:
            raise Declined(
                f"It counts 'all', '{POLYGON}', '{TREE}', '{SNAKE}' and 'directed'. On squares, by area, edges and "
                f"bounding box, it also counts the first two with one symmetry, and '{PARTIALLY_DIRECTED}'."
            )
        # A checkpoint does not tell the plans with no name apart, so the choice among them must never change.
        # Those of format 1 knew no wide signatures.
        unnamed = [plan for plan in plans if not plan.name]
        unnamed.sort(key=lambda plan: (plan.is_wide or plan.states > _MOST_STATES_IN_A_WEEK, plan.states))
        ways: list[SweepPlan | LongPlan] = [*unnamed[:1], *(each for each in plans if each.name), *long_plans(request)]
        return (offer_of(request, each, ways) for each in ways)

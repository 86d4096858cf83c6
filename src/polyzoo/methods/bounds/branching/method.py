"""All shapes by area, from above."""

from collections.abc import Iterator
from functools import partial

from polyzoo.evidence import DERIVED
from polyzoo.geometry.lattices.catalogue import Lattices
from polyzoo.geometry.statistics import AREA
from polyzoo.planning.cost import OUT_OF_REACH, Cost
from polyzoo.planning.method import Declined, Method, Offer, ProvedUpperBound
from polyzoo.planning.request import Budget
from polyzoo.runtime.resources import BASE_MEMORY, Resources
from polyzoo.verifier import LATTICES as CERTIFIED

MOST_STATES = 500_000  # so that the verifier takes the certificate

_SECONDS_A_STATE, _BYTES_A_STATE = 0.03, 8000


def _upper_bound(budget: Budget, resources: Resources) -> ProvedUpperBound:
    from polyzoo.methods.bounds.branching.search import proved_upper_bound

    return proved_upper_bound(budget.shapes.lattice, budget.states, resources)


class Branching(Method):
    title = "branching on cells"
    lattices = Lattices(lambda lattice: lattice.name in CERTIFIED)
    conditions = frozenset()
    statistics = frozenset({AREA})
    saves_checkpoints = True

    def bound_above(self, budget: Budget) -> Iterator[Offer[ProvedUpperBound]]:
        if budget.shapes.limited:
            raise Declined("It bounds 'all' by area.")
        cost = Cost(_SECONDS_A_STATE * budget.states, BASE_MEMORY + _BYTES_A_STATE * budget.states)
        yield Offer(cost if budget.states <= MOST_STATES else OUT_OF_REACH, DERIVED, partial(_upper_bound, budget))

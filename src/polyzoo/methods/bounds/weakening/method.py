"""All shapes by area, from below: the reach and the cost."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING

from polyzoo.evidence import DERIVED
from polyzoo.geometry.lattices.catalogue import WITH_CYLINDERS
from polyzoo.geometry.lattices.cylinders import Twist
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.statistics import AREA
from polyzoo.planning.cost import OUT_OF_REACH, Cost, power
from polyzoo.planning.method import Declined, Method, Offer, ProvedLowerBound
from polyzoo.planning.request import Band, Budget
from polyzoo.runtime.resources import BASE_MEMORY, Resources

if TYPE_CHECKING:
    from polyzoo.methods.bounds.weakening.arcs import Cylinder

_MOST_STATES, _WIDEST = 5 * 10**8, 31  # so that a state's number and its ports fit their words
_SECONDS_A_STATE, _BYTES_A_STATE = 3e-5, 170


def _cylinder(lattice: Lattice, twist: Twist, weakens: bool) -> "Cylinder":
    """A step may hide as many ports as a cell brings."""
    import numpy as np

    from polyzoo.methods.bounds.weakening.arcs import Cylinder

    later = twist.later_neighbours(lattice.graph)
    masks = np.array([sum(1 << distance for distance in distances) for distances in later])
    return Cylinder(masks, max(map(len, later)) if weakens else 0)


def _from_the_best_states(budget: Budget, resources: Resources) -> ProvedLowerBound:
    from polyzoo.methods.bounds.weakening.proof import certificate_lines, proved_values
    from polyzoo.methods.bounds.weakening.search import best_states

    lattice = budget.shapes.lattice
    assert lattice.windings
    width = lattice.windings.best_width(budget.states)
    twist = lattice.windings.best(width)
    cylinder = _cylinder(lattice, twist, weakens=True)
    graph = best_states(cylinder, budget.states, resources)
    lower, values = proved_values(graph, cylinder, resources.jobs)
    lines = partial(certificate_lines, lattice.name, twist, graph, values, lower)
    return ProvedLowerBound(Fraction(lower), len(values) - 1, width, lines)


def _from_all_states(band: Band, resources: Resources) -> ProvedLowerBound:
    import numpy as np

    from polyzoo.methods.bounds.perron import Transitions, proved_growth
    from polyzoo.methods.bounds.weakening.proof import cut_false_arcs
    from polyzoo.methods.bounds.weakening.search import all_states

    lattice = band.shapes.lattice
    assert lattice.windings
    cylinder = _cylinder(lattice, lattice.windings.along_rows(band.width), weakens=False)
    graph = all_states(cylinder, resources.jobs)
    cut_false_arcs(graph, cylinder, resources.jobs)
    count = len(graph.keys)
    backwards = (count - graph.successors[-np.arange(count)].T) % count  # that iteration runs from the last state down
    layer = Transitions(np.ascontiguousarray(backwards, np.uint32), np.empty(0, np.uint8))
    return ProvedLowerBound(proved_growth([layer], False, resources), count - 1)


class Weakening(Method):
    title = "weakened cylinders"
    lattices, conditions, statistics = WITH_CYLINDERS, frozenset(), frozenset({AREA})
    saves_checkpoints = True

    def bound_below(self, budget: Budget) -> Iterator[Offer[ProvedLowerBound]]:
        if budget.shapes.limited:
            raise Declined("It bounds 'all' by area.")
        cost = Cost(_SECONDS_A_STATE * budget.states, BASE_MEMORY + _BYTES_A_STATE * budget.states)
        yield Offer(
            cost if budget.states <= _MOST_STATES else OUT_OF_REACH, DERIVED, partial(_from_the_best_states, budget)
        )

    def bound(self, band: Band) -> Iterator[Offer[ProvedLowerBound]]:
        """With no weakening, it serves the lattices whose states have no ranking."""
        windings = band.shapes.lattice.windings
        if not band.is_cylinder or band.shapes.limited or not windings or band.shapes.lattice.is_grid:
            raise Declined("It bounds 'all' by area, on a cylinder of another lattice than the square one.")
        states = windings.states * power(windings.growth, band.width)
        cost = Cost(0, BASE_MEMORY + _BYTES_A_STATE * states)
        is_in_reach = states <= _MOST_STATES and band.width <= _WIDEST
        yield Offer(cost if is_in_reach else OUT_OF_REACH, DERIVED, partial(_from_all_states, band))

"""Lower bounds on a growth constant, from the shapes in a strip or on a twisted cylinder."""

from collections.abc import Iterator
from functools import partial
from math import comb, inf

from polyzoo.evidence import DERIVED
from polyzoo.geometry.conditions import PARTIALLY_DIRECTED, POLYGON
from polyzoo.geometry.statistics import AREA, HALF_PERIMETER
from polyzoo.methods.transfer.rules.tags import Tags
from polyzoo.planning.cost import OUT_OF_REACH, Cost, power
from polyzoo.planning.method import Declined, Method, Offer, ProvedLowerBound
from polyzoo.planning.request import Band
from polyzoo.runtime.resources import BASE_MEMORY, Resources

_MOST_STATES, _WIDER_THAN_ANY = 2**32, 40  # states are numbered in 32 bits
_MOST_IN_DOUBLES = 2**28


def cylinder_states(width: int) -> int:
    """The Motzkin number of width + 1."""
    return sum(comb(width + 1, 2 * k) * comb(2 * k, k) // (k + 1) for k in range(width // 2 + 2))


def _states_on(band: Band) -> float:
    """With the dead one."""
    if band.width > _WIDER_THAN_ANY:
        return inf
    return 3 << (band.width - 1) if band.shapes.conditions else cylinder_states(band.width)


def _cylinder_cost(states: float) -> Cost:
    if states > _MOST_STATES:
        return OUT_OF_REACH
    return Cost(0, BASE_MEMORY + (12 if states > _MOST_IN_DOUBLES else 16) * states)


def _on_the_cylinder(band: Band, resources: Resources) -> ProvedLowerBound:
    import numpy as np

    from polyzoo.methods.bounds import cylinder, partial_cylinder
    from polyzoo.methods.bounds.perron import Transitions, proved_growth

    states = int(_states_on(band))
    table = partial_cylinder.successor_table if band.shapes.conditions else cylinder.successor_table
    layer = Transitions(table(band.width, states, resources.jobs), np.empty(0, np.uint8))
    return ProvedLowerBound(proved_growth([layer], states > _MOST_IN_DOUBLES, resources), states - 1)


def _memory_in_a_strip(band: Band) -> float:
    k = band.width
    if PARTIALLY_DIRECTED in band.shapes.conditions:
        states = 1.3 * power(2, k)
    else:
        states = 2.2 * power(3, k + 1) / (k + 1) ** 1.5
    return BASE_MEMORY + states * (18 * k + 100)


def _in_the_strip(band: Band, resources: Resources) -> ProvedLowerBound:
    from polyzoo.methods.bounds.perron import proved_growth
    from polyzoo.methods.bounds.strip_graph import cell_layers
    from polyzoo.methods.transfer.rules.partially_directed import PartiallyDirected
    from polyzoo.methods.transfer.rules.rectangle import Rectangle

    conditions, width, marks = band.shapes.conditions, band.width, Tags(band.by[0])
    if PARTIALLY_DIRECTED in conditions:
        layers = cell_layers(PartiallyDirected(0, width, 0, False, marks, in_strip=True), width)
    else:
        layers = cell_layers(Rectangle(0, width, 0, POLYGON not in conditions, marks, in_strip=True), width)
    return ProvedLowerBound(proved_growth(layers, False, resources), layers[0].successors.shape[1] - 1)


class Cylinders(Method):
    title = "twisted cylinders"
    conditions, statistics = frozenset({PARTIALLY_DIRECTED}), frozenset({AREA})
    saves_checkpoints = True

    def bound(self, band: Band) -> Iterator[Offer[ProvedLowerBound]]:
        if not band.is_cylinder or band.shapes.limited or not band.shapes.conditions <= self.conditions:
            raise Declined(f"It bounds 'all' and '{PARTIALLY_DIRECTED}' by area, on a cylinder.")
        yield Offer(_cylinder_cost(_states_on(band)), DERIVED, partial(_on_the_cylinder, band))


class StripBounds(Method):
    title = "bounds from strips"
    conditions, statistics = frozenset({POLYGON, PARTIALLY_DIRECTED}), frozenset({AREA, HALF_PERIMETER})
    saves_checkpoints = True

    def bound(self, band: Band) -> Iterator[Offer[ProvedLowerBound]]:
        if band.is_cylinder or band.shapes.limited or len(band.shapes.conditions) > 1:
            raise Declined(f"It bounds 'all', '{POLYGON}' and '{PARTIALLY_DIRECTED}', in a strip.")
        yield Offer(Cost(0, _memory_in_a_strip(band)), DERIVED, partial(_in_the_strip, band))

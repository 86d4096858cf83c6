"""The proof of a lower bound from a graph of states, in whole numbers, and its certificate.

Suppose that each arc leads to a state that is weaker than the true one, and that values v ≥ 0, not all 0, have
v(s) ≤ v(s after an empty cell) + v(s after a filled cell)/λ. Then the growth constant is at least λ.
"""

import json
from collections.abc import Iterator
from decimal import Decimal
from functools import partial

import numpy as np

from polyzoo.errors import InternalError
from polyzoo.geometry.lattices.cylinders import Twist
from polyzoo.methods.bounds.weakening.arcs import Cylinder, StateGraph
from polyzoo.methods.bounds.weakening.search import STATES_IN_A_PIECE
from polyzoo.methods.bounds.weakening.states import ROW, is_weaker, states_of, step, unpack
from polyzoo.methods.bounds.weakening.table import DEAD
from polyzoo.methods.bounds.weakening.vectors import improve
from polyzoo.runtime.compiled import Array, kernel
from polyzoo.runtime.threads import in_pieces

_DECIMALS = 5
_UNIT = 10**_DECIMALS
_LARGEST_VALUE = 2.0**42  # times λ and the unit, it fits a word
_PASSES, _MOST_LOOKS, _SETTLED, _MARGIN = 8, 60, 3e-7, 1e-6
_PASSES_TO_A_LOWER_BOUND, _MOST_PASSES = 30, 600


@kernel
def _check_arcs(graph: StateGraph, cylinder: Cylinder, first: int, stop: int) -> None:
    state, following, target = np.empty(ROW, np.int64), np.empty(ROW, np.int64), np.empty(ROW, np.int64)
    for number in range(first, stop):
        unpack(graph.keys[number], state)
        for is_filled in range(2):
            unpack(graph.keys[graph.successors[number, is_filled]], target)
            if not (step(state, is_filled, cylinder.later_neighbours, following) and is_weaker(target, following)):
                graph.successors[number, is_filled] = DEAD


def cut_false_arcs(graph: StateGraph, cylinder: Cylinder, jobs: int) -> None:
    """The hash table may have named a wrong state. Such an arc now leads to the dead one."""
    in_pieces(partial(_check_arcs, graph, cylinder), range(0, len(graph.keys), STATES_IN_A_PIECE), jobs)


@kernel
def _lower_values(successors: Array, values: Array, growth: int) -> bool:
    """Lower each to its right side, for λ = growth/unit. Gives whether all held already."""
    holds = True
    for state in range(len(values)):
        without, filled = values[successors[state, 0]], values[successors[state, 1]]
        if (values[state] - without) * growth > filled * _UNIT:
            values[state], holds = without + filled * _UNIT // growth, False
    return holds


def _estimated_growth(graph: StateGraph) -> float:
    growths = [improve(graph.successors, graph.values, False, _PASSES) for _ in range(3)]
    while np.ptp(growths[-3:]) > _SETTLED * growths[-1] and len(growths) < _MOST_LOOKS:
        growths.append(improve(graph.successors, graph.values, False, _PASSES))
    return min(growths[-3:])


def proved_values(graph: StateGraph, cylinder: Cylinder, jobs: int) -> tuple[Decimal, Array]:
    """A bound, and values that prove it. Arcs that are not weakenings are removed from the graph."""
    cut_false_arcs(graph, cylinder, jobs)
    growth = int(np.nan_to_num(_estimated_growth(graph)) * (1 - _MARGIN) * _UNIT)
    values = np.nan_to_num(graph.values * (_LARGEST_VALUE / graph.values.max())).astype(np.int64)
    values[DEAD] = 0
    for passes in range(_MOST_PASSES):
        lower = growth - 2 ** (passes // _PASSES_TO_A_LOWER_BOUND) + 1
        if lower > 0 and _lower_values(graph.successors, values, lower) and values.any():
            return Decimal(lower).scaleb(-_DECIMALS), values
    raise InternalError("The search did not yield values that prove a bound.")


def _ports(mask: int) -> list[int]:
    return [port for port in range(mask.bit_length()) if (mask >> port) & 1]


def certificate_lines(lattice: str, twist: Twist, graph: StateGraph, values: Array, lower: Decimal) -> Iterator[str]:
    """One state on a line. The dead state is left out."""
    about = {"format_version": 1, "lattice": lattice, "lower": str(lower), "twist": twist}
    yield json.dumps(about)[:-1] + ', "states": ['
    for number, state in enumerate(states_of(graph.keys)[1:], 1):
        phase, *masks = state.tolist()
        without, with_cell = (each - 1 if each else None for each in graph.successors[number].tolist())
        record = {"site": phase, "components": [_ports(mask) for mask in masks if mask]}
        record |= {"without": without, "with": with_cell, "value": str(values[number])}
        yield json.dumps(record, separators=(",", ":")) + ("," if number + 1 < len(values) else "")
    yield "]}"

"""The arcs between the states that are kept, and the new states that they ask for."""

from typing import NamedTuple

import numpy as np

from polyzoo.methods.bounds.hashing import mixed
from polyzoo.methods.bounds.weakening.states import ROW, begins_at_a_port, fingerprint, pack, step, unpack
from polyzoo.methods.bounds.weakening.table import DEAD, enter, fetch, number_of
from polyzoo.runtime.compiled import Array, allocating, inlined, kernel

_MOST_TRIED, _MOST_PORTS = 600, 128

# A guess at the value of a successor that has no weaker state yet, as a multiple of the value before it.
_AFTER_EMPTY, _AFTER_AN_EMPTY_PORT, _AFTER_A_NEW_COMPONENT, _AFTER_A_FILLED_PORT = 0.95, 0.5, 0.1, 2.5
_NEXT_TO_NOTHING = 1e-8  # what the iteration leaves of a value that is 0


class StateGraph(NamedTuple):
    """State 0 is dead. `successors[s]` has those after an empty and a filled cell, which may be weakened.

    `values` and `arrivals` are the right and the left eigenvector. Their product is the share of time in each state.
    """

    keys: Array
    slots: Array
    successors: Array
    is_weakened: Array
    values: Array
    arrivals: Array


class Cylinder(NamedTuple):
    """For each phase, the mask of a cell's `later_neighbours`. A step may hide so many ports."""

    later_neighbours: Array
    most_hidden: int


class _Hidings(NamedTuple):
    """The ports that may be hidden, with their components. Then for each set of them that is tried: its fingerprint,
    its last port, what is left of that port's component, and the first slot that the table has for it.
    """

    ports: Array
    owners: Array
    digests: Array
    lasts: Array
    rests: Array
    homes: Array


@allocating
def _scratch() -> _Hidings:
    ports, tried = np.empty((2, _MOST_PORTS), np.int64), np.empty((4, _MOST_TRIED), np.int64)
    return _Hidings(ports[0], ports[1], tried[0], tried[1], tried[2], tried[3])


@inlined
def _list_ports(state: Array, scratch: _Hidings) -> int:
    count = 0
    for place in range(1, ROW):
        rest = state[place] if state[place] & (state[place] - 1) else 0
        while rest and count < _MOST_PORTS:
            scratch.ports[count], scratch.owners[count] = rest & -rest, place
            rest, count = rest & (rest - 1), count + 1
    return count


@inlined
def _hide_one_more(state: Array, count: int, scratch: _Hidings, start: int, stop: int) -> int:
    """From the sets between `start` and `stop`. Gives the place after the new ones."""
    ports, owners, digests, lasts, rests, _ = scratch
    found = stop
    for tried in range(start, stop):
        for port in range(lasts[tried] + 1, count):
            mask = rests[tried] if tried and owners[lasts[tried]] == owners[port] else state[owners[port]]
            if mask != ports[port] and found < _MOST_TRIED:
                lasts[found], rests[found] = port, mask ^ ports[port]
                digests[found], found = digests[tried] - mixed(mask) + mixed(rests[found]), found + 1
    return found


@inlined
def _best_weaker(graph: StateGraph, state: Array, most_hidden: int, scratch: _Hidings) -> int:
    """The kept state of the greatest value, among those that hide the fewest of its ports; or DEAD."""
    count, best, start, stop = _list_ports(state, scratch), DEAD, 0, 1
    scratch.digests[0], scratch.lasts[0] = fingerprint(state), -1
    for _ in range(most_hidden):
        start, stop = stop, _hide_one_more(state, count, scratch, start, stop)
        fetch(graph.slots, scratch.digests[start:stop], scratch.homes[start:stop])
        for tried in range(start, stop):
            number = number_of(graph.slots, scratch.digests[tried]) if scratch.homes[tried] else DEAD
            if number != DEAD and (best == DEAD or graph.values[number] > graph.values[best]):
                best = number
        if best != DEAD:
            break
    return best


@kernel
def link(graph: StateGraph, cylinder: Cylinder, first: int, stop: int) -> None:
    """Fill in the arcs of those states."""
    state, following, scratch = np.empty(ROW, np.int64), np.empty(ROW, np.int64), _scratch()
    for number in range(first, stop):
        unpack(graph.keys[number], state)
        for is_filled in range(2):
            is_alive = number != DEAD and step(state, is_filled, cylinder.later_neighbours, following)
            target = number_of(graph.slots, fingerprint(following)) if is_alive else DEAD
            graph.is_weakened[number, is_filled] = is_alive and target == DEAD
            if graph.is_weakened[number, is_filled]:
                target = _best_weaker(graph, following, cylinder.most_hidden, scratch)
            graph.successors[number, is_filled] = target


@kernel
def find_fallbacks(graph: StateGraph, cylinder: Cylinder, fallbacks: Array, first: int, stop: int) -> None:
    """Fill in the value of the state that would stand in for each of those."""
    state, scratch = np.empty(ROW, np.int64), _scratch()
    for number in range(first, stop):
        unpack(graph.keys[number], state)
        fallbacks[number] = graph.values[_best_weaker(graph, state, cylinder.most_hidden, scratch)]


@inlined
def _value_after(graph: StateGraph, number: int, is_filled: int, is_a_port: bool) -> float:
    value = graph.values[graph.successors[number, is_filled]]
    if is_filled:
        guess = _AFTER_A_FILLED_PORT if is_a_port else _AFTER_A_NEW_COMPONENT
    else:
        guess = _AFTER_AN_EMPTY_PORT if is_a_port else _AFTER_EMPTY
    return value if value > _NEXT_TO_NOTHING * graph.values[number] else guess * graph.values[number]  # type: ignore[no-any-return]


@kernel
def add_successors(graph: StateGraph, cylinder: Cylinder, z: float, least_share: float, first: int, stop: int) -> int:
    """Of the states from `first` to `stop`, where a weakened arc is taken that often. Gives the new number of states.

    The new ones begin at `stop`, and fill the room that there is. Their eigenvectors are estimated.
    """
    state, following, count = np.empty(ROW, np.int64), np.empty(ROW, np.int64), stop
    for number in range(first, stop):
        for is_filled in range(2):
            if not graph.is_weakened[number, is_filled] or count == len(graph.keys):
                continue
            flow = graph.arrivals[number] * (z if is_filled else 1.0)
            value = _value_after(graph, number, is_filled, begins_at_a_port(graph.keys[number]))
            if flow * value < least_share:
                continue
            unpack(graph.keys[number], state)
            step(state, is_filled, cylinder.later_neighbours, following)
            known = number_of(graph.slots, fingerprint(following))
            if known >= stop:
                graph.arrivals[known] += flow
            elif known == DEAD and pack(following, graph.keys[count]):
                enter(graph.slots, fingerprint(following), count)
                graph.arrivals[count], graph.values[count], count = flow, value, count + 1
    return count

"""Grow a good set of states round by round, or find all the states of a cylinder."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations_with_replacement

import numpy as np

from polyzoo.methods.bounds.weakening.arcs import Cylinder, StateGraph, add_successors, find_fallbacks, link
from polyzoo.methods.bounds.weakening.states import ROW, keys_of
from polyzoo.methods.bounds.weakening.table import table_of
from polyzoo.methods.bounds.weakening.vectors import improve
from polyzoo.runtime import progress
from polyzoo.runtime.checkpoint import Alarm
from polyzoo.runtime.compiled import Array
from polyzoo.runtime.resources import Resources
from polyzoo.runtime.threads import in_parallel, in_pieces

_FIRST_SIZE, _SMALL, _SLOW_GROWTH, _GROWTH = 1000, 50_000, 1.15, 1.55
_CHEAP = 10**6  # up to so many states, more rounds and passes cost little
_ROUNDS_AT_FULL_SIZE, _ROUNDS_IF_CHEAP, _PASSES, _PASSES_IF_CHEAP = 2, 7, 20, 80
_NEW_STATES = 0.8  # that a round tries, for each one that it keeps
_ENOUGH, _ROOM = 0.8, 1.25  # as shares of those
_FIRST_SHARE, _RISE, _LEAST_FACTOR, _STEERING, _MOST_TRIES = 0.1, 1.4, 0.3, 0.7, 12
_TRUST_IN_A_FALLBACK = 0.9  # it may be dropped too
STATES_IN_A_PIECE = 1 << 13
_WORDS, _WORDS_FOR_ALL = 3, 4  # of a key. Two hold only 16 ports, which is too few past some millions of states


def _linked(keys: Array, values: Array, arrivals: Array, cylinder: Cylinder, jobs: int) -> StateGraph:
    arcs = np.empty((len(keys), 2), np.uint32), np.empty((len(keys), 2), np.bool_)
    graph = StateGraph(keys, table_of(keys, len(keys)), *arcs, values, arrivals)
    in_pieces(partial(link, graph, cylinder), range(0, len(keys), STATES_IN_A_PIECE), jobs)
    return graph


def _solved(graph: StateGraph, passes: int, jobs: int) -> float:
    """Improves both eigenvectors, and gives the eigenvalue."""
    graph.arrivals[1:] += 1e-3 * graph.arrivals.mean()  # a state that nothing reached may be reached now
    vectors = (graph.values, False), (graph.arrivals, True)
    growth = min(in_parallel(lambda each: improve(graph.successors, *each, passes), vectors, jobs))
    graph.values[:] /= graph.values.max()
    graph.arrivals[:] /= (graph.arrivals * graph.values).sum(dtype=float)
    return growth


def _worthiest(graph: StateGraph, cylinder: Cylinder, size: int, jobs: int) -> Array:
    """Which states to keep. A state is worth what the growth would lose if it gave way to its fallback."""
    fallbacks = np.empty_like(graph.values)
    in_pieces(partial(find_fallbacks, graph, cylinder, fallbacks), range(0, len(fallbacks), STATES_IN_A_PIECE), jobs)
    worth = graph.arrivals * (graph.values - _TRUST_IN_A_FALLBACK * fallbacks)
    is_kept: Array = worth > max(0, np.partition(worth, -size - 1)[-size - 1] if size < len(worth) else 0)
    is_kept[0] = True
    return is_kept


def _with_room(graph: StateGraph, capacity: int) -> StateGraph:
    """The arrays grow in place, and nothing else may refer to them."""
    count = len(graph.keys)
    graph.slots.resize(0, refcheck=False)
    for array in graph.keys, graph.successors, graph.is_weakened, graph.values, graph.arrivals:
        array.resize((capacity, *array.shape[1:]), refcheck=False)
    return graph._replace(slots=table_of(graph.keys[:count], capacity))


def _add_paths(graph: StateGraph, cylinder: Cylinder, count: int, z: float, least_share: float, jobs: int) -> int:
    """Follow the weakened arcs, and then those of the new states. Gives the new number of states."""
    first = 1
    while first < count < len(graph.keys):
        first, count = count, add_successors(graph, cylinder, z, least_share, first, count)
        in_pieces(partial(link, graph, cylinder), range(first, count, STATES_IN_A_PIECE), jobs)
    return count


def _in_order(graph: StateGraph, is_kept: Array) -> tuple[Array, Array, Array]:
    """The keys and the eigenvectors of those states, sorted."""
    for array in graph.slots, graph.successors, graph.is_weakened:
        array.resize(0, refcheck=False)
    numbers = np.flatnonzero(is_kept)
    numbers = numbers[np.argsort(graph.keys[numbers, 0], kind="stable")]
    return graph.keys[numbers], graph.values[numbers], graph.arrivals[numbers]


def _start(masks: list[int], phases: range, words: int) -> tuple[Array, Array, Array]:
    """The dead state, and those with one of these components."""
    rows = [(0, 0), *((phase, mask) for mask in sorted(masks) for phase in phases)]
    keys = np.array(keys_of(np.pad(np.array(rows), ((0, 0), (0, ROW - 2))), words))
    values = np.array([mask.bit_count() for _, mask in rows], np.float32)
    return keys, values, np.sign(values)


def _sizes(most_states: int) -> Iterator[int]:
    """The states that each round keeps. Small rounds are cheap and their estimates poor, so they grow slowly."""
    sizes = [float(most_states)] * (_ROUNDS_IF_CHEAP if most_states <= _CHEAP else _ROUNDS_AT_FULL_SIZE)
    while sizes[-1] > _FIRST_SIZE:
        sizes.append(sizes[-1] / (_GROWTH if sizes[-1] > _SMALL else _SLOW_GROWTH))
    return map(round, reversed(sizes))


def _extended(
    graph: StateGraph, cylinder: Cylinder, z: float, wanted: int, share: float, jobs: int
) -> tuple[StateGraph, int, float]:
    """With about so many more states. Also gives their number, and a `share` for the next round to start from.

    A weakened arc gets its true successor if it takes `share`/`wanted` of the time.
    """
    before = count = len(graph.keys)
    graph = _with_room(graph, before + int(_ROOM * wanted))
    for _ in range(_MOST_TRIES):
        count = _add_paths(graph, cylinder, count, z, share / wanted, jobs)
        if (reached := (count - before) / wanted) > _ENOUGH:
            break
        share *= max(reached, _LEAST_FACTOR) ** _STEERING
    return graph, count - before, share * _RISE


def best_states(cylinder: Cylinder, most_states: int, resources: Resources) -> StateGraph:
    """It starts from the states with one or two ports, whose shapes are paths."""
    ports = [1 << port for port in range(int(cylinder.later_neighbours.max()).bit_length() - 1)]
    masks = [a | b for a, b in combinations_with_replacement(ports, 2)]
    arrays, done, share = _start(masks, range(len(cylinder.later_neighbours)), _WORDS), 0, _FIRST_SHARE
    checkpoint, alarm, jobs, sizes = resources.checkpoint, Alarm(), resources.jobs, list(_sizes(most_states))
    if checkpoint and (saved := checkpoint.load("states")):
        about, (keys, values, arrivals) = saved
        arrays, done, share = (keys.copy(), values.copy(), arrivals.copy()), about["rounds"], about["share"]
    with progress.task("Choosing states") as report:
        for number, size in enumerate(sizes[done:], done + 1):
            graph = _linked(*arrays, cylinder, jobs)
            growth = _solved(graph, _PASSES_IF_CHEAP if most_states <= _CHEAP else _PASSES, jobs)
            is_kept = _worthiest(graph, cylinder, size, jobs)
            if number < len(sizes):
                graph.arrivals[~is_kept] = 0
                graph, added, share = _extended(
                    graph, cylinder, 1 / growth, int(_NEW_STATES * sizes[number]), share, jobs
                )
                is_kept = np.append(is_kept, np.ones(added, np.bool_))
            arrays = _in_order(graph, is_kept)
            del graph  # its memory is needed for the next one
            if checkpoint and (alarm.rings() or number == len(sizes)):
                checkpoint.save("states", {"rounds": number, "share": share}, arrays)
            report(sum(sizes[:number]) / sum(sizes))
    return _linked(*arrays, cylinder, jobs)


def all_states(cylinder: Cylinder, jobs: int) -> StateGraph:
    """Those that can follow a shape's first cell, with no weakening."""
    phases = len(cylinder.later_neighbours)
    start = _start([int(cylinder.later_neighbours[0]) >> 1], range(1 % phases, 1 % phases + 1), _WORDS_FOR_ALL)
    graph = _linked(*start, cylinder, jobs)
    while graph.is_weakened.any():
        count = len(graph.keys)
        graph = _with_room(graph, 2 * count)
        count = _add_paths(graph, cylinder, count, 1.0, 0.0, jobs)
        graph = _linked(*_in_order(graph, np.ones(count, np.bool_)), cylinder, jobs)
    return graph

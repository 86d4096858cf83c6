"""A proved lower bound on the growth constant of the paths in a graph.

Let T(z) be the transfer matrix of one turn, in which an arc that adds g to the size weighs z^g. If some vector
v ≥ 0, not 0, has T(z)·v ≥ v, then T(z) has spectral radius at least 1 (Collatz and Wielandt), the paths' series
diverges at z, and so they grow at least as fast as 1/z. Floats find v and z; the proof only checks that inequality.
All its terms are positive, so each float operation errs by at most 2^-53 of the result, and a margin covers them.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import log
from typing import NamedTuple

import numpy as np

from polyzoo.errors import InternalError
from polyzoo.runtime import progress
from polyzoo.runtime.checkpoint import Alarm
from polyzoo.runtime.compiled import Array, at, inlined, kernel
from polyzoo.runtime.resources import Resources
from polyzoo.runtime.threads import in_parallel

_STATES_IN_A_PIECE = 1 << 19
_MOST_TURNS = 20_000
_TURNS_TO_A_LOOK = 12
_DAMPING = 0.97  # calms the modes that circle the cylinder
_STEERING = 0.1  # how much of the error in z a turn corrects; more would excite those modes
_TURNS_TO_SPREAD = 3
_SMALLEST_SAFE = 1e-30  # far above where floats lose relative precision


class Transitions(NamedTuple):
    """For each state, its two successors in the next layer, where state 0 is dead, and the second one's weight.

    An empty `weights` means 1 throughout. The first successor adds nothing.
    """

    successors: Array
    weights: Array


class Ratios(NamedTuple):
    least: float
    most: float
    of_sums: float
    smallest_entry: float


@inlined
def _image(layer: Transitions, powers: Array, after: Array, state: int) -> float:
    weight = powers[layer.weights[state]] if len(layer.weights) else powers[1]
    return after[layer.successors[0, state]] + weight * after[layer.successors[1, state]]  # type: ignore[no-any-return]


@kernel
def _relax(layer: Transitions, z: float, after: Array, vector: Array, first: int, stop: int, share: float) -> Array:
    """Move the vector that share of the way to T·after. Gives the sums of that image and of the vector before.

    With one layer, `after` is the vector itself, so later states profit from earlier ones, as in the method of Gauss
    and Seidel. From the top down, a cylinder then needs about a third of the passes.
    """
    powers, new_sum, old_sum = np.array([1.0, z, z * z]), 0.0, 0.0
    for place in range(stop - 1, first - 1, -1):
        value, old = _image(layer, powers, after, at(place)), vector[at(place)]
        vector[at(place)] = old + share * (value - old)
        new_sum, old_sum = new_sum + value, old_sum + old
    return np.array([new_sum, old_sum])


@kernel
def _compare(layer: Transitions, z: float, after: Array, vector: Array, first: int, stop: int, share: float) -> Array:
    """The same two sums; the least and the greatest ratio, in doubles; and the least entry that is not 0."""
    powers, new_sum, old_sum = np.array([1.0, z, z * z]), 0.0, 0.0
    least, most, smallest = np.inf, 0.0, np.inf
    for place in range(first, stop):
        value, old = _image(layer, powers, after, at(place)), vector[at(place)]
        if old > 0:
            least, most, smallest = min(least, value / old), max(most, value / old), min(smallest, old)
            new_sum, old_sum = new_sum + value, old_sum + old
    return np.array([new_sum, old_sum, least, most, smallest])


class _PowerIteration:
    def __init__(self, layers: Sequence[Transitions], vector: Array, jobs: int) -> None:
        self.layers, self.vector, self.jobs = layers, vector, jobs

    def _over(
        self, work: Callable[..., Array], layer: Transitions, z: float, after: Array, vector: Array, share: float
    ) -> Array:
        def piece(first: int) -> Array:
            return work(layer, z, after, vector, first, min(len(vector), first + _STATES_IN_A_PIECE), share)

        starts = range(0, len(vector), _STATES_IN_A_PIECE)[::-1]
        return np.sort([*in_parallel(piece, starts, self.jobs)] if len(starts) > 1 else [piece(0)], axis=0)

    def _turn(self, work: Callable[..., Array], z: float) -> Array:
        after = self.vector
        for layer in self.layers[:0:-1]:
            self._over(_relax, layer, z, after, before := np.zeros(layer.successors.shape[1]), 1.0)
            after = before
        return self._over(work, self.layers[0], z, after, self.vector, _DAMPING if len(self.layers) == 1 else 1.0)

    def relax(self, z: float) -> float:
        new_sum, old_sum = self._turn(_relax, z).sum(axis=0)
        return float(new_sum / old_sum)

    def ratios(self, z: float) -> Ratios:
        found = self._turn(_compare, z)
        return Ratios(found[0, 2], found[-1, 3], found[:, 0].sum() / found[:, 1].sum(), found[0, 4])


def proved_growth(layers: Sequence[Transitions], in_singles: bool, resources: Resources) -> Fraction:
    """Every state but the dead ones must lie on a path of the class. Singles halve the vector, and the digits."""
    tolerance, checkpoint, alarm = 5e-6 if in_singles else 2e-10, resources.checkpoint, Alarm()
    if checkpoint and (saved := checkpoint.load("vector")):
        (z, slope, start), (vector,) = saved[0]["state"], saved[1]
    else:
        z, slope, start = 0.3, 1.0, 0
        vector = np.array(layers[0].successors.any(axis=0), np.float32 if in_singles else np.float64)
    iteration = _PowerIteration(layers, vector, resources.jobs)
    with progress.task("Iterating") as report:
        for turn in range(start, _MOST_TURNS):
            if turn % _TURNS_TO_A_LOOK == 0:
                ratios = iteration.ratios(z)
                if turn <= _TURNS_TO_A_LOOK:  # how the spectral radius depends on z: the mean weight of a turn
                    slope = log(iteration.ratios(1.01 * z).of_sums / ratios.of_sums) / log(1.01)
                spread = max(ratios.most, 1) - min(ratios.least, 1)
                report(log(min(1, spread + tolerance)) / log(tolerance))
                if spread < tolerance * slope:
                    break
            z *= iteration.relax(z) ** (-_STEERING / slope)
            if checkpoint and alarm.rings():
                checkpoint.save("vector", {"state": [z, slope, turn + 1]}, [vector])
    if checkpoint:
        checkpoint.save("vector", {"state": [z, slope, turn]}, [vector])
    return _proved_from(iteration, z, ratios, slope)


def _proved_from(iteration: _PowerIteration, z: float, ratios: Ratios, slope: float) -> Fraction:
    """Raises z until T(z)·v ≥ v holds in every entry, beyond all rounding. The growth is then at least 1/z."""
    # A layer costs at most three roundings, and the ratio one. With several layers the vectors are doubles.
    margin = (4 * len(iteration.layers) + 4) * 2.0**-52
    for attempt in range(30):  # the worst state may respond to z far less than the mean does
        z *= (max(1, 1 / ratios.least) * (1 + 4 * margin)) ** (2**attempt / slope)
        for _ in range(_TURNS_TO_SPREAD):  # the surplus reaches the states that z hardly touches
            iteration.relax(z)
        ratios = iteration.ratios(z)
        if ratios.least >= 1 + margin and _SMALLEST_SAFE < ratios.smallest_entry < np.inf:
            return 1 / Fraction(z)
    raise InternalError("The iteration did not yield a vector that proves a bound.")

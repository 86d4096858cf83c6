"""A proved lower bound on the growth constant of the paths in a graph.

Let T(z) be the transfer matrix of one turn, in which an arc that adds g to the size weighs z^g. If some vector
v ≥ 0, not 0, has T(z)·v ≥ v, then T(z) has spectral radius at least 1 (Collatz and Wielandt), the paths' series
diverges at z, and so they grow at least as fast as 1/z. Floats find v and z; the proof only checks that inequality.
All its terms are positive, so each float operation errs by at most 2^-53 of the result, and a margin covers them.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import log
from typing import NamedTuple

import numpy as np

from polyzoo import progress
from polyzoo.errors import InternalError
from polyzoo.methods.checkpoint import Alarm
from polyzoo.methods.compiled import Array, kernel
from polyzoo.methods.method import Resources
from polyzoo.methods.threads import in_parallel

_STATES_IN_A_PIECE = 1 << 20
_MOST_TURNS = 20_000
_SMALLEST_SAFE = 1e-30  # far above where floats lose relative precision


class Layer(NamedTuple):
    """For each state, its two successors in the next layer, where state 0 is dead, and the second one's gain.

    An empty `gains` means 1 throughout. The first successor adds nothing.
    """

    successors: Array
    gains: Array


class Ratios(NamedTuple):
    least: float
    most: float
    of_sums: float
    smallest_entry: float


@kernel
def _step(layer: Layer, z: float, after: Array, before: Array, compared: Array, first: int, stop: int) -> Array:
    """before = T·after, in doubles. Gives its least and most ratio to `compared`, both sums, and the least entry."""
    empty, filled, powers = layer.successors[0], layer.successors[1], np.array([1.0, z, z * z])
    least, most, new_sum, old_sum, smallest = np.inf, 0.0, 0.0, 0.0, np.inf
    for state in range(np.uint64(first), np.uint64(stop)):
        value = after[empty[state]] + (powers[layer.gains[state]] if len(layer.gains) else z) * after[filled[state]]
        before[state] = value
        old = compared[state] if len(compared) else 0.0
        if old > 0:
            least, most, smallest = min(least, value / old), max(most, value / old), min(smallest, old)
            new_sum, old_sum = new_sum + value, old_sum + old
    return np.array([least, most, new_sum, old_sum, smallest])


class _Iteration:
    def __init__(self, layers: Sequence[Layer], dtype: type, jobs: int) -> None:
        self.layers, self.jobs = layers, jobs
        self.vector: Array = np.ones(layers[0].successors.shape[1], dtype)
        self.vector[0] = 0
        self.image = np.empty_like(self.vector)

    def turn(self, z: float) -> Ratios:
        after = self.vector
        for layer in reversed(self.layers):
            size, is_first = layer.successors.shape[1], layer is self.layers[0]
            before, compared = (self.image, self.vector) if is_first else (np.empty(size, after.dtype), after[:0])
            tasks = [
                (layer, z, after, before, compared, i, min(size, i + _STATES_IN_A_PIECE))
                for i in range(0, size, _STATES_IN_A_PIECE)
            ]
            pieces = in_parallel(lambda task: _step(*task), tasks, self.jobs) if len(tasks) > 1 else [_step(*tasks[0])]
            found, after = np.sort(list(pieces), axis=0), before  # sorted, so that sums do not depend on the threads
        return Ratios(found[0, 0], found[-1, 1], found[:, 2].sum() / found[:, 3].sum(), found[0, 4])

    def accept(self) -> None:
        self.vector, self.image = self.image, self.vector


def proved_growth(layers: Sequence[Layer], in_singles: bool, resources: Resources) -> Fraction:
    """Every state but the dead ones must lie on a path of the class. Singles halve the vectors, and the digits."""
    iteration, alarm = _Iteration(layers, np.float32 if in_singles else np.float64, resources.jobs), Alarm()
    tolerance, checkpoint = 3e-6 if in_singles else 2e-10, resources.checkpoint
    z, slope, start = 0.3, 1.0, 0
    if checkpoint and (saved := checkpoint.load("vector")):
        (z, slope, start), iteration.vector = (
            saved[0]["state"],
            saved[1].pop().astype(iteration.vector.dtype, copy=False),
        )
    with progress.task("Iterating") as report:
        for turn in range(start, _MOST_TURNS):
            steeper = iteration.turn(1.01 * z).of_sums if turn in (0, 2, 8) else None
            ratios = iteration.turn(z)
            slope = log(steeper / ratios.of_sums) / log(1.01) if steeper else slope
            spread = max(ratios.most, 1) - min(ratios.least, 1)
            report(log(min(1, spread + tolerance)) / log(tolerance))
            if spread < tolerance * slope:
                break
            iteration.accept()
            z *= ratios.of_sums ** (-0.5 / slope)
            if checkpoint and alarm.rings():
                checkpoint.save("vector", {"state": [z, slope, turn + 1]}, [iteration.vector])
    # A layer costs at most three roundings, and the ratio one. With several layers the vectors are doubles.
    margin = (4 * len(layers) + 4) * 2.0**-52
    for _ in range(60):
        z *= (max(1, 1 / ratios.least) * (1 + 4 * margin)) ** (1.3 / slope)
        ratios = iteration.turn(z)
        if ratios.least >= 1 + margin and _SMALLEST_SAFE < ratios.smallest_entry < np.inf:
            return 1 / Fraction(z)
    raise InternalError("The iteration did not yield a vector that proves a bound.")

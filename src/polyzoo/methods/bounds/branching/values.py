"""The largest z at which a policy's system w = without(w) + z·with(w) has a solution.

There the Jacobian has spectral radius 1. Its left eigenvector gives each state a weight: how much z gains if that
state's value is lowered. Floats find all this; nothing here is a proof.
"""

from typing import NamedTuple

import numpy as np

from polyzoo.methods.bounds.branching.covers import NO_FACTOR, SYMMETRIES
from polyzoo.runtime.compiled import Array, kernel

_MOST_PASSES = 5000
_OWN_WEIGHT, _LEAST_START = 1e-3, 1e-2
_STRONGEST_PULL, _DAMPING = 0.05, 0.8
_LARGEST_VALUE = 1e12  # a state that nothing uses may diverge


class FixedPoint(NamedTuple):
    """`terms` has the two products of each state. The weights are scaled so that their product with the values is 1."""

    z: float
    values: Array
    weights: Array
    terms: Array


@kernel
def _one_pass(factors: Array, z: float, values: Array, weights: Array, terms: Array, passed_on: Array) -> None:
    """Work out the terms, and pass the weights through the Jacobian."""
    passed_on[:] = 0
    for state in range(len(values)):
        for is_taken in range(2):
            product, length = 1.0, 0
            while length < factors.shape[2] and factors[state, is_taken, length] != NO_FACTOR:
                product *= values[factors[state, is_taken, length] // SYMMETRIES]
                length += 1
            terms[is_taken, state] = product
            flow = weights[state] * product * (z if is_taken else 1.0)
            for position in range(length):
                passed_on[factors[state, is_taken, position] // SYMMETRIES] += flow
    passed_on /= values


@kernel
def in_use(factors: Array) -> Array:
    """Which states the first one leads to."""
    used, waiting = np.zeros(len(factors), np.bool_), [0]
    used[0] = True
    while waiting:
        for cover in factors[waiting.pop()]:
            for factor in cover:
                if factor != NO_FACTOR and not used[factor // SYMMETRIES]:
                    used[factor // SYMMETRIES] = True
                    waiting.append(factor // SYMMETRIES)
    return used


def terms_of(factors: Array, values: Array) -> Array:
    """The two products of each state."""
    terms = np.empty((2, len(values)))
    _one_pass(factors, 1.0, values, np.zeros_like(values), terms, np.empty_like(values))
    return terms


def critical_solution(factors: Array, z: float, values: Array, weights: Array, tolerance: float) -> FixedPoint:
    """From a nearby one.

    Plain iteration crawls there. So z is chosen to keep the weighted sum of the values still, but for a pull towards
    spectral radius 1. The first state gets a little weight of its own. That keeps its value finite, with z just short
    of the largest.
    """
    terms, passed_on = np.empty((2, len(values))), np.empty(len(values))
    weights = in_use(factors) * (weights + _LEAST_START * weights.mean())
    for _ in range(_MOST_PASSES):
        weights = weights / (weights * values).sum()
        _one_pass(factors, z, values, weights, terms, passed_on)
        passed_on[0] += _OWN_WEIGHT / values[0]
        pull = np.clip(1 - (passed_on * values).sum(), -_STRONGEST_PULL, _STRONGEST_PULL)
        before, z = z, float((weights * (values - terms[0])).sum() / (weights * terms[1]).sum())
        change = np.minimum(terms[0] + z * (1 + pull) * terms[1], _LARGEST_VALUE) - values
        if abs(z - before) + abs(pull) + (weights * abs(change)).sum() < tolerance:
            break
        values, weights = values + _DAMPING * change, weights + _DAMPING * (passed_on - weights)
    _one_pass(factors, z, values, weights, terms, passed_on)
    return FixedPoint(z, values, weights, terms)

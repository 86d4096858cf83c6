"""The whole graph of a rule set in a strip, where every row is like the last."""

from collections.abc import Iterator

import numpy as np

from polyzoo.methods.bounds.perron import Transitions
from polyzoo.methods.transfer.engine.rule_set import DEAD, TwoChoices
from polyzoo.runtime.compiled import Array


def _after_row(rules: TwoChoices, width: int, signatures: Array, row: int) -> Iterator[Array]:
    """The signatures before each position, and then after the row, each sorted and beginning with DEAD."""
    for position in range(width):
        yield signatures
        targets = rules.choices(signatures, (row, position))[:2]
        signatures = np.unique(np.maximum(targets, DEAD))
    yield signatures


def cell_layers(rules: TwoChoices, width: int) -> list[Transitions]:
    """One layer for each position, with only the states that a shape can pass through and still be finished."""
    *_, signatures = _after_row(rules, width, np.array([DEAD, 0]), 0)
    fresh = signatures
    while len(fresh) > 1:
        *_, reached = _after_row(rules, width, fresh, 1)
        fresh = np.union1d(np.setdiff1d(reached, signatures, assume_unique=True), [DEAD])
        signatures = np.union1d(signatures, reached)
    levels = [*_after_row(rules, width, signatures, 1)]
    levels[-1] = signatures
    layers, alive = [], list[Array]()
    for position in range(width):
        choices = rules.choices(levels[position], (1, position))
        successors = np.searchsorted(levels[position + 1], np.maximum(choices[:2], DEAD)).astype(np.uint32)
        layers.append(Transitions(successors, choices[3].astype(np.uint8)))
        alive.append((choices[0] < DEAD) | (choices[1] < DEAD))
    known = -1
    while known < (known := sum(map(np.count_nonzero, alive))):
        for position in reversed(range(width)):
            alive[position] |= alive[(position + 1) % width][layers[position].successors].any(axis=0)
    for position, layer in enumerate(layers):
        layer.successors[~alive[(position + 1) % width][layer.successors]] = 0
    return layers

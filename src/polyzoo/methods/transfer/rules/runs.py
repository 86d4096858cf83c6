"""Shapes whose columns have few runs, or narrow gaps. The rows of the sweep are the columns of the shapes."""

from dataclasses import dataclass

import numpy as np

from polyzoo.methods.transfer.engine.rule_set import DEAD, Place
from polyzoo.methods.transfer.rules.parallelogram import Parallelogram
from polyzoo.methods.transfer.rules.pruning import FIRST_SLOT
from polyzoo.runtime.compiled import Array, kernel, leading_zeros, popcount


@dataclass(frozen=True)
class FewRuns(Parallelogram):
    """Transposing leaves the class, so a shape may have any number of rows. They are numbered from `width`."""

    most_runs: int
    widest_gap: int

    def choices(self, signatures: Array, place: Place) -> Array:
        row, position = place
        choices = super().choices(signatures, (self.width + row, position))
        low_words = np.ascontiguousarray(signatures.reshape(len(signatures), self.words)[:, 0])
        choices[1, _cannot_be_filled(low_words, position, self.most_runs, self.widest_gap)] = DEAD
        return choices

    def pruning_bounds(self, signatures: Array, place: Place) -> Array:
        return super().pruning_bounds(signatures, (self.width + place[0], place[1]))


@kernel
def _cannot_be_filled(low_words: Array, position: int, most_runs: int, widest_gap: int) -> Array:
    """Whether a cell there would begin one run too many, or end too wide a gap."""
    found = np.zeros(len(low_words), np.bool_)
    for state in range(len(low_words)):
        row = (low_words[state] >> FIRST_SLOT) & ((1 << position) - 1)
        if row:
            gap, runs = position - (64 - leading_zeros(row)), popcount(row & ~(row << 1))
            found[state] = gap > widest_gap or (gap > 0 and runs == most_runs)
    return found

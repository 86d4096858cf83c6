"""One sweep, split into shards. Threads, the disk and a cluster all rest on this.

    slot           0 1 2 3 4 5 6 7      Each row is passed in two halves. States that differ in the cells that a
    first half     x x x x . . . .      half-row leaves alone cannot meet during it. So those cells choose a state's
    second half    . . . . x x x x      bucket, a range of buckets is a shard, and each shard advances on its own.

A shard leaves one batch, in the order of the next half-row's buckets. A new shard takes its piece of every batch. The
counts are sums, so they stay right however the states are split; a bad split only costs time.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice, pairwise
from typing import NamedTuple, Protocol

import numpy as np

from polyzoo.methods.transfer.engine.advancing import Findings, advanced, even_runs, untouched_by
from polyzoo.methods.transfer.engine.rule_set import CellStep, RuleSet
from polyzoo.methods.transfer.engine.states import States, first_states
from polyzoo.methods.transfer.parallel.batches import BUCKETS, Batch, Loose, Packed, dealt
from polyzoo.runtime.compiled import Array

COPIES_OF_A_SHARD = 6
"""The memory that a shard needs on its way, for itself, its sorted copies and its growth."""

_HALF_ROWS_AHEAD = 16


class HalfRow(NamedTuple):
    """`stop` counts the steps of the sweep up to its end."""

    steps: Sequence[CellStep]
    stop: int
    next_mask: int


def half_rows_from(rules: RuleSet, start: int) -> Iterator[HalfRow]:
    halves, stop = (half for row in rules.rows() for half in even_runs(row, 2)), 0
    for steps, following in pairwise(chain(halves, [()])):
        if (stop := stop + len(steps)) > start:
            yield HalfRow(
                steps[max(0, len(steps) - (stop - start)) :], stop, untouched_by(following) if following else 0
            )


class Outcome(NamedTuple):
    """Of one shard. There is no batch if no state is left."""

    batches: Sequence[Batch]
    stop: int
    findings: Findings


def shard_outcome(rules: RuleSet, half_rows: Sequence[HalfRow], most_bytes: float, parts: list[States]) -> Outcome:
    """After the first half-row.

    A table that is one shard needs no dealing, so it goes on while it is within those bytes.
    """
    findings = Findings()
    parts[:] = (part for part in parts if len(part.signatures))
    for half_row in half_rows:
        parts = advanced(rules, parts, half_row.steps, findings)
        if not parts or sum(array.nbytes for part in parts for array in part) > most_bytes:
            break
    return Outcome([dealt(parts, half_row.next_mask)] if parts else [], half_row.stop, findings)


def bucket_sizes(batches: Sequence[Batch]) -> Array:
    sizes = np.zeros(BUCKETS, np.int64)
    for batch in batches:
        sizes[batch.contents.buckets] += batch.contents.sizes()
    return sizes


def shards_of(sizes: Array, number: int) -> list[range]:
    """At most that many ranges of buckets, of about one size. A bucket goes where its middle lies."""
    filled = np.flatnonzero(sizes)
    middles = np.cumsum(sizes[filled]) - sizes[filled] / 2
    _, firsts = np.unique(middles * number // sizes.sum(), return_index=True)
    return [range(start, stop) for start, stop in pairwise([*filled[firsts].tolist(), BUCKETS])]


class Workers(Protocol):
    """Those who hold the batches and advance the shards."""

    def kept(self, batch: Loose | Packed) -> Batch:
        """A batch from which a sweep starts or goes on."""

    def outcomes(self, rules: RuleSet, half_rows: Sequence[HalfRow], batches: Sequence[Batch]) -> Sequence[Outcome]:
        """Several shards all pass just the first of the half-rows."""


@dataclass
class Position:
    """All that a sweep knows between two half-rows."""

    step: int
    batches: list[Batch]
    findings: Findings = field(default_factory=Findings)


def first_position(rules: RuleSet, workers: Workers) -> Position:
    return Position(0, [workers.kept(dealt([first_states(rules.words)], 0))])


def sweep(rules: RuleSet, position: Position, workers: Workers) -> Iterator[None]:
    """Move `position` on to the sweep's end, pausing whenever its states have been dealt out."""
    coming, ahead = half_rows_from(rules, position.step), list[HalfRow]()
    while position.batches and (ahead := ahead + list(islice(coming, _HALF_ROWS_AHEAD - len(ahead)))):
        outcomes = workers.outcomes(rules, ahead, position.batches)
        position.step, position.batches = outcomes[0].stop, [batch for each in outcomes for batch in each.batches]
        for each in outcomes:
            position.findings.add(each.findings)
        ahead = [half_row for half_row in ahead if half_row.stop > position.step]
        yield
    position.batches = []

"""One sweep, split into shards. Threads, the disk and a cluster all rest on this.

    slot           0 1 2 3 4 5 6 7      Each row is passed in two halves. States that differ in the cells that a
    first half     x x x x . . . .      half-row leaves alone cannot meet during it. So those cells choose a state's
    second half    . . . . x x x x      bucket, a range of buckets is a shard, and each shard advances on its own.

A shard leaves one batch, in the order of the next half-row's buckets. A new shard takes its piece of every batch. The
counts are sums, so they stay right however the states are split; a bad split only costs time.

If the rows repeat, then shapes with different numbers of rows can share their counters. At the end of each period, a
shard then leaves one batch for each round, which is a range of sizes, and only the earliest round goes on. So a large
table passes a row once for each round, and not once for each row that its shapes may have.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice, pairwise
from typing import NamedTuple, Protocol

import numpy as np

from polyzoo.methods.transfer.engine.advancing import Findings, advanced, even_runs, untouched_by
from polyzoo.methods.transfer.engine.rule_set import CellStep, RuleSet
from polyzoo.methods.transfer.engine.states import States, by_rounds, first_states
from polyzoo.methods.transfer.parallel.batches import BUCKETS, Batch, Loose, Packed, dealt
from polyzoo.runtime.compiled import Array

COPIES_OF_A_SHARD = 6
"""The memory that a shard needs on its way, for itself, its sorted copies and its growth."""

_HALF_ROWS_AHEAD = 16


class HalfRow(NamedTuple):
    """`stop` counts the steps of the sweep up to its end. The other two fields are about the half-row after it."""

    steps: Sequence[CellStep]
    stop: int
    next_mask: int = 0
    round_sizes: int = 0


def half_rows_from(rules: RuleSet, start: int) -> Iterator[HalfRow]:
    halves, stop = (half for row in rules.rows() for half in even_runs(row, 2)), 0
    for steps, following in pairwise(chain(halves, [()])):
        if (stop := stop + len(steps)) > start:
            after = (untouched_by(following), following[0].round_sizes) if following else ()
            yield HalfRow(steps[max(0, len(steps) - (stop - start)) :], stop, *after)


class Outcome(NamedTuple):
    """Of one shard. There is no batch if no state is left."""

    batches: Sequence[Batch]
    stop: int
    findings: Findings


def _batches_after(half_row: HalfRow, parts: list[States]) -> list[Loose]:
    """Empties `parts`, to free them."""
    if not half_row.round_sizes:
        return [dealt(parts, half_row.next_mask)] if parts else []
    rounds: dict[int, list[States]] = defaultdict(list)
    while parts:
        for turn, states in by_rounds(parts.pop(), half_row.round_sizes):
            rounds[turn].append(states)
    return [dealt(these, half_row.next_mask, turn) for turn, these in rounds.items()]


def shard_outcome(rules: RuleSet, half_rows: Sequence[HalfRow], most_bytes: float, parts: list[States]) -> Outcome:
    """After the first half-row.

    A table that is one shard needs no dealing, so it goes on while it is within those bytes and within its period.
    """
    findings = Findings()
    parts[:] = (part for part in parts if len(part.signatures))
    for half_row in half_rows:
        parts = advanced(rules, parts, half_row.steps, findings)
        if not parts or half_row.round_sizes or sum(array.nbytes for part in parts for array in part) > most_bytes:
            break
    return Outcome(_batches_after(half_row, parts), half_row.stop, findings)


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

    def outcomes(
        self, rules: RuleSet, half_rows: Sequence[HalfRow], batches: Sequence[Batch], waiting: Sequence[Batch]
    ) -> Sequence[Outcome]:
        """Several shards all pass just the first of the half-rows. The `waiting` batches only take up room."""


@dataclass
class Position:
    """All that a sweep knows between two half-rows."""

    step: int
    batches: list[Batch]
    findings: Findings = field(default_factory=Findings)


def first_position(rules: RuleSet, workers: Workers) -> Position:
    return Position(0, [workers.kept(dealt([first_states(rules.words)], 0))])


def _advance(rules: RuleSet, position: Position, workers: Workers, ahead: Sequence[HalfRow]) -> None:
    """Within a period, the states on their way are in round 0."""
    turn = min(batch.contents.round for batch in position.batches) if ahead[0].steps[0].round_sizes else 0
    due = [batch for batch in position.batches if batch.contents.round == turn]
    waiting = [batch for batch in position.batches if batch.contents.round != turn]
    outcomes = workers.outcomes(rules, ahead, due, waiting) if due else [Outcome([], ahead[0].stop, Findings())]
    position.step, position.batches = outcomes[0].stop, waiting + [batch for each in outcomes for batch in each.batches]
    for each in outcomes:
        position.findings.add(each.findings)


def sweep(rules: RuleSet, position: Position, workers: Workers) -> Iterator[None]:
    """Move `position` on to the sweep's end, pausing whenever its states have been dealt out."""
    coming, ahead = half_rows_from(rules, position.step), list[HalfRow]()
    while position.batches and (ahead := ahead + list(islice(coming, _HALF_ROWS_AHEAD - len(ahead)))):
        _advance(rules, position, workers, ahead)
        ahead = [half_row for half_row in ahead if half_row.stop > position.step]
        yield
    position.batches = []

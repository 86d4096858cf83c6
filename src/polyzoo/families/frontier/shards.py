"""One sweep, split into shards. Threads, the disk and a cluster all rest on this.

    slot     0 1 2 3 4 5 6 7      A leg is half a row. States that differ in the cells that it leaves alone cannot
    leg 1    x x x x . . . .      meet during it. So those cells choose a state's bucket, a range of buckets is a
    leg 2    . . . . x x x x      shard, and each shard passes the leg on its own.

A shard leaves one pile, in the order of the next leg's buckets. A new shard takes its piece of every pile. The counts
are sums, so they stay right however the states are split; a bad split only costs time.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice, pairwise
from typing import NamedTuple, Protocol

import numpy as np

from polyzoo.families.frontier.engine import Findings, advanced, even_runs, untouched_by
from polyzoo.families.frontier.piles import BUCKETS, Loose, Packed, Pile, dealt
from polyzoo.families.frontier.rules import Rules, Step
from polyzoo.families.frontier.states import States, first_states
from polyzoo.runtime.compiled import Array

COPIES_OF_A_SHARD = 6
"""The memory that a shard needs on its way, for itself, its sorted copies and its growth."""

_LEGS_AHEAD = 16


class Leg(NamedTuple):
    """`stop` counts the steps of the sweep up to its end."""

    steps: Sequence[Step]
    stop: int
    next_mask: int


def legs_from(rules: Rules, start: int) -> Iterator[Leg]:
    halves, stop = (half for row in rules.rows() for half in even_runs(row, 2)), 0
    for steps, following in pairwise(chain(halves, [()])):
        if (stop := stop + len(steps)) > start:
            yield Leg(steps[max(0, len(steps) - (stop - start)) :], stop, untouched_by(following) if following else 0)


class Outcome(NamedTuple):
    """Of one shard. There is no pile if no state is left."""

    piles: Sequence[Pile]
    stop: int
    findings: Findings


def shard_outcome(rules: Rules, legs: Sequence[Leg], most_bytes: float, parts: list[States]) -> Outcome:
    """After the first leg. A table that is one shard needs no dealing, so it goes on while it is within those bytes."""
    findings = Findings()
    parts[:] = (part for part in parts if len(part.keys))
    for leg in legs:
        parts = advanced(rules, parts, leg.steps, findings)
        if not parts or sum(array.nbytes for part in parts for array in part) > most_bytes:
            break
    return Outcome([dealt(parts, leg.next_mask)] if parts else [], leg.stop, findings)


def bucket_sizes(piles: Sequence[Pile]) -> Array:
    sizes = np.zeros(BUCKETS, np.int64)
    for pile in piles:
        sizes[pile.contents.buckets] += pile.contents.sizes()
    return sizes


def shards_of(sizes: Array, number: int) -> list[range]:
    """At most that many ranges of buckets, of about one size. A bucket goes where its middle lies."""
    filled = np.flatnonzero(sizes)
    middles = np.cumsum(sizes[filled]) - sizes[filled] / 2
    _, firsts = np.unique(middles * number // sizes.sum(), return_index=True)
    return [range(start, stop) for start, stop in pairwise([*filled[firsts].tolist(), BUCKETS])]


class Crew(Protocol):
    """Those who hold the piles and advance the shards."""

    def kept(self, pile: Loose | Packed) -> Pile:
        """A pile from which a sweep starts or goes on."""

    def outcomes(self, rules: Rules, legs: Sequence[Leg], piles: Sequence[Pile]) -> Sequence[Outcome]:
        """Several shards all pass just the first of the legs."""


@dataclass
class Position:
    """All that a sweep knows between two legs."""

    step: int
    piles: list[Pile]
    findings: Findings = field(default_factory=Findings)


def first_position(rules: Rules, crew: Crew) -> Position:
    return Position(0, [crew.kept(dealt([first_states(rules.words)], 0))])


def sweep(rules: Rules, position: Position, crew: Crew) -> Iterator[None]:
    """Move `position` on to the sweep's end, pausing whenever its states have been dealt out."""
    coming, ahead = legs_from(rules, position.step), list[Leg]()
    while position.piles and (ahead := ahead + list(islice(coming, _LEGS_AHEAD - len(ahead)))):
        outcomes = crew.outcomes(rules, ahead, position.piles)
        position.step, position.piles = outcomes[0].stop, [pile for each in outcomes for pile in each.piles]
        for each in outcomes:
            position.findings.add(each.findings)
        ahead = [leg for leg in ahead if leg.stop > position.step]
        yield
    position.piles = []

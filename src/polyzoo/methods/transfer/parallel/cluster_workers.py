"""Shards on the workers of a Dask cluster, which hold the batches, packed. This process sees only their indexes."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from math import ceil
from typing import TYPE_CHECKING, cast

from polyzoo.methods.transfer.engine.advancing import Findings
from polyzoo.methods.transfer.engine.rule_set import RuleSet
from polyzoo.methods.transfer.engine.states import States
from polyzoo.methods.transfer.parallel.batches import BUCKETS, Batch, BucketIndex, Loose, Packed
from polyzoo.methods.transfer.parallel.shards import (
    COPIES_OF_A_SHARD,
    HalfRow,
    Outcome,
    bucket_sizes,
    shard_outcome,
    shards_of,
)
from polyzoo.runtime.cluster import Cluster
from polyzoo.runtime.resources import BASE_MEMORY

if TYPE_CHECKING:
    from distributed import Future

LEAST_SHARD = 2**23  # a smaller one takes less time than the scheduler does
SHARDS_A_THREAD = 2
AT_ONCE = 4  # sweeps, so that workers have the shards of one while those of another are dealt out
_MOST_UNDEALT = 2**27  # a larger table goes one half-row at a time, so that checkpoints stay frequent
_SHARE_FOR_SHARDS = 0.25  # Dask fills 60% of a worker's memory with results, and pauses it at 80%


@dataclass(frozen=True)
class _Remote:
    """The batch of an outcome that a worker holds."""

    contents: BucketIndex
    outcome: "Future"
    cluster: Cluster

    def packed(self) -> Packed:
        return cast(Outcome, self.cluster.results([self.outcome])[0]).batches[0].packed()


def _advanced(advance: Callable[[list[States]], Outcome], pieces: Iterable[Packed]) -> Outcome:
    outcome = advance([each.piece(range(BUCKETS)) for each in pieces])
    return outcome._replace(batches=[batch.packed() for batch in outcome.batches])


def _pieces(shards: Sequence[range], outcome: Outcome) -> list[tuple[int, Packed]]:
    pieces = (outcome.batches[0].packed().only(buckets) for buckets in shards)
    return [(number, piece) for number, piece in enumerate(pieces) if len(piece.contents.buckets)]


def _summary(outcome: Outcome) -> tuple[list[BucketIndex], Outcome]:
    return [batch.contents for batch in outcome.batches], outcome._replace(batches=[])


def _holding(batch: Packed) -> Outcome:
    return Outcome([batch], 0, Findings())


def _only(number: int, outcome: Outcome) -> Outcome:
    return _holding(outcome.batches[number].packed())


class ClusterWorkers:
    def __init__(self, cluster: Cluster, memory: int) -> None:
        self.cluster, self.memory = cluster, memory

    def kept(self, batch: Loose | Packed) -> Batch:
        return _Remote(batch.contents, self.cluster.started(partial(_holding, batch.packed())), self.cluster)

    def _shards(self, batches: Sequence[Batch]) -> tuple[list[range], float]:
        """No more than the threads and their memory need; and the bytes up to which a lone one may go on.

        Workers come and go, so they are counted each time.
        """
        sizes = bucket_sizes(batches)
        if (total := int(sizes.sum())) < 2 * LEAST_SHARD:
            return [range(BUCKETS)], 2 * LEAST_SHARD
        threads, threads_a_worker, memory = self.cluster.capacity()
        largest = _SHARE_FOR_SHARDS * max(min(memory, self.memory), BASE_MEMORY) / threads_a_worker / COPIES_OF_A_SHARD
        wanted = min(total // LEAST_SHARD, ceil(SHARDS_A_THREAD * threads / AT_ONCE))
        return shards_of(sizes, max(wanted, ceil(total / largest))), min(largest, _MOST_UNDEALT)

    def outcomes(
        self, rules: RuleSet, half_rows: Sequence[HalfRow], batches: Sequence[Batch], waiting: Sequence[Batch]
    ) -> Sequence[Outcome]:
        (shards, most_bytes), sources = self._shards(batches), [cast(_Remote, batch).outcome for batch in batches]
        advance = partial(shard_outcome, rules, half_rows[:1] if len(shards) > 1 else half_rows, most_bytes)
        futures = self.cluster.shuffled(sources, partial(_pieces, shards), len(shards), partial(_advanced, advance))
        summaries = self.cluster.results([self.cluster.started(_summary, each) for each in futures])
        return [
            outcome._replace(batches=self._remotes(future, indexes))
            for future, (indexes, outcome) in zip(futures, summaries, strict=True)
        ]

    def _remotes(self, outcome: "Future", indexes: Sequence[BucketIndex]) -> list[_Remote]:
        """The batches of different rounds are held apart, so that each is freed after its own round."""
        if len(indexes) == 1:
            return [_Remote(indexes[0], outcome, self.cluster)]
        return [
            _Remote(index, self.cluster.started(partial(_only, number), outcome), self.cluster)
            for number, index in enumerate(indexes)
        ]

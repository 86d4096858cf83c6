"""Shards on the threads of this machine, with the batches in its memory or on its disk."""

from collections.abc import Sequence
from functools import partial
from math import ceil, inf, isqrt
from operator import attrgetter
from pathlib import Path
from threading import Lock
from typing import NamedTuple, cast

from polyzoo.errors import LimitError
from polyzoo.methods.transfer.engine.rule_set import RuleSet
from polyzoo.methods.transfer.parallel.batches import BUCKETS, Batch, Loose, Packed
from polyzoo.methods.transfer.parallel.shards import (
    COPIES_OF_A_SHARD,
    HalfRow,
    Outcome,
    bucket_sizes,
    shard_outcome,
    shards_of,
)
from polyzoo.runtime.machine import in_bytes, resident_memory, return_freed_blocks
from polyzoo.runtime.resources import BASE_MEMORY, Resources
from polyzoo.runtime.scratch import ScratchFile
from polyzoo.runtime.threads import Allowance, Helpers

LEAST_SHARD = 2**20
_LEAST_PIECE = 2**18  # each shard takes a piece of each batch, and small pieces cost more Python than they are worth
_SHARDS_A_THREAD, _LEAST_COPIES_OF_A_SHARD = 4, 3
_FOR_SHARDS, _SHARE_FOR_SHARDS = 2**28, 0.03  # for each thread. A huge table has large buckets, and needs more.
_SHARE_IN_USE = 0.85  # the allocator holds more, in blocks that were freed

Here = Loose | Packed


class _Shard(NamedTuple):
    size: int
    buckets: range


class _Shelf:
    """It keeps batches in memory while it has room, and then in one file for each round.

    The sizes of the batches do not tell all that the process holds, so that must stay under `most_resident` too.
    """

    def __init__(self, room: float, most_resident: float, scratch: Path | None) -> None:
        self.room, self.most_resident, self.scratch, self.lock = room, most_resident, scratch, Lock()
        self.files: dict[int, ScratchFile] = {}

    def _process_has_room(self) -> bool:
        if resident_memory() > self.most_resident:
            return_freed_blocks()
        return resident_memory() <= self.most_resident

    def kept(self, batch: Here) -> Here:
        with self.lock:
            if (size := _in_memory(batch)) <= self.room and (size < LEAST_SHARD or self._process_has_room()):
                self.room -= size
                return batch
            turn = batch.contents.round
            file = self.files[turn] = self.files.get(turn) or ScratchFile(self.scratch)
        packed = batch.packed()
        return packed._replace(data=file.written(packed.data[:]))


def _in_memory(batch: Here) -> int:
    return batch.contents.size() if isinstance(batch, Loose) else getattr(batch.data, "nbytes", 0)


class LocalWorkers:
    """For one of the sweeps that run `at_once`. Up to half the memory is for the shards on their way.

    What the process held before the sweeps, `resident`, is not theirs.
    """

    def __init__(
        self, resources: Resources, helpers: Helpers, at_once: int, peak_bytes: float = 0, resident: float = inf
    ) -> None:
        self.resources, self.helpers, self.spare = resources, helpers, resources.memory - BASE_MEMORY
        in_use = _SHARE_IN_USE * self.spare
        for_shards = min(self.spare / 2, max(_FOR_SHARDS, _SHARE_FOR_SHARDS * peak_bytes) * resources.jobs)
        self.largest_shard = max(LEAST_SHARD, for_shards / resources.jobs / COPIES_OF_A_SHARD)
        self.on_their_way, self.room = Allowance(for_shards), (in_use - for_shards) / at_once
        self.most_resident = resident + self.spare - for_shards
        self.shelf = _Shelf(self.room, self.most_resident, resources.scratch)

    def kept(self, batch: Here) -> Batch:
        return self.shelf.kept(batch)

    def _shards(self, batches: Sequence[Here]) -> list[_Shard]:
        """The largest last."""
        if (total := sum(batch.contents.size() for batch in batches)) < 2 * LEAST_SHARD:
            return [_Shard(total, range(BUCKETS))]
        wanted = min(total // LEAST_SHARD, max(_SHARDS_A_THREAD * self.resources.jobs, isqrt(total // _LEAST_PIECE)))
        sizes = bucket_sizes(batches)
        if _LEAST_COPIES_OF_A_SHARD * sizes.max() > self.spare:
            raise LimitError(
                f"The count outgrew its estimate, and would need more than {in_bytes(self.resources.memory)}. "
                "Use a larger `max_memory` or a smaller `n`."
            )
        ranges = shards_of(sizes, max(wanted, ceil(total / self.largest_shard)))
        return sorted((_Shard(sizes[each.start : each.stop].sum(), each) for each in ranges), key=attrgetter("size"))

    def outcomes(
        self, rules: RuleSet, half_rows: Sequence[HalfRow], batches: Sequence[Batch], waiting: Sequence[Batch]
    ) -> Sequence[Outcome]:
        here = cast(Sequence[Here], batches)
        shards = self._shards(here)
        held = sum(map(_in_memory, [*here, *cast(Sequence[Here], waiting)]))
        self.shelf = _Shelf(self.room - held, self.most_resident, self.resources.scratch)
        advance = partial(shard_outcome, rules, half_rows[:1] if len(shards) > 1 else half_rows, 2 * LEAST_SHARD)

        def work(shard: _Shard) -> Outcome:
            with self.on_their_way.of(COPIES_OF_A_SHARD * shard.size):
                outcome = advance([batch.piece(shard.buckets) for batch in here])
                return outcome._replace(batches=[self.kept(cast(Loose, batch)) for batch in outcome.batches])

        return self.helpers.shared(work, shards)

"""Share the exhaustive search among threads or machines, and gather its counts or its shapes."""

from abc import ABC, abstractmethod
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from itertools import accumulate, groupby
from math import prod
from random import Random
from threading import get_ident
from typing import TypeVar

import numpy as np

from polyzoo.geometry.cells import Cells, Outline
from polyzoo.geometry.properties import Statistic
from polyzoo.geometry.statistics import AREA
from polyzoo.methods.redelmeier.recording import SEEN, Record, Share
from polyzoo.planning.request import Request, Row, Table
from polyzoo.runtime import progress
from polyzoo.runtime.checkpoint import Alarm, Checkpoint
from polyzoo.runtime.compiled import Array
from polyzoo.runtime.progress import notice
from polyzoo.runtime.resources import Resources
from polyzoo.runtime.threads import in_parallel

Result = TypeVar("Result")

_PIECES_A_THREAD = 16  # between two saves, at least


class Census(ABC):
    """A count that is the sum of independent pieces. They run on threads or on a cluster, with a checkpoint.

    Its table has some axes, each with a name and a size. `depth` says where the search is cut into the `pieces`.
    """

    kernel: str
    """What checkpoints call it. Two searches of one name must visit their subtrees in the same order."""

    def __init__(self, request: Request, axes: Sequence[tuple[str, int]], pieces: int, depth: int) -> None:
        self.request, self.names, self.sizes = request, [name for name, _ in axes], [size for _, size in axes]
        self.pieces, self.depth = pieces, depth
        self.stop = np.zeros(1, np.bool_)

    @abstractmethod
    def add_piece(self, piece: int, counts: Array) -> None:
        """To the flattened table."""

    @abstractmethod
    def _rows(self, counts: Array) -> Iterable[Row]:
        """From the whole table."""

    def _prepare(self) -> None:  # noqa: B027
        """It is called once the pieces and the depth are settled."""

    def empty_table(self) -> Array:
        return np.zeros(prod(self.sizes), np.int64)

    def _each(self, work: Callable[[int], Result], pieces: range, jobs: int) -> Iterator[Result]:
        try:
            yield from in_parallel(work, pieces, jobs)
        except BaseException:  # such as Ctrl-C
            self.stop[0] = True
            raise

    @property
    def _split(self) -> dict[str, object]:
        """What a checkpoint's number of finished pieces refers to."""
        table = [[name, size] for name, size in zip(self.names, self.sizes, strict=True)]
        return {"kernel": self.kernel, "table": table, "pieces": self.pieces, "depth": self.depth}

    def _resumed(self, checkpoint: Checkpoint) -> tuple[int, Array] | None:
        """The number of finished pieces, and their counts. The search takes on the split that they belong to.

        Up to version 0.2.0 a checkpoint did not store its split. That is then the one that the search has chosen.
        """
        if not (saved := checkpoint.load("census")):
            return None
        about, (counts,) = saved
        split = about.get("split", self._split)
        if any(split[key] != self._split[key] for key in ("kernel", "table")) or len(counts) != prod(self.sizes):
            notice(f"The checkpoint in '{checkpoint.folder}' is of another search. Its work is done again.")
            return None
        self.pieces, self.depth = split["pieces"], split["depth"]
        return about["pieces"], counts

    def _on_threads(self, total: Array, done: int, resources: Resources) -> Iterator[tuple[int, bool]]:
        """Adds the pieces to the total. After each, it gives how many are done, and whether the total has them all."""
        # One table a thread. A count grows by little at a time, so 63 bits would last for centuries.
        tables: dict[int, Array] = defaultdict(self.empty_table)
        length = _PIECES_A_THREAD * resources.jobs if resources.checkpoint else self.pieces
        while batch := range(done, self.pieces)[:length]:
            for _ in self._each(lambda piece: self.add_piece(piece, tables[get_ident()]), batch, resources.jobs):
                yield (done := done + 1), False
            while tables:
                total += tables.popitem()[1]
            yield done, True

    def _on_a_cluster(self, total: Array, done: int, resources: Resources) -> Iterator[tuple[int, bool]]:
        from polyzoo.runtime.cluster import connected

        with connected(resources.scheduler) as cluster:
            held = cluster.started(partial(_itself, self))
            while batch := range(done, self.pieces)[: _PIECES_A_THREAD * cluster.capacity().threads]:
                total += sum(cluster.results([cluster.started(partial(_table_of, piece), held) for piece in batch]))
                yield (done := batch.stop), True

    def table(self, resources: Resources) -> Table:
        checkpoint, alarm = resources.checkpoint, Alarm()
        done, total = (checkpoint and self._resumed(checkpoint)) or (0, self.empty_table())
        self._prepare()
        run = self._on_threads if resources.scheduler is None else self._on_a_cluster
        with progress.task("Growing shapes") as report:
            for finished, is_whole in run(total, done, resources):
                report(finished / self.pieces)
                if is_whole and checkpoint and (finished == self.pieces or alarm.rings()):
                    checkpoint.save("census", {"pieces": finished, "split": self._split}, [total])
        return self.request.collect(self._rows(total.reshape(self.sizes)))


def _itself(census: Census) -> Census:
    return census


def _table_of(piece: int, census: Census) -> Array:
    census.add_piece(piece, counts := census.empty_table())
    return counts


class Search(Census):
    """It grows each shape. Its kernel can count by the `statistics`, in that order.

    Those in `values` are the axes of its table. The kernel must never count a shape that has another value of one.
    The subtrees of the search at `depth` are dealt to the `pieces` in turn. Each piece grows the smaller shapes again,
    so a short search has few.
    """

    def __init__(
        self,
        request: Request,
        statistics: Sequence[Statistic],
        values: Mapping[Statistic, range],
        pieces: int,
        depth: int,
    ) -> None:
        self.axes = [statistic for statistic in statistics if statistic in values]
        self.values = [values[statistic] for statistic in self.axes]
        super().__init__(request, [(each.name, len(values[each])) for each in self.axes], pieces, depth)
        self.stride_of = {statistic: prod(self.sizes[i + 1 :]) for i, statistic in enumerate(self.axes)}
        self.strides = np.array([self.stride_of.get(statistic, 0) for statistic in statistics])
        self._members_in_pieces: list[int] = []

    @abstractmethod
    def _grow(self, record: Record, share: Share) -> None:
        """Records the shapes of one piece."""

    @abstractmethod
    def _cells(self, description: list[int]) -> Cells:
        """The shape that the kernel kept so."""

    def _recorded(self, piece: int, counts: Array, members: Array, picks: Iterable[int] = ()) -> Record:
        chosen = np.fromiter(picks, np.int64)
        caught = np.zeros((len(chosen), self.request.upper_bound[AREA] + 2), np.int64)
        record = Record(self.strides, counts, members, chosen, caught, np.zeros(3, np.int64))
        self._grow(record, Share(piece, self.pieces, self.depth))
        return record

    def add_piece(self, piece: int, counts: Array) -> None:
        self._recorded(piece, counts, np.zeros(0, np.bool_))

    def _rows(self, counts: Array) -> Iterable[Row]:
        return ((self._at(key), int(counts[tuple(key)])) for key in np.argwhere(counts).tolist())

    def _at(self, place: Sequence[int]) -> dict[Statistic, int]:
        """The statistics of the shapes at that place of the table."""
        return {axis: values[i] for axis, values, i in zip(self.axes, self.values, place, strict=True)}

    @cached_property
    def _members(self) -> Array:
        """Whether the shapes at each place of the table are within the class's bounds."""
        return np.array([bool(self.request.collect([(self._at(key), 1)])) for key in np.ndindex(*self.sizes)])

    def _caught(self, piece: int, picks: Iterable[int] = ()) -> tuple[int, Iterator[Cells]]:
        """How many members the piece has, and those with these numbers, which must increase."""
        record = self._recorded(piece, np.zeros(len(self._members), np.int64), self._members, picks)
        return int(record.progress[SEEN]), (self._cells(row.tolist()) for row in record.caught)

    def members(self) -> Iterator[Outline]:
        for piece in range(self.pieces):
            yield from map(self.request.shapes.lattice.outline, self._caught(piece, range(self._caught(piece)[0]))[1])

    def _count_members(self, jobs: int) -> list[int]:
        sizes = [0] * self.pieces
        with progress.task("Growing shapes") as report:
            for done, (piece, size) in enumerate(
                self._each(lambda p: (p, self._caught(p)[0]), range(self.pieces), jobs)
            ):
                sizes[piece] = size
                report(done / self.pieces)
        return sizes

    def drawn(self, jobs: int, count: int, random: Random) -> Iterator[Cells]:
        """Uniform and independent. Empty if there are no members."""
        sizes = self._members_in_pieces = self._members_in_pieces or self._count_members(jobs)
        starts = [0, *accumulate(sizes)]
        ranks = [random.randrange(starts[-1]) for _ in range(count if starts[-1] else 0)]
        found: dict[int, Cells] = {}
        for piece, group in groupby(sorted(set(ranks)), lambda rank: bisect_right(starts, rank) - 1):
            these = list(group)
            found |= zip(these, self._caught(piece, (rank - starts[piece] for rank in these))[1], strict=True)
        return (found[rank] for rank in ranks)

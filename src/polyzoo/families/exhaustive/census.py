"""Share the exhaustive search among threads, and gather its counts or its shapes."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import accumulate, groupby
from math import inf, prod
from random import Random
from threading import get_ident
from typing import TypeVar

import numpy as np

from polyzoo.families.exhaustive.boards import board_of
from polyzoo.families.exhaustive.growth import Catch, Limits, grow
from polyzoo.families.exhaustive.placements import placements
from polyzoo.families.exhaustive.reach import (
    AXES,
    COMPILED_CONDITIONS,
    PRUNED_BY,
    ceilings_of,
    has_no_hole,
    shapes_grown,
)
from polyzoo.families.exhaustive.tables import rule_tables
from polyzoo.geometry.cells import Cells, Outline, outline
from polyzoo.geometry.conditions import FIXED_BY_ONE
from polyzoo.geometry.lattice import TRIANGULAR
from polyzoo.geometry.symmetry import TRIVIAL
from polyzoo.planning.request import Request, Table
from polyzoo.runtime import progress
from polyzoo.runtime.checkpoint import Alarm
from polyzoo.runtime.compiled import Array
from polyzoo.runtime.resources import Resources
from polyzoo.runtime.threads import in_parallel

Result = TypeVar("Result")

_SPLIT_AREA, _SPLIT_ORBITS = 9, 5
_PIECES = ((2e6, 1), (2e8, 101), (inf, 9001))
"""Up to so many shapes, so many pieces. Every piece grows the small shapes again, so a short search has few."""


class Search:
    def __init__(self, request: Request) -> None:
        self.request, self.most = request, Limits(*map(ceilings_of(request).__getitem__, PRUNED_BY))
        wanted = {part for statistic in request.tracked for part in statistic.parts or [statistic]}
        self.axes = [statistic for statistic in AXES if statistic in wanted]
        self.sizes = [request.most[statistic] + 1 for statistic in self.axes]
        strides = {statistic: prod(self.sizes[i + 1 :]) for i, statistic in enumerate(self.axes)}
        self.strides = np.array([strides.get(statistic, 0) for statistic in AXES])
        self.triangular = request.shapes.lattice is TRIANGULAR
        tested = () if self.triangular else request.shapes.conditions  # there it grows only what is directed
        self.conditions = sum(
            1 << COMPILED_CONDITIONS.index(condition) for condition in tested if condition not in FIXED_BY_ONE
        )
        self.rules = rule_tables(list(request.shapes.rules), self.most.height)
        self.pieces = next(pieces for most, pieces in _PIECES if shapes_grown(request) <= most)
        group, reach = request.shapes.fixing_group, max(self.most.width, self.most.height)
        placed = placements(group, reach, has_no_hole(request.shapes)) if group != TRIVIAL else ()
        self.boards = [board_of(placement, reach) for placement in placed]
        self.stop = np.zeros(1, np.bool_)

    def _grow(self, piece: int, counts: Array, members: Array, picks: Iterable[int] = ()) -> tuple[int, Array]:
        chosen = np.fromiter(picks, np.int64)
        catch = Catch(members, chosen, np.zeros((len(chosen), self.most.height + 2), np.int64))
        kind, share = (bool(self.request.shapes.rules), self.triangular), (piece, self.pieces, _SPLIT_AREA)
        if self.boards:
            from polyzoo.families.exhaustive.symmetric import grow_symmetric

            share = (piece, self.pieces, _SPLIT_ORBITS)
            seen, tests = 0, (self.most, self.conditions, self.rules, kind[0])
            for board in self.boards:
                seen = grow_symmetric(board, *tests, self.strides, counts, catch, share, self.stop, seen)
            return seen, catch.rows
        return grow(
            self.most, self.conditions, self.rules, *kind, self.strides, counts, catch, share, self.stop
        ), catch.rows

    def _each(self, work: Callable[[int], Result], pieces: range, jobs: int) -> Iterator[Result]:
        try:
            yield from in_parallel(work, pieces, jobs)
        except BaseException:  # such as Ctrl-C
            self.stop[0] = True
            raise

    def table(self, resources: Resources) -> Table:
        # One table a thread. A count grows by one at a time, so 63 bits would last for centuries.
        tables: dict[int, Array] = defaultdict(lambda: np.zeros(prod(self.sizes), np.int64))
        checkpoint, alarm, done, nothing = resources.checkpoint, Alarm(), 0, np.zeros(0, np.bool_)
        if checkpoint and (saved := checkpoint.load("census")):
            done, tables[0] = saved[0]["pieces"], saved[1][0]
        with progress.task("Growing shapes") as report:
            while batch := range(done, self.pieces)[: 16 * resources.jobs if checkpoint else self.pieces]:
                for _ in self._each(
                    lambda piece: self._grow(piece, tables[get_ident()], nothing), batch, resources.jobs
                ):
                    report((done := done + 1) / self.pieces)
                if checkpoint and (done == self.pieces or alarm.rings()):
                    checkpoint.save("census", {"pieces": done}, [np.sum(list(tables.values()), axis=0)])
        total = np.sum(list(tables.values()), axis=0).reshape(self.sizes)
        return self.request.collect(
            (dict(zip(self.axes, key, strict=True)), int(total[tuple(key)])) for key in np.argwhere(total).tolist()
        )

    @cached_property
    def _members(self) -> Array:
        """Whether the shapes at each place of the table are within the class's bounds."""
        return np.array(
            [
                bool(self.request.collect([(dict(zip(self.axes, key, strict=True)), 1)]))
                for key in np.ndindex(*self.sizes)
            ]
        )

    def _caught(self, piece: int, picks: Iterable[int] = ()) -> tuple[int, Iterator[Cells]]:
        """How many members the piece has, and those with these numbers, which must increase."""
        total, caught = self._grow(piece, np.zeros(len(self._members), np.int64), self._members, picks)
        return total, (frozenset((x, y) for y, row in enumerate(rows.tolist()) for x in _ones(row)) for rows in caught)

    def members(self) -> Iterator[Outline]:
        for piece in range(self.pieces):
            yield from map(outline, self._caught(piece, range(self._caught(piece)[0]))[1])

    def drawn(self, jobs: int, count: int, random: Random) -> Iterator[Cells]:
        """Uniform and independent. Empty if there are no members."""
        sizes = [0] * self.pieces
        with progress.task("Growing shapes") as report:
            for done, (piece, size) in enumerate(
                self._each(lambda p: (p, self._caught(p)[0]), range(self.pieces), jobs)
            ):
                sizes[piece] = size
                report(done / self.pieces)
        starts = [0, *accumulate(sizes)]
        ranks = [random.randrange(starts[-1]) for _ in range(count if starts[-1] else 0)]
        found: dict[int, Cells] = {}
        for piece, group in groupby(sorted(set(ranks)), lambda rank: bisect_right(starts, rank) - 1):
            these = list(group)
            found |= zip(these, self._caught(piece, (rank - starts[piece] for rank in these))[1], strict=True)
        return (found[rank] for rank in ranks)


def _ones(word: int) -> Iterator[int]:
    while word:
        yield (top := word.bit_length() - 1)
        word ^= 1 << top

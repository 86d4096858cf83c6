"""What one step of a sweep reads, on any lattice. It is worked out from the lattice's own neighbours and corners.

    this row    a b ?            A new cell at position p takes slot p. An old one has moved up by one slot, the `lag`,
    last row      c d e          so that it is still there for the cell diagonally ahead. On the king lattice, ? touches
    slot        0 1 2 3 4        b, c, d and e. It takes over slot 2, from c.

A row of triangles is ▲▼▲▼…, and each ▲▼ is one column. Unless corners are read, the two share a slot, with no lag.

During a step the new cell is put in before the old one of its slot, so the later slots are numbered one higher.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

from polyzoo.geometry.cells import Cell
from polyzoo.geometry.lattices.lattice import Lattice, RowSweep

NOWHERE = 63
"""The slot of a cell outside the box, which is always empty."""


class Stencil(NamedTuple):
    """Sets of slots are bits. Only cells that a later one touches are `linked`; others may be `kept` for their corners.

    The `covered` cells lead nowhere that the new one does not, so they can leave early if it is filled. `edges` counts
    the new cell's edges that face earlier cells, or the outside of the box.
    """

    slot: int
    linked: int
    touching: int
    leaving: int
    covered: int
    kept: int
    edges: int


class BoundaryLine(NamedTuple):
    """Between two steps. The slots below `fresh` are of this row. A column has 2 to the power `halving` positions."""

    linked: int
    fresh: int
    lag: int
    halving: int


@dataclass(frozen=True)
class RowLayout:
    lattice: Lattice
    width: int
    reads_corners: bool

    @property
    def sweep(self) -> RowSweep:
        assert self.lattice.sweep
        return self.lattice.sweep

    @property
    def cells_a_column(self) -> int:
        return self.sweep.cells_a_column

    @property
    def positions(self) -> int:
        return self.cells_a_column * self.width

    @property
    def cells_a_slot(self) -> int:
        return 1 if self.reads_corners else self.cells_a_column

    @property
    def lag(self) -> int:
        return int(self.cells_a_slot == 1)

    @property
    def slots(self) -> int:
        return self.positions // self.cells_a_slot + self.lag

    def _cell(self, time: int) -> Cell:
        return self.sweep.cell_at(*divmod(time, self.positions))

    @cached_property
    def _times(self) -> dict[Cell, int]:
        """When each cell of the last row, this one and the next is reached. This row begins at 0."""
        return {self._cell(time): time for time in range(-self.positions, 2 * self.positions)}

    def _when(self, cells: Iterable[Cell]) -> set[int]:
        return {self._times[cell] for cell in cells if cell in self._times}

    @cached_property
    def _touched(self) -> dict[int, set[int]]:
        return {time: self._when(self.lattice.beside(cell)) for cell, time in self._times.items()}

    @cached_property
    def _last_touch(self) -> dict[int, int]:
        return {time: max(touched) for time, touched in self._touched.items()}

    @cached_property
    def _last_reading(self) -> dict[int, int]:
        if not self.reads_corners:
            return self._last_touch
        return {time: max(self._when(self.lattice.around(cell))) for cell, time in self._times.items()}

    def _slot(self, time: int) -> int:
        return time % self.positions // self.cells_a_slot + (self.lag if time < 0 else 0)

    def _slot_during(self, now: int, time: int) -> int:
        return self._slot(time) + (time != now and self._slot(time) >= self._slot(now))

    def _linked_before(self, now: int) -> list[int]:
        return [time for time in range(-self.positions, now) if self._last_touch[time] >= now]

    def stencil(self, now: int) -> Stencil:
        def bits(times: Iterable[int]) -> int:
            return sum(1 << self._slot_during(now, time) for time in times)

        linked, touched = self._linked_before(now), self._touched[now]
        touching = [time for time in touched if time < now]
        covered = (x for x in touching if x < 0 and all(later in touched for later in self._touched[x] if later > now))
        return Stencil(
            self._slot(now),
            bits([*linked, now]),
            bits(touching),
            bits(time for time in linked if self._last_touch[time] == now),
            bits(covered),
            bits(time for time in range(-self.positions, now + 1) if self._last_reading[time] > now),
            self.lattice.degree - len(touched) + len(touching),
        )

    def corners(self, now: int) -> list[list[int]]:
        """For each corner whose last cell this is: the slots of the cells around it, in turn."""
        around = map(self.lattice.cells_at, self.lattice.corners(self._cell(now)) if self.reads_corners else ())
        return [
            [self._slot_during(now, self._times[cell]) if cell in self._times else NOWHERE for cell in cells]
            for cells in around
            if max(self._when(cells)) == now
        ]

    def line(self, now: int) -> BoundaryLine:
        """Before that position."""
        linked = sum(1 << self._slot(time) for time in self._linked_before(now))
        fresh = self._slot(now - 1) + 1 if now else 0
        return BoundaryLine(linked, fresh, self.lag, int(self.cells_a_column > self.cells_a_slot))


layout_of = cache(RowLayout)

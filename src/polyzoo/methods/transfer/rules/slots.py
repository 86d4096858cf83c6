"""The boundary line of a sweep on any periodic graph in the plane, as tables for each cell of a row.

A *slot* stands for the cells of a contact that are behind the sweep. Contacts that have the same such cells share one.
Each slot has a bit of the signature, and keeps it until the row ends.
"""

from collections import defaultdict
from functools import lru_cache
from itertools import accumulate, count
from typing import NamedTuple

from polyzoo.geometry.cells import Cell, Cells
from polyzoo.methods.transfer.rules.heights import Frame, contacts_from

NO_SLOT, MOST_SLOTS = -1, 25


class Slot(NamedTuple):
    """The cells ahead that touch it lie on the levels from `low` to `high` across, and none is higher than `top`."""

    bit: int
    low: int
    high: int
    top: int


class Passage(NamedTuple):
    """What happens at one cell, which is in that `column`, and touches the slots whose bits are `touching`.

    The bits in `staying` keep their slots. Each of the `changes` has a new bit, the old bit whose cells it takes over,
    and whether it gains the cell. The new `slots` are in order across.
    """

    column: int
    touching: int
    staying: int
    changes: tuple[tuple[int, int, bool], ...]
    untouched: int
    slots: tuple[Slot, ...]


class Course(NamedTuple):
    """The passages of each row of a period. No level of the left side is over `left`, or of the right under `right`."""

    rows: list[list[Passage]]
    bits: int
    left: int
    right: int


class _Band:
    """Its cells are numbered in the order of the sweep, over enough rows around those of one period."""

    def __init__(self, frame: Frame, width: int) -> None:
        self.frame, (lattice, across, along, has_cliques, *_) = frame, frame
        reach = along.most_lines(3)
        self.rows = {row: self._row(row, width) for row in range(-reach, frame.rows_a_period + reach)}
        self.order = {cell: number for number, cell in enumerate(cell for row in self.rows.values() for cell in row)}
        beside = {other for cell in self.order for other in (cell, *lattice.beside(cell))}
        contacts = {x.intersection(self.order) for cell in beside for x in contacts_from(lattice, has_cliques, cell)}
        self.spans = [
            (min(map(self.order.__getitem__, x)), max(map(self.order.__getitem__, x)), x) for x in contacts if x
        ]
        self.left = max(self.level(cell) for cell in self.order if across.line_of(cell) == 0)
        self.right = min(self.level(cell) for cell in self.order if across.line_of(cell) == width - 1)

    def _row(self, row: int, width: int) -> list[Cell]:
        def place(cell: Cell) -> tuple[int, int, Cell]:
            return self.frame.along.of(cell), self.frame.across.of(cell), cell

        return [cell for column in range(width) for cell in sorted(self.frame.cells_at(column, row), key=place)]

    def level(self, cell: Cell) -> int:
        """A step changes it by 1 at most."""
        return self.frame.across.of(cell) // self.frame.across.step

    def slots_before(self, number: int) -> dict[Cells, set[Cell]]:
        """From the cells of each slot to the cells ahead that touch them, in order across."""
        ahead = defaultdict[Cells, set[Cell]](set)
        for first, last, contact in self.spans:
            if first < number <= last:
                behind = frozenset(cell for cell in contact if self.order[cell] < number)
                ahead[behind] |= contact - behind

        def place(behind: Cells) -> tuple[int, list[int]]:
            heights = list(map(self.frame.across.of, ahead[behind]))
            return min(heights) + max(heights), sorted(self.order[cell] - number for cell in behind)

        return {behind: ahead[behind] for behind in sorted(ahead, key=place)}

    def described(self, slots: dict[Cells, set[Cell]], bits: dict[Cells, int]) -> tuple[Slot, ...]:
        """The ranges of levels are widened until each has two, both their ends rise, and they reach the sides'."""
        levels = [list(map(self.level, ahead)) for ahead in slots.values()]
        highs = list(accumulate((max(self.left, *each) for each in levels), max))
        lows = [min(self.right, high - 1, *each) for each, high in zip(levels, highs, strict=True)]
        tops = (max(map(self.frame.along.of, ahead)) for ahead in slots.values())
        return tuple(map(Slot, map(bits.__getitem__, slots), list(accumulate(lows[::-1], min))[::-1], highs, tops))


def _as_bits(bits: list[int]) -> int:
    return sum(1 << bit for bit in bits)


def _passages(band: _Band, cells: list[Cell]) -> list[Passage]:
    """A row begins and ends with its slots numbered in order."""
    slots, found = band.slots_before(band.order[cells[0]]) if cells else {}, []
    bits = dict(zip(slots, count()))
    for cell in cells:
        new_slots = band.slots_before(band.order[cell] + 1)
        kept = {behind: bits[behind] for behind in new_slots if behind in bits}
        unused = (bit for bit in count() if bit not in kept.values())
        new_bits = {x: kept[x] if x in kept else next(unused) for x in new_slots}
        new_bits = dict(zip(new_slots, count())) if cell == cells[-1] else new_bits
        staying = [bit for behind, bit in new_bits.items() if bits.get(behind) == bit]
        changes = ((bit, bits.get(x - {cell}, NO_SLOT), cell in x) for x, bit in new_bits.items() if bit not in staying)
        touching = [bits[behind] for behind in slots if cell in slots[behind]]
        found.append(
            Passage(
                band.frame.across.line_of(cell),
                _as_bits(touching),
                _as_bits(staying),
                tuple(changes),
                _as_bits(list(kept.values())),
                band.described(new_slots, new_bits),
            )
        )
        slots, bits = new_slots, new_bits
    return found


@lru_cache(maxsize=256)
def course_of(frame: Frame, width: int) -> Course:
    band = _Band(frame, width)
    rows = [_passages(band, band.rows[row]) for row in range(frame.rows_a_period)]
    bits = 1 + max((slot.bit for row in rows for passage in row for slot in passage.slots), default=0)
    return Course(rows, bits, band.left, band.right)

"""The layer equation run as a recurrence: shapes by size, by state and by the height of their last column."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate, compress
from operator import add

from polyzoo.families.columns.marks import Entry, Marks, Scale
from polyzoo.families.columns.moves import Shift, Shifts, moves_of, unroll
from polyzoo.geometry.properties import Statistic
from polyzoo.geometry.statistics import AREA, HALF_PERIMETER
from polyzoo.language.automaton import Automaton, Beginning
from polyzoo.language.cones import Gains, added
from polyzoo.language.membership import holds
from polyzoo.language.syntax import Test

Row = list[Entry]


def ticks(clock: Statistic, height: int, rise: int) -> int:
    """What a column of that height, or no column if it is 0, and a rise add to the clock."""
    if clock is AREA:
        return height
    return min(height, 1) + (rise if clock is HALF_PERIMETER else 0)


def size_of(beginning: Beginning, clock: Statistic, sides: int) -> int:
    _, columns, height, shift, _ = beginning
    return columns * ticks(clock, height, 0) + ticks(clock, 0, sides * height + abs(shift))


def _scaled(entries: Row, scale: Scale) -> Row:
    return entries if scale is None else list(map(scale, entries))


def _add_into(row: Row, entries: Row, start: int, stride: int = 1) -> None:
    stop = start + stride * (len(entries) - 1) + 1
    if entries:
        row += [0] * (stop - len(row))
        row[start:stop:stride] = map(add, row[start:stop:stride], entries)


def _running_sums(row: Row, stride: int, scale: Scale) -> Row:
    combine = add if scale is None else lambda total, entry: scale(total) + entry
    sums = row.copy()
    for start in range(min(stride, len(row))):
        sums[start::stride] = accumulate(row[start::stride], combine)
    return sums


class Sweep:
    """Builds the shapes in the order of `clock`, a statistic that every column raises, up to `limit`."""

    def __init__(
        self, automaton: Automaton, marks: Marks, clock: Statistic, limit: int, tallest: int, shortest: int = 1
    ) -> None:
        self.automaton, self.marks = automaton, marks
        self.clock, self.limit, self.tallest = clock, limit, tallest
        self.delay = automaton.copies * ticks(clock, 0, 1)
        self.scale = cache(marks.shift)
        moves = unroll(moves_of(automaton, self.delay > 0, marks.reads_bottom), tallest)
        self.moves = defaultdict(list)
        for move, copies in moves.items():
            self.moves[move.source].append((move, copies))
        self.finishes = [None, *(marks.column(automaton.column_gains(h), h) for h in range(1, tallest + 1))]
        self.allowed = [passes and height >= shortest for height, passes in enumerate(self._passing(automaton.column))]
        self.endings = {state: self._endings(state) for state in automaton.accepting}
        self.along_strides: dict[Gains, list[Scale]] = {}
        # By size: the rows of whole shapes, and those of new columns that have running sums still to take.
        self.built: dict[int, dict[int, Row]] = defaultdict(lambda: defaultdict(list))
        self.arriving: dict[int, dict[tuple[int, Shifts], Row]] = defaultdict(lambda: defaultdict(list))

    def _passing(self, test: Test) -> list[bool]:
        return [height > 0 and holds(test, {"height": height}) for height in range(self.tallest + 1)]

    def _endings(self, state: int) -> list[tuple[Scale, Sequence[bool] | int]]:
        """Which last columns end a shape in this state, and what they gain: all at once if that is the same."""
        test, gains = self.automaton.accepting[state]
        if not any(tally.last.terms for tally in self.automaton.tallies):
            constants = tuple(tally.last.constant for tally in self.automaton.tallies)
            return [(self.scale(added(gains, constants), 0), self._passing(test))]
        each = {height: self.automaton.last_gains(state, height) for height in range(1, self.tallest + 1)}
        return [(self.scale(gains, 0), height) for height, gains in each.items() if gains is not None]

    def _reach(self, size: int) -> int:
        """The tallest column that a shape of this size can still take."""
        return min(self.tallest, (self.limit - size) // self.automaton.copies) if self.clock is AREA else self.tallest

    def _begin(self) -> None:
        for beginning in self.automaton.beginnings(self.tallest):
            state, _, height, _, gains = beginning
            if (
                self.allowed[height]
                and (size := size_of(beginning, self.clock, self.automaton.lattice.sides)) <= self.limit
            ):
                entry, finish = self.marks.start(beginning), self.marks.column(gains, height)
                if entry := finish(entry) if finish and entry else entry:
                    _add_into(self.built[size][state], [entry], height)

    def layers(self, seed: dict[int, Row] | None = None) -> Iterator[tuple[int, dict[int, Row]]]:
        """Each size in turn, with the row of each state. They go on from the rows as the caller leaves them.

        With a `seed`, the rows of size 0, shapes continue it instead of having a first column.
        """
        if seed:
            self.built[0].update(seed)
        else:
            self._begin()
        for size in range(self.limit + 1):
            if not self.built and not self.arriving:
                return
            rows = self.built.pop(size, {})
            yield size, rows
            for state, row in rows.items():
                self._send(size, state, row)
            self._receive(size)

    def total(self, rows: dict[int, Row]) -> Entry:
        """The weight of the members among these shapes."""
        total = 0
        for state, row in rows.items():
            for scale, heights in self.endings.get(state, ()):
                entry = sum(row[heights : heights + 1] if isinstance(heights, int) else compress(row, heights))
                total += scale(entry) if scale else entry
        return total

    def _send(self, size: int, state: int, row: Row) -> None:
        summed: dict[Shifts, Row] = {(): row}
        reach = self._reach(size)
        for move, copies in self.moves[state]:
            left, right, rise, bottom, gains = move.apex
            if left >= len(row) or right > reach or size + self.delay * rise >= self.limit:
                continue
            for taken, shift in enumerate(move.down):
                if move.down[: taken + 1] not in summed:
                    downward = _running_sums(summed[move.down[:taken]][::-1], shift.left, self._weight(shift))
                    summed[move.down[: taken + 1]] = downward[::-1]
            across, along = move.stride[:2] if move.stride else (len(row), reach + 1)
            entries = summed[move.down][left : left + (reach - right) // along * across + 1 : across]
            entries = _scaled(entries, self.scale(gains, bottom))
            if move.stride and any(move.stride.gains):
                entries = self._along(move.stride.gains, entries)
            if copies > 1:
                entries = [copies * entry for entry in entries]
            _add_into(self.arriving[size + self.delay * rise][move.target, move.up], entries, right, along)

    def _weight(self, shift: Shift) -> Scale:
        return self.scale(shift.gains, shift.bottom)

    def _along(self, gains: Gains, entries: Row) -> Row:
        """The k-th entry of a slice has taken its stride k times."""
        scales = self.along_strides.setdefault(gains, [])
        scales += (self.scale(tuple(k * gain for gain in gains), 0) for k in range(len(scales), len(entries)))
        return [scale(entry) if scale and entry else entry for scale, entry in zip(scales, entries, strict=False)]

    def _receive(self, size: int) -> None:
        arriving, reach = self.arriving[size], self._reach(size)
        while arriving:
            state, up = max(arriving, key=lambda key: len(key[1]))
            row = arriving.pop((state, up))
            if not up:
                self._finish(size, state, row)
                continue
            shift = up[0]
            if not self.delay:
                row = _running_sums(row + [0] * (reach + 1 - len(row)), shift.right, self._weight(shift))
            elif size + self.delay * shift.rise < self.limit and any(longer := row[: max(0, reach + 1 - shift.right)]):
                _add_into(
                    self.arriving[size + self.delay * shift.rise][state, up],
                    _scaled(longer, self._weight(shift)),
                    shift.right,
                )
            _add_into(arriving[state, up[1:]], row, 0)
        del self.arriving[size]

    def _finish(self, size: int, state: int, row: Row) -> None:
        by_area, copies = self.clock is AREA, self.automaton.copies
        for height, entry in compress(enumerate(row), self.allowed):
            if entry and (finish := self.finishes[height]):
                entry = finish(entry)
            if entry and (later := size + copies * (height if by_area else 1)) <= self.limit:
                built = self.built[later][state]
                if len(built) <= height:
                    built += [0] * (height + 1 - len(built))
                built[height] = built[height] + entry if built[height] else entry

"""The layer equation run as a recurrence: shapes by size, by state and by the height of their last column."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate, compress
from operator import add

from polyzoo.automata.automaton import Automaton, Beginning
from polyzoo.automata.cones import Weights, added
from polyzoo.automata.evaluation import holds
from polyzoo.automata.syntax import Test
from polyzoo.geometry.properties import Statistic
from polyzoo.geometry.statistics import AREA, HALF_PERIMETER
from polyzoo.methods.columns.marks import Entry, Marks, Scale
from polyzoo.methods.columns.moves import Shift, Shifts, moves_of, unroll

Row = list[Entry]


def added_size(size_statistic: Statistic, height: int, rise: int) -> int:
    """What a column of that height, or no column if it is 0, and a rise add to the size."""
    if size_statistic is AREA:
        return height
    return min(height, 1) + (rise if size_statistic is HALF_PERIMETER else 0)


def size_of(beginning: Beginning, size_statistic: Statistic, sides: int) -> int:
    _, columns, height, shift, _ = beginning
    return columns * added_size(size_statistic, height, 0) + added_size(size_statistic, 0, sides * height + abs(shift))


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
    """Builds the shapes in the order of `size_statistic`, a statistic that every column raises, up to `limit`."""

    def __init__(
        self, automaton: Automaton, marks: Marks, size_statistic: Statistic, limit: int, tallest: int, shortest: int = 1
    ) -> None:
        self.automaton, self.marks = automaton, marks
        self.size_statistic, self.limit, self.tallest = size_statistic, limit, tallest
        self.delay = automaton.copies * added_size(size_statistic, 0, 1)
        self.scale = cache(marks.shift)
        moves = unroll(moves_of(automaton, self.delay > 0, marks.reads_bottom), tallest)
        self.moves = defaultdict(list)
        for move, copies in moves.items():
            self.moves[move.source].append((move, copies))
        self.finishes = [None, *(marks.column(automaton.column_weights(h), h) for h in range(1, tallest + 1))]
        self.allowed = [passes and height >= shortest for height, passes in enumerate(self._passing(automaton.column))]
        self.endings = {state: self._endings(state) for state in automaton.accepting}
        self.along_strides: dict[Weights, list[Scale]] = {}
        # By size: the rows of whole shapes, and those of new columns that have running sums still to take.
        self.built: dict[int, dict[int, Row]] = defaultdict(lambda: defaultdict(list))
        self.arriving: dict[int, dict[tuple[int, Shifts], Row]] = defaultdict(lambda: defaultdict(list))

    def _passing(self, test: Test) -> list[bool]:
        return [height > 0 and holds(test, {"height": height}) for height in range(self.tallest + 1)]

    def _endings(self, state: int) -> list[tuple[Scale, Sequence[bool] | int]]:
        """Which last columns end a shape in this state, and what they gain: all at once if that is the same."""
        test, weights = self.automaton.accepting[state]
        if not any(additive.last.terms for additive in self.automaton.additives):
            constants = tuple(additive.last.constant for additive in self.automaton.additives)
            return [(self.scale(added(weights, constants), 0), self._passing(test))]
        each = {height: self.automaton.last_weights(state, height) for height in range(1, self.tallest + 1)}
        return [(self.scale(weights, 0), height) for height, weights in each.items() if weights is not None]

    def _reach(self, size: int) -> int:
        """The tallest column that a shape of this size can still take."""
        return (
            min(self.tallest, (self.limit - size) // self.automaton.copies)
            if self.size_statistic is AREA
            else self.tallest
        )

    def _begin(self) -> None:
        for beginning in self.automaton.beginnings(self.tallest):
            state, _, height, _, weights = beginning
            if (
                self.allowed[height]
                and (size := size_of(beginning, self.size_statistic, self.automaton.lattice.sides)) <= self.limit
            ):
                entry, finish = self.marks.start(beginning), self.marks.column(weights, height)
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
            left, right, rise, bottom, weights = move.apex
            if left >= len(row) or right > reach or size + self.delay * rise >= self.limit:
                continue
            for taken, shift in enumerate(move.down):
                if move.down[: taken + 1] not in summed:
                    downward = _running_sums(summed[move.down[:taken]][::-1], shift.left, self._scale_of(shift))
                    summed[move.down[: taken + 1]] = downward[::-1]
            across, along = move.stride[:2] if move.stride else (len(row), reach + 1)
            entries = summed[move.down][left : left + (reach - right) // along * across + 1 : across]
            entries = _scaled(entries, self.scale(weights, bottom))
            if move.stride and any(move.stride.weights):
                entries = self._along(move.stride.weights, entries)
            if copies > 1:
                entries = [copies * entry for entry in entries]
            _add_into(self.arriving[size + self.delay * rise][move.target, move.up], entries, right, along)

    def _scale_of(self, shift: Shift) -> Scale:
        return self.scale(shift.weights, shift.bottom)

    def _along(self, weights: Weights, entries: Row) -> Row:
        """The k-th entry of a slice has taken its stride k times."""
        scales = self.along_strides.setdefault(weights, [])
        scales += (self.scale(tuple(k * weight for weight in weights), 0) for k in range(len(scales), len(entries)))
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
                row = _running_sums(row + [0] * (reach + 1 - len(row)), shift.right, self._scale_of(shift))
            elif size + self.delay * shift.rise < self.limit and any(longer := row[: max(0, reach + 1 - shift.right)]):
                _add_into(
                    self.arriving[size + self.delay * shift.rise][state, up],
                    _scaled(longer, self._scale_of(shift)),
                    shift.right,
                )
            _add_into(arriving[state, up[1:]], row, 0)
        del self.arriving[size]

    def _finish(self, size: int, state: int, row: Row) -> None:
        by_area, copies = self.size_statistic is AREA, self.automaton.copies
        for height, entry in compress(enumerate(row), self.allowed):
            if entry and (finish := self.finishes[height]):
                entry = finish(entry)
            if entry and (later := size + copies * (height if by_area else 1)) <= self.limit:
                built = self.built[later][state]
                if len(built) <= height:
                    built += [0] * (height + 1 - len(built))
                built[height] = built[height] + entry if built[height] else entry

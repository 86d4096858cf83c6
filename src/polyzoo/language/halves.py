"""A column-convex shape that a half-turn or the vertical axis fixes, read outward from its middle.

    . . # # .      Its right half and its middle, one column or two, decide it. Each step on the right has an image on
    # # # # #      the left. So the class's automaton reads the right half forward and the left half backward, at once:
    . # # . .      a state is a pair of its states. A shape is a member if the left one comes back to the start, and the
    0 1 1 2 3      right one may end. Here the pairs are (1, 1), (1, 2) and (0, 3).

Going backward is a choice, but only one series of choices leads back to the start. So each shape is read once.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from math import inf
from typing import ClassVar, NamedTuple

from polyzoo.algebra.graphs import reachable
from polyzoo.errors import LimitError
from polyzoo.geometry.conditions import FIXED_ON_SQUARES
from polyzoo.geometry.symmetry import FLIP, HALF_TURN, MIRROR, Symmetry
from polyzoo.language import syntax
from polyzoo.language.automaton import (
    MAX_MOVES,
    MAX_STATES,
    TOO_LARGE,
    Automaton,
    Beginning,
    Columns,
    Ending,
    Start,
    automaton_of,
    letters_of,
)
from polyzoo.language.cones import ALL_HEIGHTS, Cutter, Gaining, Gains, added
from polyzoo.language.machines import Letter, Limit
from polyzoo.language.shape_class import ShapeClass
from polyzoo.language.syntax import SomeTree, alone, substituted
from polyzoo.language.tallies import NOTHING, Tally

_SWAPPED = {"left": (1, "right"), "right": (1, "left")}
_IMAGES = {
    MIRROR: _SWAPPED | {"top": (-1, "top"), "bottom": (-1, "bottom")},
    HALF_TURN: _SWAPPED | {"top": (1, "bottom"), "bottom": (1, "top")},
}
"""What each name of a step is, for the step's image."""

FOLDING = frozenset(each for each in FIXED_ON_SQUARES if each.symmetries <= _IMAGES.keys())
"""The conditions that halves meet."""

_LEVEL = frozenset(each for each in FIXED_ON_SQUARES if FLIP in each.symmetries)
_MOST_PAIRS = 20 * MAX_STATES  # before those that lead nowhere are dropped


class Pair(NamedTuple):
    """The states of the whole's automaton at a column on the left, and at its image on the right."""

    left: int
    right: int


@dataclass(frozen=True)
class Halves(Automaton):
    """Its states are the `pairs`. A step that leaves several choices has a letter for each."""

    whole: Automaton
    symmetry: Symmetry
    pairs: tuple[Pair, ...]
    middles: tuple[Start, ...]

    copies: ClassVar[int] = 2

    def starts(self) -> Sequence[Start]:
        return self.middles

    def unfolded(self, beginning: Beginning, columns: Columns) -> Columns:
        (floor, height), shift = columns[0], beginning.shift
        left = columns[::-1] if beginning.columns == 2 else columns[:0:-1]
        if self.symmetry == HALF_TURN:
            twice_the_centre = 2 * floor + height - shift
            left = tuple((twice_the_centre - low - tall, tall) for low, tall in left)
        return left + columns

    def beginnings(self, tallest: int) -> Iterator[Beginning]:
        for state, columns, cones, expressions, gains in self.middles:
            with_column = (each + tally.column for each, tally in zip(expressions, self.tallies, strict=True))
            for apex, generators in Cutter(tallest).with_gains(cones, with_column):
                for step, more in _points(apex, generators, tallest):
                    yield Beginning(state, columns, step.left, step.bottom, added(gains, more))


def _points(apex: Gaining, generators: tuple[Gaining, ...], tallest: int) -> Iterator[Gaining]:
    """Of a cone in which every generator lengthens the columns."""
    while apex.step.left <= tallest:
        if not generators:
            yield apex
            return
        yield from _points(apex, generators[1:], tallest)
        apex = apex.plus(generators[0])


def fold_of(shapes: ShapeClass) -> Symmetry | None:
    """The symmetry by which the class is read in halves."""
    return next((each for each in _IMAGES if each in shapes.fixing_group), None)


class _Kind(NamedTuple):
    """Steps, with the whole's letter for them on the right, and for their images on the left."""

    steps: Letter
    left: int
    right: int


class _Move(NamedTuple):
    target: Pair
    gains: Gains


class _Folder:
    def __init__(self, whole: Automaton, symmetry: Symmetry) -> None:
        self.whole, self.symmetry, self.cutter = whole, symmetry, Cutter(whole.tallest)
        self.allowed = syntax.And((whole.allowed, self.image(whole.allowed)))
        self.images = {test: self.image(test) for test in whole.tests}
        self.tests = list(dict.fromkeys([*self.images, *self.images.values()]))
        self.kinds = list(self._kinds())
        self.sources: dict[tuple[int, int], list[int]] = defaultdict(list)
        for source, row in enumerate(whole.moves):
            for letter, target in row.items():
                self.sources[letter, target].append(source)

    def image(self, tree: SomeTree) -> SomeTree:
        """What it says of a step's image."""
        return substituted(tree, _IMAGES[self.symmetry])

    def _kinds(self) -> Iterator[_Kind]:
        numbers = {letter.passed: number for number, letter in enumerate(self.whole.letters)}
        for steps in letters_of(self.allowed, self.tests, self.cutter, self.whole.lattice):
            left = frozenset(test for test, image in self.images.items() if image in steps.passed)
            right = steps.passed.intersection(self.images)
            if left in numbers and right in numbers:
                yield _Kind(steps, numbers[left], numbers[right])

    def middles(self) -> Iterator[tuple[Pair, Start]]:
        """Their states have no numbers yet. A column is counted twice, so a lone one is taken off once."""
        whole, no_gains = self.whole, (0,) * len(self.whole.tallies)
        less_a_column = tuple(tally.column.times(-1) for tally in whole.tallies)
        for state in range(len(whole.moves)):
            yield Pair(state, state), Start(0, 1, ALL_HEIGHTS, less_a_column, no_gains)
        names = map(alone, _IMAGES[self.symmetry])
        is_own_image = syntax.And(tuple(syntax.Compare(name, "==", self.image(name)) for name in names))
        for letter, steps in enumerate(whole.letters):
            cones = self.cutter.split(steps.cones, is_own_image)[0]
            for state, row in enumerate(whole.moves):
                if cones and letter in row:
                    expressions = tuple(tally.step for tally in whole.tallies)
                    yield Pair(state, row[letter]), Start(0, 2, cones, expressions, whole.spotted[state][letter])

    def moves_from(self, pair: Pair) -> dict[tuple[int, int], _Move]:
        """By the number of a kind, and that of a choice."""
        whole, found = self.whole, {}
        for number, (_, left, right) in enumerate(self.kinds):
            for choice, source in enumerate(self.sources[left, pair.left] if right in whole.moves[pair.right] else ()):
                gains = added(whole.spotted[source][left], whole.spotted[pair.right][right])
                found[number, choice] = _Move(Pair(source, whole.moves[pair.right][right]), gains)
        return found

    def explored(self, pairs: Sequence[Pair]) -> dict[Pair, dict[tuple[int, int], _Move]]:
        rows, waiting = {}, list(pairs)
        for pair in waiting:
            if pair not in rows:
                rows[pair] = self.moves_from(pair)
                waiting += (move.target for move in rows[pair].values())
            if len(rows) > _MOST_PAIRS or len(waiting) > 20 * MAX_MOVES:
                raise LimitError(TOO_LARGE)
        return rows

    def ending(self, pair: Pair) -> Ending | None:
        """The outermost column is the first and the last."""
        if pair.left or pair.right not in self.whole.accepting:
            return None
        test, gains = self.whole.accepting[pair.right]
        return Ending(syntax.And((self.whole.first, test)), added(self.whole.opening, gains))

    def tally(self, tally: Tally) -> Tally:
        step = tally.step + self.image(tally.step)
        return Tally(step, tally.column.times(2), NOTHING, tally.first + tally.last, tally.patterns)

    def halves(self) -> Halves:
        middles = list(self.middles())
        rows = self.explored([pair for pair, _ in middles])
        endings = {pair: ending for pair in rows if (ending := self.ending(pair))}
        before = defaultdict(list)
        for pair, row in rows.items():
            for move in row.values():
                before[move.target].append(pair)
        numbers = {pair: number for number, pair in enumerate(sorted(reachable(before, endings)))}
        useful = [{key: move for key, move in rows[pair].items() if move.target in numbers} for pair in numbers]
        if len(useful) > MAX_STATES or sum(map(len, useful)) > MAX_MOVES:
            raise LimitError(TOO_LARGE)
        letters = {key: number for number, key in enumerate(sorted(set().union(*useful)))}
        return Halves(
            tests=tuple(self.tests),
            letters=tuple(self.kinds[kind].steps for kind, _ in letters),
            moves=tuple({letters[key]: numbers[move.target] for key, move in row.items()} for row in useful),
            accepting={numbers[pair]: ending for pair, ending in endings.items()},
            allowed=self.allowed,
            column=self.whole.column,
            first=syntax.And(()),
            tallies=tuple(map(self.tally, self.whole.tallies)),
            opening=(0,) * len(self.whole.tallies),
            spotted=tuple({letters[key]: move.gains for key, move in row.items()} for row in useful),
            tallest=self.whole.tallest,
            whole=self.whole,
            symmetry=self.symmetry,
            pairs=tuple(numbers),
            middles=tuple(start._replace(state=numbers[pair]) for pair, start in middles if pair in numbers),
        )


@lru_cache(maxsize=64)
def reader_of(
    shapes: ShapeClass, tallest: float = inf, tallies: tuple[Tally, ...] = (), limits: tuple[Limit, ...] = ()
) -> Automaton:
    """As `automaton_of`, for a class that may have the `FOLDING` conditions too.

    >>> from polyzoo.language.parse import parse_class
    >>> reader_of(parse_class("stack & symmetric(vertical-axis)")).pairs
    (Pair(left=0, right=0), Pair(left=0, right=1))
    """
    if not (symmetry := fold_of(shapes)):
        return automaton_of(shapes, tallest, tallies, limits)
    conditions = shapes.conditions - FOLDING | (_LEVEL if FLIP in shapes.fixing_group else frozenset())
    return _Folder(automaton_of(replace(shapes, conditions=conditions), tallest, tallies, limits), symmetry).halves()

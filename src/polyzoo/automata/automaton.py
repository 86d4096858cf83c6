"""A column-convex class as a minimal deterministic automaton that reads steps, and follows additive statistics."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import inf
from typing import ClassVar, NamedTuple

from polyzoo.automata import syntax
from polyzoo.automata.additive import AdditiveStatistic
from polyzoo.automata.cones import ALL_HEIGHTS, Cutter, WeightedCone, WeightedStep, Weights, added
from polyzoo.automata.evaluation import Values, holds, value_of
from polyzoo.automata.machines import UNREAD, Count, Counter, Letter, Limit, Matcher, Matches, Spotter, pattern_tests
from polyzoo.errors import LimitError, RefusedOutrightError
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.geometry.steps import Cone

MAX_STATES = 1000
MAX_MOVES = 40_000
MAX_STATES_OF_ANY_CLASS = 5000
"""Up to here, a class that is too large for the layers is still counted by the exhaustive method."""

TOO_LARGE = (
    f"The class's automaton is too large; the limits are {MAX_STATES:,} states and {MAX_MOVES:,} transitions. "
    "Simplify the patterns, or count small sizes with `method='exhaustive'`."
)


Columns = tuple[tuple[int, int], ...]
"""The floor and the height of each, from left to right."""


class Ending(NamedTuple):
    """A shape may end in a state if its last column passes the test. Then the patterns that end in $ gain this."""

    test: syntax.Test
    weights: Weights


class Start(NamedTuple):
    """Reading may begin in this state, with these steps. Each is a lone column, or else two `columns` of one height.

    The additive statistics gain the `expressions` on the step, and the `weights`, beside what they gain on any column.
    """

    state: int
    columns: int
    cones: Sequence[Cone]
    expressions: tuple[syntax.Linear, ...]
    weights: Weights


class Beginning(NamedTuple):
    """One step of a Start, with all that the additive statistics gain.

    A second column stands `shift` above the first.
    """

    state: int
    columns: int
    height: int
    shift: int
    weights: Weights


@dataclass(frozen=True)
class Automaton:
    """The first column is in state 0. The `tests` that a step passes name its letter, and `moves[state]` maps a
    letter's number to the next state.

    The patterns of the `additives` gain `opening` at the start, and `spotted[state][letter]` on a move. Every state
    lies on a path to an accepting one, so an automaton that accepts nothing has no states.
    """

    tests: tuple[syntax.Test, ...]
    letters: tuple[Letter, ...]
    moves: tuple[dict[int, int], ...]
    accepting: Mapping[int, Ending]
    allowed: syntax.Test
    column: syntax.Test
    first: syntax.Test
    additives: tuple[AdditiveStatistic, ...]
    opening: Weights
    spotted: tuple[dict[int, Weights], ...]
    tallest: float
    lattice: Lattice = field(default=SQUARE, kw_only=True)

    copies: ClassVar[int] = 1
    """How many columns of the shape each column that is added stands for."""

    def starts(self) -> Sequence[Start]:
        firsts = tuple(additive.first for additive in self.additives)
        return [Start(0, 1, heights(self.first), firsts, self.opening)] if self.moves else []

    def beginnings(self, tallest: int) -> Iterator[Beginning]:
        """They need not pass the test on every column."""
        for height in range(1, tallest + 1):
            if holds(self.first, {"height": height}):
                yield Beginning(0, 1, height, 0, added(self.first_weights(height), self.column_weights(height)))

    def unfolded(self, beginning: Beginning, columns: Columns) -> Columns:
        """The shape that is read as these columns. The first of them is the last of the beginning."""
        return columns

    @cached_property
    def _weighted_cones(self) -> list[list[WeightedCone]]:
        cutter = Cutter(self.tallest)
        return [cutter.with_weights(x.cones, (additive.step for additive in self.additives)) for x in self.letters]

    def weighted_transitions(self) -> Iterable[tuple[int, WeightedCone, int]]:
        """With what the additive statistics gain on a step itself, apart from its columns."""
        for source, moves in enumerate(self.moves):
            for letter, target in moves.items():
                for (step, weights), generators in self._weighted_cones[letter]:
                    yield (
                        source,
                        WeightedCone(WeightedStep(step, added(weights, self.spotted[source][letter])), generators),
                        target,
                    )

    def first_weights(self, height: int) -> Weights:
        return added(self.opening, tuple(value_of(additive.first, {"height": height}) for additive in self.additives))

    def column_weights(self, height: int) -> Weights:
        return tuple(value_of(additive.column, {"height": height}) for additive in self.additives)

    def step_weights(self, state: int, letter: int, step: Values) -> Weights:
        return added(self.spotted[state][letter], tuple(value_of(additive.step, step) for additive in self.additives))

    def last_weights(self, state: int, height: int) -> Weights | None:
        """None if no shape ends so."""
        if state not in self.accepting or not holds(self.accepting[state].test, {"height": height}):
            return None
        return added(self.accepting[state].weights, tuple(value_of(x.last, {"height": height}) for x in self.additives))

    def transitions(self) -> Iterable[tuple[int, Cone, int]]:
        for source, moves in enumerate(self.moves):
            for letter, target in moves.items():
                for cone in self.letters[letter].cones:
                    yield source, cone, target


def heights(test: syntax.Test, tallest: float = inf) -> list[Cone]:
    """The heights that pass a column's test, as single values and arithmetic progressions."""
    return Cutter(tallest).split(ALL_HEIGHTS, test)[0]


def column_test(rules: Iterable[syntax.Rule], which: str) -> syntax.And:
    """All that the rules ask of each `column`, of the `first` or of the `last`."""
    return syntax.And(tuple(rule.test for rule in rules if isinstance(rule, syntax.ColumnRule) and rule.which == which))


def automaton_for(
    all_rules: Sequence[syntax.Rule],
    lattice: Lattice,
    tallest: float = inf,
    additives: tuple[AdditiveStatistic, ...] = (),
    limits: tuple[Limit, ...] = (),
) -> Automaton:
    """The minimal automaton of the shapes that meet the rules and the `limits`.

    It is right for columns up to `tallest`. The tests cut the steps into letters. The product of a machine for each
    pattern, statistic and limit is then explored and minimised, and the tests that decide nothing are dropped.
    """
    rules = [rule for rule in all_rules if isinstance(rule, syntax.StepRule)]
    patterns = [rule.pattern for rule in rules if not rule.every_step]
    required = syntax.And(tuple(rule.every_step for rule in rules if rule.every_step))
    groups = [*map(syntax.tests_in, patterns), *map(pattern_tests, additives), *(limit.tests() for limit in limits)]
    tests = list(dict.fromkeys(test for group in groups for test in group))
    letters = letters_of(required, tests, Cutter(tallest), lattice)
    product = _ProductMachine(patterns, additives, limits, letters, column_test(all_rules, "last"))
    rows, endings = _minimal(*product.explored())
    if (read := _tests_read(tests, letters, rows)) != tests:
        old = {letter.passed.intersection(read): number for number, letter in enumerate(letters)}
        # With low columns only, a coarser letter may have just steps that were dropped before.
        letters = tuple(
            letter for letter in letters_of(required, read, Cutter(tallest), lattice) if letter.passed in old
        )
        rows = tuple({i: row[old[x.passed]] for i, x in enumerate(letters) if old[x.passed] in row} for row in rows)
    moves = tuple({letter: move.target for letter, move in row.items()} for row in rows)
    spotted = tuple({letter: move.weights for letter, move in row.items()} for row in rows)
    column, first = (column_test(all_rules, which) for which in ("column", "first"))
    opening = tuple(spotter.opening for spotter in product.spotters)
    return Automaton(
        tuple(read),
        letters,
        moves,
        endings,
        required,
        column,
        first,
        additives,
        opening,
        spotted,
        tallest,
        lattice=lattice,
    )


class _Transition(NamedTuple):
    target: int
    weights: Weights


_Row = dict[int, _Transition]


def _tests_read(tests: list[syntax.Test], letters: Sequence[Letter], moves: Sequence[_Row]) -> list[syntax.Test]:
    """Without the tests that decide no move. Their cuts would only hide the shape of the layer equations."""
    effects = [tuple(row.get(number) for row in moves) for number in range(len(letters))]
    for test in sorted(tests, key=lambda test: -len(str(test))):
        fewer = [other for other in tests if other != test]
        seen: dict[frozenset[syntax.Test], object] = {}
        if all(seen.setdefault(x.passed.intersection(fewer), e) == e for x, e in zip(letters, effects, strict=True)):
            tests = fewer
    return tests


def letters_of(required: syntax.Test, tests: list[syntax.Test], cutter: Cutter, lattice: Lattice) -> tuple[Letter, ...]:
    letters = [Letter(tuple(cutter.split(lattice.column_steps, required)[0]), frozenset())]
    for test in tests:
        finer = []
        for letter in letters:
            passing, failing = cutter.split(letter.cones, test)
            finer += [Letter(tuple(passing), letter.passed | {test}), Letter(tuple(failing), letter.passed)]
        letters = [letter for letter in finer if letter.cones]
    return tuple(letter for letter in letters if letter.cones)


class _ProductState(NamedTuple):
    matches: tuple[Matches, ...]
    spotted: tuple[tuple[Matches, ...], ...]
    counts: tuple[Count, ...]


class _ProductMachine:
    """All the machines at once."""

    def __init__(
        self,
        patterns: Sequence[syntax.Pattern],
        additives: Sequence[AdditiveStatistic],
        limits: Sequence[Limit],
        letters: Sequence[Letter],
        last: syntax.And,
    ) -> None:
        self.matchers = [Matcher(pattern, letters) for pattern in patterns]
        self.spotters = [Spotter(additive, letters) for additive in additives]
        self.counters = [Counter(limit, letters) for limit in limits]
        self.letters, self.last = letters, last
        self.tests_by_heights: dict[tuple[Cone, ...], syntax.Test] = {}

    def _after(self, state: _ProductState, letter: int) -> tuple[_ProductState, Weights] | None:
        matches = tuple(each.after(part, letter) for each, part in zip(self.matchers, state.matches, strict=True))
        counts = [each.after(count, letter) for each, count in zip(self.counters, state.counts, strict=True)]
        if not all(matches) or None in counts:
            return None
        read = [each.read(part, letter) for each, part in zip(self.spotters, state.spotted, strict=True)]
        after = _ProductState(matches, tuple(part for part, _ in read), tuple(filter(None, counts)))
        return after, tuple(weight for _, weight in read)

    def _ending(self, state: _ProductState) -> Ending | None:
        if not all(part & each.final for each, part in zip(self.matchers, state.matches, strict=True)):
            return None
        test: syntax.Test = self.last
        if self.counters:
            more = (
                test for each, count in zip(self.counters, state.counts, strict=True) for test in each.ending(count)
            )
            test = syntax.And((*self.last.tests, *more))
            if not (passing := heights(test)):
                return None
            if not heights(syntax.And((self.last, syntax.Not(test)))):
                test = self.last
            test = self.tests_by_heights.setdefault(tuple(passing), test)  # so that equal states look equal
        return Ending(test, tuple(each.closing(part) for each, part in zip(self.spotters, state.spotted, strict=True)))

    def explored(self) -> tuple[list[_Row], dict[int, Ending]]:
        spotted, counts = (each.start for each in self.spotters), (each.start for each in self.counters)
        states = [_ProductState((UNREAD,) * len(self.matchers), tuple(spotted), tuple(counts))]
        numbers = {states[0]: 0}
        rows: list[_Row] = []
        for state in states:
            if len(states) > MAX_STATES_OF_ANY_CLASS and not self.spotters and not self.counters:
                raise RefusedOutrightError(TOO_LARGE)
            if len(states) > MAX_STATES_OF_ANY_CLASS or len(states) * len(self.letters) > MAX_MOVES:
                raise LimitError(TOO_LARGE)
            rows.append({})
            for letter in range(len(self.letters)):
                if found := self._after(state, letter):
                    target, weights = found
                    rows[-1][letter] = _Transition(numbers.setdefault(target, len(states)), weights)
                    if numbers[target] == len(states):
                        states.append(target)
        if len(states) > MAX_STATES:
            raise LimitError(TOO_LARGE)
        return rows, {number: ending for number, state in enumerate(states) if (ending := self._ending(state))}


def _minimal(rows: list[_Row], endings: dict[int, Ending]) -> tuple[tuple[_Row, ...], dict[int, Ending]]:
    """Drop the states that accept nothing, then merge equivalent ones by Moore's refinement."""
    targets = [{move.target for move in row.values()} for row in rows]
    useful = set(endings)
    while more := {state for state, these in enumerate(targets) if not useful.isdisjoint(these)} - useful:
        useful |= more
    kinds: dict[object, int] = {}
    block = {state: kinds.setdefault(endings.get(state), len(kinds)) for state in sorted(useful)}
    while True:
        coarse = {
            state: tuple((a, _Transition(block[b], weights)) for a, (b, weights) in rows[state].items() if b in useful)
            for state in block
        }
        kinds = {}
        finer = {state: kinds.setdefault((block[state], row), len(kinds)) for state, row in coarse.items()}
        if finer == block:
            merged = {block[state]: dict(row) for state, row in coarse.items()}
            return tuple(merged.values()), {block[state]: ending for state, ending in endings.items()}
        block = finer

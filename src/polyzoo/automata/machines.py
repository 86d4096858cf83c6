"""The small machines whose product is a class's automaton. Each reads the letters by their numbers."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from polyzoo.automata import syntax
from polyzoo.automata.additive import AdditiveStatistic
from polyzoo.automata.syntax import Linear, Test, on_side
from polyzoo.geometry.properties import Bound
from polyzoo.geometry.steps import Cone

Remaining = tuple[syntax.Pattern, ...]
"""What is left to match, one pattern after another."""

Matches = frozenset[int]
"""The states that a Matcher may be in."""

_START, _END = -2, -1  # the numbers of the letters ^ and $
UNREAD: Matches = frozenset({0})


@dataclass(frozen=True)
class Letter:
    """Steps that no test of the class tells apart."""

    cones: tuple[Cone, ...]
    passed: frozenset[Test]


class Matcher:
    """Antimirov's partial derivatives of one pattern: each is a state of a nondeterministic automaton."""

    def __init__(self, pattern: syntax.Pattern, letters: Sequence[Letter]) -> None:
        self.final: set[int] = set()
        self.following: list[list[frozenset[int]]] = []
        states: list[Remaining] = [(pattern,)]
        numbers = {states[0]: 0}
        for number, remaining in enumerate(states):
            targets: dict[Test | syntax.Anchor, set[int]] = defaultdict(set)
            for opened in self._opened(remaining):
                if not opened:
                    self.final.add(number)
                elif isinstance(step := opened[0], syntax.OneStep | syntax.Anchor):
                    if numbers.setdefault(opened[1:], len(states)) == len(states):
                        states.append(opened[1:])
                    targets[step.test if isinstance(step, syntax.OneStep) else step].add(numbers[opened[1:]])
            on_steps = [frozenset().union(*(targets[test] for test in targets.keys() & x.passed)) for x in letters]
            self.following.append([*on_steps, frozenset(targets[syntax.START]), frozenset(targets[syntax.END])])

    @staticmethod
    def _opened(remaining: Remaining) -> set[Remaining]:
        """All that `remaining` can turn into without reading a step."""
        seen, waiting = set(), [remaining]
        while waiting:
            if (current := waiting.pop()) in seen:
                continue
            seen.add(current)
            rest = current[1:]
            match current[:1]:
                case (syntax.Concatenation(parts),):
                    waiting.append(parts + rest)
                case (syntax.Alternatives(options),):
                    waiting += [(option, *rest) for option in options]
                case (syntax.Repeat(body, mark),):
                    waiting.append((body, *rest) if mark == "?" else (body, syntax.Repeat(body, "*"), *rest))
                    waiting += [] if mark == "+" else [rest]
        return seen

    def after(self, states: Matches, letter: int) -> Matches:
        return frozenset().union(*(self.following[state][letter] for state in states))


class Spotter:
    """Follows the patterns of an additive statistic. A match may begin at any letter, so each is also read afresh."""

    def __init__(self, additive: AdditiveStatistic, letters: Sequence[Letter]) -> None:
        self.factors = [factor for factor, _ in additive.patterns]
        self.matchers = [Matcher(pattern, letters) for _, pattern in additive.patterns]
        self.start, self.opening = self.read((frozenset(),) * len(self.matchers), _START)

    def read(self, state: tuple[Matches, ...], letter: int) -> tuple[tuple[Matches, ...], int]:
        """The next state, and what the matches that end here gain."""
        after = tuple(each.after(part | UNREAD, letter) for each, part in zip(self.matchers, state, strict=True))
        return after, sum(
            k for k, each, part in zip(self.factors, self.matchers, after, strict=True) if part & each.final
        )

    def closing(self, state: tuple[Matches, ...]) -> int:
        return self.read(state, _END)[1]


def pattern_tests(additive: AdditiveStatistic) -> list[Test]:
    return [test for _, pattern in additive.patterns for test in syntax.tests_in(pattern)]


class Limit(NamedTuple):
    """The bounds on one additive statistic that never falls. They say the same as the `stated` bounds of the class."""

    additive: AdditiveStatistic
    bounds: tuple[Bound, ...]
    stated: tuple[Bound, ...]

    @property
    def cap(self) -> int:
        """All values from here on are alike."""
        return max(0, *(bound.value + (bound.relation != ">=") for bound in self.bounds))

    def charge(self, is_first: bool) -> Linear:
        """What a step pays: for itself and for its left column. The last column pays when the shape ends."""
        additive = self.additive
        return additive.step + on_side(additive.column + additive.first if is_first else additive.column, "left")

    def in_indicators(self, is_first: bool) -> tuple[int, list[tuple[int, Test]]]:
        """The charge, up to the cap, as a constant plus a factor for each test that the step passes."""
        charge = self.charge(is_first)
        plain = [(factor, term.test) for factor, term in charge.terms if isinstance(term, syntax.Indicator)]
        if len(plain) == len(charge.terms):
            return charge.constant, plain
        return 0, [(1, syntax.Compare(charge, ">", Linear(value))) for value in range(self.cap)]

    def tests(self) -> list[Test]:
        return pattern_tests(self.additive) + [
            test for first in (True, False) for _, test in self.in_indicators(first)[1]
        ]


class Count(NamedTuple):
    value: int
    is_first: bool
    spotted: tuple[Matches, ...]


class Counter:
    """Keeps the value of an additive statistic, up to its cap."""

    def __init__(self, limit: Limit, letters: Sequence[Letter]) -> None:
        self.limit, self.cap, self.spotter = limit, limit.cap, Spotter(limit.additive, letters)
        self.upper_bound = min(bound.upper_bound for bound in limit.bounds)
        self.charges = {
            is_first: [constant + sum(factor for factor, test in tests if test in x.passed) for x in letters]
            for is_first in (True, False)
            for constant, tests in [limit.in_indicators(is_first)]
        }
        self.start = Count(min(self.cap, self.spotter.opening), True, self.spotter.start)

    def after(self, count: Count, letter: int) -> Count | None:
        """None once the bounds can no longer be met."""
        spotted, weight = self.spotter.read(count.spotted, letter)
        value = min(self.cap, count.value + weight + self.charges[count.is_first][letter])
        return Count(value, False, spotted) if value <= self.upper_bound else None

    def ending(self, count: Count) -> list[Test]:
        """What the last column must pass."""
        additive = self.limit.additive
        value = Linear(count.value + self.spotter.closing(count.spotted)) + additive.column + additive.last
        value += additive.first if count.is_first else Linear()
        return [syntax.Compare(value, bound.relation, Linear(bound.value)) for bound in self.limit.bounds]

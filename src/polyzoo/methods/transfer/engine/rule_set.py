"""What a rule set tells the engine."""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple, Protocol

from polyzoo.runtime.compiled import Array

DEAD = -1
"""The signature of a choice that leads to no shape. The signature DEAD − 1 − tag is a finished shape, with that tag."""

_STEPS_A_SIZE = 3.3

Place = tuple[int, int]
"""Where the sweep stands: the row, and the position in it."""


class CellStep(NamedTuple):
    """A place, and the bits of a signature's low word that it leaves alone.

    States that differ in those bits cannot meet there, so they are advanced apart. A wrong mask costs time but changes
    no count.

    Some sweeps repeat themselves, and do not ask how many rows a shape has. Then a counter may wait before a step that
    begins a period, and go on from any later such step. `round_sizes` marks those steps: so many sizes go on together.
    """

    place: Place
    untouched: int
    round_sizes: int = 0


class _Sweeping(Protocol):
    """What every rule set has. The sweep starts from signature 0.

    One may also have a `modulus`. Unless that is 0, its counts are only right modulo that.
    """

    @property
    def limit(self) -> int:
        """The largest size wanted."""

    @property
    def words(self) -> int:
        """In a signature: one, or two. The top bit is the sign."""

    def rows(self) -> Iterator[Sequence[CellStep]]:
        """These may go on for ever: the sweep ends when no state is left."""

    def pruning_bounds(self, signatures: Array, place: Place) -> Array:
        """For each state after that place, a lower bound on the size that finishing it adds."""


class TwoChoices(_Sweeping, Protocol):
    """At each place, a cell is left empty or is filled."""

    def choices(self, signatures: Array, place: Place) -> Array:
        """Four rows: the next signature after each choice, then what each adds to the size. Negative signatures die."""


class ManyChoices(_Sweeping, Protocol):
    """At each place, a state has any number of choices."""

    def arcs(self, signatures: Array, spare: Array, place: Place) -> tuple[Array, Array]:
        """The state of each arc; and two rows, of the next signatures and of what each adds to the size.

        `spare` is the most that each state may still add, so arcs that need more can be left out.
        """


RuleSet = TwoChoices | ManyChoices


def row_steps(row: int, positions: int, bits: Sequence[int]) -> list[CellStep]:
    """Of all these bits, the step at position i can change only bits[i]. The realigning after a row does not count."""
    every = reduce(or_, bits)
    return [CellStep((row, i), every & ~bits[i]) for i in range(positions)]


def in_rounds(rows: Iterable[Sequence[CellStep]], period: int) -> Iterator[Sequence[CellStep]]:
    """For rows that repeat with that period. A round has as many sizes as most states gain in a period at least."""
    for number, (first, *others) in enumerate(rows):
        round_sizes = 1 + int(period * (len(others) + 1) / _STEPS_A_SIZE) if number % period == 0 else 0
        yield [first._replace(round_sizes=round_sizes), *others]

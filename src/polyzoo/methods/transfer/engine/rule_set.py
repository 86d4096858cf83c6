"""What a rule set tells the engine."""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple, Protocol

from polyzoo.runtime.compiled import Array

DEAD = -1
"""The signature of a choice that leads to no shape. The signature DEAD − 1 − tag is a finished shape, with that tag."""

Place = tuple[int, int]
"""Where the sweep stands: the row, and the position in it."""


class CellStep(NamedTuple):
    """A place, and the bits of a signature's low word that it leaves alone.

    States that differ in those bits cannot meet there, so they are advanced apart. A wrong mask costs time but changes
    no count.
    """

    place: Place
    untouched: int


class RuleSet(Protocol):
    """The sweep starts from signature 0. At each place a state has two choices."""

    @property
    def limit(self) -> int:
        """The largest size wanted."""

    @property
    def words(self) -> int:
        """In a signature: one, or two. The top bit is the sign."""

    def rows(self) -> Iterator[Sequence[CellStep]]:
        """These may go on for ever: the sweep ends when no state is left."""

    def choices(self, signatures: Array, place: Place) -> Array:
        """Four rows: the next signature after each choice, then what each adds to the size. Negative signatures die."""

    def pruning_bounds(self, signatures: Array, place: Place) -> Array:
        """For each state after that place, a lower bound on the size that finishing it adds."""


def row_steps(row: int, positions: int, bits: Sequence[int]) -> list[CellStep]:
    """Of all these bits, the step at position i can change only bits[i]. The realigning after a row does not count."""
    every = reduce(or_, bits)
    return [CellStep((row, i), every & ~bits[i]) for i in range(positions)]

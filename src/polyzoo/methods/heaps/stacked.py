"""Stacked directed animals, through stacked pyramids of dimers (Bousquet-Mélou and Rechnitzer, 2002).

A *half-pyramid* has no dimer to the right of its lowest. A pyramid is w + 1 half-pyramids that step to the right. The
next pyramid must lie partly under it, but not under its lowest dimer, and that leaves w places.
"""

from collections.abc import Iterator

from polyzoo.evidence import cited
from polyzoo.geometry.cells import Cells
from polyzoo.methods.heaps.dimers import dropped, multi_directed_animal_of

STACKED_BIJECTION = cited(
    "Stacked directed animals are counted as stacked pyramids of dimers, by the bijection of Bousquet-Melou and "
    "Rechnitzer, Lattice animals and heaps of dimers, Discrete Math. 258 (2002)."
)

_Sequel = tuple[int, ...]
"""Where the half-pyramids on a dimer begin, as steps from it, in the order in which they are dropped."""


def _sequels(is_strict: bool) -> list[_Sequel]:
    return [(), (-1,), (-1, 0)] + ([] if is_strict else [(0,)])


def half_pyramids(dimers: int, is_strict: bool) -> Iterator[list[int]]:
    """For 0, 1, 2, … dimers: the number of sequences of 0, 1, 2, … half-pyramids that have so many in all."""
    row, lengths = [1], [len(each) for each in _sequels(is_strict)]
    for size in range(dimers + 1):
        yield row
        padded = [*row, 0, 0]
        row = [0, *(sum(padded[number - 1 + more] for more in lengths) for number in range(1, size + 2))]


def _arrangements(most: int) -> list[int]:
    """For each number of half-pyramids, the ways to group them into pyramids and to place those."""
    ways, in_all, with_several = [0], 0, 0
    for _ in range(most):
        # There is one pyramid; or a first of j half-pyramids, with j − 1 places for the others: Σ (j − 1)·ways[−j].
        with_several += in_all
        in_all += ways[-1]
        ways.append(1 + with_several)
    return ways


def stacked_counts(area: int, is_strict: bool) -> list[int]:
    """From the area 0 on.

    >>> stacked_counts(7, is_strict=True)
    [0, 1, 2, 6, 19, 63, 213, 729]
    """
    ways = _arrangements(area)
    return [sum(a * b for a, b in zip(row, ways, strict=False)) for row in half_pyramids(area, is_strict)]


class StackedRanking:
    """Numbers the stacked directed animals of one area."""

    def __init__(self, area: int, is_strict: bool) -> None:
        self.area, self.sequels = area, _sequels(is_strict)
        self.sequences = [[*row, 0, 0] for row in half_pyramids(area, is_strict)]
        self.ways = _arrangements(area)
        self.total = sum(a * b for a, b in zip(self.sequences[area], self.ways, strict=False))

    def _half_pyramids(self, number: int, rank: int) -> Iterator[list[int]]:
        """The positions of the dimers of each, from 0 for its lowest."""
        left = self.area
        for later in reversed(range(number)):
            positions, waiting = [], [0]
            while waiting:
                positions.append(waiting.pop())
                left -= 1
                for sequel in self.sequels:
                    if rank < (ways := self.sequences[left][later + len(waiting) + len(sequel)]):
                        break
                    rank -= ways
                waiting += (positions[-1] + step for step in reversed(sequel))
            yield positions

    def _groups(self, number: int, rank: int) -> Iterator[tuple[int, int]]:
        """For each pyramid: its half-pyramids, and how far right of its lowest dimer the next pyramid begins."""
        while rank:  # the rank 0 is for a last pyramid
            rank, size = rank - 1, 2
            while rank >= (ways := (size - 1) * self.ways[number - size]):
                rank, size = rank - ways, size + 1
            rank, place = divmod(rank, size - 1)
            yield size, 2 + place
            number -= size
        yield number, 0

    def shape(self, rank: int) -> Cells:
        number = 1
        while rank >= (ways := self.ways[number] * self.sequences[self.area][number]):
            rank, number = rank - ways, number + 1
        rank, arrangement = divmod(rank, self.ways[number])
        halves, pyramids, leftmost = self._half_pyramids(number, rank), [], 0
        for size, distance in self._groups(number, arrangement):
            pyramid = [step + position for step in range(size) for position in next(halves)]
            lowest = leftmost - min(pyramid)
            pyramids.append([lowest + position for position in pyramid])
            leftmost = lowest + distance
        return multi_directed_animal_of(dropped(position for each in reversed(pyramids) for position in each))

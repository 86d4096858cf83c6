"""The reduction that counts some statistics in place of their sums, as the half-perimeter for the perimeter."""

from collections import Counter
from collections.abc import Mapping, Sequence

from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.properties import Statistic
from polyzoo.geometry.statistics import AREA


class Substitution:
    """The user asks `by`, and the methods are asked by `counted`.

    >>> from polyzoo.geometry.lattices.square import SQUARE
    >>> from polyzoo.language.parse import parse_statistics
    >>> substitution = Substitution(parse_statistics("perimeter, area - half-perimeter + 1"), SQUARE)
    >>> substitution.counted, substitution.size(13), substitution.restored({(6, 9): 1})
    ((half-perimeter, area), 6, {(12, 4): 1})
    """

    def __init__(self, by: Sequence[Statistic], lattice: Lattice) -> None:
        self.sums = [statistic.counted_as(lattice) for statistic in by]
        self.counted = tuple(dict.fromkeys(each for whole in self.sums for each in whole.statistics)) or (AREA,)
        self._changes_nothing = self.counted == tuple(by)

    @property
    def factor(self) -> int:
        """How many units of the user's first statistic make one of what is counted for it; 1 if that is several."""
        leader = self.sums[0].leader
        return leader.factor if leader else 1

    def size(self, n: int) -> int:
        """The largest value of the first counted statistic, if the user's first follows it alone, and is at most n."""
        return (n - self.sums[0].constant) // self.factor

    def restored(self, table: Mapping[tuple[int, ...], int]) -> dict[tuple[int, ...], int]:
        """By the user's statistics. What follows the counted ones in a key stays."""
        if self._changes_nothing:
            return dict(table)
        found: Counter[tuple[int, ...]] = Counter()
        for key, count in table.items():
            values = dict(zip(self.counted, key, strict=False))
            found[(*(whole.value(values) for whole in self.sums), *key[len(self.counted) :])] += count
        return {key: count for key, count in found.items() if count}

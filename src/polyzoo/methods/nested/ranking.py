"""The L-convex polyominoes of one area or one half-perimeter, by their numbers."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

from polyzoo.geometry.cells import Cells
from polyzoo.methods.nested.counting import by_heights


class _Group(NamedTuple):
    """Some columns of one height, and the size that is `left` for the lower ones."""

    height: int
    columns: int
    left: int


def _placings(taller: _Group, group: _Group) -> int:
    return (taller.height - group.height + 1) * (group.columns + 1)


class NestedRanking:
    """The *size* of a column is its area; or else it is 1, and the height of the shape counts too."""

    def __init__(self, size: int, is_by_area: bool) -> None:
        self.size, self.is_by_area = size, is_by_area
        limits = (size, 0) if is_by_area else (0, size)
        self.beside = [[], *(ways.reshape(-1).tolist() for ways, _ in by_heights(*limits, size))] if size else []
        self.total = sum(self.beside[height][left] for height, _, left in self._tallest_groups())

    def _groups(self, height: int, room: int) -> Iterator[_Group]:
        step = height if self.is_by_area else 1
        return (_Group(height, columns, room - columns * step) for columns in range(1, room // step + 1))

    def _tallest_groups(self) -> Iterator[_Group]:
        for height in range(1, self.size + 1):
            yield from self._groups(height, self.size if self.is_by_area else self.size - height)

    def _lower_groups(self, taller: int, room: int) -> Iterator[_Group]:
        return (group for height in range(1, taller) for group in self._groups(height, room))

    def _chosen(self, groups: Iterable[_Group], placings: Callable[[_Group], int], rank: int) -> tuple[_Group, int]:
        """The group among whose shapes that rank lies, and the rank within them."""
        for group in groups:
            if rank < (ways := placings(group) * self.beside[group.height][group.left]):
                return group, rank
            rank -= ways
        raise ValueError("The rank is past the total.")

    def shape(self, rank: int) -> Cells:
        last, rank = self._chosen(self._tallest_groups(), lambda group: 1, rank)
        floor, spans = 0, [range(last.height)] * last.columns
        while last.left:
            group, rank = self._chosen(self._lower_groups(last.height, last.left), partial(_placings, last), rank)
            rank, rise = divmod(rank, last.height - group.height + 1)
            rank, on_the_left = divmod(rank, group.columns + 1)
            floor, last = floor + rise, group
            span = range(floor, floor + group.height)
            spans = [span] * on_the_left + spans + [span] * (group.columns - on_the_left)
        return frozenset((x, y) for x, span in enumerate(spans) for y in span)

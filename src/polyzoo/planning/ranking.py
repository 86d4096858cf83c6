"""Listing and sampling, for a method that can number its shapes."""

from collections.abc import Iterator
from random import Random
from typing import Protocol

from polyzoo.errors import LimitError
from polyzoo.geometry.cells import Cells, Outline, outline
from polyzoo.language.shape_class import ShapeClass

MEMORY_TO_RANK = 6
"""A ranking keeps the tables of every size, and takes about this many times the memory of a count."""

_MOST_TRIES_A_SHAPE = 20_000


class Ranking(Protocol):
    """Each member has one number below `total`. Other numbers give None, or shapes that break a bound."""

    total: int

    def shape(self, rank: int) -> Cells | None: ...


def is_within_bounds(shapes: ShapeClass, cells: Cells) -> bool:
    return all(bound.allows(bound.statistic.of(cells, shapes.lattice)) for bound in shapes.bounds)


def _member(ranking: Ranking, shapes: ShapeClass, rank: int) -> Cells | None:
    cells = ranking.shape(rank)
    return cells if cells and is_within_bounds(shapes, cells) else None


def in_order(ranking: Ranking, shapes: ShapeClass) -> Iterator[Outline]:
    return map(outline, filter(None, (_member(ranking, shapes, rank) for rank in range(ranking.total))))


def at_random(ranking: Ranking, shapes: ShapeClass, members: int, count: int, random: Random) -> Iterator[Cells]:
    """A number that gives no member is rejected. `members` of them give one."""
    if members and ranking.total > members * _MOST_TRIES_A_SHAPE:
        raise LimitError("Shapes within those bounds are too rare to be sampled by rejection. Loosen the bounds.")
    while members and count:
        if cells := _member(ranking, shapes, random.randrange(ranking.total)):
            count -= 1
            yield cells

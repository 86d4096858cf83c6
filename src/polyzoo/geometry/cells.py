"""Cells and sets of cells. x points East and y points North."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from operator import add

Cell = tuple[int, ...]
"""Mostly (x, y). In space it has more coordinates, and where a period has several sites, the site's number is last."""
Cells = frozenset[Cell]
Outline = tuple[Cell, ...]
"""A shape as it is handed out: its cells in order, with its bounding box at the origin."""

NORTH, EAST, SOUTH, WEST = (0, 1), (1, 0), (0, -1), (-1, 0)
NORTH_EAST = (1, 1)


def moved(cell: Cell, direction: Cell) -> Cell:
    return cell[0] + direction[0], cell[1] + direction[1]


def translated(cell: Cell, shift: Cell) -> Cell:
    """As `moved`, in any dimension. The site stays."""
    return tuple(map(add, cell, shift)) + cell[len(shift) :]


def unit_steps(dimension: int) -> tuple[Cell, ...]:
    return tuple(tuple(int(i == axis) for i in range(dimension)) for axis in range(dimension))


def translated_to_origin(cells: Iterable[Cell]) -> Cells:
    """The same shape with its bounding box's lower left corner at (0, 0)."""
    shape = frozenset(cells)
    west, south = min(x for x, _ in shape), min(y for _, y in shape)
    return frozenset((x - west, y - south) for x, y in shape)


def outline(cells: Iterable[Cell]) -> Outline:
    return tuple(sorted(translated_to_origin(cells)))


def reached(cells: Cells, source: Cell, beside: Callable[[Cell], Iterable[Cell]]) -> Cells:
    """The cells that `source` reaches by going to a cell beside it again and again, staying in `cells`."""
    seen, waiting = {source}, [source]
    while waiting:
        fresh = cells.intersection(beside(waiting.pop())) - seen
        seen |= fresh
        waiting += fresh
    return frozenset(seen)


def components(cells: Cells, beside: Callable[[Cell], Iterable[Cell]]) -> list[Cells]:
    """The connected parts, in the order of their least cells."""
    found, seen = [], set[Cell]()
    for cell in sorted(cells):
        if cell not in seen:
            found.append(part := reached(cells, cell, beside))
            seen |= part
    return found


def lines(cells: Cells, line_of: Callable[[Cell], int]) -> list[list[Cell]]:
    """The cells grouped by the line that they lie on, lines and cells in increasing order."""
    groups = defaultdict(list)
    for cell in sorted(cells):
        groups[line_of(cell)].append(cell)
    return [groups[line] for line in sorted(groups)]


def columns(cells: Cells) -> list[list[Cell]]:
    return lines(cells, lambda cell: cell[0])


def column_spans(cells: Cells) -> list[range]:
    """The rows that each column of a column-convex shape covers, from left to right."""
    return [range(column[0][1], column[-1][1] + 1) for column in columns(cells)]

"""The numbers that a polyomino is counted by."""

from collections.abc import Callable, Sequence

from polyzoo.shapes.cells import EAST, NORTH, Cell, Cells, moved


def edges_facing(cells: Cells, direction: Cell) -> int:
    """How many boundary edges face that way. As many face the opposite way."""
    return sum(moved(cell, direction) not in cells for cell in cells)


def horizontal(cells: Cells) -> int:
    return edges_facing(cells, NORTH)


def vertical(cells: Cells) -> int:
    return edges_facing(cells, EAST)


def half_perimeter(cells: Cells) -> int:
    return horizontal(cells) + vertical(cells)


def width(cells: Cells) -> int:
    return len({x for x, _ in cells})


def height(cells: Cells) -> int:
    return len({y for _, y in cells})


STATISTICS: dict[str, Callable[[Cells], int]] = {
    "area": len,
    "horizontal": horizontal,
    "vertical": vertical,
    "half-perimeter": half_perimeter,
    "perimeter": lambda cells: 2 * half_perimeter(cells),
    "width": width,
    "height": height,
}

VARIABLES = {
    "area": "q",
    "horizontal": "x",
    "vertical": "y",
    "half-perimeter": "t",
    "perimeter": "t",
    "width": "w",
    "height": "h",
}


def smallest(statistic: str) -> int:
    """The least value of a statistic, which the single cell has."""
    return STATISTICS[statistic](frozenset({(0, 0)}))


def variables_for(by: Sequence[str]) -> tuple[str, ...]:
    """`perimeter` shares t with `half-perimeter`, except beside it."""
    return tuple("p" if name == "perimeter" and "half-perimeter" in by else VARIABLES[name] for name in by)

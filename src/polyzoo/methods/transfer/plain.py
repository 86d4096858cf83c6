"""The transfer matrix in plain Python: all polyominoes by area. It is slow, and the tests check the fast one by it.

The shapes of each width are built row by row, one cell at a time. Of a partial shape, only its *signature* matters:
the newest cell of each column, which of those cells are connected, and whether the two sides have been touched.

    this row    1 0 ?          The cell ? is next. It touches the cell to its left and the cell under it, and then it
    last row        2 0 1      takes the place of the latter. Here the labels are (1, 0, 2, 0, 1), with 0 for no cell.

Partial shapes with one signature have the same completions. So it is enough to keep their number, for each area.
"""

from collections import Counter
from typing import NamedTuple


class PlainSignature(NamedTuple):
    labels: tuple[int, ...]
    touched_left: bool
    touched_right: bool


def renumbered(labels: list[int]) -> tuple[int, ...]:
    """With the components numbered from the left, so that equal signatures look equal."""
    order = list(dict.fromkeys([0, *labels]))
    return tuple(order.index(label) for label in labels)


def with_cell(signature: PlainSignature, x: int) -> PlainSignature:
    """The new cell joins the components to its left and under it."""
    labels, touched_left, touched_right = signature
    joined, new = {labels[x], labels[x - 1] if x else 0} - {0}, max(labels) + 1
    merged = [new if column == x or label in joined else label for column, label in enumerate(labels)]
    return PlainSignature(renumbered(merged), touched_left or x == 0, touched_right or x == len(labels) - 1)


def without_cell(signature: PlainSignature, x: int) -> PlainSignature | None:
    """None if that cuts off a component, which could then never be joined to the rest."""
    labels = list(signature.labels)
    under, labels[x] = labels[x], 0
    return signature._replace(labels=renumbered(labels)) if under == 0 or under in labels else None


def of_width(width: int, largest_area: int) -> Counter[int]:
    """The number of polyominoes of exactly this width, by area."""
    found: Counter[int] = Counter()
    states = Counter({(PlainSignature((0,) * width, False, False), 0): 1})
    while states:
        for x in range(width):
            following: Counter[tuple[PlainSignature, int]] = Counter()
            for (signature, area), number in states.items():
                if area < largest_area:
                    following[with_cell(signature, x), area + 1] += number
                if emptied := without_cell(signature, x):
                    following[emptied, area] += number
            states = following
        # The first row must have a cell. After any row, a shape may end if it is connected and has the full width.
        states = Counter({(signature, area): number for (signature, area), number in states.items() if area})
        for ((labels, touched_left, touched_right), area), number in states.items():
            if max(labels) == 1 and touched_left and touched_right:
                found[area] += number
    return found


def polyominoes(largest_area: int) -> list[int]:
    """The number of fixed polyominoes of each area from 1 on.

    >>> polyominoes(6)
    [1, 2, 6, 19, 63, 216]
    """
    found = sum((of_width(width, largest_area) for width in range(1, largest_area + 1)), Counter[int]())
    return [found[area] for area in range(1, largest_area + 1)]

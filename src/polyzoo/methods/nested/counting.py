"""L-convex polyominoes by area, width and height, from the lowest columns up."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

Series = NDArray[np.object_]
"""The numbers of shapes, by area and then by width. An axis of length 1 is not followed."""


def _with_columns(series: Series, height: int) -> Series:
    """With one or more columns of that height added. That multiplies it by x·q^h / (1 − x·q^h)."""
    (areas, widths), found = series.shape, np.zeros_like(series)
    if areas == 1:
        found[:, 1:] = np.cumsum(series[:, :-1], axis=1)
        return found
    new, old = (slice(1, None), slice(-1)) if widths > 1 else (slice(None), slice(None))
    for area in range(height, areas, height):
        before = slice(area - height, min(area, areas - height))
        found[area : area + height, new] = series[before, old] + found[before, old]
    return found


def by_heights(area: int, width: int, tallest: int) -> Iterator[tuple[Series, Series]]:
    """For the heights 1, 2, …: the ways to put lower columns beside a column of that height, and the whole shapes.

    The area or the width is not followed if its limit is 0.

    >>> sum(shapes for _, shapes in by_heights(5, 0, 5))[:, 0].tolist()
    [0, 1, 2, 6, 15, 35]
    """
    beside = np.zeros((area + 1, width + 1), object)
    beside[0, 0], lower = 1, np.zeros_like(beside)
    for height in range(1, tallest + 1):
        shapes = _with_columns(beside, height)
        yield beside, shapes
        # k ≥ 1 columns go on the two sides in k + 1 ways: all on the left, all on the right, or some on each.
        newest = 2 * shapes + _with_columns(shapes, height)
        # One more row gives two places to the newest columns, and one more to each lower group.
        beside, lower = beside + lower + 2 * newest, lower + newest

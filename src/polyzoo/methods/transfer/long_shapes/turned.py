"""The longest shapes that a half-turn fixes, from the shorter ones. The manual has the proof.

Such a shape is a head, some middle blocks, a centre, and then the images of those blocks. So at each level k, its
series in the number of lines has the denominator (1 − 2z²)^m, with m = ⌊k/2⌋ + 1, and a polynomial part of degree k at
most. Past k lines, the numbers therefore satisfy a known recurrence of order 2m.
"""

from collections import Counter
from math import comb

from polyzoo.geometry.statistics import AREA, HEIGHT, WIDTH
from polyzoo.methods.transfer.engine.advancing import FinishedShapes
from polyzoo.methods.transfer.long_shapes.joining import InconsistentSweepsError
from polyzoo.methods.transfer.rules.diagonal import parities
from polyzoo.methods.transfer.rules.tags import Tags


def _by_lines(totals: FinishedShapes, narrow: int) -> Counter[tuple[int, int]]:
    """By lines and level. A shape with more rows than its width also stands for its transpose."""
    found: Counter[tuple[int, int]] = Counter()
    for (tag, area), number in totals.items():
        values = Tags(AREA).values(tag, area)
        for lines in {values[WIDTH], values[HEIGHT]}:
            if lines <= narrow:
                found[lines, area - lines] += number * 2 // len(parities(values[WIDTH]))
    return found


def with_long_shapes(area: int, narrow: int, totals: FinishedShapes) -> FinishedShapes:
    """From the sweeps up to the width `narrow`. In the result, each shape stands for itself alone."""
    shapes = _by_lines(totals, narrow)
    for level in range(area - narrow):
        order = level // 2 + 1
        for lines in range(level + 2 * order + 1, area - level + 1):
            earlier = (comb(order, i) * (-2) ** i * shapes[lines - 2 * i, level] for i in range(1, order + 1))
            predicted = -sum(earlier)
            if lines <= narrow and predicted != shapes[lines, level]:
                raise InconsistentSweepsError
            shapes[lines, level] = predicted
    found: FinishedShapes = Counter()
    for (lines, level), number in shapes.items():
        found[1, lines + level] += number
    return found

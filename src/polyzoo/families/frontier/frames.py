"""What the kernels of all sweeps by cells share."""

from polyzoo.families.frontier.lanes import Lanes, lanes, like, reversed_bits, store, where
from polyzoo.families.frontier.marks import Weights
from polyzoo.families.frontier.rules import DEAD
from polyzoo.runtime.compiled import Array, inlined

LEFT, RIGHT = 1, 2
BOTH_SIDES = LEFT | RIGHT


def sides_at(column: int, width: int) -> int:
    return (LEFT if column == 0 else 0) | (RIGHT if column == width - 1 else 0)


@inlined
def mirrored(bits: Lanes, length: Lanes) -> Lanes:
    return reversed_bits(bits << 1) >> 63 - length


@inlined
def ending(key: Lanes, base: int, width: int, height: int) -> Lanes:
    """The key of a finished shape, which `Marks.values` reads."""
    return DEAD - 1 - (key >> base << 24 | height << 12 | width)


@inlined
def marked(key: Lanes, weights: Weights, starts_column: Lanes, starts_row: Lanes) -> tuple[Lanes, Lanes]:
    """After a filled cell: the key with its tags raised, and the gain in size. The flags are 0 or 1."""
    column, row = 0 - starts_column, 0 - starts_row
    tags = weights[3] + (column & weights[4]) + (row & weights[5])
    return where(key < 0, key, key + (like(tags, key) << weights[6])), weights[0] + (column & weights[1]) + (
        row & weights[2]
    )


@inlined
def store_choices(choices: Array, i: int, size: int, empty: Lanes, filled: Lanes, gain: Lanes) -> None:
    store(choices, i, size, empty)
    store(choices, size + i, 2 * size, filled)
    store(choices, 2 * size + i, 3 * size, lanes(0))
    store(choices, 3 * size + i, 4 * size, lanes(gain))

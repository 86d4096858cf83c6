"""What the kernels of all sweeps by cells share."""

from polyzoo.methods.transfer.engine.lanes import Lanes, lanes, like, reversed_bits, store, where
from polyzoo.methods.transfer.engine.rule_set import DEAD
from polyzoo.methods.transfer.rules.tags import Increments
from polyzoo.runtime.compiled import Array, inlined

LEFT, RIGHT = 1, 2
BOTH_SIDES = LEFT | RIGHT
EVEN_BITS = 0x5555555555555555


def sides_at(column: int, width: int) -> int:
    return (LEFT if column == 0 else 0) | (RIGHT if column == width - 1 else 0)


@inlined
def mirrored(bits: Lanes, length: Lanes) -> Lanes:
    return reversed_bits(bits << 1) >> (63 - length)


@inlined
def spread_out(bits: Lanes) -> Lanes:
    """Bit i goes to bit 2i."""
    bits = (bits | (bits << 16)) & 0x0000FFFF0000FFFF
    bits = (bits | (bits << 8)) & 0x00FF00FF00FF00FF
    bits = (bits | (bits << 4)) & 0x0F0F0F0F0F0F0F0F
    bits = (bits | (bits << 2)) & 0x3333333333333333
    return (bits | (bits << 1)) & EVEN_BITS


@inlined
def squeezed(bits: Lanes) -> Lanes:
    """Bit 2i goes to bit i. The odd bits must be 0."""
    bits = (bits | (bits >> 1)) & 0x3333333333333333
    bits = (bits | (bits >> 2)) & 0x0F0F0F0F0F0F0F0F
    bits = (bits | (bits >> 4)) & 0x00FF00FF00FF00FF
    bits = (bits | (bits >> 8)) & 0x0000FFFF0000FFFF
    return (bits | (bits >> 16)) & 0xFFFFFFFF


@inlined
def ending(signature: Lanes, base: int, width: int, height: int) -> Lanes:
    """The signature of a finished shape, which `Tags.values` reads."""
    return DEAD - 1 - (((signature >> base) << 24) | (height << 12) | width)


@inlined
def marked(signature: Lanes, increments: Increments, starts_column: Lanes, starts_row: Lanes) -> tuple[Lanes, Lanes]:
    """After a filled cell: the signature with its tags raised, and the weight. The flags are 0 or 1."""
    column, row = 0 - starts_column, 0 - starts_row
    tags = increments[3] + (column & increments[4]) + (row & increments[5])
    weight = increments[0] + (column & increments[1]) + (row & increments[2])
    return where(signature < 0, signature, signature + (like(tags, signature) << increments[6])), weight


@inlined
def store_choices(choices: Array, i: int, size: int, empty: Lanes, filled: Lanes, weight: Lanes) -> None:
    store(choices, i, size, empty)
    store(choices, size + i, 2 * size, filled)
    store(choices, 2 * size + i, 3 * size, lanes(0))
    store(choices, 3 * size + i, 4 * size, lanes(weight))

"""A boundary line and its image under a half-turn, which faces it. Bit x of a word is column x.

image      b' . . a' . . a'      Half of the shape lies below the boundary line, and the other half above its image. The
boundary line   a  . . a  . . b       shape is connected just if they link all these letters: here a, b', a' and b.
"""

from polyzoo.methods.transfer.engine.lanes import Lanes, any_lane, highest_bit, lanes, popcount, trailing_zeros, where
from polyzoo.methods.transfer.rules.frames import mirrored
from polyzoo.methods.transfer.rules.partitions import EARLIER, LATER
from polyzoo.runtime.compiled import Array, inlined, reversed_bits


@inlined
def image_of(columns: int, width: int) -> int:
    return reversed_bits(columns << 1) >> (63 - width)


@inlined
def _components(columns: int, links: int, found: Array, arches: Array) -> int:
    """Puts the columns of each into `found`, and gives their number. Each run of columns has two bits of `links`."""
    number = depth = 0
    while columns:
        run = columns & ~(columns + (columns & -columns))
        if links & EARLIER:
            depth -= 1
            found[arches[depth]] |= run
        else:
            found[number], arches[depth] = run, number
            number += 1
        depth += links & LATER
        columns, links = columns ^ run, links >> 2
    return number


@inlined
def joins_its_image(columns: int, links: int, width: int, reach: int, scratch: Array) -> tuple[bool, int]:
    """Whether the whole is connected, and the boundary line's number of components. Cells touch `reach` columns aside.

    If one component reaches all the others, its image reaches all of theirs; and the two sets touch.
    """
    components = scratch[0]
    number = _components(columns, links, components, scratch[1])
    reached, before, touched = components[0], 0, 0
    while reached != before:
        before, touched = reached, 0
        near = image_of((reached << reach) | (reached >> reach), width)
        for i in range(number):
            touched |= components[i] if components[i] & near else 0
        near = image_of((touched << reach) | (touched >> reach), width)
        for i in range(number):
            reached |= components[i] if components[i] & near else 0
    return reached == columns and touched != 0, number


@inlined
def under_arches(starts: Lanes, links: Lanes) -> Lanes:
    """The bits from the first start of each component up to its last."""
    covered = depth = lanes(0)
    while any_lane(starts):
        here, starts = starts & (0 - starts), starts & (starts - 1)
        depth += (links & 1) - ((links >> 1) & 1)
        covered |= where(depth > 0, (starts & (0 - starts)) - here, 0)
        links >>= 2
    return covered


@inlined
def columns_to_cross(covered: Lanes, width: int, has_touched: Lanes) -> Lanes:
    """A path between the boundary line and its image crosses every column that no component of either spans."""
    covered |= mirrored(covered, width)
    return where(has_touched, highest_bit(covered) + 1 - trailing_zeros(covered), width) - popcount(covered)

"""What both kernels do with a shape that they have grown: count it, and keep it if it was picked."""

from typing import NamedTuple

from polyzoo.runtime.compiled import Array, inlined

UNQUEUED = 1 << 30
"""The place in the queue of a cell that touches no cell of the shape."""

_MET, SEEN, CAUGHT = range(3)


class Share(NamedTuple):
    """The subtrees at `depth` are dealt to the `pieces` in turn. The shapes above them belong to piece 0."""

    piece: int
    pieces: int
    depth: int


class Record(NamedTuple):
    """A shape is counted in `counts`, at the sum of its statistics times the `strides`.

    The shapes at the places where `members` is true are numbered as they come. Those whose numbers are in `picks` are
    copied into the rows of `caught`. `progress` has the subtrees met, the members seen and the shapes caught.
    """

    strides: Array
    counts: Array
    members: Array
    picks: Array
    caught: Array
    progress: Array


@inlined
def is_in_share(record: Record, share: Share) -> bool:
    """Whether the next subtree is this piece's."""
    record.progress[_MET] += 1
    return bool(record.progress[_MET] % share.pieces == share.piece)


@inlined
def restart_dealing(record: Record) -> None:
    record.progress[_MET] = 0


@inlined
def record_shape(record: Record, index: int, description: Array, length: int) -> None:
    """The first entries of the description are what is kept of a shape that was picked."""
    record.counts[index] += 1
    if len(record.members) and record.members[index]:
        caught = record.progress[CAUGHT]
        if caught < len(record.picks) and record.picks[caught] == record.progress[SEEN]:
            for i in range(length):
                record.caught[caught, i] = description[i]
            record.progress[CAUGHT] += 1
        record.progress[SEEN] += 1

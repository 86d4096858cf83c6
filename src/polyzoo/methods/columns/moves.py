"""An automaton's cones as operations on rows, where a row has one entry for each height of the last column.

A generator that lengthens only the left column becomes a running sum down the source row, and one that
lengthens only the right column a running sum up the target row. One generator that lengthens both becomes
the stride of a slice. All others are unrolled, which costs a factor of the height each.
"""

from collections import Counter
from typing import NamedTuple

from polyzoo.automata.automaton import Automaton
from polyzoo.automata.cones import WeightedStep, Weights, added


class Shift(NamedTuple):
    """As much of a step as the statistics can see."""

    left: int
    right: int
    rise: int
    bottom: int
    weights: Weights

    def plus(self, other: "Shift") -> "Shift":
        left, right, rise, bottom = (a + b for a, b in zip(self[:4], other[:4], strict=True))
        return Shift(left, right, rise, bottom, added(self.weights, other.weights))


Shifts = tuple[Shift, ...]


class Move(NamedTuple):
    source: int
    down: Shifts
    apex: Shift
    stride: Shift | None
    unrolled: Shifts
    up: Shifts
    target: int


def moves_of(automaton: Automaton, reads_rise: bool, reads_bottom: bool) -> Counter[Move]:
    def seen(part: WeightedStep) -> Shift:
        step, rise = part.step, part.step.rise(automaton.lattice.sides)
        return Shift(step.left, step.right, rise * reads_rise, step.bottom * reads_bottom, part.weights)

    moves: Counter[Move] = Counter()
    for source, cone, target in automaton.weighted_transitions():
        shifts = sorted(map(seen, cone.generators))
        both = [shift for shift in shifts if shift.left and shift.right]
        strides = [shift for shift in both if not shift.rise and not shift.bottom]
        stride = min(strides, key=lambda shift: any(shift.weights), default=None)
        if stride:
            both.remove(stride)
        down = tuple(shift for shift in shifts if not shift.right)
        up = tuple(shift for shift in shifts if not shift.left)
        moves[Move(source, down, seen(cone.apex), stride, tuple(both), up, target)] += 1
    return moves


def unroll(moves: Counter[Move], tallest: int) -> Counter[Move]:
    while any(move.unrolled for move in moves):
        shorter: Counter[Move] = Counter()
        for move, copies in moves.items():
            apex = move.apex
            while max(apex.left, apex.right) <= tallest:
                shorter[move._replace(apex=apex, unrolled=move.unrolled[1:])] += copies
                if not move.unrolled:
                    break
                apex = apex.plus(move.unrolled[0])
        moves = shorter
    return moves

"""A step is the passage from one column to the next. All the steps of a lattice form a few cones.

    . #      left = 3, right = 3    the two heights
    # #      top = 1, bottom = 1    how far each end rises
    # #      overlap = 2            the shared edges
    # .

A cone is the set apex + k₁·g₁ + k₂·g₂ + …, over all whole kᵢ ≥ 0, with independent generators gᵢ.
"""

from typing import NamedTuple


class Step(NamedTuple):
    left: int
    right: int
    top: int
    bottom: int
    overlap: int

    def rise(self, sides: int) -> int:
        """The edges on the left of the right column that it does not share, if a cell has so many sides there."""
        return sides * self.right - self.overlap

    def plus(self, other: "Step", times: int = 1) -> "Step":
        a, b, c, d, e = self
        v, w, x, y, z = other
        return Step(a + times * v, b + times * w, c + times * x, d + times * y, e + times * z)


class Cone(NamedTuple):
    apex: Step
    generators: tuple[Step, ...]


THICKER = Step(1, 1, 0, 0, 1)
"""Both columns get one more cell, and these share an edge.

In each generator below, one column gets a cell at an end.
"""

TOP_UP, TOP_DOWN = Step(0, 1, 1, 0, 0), Step(1, 0, -1, 0, 0)
BOTTOM_UP, BOTTOM_DOWN = Step(1, 0, 0, 1, 0), Step(0, 1, 0, -1, 0)

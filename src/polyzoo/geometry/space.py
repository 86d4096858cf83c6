"""The conditions of polycubes. Some have the name of a condition in the plane, and stand for it in space."""

from collections import Counter
from dataclasses import dataclass, field
from functools import partial

from polyzoo.geometry.cells import Cells, translated, unit_steps
from polyzoo.geometry.lattices.catalogue import WITH_LAYERS
from polyzoo.geometry.lattices.hypercubic import HIGHEST_DIMENSION
from polyzoo.geometry.properties import Condition, Orientation


@dataclass(frozen=True, eq=False, repr=False)
class InSpace(Condition):
    convex_along: range = field(default=range(0), kw_only=True)
    """The axes, by their numbers. A lattice may have fewer."""


def gap_along(axes: range, cells: Cells) -> str | None:
    """Convex: on each line in the direction of one of these axes, just one cell has no cell after it."""
    for axis, step in enumerate(unit_steps(len(min(cells)))):
        ends = sorted(cell for cell in cells if axis in axes and translated(cell, step) not in cells)
        on_lines = Counter(cell[:axis] + cell[axis + 1 :] for cell in ends)
        if broken := [cell for cell in ends if on_lines[cell[:axis] + cell[axis + 1 :]] > 1]:
            return f"there is a gap between the cell {broken[0]} and another of its line"
    return None


def unsupported(cells: Cells) -> str | None:
    """Directed: each cell but the first is one step on from another."""
    steps = unit_steps(len(source := min(cells)))
    missed = cells - {source} - {translated(cell, step) for cell in cells for step in steps}
    return f"the cell {min(missed)} is not reached from {source}" if missed else None


def _convex(name: str, told: str, axes: range, axis: int | None = None) -> InSpace:
    return InSpace(
        name,
        f"the cells of each line along {told} are consecutive",
        WITH_LAYERS.all(partial(gap_along, axes)),
        share=0.92 if len(axes) == 1 else 0.8,
        orientation=Orientation(f"convex along {len(axes)} of the axes of space"),
        axis=axis,
        convex_along=axes,
    )


DIRECTED_IN_SPACE = InSpace(
    "directed",
    "some cell reaches every other by steps that raise a coordinate",
    WITH_LAYERS.all(unsupported),
    share=0.8,
)
IN_SPACE = (
    _convex("row-convex", "the x axis", range(1), 0),
    _convex("column-convex", "the y axis", range(1, 2), 1),
    _convex("depth-convex", "the z axis", range(2, 3), 2),
    _convex("convex", "an axis", range(HIGHEST_DIMENSION)),
    DIRECTED_IN_SPACE,
)

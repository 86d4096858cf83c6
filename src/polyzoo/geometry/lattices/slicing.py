"""Parallel lines at which the long shapes of a lattice fall apart."""

from typing import NamedTuple


class SlicingCosts(NamedTuple):
    """Fits to measured numbers of states. They only serve to estimate costs.

    The bands up to a width of 10 rows have `across` states for each level, and each further row multiplies that by
    `a_row`. The blocks of excess 4 and level 20 have `along` states. That grows as these two powers of their excess and
    of their level.
    """

    across: float
    a_row: float
    along: float
    power_of_excess: float
    power_of_level: float


class Slicing(NamedTuple):
    """A cell touches only cells of its own line, of the line before and of the line after.

    `pruning` names the pruning bound, as in `RowSweep`. Neighbouring cells of a line are `stride` columns apart, and
    touch if the line `is_joined`. A cell touches so many cells of the line before as its line `reaches`. That has two
    entries where two kinds of line alternate, as ▲ and ▼ do in a row of triangles.
    """

    pruning: str
    stride: int
    reaches: tuple[int, ...]
    is_joined: bool
    costs: SlicingCosts
    is_diagonal: bool = False
    """Whether the lines are the diagonals of the square lattice. Otherwise they make up the rows of its `RowSweep`."""

    @property
    def period(self) -> int:
        """The number of lines in a row."""
        return len(self.reaches)

    @property
    def parts_polygons(self) -> bool:
        """Whether the lines are the rows of a grid. Then a shape is a polygon just if each of its parts is."""
        return self.reaches == (1,)

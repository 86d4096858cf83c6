"""Where the narrow shapes end and the long ones begin, and which blocks are then needed."""

from typing import NamedTuple


class Split(NamedTuple):
    """To count up to the `area`, the shapes with at most `narrow` rows are swept across. A row has `period` lines.

    The level of a shape is its area less the least area for its number of rows.

    >>> split = Split(area=64, narrow=28, period=1)
    >>> split.level, split.excess
    (35, 8)
    """

    area: int
    narrow: int
    period: int

    def least_area(self, rows: int) -> int:
        """One cell in each line. The first and the last row need only one of their lines."""
        return self.period * (rows - 2) + 2

    @property
    def level(self) -> int:
        """The highest of a shape with more rows."""
        return self.area - self.least_area(self.narrow + 1)

    @property
    def excess(self) -> int:
        """The most cells, beyond two a line, of the blocks that are needed."""
        return self.level - self.least_area(self.narrow - 1)

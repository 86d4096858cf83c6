"""One shape, as users get it."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from polyzoo.api.arguments import lattice_called
from polyzoo.api.result import Result, writes
from polyzoo.geometry.cells import Cell
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.io import drawings
from polyzoo.io.pictures import as_text


@dataclass(frozen=True, repr=False)
class Shape(Result):
    """Its cells (x, y) in order, with y upward and the bounding box's lower left corner at (0, 0).

    On the honeycomb `lattice`, the least x may be 1 or 2, since not every translation keeps the cells. In space a cell
    is (x, y, z), and where a period has several sites it is (x, y, site).
    """

    cells: tuple[Cell, ...]
    lattice: str = field(default="square", compare=False)
    _known: Lattice | None = field(default=None, compare=False, kw_only=True)

    @classmethod
    def _on(cls, lattice: Lattice, cells: tuple[Cell, ...]) -> "Shape":
        """It keeps the lattice itself, since a file may change."""
        return cls(cells, lattice.name, _known=lattice)

    @property
    def _lattice(self) -> Lattice:
        return self._known or lattice_called(self.lattice)

    def __iter__(self) -> Iterator[Cell]:
        return iter(self.cells)

    def __len__(self) -> int:
        return len(self.cells)

    def to_png(self) -> bytes:
        """The picture, as the bytes of a PNG file."""
        return drawings.as_png([self.cells], self._lattice)

    @writes("text")
    def _as_text(self) -> str:
        return as_text(self.cells, self._lattice)

    @writes("json")
    def _as_json(self) -> str:
        return str([list(cell) for cell in self.cells])

    @writes("svg")
    def _as_svg(self) -> str:
        return drawings.as_svg([self.cells], self._lattice)

    @writes("tikz")
    def _as_tikz(self) -> str:
        return drawings.as_tikz(self.cells, self._lattice)

    def _repr_svg_(self) -> str:
        return self._as_svg()

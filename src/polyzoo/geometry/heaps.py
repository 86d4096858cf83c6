"""A shape as a heap of dimers (Bousquet-Mélou and Rechnitzer, 2002).

Turn the shape by 45°, and let its cell (x, y) be a dimer at the position x − y and the level x + y. A dimer with none
under it is *minimal*. Each dimer belongs to the *pyramid* of the leftmost minimal dimer that is anywhere under it.
"""

from collections import defaultdict
from itertools import pairwise

from polyzoo.geometry.cells import Cell, Cells, moved
from polyzoo.geometry.lattices.lattice import Lattice


def _position(cell: Cell) -> int:
    return cell[0] - cell[1]


def pyramids(cells: Cells) -> list[list[Cell]]:
    """From left to right. Each has its minimal dimer first."""
    owner_on_top, found = dict[int, int](), defaultdict[int, list[Cell]](list)
    for cell in sorted(cells, key=lambda cell: (sum(cell), cell)):
        position = _position(cell)
        under = (owner_on_top[each] for each in range(position - 1, position + 2) if each in owner_on_top)
        owner_on_top[position] = min(under, default=position)
        found[owner_on_top[position]].append(cell)
    return [found[owner] for owner in sorted(found)]


def unstacked(lattice: Lattice, cells: Cells) -> str | None:
    """Stacked directed: each pyramid is a directed animal, lies partly under the last, and touches an earlier one."""
    parts, earlier = pyramids(cells), set[Cell]()
    for part in parts:
        reached = {moved(cell, step) for cell in part for step in lattice.forward}
        if missed := [cell for cell in part[1:] if cell not in reached]:
            return f"the cell {missed[0]} is not reached from {part[0]}"
        if earlier and earlier.isdisjoint(reached):
            return f"the directed animal from {part[0]} touches none to its left"
        earlier.update(part)
    for last, part in pairwise(parts):
        if min(map(_position, part)) > max(map(_position, last)) + 1:
            return f"the directed animal from {part[0]} does not lie under that from {last[0]}"
    return None

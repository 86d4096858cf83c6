"""Multi-directed animals, through connected heaps of dimers (Bousquet-Mélou and Rechnitzer, 2002).

A heap is connected if its positions form an interval. It is given by the number of dimers in each position, and by how
each two neighbouring columns interleave. Columns of a and b dimers do so in C(a + b, a) ways.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import comb

from polyzoo.algebra.rational_functions import ONE, symbol
from polyzoo.citations import CONNECTED_HEAPS
from polyzoo.equations.answer import Answer, Heading
from polyzoo.equations.linear import LinearSystem, Term
from polyzoo.equations.solvers.catalogue import solve_linear
from polyzoo.geometry.cells import Cells
from polyzoo.geometry.statistics import AREA
from polyzoo.methods.heaps.compositions import by_last_part, interleavings
from polyzoo.methods.heaps.dimers import dropped, multi_directed_animal_of, without_stacks
from polyzoo.planning.problem import Problem

_COLUMNS = (
    "The animals are connected heaps of dimers, and s marks the dimers in the last position. A column of a dimers and "
    "the next, of b, interleave in C(a + b, a) ways. Summing over b gives the equation."
)
_STRICT = "On the square lattice the heap is strict. So a dimer weighs q/(1 + q), which undoes stacking."


def solve_connected(problem: Problem) -> Iterator[Answer]:
    """By area alone."""
    cell, is_strict = problem.weight([AREA]), bool(problem.shapes.lattice.has_strict_heaps)
    dimer = (cell / (1 + cell) if is_strict else cell) * symbol("s")
    moved = 1 / (1 - dimer)
    equation = {None: dimer * moved, Term("G", moved): moved, Term("G", ONE): -ONE}
    answer = solve_linear(LinearSystem("s", {"G": equation}, {Term("G", ONE): ONE}, lowest=1), problem.grading, False)
    told = [_COLUMNS, _STRICT] if is_strict else [_COLUMNS]
    yield replace(answer, derivation=(Heading("Heaps", (CONNECTED_HEAPS,)), *told, *answer.derivation))


def _interleaved(positions: list[int], new: int, dimers: int, rank: int) -> list[int]:
    """An order to drop the dimers in, with a new column to the left. `rank` numbers its interleaving with the last."""
    merged, waiting = [], positions.count(new + 1)
    for position in positions:
        if position == new + 1:
            while rank >= (with_the_old_first := comb(waiting - 1 + dimers, dimers)):
                merged.append(new)
                rank, dimers = rank - with_the_old_first, dimers - 1
            waiting -= 1
        merged.append(position)
    return merged + [new] * dimers


class HeapRanking:
    """Numbers the connected heaps of `dimers` dimers. Those give the animals of that area, each equally often.

    On the square lattice, a heap gives the strict one in which each stack is one dimer. A strict heap of n dimers comes
    from C(dimers − 1, n − 1) heaps. Where it has another size, there is no animal.
    """

    def __init__(self, area: int, dimers: int, is_strict: bool) -> None:
        self.area, self.dimers, self.is_strict = area, dimers, is_strict
        self.weights = interleavings(dimers)
        self.by_last = by_last_part(self.weights)
        self.total = sum(self.by_last[dimers])

    def shape(self, rank: int) -> Cells | None:
        positions: list[int] = []
        left, column, position = self.dimers, 0, 0
        while left:
            before, column = column, 1
            while rank >= (ways := self.weights[before][column] * self.by_last[left][column]):
                rank, column = rank - ways, column + 1
            rank, interleaving = divmod(rank, self.weights[before][column])
            positions = _interleaved(positions, position, column, interleaving)
            left, position = left - column, position - 1
        heap = without_stacks(dropped(positions)) if self.is_strict else dropped(positions)
        return multi_directed_animal_of(heap) if len(heap) == self.area else None

"""The layer equations of L-convex polyominoes. Columns are added from the lowest up, and s marks the last height."""

from collections.abc import Iterator
from dataclasses import replace

from polyzoo.algebra.rational_functions import ONE, symbol
from polyzoo.citations import LAYERS
from polyzoo.equations.answer import Answer, Heading
from polyzoo.equations.linear import Form, LinearSystem, Term, combined
from polyzoo.equations.solvers.catalogue import solve_linear
from polyzoo.geometry.statistics import AREA, HEIGHT, HORIZONTAL, VERTICAL, WIDTH
from polyzoo.planning.derivatives import with_its_moment
from polyzoo.planning.problem import Problem

_NESTED = (
    "Of any two columns of an L-convex polyomino, one covers the rows of the other. So the columns are added from the "
    "lowest up, and ⟦s⟧ marks the height of the last. A column that is ⟦d⟧ cells taller covers it in ⟦d + 1⟧ ways."
)
_UNKNOWNS = (
    "Columns of one height go first to the left of the middle, and then to the right. ⟦L⟧ counts the lists whose last "
    "column is on the left, and ⟦R⟧ those where it is on the right. ⟦T⟧ counts the finished shapes, whose last columns "
    "are the tallest and stand in the middle."
)
_FOLLOWS = {"L": "L", "R": "LR", "T": "T"}


def _layer_system(problem: Problem) -> LinearSystem:
    column, row = problem.weight([HORIZONTAL, WIDTH]), problem.weight([VERTICAL, HEIGHT])
    cell = problem.weight([AREA]) * symbol("s")
    first, taller = column * row * cell / (1 - row * cell), column * (1 / (1 - row * cell) ** 2 - 1)
    equations: dict[str, Form] = {
        name: combined(
            [
                (None, first),
                *((Term(lower, cell), taller) for lower in "LR"),
                *((Term(level, cell), column) for level in before),
            ]
        )
        for name, before in _FOLLOWS.items()
    }
    return LinearSystem("s", equations, {Term("T", ONE): ONE}, lowest=1)


def solve_nested(problem: Problem) -> Iterator[Answer]:
    system, told = with_its_moment(_layer_system(problem.marked() if problem.moment else problem), problem)
    answer = solve_linear(system, problem.grading, as_last_resort=True)  # by area, they do not iterate
    yield replace(answer, derivation=(Heading("Layers", (LAYERS,)), _NESTED, _UNKNOWNS, *told, *answer.derivation))

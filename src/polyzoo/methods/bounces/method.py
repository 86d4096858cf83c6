"""The reach and the cost of the method for k-convex polyominoes."""

from collections.abc import Callable, Iterator
from functools import partial
from math import comb, prod
from typing import TYPE_CHECKING

from polyzoo.evidence import DERIVED
from polyzoo.geometry.conditions import COLUMN_CONVEX, NE_DIRECTED, ROW_CONVEX, SW_DIRECTED, FewTurns
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.geometry.properties import Condition, Statistic
from polyzoo.geometry.statistics import AREA, CLASSICAL, HALF_PERIMETER, HEIGHT, HORIZONTAL, VERTICAL, WIDTH
from polyzoo.language.shape_class import ShapeClass
from polyzoo.methods.bounces.columns import ByColumns
from polyzoo.methods.bounces.forests import ByForests
from polyzoo.methods.bounces.walks import Addition, weight_of_walks
from polyzoo.methods.columns.marks import Entry, Mark, Monomials
from polyzoo.planning.cost import OUT_OF_REACH, UNKNOWN_COST, Cost
from polyzoo.planning.method import Declined, Method, Offer
from polyzoo.planning.problem import Problem
from polyzoo.planning.request import Request, Subject, Table
from polyzoo.runtime.resources import Resources

if TYPE_CHECKING:
    from polyzoo.equations.answer import Answer

_MOST_TURNS_SOLVED = 12
_SECONDS_TO_START, _SECONDS_A_STATE, _BYTES_A_STATE = 0.1, 1e-5, 30

_ADDED: dict[Statistic, Callable[[Addition], int]] = {
    AREA: lambda gain: gain.cells,
    WIDTH: lambda gain: gain.columns,
    HORIZONTAL: lambda gain: gain.columns,
    HEIGHT: lambda gain: gain.rows,
    VERTICAL: lambda gain: gain.rows,
    HALF_PERIMETER: lambda gain: gain.columns + gain.rows,
}


def _turns(shapes: ShapeClass) -> int:
    return shapes.turns or 0


def _has_forests(request: Request) -> bool:
    """In a staircase, two cells need as many turns as the levels say, so the corners decide nothing."""
    shapes, upper_bound = request.shapes, request.upper_bound
    return SW_DIRECTED not in shapes.conditions and min(upper_bound[WIDTH], upper_bound[HEIGHT]) >= _turns(shapes) + 2


def _cost(request: Request) -> Cost:
    """The numbers of states are fitted to runs. By area, a state of the forests has k + 2 counters."""
    turns, upper_bound = _turns(request.shapes), request.upper_bound
    tallest, lines = upper_bound[HEIGHT], upper_bound[HALF_PERIMETER]
    states = tallest**3 * min(turns, tallest // 4, upper_bound[WIDTH]) // 4
    if _has_forests(request) and AREA in request.tracked:
        spare = min(max(upper_bound[AREA] - 2 * turns - 3, 0) // 2, lines)
        if min(spare, turns) > 100:
            return OUT_OF_REACH
        states += 14 * comb(spare + turns + 2, turns + 2)
    elif _has_forests(request):
        states += 15 * turns * lines**2
    weight = 1 + prod(upper_bound[each] for each in request.tracked) ** 0.5 / 20
    if states.bit_length() > 100:
        return OUT_OF_REACH
    return Cost(_SECONDS_TO_START + _SECONDS_A_STATE * states * weight, _BYTES_A_STATE * states * weight)


def _table(request: Request, resources: Resources) -> Table:
    tracked, shapes, upper_bound = request.tracked, request.shapes, request.upper_bound
    marks = Monomials([Mark(upper_bound[each]) for each in tracked])

    def scale_of(gain: Addition) -> Callable[[Entry], Entry]:
        scale = marks.column(tuple(_ADDED[each](gain) for each in tracked), 0)
        assert scale
        return scale if gain.ways == 1 else lambda weight: gain.ways * scale(weight)

    turns, is_directed, is_staircase = (
        _turns(shapes),
        NE_DIRECTED in shapes.conditions,
        SW_DIRECTED in shapes.conditions,
    )
    by_columns = ByColumns(turns, upper_bound[HEIGHT], not is_directed, not is_staircase)
    total = weight_of_walks(by_columns, marks.start(), scale_of)
    if _has_forests(request):
        total += weight_of_walks(ByForests(turns, is_directed, AREA in tracked), marks.start(), scale_of)
    return request.collect((dict(zip(tracked, values, strict=True)), count) for values, count in marks.terms(total))


class BouncePaths(Method):
    title, name = "bounce paths", "layers"
    conditions = frozenset({COLUMN_CONVEX, ROW_CONVEX, NE_DIRECTED, SW_DIRECTED})
    statistics = CLASSICAL
    symmetries = tuple(SQUARE.group)

    def knows(self, condition: Condition, lattice: Lattice) -> bool:
        return super().knows(condition, lattice) or isinstance(condition, FewTurns)

    def require_known(self, subject: Subject) -> None:
        super().require_known(subject)
        if _turns(subject.shapes) < 2:
            raise Declined("It needs 'k-convex(k)', with k at least 2.")
        if SW_DIRECTED in subject.shapes.conditions and NE_DIRECTED not in subject.shapes.conditions:
            raise Declined(f"It takes '{SW_DIRECTED}' only beside '{NE_DIRECTED}'.")

    def count(self, request: Request) -> Iterator[Offer[Table]]:
        yield Offer(_cost(request), DERIVED, partial(_table, request))

    def solve(self, problem: Problem) -> Iterator[Offer[Iterator["Answer"]]]:
        from polyzoo.methods.bounces.solution import solve_by_levels

        if problem.shapes.limited or AREA in problem.tracked + problem.summed:
            raise Declined("It solves by width and height, with no bounds.")
        if _turns(problem.shapes) > _MOST_TURNS_SOLVED:
            raise Declined(f"It solves 'k-convex(k)' for k up to {_MOST_TURNS_SOLVED}.")
        yield Offer(UNKNOWN_COST, DERIVED, partial(solve_by_levels, problem, _turns(problem.shapes)))

    def solve_moment(self, problem: Problem) -> Iterator[Offer[Iterator["Answer"]]]:
        """The equations are differentiated, and not their solution."""
        return self.solve(problem)

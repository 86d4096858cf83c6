"""Antidiagonal-convex classes, and diagonal-convex ones by symmetry, in polynomial time."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from polyzoo.evidence import DERIVED
from polyzoo.geometry.cells import Outline
from polyzoo.geometry.conditions import ANTIDIAGONAL_CONVEX, CORNER_DIRECTED, DIAGONAL_CONVEX
from polyzoo.geometry.statistics import AREA, OF_CELLS_AND_EDGES
from polyzoo.geometry.symmetry import IDENTITY, MIRROR
from polyzoo.methods.diagonals.by_area import AreaSweep
from polyzoo.methods.diagonals.ranking import DiagonalRanking
from polyzoo.methods.diagonals.sweep import DiagonalSweep
from polyzoo.planning.cost import UNKNOWN_COST, Cost
from polyzoo.planning.method import Declined, Method, Offer, Sampler
from polyzoo.planning.problem import Problem
from polyzoo.planning.ranking import MEMORY_TO_RANK, at_random, in_order
from polyzoo.planning.request import Request, Subject, Table

if TYPE_CHECKING:
    from polyzoo.equations.answer import Answer


def _ranked(request: Request) -> Offer[DiagonalRanking]:
    if request.shapes.limited:
        raise Declined("It lists and samples only classes with no bounds.")
    seconds, memory, *_ = DiagonalSweep(request).cost()
    return Offer(Cost(seconds, memory * MEMORY_TO_RANK), DERIVED, lambda resources: DiagonalRanking(request))


class Diagonals(Method):
    title, name = "diagonal layers", "layers"
    conditions = frozenset({ANTIDIAGONAL_CONVEX, DIAGONAL_CONVEX, *CORNER_DIRECTED})
    statistics = OF_CELLS_AND_EDGES
    symmetries = (IDENTITY, MIRROR)

    def require_known(self, subject: Subject) -> None:
        super().require_known(subject)
        if ANTIDIAGONAL_CONVEX not in subject.shapes.conditions:
            raise Declined("It needs convex diagonals.")

    def count(self, request: Request) -> Iterator[Offer[Table]]:
        sweep = DiagonalSweep(request)
        yield Offer(sweep.cost(), DERIVED, lambda resources: sweep.table())
        if AREA in request.tracked:
            upper_bounds = {each: request.upper_bound[each] for each in request.tracked if each is not AREA}
            by_area = AreaSweep(request.shapes, request.upper_bound[AREA], upper_bounds)
            yield Offer(by_area.cost(), DERIVED, lambda resources: request.collect(by_area.rows()))

    def members(self, request: Request) -> Iterator[Offer[Iterator[Outline]]]:
        yield _ranked(request).then(lambda ranking: in_order(ranking, request.shapes))

    def sample(self, request: Request) -> Iterator[Offer[Sampler]]:
        yield _ranked(request).then(lambda ranking: partial(at_random, ranking, request.shapes, ranking.total))

    def solve(self, problem: Problem) -> Iterator[Offer[Iterator["Answer"]]]:
        from polyzoo.methods.diagonals.solution import solve_by_diagonals

        if problem.shapes.limited:
            raise Declined("It solves only classes with no bounds.")
        for as_last_resort in False, True:
            yield Offer(
                UNKNOWN_COST, DERIVED, partial(solve_by_diagonals, problem, as_last_resort), rank=as_last_resort
            )

    def solve_moment(self, problem: Problem) -> Iterator[Offer[Iterator["Answer"]]]:
        """The equations are differentiated, and not their solution."""
        self.require_known(problem.marked())
        return self.solve(problem)

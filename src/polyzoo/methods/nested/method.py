"""The reach and the cost of the method for L-convex polyominoes."""

from collections.abc import Iterator
from functools import partial, reduce
from operator import add
from typing import TYPE_CHECKING

from polyzoo.evidence import DERIVED
from polyzoo.geometry.conditions import k_convex
from polyzoo.geometry.statistics import AREA, CLASSICAL, HEIGHT, HORIZONTAL, VERTICAL, WIDTH
from polyzoo.planning.cost import UNKNOWN_COST, Cost
from polyzoo.planning.method import Declined, Method, Offer, Sampler
from polyzoo.planning.problem import Problem
from polyzoo.planning.ranking import at_random
from polyzoo.planning.request import Request, Row, Subject, Table
from polyzoo.runtime.resources import Resources

if TYPE_CHECKING:
    from polyzoo.equations.answer import Answer

L_CONVEX = k_convex(1)
_SECONDS_TO_START, _SECONDS_AN_ENTRY, _BYTES_AN_ENTRY, _SERIES_HELD = 0.1, 5e-7, 60, 8


def _limits(request: Request) -> tuple[int, int, int]:
    """Those of `by_heights`. One of the area and the width must be followed."""
    tracked, upper_bound = set(request.tracked), request.upper_bound
    follows_the_width = AREA not in tracked or not {AREA, HEIGHT, VERTICAL}.issuperset(tracked)
    return upper_bound[AREA] * (AREA in tracked), upper_bound[WIDTH] * follows_the_width, upper_bound[HEIGHT]


def _reads_the_height(request: Request) -> bool:
    return not {AREA, WIDTH, HORIZONTAL}.issuperset(request.tracked)


def _table(request: Request, resources: Resources) -> Table:
    from polyzoo.methods.nested.counting import by_heights

    series = (shapes for _, shapes in by_heights(*_limits(request)))
    found = enumerate(series if _reads_the_height(request) else [reduce(add, series)], 1)
    rows: Iterator[Row] = (
        ({AREA: area, WIDTH: width, HORIZONTAL: width, HEIGHT: height, VERTICAL: height}, shapes[area, width])
        for height, shapes in found
        for area, width in zip(*(each.tolist() for each in shapes.nonzero()), strict=True)
    )
    return request.collect(rows)


def _cost(area: int, width: int, tallest: int, series_held: int) -> Cost:
    """A number has about as many bits as the shapes have columns, and fewer by area."""
    entries, words = (area + 1) * (width + 1), 1 + (area**0.5 if area else width) / 100
    seconds = _SECONDS_TO_START + _SECONDS_AN_ENTRY * entries * tallest * words
    return Cost(seconds, _BYTES_AN_ENTRY * entries * series_held * words)


def _sampler(request: Request, resources: Resources) -> Sampler:
    from polyzoo.methods.nested.ranking import NestedRanking

    ranking = NestedRanking(request.n, request.by == (AREA,))
    return partial(at_random, ranking, request.shapes, ranking.total)


class NestedColumns(Method):
    title, name = "nested columns", "layers"
    conditions = frozenset({L_CONVEX, *L_CONVEX.implies})
    statistics = CLASSICAL

    def require_known(self, subject: Subject) -> None:
        super().require_known(subject)
        if L_CONVEX not in subject.shapes.conditions:
            raise Declined(f"It needs '{L_CONVEX}'.")

    def count(self, request: Request) -> Iterator[Offer[Table]]:
        area, width, tallest = _limits(request)
        held = _SERIES_HELD + tallest * _reads_the_height(request)
        yield Offer(_cost(area, width, tallest, held), DERIVED, partial(_table, request))

    def sample(self, request: Request) -> Iterator[Offer[Sampler]]:
        if request.shapes.limited:
            raise Declined("It samples only with no bounds.")
        limits = (request.n, 0) if request.by == (AREA,) else (0, request.n)
        yield Offer(_cost(*limits, request.n, request.n), DERIVED, partial(_sampler, request))

    def solve(self, problem: Problem) -> Iterator[Offer[Iterator["Answer"]]]:
        from polyzoo.methods.nested.solution import solve_nested

        if problem.shapes.limited:
            raise Declined("It solves only with no bounds.")
        yield Offer(UNKNOWN_COST, DERIVED, lambda resources: solve_nested(problem))

    def solve_moment(self, problem: Problem) -> Iterator[Offer[Iterator["Answer"]]]:
        """The equations are differentiated, and not their solution."""
        self.require_known(problem.marked())
        return self.solve(problem)

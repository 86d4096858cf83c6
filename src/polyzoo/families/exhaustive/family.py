"""The exhaustive method's reach and cost."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from math import inf, prod
from typing import TYPE_CHECKING

from polyzoo.evidence import DERIVED
from polyzoo.families.exhaustive.reach import (
    AXES,
    COMPILED_CONDITIONS,
    LARGEST_SIDE,
    LARGEST_SYMMETRIC_SIDE,
    ceilings_of,
    shapes_grown,
)
from polyzoo.geometry.cells import Outline
from polyzoo.geometry.conditions import FIXED_BY_ONE, NE_DIRECTED
from polyzoo.geometry.lattice import SQUARE, TRIANGULAR
from polyzoo.geometry.statistics import HALF_PERIMETER, HEIGHT, VERTICAL, WIDTH
from polyzoo.geometry.symmetry import TRIVIAL
from polyzoo.language.shape_class import Bound
from polyzoo.planning.cost import Cost
from polyzoo.planning.family import Declined, Family, Offer, Sampler
from polyzoo.planning.request import Request, Subject, Table
from polyzoo.runtime.resources import BASE_MEMORY

if TYPE_CHECKING:
    from polyzoo.families.exhaustive.census import Search


def _cost(request: Request) -> Cost:
    most = ceilings_of(request)
    if max(most[WIDTH], most[HEIGHT]) > (
        LARGEST_SIDE if request.shapes.fixing_group == TRIVIAL else LARGEST_SYMMETRIC_SIDE
    ):
        return Cost(inf, 0)
    cells = prod(most[statistic] + 1 for statistic in request.tracked) * (most[VERTICAL] + 1)
    return Cost(1 + 7e-8 * shapes_grown(request), BASE_MEMORY + 32 * cells)


def _search(request: Request) -> "Search":
    from polyzoo.families.exhaustive.census import Search

    return Search(request)


def _of_one_size(request: Request) -> "Search":
    return _search(replace(request, shapes=request.shapes.within(Bound(request.by[0], "==", request.n))))


class Exhaustive(Family):
    title, method = "exhaustive search", "exhaustive"
    lattices = (SQUARE, TRIANGULAR)
    conditions = frozenset({*COMPILED_CONDITIONS, *FIXED_BY_ONE})
    statistics = frozenset({*AXES, HALF_PERIMETER})
    takes_rules = True
    saves_checkpoints = True

    def require_known(self, subject: Subject) -> None:
        super().require_known(subject)
        if subject.shapes.lattice is TRIANGULAR and subject.shapes.conditions != {NE_DIRECTED}:
            raise Declined("On the triangular lattice it grows directed animals only.")

    def count(self, request: Request) -> Iterator[Offer[Table]]:
        yield Offer(_cost(request), DERIVED, lambda resources: _search(request).table(resources))

    def members(self, request: Request) -> Iterator[Offer[Iterator[Outline]]]:
        yield Offer(_cost(request), DERIVED, lambda resources: _of_one_size(request).members())

    def sample(self, request: Request) -> Iterator[Offer[Sampler]]:
        yield Offer(_cost(request), DERIVED, lambda resources: partial(_of_one_size(request).drawn, resources.jobs))

"""The reach and the cost of the method for columns of at most two runs."""

from collections.abc import Iterator
from functools import partial

from polyzoo.evidence import DERIVED
from polyzoo.geometry.lattices.catalogue import WITH_COLUMNS
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.statistics import AREA, HEIGHT, WIDEST_GAP, WIDTH
from polyzoo.methods.runs.limits import OF_RUNS, limits_of, only_limits_runs
from polyzoo.planning.cost import Cost
from polyzoo.planning.method import Declined, Method, Offer
from polyzoo.planning.request import Request, Row, Subject, Table
from polyzoo.runtime import progress
from polyzoo.runtime.resources import Resources

_BITS_A_CELL = 3  # no lattice with columns has 8^n shapes of area n
_SECONDS_TO_START, _SECONDS_AN_ENTRY, _BYTES_AN_ENTRY = 0.1, 4e-7, 5


def reach_on(lattice: Lattice) -> int:
    """How many cells of the next column a cell touches, less one."""
    return sum(x == 1 for x, _ in lattice.beside((0, 0))) - 1


def _widest_gap(request: Request) -> int:
    return max(1, request.upper_bound[WIDEST_GAP])


def _rows(request: Request) -> Iterator[Row]:
    """The width is marked by a power of 2 so large that the counts are the digits of one number."""
    from polyzoo.methods.runs.counting import TwoRuns

    largest = request.upper_bound[AREA]
    bits = _BITS_A_CELL * largest * (WIDTH in request.tracked)
    columns = TwoRuns(reach_on(request.shapes.lattice), _widest_gap(request))
    with progress.task("Adding columns") as report:
        for area, layer in enumerate(columns.layers(largest, request.upper_bound[HEIGHT], mark=1 << bits)):
            report(area / largest)
            shapes = layer.connected
            if not bits:
                yield {AREA: area}, shapes
            for width in range(1, area + 1) if bits else ():
                yield {AREA: area, WIDTH: width}, (shapes >> (bits * width)) % (1 << bits)


def _table(request: Request, resources: Resources) -> Table:
    return request.collect(_rows(request))


def _cost(request: Request) -> Cost:
    area, gap = request.upper_bound[AREA], _widest_gap(request)
    entries = gap * area**3
    words = 1 + area * (area if WIDTH in request.tracked else 1) / 1000
    return Cost(_SECONDS_TO_START + _SECONDS_AN_ENTRY * entries * words, _BYTES_AN_ENTRY * entries * words)


class ColumnsOfTwoRuns(Method):
    title, name = "columns of two runs", "layers"
    lattices, conditions, statistics = WITH_COLUMNS, frozenset(), frozenset({AREA, WIDTH, *OF_RUNS})

    def require_known(self, subject: Subject) -> None:
        super().require_known(subject)
        if not only_limits_runs(subject) or (limits := limits_of(subject)).runs != 2 or limits.gap < 1:
            raise Declined("It needs 'most-runs <= 2', and takes the runs and the gaps in upper bounds only.")

    def count(self, request: Request) -> Iterator[Offer[Table]]:
        yield Offer(_cost(request), DERIVED, partial(_table, request))

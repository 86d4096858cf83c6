"""The reach and the cost of the sweeps for shapes with one symmetry. The cost formulas are fits to measured runs."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from typing import TYPE_CHECKING

from polyzoo.families.frontier.marks import KEY_BITS, Marks, marks_for
from polyzoo.families.frontier.plans import (
    LARGEST_SIZE,
    TOO_LARGE,
    Plan,
    by_copies,
    itself,
    more_states,
    with_its_transpose,
)
from polyzoo.geometry.conditions import FIXED_ON_SQUARES, POLYGON
from polyzoo.geometry.statistics import AREA, HALF_PERIMETER, HEIGHT, WIDTH
from polyzoo.geometry.symmetry import FLIP, HALF_TURN, MIRROR, TRANSPOSE, Symmetry
from polyzoo.planning.cost import power
from polyzoo.planning.request import Request

if TYPE_CHECKING:
    from polyzoo.families.frontier.rules import Rules

_LARGEST_TURNED_AREA, _LARGEST_MIRRORED_AREA = 56, 78  # their sweeps have keys of one word
_ACROSS_THE_WHOLE, _ACROSS_A_HALF = {AREA: (1.5e6, 1.54), HALF_PERIMETER: (6e5, 1.48)}, (5e5, 1.35)


def _half_turn_by_area(area: int) -> Plan:
    def sweeps() -> Sequence["Rules"]:
        from polyzoo.families.frontier.half_turn import half_turn_sweeps

        return half_turn_sweeps(area)

    states = 2.5e7 * power(1.345, area - 40)
    return Plan(states, 0.25 * states, sweeps, by_copies) if area <= _LARGEST_TURNED_AREA else TOO_LARGE


def _diagonal_by_area(area: int) -> Plan:
    def sweeps() -> Sequence["Rules"]:
        from polyzoo.families.frontier.mirrors import diagonal_mirror_sweeps

        return diagonal_mirror_sweeps(area)

    states = 2.3e6 * power(1.255, area - 40)
    return Plan(states, 0.25 * states, sweeps, by_copies) if area <= _LARGEST_MIRRORED_AREA else TOO_LARGE


def _in_rectangles(
    request: Request, marks: Marks, widest: int, fit: tuple[float, float], sweeps: Callable[[], Sequence["Rules"]]
) -> Plan:
    """`fit` has the states at size 26, and their growth with the size."""
    limit, rows = request.most[marks.size], max(request.most[WIDTH], request.most[HEIGHT])
    if 2 * widest + 5 + marks.bits > KEY_BITS or limit > LARGEST_SIZE:
        return TOO_LARGE
    states = more_states(marks) * min(fit[0] * power(fit[1], limit - 26), widest * rows * power(3, widest))
    return Plan(states, states * (8 + limit) / 20, sweeps, partial(itself, marks), width=widest)


def _half_turn(request: Request, marks: Marks, holes: bool) -> Plan:
    most = request.most
    widest, rows = min(most[WIDTH], most[HEIGHT], most[HALF_PERIMETER] // 2), max(most[WIDTH], most[HEIGHT])

    def sweeps() -> Sequence["Rules"]:
        from polyzoo.families.frontier.half_turn import HalfRectangle

        return [HalfRectangle(most[marks.size], width, rows, holes, marks) for width in range(1, widest + 1)]

    return _in_rectangles(request, marks, widest, _ACROSS_THE_WHOLE[marks.size], sweeps)._replace(
        read=partial(with_its_transpose, marks)
    )


def _axis(request: Request, marks: Marks, holes: bool, is_vertical: bool) -> Plan:
    most, limit = request.most, request.most[marks.size]
    across, along = (most[WIDTH], most[HEIGHT]) if is_vertical else (most[HEIGHT], most[WIDTH])
    half = (across + 1) // 2
    widest = min(half, along, (most[HALF_PERIMETER] + 1) // 3)

    def sweeps() -> Sequence["Rules"]:
        from polyzoo.families.frontier.mirrors import AlongAxis, FromAxis

        found: list[Rules] = []
        for width, between in product(range(1, widest + 1), (False, True)):
            found.append(AlongAxis(limit, width, along, holes, marks, between=between, turned=not is_vertical))
            found.append(FromAxis(limit, width, half, holes, marks, between=between, turned=is_vertical))
        return found

    return _in_rectangles(request, marks, widest, _ACROSS_A_HALF, sweeps)


def _diagonal(request: Request, marks: Marks, holes: bool) -> Plan:
    most = request.most
    widest = min(most[WIDTH], most[HEIGHT], most[HALF_PERIMETER] // 2)

    def sweeps() -> Sequence["Rules"]:
        from polyzoo.families.frontier.mirrors import UnderDiagonal

        return [UnderDiagonal(most[marks.size], width, width, holes, marks) for width in range(1, widest + 1)]

    return _in_rectangles(request, marks, widest, _ACROSS_THE_WHOLE[marks.size], sweeps)


def _only_symmetry(request: Request) -> Symmetry | None:
    """Where the class says nothing else, unless that its shapes are polygons."""
    said = request.shapes.conditions - {POLYGON}
    return next((min(each.symmetries) for each in FIXED_ON_SQUARES if said == {each}), None)


def symmetric_plans(request: Request) -> Iterator[Plan]:
    symmetry, holes = _only_symmetry(request), POLYGON not in request.shapes.conditions
    if holes and request.tracked == (AREA,) and symmetry in (HALF_TURN, TRANSPOSE):
        yield (_half_turn_by_area if symmetry == HALF_TURN else _diagonal_by_area)(request.most[AREA])
    for size in AREA, HALF_PERIMETER:
        # A half may pass the limit before what the two halves share is taken off.
        marks = marks_for(size, request.tracked, {size: 2 * request.most[size] + 2})
        if symmetry == HALF_TURN:
            yield _half_turn(request, marks, holes)
        elif symmetry == TRANSPOSE:
            yield _diagonal(request, marks, holes)
        elif symmetry in (MIRROR, FLIP):
            yield _axis(request, marks, holes, symmetry == MIRROR)

"""Bounds on every statistic of the shapes asked for, or the finding that there are infinitely many."""

from math import inf

from polyzoo.classes import extent
from polyzoo.classes.automaton import automaton_of, column_test
from polyzoo.classes.shape_class import Bound, ShapeClass
from polyzoo.errors import InputError
from polyzoo.methods.request import Request
from polyzoo.shapes.statistics import STATISTICS, smallest


def _tighten(most: dict[str, float], names: frozenset[str]) -> None:
    def cap(name: str, *bounds: float) -> None:
        most[name] = max(0, min([most[name], *(bound for bound in bounds if bound == bound)]))  # 0·inf is nan

    for _ in range(4):
        half = most["half-perimeter"]
        cap("area", half * half // 4, most["width"] * most["column"])
        cap("half-perimeter", most["area"] + 1, most["horizontal"] + most["vertical"])
        cap("horizontal", most["area"], half - 1, most["width"] if "column-convex" in names else inf)
        cap("vertical", most["area"], half - 1, most["height"] if "row-convex" in names else inf)
        cap("width", most["horizontal"])
        cap("height", most["vertical"])
        cap("column", most["height"])
        cap("perimeter", 2 * half)


def stated_limits(shapes: ShapeClass) -> dict[str, float]:
    """What follows from the class's bounds, and from its test on every column."""
    most = {name: shapes.most(name) for name in STATISTICS}
    most["column"] = extent.tallest_passing(column_test(shapes, "column")) if shapes.rules else inf
    _tighten(most, shapes.names)
    return most


def request_for(shapes: ShapeClass, by: tuple[str, ...], n: int) -> Request:
    most = stated_limits(shapes & ShapeClass(bounds=frozenset({Bound(by[0], "<=", n)})))
    if most["area"] == inf and shapes.rules:
        if most["width"] < inf:
            most["column"] = extent.tallest_column(automaton_of(shapes), int(most["width"]))
        elif most["height"] < inf:
            automaton = automaton_of(shapes, most["column"])
            most["width"] = extent.widest_shape(automaton, int(most["height"]), most["vertical"])
        _tighten(most, shapes.names)
    if any(most[name] < max(smallest(name), shapes.least(name)) for name in STATISTICS):
        most = dict.fromkeys(most, 0)
    if most["area"] == inf:
        free = "width" if most["width"] == inf else "height"
        finding = (
            f"No bound on the {free} follows from the rules, so there may be infinitely many shapes"
            if shapes.rules
            else "There are infinitely many shapes"
        )
        raise InputError(
            f"{finding} with {by[0]} at most {n}. Put area or half-perimeter first among the statistics, "
            f"or add a bound such as '{free} <= 10' to the class."
        )
    return Request(shapes, by, n, {name: int(bound) for name, bound in most.items()})

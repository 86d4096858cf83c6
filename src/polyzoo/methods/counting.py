"""Count a class by any statistics, with the method that suits it."""

from collections.abc import Sequence

from polyzoo.classes.shape_class import ShapeClass
from polyzoo.errors import LimitError
from polyzoo.methods.choose import choose
from polyzoo.methods.closed_form import ClosedForm
from polyzoo.methods.exhaustive.method import Exhaustive
from polyzoo.methods.layers.method import Layers
from polyzoo.methods.limits import request_for
from polyzoo.methods.method import Method, Resources
from polyzoo.methods.problem import Problem
from polyzoo.methods.request import Request, Table
from polyzoo.methods.transfer.method import Transfer

METHODS: Sequence[Method] = (Layers(), Transfer(), Exhaustive())
"""The methods that count shapes. Closed forms are checked against them."""

MAX_N = 1_000_000


def _as_counted(statistic: str) -> tuple[str, int]:
    """The statistic that the methods count in its place, and how many times larger it is than that."""
    return ("half-perimeter", 2) if statistic == "perimeter" else (statistic, 1)


def request_of(shapes: ShapeClass, by: Sequence[str], n: int) -> Request:
    counted = tuple(dict.fromkeys(_as_counted(name)[0] for name in by))
    return request_for(shapes, counted, n // _as_counted(by[0])[1])


def _table(
    shapes: ShapeClass, by: Sequence[str], n: int, methods: Sequence[Method], name: str | None, resources: Resources
) -> tuple[str, Table]:
    method = choose(methods, lambda size: request_of(shapes, by, size), min(n, MAX_N), name, resources)
    if n > MAX_N:
        raise LimitError(f"n is too large; the limit is {MAX_N:,}.")
    request = request_of(shapes, by, n)
    sources = [(request.by.index(counted), factor) for counted, factor in map(_as_counted, by)]
    table = method.count(request, resources) if request.most["area"] else {}
    return method.name, {tuple(key[i] * factor for i, factor in sources): count for key, count in table.items()}


def true_terms(problem: Problem, degree: int) -> Table:
    """The generating function up to that degree, from a method that counts shapes."""
    order = sorted(problem.by, key=lambda name: name not in problem.sizes)
    table = _table(problem.up_to(degree), order, degree, METHODS, None, Resources())[1]
    return {
        tuple(key[order.index(name)] for name in problem.by): count
        for key, count in table.items()
        if sum(key[: len(problem.sizes)]) <= degree
    }


def count_table(
    shapes: ShapeClass, by: Sequence[str], n: int, name: str | None, resources: Resources
) -> tuple[str, Table]:
    """The name of the method used, and the counts."""
    return _table(shapes, by, n, (*METHODS, ClosedForm(true_terms)), name, resources)

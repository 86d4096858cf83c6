"""Share the exhaustive search among threads and gather its counts."""

from collections import defaultdict
from math import prod
from threading import get_ident

import numpy as np

from polyzoo import progress
from polyzoo.methods.compiled import Array
from polyzoo.methods.exhaustive.conditions import NAMES
from polyzoo.methods.exhaustive.growth import Limits, grow
from polyzoo.methods.exhaustive.tables import rule_tables
from polyzoo.methods.request import Request, Table
from polyzoo.methods.threads import in_parallel

_AXES = Limits._fields[:5]
_SPLIT_AREA = 9


def census(request: Request, jobs: int) -> Table:
    most = Limits(*(request.most[name.replace("_", "-")] for name in Limits._fields))
    wanted = set(request.tracked) | ({"horizontal", "vertical"} if "half-perimeter" in request.tracked else set())
    sizes = [request.most[name] + 1 if name in wanted else 1 for name in _AXES]
    strides = np.array([prod(sizes[i + 1 :]) * (name in wanted) for i, name in enumerate(_AXES)])
    names = sum(1 << NAMES.index(name) for name in request.shapes.names)
    rules = rule_tables(list(request.shapes.rules), most.height)
    pieces = 1 if most.area < _SPLIT_AREA + 3 else 101 if most.area < 17 else 1009
    stop = np.zeros(1, np.bool_)

    # One table a thread. A count grows by one at a time, so 63 bits would last for centuries.
    tables: dict[int, Array] = defaultdict(lambda: np.zeros(prod(sizes), np.int64))

    def search(piece: int) -> None:
        counts, share = tables[get_ident()], (piece, pieces, _SPLIT_AREA)
        grow(most, names, rules, bool(request.shapes.rules), strides, counts, share, stop)

    try:
        with progress.task("Growing shapes") as report:
            for done, _ in enumerate(in_parallel(search, range(pieces), jobs), 1):
                report(done / pieces)
    finally:
        stop[0] = True
    kept = [i for i, name in enumerate(_AXES) if name in wanted]
    table = np.sum(list(tables.values()), axis=0).reshape(sizes)
    found = np.argwhere(table).tolist()
    return request.collect(({_AXES[i]: key[i] for i in kept}, int(table[tuple(key)])) for key in found)

"""Exact moments of one statistic among the shapes of each size."""

from collections.abc import Sequence
from fractions import Fraction
from math import comb

from polyzoo.evidence import Evidence
from polyzoo.methods.catalogue import METHODS
from polyzoo.planning.counting import counted
from polyzoo.planning.request import Query

Row = tuple[int | Fraction, ...]
"""A size, the mean, and the central moments from the second on."""


def _central(sums: Sequence[int]) -> list[Fraction]:
    """The mean and the central moments of a statistic X, given the sums of C(X, k).

    X^j is the sum over k of C(X, k) times the number of surjections from j things onto k.
    """
    raw, surjections = [], [1]
    for _ in sums:
        raw.append(Fraction(sum(a * b for a, b in zip(surjections, sums, strict=False)), sums[0]))
        surjections = [k * (a + b) for k, (a, b) in enumerate(zip([0, *surjections], [*surjections, 0], strict=True))]
    central = (sum(comb(k, i) * raw[i] * (-raw[1]) ** (k - i) for i in range(k + 1)) for k in range(2, len(sums)))
    return [raw[1], *map(Fraction, central)]


def moments_by_size(query: Query) -> tuple[tuple[Row, ...], Evidence]:
    """For a query with a moment, by one statistic."""
    assert query.moment
    _, table, evidence, _ = counted(METHODS, query)
    orders, sizes = range(query.moment.order + 1), sorted(size for size, k in table if not k)
    return tuple((size, *_central([table.get((size, k), 0) for k in orders])) for size in sizes), evidence

"""Exact moments of one statistic among the shapes of each size."""

from fractions import Fraction
from math import comb
from operator import mul

from polyzoo.algebra.numbers import exact
from polyzoo.evidence import Evidence
from polyzoo.methods.catalogue import METHODS
from polyzoo.planning.request import Query
from polyzoo.planning.weights import Weighting, weighted_counts

Row = tuple[int | Fraction, ...]
"""A size, and its moments from the first on."""


def surjections(things: int) -> list[int]:
    """Their number onto each k. So X^things is the sum over k of that times C(X, k).

    >>> surjections(3)
    [0, 1, 6, 6]
    """
    found = [1]
    for _ in range(things):
        found = [k * (a + b) for k, (a, b) in enumerate(zip([0, *found], [*found, 0], strict=True))]
    return found


def central(raw: Row) -> Row:
    """From the row of a size and its raw moments to that of its mean and its central moments."""
    size, mean, *higher = raw
    powers = [1, mean, *higher]
    later = (sum(comb(k, i) * powers[i] * (-mean) ** (k - i) for i in range(k + 1)) for k in range(2, len(powers)))
    return size, mean, *map(Fraction, later)


def raw_moments_by_size(query: Query, weights: Weighting = ()) -> tuple[tuple[Row, ...], Evidence]:
    """For a query with a moment, by one statistic: each size, and the means of the powers of its statistic."""
    assert query.moment
    table, evidence = weighted_counts(METHODS, query, weights)
    orders, rows = range(query.moment.order + 1), list[Row]()
    for size in sorted(size for size, k in table if not k):
        sums = [exact(table.get((size, k), 0)) for k in orders]
        means = [Fraction(sum(map(mul, surjections(k), sums)), sums[0]) for k in orders[1:]]
        rows.append((size, *means))
    return tuple(rows), evidence

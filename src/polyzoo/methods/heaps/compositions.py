"""Classes that are counted by a sum over the compositions of n, with a weight for each two adjacent parts."""

from math import comb
from operator import mul

from polyzoo.runtime import progress

Weights = list[list[int]]


def interleavings(n: int) -> Weights:
    """The coefficients of 1/(1 − x − y), up to degree n. They count the ways to interleave two columns of dimers."""
    return _coefficients(n, {(0, 0): 1}, {(1, 0): 1, (0, 1): 1})


def klarners_weights(n: int) -> Weights:
    """The coefficients of (1 − xy)/(1 − x − y + x²y²)."""
    return _coefficients(n, {(0, 0): 1, (1, 1): -1}, {(1, 0): 1, (0, 1): 1, (2, 2): -1})


def _coefficients(n: int, top: dict[tuple[int, int], int], steps: dict[tuple[int, int], int]) -> Weights:
    """Of top/(1 − steps), where each polynomial maps the exponents of x and y to a coefficient."""
    table = [[top.get((a, b), 0) for b in range(n + 1)] for a in range(n + 1)]
    for a in range(n + 1):
        for b in range(n + 1 - a):
            for (i, j), factor in steps.items():
                if i <= a and j <= b:
                    table[a][b] += factor * table[a - i][b - j]
    return table


def by_last_part(weights: Weights) -> list[list[int]]:
    """The sum for each size from 0, and each last part."""
    n, by_last = len(weights) - 1, [[0]]
    with progress.task("Summing over compositions") as report:
        for size in range(1, n + 1):
            by_last.append([0, *(sum(map(mul, by_last[size - last], weights[last])) for last in range(1, size)), 1])
            report((size / n) ** 4)
    return by_last


def composition_sums(weights: Weights) -> list[int]:
    return list(map(sum, by_last_part(weights)))


def strict_part(counts: list[int]) -> list[int]:
    """Each dimer of a strict heap stands for a stack of one or more, so substitute q/(1 + q)."""
    return [sum((-1) ** (n - k) * comb(n - 1, k - 1) * counts[k] for k in range(1, n + 1)) for n in range(len(counts))]

"""Fit a sum of given functions of n to exact values, with an error bar. Nothing here is proved."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, lru_cache
from itertools import pairwise, product

from flint import arb, arb_mat, ctx, fmpq

Points = Sequence[tuple[int, arb]]
Basis = Sequence[Callable[[int], arb]]
"""The leading functions come first, and then ever smaller corrections."""

BITS, _VALUES_KEPT = 700, 2048
_EARLIER = 3 / 4
_SHARES_SPANNED = 2 / 3, 1 / 3  # the second suits terms with exponentially small parts, which no basis has


@cache
def power_of(exponent: fmpq, logarithms: int = 0) -> Callable[[int], arb]:
    """n^exponent·(log n)^logarithms."""

    @lru_cache(maxsize=_VALUES_KEPT)
    def function(n: int) -> arb:
        with ctx.workprec(BITS):
            return arb(n) ** arb(exponent) * arb(n).log() ** logarithms

    return function


def _multiples(points: Points, basis: Basis, share: float) -> list[arb]:
    """The sum goes through as many points as it has functions. They are an even way apart, in case of a parity."""
    spacing = 2 * int(share * len(points) / len(basis) / 2)
    if not spacing:
        raise ZeroDivisionError
    used = points[::-spacing][: len(basis)]
    matrix = arb_mat([[function(n) for function in basis] for n, _ in used])
    return [each.mid() for each in matrix.solve(arb_mat([[value] for _, value in used])).entries()]


def settled_fit(points: Points, bases: Iterable[Basis], wanted: int, widening: float) -> list[arb] | None:
    """The multiples of the first few functions, from the basis with which the first changes least.

    Each basis has more corrections than the one before. The error is a multiple of what it changes to take the next
    basis, to leave out the last point, or to stop a good deal earlier. None if there are too few points.
    """
    options, earlier = [], points[: int(_EARLIER * len(points))]
    for (basis, deeper), share in product(pairwise(bases), _SHARES_SPANNED):
        try:
            tries = (points, basis), (points, deeper), (points[:-1], basis), (earlier, basis)
            found, *others = (_multiples(*each, share) for each in tries)
        except ZeroDivisionError:
            continue
        errors = (widening * max(abs(other[i] - found[i]).upper() for other in others) for i in range(wanted))
        options.append([arb(value, error) for value, error in zip(found, errors, strict=False)])
    return min(options, key=lambda balls: balls[0].rad(), default=None)

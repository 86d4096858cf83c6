"""Estimate a law from terms alone, by ratio extrapolation and differential approximants. Nothing here is proved.

An approximant fits Σ Q_k(t)·(t·d/dt)^k F = P(t) to the terms. The zeros of the last Q are its singularities.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product
from statistics import median
from typing import NamedTuple

from flint import arb, ctx, fmpq, fmpq_mat, fmpq_poly

from polyzoo.algebra.numbers import complex_roots
from polyzoo.analysis.asymptotics.law import Law
from polyzoo.analysis.asymptotics.stretched import stretched_law
from polyzoo.analysis.terms import Terms
from polyzoo.evidence import ESTIMATED

LEAST_TERMS = 10
MOST_TERMS = 72
_SPREADS = 4  # the error bar, in median deviations of the family; calibrated on the solved classes
_AMPLITUDE_WIDENING = 5  # likewise
_LATE_START = 4
_SETTLING = 12  # it is at most 3 for corrections in 1/n, and 4 for those in 1/n²
_FINEST = 1e-13
_FASTEST = 1e100  # the approximants' roots are floats


class Estimate(NamedTuple):
    growth: float
    exponent: float


def extrapolated(points: Sequence[tuple[float, arb]], power: float = 1) -> arb:
    """The value at infinity of the polynomial in n^(−power) through the points."""
    xs, values = [arb(n) ** -power for n, _ in points], [arb(value) for _, value in points]
    for gap in range(1, len(points)):
        values = [
            (xs[i] * values[i + 1] - xs[i + gap] * values[i]) / (xs[i] - xs[i + gap]) for i in range(len(values) - 1)
        ]
    return values[0]


def _rough_growth(values: Sequence[fmpq]) -> float:
    """a(n)/a(n − 1) ≈ growth·(1 + exponent/n). Every other term is used, in case of a weaker singularity at −ρ."""
    last = len(values) - 1
    return float(extrapolated([(n, arb(values[n] / values[n - 2]).sqrt()) for n in (last, last - 2)]))


def _approximant(values: Sequence[fmpq], order: int, free: int, slant: int) -> list[fmpq_poly] | None:
    """The polynomials Q, with P of `free` coefficients. Low powers come first, so an exact fit has no spare factor."""
    degree = (len(values) - free + 1) // (order + 1) - 1
    shapes = sorted(product(range(degree + 2), range(order + 1)), key=lambda s: (s[0], s[1] * slant))[
        : len(values) - free + 1
    ]
    rows = [[(n - j) ** k * values[n - j] if n >= j else 0 for j, k in shapes] for n in range(free, len(values))]
    reduced, rank = fmpq_mat(rows).rref()
    last = next(i for i in range(len(shapes)) if i >= rank or reduced[i, i] == 0)
    polynomials = [fmpq_poly() for _ in range(order + 1)]
    for i, (j, k) in enumerate(shapes[: last + 1]):
        polynomials[k][j] = -reduced[i, last] if i < last else 1
    while polynomials and not polynomials[-1]:
        polynomials.pop()
    return polynomials if degree >= 1 and len(polynomials) > 1 else None


def _family(values: Sequence[fmpq], rough: float, seen: list[complex]) -> Iterator[Estimate]:
    orders = (1, 2) if len(values) < 20 else (2, 3)
    for dropped, order, free, slant in product(range(3), orders, (0, 2, 4), (1, -1)):
        if polynomials := _approximant(values[: len(values) - dropped], order, free, slant):
            roots = complex_roots(polynomials[-1])
            seen += [complex(root) for root, _ in roots]
            near = [
                (root.real, times)
                for root, times in roots
                if root.imag == 0 and abs(float(root.real) * rough - 1) < 0.15
            ]
            if near:
                root, times = min(near, key=lambda pair: abs(float(pair[0]) * rough - 1))
                yield Estimate(float(1 / root), _exponent(polynomials, root, times))


def _exponent(polynomials: list[fmpq_poly], root: arb, times: int) -> float:
    """From the indicial equation: the strongest singular behaviour there."""
    order, indicial, falling = len(polynomials) - 1, [arb(0)] * (times + 1), fmpq_poly([1])
    for k in range(max(0, order - times), order + 1):
        steps, part = times - (order - k), polynomials[k]
        for i in range(steps):
            part = part.derivative() / (i + 1)
        for i, c in enumerate(falling.coeffs()):
            indicial[i] += part.numer()(root) / part.denom() * root**k * c
        falling *= fmpq_poly([-k, 1])
    powers = (
        fmpq_poly([fmpq(*float(c / indicial[-1]).as_integer_ratio()) for c in indicial]) if indicial[-1] != 0 else None
    )
    return -min((float(r.real) for r, _ in complex_roots(powers)), default=1e9) - 1 if powers else 1e9


def _centre(values: Sequence[float]) -> tuple[float, float]:
    middle = median(values)
    return middle, _SPREADS * sorted(abs(value - middle) for value in values)[2 * len(values) // 3]


def _amplitude(values: Sequence[fmpq], origins: Iterable[float], growth: arb, exponent: arb) -> arb:
    """The limit of values[m] / (growth^m · n^exponent), where n = origin + m. Every origin gives the same limit."""

    def limit(mu: arb, theta: arb, last: int, depth: int, power: float, origin: float) -> arb:
        places = range(last, 1, -2)[:depth]
        return extrapolated([(origin + m, values[m] / (mu**m * arb(origin + m) ** theta)) for m in places], power)

    last, mu, theta = len(values) - 1, growth.mid(), exponent.mid()
    # The depth, the kind of corrections and the origin at which neighbouring extrapolations agree best.
    options = []
    for depth, *how in product(range(1, min(9, last // 4 + 1)), (1, 0.5), origins):
        value = limit(mu, theta, last, depth, *how)
        others = limit(mu, theta, last, depth + 1, *how), limit(mu, theta, last - 1, depth, *how)
        moved = limit(growth.upper(), theta, last, depth, *how), limit(mu, exponent.upper(), last, depth, *how)
        error = 3 * max(abs(other - value).mid() for other in others) + sum(abs(each - value) for each in moved)
        options.append((error.mid(), value))
    error, value = min(options, key=lambda option: (option[0] / abs(option[1])).mid())
    return arb(value.mid(), (_AMPLITUDE_WIDENING * error + _FINEST * abs(value)).upper())


def _fits_last_ratio(values: Sequence[fmpq], origin: float, growth: arb, exponent: float) -> bool:
    """It may lie far past the terms that the approximants used."""
    n = origin + len(values) - 1
    misfit = abs(n * float(arb(values[-1] / values[-3]).log() / 2 - growth.mid().log()) - exponent)
    return misfit <= 1.5 + n * float(growth.rad() / growth.mid()) + abs(exponent) / 2


def terms_used(terms: Terms) -> Terms:
    """As far as the approximants read them."""
    (first, _), period = terms.essential()
    return Terms(terms.first, terms.values[: first - terms.first + period * (MOST_TERMS - 1) + 1])


def estimated_law(terms: Terms) -> Law:
    if stretched := stretched_law(terms):
        return stretched
    with ctx.workprec(200):
        return _estimated(terms)


def _estimated(terms: Terms) -> Law:
    (first, values), period = terms.essential()
    if len(values) < LEAST_TERMS:
        return Law(
            "unknown", ESTIMATED, f"An estimate needs at least {LEAST_TERMS} terms, from the first that is not zero."
        )
    sign = -1 if period == 1 and all(a * b < 0 for a, b in zip(values[-7:], values[-6:], strict=False)) else 1
    values = [value * sign**n for n, value in enumerate(values)]
    unknown = Law("unknown", ESTIMATED, "No law amplitude * growth^n * n^exponent was found in the terms.")
    if len({value > 0 for value in values[len(values) // 2 :]}) > 1 or not all(values[len(values) // 2 :]):
        return unknown
    used, seen = values[:MOST_TERMS], list[complex]()
    if not 0 < (rough := _rough_growth(used)) < _FASTEST:
        return unknown
    family = list(_family(used, rough, seen))
    earlier = list(_family(used[: 3 * len(used) // 4], rough, [])) if len(used) > 16 else family
    if min(len(family), len(earlier)) < 8:
        return unknown
    (growth, growth_error), (exponent, exponent_error) = (_centre(column) for column in zip(*family, strict=True))
    before = Estimate(*(median(column) for column in zip(*earlier, strict=True)))
    growth_error = max(growth_error, abs(growth - before.growth), _FINEST * growth)
    exponent_error = max(exponent_error, abs(exponent - before.exponent), 1e3 * _FINEST)
    balls = arb(growth, growth_error), arb(exponent, exponent_error)
    # The terms may be a late stretch of a sequence, or the whole of one that starts late.
    origins = [0, first / period] if first / period >= _LATE_START else [0]
    origins = [origin for origin in origins if _fits_last_ratio(values, origin, balls[0], exponent)]
    if exponent_error > 0.7 or growth_error > 0.05 * growth or not origins:
        return Law(unknown.form, unknown.evidence, unknown.how, singularities=tuple(seen))
    how = f"From {len(used)} terms, by {len(family)} differential approximants and ratio extrapolation."
    how += f" The amplitude is extrapolated from all {len(values)}." if len(values) > len(used) else ""
    amplitude = _amplitude(values, origins, *balls)
    points = tuple(sign * point for point in seen)
    return Law("power", ESTIMATED, how, sign * balls[0], balls[1], (amplitude,), {}, points).spread(first, period)


def simple_pole_law(terms: Terms) -> Law | None:
    """If the ratios of the terms settle faster than any power of n, as they do at a simple pole.

    Their last few then lie much closer to the limit than to those a good deal earlier, which makes the error bar.
    """
    (first, values), period = terms.essential()
    if len(values) < 2 * LEAST_TERMS or not all(value > 0 for value in values[len(values) // 3 :]):
        return None

    def limit(term: Callable[[int], arb]) -> tuple[arb, bool]:
        middle, late, last = ([term(len(values) * k // 4 - i) for i in (1, 2, 3)] for k in (2, 3, 4))
        earlier, later = (max(abs(each - last[0]).upper() for each in these) for these in (middle, late))
        return arb(last[0].mid(), later), later * _SETTLING <= earlier

    growth, is_settled = limit(lambda m: arb(values[m] / values[m - 1]))
    if not is_settled or not growth > 0:
        return None
    amplitude, _ = limit(lambda m: arb(values[m]) / growth.mid() ** m)
    amplitude *= (growth / growth.mid()) ** len(values)
    how = f"The ratios of the first {len(values)} terms settle exponentially fast, as at a simple pole."
    return Law("power", ESTIMATED, how, growth, arb(0), (amplitude,)).spread(first, period)

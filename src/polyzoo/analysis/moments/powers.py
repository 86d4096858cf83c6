"""Estimate a law amplitude·n^exponent from exact values, by Richardson's extrapolation. Nothing here is proved."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, product

from flint import arb, ctx, fmpq

from polyzoo.analysis.asymptotics.approximants import LEAST_TERMS, extrapolated
from polyzoo.analysis.asymptotics.fitting import Basis, Points, power_of, settled_fit
from polyzoo.analysis.asymptotics.law import Law, Logarithmic
from polyzoo.evidence import ESTIMATED

_DEEPEST, _DEEPEST_WITH_LOGARITHMS = 14, 3
_WIDEST_BESIDE_A_LOGARITHM = 0.15
_WIDENING = 8  # calibrated on laws that are also derived
# A logarithm passes for a small power, but its bar hardly narrows with more sizes. That of a true power does.
_WIDEST_BAR, _BAR_TIMES_SIZES_SQUARED = 0.05, 30
_FINEST = 1e-13


def _limit(points: Points) -> tuple[arb, float]:
    """The limit and its error, at the depth and with the kind of corrections for which nearby tries agree best."""

    def tried(these: Points, depth: int, power: float) -> arb:
        return extrapolated(these[::-2][:depth], power).mid()  # every other one, in case of an alternating part

    options, earlier = [], points[: 3 * len(points) // 4]
    for depth, power in product(range(1, min(_DEEPEST, len(earlier) // 3) + 1), (1, 0.5)):
        value = tried(points, depth, power)
        others = tried(points, depth + 1, power), tried(points[:-1], depth, power), tried(earlier, depth, power)
        options.append((_WIDENING * max(float(abs(other - value)) for other in others), value))
    error, value = min(options, key=lambda option: option[0])
    return value, error


def _estimated(values: Sequence[tuple[int, Fraction]]) -> Law:
    late = values[len(values) // 4 :]
    if len(values) < LEAST_TERMS:
        return Law("unknown", ESTIMATED, f"An estimate needs at least {LEAST_TERMS} sizes.")
    if not any(value for _, value in late):
        return Law("power", ESTIMATED, f"It is 0 from size {late[0][0]} to {late[-1][0]}.", arb(1), arb(0), (arb(0),))
    unknown = Law("unknown", ESTIMATED, f"No law amplitude * n^exponent fits the sizes up to {late[-1][0]}.")
    if not all(a * b > 0 for (_, a), (_, b) in pairwise(late)) or not late[0][0]:
        return unknown
    points = [(n, arb(fmpq(value.numerator, value.denominator))) for n, value in late]
    slopes = [(n, (b / a).log() / (arb(n) / m).log()) for (m, a), (n, b) in zip(points, points[2:], strict=False)]
    exponent, error = _limit(slopes)
    if not error < min(_WIDEST_BAR, _BAR_TIMES_SIZES_SQUARED / len(values) ** 2):
        return unknown
    error = max(error, _FINEST)
    (amplitude, spread), *moved = (
        _limit([(n, value / arb(n) ** (exponent + shift)) for n, value in points]) for shift in (0, error, -error)
    )
    spread += max(float(abs(other - amplitude)) for other, _ in moved) + _FINEST * abs(float(amplitude))
    how = f"Extrapolated from the exact values up to size {late[-1][0]}."
    return Law("power", ESTIMATED, how, arb(1), arb(exponent, error), (arb(amplitude, spread),))


def _bases_with_logarithms(exponent: fmpq) -> Iterator[Basis]:
    basis = [power_of(exponent, 1), power_of(exponent)]
    for level in range(1, _DEEPEST_WITH_LOGARITHMS + 2):
        yield basis
        basis = basis + [power_of(exponent - level * (exponent or 1), k) for k in range(level + 1 + (not exponent))]


def _logarithmic(values: Sequence[tuple[int, Fraction]]) -> Logarithmic | None:
    """The tallest column of a composition grows as log n, and that of a partition as √n·log n."""
    points = [(n, arb(fmpq(value.numerator, value.denominator))) for n, value in values if n > 0]
    for exponent in fmpq(0), fmpq(1, 2):
        found = settled_fit(points, _bases_with_logarithms(exponent), 1, _WIDENING / 2)
        if found and found[0].rad() < _WIDEST_BESIDE_A_LOGARITHM * abs(found[0].mid()):
            return Logarithmic(found[0], exponent)
    return None


def estimated_power(values: Sequence[tuple[int, Fraction]]) -> Law:
    """From sizes and values. Where no power fits, a logarithm may."""
    with ctx.workprec(400):
        law = _estimated(values)
        found = _logarithmic(values) if law.form == "unknown" and len(values) >= 3 * LEAST_TERMS else None
    how = (
        f"Fitted to the exact values up to size {values[-1][0]}. It may hide a tiny oscillation." if found else law.how
    )
    return replace(law, how=how, logarithmic=found)

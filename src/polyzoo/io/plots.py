"""Plots. Figures are made without pyplot, so they need no display and leave no global state."""

from collections.abc import Callable, Mapping, Sequence
from math import cos, gcd, pi, sin, sqrt
from os import PathLike
from pathlib import Path
from statistics import NormalDist
from typing import TYPE_CHECKING, NamedTuple

from flint import arb, fmpq

from polyzoo.algebra.numbers import Exact
from polyzoo.errors import InputError
from polyzoo.io.textfiles import writable_path

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


_SUFFIXES = (".png", ".svg", ".pdf")
_LEAST_SHOWN, _POINTS = 1 / 2000, 160


def plot_path(file: str | PathLike[str]) -> Path:
    if Path(file).suffix.lower() not in _SUFFIXES:
        raise InputError(f"A plot's file name must end in {', '.join(_SUFFIXES)}.")
    return writable_path(file)


def _figure(panels: int, title: str) -> tuple["Figure", list["Axes"]]:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(4.8 * panels + 0.8, 4), layout="constrained")
    figure.suptitle(title[:110], parse_math=False, fontsize=10)
    return figure, list(figure.subplots(1, panels, squeeze=False)[0])


def ratio_figure(
    title: str, first: int, period: int, values: Sequence[fmpq], growth: float | None, points: Sequence[complex]
) -> "Figure":
    """`values` holds every period-th term, from `first` on."""
    figure, (left, right) = _figure(2, title)
    places = [i for i in range(1, len(values)) if values[i] and values[i - 1] and first + period * i > 0][
        len(values) // 6 :
    ]
    ratios = [float(abs(arb(values[i] / values[i - 1])).root(period)) for i in places]
    left.plot([1 / (first + period * i) for i in places], ratios, ".", label="ratio of successive terms")
    left.set(xlabel="1/n", xlim=(0, None))
    right.plot([z.real for z in points], [z.imag for z in points], ".", markersize=3, alpha=0.5, label="approximants")
    if growth:
        radius, angles = 1 / abs(growth), [pi * k / 60 for k in range(121)]
        left.axhline(abs(growth), color="C1", label="growth constant")
        right.plot([radius * cos(a) for a in angles], [radius * sin(a) for a in angles], "C1", linewidth=0.7)
        right.plot([1 / growth], [0], "C1x", label="dominant")
        right.set(xlim=(-3 * radius, 3 * radius), ylim=(-2.4 * radius, 2.4 * radius))
    right.set(aspect="equal", xlabel="singularities in the complex plane")
    left.legend(fontsize=8)
    right.legend(fontsize=8)
    return figure


def phase_figure(title: str, statistic: str, points: Sequence[tuple[float, float, float, str]]) -> "Figure":
    """Each point is a weight, the growth, its error and its status."""
    figure, (axes,) = _figure(1, title)
    axes.plot([point[0] for point in points], [point[1] for point in points], color="0.7", linewidth=0.8)
    for status in dict.fromkeys(point[3] for point in points):
        weights, growths, errors, _ = zip(*(point for point in points if point[3] == status), strict=True)
        axes.errorbar(weights, growths, errors, fmt="o", markersize=4, capsize=2, label=status)
    axes.set_xlabel(f"weight of {statistic[:70]}", parse_math=False)
    axes.set(ylabel="growth constant")
    if points:
        axes.legend(fontsize=8)
    return figure


def airy_density(x: float) -> float:
    """Of the area under a Brownian excursion, scaled to mean 1 (Takács, 1991)."""
    mean = sqrt(pi / 8)
    total, area = arb(0), arb(x * mean)
    for k in range(1, 16):
        b = 2 * abs(arb.airy_ai_zero(k)) ** 3 / 27
        if (z := b / area**2) < 200:
            total += (-z).exp() * b.root(3) ** 2 * z.hypgeom_u(arb(fmpq(-5, 6)), arb(fmpq(4, 3)))
    return float(mean * 2 * sqrt(6) * total / area.root(3) ** 10)


class LimitLaw(NamedTuple):
    """`density` takes a value, and the mean and the standard deviation of the distribution."""

    label: str
    density: Callable[[float, float, float], float]


AIRY = LimitLaw("Airy limit law (cited)", lambda x, mean, _: airy_density(x / mean) / mean if x > 0.3 * mean else 0)


def gaussian(status: str) -> LimitLaw:
    return LimitLaw(f"Gaussian limit law ({status})", lambda x, mean, deviation: NormalDist(mean, deviation).pdf(x))


def distribution_figure(title: str, statistic: str, counts: Mapping[int, Exact], limit: LimitLaw | None) -> "Figure":
    figure, (axes,) = _figure(1, title)
    total, values = sum(counts.values()), sorted(counts)
    spacing = gcd(*(value - values[0] for value in values)) or 1
    shares = [float(counts[value] / total) for value in values]
    axes.plot(values, [share / spacing for share in shares], "o", markersize=3, label="exact")
    shown = [value for value, share in zip(values, shares, strict=True) if share > max(shares) * _LEAST_SHOWN]
    margin = spacing + (shown[-1] - shown[0]) / 10
    low, high = shown[0] - margin, shown[-1] + margin
    if limit:
        mean = sum(value * share for value, share in zip(values, shares, strict=True))
        deviation = sqrt(sum((value - mean) ** 2 * share for value, share in zip(values, shares, strict=True)))
        xs = [low + (high - low) * k / _POINTS for k in range(_POINTS + 1)]
        axes.plot(xs, [limit.density(x, mean, deviation) for x in xs], label=limit.label)
    axes.set_xlabel(statistic[:80], parse_math=False)
    axes.set(ylabel="density", xlim=(low, high))
    figure.legend(loc="outside lower center", ncols=2)
    return figure

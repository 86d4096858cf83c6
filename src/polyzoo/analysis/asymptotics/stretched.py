"""Estimate a law amplitude·exp(rate·n^power)·n^exponent, such as that of partitions. Nothing here is proved.

The logarithm of the terms is fitted by n^power, log n, 1, and corrections in the powers of n^(−1/d), where d is the
denominator of the power. Each simple fraction is tried as the power. A further function n^power·log n tells how far the
true power lies from it.
"""

from collections.abc import Iterator

from flint import arb, ctx, fmpq

from polyzoo.analysis.asymptotics.fitting import BITS, Basis, Points, power_of, settled_fit
from polyzoo.analysis.asymptotics.law import Law, Stretched
from polyzoo.analysis.asymptotics.recognising import recognised, simple_fraction
from polyzoo.analysis.terms import Terms
from polyzoo.evidence import ESTIMATED

TERMS_WANTED = 2000
_POWERS = [fmpq(1, 2), fmpq(2, 3), fmpq(1, 3), fmpq(3, 4), fmpq(1, 4)]
_LEAST_TERMS, _DEEPEST = 40, 24
_WIDENING = 4  # calibrated on partitions of several kinds
_WIDEST_POWER, _WIDEST_RATE, _WIDEST_LOGARITHM = 0.03, 0.02, 0.5


def _bases(power: fmpq, *more: int) -> Iterator[Basis]:
    """`more` has further powers of the logarithm beside n^power."""
    leading = [*(power_of(power, k) for k in (0, *more)), power_of(fmpq(0), 1), power_of(fmpq(0))]
    return (leading + [power_of(fmpq(-k, power.q)) for k in range(1, depth + 1)] for depth in range(_DEEPEST))


def _with_power(points: Points, power: fmpq) -> Stretched | None:
    if not (found := settled_fit(points, _bases(power), 3, _WIDENING)):
        return None
    rate, exponent, logarithm = found
    if not (rate > 0 and rate.rad() < _WIDEST_RATE * rate.mid() and logarithm.rad() < _WIDEST_LOGARITHM):
        return None
    free = settled_fit(points, _bases(power, 1), 2, _WIDENING)
    if not free or not (distance := free[1] / rate.mid()).contains(0) or distance.rad() > _WIDEST_POWER:
        return None
    amplitude, fraction = logarithm.exp(), simple_fraction(exponent)
    exact = {
        "amplitude": recognised(amplitude, (1, 2, 4)),
        "rate": recognised(rate, (1, int(power.q))),
        "power": str(power),
        "exponent": None if fraction is None else str(fraction),
    }
    ball = arb(power) + arb(0, abs(distance).upper())
    return Stretched(amplitude, rate, ball, exponent, {name: text for name, text in exact.items() if text})


def stretched_law(terms: Terms) -> Law | None:
    """None unless the terms clearly have such a law."""
    (first, values), period = terms.essential()
    rows = [(first + period * place, value) for place, value in enumerate(values)]
    rows = rows[max((place + 1 for place, (n, value) in enumerate(rows) if n <= 0 or value <= 0), default=0) :]
    if len(rows) < max(_LEAST_TERMS, 3 * len(values) // 4):
        return None
    with ctx.workprec(BITS):
        points = [(n, arb(value).log()) for n, value in rows]
        found = next(filter(None, (_with_power(points, power) for power in _POWERS)), None)
    if not found:
        return None
    how = f"The logarithms of the terms up to {rows[-1][0]} were fitted. The power was tested, and then taken to be "
    how += f"{found.exact['power']}."
    zeros = f" It holds for n = {first % period} modulo {period}, and the other terms are 0." if period > 1 else ""
    return Law("subexponential", ESTIMATED, "It was told from the terms.", stretched=found._replace(how=how + zeros))

"""An asymptotic law, a(n) ~ amplitude · growth^n · n^exponent, in balls."""

import copyreg
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple

from flint import arb, ctx, fmpq

from polyzoo.evidence import Evidence


def _ball(centre: tuple[int, int], radius: tuple[int, int]) -> arb:
    with ctx.workprec(centre[0].bit_length() + 64):
        return arb(centre, radius)


# A law may come from a child process.
copyreg.pickle(arb, lambda ball: (_ball, tuple(tuple(map(int, part.man_exp())) for part in (ball.mid(), ball.rad()))))


class NoProofError(Exception):
    """This argument does not settle the law. The message says why."""


class Stretched(NamedTuple):
    """amplitude·exp(rate·n^power)·n^exponent, as an estimate. `exact` has conjectures, for SymPy."""

    amplitude: arb
    rate: arb
    power: arb
    exponent: arb
    exact: dict[str, str]
    how: str = ""


class Logarithmic(NamedTuple):
    """amplitude·n^exponent·log n, as an estimate."""

    amplitude: arb
    exponent: fmpq


@dataclass(frozen=True)
class Law:
    """`form` is `power`, or else `finite`, `subexponential` or `unknown`, which have no numbers.

    There is one amplitude for each residue of n modulo the period. `exact` has closed forms, for SymPy. `lower`
    and `upper` are proved bounds on the growth, whatever the evidence.
    """

    form: str
    evidence: Evidence
    how: str
    growth: arb | None = None
    exponent: arb | None = None
    amplitudes: tuple[arb, ...] = ()
    exact: dict[str, str] = field(default_factory=dict)
    singularities: tuple[complex, ...] = ()
    lower: Decimal | None = None
    upper: Decimal | None = None
    stretched: Stretched | None = None
    logarithmic: Logarithmic | None = None

    def spread(self, first: int, period: int) -> "Law":
        """From the law of b(m) to that of a(first + period·m) = b(m), with zeros between."""
        if self.growth is None or self.exponent is None or (first, period) == (0, 1):
            return self
        growth = self.growth if period == 1 else self.growth.root(period)
        size = period * len(self.amplitudes)
        amplitudes = [arb(0)] * size
        for m, amplitude in enumerate(self.amplitudes):
            amplitudes[(first + period * m) % size] = amplitude / growth**first / arb(period) ** self.exponent
        exact = dict(self.exact)
        if "growth" in exact and period > 1:
            exact["growth"] = f"({exact['growth']})**({fmpq(1, period)})"
        if "amplitude" in exact:
            exact["amplitude"] = f"({exact['amplitude']})/({exact['growth']})**{first}/{period}**({exact['exponent']})"
        points = tuple(point ** (1 / period) for point in self.singularities)
        return replace(self, growth=growth, amplitudes=tuple(amplitudes), exact=exact, singularities=points)

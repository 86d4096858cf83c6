"""The numbers of a law, as decimals with error bars, and as they are printed."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from decimal import ROUND_UP, Context, Decimal
from fractions import Fraction
from types import MappingProxyType
from typing import NamedTuple

from flint import arb, ctx

from polyzoo.analysis.asymptotics.law import Logarithmic, Stretched
from polyzoo.evidence import CONJECTURED, ESTIMATED

OF_A_POWER, OF_A_STRETCHED_LAW = ("amplitude", "exponent"), ("amplitude", "rate", "power", "exponent")


def working_precision(digits: int) -> AbstractContextManager[object]:
    return ctx.workprec(int(3.33 * max(digits, 12)) + 90)


def decimals(ball: arb, digits: int) -> tuple[Decimal, Decimal]:
    """The centre to at most that many digits, none of them far past the error, and an error that covers the ball."""
    exact = Context(prec=digits + 30, Emax=10**9, Emin=-(10**9))
    centre, radius = (exact.create_decimal(part.str(digits + 25, radius=False)) for part in (ball.mid(), ball.rad()))
    if centre and radius:
        digits = max(1, min(digits, centre.adjusted() - radius.adjusted() + 2))
    shown = Context(prec=digits, Emax=10**9, Emin=-(10**9)).plus(centre)
    if max(radius, exact.abs(exact.subtract(shown, centre))) <= abs(centre).scaleb(-digits - 6):  # as for 4 or −1.5
        shown = exact.create_decimal(f"{shown.normalize(exact):f}")
    error = exact.add(exact.abs(exact.subtract(shown, centre)), radius * Decimal("1.001"))
    return shown, Context(prec=2, rounding=ROUND_UP, Emax=10**9, Emin=-(10**9)).plus(error).normalize()


def simplified(exact: Mapping[str, str]) -> Mapping[str, str]:
    """These closed forms are polyzoo's own text."""
    if not exact:
        return MappingProxyType({})
    import sympy

    return MappingProxyType({k: str(sympy.factor_terms(sympy.expand(sympy.sympify(x)))) for k, x in exact.items()})


@dataclass(frozen=True)
class StretchedLaw:
    """amplitude · exp(rate · n^power) · n^exponent, as an estimate. The closed forms in `exact` are conjectures."""

    status: str
    reason: str
    amplitude: Decimal
    amplitude_error: Decimal
    rate: Decimal
    rate_error: Decimal
    power: Decimal
    power_error: Decimal
    exponent: Decimal
    exponent_error: Decimal
    exact: Mapping[str, str]

    @classmethod
    def of(cls, law: Stretched, digits: int) -> "StretchedLaw":
        amplitude, rate, power, exponent = (decimals(ball, digits) for ball in law[:4])
        return cls(ESTIMATED.status, law.how, *amplitude, *rate, *power, *exponent, simplified(law.exact))


@dataclass(frozen=True)
class LogarithmicLaw:
    """amplitude · n^exponent · log n, as an estimate. The exponent is 0 or 1/2."""

    amplitude: Decimal
    amplitude_error: Decimal
    exponent: Decimal

    @classmethod
    def of(cls, law: Logarithmic, digits: int) -> "LogarithmicLaw":
        return cls(*decimals(law.amplitude, digits), Decimal(int(law.exponent.p)) / int(law.exponent.q))


@dataclass(frozen=True)
class PowerLaw:
    """amplitude · n^exponent. The numbers are None if no such law was found. `exact` has closed forms.

    Where no power fits, but one times log n does, `logarithmic` has its `amplitude` and its `exponent`.
    """

    status: str
    reason: str
    amplitude: Decimal | None
    amplitude_error: Decimal | None
    exponent: Decimal | None
    exponent_error: Decimal | None
    exact: Mapping[str, str]
    logarithmic: LogarithmicLaw | None = None


class PhasePoint(NamedTuple):
    """The growth at one value of a weight. It is None where it is unknown, and where the sums diverge."""

    weight: Fraction
    growth: Decimal | None
    growth_error: Decimal | None
    status: str


class Constant(NamedTuple):
    name: str
    value: Decimal
    error: Decimal | None
    exact: str | None


def constants_of(law: object, names: Sequence[str]) -> list[Constant]:
    """Those of its fields that have a value."""
    exact = getattr(law, "exact", {})
    found = (Constant(x, getattr(law, x), getattr(law, f"{x}_error", None), exact.get(x)) for x in names)
    return [each for each in found if each.value is not None]


def number_lines(law: object, names: Sequence[str]) -> Iterator[str]:
    guessed = f" ({CONJECTURED.status})" if isinstance(law, StretchedLaw) else ""
    for name, value, error, exact in constants_of(law, names):
        closed = f"  = {exact}{guessed}" if exact and exact != str(value) else ""
        yield f"  {name:10}{value:f}" + (f" +/- {error:.1e}" if error else "") + closed


def number_fields(law: object, names: Sequence[str]) -> dict[str, object]:
    """For JSON."""
    numbers = {key: getattr(law, key, None) for name in names for key in (name, f"{name}_error")}
    return {key: None if number is None else f"{number:f}" for key, number in numbers.items()}

"""Closed forms for estimated numbers. They are conjectures, offered only where chance would hardly give them."""

from collections.abc import Iterable
from fractions import Fraction

from flint import arb, fmpq

_CHANCE = 1e-5


def simple_fraction(ball: arb) -> fmpq | None:
    """A ball of radius r holds a fraction with a denominator up to q by chance about q²·r times."""
    if not (radius := max(float(ball.rad()), 1e-200)) < _CHANCE or not abs(ball) < 1e30:
        return None
    mantissa, exponent = map(int, ball.mid().man_exp())
    nearest = (mantissa * Fraction(2) ** exponent).limit_denominator(int((_CHANCE / radius) ** 0.5))
    return found if ball.overlaps(arb(found := fmpq(nearest.numerator, nearest.denominator))) else None


def recognised(ball: arb, roots: Iterable[int]) -> str | None:
    """As one of these roots of a fraction, times a power of π or a root of ζ(3). For SymPy."""
    for root in roots:
        constants = {f"pi**({fmpq(k, 2)})": arb.pi() ** arb(fmpq(k, 2)) for k in (0, 2, -2, 1, -1)}
        constants |= {
            f"pi**(2/{root})": arb.pi() ** arb(fmpq(2, root)),
            f"zeta(3)**(1/{root})": arb(3).zeta().root(root),
        }
        for text, constant in constants.items():
            if fraction := simple_fraction((ball / constant) ** root):
                return f"{text}*({fraction})**(1/{root})"
    return None

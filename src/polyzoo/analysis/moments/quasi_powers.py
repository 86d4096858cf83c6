"""The Gaussian limit law, for a series F(t, u) that is rational or algebraic.

Let F(t, 1) have the radius ρ. The singularities of F lie on the curves where its polynomial loses its leading
coefficient or has a double root. Suppose that only one of them passes through (ρ, 1), that it is smooth there as a
function ρ(u), and that no other zero of F does so. Then near that point F is a series in a root of ρ(u) − t, whose
coefficients are analytic in u and whose first singular one is not 0 (Abhyankar and Jung). So the coefficient of t^n is
c(u)·n^θ·ρ(u)^(−n) uniformly near u = 1. By Hwang's quasi-powers theorem, with D = u·d/du at u = 1,

    mean ~ −n·D log ρ,    variance ~ −n·D² log ρ,

and the law is Gaussian if the second is not 0. See Flajolet and Sedgewick, Analytic Combinatorics, IX.5 to IX.7.
"""

from math import gcd
from typing import NamedTuple

from flint import arb, fmpq_poly

from polyzoo.algebra.elimination import F
from polyzoo.algebra.holonomic import dense
from polyzoo.algebra.numbers import complex_roots
from polyzoo.algebra.rational_functions import RationalFunction, symbol
from polyzoo.analysis.asymptotics.branches import Point, order_at, points_of
from polyzoo.analysis.asymptotics.law import NoProofError
from polyzoo.analysis.asymptotics.singularities import as_text

_HIGHEST_DEGREE_SHOWN = 4


class Slope(NamedTuple):
    """A constant times n. `exact` is for SymPy."""

    ball: arb
    exact: str | None = None


def _curves(whole: RationalFunction, t: str) -> set[RationalFunction]:
    return {factor for factor, _ in whole.factors()[1] if t in factor.free}


def _moving_singularity(polynomial: RationalFunction, t: str, u: str, radius: arb) -> tuple[RationalFunction, Point]:
    """The curve of ρ(u), and ρ."""
    constant, *_, leading = polynomial.coefficients(F)
    singular = _curves(leading, t)
    if polynomial.degree(F) > 1:
        singular |= _curves(polynomial.resultant(polynomial.derivative(F), F), t)

    def at_one(curve: RationalFunction) -> list[Point]:
        return points_of(dense(curve.substitute({u: 1}), t))

    on_circle = [(curve, point) for curve in singular for point in at_one(curve) if abs(point.ball).overlaps(radius)]
    dominant = [(curve, point) for curve, point in on_circle if point.ball.overlaps(radius)]
    zeros = [point for curve in _curves(constant, t) - singular for point in at_one(curve)]
    if len(dominant) != 1 or any(zero.ball.overlaps(point.ball) for zero in zeros for _, point in on_circle):
        raise NoProofError("Several singular curves meet at the dominant singularity.")
    ((curve, point),) = dominant
    if order_at(dense(curve.substitute({u: 1}), t), point.factor)[0] != 1:
        raise NoProofError("The dominant singularity splits as the mark moves.")
    # A curve in t^p has p such points, which move together.
    if len(on_circle) != gcd(*(powers.get(t, 0) for powers, _ in curve.terms())):
        raise NoProofError("Another singularity may lie on the circle of convergence.")
    return curve, point


def _at(value: RationalFunction, t: str, point: Point) -> Slope:
    """Exactly 0 if it vanishes there."""
    modulus = fmpq_poly(point.factor)
    top, bottom = (fmpq_poly(dense(part, t)) % modulus for part in (value.numerator, value.denominator))
    reduced = top * bottom.xgcd(modulus)[1] % modulus
    exact = as_text(reduced, "rho")
    if reduced.degree() > 0:
        rank = sum(root.imag == 0 and root.real < point.ball.real for root, _ in complex_roots(point.factor))
        root = f"rootof({as_text(point.factor, 'z')}, {rank}, radicals={modulus.degree() <= 2})"
        exact = exact.replace("rho", root) if modulus.degree() <= _HIGHEST_DEGREE_SHOWN else ""
    return Slope(reduced.numer()(point.ball.real) / arb(reduced.denom()), exact or None)


def algebraic_slopes(polynomial: RationalFunction, t: str, u: str, radius: arb) -> tuple[Slope, Slope]:
    """Of the mean and the variance. `radius` is proved to hold that of F(t, 1)."""
    curve, point = _moving_singularity(polynomial, t, u, radius)
    speed = -curve.derivative(u) / curve.derivative(t)

    def along_the_curve(value: RationalFunction) -> RationalFunction:
        return symbol(u) * (value.derivative(u) + speed * value.derivative(t))

    mean = -symbol(u) * speed / symbol(t)
    return _at(mean.substitute({u: 1}), t, point), _at(along_the_curve(mean).substitute({u: 1}), t, point)

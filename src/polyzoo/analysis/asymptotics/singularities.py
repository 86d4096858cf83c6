"""Singularity analysis of rational and algebraic series with non-negative coefficients, in ball arithmetic.

By Pringsheim's theorem the radius of convergence is a singularity, so it is found on the positive axis. A term
c·(1 − t/ρ)^β there gives a(n) ~ c/Γ(−β) · ρ^(−n) · n^(−β−1).
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from flint import acb, arb, fmpq, fmpq_poly, fmpz_poly

from polyzoo.algebra.elimination import F
from polyzoo.algebra.holonomic import dense
from polyzoo.algebra.numbers import Rational, complex_roots
from polyzoo.algebra.rational_functions import RationalFunction, polynomial, symbol
from polyzoo.analysis.asymptotics.branches import Curve, Point, order_at, points_of
from polyzoo.analysis.asymptotics.law import Law, NoProofError
from polyzoo.evidence import DERIVED

_LONGEST_PERIOD = 120
_LARGEST_SHOWN = 12


class Singularity(NamedTuple):
    """coefficient·(1 − t/point)^power, at a point whose argument is this share of a turn."""

    turn: Fraction
    power: Fraction
    coefficient: acb


def _as_ball(value: Fraction) -> arb:
    return arb(fmpq(value.numerator, value.denominator))


def as_text(whole: fmpz_poly | fmpq_poly, variable: str) -> str:
    return str(whole).replace("^", "**").replace("x", variable)


def _leading(top: fmpz_poly, bottom: fmpz_poly, point: Point) -> tuple[int, fmpq_poly]:
    """top/bottom ~ c·(1 − t/ρ)^order, with c a polynomial in 1/ρ, the growth."""
    (above, top), (below, bottom) = (order_at(part, point.factor) for part in (top, bottom))
    order, scale = above - below, fmpq_poly([0, -1]) * point.factor.derivative()
    scaled = fmpq_poly(top) * scale ** max(order, 0), fmpq_poly(bottom) * scale ** max(-order, 0)
    modulus, degree = fmpq_poly(point.factor.coeffs()[::-1]), max(part.degree() for part in scaled)
    numerator, denominator = (fmpq_poly([part[degree - i] for i in range(degree + 1)]) % modulus for part in scaled)
    return order, numerator * denominator.xgcd(modulus)[1] % modulus


def _law(point: Point, singularities: list[Singularity], coefficient: str | None, how: str) -> Law:
    power = min(each.power for each in singularities)
    leading = [each for each in singularities if each.power == power]
    period, gamma = lcm(*(each.turn.denominator for each in leading)), _as_ball(-power).gamma()
    amplitudes = tuple(
        sum((each.coefficient * acb(_as_ball(-2 * n * each.turn)).exp_pi_i() for each in leading), acb(0)).real / gamma
        for n in range(period)
    )
    growth, reverse = 1 / point.ball.real, fmpz_poly(point.factor.coeffs()[::-1])
    exact = {"exponent": str(-power - 1)}
    if reverse.degree() <= _LARGEST_SHOWN:
        rank = sum(root.imag == 0 and root.real < growth for root, _ in complex_roots(reverse))
        exact["growth"] = f"rootof({as_text(reverse, 'z')}, {rank}, radicals={reverse.degree() <= 2})"
        if coefficient and period == 1 and reverse.degree() <= 2:
            exact["amplitude"] = f"({coefficient.replace('mu', '(' + exact['growth'] + ')')})/gamma({-power})"
    return Law("power", DERIVED, how, growth, _as_ball(-power - 1), amplitudes, exact)


def _turn(point: Point, radius: Point) -> Fraction:
    """Proves that two roots of nearly one modulus differ by a root of unity: some power of each is the same root."""
    turn = Fraction(float(point.ball.arg() / (2 * arb.pi()))).limit_denominator(_LONGEST_PERIOD)
    both = polynomial(["t"], {(i,): c for i, c in enumerate((point.factor * radius.factor).coeffs())})
    powers = complex_roots(dense(both.resultant(symbol("z") - symbol("t") ** turn.denominator, "t"), "z"))
    met = [
        [i for i, (root, _) in enumerate(powers) if root.overlaps(p.ball**turn.denominator)] for p in (point, radius)
    ]
    if met[0] != met[1] or len(met[0]) != 1:
        raise NoProofError("Another singularity lies on the circle of convergence, or too near it to tell.")
    return turn


def _on_circle(points: list[Point], radius: Point) -> Iterator[Point]:
    return (point for point in points if point is not radius and abs(point.ball).overlaps(radius.ball.real))


def rational_law(value: RationalFunction, variable: str) -> Law:
    top, bottom = dense(value.numerator, variable), dense(value.denominator, variable)
    if not bottom.degree():
        return Law("finite", DERIVED, "The generating function is a polynomial: the class is finite.")
    points = points_of(bottom)
    if not (positive := [point for point in points if point.ball.imag == 0 and point.ball.real > 0]):
        raise NoProofError("No pole lies on the positive axis.")
    radius = min(positive, key=lambda point: point.ball.real.mid())
    order, poles = order_at(bottom, radius.factor)[0], []
    for point in radius, *_on_circle(points, radius):
        found, rest = order_at(bottom, point.factor)
        if found == order:
            z = point.ball
            coefficient = top(z) / rest(z) / (-z * point.factor.derivative()(z)) ** order
            poles.append(
                Singularity(Fraction(0) if point is radius else _turn(point, radius), Fraction(-order), coefficient)
            )
        elif found > order:  # only a pole a little further out can be of higher order
            raise NoProofError("A pole lies too near the circle of convergence to tell.")
    exact = as_text(_leading(top, bottom, radius)[1], "mu") if radius.factor.degree() <= 2 else None
    return _law(radius, poles, exact, f"The rational generating function has a pole of order {order} at its radius.")


def _deflated(whole: RationalFunction, variable: str, start: list[Rational]) -> tuple[list[fmpz_poly], int, int]:
    """The polynomial of G, where the series is t^first·G(t^period)."""
    first = next(i for i, c in enumerate(start) if c)
    moved = whole.substitute({F: symbol(F) * symbol(variable) ** first})
    coefficients = [dense(c, variable) for c in (moved / symbol(variable) ** moved.valuation(variable)).coefficients(F)]
    lists: list[Sequence[Rational]] = [*(p.coeffs() for p in coefficients), start[first:]]
    period = gcd(*(i for each in lists for i, value in enumerate(each) if value))
    return [fmpz_poly(c.coeffs()[::period]) for c in coefficients], first, period


def algebraic_law(whole: RationalFunction, variable: str, start: list[Rational]) -> Law:
    """`start` has enough first terms to tell the branch from the others."""
    coefficients, first, period = _deflated(whole, variable, start)
    series = start[first::period]
    curve = Curve(coefficients, series)
    radius, power, coefficient = curve.first_singularity()
    found = [Singularity(Fraction(0), power, acb(coefficient))]
    for point in _on_circle(curve.points, radius):
        if _turn(point, radius) != Fraction(1, 2):
            raise NoProofError("The equation has complex singular points on the circle of convergence.")
        flip = fmpz_poly([0, -1])
        mirror = Curve([c(flip) for c in coefficients], [term * (-1) ** n for n, term in enumerate(series)])
        if other := mirror.singularity_within(radius.ball.real):
            found.append(Singularity(Fraction(1, 2), other[1], acb(other[2])))
    exact = None
    if len(coefficients) == 3 and radius.factor.degree() <= 2:
        c, b, a = coefficients
        order, square = _leading(b * b - 4 * a * c, 4 * a * a, radius)
        if order == 2 * power and power.denominator == 2:
            exact = f"{1 if coefficient > 0 else -1}*sqrt({as_text(square, 'mu')})"
        elif order > 2 * power:
            exact = as_text(_leading(-b, 2 * a, radius)[1], "mu")
    how = f"The algebraic generating function has a singularity of power {power} at its radius."
    return _law(radius, found, exact, how).spread(first, period)

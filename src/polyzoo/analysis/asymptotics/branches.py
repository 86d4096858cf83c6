"""Follow one branch of an algebraic curve along the positive axis, with proof, to its first singularity.

Between two zeros of the discriminant, real roots do not cross, so the branch is the k-th real root throughout.
At such a zero α, all roots are computed at α − ε. Scaled by the leading coefficient they are bounded near α, so by
Schwarz's lemma the size of each difference bounds its order in ε from above. The orders add up to that of the
discriminant, which is known exactly, so each is pinned down. A branch is singular where its order is that of a pole,
or where it leaves its cluster of roots at a fractional order.
"""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import combinations
from math import comb, floor, lcm
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq, fmpq_poly, fmpz_poly

from polyzoo.algebra.holonomic import dense
from polyzoo.algebra.numbers import Rational, complex_roots
from polyzoo.algebra.rational_functions import polynomial
from polyzoo.analysis.asymptotics.clusters import isolated_roots
from polyzoo.analysis.asymptotics.law import NoProofError

_MOST_BITS = 2**15
_LARGEST_CURVE = 700  # its two degrees multiplied
_TOO_HARD = "The generating function's equation is too large for the singularity analysis."


class Point(NamedTuple):
    """An algebraic number: its irreducible polynomial, and a ball that isolates it."""

    factor: fmpz_poly
    ball: acb


def points_of(whole: fmpz_poly) -> list[Point]:
    return [Point(factor, root) for factor, _ in whole.factor()[1] for root, _ in complex_roots(factor)]


def order_at(whole: fmpz_poly, factor: fmpz_poly) -> tuple[int, fmpz_poly]:
    """How often the factor divides, and the rest."""
    order = 0
    while whole and not fmpq_poly(whole) % factor:
        order, whole = order + 1, whole // factor
    return order, whole


def _rational(ball: arb) -> fmpq:
    mantissa, exponent = ball.mid().man_exp()
    return fmpq(mantissa) * fmpq(2) ** exponent


class _Near(NamedTuple):
    """The scaled roots at α − ε, after a first entry 0; and a bound on them within `radius` of α."""

    at: fmpq
    epsilon: arb
    roots: list[acb]
    bound: arb
    radius: arb


class Curve:
    def __init__(self, coefficients: Sequence[fmpz_poly], start: Sequence[Rational]) -> None:
        self.coefficients, self.leading, self.degree = coefficients, coefficients[-1], len(coefficients) - 1
        if self.degree * max(c.degree() for c in coefficients) > _LARGEST_CURVE:
            raise NoProofError(_TOO_HARD)
        whole = polynomial("Ft", {(i, j): c for i, p in enumerate(coefficients) for j, c in enumerate(p.coeffs())})
        self.resultant = dense(whole.resultant(whole.derivative("F"), "F"), "t")
        self.points = points_of(self.resultant * coefficients[0] * fmpz_poly([0, 1]))
        self.start = fmpq_poly(list(start))

    def _roots(self, at: fmpq) -> list[acb]:
        return isolated_roots(fmpq_poly([c(at) for c in self.coefficients]))

    def _nearest(self, at: fmpq, value: acb | arb, error: arb) -> int | None:
        near = [i for i, root in enumerate(self._roots(at)) if not abs(root - value) > error]
        return near[0] if len(near) == 1 else None

    def _near(self, point: Point, bits: int) -> _Near:
        alpha = next(root.real for root, _ in complex_roots(point.factor) if root.overlaps(point.ball))
        radius = min(abs(other.ball - point.ball).lower() for other in self.points if other is not point) / 64
        with ctx.workprec(bits + 30):
            at = _rational(alpha - radius * arb(2) ** -bits)
        disc, d = acb(arb(alpha.mid(), 1.1 * radius), arb(0, 1.1 * radius)), self.degree
        sizes = [abs(c(disc) * self.leading(disc) ** (d - 1 - i)).upper() for i, c in enumerate(self.coefficients[:-1])]
        bound = 2 * max(size.root(d - i).upper() for i, size in enumerate(sizes))  # Fujiwara's
        return _Near(at, alpha - at, [acb(0), *(root * self.leading(at) for root in self._roots(at))], bound, radius)

    def _orders(self, point: Point, near: _Near, ours: int) -> dict[tuple[int, int], Fraction] | None:
        """The order of each difference, or only of ours if those are all 0. None if ε is not small enough."""
        d, scale = self.degree, (near.epsilon / near.radius).log()
        lead, free, shared = (
            order_at(p, point.factor)[0] for p in (self.leading, self.coefficients[0], self.resultant)
        )
        total = Fraction(shared + lead * (d * d - 3 * d + 1), 2) + free + lead * (d - 1)
        above = {
            (i, j): float(((abs(near.roots[i] - near.roots[j]) / (2 * near.bound)).log() / scale).upper()) + 1e-9
            for i, j in combinations(range(d + 1), 2)
        }
        if not lead and all(value < 1 / d for pair, value in above.items() if ours in pair and pair[0]):
            return {pair: Fraction(0) for pair in above if ours in pair}
        orders = {pair: max(Fraction(floor(v * k), k) for k in range(1, d + 1)) for pair, v in above.items() if v < 1e6}
        return orders if len(orders) == len(above) and sum(orders.values()) == total else None

    def _term(
        self, near: _Near, orders: dict[tuple[int, int], Fraction], ours: int, lead: int
    ) -> tuple[Fraction, arb] | None:
        """The leading singular term of the scaled branch, as its order and its coefficient in ε."""
        ramification = lcm(*(order.denominator for order in orders.values()))
        contact = {j: order for pair, order in orders.items() if ours in pair for j in pair if j != ours}

        def coefficient(value: acb, order: Fraction) -> acb:
            power, small = (
                arb(fmpq(order.numerator, order.denominator)),
                (near.epsilon / near.radius).root(ramification),
            )
            error = 2 * near.bound * small / (1 - small) / near.radius**power
            return value / near.epsilon**power + acb(arb(0, error.upper()), arb(0, error.upper()))

        if contact[0] < lead:
            return contact[0], coefficient(near.roots[ours], contact[0]).real
        for order in sorted(order for order in set(contact.values()) if order.denominator > 1):
            cluster = [near.roots[ours], *(near.roots[j] for j in contact if j and contact[j] >= order)]
            # Conjugate terms of a fractional order cancel, so the mean of the cluster has none.
            found = [coefficient(root - sum(cluster) / len(cluster), order) for root in cluster]
            if found[0] != 0:
                return order, found[0].real
            if not all(
                abs(c) > 4 * abs(found[0])
                for c, j in zip(found[1:], (j for j in contact if j and contact[j] >= order), strict=True)
                if contact[j] == order
            ):
                raise ArithmeticError
        return None

    def _beyond(self, near: _Near, ours: int, steps: int) -> int | None:
        """The branch's rank past α, where it is analytic: extrapolate it, and bound the error by Cauchy's estimate."""
        step = _rational(2 * near.epsilon)
        places = [near.at - k * step for k in range(steps)]
        value = sum(
            (-1) ** k * comb(steps, k + 1) * self._roots(at)[ours - 1] * self.leading(at) for k, at in enumerate(places)
        )
        error = near.bound * (4 * (steps + 1) * near.epsilon / near.radius) ** steps
        scale = arb(self.leading(near.at + step))
        rank = self._nearest(near.at + step, value / scale, error / abs(scale))
        return None if rank is None else rank + 1

    def _at(self, point: Point, ours: int) -> tuple[Fraction, arb] | int:
        """The singular term of the branch at the point, or else its rank beyond."""
        wanted, bits = ctx.prec - 60, 256
        lead, rest = order_at(self.leading, point.factor)
        while bits <= max(_MOST_BITS, 16 * wanted):
            with ctx.workprec(bits * (2 + order_at(self.resultant, point.factor)[0] // 2) + 200):
                try:
                    near = self._near(point, bits)
                    if (orders := self._orders(point, near, ours)) is None:
                        raise ArithmeticError
                    if not (term := self._term(near, orders, ours, lead)):
                        steps = floor(max(order for pair, order in orders.items() if ours in pair)) + 2
                        if rank := self._beyond(near, ours, steps):
                            return rank
                    elif term[1].rel_accuracy_bits() >= wanted:
                        alpha, power = near.at + near.epsilon, term[0] - lead
                        scale = rest(alpha) * (-point.factor.derivative()(alpha)) ** lead
                        return power, term[1] / scale * alpha ** arb(fmpq(power.numerator, power.denominator))
                except ArithmeticError:
                    pass
            bits *= 2
        raise NoProofError(_TOO_HARD)

    def _first_rank(self) -> int:
        """Just right of 0. The known terms differ from the branch by a tail that Cauchy's estimate bounds."""
        origin = next(point for point in self.points if point.ball == 0)
        for bits in 64, 256, 1024:
            with ctx.workprec(bits * (self.start.length() + 2) + 200), suppress(ArithmeticError):
                near = self._near(origin, bits)
                at, known = -near.at, self.start.length()
                scaled = (self.start * self.leading).truncate(known)
                error, scale = 2 * near.bound * (arb(at) / near.radius) ** known, arb(self.leading(at))
                if (rank := self._nearest(at, scaled(at) / scale, error / abs(scale))) is not None:
                    return rank + 1
        raise NoProofError(_TOO_HARD)

    def singularity_within(self, radius: arb) -> tuple[Point, Fraction, arb] | None:
        ahead = [point for point in self.points if point.ball.imag == 0 and point.ball.real > 0]
        ours = self._first_rank()
        for point in sorted(ahead, key=lambda point: point.ball.real.mid()):
            if point.ball.real > radius:
                break
            if order_at(self.resultant, point.factor)[0]:
                if not isinstance(found := self._at(point, ours), int):
                    return point, *found
                ours = found
        return None

    def first_singularity(self) -> tuple[Point, Fraction, arb]:
        if found := self.singularity_within(arb.pos_inf()):
            return found
        raise NoProofError("No singularity was found on the positive axis.")

"""The law of a formula N/D, where N and D are polynomials in Q and in sums over the powers of Q, and Q = q·φ(Q).

The sums are bounded on a circle |Q| = R. So by Cauchy's estimate, N and D are known inside it from their first terms.
Rouché's theorem then shows that D has one zero in a smaller disc, which is a simple pole. If φ is a polynomial with no
negative coefficient, then |Q(q)| ≤ Q(|q|), and that pole is the only one in a disc of the variable q too.
"""

from dataclasses import replace
from math import log, prod
from typing import NamedTuple

from flint import arb, arb_poly, ctx, fmpq_poly

from polyzoo.algebra.elimination import F, minimal_polynomial
from polyzoo.algebra.expansion import series_of
from polyzoo.algebra.formula import Entry, Formula, Iterated, Piece, Value, names_in, with_values
from polyzoo.algebra.rational_functions import RationalFunction, Variable, symbol
from polyzoo.algebra.series import Grading
from polyzoo.analysis.asymptotics.law import Law, NoProofError
from polyzoo.evidence import DERIVED

_NO_PROOF = "The first pole of the formula could not be isolated."

# These only steer the search. Whatever they give is then checked, or enters the error as it is.
_ROUGH_TERMS, _TERMS_FOR_ROUCHE, _MOST_TERMS = 60, 150, 3000
_OUTER, _INNER = 1.2, 1.03  # the radii of the two circles, over the pole
_TERMS_BOUNDED_ONE_BY_ONE = 12
_SPARE_BITS, _NEWTON_STEPS = 60, 16


def _bases(formula: Formula) -> set[RationalFunction]:
    return {each.base for each in formula.where.values() if isinstance(each, Iterated)}


def has_named_base(formula: Formula) -> bool:
    return len(formula.grading.weights) == 1 and any(names_in(base.free) for base in _bases(formula))


def _in_its_base(formula: Formula) -> tuple[Formula, RationalFunction]:
    """With Q as its variable and no pieces but the sums; and q as a function of Q."""
    (base, *others), (variable,) = _bases(formula), formula.grading.weights
    (piece,) = base.free
    assert isinstance(piece, Piece)
    relation = minimal_polynomial(replace(formula, value=base).pruned()).substitute({F: symbol(piece.name)})
    if others or relation.degree(variable) != 1:
        raise NoProofError(_NO_PROOF)
    constant, slope = relation.coefficients(variable)
    change: dict[Variable, RationalFunction] = {piece: symbol(piece.name), variable: -constant / slope}
    value = formula.value
    for name, each in reversed(list(formula.where.items())):
        if isinstance(each, Value) and name != piece.name:
            value = value.substitute({Piece(name): each.body})
    sums = {name: with_values(each, change) for name, each in formula.where.items() if isinstance(each, Iterated)}
    return Formula(value.substitute(change), sums, Grading({piece.name: 1})), change[variable]


def _largest(value: RationalFunction, sizes: dict[Variable, arb]) -> arb:
    """A bound on its modulus wherever the variables are at most that large. It proves that there is no pole there."""
    if not set(value.free) <= set(sizes):
        raise NoProofError(_NO_PROOF)

    def moduli(whole: RationalFunction) -> list[tuple[bool, arb]]:
        return [
            (bool(powers), abs(c) * prod((sizes[x] ** e for x, e in powers.items()), start=arb(1)))
            for powers, c in whole.terms()
        ]

    number, factors = value.denominator.factors()
    bound = sum((size for _, size in moduli(value.numerator)), arb(0)) / abs(arb(number))
    for factor, times in factors:
        # |c + rest| ≥ |c| − |rest|.
        if not (least := sum((-size if varies else size for varies, size in moduli(factor)), arb(0))) > 0:
            raise NoProofError(_NO_PROOF)
        bound /= least**times
    return bound


def _largest_sum(sum_: Iterated, letter: str, radius: arb) -> arb:
    """At s = 1. Its body vanishes at s = 0."""
    s, bound, product = symbol(sum_.variable), arb(0), arb(1)
    if sum_.stride != 1:
        raise NoProofError(_NO_PROOF)
    for n in range(_TERMS_BOUNDED_ONE_BY_ONE + 1):
        sizes: dict[Variable, arb] = {letter: radius, sum_.variable: radius**n}
        term, factor = product * _largest(sum_.body / s, sizes) * radius**n, _largest(sum_.factor, sizes)
        bound, product = bound + term, product * factor
    # Both bounds hold for any smaller s. So each later term is at most factor·radius times the one before.
    if not (ratio := factor * radius) < 1:
        raise NoProofError(_NO_PROOF)
    return bound + term * ratio / (1 - ratio)


class _Analytic(NamedTuple):
    """Its first terms, and a bound on it for |Q| ≤ radius. So its n-th coefficient is at most bound/radius^n."""

    terms: list[arb]
    bound: arb
    radius: arb

    def tail(self, x: arb, start: int) -> arb:
        share = x.upper() / self.radius
        return self.bound * share**start / (1 - share)

    def value(self, x: arb) -> arb:
        return arb_poly(self.terms)(x) + arb(0, self.tail(x, len(self.terms)).upper())

    def slope(self, x: arb) -> arb:
        # The sum of n·s^n from N on is at most (N + 1)·s^N/(1 − s)².
        error = self.tail(x, len(self.terms)) * (len(self.terms) + 1) / (x.lower() * (1 - x.upper() / self.radius))
        return arb_poly(self.terms).derivative()(x) + arb(0, error.upper())


def _analytic(formula: Formula, whole: RationalFunction, count: int, radius: arb) -> _Analytic:
    (letter,) = formula.grading.weights
    sizes: dict[Variable, arb] = {letter: radius}
    for name, each in formula.where.items():
        assert isinstance(each, Iterated)
        sizes[Entry(name, fixed=True)] = _largest_sum(each, letter, radius)
    bound, series = _largest(whole, sizes), series_of(replace(formula, value=whole), count)
    return _Analytic([arb(series[n]) for n in range(count)], bound, radius)


def _only_zero(below: _Analytic, near: arb) -> arb:
    """A ball around the one zero in the inner disc."""
    zero, inner = near, near * _INNER
    for _ in range(_NEWTON_STEPS):
        zero = (zero - below.value(zero) / below.slope(zero)).mid()
    width = (4 * abs(below.value(zero) / below.slope(zero)) + arb(2) ** (10 - ctx.prec)).upper()
    if not (zero - width > 0 and zero + width < inner and below.value(zero - width) * below.value(zero + width) < 0):
        raise NoProofError(_NO_PROOF)
    # Take W near (1 − Q/zero)/D. If |D·W − (1 − Q/zero)| < |1 − Q/zero| on the circle, then D·W has one zero inside.
    first, line = below.terms[:_TERMS_FOR_ROUCHE], [arb(1), -1 / zero]
    inverse: list[arb] = []
    for n in range(len(first)):
        known = sum((first[n - k] * each for k, each in enumerate(inverse)), arb(0))
        inverse.append((((line[n] if n < len(line) else 0) - known) / first[0]).mid())

    def norm(whole: arb_poly) -> arb:
        return arb_poly([abs(c) for c in whole.coeffs()])(inner)

    error = norm(arb_poly(first) * arb_poly(inverse) - arb_poly(line)) + below.tail(inner, len(first)) * norm(
        arb_poly(inverse)
    )
    if not error < inner / zero - 1:
        raise NoProofError(_NO_PROOF)
    return zero + arb(0, width)


def law_of_sums(given: Formula) -> Law:
    formula, variable = _in_its_base(given)
    (letter,) = formula.grading.weights
    phi, rough = symbol(letter) / variable, series_of(formula, _ROUGH_TERMS)
    weights = [each.number for each in phi.coefficients(letter)] if not phi.denominator.free else [-1]
    if min(weights) < 0 or not rough[_ROUGH_TERMS] or not (ratio := rough[_ROUGH_TERMS - 1] / rough[_ROUGH_TERMS]) > 0:
        raise NoProofError(_NO_PROOF)
    near, count = arb(ratio).mid(), int((ctx.prec - _SPARE_BITS) * log(2) / log(_OUTER))
    if count > _MOST_TERMS:
        raise NoProofError("That many digits would take too many terms of the formula.")
    parts = formula.value.numerator, formula.value.denominator
    above, below = (_analytic(formula, each, max(count, _TERMS_FOR_ROUCHE), near * _OUTER) for each in parts)
    pole, phi_poly = _only_zero(below, near), arb_poly(fmpq_poly(weights))

    def slope_of_q(x: arb) -> arb:
        return (phi_poly(x) - x * phi_poly.derivative()(x)) / phi_poly(x) ** 2

    # φ − x·φ′ falls as x grows. If it is positive at the inner circle, Q(q) converges until it has passed the pole.
    radius = pole / phi_poly(pole)
    amplitude = -above.value(pole) * slope_of_q(pole) / (radius * below.slope(pole))
    if not (slope_of_q(near * _INNER) > 0 and amplitude > 0):
        raise NoProofError(_NO_PROOF)
    how = "The formula has a simple pole at its denominator's first zero, and Rouché's theorem excludes any other."
    return Law("power", DERIVED, how, 1 / radius, arb(0), (amplitude,))

"""Power series that are roots of polynomials. A polynomial is a list of series, from the constant term up."""

from collections.abc import Sequence

from polyzoo.algebra.series import LaurentSeries, PrecisionError


def _product(a: Sequence[LaurentSeries], b: Sequence[LaurentSeries]) -> list[LaurentSeries]:
    found: dict[int, LaurentSeries] = {}
    for i, left in enumerate(a):
        for j, right in enumerate(b):
            found[i + j] = found[i + j] + left * right if i + j in found else left * right
    return list(found.values())


def _divided(
    whole: Sequence[LaurentSeries], monic: Sequence[LaurentSeries]
) -> tuple[list[LaurentSeries], list[LaurentSeries]]:
    """Quotient and remainder. The divisor is given without its leading 1."""
    rest, quotient = list(whole), []
    while len(rest) > len(monic):
        quotient.append(top := rest.pop())
        for i, coefficient in enumerate(monic, len(rest) - len(monic)):
            rest[i] -= top * coefficient
    return quotient[::-1], rest


def small_factor(whole: Sequence[LaurentSeries], degree: int, one: LaurentSeries) -> list[LaurentSeries]:
    """The monic factor, without its leading 1, that is the whole polynomial modulo τ, by Hensel's lifting."""
    factor = [(coefficient / whole[degree]).to(1) for coefficient in whole[:degree]]
    inverse, known = [(one / whole[degree]).to(1)], 1
    while known < one.precision:
        known = min(2 * known, one.precision)
        factor, inverse = [c.to(known) for c in factor], [c.to(known) for c in inverse]
        cofactor, error = _divided([c.to(known) for c in whole], factor)
        excess = _divided(_product(inverse, cofactor), factor)[1]
        excess[0] -= one.times(2)
        inverse = [-c for c in _divided(_product(inverse, excess), factor)[1]]
        factor = [a + b for a, b in zip(factor, _divided(_product(inverse, error), factor)[1], strict=True)]
    return factor


def newton_root(whole: Sequence[LaurentSeries], start: LaurentSeries, precision: int) -> LaurentSeries:
    """The root that begins as `start` does, to that many orders from its first."""
    first = start.valuation if start else 0
    scaled = [coefficient.shifted(first * power) for power, coefficient in enumerate(whole)]
    lowest = min(coefficient.valuation for coefficient in scaled)
    return _refined([c.shifted(-lowest) for c in scaled], start.shifted(-first), precision).shifted(first)


def _refined(whole: Sequence[LaurentSeries], start: LaurentSeries, precision: int) -> LaurentSeries:
    """By Newton's rule. `start` must be known past the valuation of the derivative there."""
    root, known = start, start.precision
    while known < precision:
        guess = root.to(min(3 * known, precision + known))
        value, slope = whole[-1], None
        for coefficient in whole[-2::-1]:
            slope = value if slope is None else slope * guess + value
            value = value * guess + coefficient
        if slope is None or slope.valuation >= known:
            raise PrecisionError
        root = guess - value / slope
        if (better := min(precision, 2 * known - slope.valuation, root.precision)) <= known:
            break
        root, known = root.to(better), better
    return root.to(min(known, precision))

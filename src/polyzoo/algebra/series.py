"""Truncated Laurent series in one variable τ, which know how far they are right.

Several variables are graded: each stands for τ to its weight, times itself if it is kept as a mark. So the
coefficients are numbers where there is one variable, and rational functions of the marks otherwise.
"""

import copyreg
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import prod
from operator import mul
from typing import Any, cast

from flint import fmpq, fmpq_poly, fmpz

from polyzoo.algebra.numbers import Rational
from polyzoo.algebra.rational_functions import (
    ZERO,
    RationalFunction,
    Variable,
    as_function,
    laurent_polynomial,
    polynomial,
    total,
)

Coefficient = RationalFunction | Rational
Body = Any
"""An fmpq_poly, or a _Marked. All the series of one grading have the same kind."""

# A checked answer holds a series, and may go to a child process.
copyreg.pickle(fmpq_poly, lambda whole: (fmpq_poly, (whole.coeffs(),)))

EXACT = 10**9
"""The precision of an exact zero."""


class PrecisionError(ArithmeticError):
    """A series was needed further than it is known."""


class _Marked:
    """A list of coefficients that are RationalFunctions, with the part of fmpq_poly's interface that Series uses."""

    def __init__(self, items: Sequence[Coefficient]) -> None:
        self.items = list(map(as_function, items))
        while self.items and not self.items[-1]:
            self.items.pop()

    def length(self) -> int:
        return len(self.items)

    def __getitem__(self, index: int) -> RationalFunction:
        return self.items[index] if index < len(self.items) else ZERO

    def __add__(self, other: "_Marked") -> "_Marked":
        return _Marked([self[i] + other[i] for i in range(max(self.length(), other.length()))])

    def __mul__(self, number: Coefficient) -> "_Marked":
        return _Marked([item * as_function(number) for item in self.items])

    def left_shift(self, places: int) -> "_Marked":
        return _Marked([ZERO] * places + self.items)

    def right_shift(self, places: int) -> "_Marked":
        return _Marked(self.items[places:])

    def truncate(self, length: int) -> "_Marked":
        return self if length >= self.length() else _Marked(self.items[:length])

    def _sparse(self) -> list[tuple[int, RationalFunction]]:
        return [(i, item) for i, item in enumerate(self.items) if item]

    def mul_low(self, other: "_Marked", length: int) -> "_Marked":
        products, right = defaultdict(list), other._sparse()
        for i, a in self._sparse():
            for j, b in right:
                if i + j < length:
                    products[i + j].append(a * b)
        return _Marked([total(products[i]) for i in range(max(products, default=-1) + 1)])

    def divided(self, other: "_Marked", length: int) -> "_Marked":
        found: list[RationalFunction] = []
        inverse, rest = other[0] ** -1, other._sparse()[1:]
        for i in range(length):
            found.append((self[i] - total(b * found[i - j] for j, b in rest if j <= i)) * inverse)
        return _Marked(found)


def _quotient(top: Body, bottom: Body, length: int) -> Body:
    if isinstance(top, _Marked):
        return top.divided(bottom, length)
    inverse, known = fmpq_poly([1 / bottom[0]]), 1
    while known < length and bottom.length() > 1:
        known = min(2 * known, length)
        inverse = inverse.mul_low(2 - bottom.mul_low(inverse, known), known)
    return top.mul_low(inverse, length)


class LaurentSeries:
    """τ^valuation · body + O(τ^precision). It is false while no term is known to be there."""

    def __init__(self, body: Body, valuation: int, precision: int) -> None:
        if body.length() > precision - valuation:
            body = body.truncate(max(0, precision - valuation))
        first = 0 if body[0] else next((i for i in range(body.length()) if body[i]), None)
        self.body = body.right_shift(first) if first else body
        self.valuation = precision if first is None else valuation + first
        self.precision = precision

    def __bool__(self) -> bool:
        return bool(self.body.length())

    def __getitem__(self, power: int) -> Any:
        if power >= self.precision:
            raise PrecisionError
        return self.body[power - self.valuation] if power >= self.valuation else self.body[0] * 0

    def to(self, precision: int) -> "LaurentSeries":
        """Cut off there, or taken as exact up to there."""
        return LaurentSeries(self.body, self.valuation, precision)

    def shifted(self, places: int) -> "LaurentSeries":
        """Times τ^places."""
        return LaurentSeries(self.body, self.valuation + places, self.precision + places)

    def known_to(self, degree: int) -> "LaurentSeries":
        """Itself, if it is known that far."""
        if self.precision <= degree:
            raise PrecisionError
        return self

    def __add__(self, other: "LaurentSeries") -> "LaurentSeries":
        low, high = (self, other) if self.valuation <= other.valuation else (other, self)
        precision = min(self.precision, other.precision)
        if high.valuation >= precision:
            return low.to(precision)
        return LaurentSeries(low.body + high.body.left_shift(high.valuation - low.valuation), low.valuation, precision)

    def times(self, number: Coefficient) -> "LaurentSeries":
        return LaurentSeries(self.body * number, self.valuation, self.precision)

    def __neg__(self) -> "LaurentSeries":
        return self.times(-1)

    def __sub__(self, other: "LaurentSeries") -> "LaurentSeries":
        return self + -other

    def _length(self, other: "LaurentSeries") -> int:
        return min(self.precision - self.valuation, other.precision - other.valuation)

    def __mul__(self, other: "LaurentSeries") -> "LaurentSeries":
        length, valuation = self._length(other), self.valuation + other.valuation
        return LaurentSeries(self.body.mul_low(other.body, length), valuation, valuation + length)

    def __truediv__(self, other: "LaurentSeries") -> "LaurentSeries":
        if not other:
            raise PrecisionError
        length, valuation = self._length(other), self.valuation - other.valuation
        return LaurentSeries(_quotient(self.body, other.body, length), valuation, valuation + length)

    def __pow__(self, exponent: int) -> "LaurentSeries":
        """Only the inverse."""
        assert exponent == -1
        return LaurentSeries(type(self.body)([1]), 0, self.precision - self.valuation) / self

    def derivative(self, mark: str, weight: int) -> "LaurentSeries":
        parts = [as_function(self.body[i]).derivative(mark) for i in range(self.body.length())]
        return LaurentSeries(_Marked(parts), self.valuation - weight, self.precision - weight)

    def sqrt(self) -> "LaurentSeries":
        """The root whose first coefficient is positive. That must be a square, or ValueError is raised."""
        if not self:
            raise PrecisionError
        first = as_function(self.body[0])
        a, b = first.number.p, first.number.q
        if self.valuation % 2 or not first.is_monomial or a < 0 or not (a * b).is_square():
            raise ValueError("not the square of a series")
        start: Coefficient = fmpq(fmpz(a).isqrt(), fmpz(b).isqrt())
        for mark in first.free:
            if first.valuation(mark) % 2:
                raise ValueError("not the square of a series")
            start = polynomial([mark], {(1,): 1}) ** (first.valuation(mark) // 2) * as_function(start)
        length, known = self.precision - self.valuation, 1
        unit, root = LaurentSeries(self.body, 0, length), LaurentSeries(type(self.body)([start]), 0, 1)
        while known < length:
            known = min(2 * known, length)
            root = (root.to(known) + unit / root.to(known)).times(fmpq(1, 2))
        return LaurentSeries(root.body, self.valuation // 2, self.valuation // 2 + length)


def _dot(left: Sequence[int], right: Sequence[int]) -> int:
    return int(sum(map(mul, left, right)))


@dataclass(frozen=True)
class Grading:
    """The weight of each variable. Those in `numbers` are specialised to multiples of a power of τ.

    Those that are `signed` have weight 0, and may have negative exponents.
    """

    weights: Mapping[str, int]
    numbers: Mapping[str, int] = field(default_factory=dict)
    signed: tuple[str, ...] = ()

    @cached_property
    def _unmarked(self) -> str:
        """Its exponent can be told from the others and the degree."""
        return next(name for name, weight in self.weights.items() if weight)

    @cached_property
    def marks(self) -> tuple[str, ...]:
        return tuple(name for name in self.weights if name != self._unmarked and name not in self.numbers)

    def probe(self, first: int = 7) -> "Grading":
        """A quick specialisation to one variable. What is not zero there is not zero."""
        return Grading(self.weights, {name: first + (first - 1) * i * (i + 1) for i, name in enumerate(self.marks)})

    def degree(self, value: RationalFunction) -> int:
        """The valuation in τ of a function of the variables."""
        top, bottom = (
            min(sum(self.weights[str(v)] * e for v, e in powers.items()) for powers, _ in part.terms())
            for part in (value.numerator, value.denominator)
        )
        return top - bottom

    def _body(self, items: Sequence[Coefficient]) -> Body:
        return _Marked(items) if self.marks else fmpq_poly(cast(list[Rational], list(items)))

    def zero(self, precision: int = EXACT) -> LaurentSeries:
        return LaurentSeries(self._body([]), 0, precision)

    def lift(
        self, whole: RationalFunction, length: int, images: Mapping[Variable, Mapping[str, int]] | None = None
    ) -> LaurentSeries:
        """A polynomial, to that many orders from its first. `images` puts monomials for further variables."""
        images = images or {}
        values = [images.get(each, {str(each): 1}) if each in whole.free else {} for each in whole.variables]
        weights = [sum(self.weights[name] * power for name, power in value.items()) for value in values]
        in_marks = [[value.get(name, 0) for value in values] for name in self.marks]
        in_numbers = [(number, [value.get(name, 0) for value in values]) for name, number in self.numbers.items()]
        found: dict[int, dict[tuple[int, ...], Any]] = defaultdict(lambda: defaultdict(int))
        coefficient: Rational
        for exponents, coefficient in whole.monomials:
            for number, powers in in_numbers:
                power = _dot(powers, exponents)
                coefficient *= (number if power >= 0 else fmpq(number)) ** power
            found[_dot(weights, exponents)][tuple(_dot(powers, exponents) for powers in in_marks)] += coefficient
        degrees = [degree for degree, terms in found.items() if any(terms.values())]
        if not degrees:
            return self.zero()
        first = min(degrees)
        items: list[Coefficient] = [0] * min(length, max(degrees) + 1 - first)
        for degree in degrees:
            if degree < first + length:
                terms = found[degree]
                items[degree - first] = laurent_polynomial(self.marks, terms) if self.marks else terms[()]
        return LaurentSeries(self._body(items), first, first + length)

    def specialised(self, terms: Mapping[tuple[int, ...], Rational], degree: int) -> LaurentSeries:
        """The series that has these terms up to that degree, where no mark is left."""
        body = [fmpq(0)] * (degree + 1)
        for exponents, coefficient in terms.items():
            powers = dict(zip(self.weights, exponents, strict=True))
            value = coefficient * prod(fmpq(number) ** powers[name] for name, number in self.numbers.items())
            body[sum(self.weights[name] * power for name, power in powers.items())] += value
        return LaurentSeries(fmpq_poly(body), 0, degree + 1)

    def expand(self, value: RationalFunction, length: int) -> LaurentSeries:
        return value.evaluate({}, lambda whole: self.lift(whole, length))

    def terms(self, series: LaurentSeries, degree: int) -> Iterator[tuple[tuple[int, ...], fmpq]]:
        """The exponents and coefficients up to that degree. Raises ValueError unless it is a power series."""
        if series.precision <= degree:
            raise PrecisionError
        for power in range(series.valuation, min(degree + 1, series.valuation + series.body.length())):
            part = as_function(series[power])
            below = part.denominator
            if not below.is_monomial or not set(below.free) <= set(self.signed):
                raise ValueError("not a power series")
            for exponents, coefficient in part.terms():
                exponents |= {name: exponents.get(name, 0) - below.degree(name) for name in below.free}
                rest = power - sum(self.weights[str(name)] * e for name, e in exponents.items())
                exponents[self._unmarked], wrong = divmod(rest, self.weights[self._unmarked])
                if wrong or rest < 0:
                    raise ValueError("not a power series")
                yield tuple(exponents.get(name, 0) for name in self.weights), coefficient / below.number

    def truncation(self, series: LaurentSeries, degree: int) -> RationalFunction:
        """The terms up to that degree, as a polynomial."""
        names = list(self.weights)
        return total(
            laurent_polynomial(names, {key: 1}) * as_function(value) for key, value in self.terms(series, degree)
        )

"""Rational functions over the integers. Every hashable value with a telling `repr` can be a variable."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property, lru_cache
from itertools import islice, repeat
from operator import add
from typing import Any, TypeVar

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz, fmpz_mpoly, fmpz_mpoly_ctx

from polyzoo.algebra.numbers import Exact, Rational

Variable = Hashable
Variables = tuple[Variable, ...]
Polynomial = fmpz_mpoly
_Places = dict[str | int, str | int]
Value = TypeVar("Value", bound=Any)


@cache
def _ring(size: int) -> fmpz_mpoly_ctx:
    return fmpz_mpoly_ctx.get(("v", size), "lex")


@lru_cache(maxsize=4096)
def _union(*groups: Variables) -> Variables:
    return tuple(sorted(set().union(*groups), key=repr))


class RationalFunction:
    """In lowest terms, with the denominator's leading coefficient positive.

    >>> x = symbol("x")
    >>> (x**2 - 1) / (x + 1) == x - 1
    True
    """

    def __init__(self, variables: Variables, top: Polynomial, bottom: Polynomial) -> None:
        self.variables, self.top, self.bottom = variables, top, bottom

    def __reduce__(self) -> tuple[object, ...]:
        return _restored, (self.variables, *({m: int(c) for m, c in _terms(p)} for p in (self.top, self.bottom)))

    @cached_property
    def free(self) -> Variables:
        """The variables that it really depends on."""
        degrees = zip(self.variables, self.top.degrees(), self.bottom.degrees(), strict=True)
        return tuple(variable for variable, a, b in degrees if a > 0 or b > 0)

    def over(self, variables: Variables) -> tuple[Polynomial, Polynomial]:
        """The numerator and denominator in the ring of these variables, which include the free ones."""
        if variables == self.variables:
            return self.top, self.bottom
        places: _Places = {self.variables.index(variable): variables.index(variable) for variable in self.free}
        return _moved(self.top, len(variables), places), _moved(self.bottom, len(variables), places)

    def _beside(
        self, other: "RationalFunction | int"
    ) -> tuple[Variables, Polynomial, Polynomial, Polynomial, Polynomial]:
        other = as_function(other)
        same = self.variables == other.variables or not other.variables
        variables = self.variables if same else _union(self.free, other.free)
        return variables, *self.over(variables), *other.over(variables)

    def __add__(self, other: "RationalFunction | int") -> "RationalFunction":
        if not other or not self:
            return as_function(self or other)
        variables, a, b, c, d = self._beside(other)
        if b == d:
            return _reduced(variables, a + c, b)
        common = b.gcd(d)
        top = a * (d / common) + c * (b / common)
        shared = top.gcd(common)
        return RationalFunction(variables, top / shared, b / shared * (d / common))

    def __mul__(self, other: "RationalFunction | int") -> "RationalFunction":
        if not other or not self:
            return ZERO
        variables, a, b, c, d = self._beside(other)
        if b.is_one() and d.is_one():
            return RationalFunction(variables, a * c, b)
        left, right = a.gcd(d), c.gcd(b)
        return RationalFunction(variables, (a / left) * (c / right), (b / right) * (d / left))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "RationalFunction":
        return RationalFunction(self.variables, -self.top, self.bottom)

    def __sub__(self, other: "RationalFunction | int") -> "RationalFunction":
        return self + -other

    def __rsub__(self, other: int) -> "RationalFunction":
        return -self + other

    def __truediv__(self, other: "RationalFunction | int") -> "RationalFunction":
        return self * as_function(other) ** -1

    def __rtruediv__(self, other: int) -> "RationalFunction":
        return self**-1 * other

    def __pow__(self, exponent: int) -> "RationalFunction":
        if exponent >= 0:
            return RationalFunction(self.variables, self.top**exponent, self.bottom**exponent)
        if not self:
            raise ZeroDivisionError
        sign = 1 if self.top.leading_coefficient() > 0 else -1
        return RationalFunction(self.variables, (sign * self.bottom) ** -exponent, (sign * self.top) ** -exponent)

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, RationalFunction | int):
            return NotImplemented
        if len(self.free) != len(as_function(other).free):
            return False
        _, a, b, c, d = self._beside(other)
        return bool(a == c and b == d)

    def __hash__(self) -> int:
        return hash((self.free, self.size, self.top.leading_coefficient(), self.bottom.leading_coefficient()))

    def __repr__(self) -> str:
        return f"RationalFunction({self.free}, {', '.join(map(str, self.over(self.free)))})"

    @property
    def size(self) -> int:
        """The number of terms."""
        return len(self.top) + len(self.bottom)

    @property
    def highest_power(self) -> int:
        """Of any variable, above or below."""
        return int(max([0, *self.top.degrees(), *self.bottom.degrees()]))

    @property
    def is_monomial(self) -> bool:
        return len(self.top) == len(self.bottom) == 1

    @property
    def numerator(self) -> "RationalFunction":
        return _whole(self.variables, self.top)

    @property
    def denominator(self) -> "RationalFunction":
        return _whole(self.variables, self.bottom)

    @property
    def number(self) -> fmpq:
        """The number that a constant is; for a monomial, its coefficient."""
        return fmpq(self.top.leading_coefficient(), self.bottom.leading_coefficient())

    def terms(self) -> Iterator[tuple[dict[Variable, int], int]]:
        """The numerator's monomials and coefficients."""
        for exponents, coefficient in self.monomials:
            yield {v: e for v, e in zip(self.variables, exponents, strict=True) if e}, coefficient

    @cached_property
    def monomials(self) -> list[tuple[tuple[int, ...], int]]:
        """As `terms`, with an exponent for each of `variables`."""
        return [(exponents, int(coefficient)) for exponents, coefficient in _terms(self.top)]

    def degree(self, variable: Variable) -> int:
        """Of the numerator."""
        return int(self.top.degrees()[self.variables.index(variable)]) if variable in self.free else 0

    def valuation(self, variable: Variable) -> int:
        """The order of its zero, or minus that of its pole, where the variable is 0."""
        if variable not in self.free:
            return 0
        place = self.variables.index(variable)
        return int(self.top.term_content().degrees()[place] - self.bottom.term_content().degrees()[place])

    def collected(self, variables: Sequence[Variable]) -> dict[tuple[int, ...], "RationalFunction"]:
        """The coefficient of each monomial in these variables, which the denominator must not have."""
        rest = tuple(variable for variable in self.free if variable not in variables)
        top, _ = self.over((*variables, *rest))
        groups: dict[tuple[int, ...], dict[tuple[int, ...], fmpz]] = defaultdict(dict)
        for exponents, coefficient in _terms(top):
            groups[exponents[: len(variables)]][exponents[len(variables) :]] = coefficient
        bottom = self.denominator.over(rest)[0]
        return {key: _reduced(rest, _ring(len(rest)).from_dict(terms), bottom) for key, terms in groups.items()}

    def coefficients(self, variable: Variable) -> list["RationalFunction"]:
        """As a polynomial in the variable, from the constant term up."""
        return list(islice(self._coefficients(variable), self.degree(variable) + 1))

    def _coefficients(self, variable: Variable) -> Iterator["RationalFunction"]:
        """Endlessly. FLINT splits off each, which is far quicker than sorting the terms in Python."""
        rest = self.top
        if variable not in self.free:
            yield self
        else:
            power = rest.context().gen(self.variables.index(variable))
            while not rest.is_zero():
                rest, lowest = divmod(rest, power)
                yield _reduced(self.variables, lowest, self.bottom) if not lowest.is_zero() else ZERO
        yield from repeat(ZERO)

    def derivative(self, variable: Variable, order: int = 1) -> "RationalFunction":
        if not order or variable not in self.free:
            return ZERO if order else self
        place, a, b = self.variables.index(variable), self.top, self.bottom
        first = _reduced(self.variables, a.derivative(place) * b - a * b.derivative(place), b * b)
        return first.derivative(variable, order - 1)

    def substitute(self, values: Mapping[Any, "RationalFunction | int"]) -> "RationalFunction":
        """All at once. Raises ZeroDivisionError at a pole."""
        given = {variable: as_function(values[variable]) for variable in self.free if variable in values}
        if not given:
            return self
        if not all(value.bottom.is_one() for value in given.values()):
            return self.evaluate(given, lambda rest: rest)
        images = [given[variable] if variable in given else symbol(variable) for variable in self.free]
        variables = _union(*(image.free for image in images))
        polynomials, ring = [image.over(variables)[0] for image in images], _ring(len(variables))
        top, bottom = (_whole(variables, p.compose(*polynomials, ctx=ring)) for p in self.over(self.free))
        return top / bottom

    def evaluate(self, values: Mapping[Any, Value], lift: Callable[["RationalFunction"], Value]) -> Value:
        """In any field. `lift` takes there a polynomial in the variables that have no value."""
        variables = tuple(variable for variable in self.free if variable in values)
        points = [values[variable] for variable in variables]

        def value(terms: list[tuple[tuple[int, ...], RationalFunction]], depth: int) -> Value:
            if depth == len(points) or not terms:
                return lift(terms[0][1] if terms else ZERO)
            groups = defaultdict(list)
            for term in terms:
                groups[term[0][depth]].append(term)
            result = value(groups[max(groups)], depth + 1)
            for power in reversed(range(max(groups))):
                result = result * points[depth]
                if power in groups:
                    result = result + value(groups[power], depth + 1)
            return result

        top, bottom = self._split(variables)
        quotient: Value = value(top, 0) if self.bottom.is_one() else value(top, 0) / value(bottom, 0)
        return quotient

    def _split(self, variables: Variables) -> list[list[tuple[tuple[int, ...], "RationalFunction"]]]:
        known = self.__dict__.setdefault("_splits", {})  # a recurrence is evaluated at many indices
        if variables not in known:
            known[variables] = [list(part.collected(variables).items()) for part in (self.numerator, self.denominator)]
        return list(known[variables])

    def factors(self) -> tuple[fmpq, list[tuple["RationalFunction", int]]]:
        """A number, and irreducible polynomials with their exponents, negative in the denominator."""
        (a, above), (b, below) = _factored(self.top), _factored(self.bottom)
        signed = above + [(factor, -exponent) for factor, exponent in below]
        return a / b, [(_whole(self.variables, factor), int(exponent)) for factor, exponent in signed]

    def remainder(self, monic: "RationalFunction", variable: Variable) -> "RationalFunction":
        """With the numerator reduced by a polynomial that is monic in the variable."""
        if self.degree(variable) < monic.degree(variable):
            return self
        variables = _union(self.free, monic.free)
        first = (variable, *(other for other in variables if other != variable))
        rest = _whole(first, self.over(first)[0] % monic.over(first)[0])
        return _reduced(variables, rest.over(variables)[0], self.over(variables)[1])

    def resultant(self, other: "RationalFunction", variable: Variable) -> "RationalFunction":
        """Of the numerators."""
        variables, a, _, c, _ = self._beside(other)
        return _whole(variables, a.resultant(c, variables.index(variable)))

    def laurent(self, variable: Variable, point: "RationalFunction | int", power: int) -> "RationalFunction":
        """The coefficient of (variable − point)^power in its expansion at the point."""
        moved = self.substitute({variable: symbol(variable) + point})
        steps = power - moved.valuation(variable)
        regular = moved / symbol(variable) ** moved.valuation(variable)
        parts = regular.numerator, regular.denominator
        top, bottom = (list(islice(part._coefficients(variable), max(0, steps + 1))) for part in parts)
        found: list[RationalFunction] = []
        for i in range(steps + 1):
            known = total(b * f for b, f in zip(bottom[1:], reversed(found), strict=False))
            found.append((top[i] - known) / bottom[0])
        return found[-1] if found else ZERO


def _moved(whole: Polynomial, size: int, places: _Places) -> Polynomial:
    """To the ring of that many variables, where its own stand at these places."""
    if whole.is_constant():  # as most denominators are
        return _ring(size).constant(0 if whole.is_zero() else whole.leading_coefficient())
    if size == whole.context().nvars():  # python-flint ignores a mapping from a ring to itself
        whole = whole.project_to_context(_ring(size + 1), {i: i for i in places})
    return whole.project_to_context(_ring(size), places)


def _terms(polynomial: Polynomial) -> Iterator[tuple[tuple[int, ...], fmpz]]:
    return ((tuple(map(int, exponents)), coefficient) for exponents, coefficient in polynomial.terms())


def _factored(whole: Polynomial) -> tuple[fmpq, list[tuple[Polynomial, int]]]:
    """Over the rationals, since python-flint's `fmpz_mpoly.factor` overflows when it sorts large coefficients."""
    ring = whole.context()
    if len(whole) == 1:  # printing a long polynomial asks this of every term
        powers = zip(ring.gens(), whole.degrees(), strict=True)
        return fmpq(whole.leading_coefficient()), [(variable, int(power)) for variable, power in powers if power]
    number, factors = fmpq_mpoly(whole, fmpq_mpoly_ctx.from_context(ring)).factor()
    # FLINT keeps the denominators in the number, so each factor has whole coefficients.
    return number, [(ring.from_dict({key: c.p for key, c in factor.terms()}), times) for factor, times in factors]


def _whole(variables: Variables, polynomial: Polynomial) -> RationalFunction:
    return RationalFunction(variables, polynomial, _ring(len(variables)).constant(1))


def _reduced(variables: Variables, top: Polynomial, bottom: Polynomial) -> RationalFunction:
    if bottom.is_one():
        return RationalFunction(variables, top, bottom)
    common = top.gcd(bottom)
    return RationalFunction(variables, top / common, bottom / common)


def _restored(
    variables: Variables, top: Mapping[tuple[int, ...], int], bottom: Mapping[tuple[int, ...], int]
) -> RationalFunction:
    return RationalFunction(variables, _ring(len(variables)).from_dict(top), _ring(len(variables)).from_dict(bottom))


def polynomial(variables: Sequence[Variable], terms: Mapping[tuple[int, ...], int | fmpz]) -> RationalFunction:
    ordered = _union(tuple(variables))
    return RationalFunction(
        ordered, *_whole(tuple(variables), _ring(len(ordered)).from_dict(dict(terms))).over(ordered)
    )


def laurent_polynomial(variables: Sequence[Variable], terms: Mapping[tuple[int, ...], int]) -> RationalFunction:
    """Its exponents may be negative."""
    lifts = tuple(-min([0, *(key[i] for key in terms)]) for i in range(len(variables)))
    if not any(lifts):
        return polynomial(variables, terms)
    lifted = {tuple(map(add, key, lifts)): coefficient for key, coefficient in terms.items()}
    return polynomial(variables, lifted) / polynomial(variables, {lifts: 1})


def as_function(value: "RationalFunction | Exact | Rational") -> RationalFunction:
    """From a RationalFunction, an integer or a fraction."""
    if isinstance(value, RationalFunction):
        return value
    return RationalFunction((), _ring(0).constant(value.numerator), _ring(0).constant(value.denominator))


def symbol(variable: Variable) -> RationalFunction:
    return _whole((variable,), _ring(1).gen(0))


def total(values: Iterable[RationalFunction]) -> RationalFunction:
    return sum(values, ZERO)


def common_denominator(values: Iterable[RationalFunction]) -> RationalFunction:
    common = ONE
    for value in values:
        common *= (value.denominator / common).numerator
    return common


ZERO, ONE = as_function(0), as_function(1)

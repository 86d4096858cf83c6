"""Rational functions as a mathematician would write them: factored, in ascending powers, powers of q joined."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from polyzoo.algebra.elimination import F
from polyzoo.algebra.formula import Index
from polyzoo.algebra.numbers import decimal
from polyzoo.algebra.rational_functions import ONE, ZERO, RationalFunction, Variable, as_function, symbol
from polyzoo.io.formulas.notation import Notation

_LARGEST_FACTORED = 300


@dataclass
class Product:
    """A number times powers. An exponent may depend on the index."""

    number: RationalFunction = ONE
    powers: dict[RationalFunction | str, RationalFunction] = field(default_factory=dict)

    def include(self, base: RationalFunction | str, exponent: RationalFunction) -> None:
        if (
            isinstance(base, RationalFunction)
            and base.is_monomial
            and isinstance(index := next(iter(base.free), None), Index)
            and index.base
        ):
            base, exponent = symbol(index.base), exponent * symbol(Index())
        self.powers[base] = self.powers.get(base, ZERO) + exponent


def _rank(powers: dict[Variable, int]) -> tuple[object, ...]:
    plain = {variable: e for variable, e in powers.items() if isinstance(variable, str)}
    others = sorted((repr(variable), e) for variable, e in powers.items() if variable not in plain)
    return sum(e for _, e in others), others, sum(plain.values()), sorted((v, -e) for v, e in plain.items())


def signed_factors(
    value: RationalFunction, descending: bool = False
) -> tuple[RationalFunction, list[tuple[RationalFunction, int]]]:
    """Factors that each begin with a positive term."""
    if value.size > _LARGEST_FACTORED * (10 if len(value.free) == 1 else 1):
        below = [] if value.denominator == 1 else [(value.denominator, -1)]
        return ONE, [(value.numerator, 1), *below]
    number, factors = value.factors()
    found: dict[RationalFunction, int] = {}
    for factor, exponent in factors:
        if (max if descending else min)(factor.terms(), key=lambda term: _rank(term[0]))[1] < 0:
            factor, number = -factor, number * (-1) ** (exponent % 2)
        found[factor] = exponent
    return as_function(number), list(found.items())


@dataclass(frozen=True)
class Expressions:
    """`atom` writes a variable that is not a plain name; `index` is the name of the running index."""

    notation: Notation
    atom: Callable[[Variable], str]
    index: str

    def write(self, value: RationalFunction) -> str:
        if not value:
            return "0"
        number, factors = signed_factors(value, descending=value.free == (Index(),))
        if number in (1, -1) and [exponent for _, exponent in factors] == [1]:
            return self.polynomial(value)
        product = Product(number)
        for factor, exponent in factors:
            product.include(factor, as_function(exponent))
        return self.product(product)

    def equated(self, whole: RationalFunction) -> str:
        """A polynomial whose sign does not matter."""
        text = self.polynomial(whole)
        return self.polynomial(-whole) if text.startswith("-") else text

    def polynomial(self, whole: RationalFunction) -> str:
        """Collected by its pieces and functions, if it has any."""
        pieces = [variable for variable in whole.free if not isinstance(variable, str | Index)]
        if pieces and len(pieces) < len(whole.free):
            groups = [
                ({v: e for v, e in zip(pieces, key, strict=True) if e}, c) for key, c in whole.collected(pieces).items()
            ]
        else:
            groups = [(powers, as_function(coefficient)) for powers, coefficient in whole.terms()]
        groups.sort(key=lambda group: _rank(group[0]), reverse=F in pieces or whole.free == (Index(),))
        return self.notation.sum_of([self.term(coefficient, powers) for powers, coefficient in groups])

    def term(self, coefficient: RationalFunction, powers: dict[Variable, int]) -> str:
        if not powers and coefficient.free:
            return self.write(coefficient)
        number, factors = signed_factors(coefficient) if coefficient.free else (coefficient, [])
        product = Product(number)
        for factor, exponent in [*factors, *((symbol(variable), e) for variable, e in powers.items())]:
            product.include(factor, as_function(exponent))
        return self.product(product)

    def _base(self, base: RationalFunction | str) -> str:
        if isinstance(base, str):
            return base
        if not base.free:
            return decimal(base.number.p) if base.number > 0 else self.notation.group(decimal(base.number.p))
        if not base.is_monomial:
            return self.notation.group(self.polynomial(base))
        (variable,) = base.free
        if isinstance(variable, str):
            return self.notation.variable(variable)
        return self.index if variable == Index() else self.atom(variable)

    def product(self, product: Product) -> str:
        number = product.number.number
        sides: Sequence[list[str]] = [[] if abs(part) == 1 else [decimal(abs(part))] for part in (number.p, number.q)]

        def place(base: RationalFunction | str) -> tuple[int, int]:
            if isinstance(base, str):
                return 3, 0
            plain = all(isinstance(variable, str | Index) for variable in base.free)
            return (0, 0) if not base.free else (1 + (not base.is_monomial) if plain else 4, base.size)

        for base, exponent in sorted(product.powers.items(), key=lambda pair: (place(pair[0]), repr(pair[0]))):
            if exponent:
                below = exponent.number < 0
                exponent, text = -exponent if below else exponent, self._base(base)
                sides[below].append(text if exponent == 1 else self.notation.power(text, self.write(exponent)))
        text = self.notation.fraction(*sides) if sides[1] else self.notation.product(sides[0])
        return "-" + text if number < 0 else text

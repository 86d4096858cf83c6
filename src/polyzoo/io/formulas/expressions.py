"""Rational functions as a mathematician would write them: factored, in ascending powers, powers of q joined."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import reduce
from string import digits

from flint import fmpq

from polyzoo.algebra.elimination import F
from polyzoo.algebra.formula import Entry, Index, Piece, names_in, running_entries
from polyzoo.algebra.numbers import decimal
from polyzoo.algebra.rational_functions import ONE, ZERO, RationalFunction, Variable, as_function, symbol
from polyzoo.io.formulas.notation import Notation

_LARGEST_FACTORED = 300

Group = tuple[dict[Variable, int], RationalFunction]
"""A monomial and its coefficient."""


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


def _in_order(variable: Variable) -> tuple[str, int, int, str]:
    """So c2 comes before c10, and f(h − 1) before f(h − 2)."""
    if not isinstance(variable, Piece | Entry):
        return type(variable).__name__, 0, 0, repr(variable)
    stem = variable.name.rstrip(digits)
    number, shift = int(variable.name.removeprefix(stem) or 0), getattr(variable, "shift", 0)
    return type(variable).__name__ + stem, number, abs(shift), repr(variable)


def _rank(powers: dict[Variable, int]) -> tuple[object, ...]:
    plain = {variable: e for variable, e in powers.items() if isinstance(variable, str)}
    others = sorted((_in_order(variable), e) for variable, e in powers.items() if variable not in plain)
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


def _product_of(coefficient: RationalFunction, powers: dict[Variable, int]) -> Product:
    number, factors = signed_factors(coefficient) if coefficient.free else (coefficient, [])
    product = Product(number)
    for factor, exponent in [*factors, *((symbol(variable), e) for variable, e in powers.items())]:
        product.include(factor, as_function(exponent))
    return product


def _positive_first(terms: list[str]) -> list[str]:
    first = next((place for place, term in enumerate(terms) if not term.startswith("-")), 0)
    return [terms[first], *terms[:first], *terms[first + 1 :]]


def _like_terms(terms: list[Group]) -> list[list[Group]]:
    """The pieces whose coefficients are multiples of one function. Numbers are not worth a bracket."""
    found: dict[object, list[Group]] = defaultdict(list)
    for place, (powers, coefficient) in enumerate(terms):
        is_alone = not coefficient.free or not names_in(powers)
        found[place if is_alone else coefficient / as_function(coefficient.number)].append((powers, coefficient))
    return list(found.values())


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
        sums = (
            i for i, (x, exponent) in enumerate(factors) if exponent == 1 and not x.is_monomial and names_in(x.free)
        )
        if number.number < 0 and (place := next(sums, None)) is not None:  # that sum takes the sign
            number, factors[place] = -number, (-factors[place][0], 1)
        product = Product(number)
        for factor, exponent in factors:
            product.include(factor, as_function(exponent))
        return self.product(product)

    def equated(self, whole: RationalFunction) -> str:
        """A polynomial whose sign does not matter."""
        terms = self._terms(whole)
        return self.notation.sum_of(self._terms(-whole) if terms and terms[0].startswith("-") else terms)

    def polynomial(self, whole: RationalFunction) -> str:
        terms = self._terms(whole)
        return self.notation.sum_of(_positive_first(terms) if names_in(whole.free) else terms)

    def _terms(self, whole: RationalFunction) -> list[str]:
        """Collected by its sequences and functions, or else by its pieces. Like coefficients are written once."""
        running: list[Variable] = [*running_entries(whole)]
        pieces = running or [variable for variable in whole.free if not isinstance(variable, str | Index)]
        if pieces and len(pieces) < len(whole.free):
            groups = [
                ({v: e for v, e in zip(pieces, key, strict=True) if e}, c) for key, c in whole.collected(pieces).items()
            ]
        else:
            groups = [(powers, as_function(coefficient)) for powers, coefficient in whole.terms()]
        groups.sort(key=lambda group: _rank(group[0]), reverse=F in pieces or whole.free == (Index(),))
        return list(map(self._bracket, _like_terms(groups) if running else ([each] for each in groups)))

    def _bracket(self, terms: list[Group]) -> str:
        """Of terms whose coefficients differ by numerical factors only."""
        (powers, first), *others = terms
        if not others:
            return self.term(first, powers)
        multiples = [(coefficient / first).number for _, coefficient in terms]
        unit = reduce(fmpq.gcd, multiples)
        inner = [self.term(as_function(k / unit), powers) for k, (powers, _) in zip(multiples, terms, strict=True)]
        product = _product_of(first * as_function(unit), {})
        product.include(self.notation.group(self.notation.sum_of(inner)), ONE)
        return self.product(product)

    def term(self, coefficient: RationalFunction, powers: dict[Variable, int]) -> str:
        if not powers and coefficient.free:
            return self.write(coefficient)
        if not coefficient.free and all(isinstance(variable, str) for variable in powers):
            return self._monomial(coefficient.number, powers)
        return self.product(_product_of(coefficient, powers))

    def _monomial(self, number: fmpq, powers: dict[Variable, int]) -> str:
        """As `product` would write it, but quickly, since a polynomial may have thousands."""
        texts = ((self.notation.variable(name), powers[name]) for name in sorted(map(str, powers), key=repr))
        return self._fraction(number, [x if e == 1 else self.notation.power(x, str(e)) for x, e in texts], [])

    def _fraction(self, number: fmpq, above: list[str], below: list[str]) -> str:
        top, bottom = ([] if abs(part) == 1 else [decimal(abs(part))] for part in (number.p, number.q))
        top, bottom = top + above, bottom + below
        text = self.notation.fraction(top, bottom) if bottom else self.notation.product(top)
        return "-" + text if number < 0 else text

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
        sides: Sequence[list[str]] = [[], []]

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
        return self._fraction(product.number.number, *sides)

"""The polynomial that an algebraic formula satisfies, by exact arithmetic in its field and resultants."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, partial
from itertools import combinations
from math import comb

from polyzoo.algebra import formula as forms
from polyzoo.algebra.expansion import Expander
from polyzoo.algebra.formula import Formula, Piece
from polyzoo.algebra.matrices import determinant, null_vectors
from polyzoo.algebra.rational_functions import ONE, ZERO, RationalFunction, Variable, as_function, symbol, total
from polyzoo.algebra.series import Grading, LaurentSeries

F = Piece("F")
"""The unknown of a minimal polynomial."""

_MOST_SUBSETS = 20


def surviving_factors(
    whole: RationalFunction, series: Callable[[RationalFunction, int], LaurentSeries]
) -> list[RationalFunction]:
    """Of a polynomial that is zero at some series, the irreducible factors that no term shows not to be.

    If one is left, it is proved to be zero.
    """
    left = [factor for factor, _ in whole.numerator.factors()[1] if not all(isinstance(v, str) for v in factor.free)]
    for length in 16, 48, 200:
        left = [factor for factor in left if not series(factor, length)] if len(left) > 1 else left
    return left


def vanishing_factor(whole: RationalFunction, formula: Formula) -> RationalFunction:
    expander = cache(partial(Expander, formula.where, formula.grading.probe()))
    left = surviving_factors(whole, lambda value, length: expander(length).series(value))
    if len(left) != 1:
        raise ArithmeticError("no single factor vanishes")
    return left[0]


@dataclass(frozen=True)
class _Algebraic:
    """A polynomial in the generators, reduced by their monic `relations`, over a denominator free of them."""

    value: RationalFunction
    relations: dict[Variable, RationalFunction]

    def _like(self, value: RationalFunction) -> "_Algebraic":
        for generator, relation in reversed(self.relations.items()):
            value = value.remainder(relation, generator)
        return _Algebraic(value, self.relations)

    def __bool__(self) -> bool:
        return bool(self.value)

    def __add__(self, other: "_Algebraic") -> "_Algebraic":
        return _Algebraic(self.value + other.value, self.relations)

    def __neg__(self) -> "_Algebraic":
        return _Algebraic(-self.value, self.relations)

    def __sub__(self, other: "_Algebraic") -> "_Algebraic":
        return self + -other

    def __mul__(self, other: "_Algebraic") -> "_Algebraic":
        return self._like(self.value * other.value)

    def __truediv__(self, other: "_Algebraic") -> "_Algebraic":
        return self * other**-1

    def __pow__(self, exponent: int) -> "_Algebraic":
        """Only the inverse: multiply by conjugates until no generator is left."""
        assert exponent == -1
        norm, conjugates = self._like(self.value.numerator), self._like(self.value.denominator)
        for generator in reversed(self.relations):
            if generator in norm.value.free:
                cofactor = norm.characteristic(generator)[1]
                norm, conjugates = norm * cofactor, conjugates * cofactor
        return self._like(conjugates.value / norm.value)

    def characteristic(self, generator: Variable) -> tuple[list[RationalFunction], "_Algebraic"]:
        """By Faddeev and LeVerrier: its polynomial over the other generators, leading 1 first, and a cofactor."""
        relation = self.relations[generator].coefficients(generator)[::-1]
        degree = len(relation) - 1
        traces = [as_function(degree)]
        for k in range(1, degree):
            traces.append(-k * relation[k] - total(relation[i] * traces[k - i] for i in range(1, k)))
        found, cofactor = [ONE], self._like(ONE)
        for k in range(1, degree + 1):
            product = self * cofactor
            pairs = zip(product.value.coefficients(generator), traces, strict=False)
            found.append(self._like(-total(a * b for a, b in pairs) / k).value)
            cofactor = product + self._like(found[-1]) if k < degree else cofactor
        return found, cofactor


class FunctionField:
    """The pieces of a formula as algebraic elements. Each generator is a piece too, so it has a series."""

    def __init__(self, grading: Grading) -> None:
        self.where: dict[str, forms.Definition] = {}
        self.formula = Formula(ZERO, self.where, grading)
        self.relations: dict[Variable, RationalFunction] = {}
        self.values: dict[Variable, _Algebraic] = {}

    def take_in(self, where: Mapping[str, forms.Definition]) -> None:
        """The pieces that it does not have yet."""
        new = {name: definition for name, definition in where.items() if name not in self.where}
        self.where |= new
        for name, definition in new.items():
            if isinstance(definition, forms.SquareRoot):
                self.relations[Piece(name)] = symbol(Piece(name)) ** 2 - self.element(definition.body).value
                self.values[Piece(name)] = self.lift(symbol(Piece(name)))
            elif isinstance(definition, forms.Value):
                self.values[Piece(name)] = self.element(definition.body)
            elif isinstance(definition, forms.SmallRoots) and name == definition.names[0]:
                self.adjoin(definition)

    def in_lowest_terms(self, value: RationalFunction) -> RationalFunction:
        """As a polynomial in the roots, of the least degree."""
        definitions = {each: self.where[each.name] for each in self.relations if isinstance(each, Piece)}
        scaled = {each: x.body for each, x in definitions.items() if isinstance(x, forms.Value)}
        return self.element(value).value.substitute(scaled)

    def lift(self, value: RationalFunction) -> _Algebraic:
        return _Algebraic(value, self.relations)

    def element(self, value: RationalFunction) -> _Algebraic:
        return value.evaluate(self.values, self.lift)

    def adjoin(self, roots: forms.SmallRoots) -> None:
        """The minors of the small roots' Vandermonde matrix are an eigenvector, for the sum of those roots."""
        *kernel, leading = roots.body.coefficients(roots.variable)
        degree, small = len(kernel), len(roots.names)
        if comb(degree, small) > _MOST_SUBSETS:
            raise ArithmeticError("the field is too large")
        generator = Piece(f"{roots.names[0]}*")
        self.where[generator.name] = forms.Value(leading * symbol(Piece(roots.names[0])))
        subsets = list(combinations(range(degree), small))
        matrix = [[-symbol(generator) if a == b else ZERO for a in subsets] for b in subsets]
        for row, subset in zip(matrix, subsets, strict=True):
            for place, power in enumerate(subset):
                raised = {power + 1: leading} if power + 1 < degree else {i: -c for i, c in enumerate(kernel)}
                for new, factor in raised.items():
                    other = (*subset[:place], new, *subset[place + 1 :])
                    if len(set(other)) == small:
                        sign = (-1) ** sum(a > b for a, b in combinations(other, 2))
                        row[subsets.index(tuple(sorted(other)))] += sign * factor
        relation = vanishing_factor(determinant(matrix), self.formula)
        self.relations[generator] = relation / relation.coefficients(generator)[-1]
        vectors = null_vectors([[self.lift(ONE) * self.lift(c) for c in row] for row in matrix], self.lift(ONE))
        if len(vectors) != 1:
            raise ArithmeticError("the sum of the roots does not determine them")
        minors = dict(zip(subsets, vectors[0], strict=True))
        for k, name in enumerate(roots.names, 1):
            self.values[Piece(name)] = minors[tuple(i for i in range(small + 1) if i != small - k)] / minors[subsets[0]]


def minimal_polynomial(formula: Formula) -> RationalFunction:
    """The irreducible polynomial in F that vanishes at the formula. Raises ArithmeticError if it is not found."""
    field = FunctionField(formula.grading)
    field.take_in(formula.where)
    field.where[F.name] = forms.Value(formula.value)
    element = field.element(formula.value)
    whole = (symbol(F) - element.value).numerator
    first = True
    for generator in sorted(field.relations, key=lambda g: -field.relations[g].degree(g)):
        if generator not in whole.free:
            continue
        if first:
            coefficients = element.characteristic(generator)[0]
            whole = total(c * symbol(F) ** i for i, c in enumerate(reversed(coefficients)))
        else:
            *_, whole = field.lift(whole).characteristic(generator)[0]
        whole, first = vanishing_factor(whole, field.formula), False
    return whole

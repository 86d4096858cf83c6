"""A formula and the definitions of its pieces, in any notation."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from polyzoo.algebra import formula as forms
from polyzoo.algebra.elimination import F
from polyzoo.algebra.expansion import first_degree, with_precision
from polyzoo.algebra.formula import DELTA, Entry, Formula, Index, Piece, to_the_index, with_values
from polyzoo.algebra.rational_functions import ONE, RationalFunction, Variable, as_function, laurent_polynomial, symbol
from polyzoo.equations.linear import Form, Term
from polyzoo.equations.system import Use
from polyzoo.io.formulas.expressions import Expressions, Product, signed_factors
from polyzoo.io.formulas.notation import Notation

_FIRST_TERMS = 5


class Defined(NamedTuple):
    """name(argument) = body."""

    name: str
    argument: str | None
    body: str


class Sequence(NamedTuple):
    name: str
    argument: str
    body: str
    ahead: bool


class Root(NamedTuple):
    """The sum of the products, `order` at a time, of the roots of a polynomial that stay finite.

    `among` is their number. If that is 0, it is the root that begins so. `start` has its terms up to `degree`.
    """

    name: str
    polynomial: str
    variable: str
    order: int
    among: int
    start: str
    degree: int


def _include(product: Product, value: RationalFunction, exponent: RationalFunction) -> None:
    """Multiplies the product by that power of the value, factor by factor."""
    number, factors = signed_factors(value)
    if exponent.free:
        for part, sign in (number.numerator, 1), (number.denominator, -1):
            if part != 1:
                product.include(part, sign * exponent)
    else:
        product.number *= number ** int(exponent.number)
    for factor, times in factors:
        product.include(factor, times * exponent)


class Writer:
    def __init__(self, formula: Formula, notation: Notation, variable: str = "s", index: str = "h") -> None:
        self.formula, self.notation, self.variable = formula, notation, variable
        self.where = formula.where
        taken = {*formula.grading.weights, variable}

        def unused(*names: str) -> str:
            return next(name for name in [*names, *(f"{names[0]}{i}" for i in range(99))] if name not in taken)

        self.n, self.h, self.k, self.unknown = unused("n", "m"), unused(index, "j"), unused("k", "i"), unused("F")
        self.in_radicals = all(isinstance(each, forms.SquareRoot) for each in self.where.values())
        uses = defaultdict(set)
        for body in [formula.value, *(each.body for each in self.where.values())]:
            for entry in body.free:
                if isinstance(entry, Entry) and isinstance(self.where.get(entry.name), forms.Iterated):
                    uses[entry.name].add(entry if entry.fixed else None)
        # A sum that is needed at one point only is written for that point.
        self.points = {name: e for name, (e, *others) in uses.items() if e and not e.order and not others}

    def _scope(self, index: str, argument: RationalFunction | None = None) -> Expressions:
        return Expressions(self.notation, partial(self._atom, index, argument), index)

    def write(self, value: RationalFunction | Form) -> str:
        scope = self._scope(self.h)
        if isinstance(value, RationalFunction):
            return scope.equated(value) if F in value.free else scope.write(value)
        order = sorted(value, key=lambda term: (bool(term), bool(term and term.point and term.point.free), repr(term)))
        return self.notation.sum_of([scope.term(value[term], {term: 1} if term else {}) for term in order])

    def equated(self, whole: RationalFunction) -> str:
        return self._scope(self.h).equated(whole)

    def _applied(self, name: str, order: int, argument: RationalFunction, index: str, variable: str) -> str:
        text = self._scope(index).write(argument)
        return self.notation.derivative(name, order, text, variable) if order else self.notation.call(name, text)

    def _atom(self, index: str, argument: RationalFunction | None, variable: Variable) -> str:
        notation = self.notation
        if isinstance(variable, Term):
            if variable.point is None:
                return notation.coefficient(variable.unknown, variable.order, self.variable)
            return self._applied(variable.unknown, variable.order, variable.point, index, self.variable)
        if isinstance(variable, Use):
            return notation.name(variable.unknown)
        assert isinstance(variable, Piece | Entry)
        definition = self.where.get(variable.name)
        if isinstance(variable, Piece) or variable.name in self.points:
            if self.in_radicals and definition:
                return notation.sqrt(self.write(definition.body))
            return notation.name(self.unknown if variable == F else variable.name)
        if variable.name == DELTA:
            return notation.delta(index, -variable.shift)
        if isinstance(definition, forms.Iterated):
            origin = ONE if variable.fixed else argument or symbol(definition.variable)
            point = origin * definition.base**variable.shift
            return self._applied(variable.name, variable.order, point, index, definition.variable)
        return self._applied(variable.name, 0, variable.shift + symbol(Index()) * (not variable.fixed), index, "")

    def definitions(self) -> Iterator[Defined | Sequence | Root]:
        """Each after those that it needs, except that sequences may need each other."""
        for name, definition in {} if self.in_radicals else self.where.items():
            match definition:
                case forms.Value(body):
                    yield Defined(name, None, self.write(body))
                case forms.SquareRoot(body):
                    yield Defined(name, None, self.notation.sqrt(self.write(body)))
                case forms.Total(body):
                    yield Defined(name, None, self.notation.infinite_sum(self._factor(body), self.h, 1))
                case forms.Recurrence(body, ahead):
                    yield Sequence(name, self.h, self.write(body), ahead)
                case forms.Iterated():
                    argument = None if name in self.points else self.notation.name(definition.variable)
                    yield Defined(name, argument, self._iterated(name, definition))
                case forms.SmallRoots(body, variable, names):
                    s = Piece(variable)
                    whole = self._scope(self.h).equated(body.substitute({variable: symbol(s)}))
                    yield Root(name, whole, variable, names.index(name) + 1, len(names), *self._start(name, 0))
                case forms.Branch(body, _, degree):
                    yield Root(
                        self.unknown, self._scope(self.h).equated(body), self.unknown, 1, 0, *self._start(name, degree)
                    )

    def _factor(self, value: RationalFunction) -> str:
        return self._scope(self.h).term(value, {}) if value.is_monomial else self.notation.group(self.write(value))

    def _start(self, name: str, degree: int) -> tuple[str, int]:
        grading = self.formula.grading
        piece = replace(self.formula, value=symbol(Piece(name)))
        first = first_degree(piece, 2 * self.formula.highest_power + 60) or 0
        degree = max(degree, first, 2 if grading.marks else _FIRST_TERMS)
        series = with_precision(piece, degree - first, lambda e: e.series(piece.value).known_to(degree))
        terms = dict(grading.terms(series, degree))
        scope, names = self._scope(self.h), list(grading.weights)
        ordered = sorted(terms.items(), key=lambda term: (sum(term[0]), term[0][::-1]))
        written = [scope.term(laurent_polynomial(names, {key: 1}) * as_function(c), {}) for key, c in ordered]
        return self.notation.sum_of(written), degree

    def _iterated(self, name: str, definition: forms.Iterated) -> str:
        # A piece that is the base is written as a variable is, so that its powers join.
        plain = {each: symbol(each.name) for each in definition.base.free if isinstance(each, Piece)}
        definition = with_values(definition, plain)
        variable, n, step = definition.variable, symbol(Index()), definition.base**definition.stride
        origin = symbol(variable)
        if entry := self.points.get(name):
            origin = definition.base**entry.shift
        argument = origin * to_the_index(step)
        scope, body, product = self._scope(self.n, argument), definition.body, Product()

        constant, factors = signed_factors(definition.factor)
        in_body = dict(signed_factors(body)[1])
        for factor, exponent in factors:
            if variable not in factor.free:
                constant *= factor**exponent
            elif factor.is_monomial:
                constant *= origin**exponent
                _include(product, step, exponent * n * (n - 1) / 2)
            else:
                # Where the body has the same factor, the product runs one term further.
                further = min(abs(exponent), max(0, in_body.get(factor, 0) * (1 if exponent > 0 else -1)))
                further *= 1 if exponent > 0 else -1
                first = factor.coefficients(variable)[0]
                body, constant = body / (factor / first) ** further, constant * first**exponent
                for length, times in (n + 1, further), (n, exponent - further):
                    product.include(self._running(factor / first, variable, origin, step, length), as_function(times))
        _include(product, constant, n)
        _include(product, body.substitute({variable: argument}), ONE)
        return self.notation.infinite_sum(scope.product(product), self.n, 0)

    def _running(
        self,
        factor: RationalFunction,
        variable: str,
        origin: RationalFunction,
        step: RationalFunction,
        length: RationalFunction,
    ) -> str:
        """The product of the factor at origin, origin·step, …, with that many terms."""
        outer, rest, degree = self._scope(self.n), 1 - factor, factor.degree(variable)
        if rest.valuation(variable) == degree:
            start = outer.write(rest.substitute({variable: origin}))
            if text := self.notation.pochhammer(start, outer.write(step**degree), outer.write(length)):
                return text
        inner = self._scope(self.k).write(factor.substitute({variable: origin * to_the_index(step)}))
        return self.notation.finite_product(inner, self.k, outer.write(length - 1))

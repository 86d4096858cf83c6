"""A formula and the definitions of its pieces, in any notation."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import count
from typing import NamedTuple

from polyzoo.algebra import formula as forms
from polyzoo.algebra.elimination import F
from polyzoo.algebra.expansion import first_degree, with_precision
from polyzoo.algebra.formula import DELTA, Entry, Formula, Index, Piece, at_index
from polyzoo.algebra.rational_functions import ONE, RationalFunction, Variable, as_function, laurent_polynomial, symbol
from polyzoo.equations.linear import Form, Term
from polyzoo.equations.system import Use
from polyzoo.io.formulas.expressions import Expressions, signed_factors
from polyzoo.io.formulas.notation import Notation
from polyzoo.io.formulas.summands import GeneralTerm, is_differentiable

_FIRST_TERMS, _LEVELS = 5, 3
_FOR_ONE = 6  # characters that it is worth to have no n + 1 in the indices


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


class ContinuedFraction(NamedTuple):
    """The `first` term of a sequence. Its first levels end in a later term in `whole`, and in dots in `shown`."""

    first: str
    whole: str
    shown: str


def _points(formula: Formula) -> dict[Entry, str]:
    """A sum that is needed at one point only is written for that point, and so is its derivative. Each gets a name."""
    uses = defaultdict(set)
    for body in [formula.value, *(each.body for each in formula.where.values())]:
        for entry in body.free:
            if isinstance(entry, Entry) and isinstance(formula.where.get(entry.name), forms.Iterated):
                uses[entry.name].add(entry)
    unused = (name for k in count(1) if (name := f"D{k}") not in {*formula.where, *formula.grading.weights})
    found: dict[Entry, str] = {}
    for name, definition in formula.where.items():
        places = {(entry.shift, entry.fixed) for entry in uses[name]}
        if isinstance(definition, forms.Iterated) and len(places) == 1 and all(fixed for _, fixed in places):
            orders = sorted(uses[name], key=lambda entry: entry.order)
            if all(not entry.order or is_differentiable(definition, entry) for entry in orders):
                found |= {entry: next(unused) if entry.order else name for entry in orders}
    return found


class Writer:
    def __init__(self, formula: Formula, notation: Notation, variable: str = "s", index: str = "h") -> None:
        self.formula, self.notation, self.variable = formula, notation, variable
        self.where = formula.where
        taken = {*formula.grading.weights, variable}

        def unused(*names: str) -> str:
            return next(name for name in [*names, *(f"{names[0]}{i}" for i in range(99))] if name not in taken)

        self.n, self.h, self.k, self.unknown = unused("n", "m"), unused(index, "j"), unused("k", "i"), unused("F")
        self.in_radicals = all(isinstance(each, forms.SquareRoot) for each in self.where.values())
        self.points = _points(formula)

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
        if isinstance(variable, Entry) and variable in self.points:
            return notation.name(self.points[variable])
        if isinstance(variable, Piece):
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
                    yield from self._sums(name, definition)
                case forms.SmallRoots(body, variable, names):
                    s = Piece(variable)
                    whole = self._scope(self.h).equated(body.substitute({variable: symbol(s)}))
                    yield Root(name, whole, variable, names.index(name) + 1, len(names), *self._start(name, 0))
                case forms.Branch(body, _, degree):
                    yield Root(
                        self.unknown, self._scope(self.h).equated(body), self.unknown, 1, 0, *self._start(name, degree)
                    )

    def _factor(self, value: RationalFunction) -> str:
        """With brackets if it is a sum."""
        _, factors = signed_factors(value)
        is_sum = not value.is_monomial and [exponent for _, exponent in factors] == [1]
        return self.notation.group(self.write(value)) if is_sum else self.write(value)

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

    def _sums(self, name: str, definition: forms.Iterated) -> list[Defined]:
        points = [entry for entry in self.points if entry.name == name]
        at_points = [Defined(self.points[entry], None, self._sum(definition, entry)) for entry in points]
        return at_points or [Defined(name, self.notation.name(definition.variable), self._sum(definition, None))]

    def _sum(self, definition: forms.Iterated, point: Entry | None) -> str:
        """From n = 0 or from n = 1, whichever is shorter in plain text."""
        plain = Writer(self.formula, Notation(), self.variable)
        start = min(0, 1, key=lambda start: len(plain._summand(definition, point, start)) - _FOR_ONE * start)
        return self.notation.infinite_sum(self._summand(definition, point, start), self.n, start)

    def _summand(self, definition: forms.Iterated, point: Entry | None, start: int) -> str:
        summand = GeneralTerm(definition, point, start, self._scope(self.k))
        return summand.written(self._scope(self.n, summand.argument))

    def continued_fraction(self, name: str) -> ContinuedFraction | None:
        """For a sequence r(h) = a(h)/(b(h) + c(h)·r(h + 1))."""
        definition, later = self.where[name], Entry(name, 1)
        if not isinstance(definition, forms.Recurrence) or later not in definition.body.denominator.free:
            return None
        a, (b, c) = definition.body.numerator, definition.body.denominator.coefficients(later)
        sign = signed_factors(b)[0].number
        a, b, c = (part if sign > 0 else -part for part in (a, b, c))
        aboves = [at_index(a, h) * (at_index(c, h - 1) if h > 1 else 1) for h in range(1, _LEVELS + 1)]
        levels = [(self._factor(above), self.write(at_index(b, h))) for h, above in enumerate(aboves, 1)]
        tail = self._factor(at_index(c * symbol(later), _LEVELS))
        dots = ("-" if tail.startswith("-") else "") + self.notation.dots
        whole, shown = (self.notation.continued_fraction(levels, end) for end in (tail, dots))
        return ContinuedFraction(self.notation.call(name, "1"), whole, shown)

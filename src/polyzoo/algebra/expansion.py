"""The series of a formula, from nothing but what the formula says."""

from collections.abc import Callable, Container, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from polyzoo.algebra import formula as forms
from polyzoo.algebra.formula import DELTA, Definition, Entry, Formula, Index, Piece
from polyzoo.algebra.numbers import Rational
from polyzoo.algebra.rational_functions import ONE, RationalFunction, Variable, as_function
from polyzoo.algebra.roots import newton_root, small_factor
from polyzoo.algebra.series import Grading, LaurentSeries, PrecisionError

Result = TypeVar("Result")
Terms = Mapping[tuple[int, ...], Rational]

_FEWEST_SPARE_ORDERS = 5


class Expander:
    """Evaluates expressions in the pieces of `where`, carrying `length` orders."""

    def __init__(self, where: Mapping[str, Definition], grading: Grading, length: int) -> None:
        self.where, self.grading, self.length = where, grading, length
        self.constants: dict[str, LaurentSeries] = {}
        self.powers: dict[RationalFunction, list[LaurentSeries]] = {}
        self.tables: dict[tuple[str, int], dict[int, LaurentSeries]] = {}

    def series(self, value: RationalFunction, index: int = 0, inside: forms.Iterated | None = None) -> LaurentSeries:
        """Inside a definition, the running argument is h = index, or s = base^index."""
        values: dict[Variable, LaurentSeries] = {}
        images: dict[Variable, dict[str, int]] = {}
        for variable in value.free:
            if isinstance(variable, Piece):
                values[variable] = self.constant(variable.name)
            elif isinstance(variable, Entry):
                place = variable.shift + (0 if variable.fixed else index)
                values[variable] = self.entry(variable.name, variable.order, place)
            elif isinstance(variable, Index) and variable.base:
                images[variable] = {variable.base: index}
            elif isinstance(variable, Index):
                values[variable] = self.grading.lift(as_function(index), self.length)
        if inside and forms.names_in(inside.base.free):
            values[inside.variable] = self._power_of(inside.base, index)
        elif inside:
            images[inside.variable] = {str(name): index * inside.base.valuation(name) for name in inside.base.free}
        return value.evaluate(values, lambda whole: self.grading.lift(whole, self.length, images))

    def _power_of(self, base: RationalFunction, exponent: int) -> LaurentSeries:
        if base not in self.powers:
            self.powers[base] = [self.series(ONE), self.series(base)]
        powers = self.powers[base]
        while len(powers) <= exponent:
            powers.append(powers[-1] * powers[1])
        return powers[exponent]

    def _slope(self, definition: forms.Iterated) -> int:
        """The least degree that the sum gains with each power of the base in its argument."""
        base = definition.base
        return definition.floor * (
            self.series(base).valuation if forms.names_in(base.free) else self.grading.degree(base)
        )

    def constant(self, name: str) -> LaurentSeries:
        if name in self.constants:
            return self.constants[name]
        match definition := self.where[name]:
            case forms.Value(body):
                self.constants[name] = self.series(body)
            case forms.SquareRoot(body):
                self.constants[name] = self.series(body).sqrt()
            case forms.SmallRoots(body, variable, names):
                factor = small_factor(list(map(self.series, body.coefficients(variable))), len(names), self.series(ONE))
                self.constants |= {each: factor[-i].times((-1) ** i) for i, each in enumerate(names, 1)}
            case forms.Branch(body, start, degree):
                first = self.grading.lift(start.numerator, degree + 1).times(1 / start.denominator.number)
                whole = list(map(self.series, body.coefficients(Piece(name))))
                self.constants[name] = newton_root(whole, first.to(degree + 1), self.length)
            case forms.Total(body):
                terms = (self.series(body, index) for index in range(1, self.length + 1))
                self.constants[name] = sum(terms, self.grading.zero(self.length))
            case _:
                raise TypeError(definition)
        return self.constants[name]

    def entry(self, name: str, order: int, place: int) -> LaurentSeries:
        if name == DELTA:
            return self.grading.zero() if place else self.grading.lift(ONE, self.length)
        definition = self.where[name]
        if isinstance(definition, forms.Recurrence):
            return self._term(self.tables.setdefault((name, 0), {}), definition, place)
        assert isinstance(definition, forms.Iterated)
        table = self.tables.setdefault((name, order), {})
        if place not in table:
            self._iterate(table, definition.differentiated(name, order), place)
        return table[place]

    def _term(self, table: dict[int, LaurentSeries], definition: forms.Recurrence, place: int) -> LaurentSeries:
        if place < 1:
            return self.grading.zero()
        if definition.ahead and place > self.length:
            return self.grading.zero(self.length)
        while place not in table:
            index = self.length - len(table) if definition.ahead else len(table) + 1
            term = self.series(definition.body, index)
            table[index] = term.to(min(term.precision, self.length))
        return table[place]

    def _factors(self, definition: forms.Iterated, place: int, known: Container[int]) -> dict[int, LaurentSeries]:
        """At each index from `place` on, until the tail no longer matters or is known."""
        slope = self._slope(definition)
        factors: dict[int, LaurentSeries] = {}
        index, gain = place, 0
        while index not in known and gain < self.length:
            factors[index] = self.series(definition.factor, index, definition)
            gain += factors[index].valuation + slope * definition.stride
            index += definition.stride
            if len(factors) > 4 * self.length + 100:
                raise PrecisionError
        return factors

    def longest_sum(self) -> int:
        """How many terms of each infinite sum decide all that was expanded so far."""
        lengths = [self.length]
        for (name, order), table in self.tables.items():
            if table and isinstance(definition := self.where[name], forms.Iterated):
                lengths.append(len(self._factors(definition.differentiated(name, order), min(table), ())))
        return max(lengths)

    def _iterate(self, table: dict[int, LaurentSeries], definition: forms.Iterated, place: int) -> None:
        """Sum from the far end back to `place`."""
        slope = self._slope(definition)
        factors = self._factors(definition, place, table)
        index = place + len(factors) * definition.stride
        value = table[index] if index in table else self.grading.zero(slope * index)
        for index, factor in reversed(factors.items()):
            value = self.series(definition.body, index, definition) + factor * value
            # Those near the cut are known too roughly to be of use to a later caller.
            if index == place or value.precision - slope * index >= self.length - _FEWEST_SPARE_ORDERS + 1:
                table[index] = value


def spare_orders(formula: Formula) -> Iterator[int]:
    """More and more orders to carry beyond those that are wanted, since divisions lose some."""
    spare = _FEWEST_SPARE_ORDERS
    while spare < 3 * max(200, 2 * formula.highest_power):
        yield spare
        spare *= 3


def with_precision(formula: Formula, degree: int, read: Callable[[Expander], Result]) -> Result:
    """Read from an expander that carries enough orders."""
    for spare in spare_orders(formula):
        with suppress(PrecisionError):
            return read(Expander(formula.where, formula.grading, degree + 1 + spare))
    raise PrecisionError


def first_degree(formula: Formula, upper_bound: int) -> int | None:
    """That of its first term. None if there is none as far as `upper_bound`."""
    degree, probed = 0, replace(formula, grading=formula.grading.probe())
    while not (series := series_of(probed, degree)):
        if series.precision > upper_bound:
            return None
        degree = min(upper_bound, 2 * series.precision)
    return series.valuation


def series_of(formula: Formula, degree: int) -> LaurentSeries:
    """Known to that degree at least."""
    return with_precision(formula, degree, lambda expander: expander.series(formula.value).known_to(degree))


def expand(formula: Formula, degree: int) -> Terms:
    """The coefficients up to that degree in the formula's grading, by exponents.

    >>> from polyzoo.algebra.rational_functions import symbol
    >>> expand(Formula(1 / (1 - 2 * symbol("t")), {}, Grading({"t": 1})), 2)
    {(0,): 1, (1,): 2, (2,): 4}
    """
    return dict(formula.grading.terms(series_of(formula, degree), degree))

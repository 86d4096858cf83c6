"""The power series that a system defines, degree by degree.

The unknowns start at 0. Each round evaluates the right sides, and corrects the unknowns by Newton's rule for
their plain uses. Uses at other arguments lag one round behind. So the known degree doubles in an algebraic
system, and grows by at least one in the others. The result is proved by its residual, which must vanish.
"""

from bisect import bisect_right
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from itertools import product
from math import comb, inf

from polyzoo.algebra.expansion import Terms
from polyzoo.algebra.matrices import echelon
from polyzoo.algebra.rational_functions import ONE, RationalFunction, as_function, symbol
from polyzoo.algebra.series import EXACT, Grading, LaurentSeries, PrecisionError
from polyzoo.equations.system import System, Use, uses_in
from polyzoo.errors import InputError, LimitError
from polyzoo.runtime import progress

MOST_MONOMIALS = 200_000
HIGHEST_DEGREE = 20_000
HIGHEST_FUNCTIONAL_DEGREE = 300

_DEGREE = "τ"
_NOT_UNIQUE = "it does not determine one power series, degree by degree."
_NO_INVERSE = "it divides by a series that has no inverse."
_LONGEST_START = 20_000  # characters of a constant term that has not settled


def substituted(
    series: LaurentSeries, values: Mapping[str, RationalFunction], target: Grading, precision: int
) -> LaurentSeries:
    """For a series whose variables are all marks. No value may have a lower degree than its variable."""
    result = target.zero(precision)
    for power in range(series.valuation, min(precision, series.valuation + series.body.length())):
        if part := as_function(series[power]).substitute(values):
            result += target.expand(part, precision - min(power, 0) + 1)
    return result


class Expansion:
    """`weights` grades the variables of the answer."""

    def __init__(self, system: System, weights: Mapping[str, int], probing: bool = False) -> None:
        self.system, self.final = system, Grading(weights)
        self.plain = not system.moved and not system.finally_set
        own = {name: self._weight(name) for name in system.variables}
        self.grading = self.final if self.plain else Grading({_DEGREE: 1} | own)
        self.grading = self.grading.probe() if probing else self.grading
        self.slopes = {
            (name, each): right.derivative(each) for name, right in system.equations.items() for each in uses_in(right)
        }
        for name, each in self.slopes:
            for variable, value in each.replaced:
                if value and self.grading.degree(value) < own[variable]:
                    raise system.error(
                        name, f"a series in {variable} cannot take that argument, which is too large at 0."
                    )
        self.unknowns = dict.fromkeys(system.equations, self.grading.zero())
        self.known = 0

    def _weight(self, name: str) -> int:
        if name in self.system.catalytic:
            return 0
        value = self.system.finally_set.get(name, symbol(name))
        if value and self.final.degree(value) < 0:
            raise InputError(f"The value of {name} is not a power series.")
        return self.final.degree(value) if value else 1

    def _read(self, each: Use, precision: int) -> LaurentSeries:
        series = self.unknowns[each.unknown]
        for _ in range(each.order):
            series = series.derivative(each.along, self.grading.weights[each.along])
        if each.replaced:
            return substituted(series.to(precision), dict(each.replaced), self.grading, precision)
        return series.to(precision)

    def _evaluate(
        self, name: str, value: RationalFunction, precision: int, cache: dict[Use, LaurentSeries]
    ) -> LaurentSeries:
        try:
            for each in set(uses_in(value)) - set(cache):
                cache[each] = self._read(each, precision)
            return value.evaluate(cache, lambda whole: self.grading.lift(whole, precision))
        except PrecisionError:
            raise self.system.error(name, _NO_INVERSE) from None
        except ZeroDivisionError:
            raise self.system.error(name, "it needs a value of an unknown at a pole, where it is infinite.") from None

    @cached_property
    def _loss(self) -> int:
        """How many orders a round's divisions and derivatives can lose."""
        lost = [
            self.grading.degree(right.denominator.substitute(dict.fromkeys(uses_in(right), 0)) or ONE)
            for right in self.system.equations.values()
        ]
        return sum(lost) + sum(each.order for each in set(self.system.uses()))

    def _corrections(self, residuals: dict[str, LaurentSeries], length: int) -> dict[str, LaurentSeries]:
        one = self.grading.lift(ONE, length)
        rows = {
            name: {other: one if other == name else self.grading.zero() for other in residuals} for name in residuals
        }
        cache: dict[Use, LaurentSeries] = {}
        for (name, each), slope in self.slopes.items():
            with suppress(InputError):  # as in `_residuals`
                if each.is_plain and (value := self._evaluate(name, slope, length + self._loss, cache)).valuation >= 0:
                    rows[name][each.unknown] -= value.to(length)
        solved = echelon([[*row.values(), residuals[name]] for name, row in rows.items()], len(rows), _is_unit)
        for number, name in enumerate(rows):
            if number not in solved:
                raise self.system.error(name, _NOT_UNIQUE)
        return {name: solved[number][-1] for number, name in enumerate(rows)}

    def extend(self, precision: int) -> None:
        """Find every unknown up to O(τ^precision)."""
        goal, stalled = precision + self._loss, 0
        newton = self.plain and not self._loss
        with progress.task("Expanding") as report:
            while self.known < goal:
                length = max(1, min(self.known, goal - self.known)) if newton else 1
                reach = self.known + length
                residuals, undefined = self._residuals(reach)
                worst = min(residuals, key=lambda name: residuals[name].valuation)
                known = 0 if undefined else min(reach, residuals[worst].valuation)
                stalled = 0 if known > self.known else stalled + 1
                diverges = not known and len(str(as_function(residuals[worst][0]))) > _LONGEST_START
                if diverges or stalled > 2 * len(residuals) + 3 + self._loss:
                    raise undefined[0] if undefined else self.system.error(worst, _NOT_UNIQUE)
                if known < reach:
                    self._correct(residuals, length, reach)
                # Newton's step from a residual of positive order is right to twice that order.
                self.known = reach if newton and known else max(self.known, known)
                report((self.known / goal) ** 3)

    def _residuals(self, reach: int) -> tuple[dict[str, LaurentSeries], list[InputError]]:
        """An equation may have no value in the first rounds, while what it divides by is still 0."""
        residuals, undefined, cache = (
            dict.fromkeys(self.unknowns, self.grading.zero(reach)),
            [],
            dict[Use, LaurentSeries](),
        )
        for name, right in self.system.equations.items():
            try:
                residual = self._evaluate(name, right, reach + self._loss, cache) - self.unknowns[name]
                if residual.valuation < 0 or residual.precision < reach:
                    raise self.system.error(name, _NO_INVERSE)
                residuals[name] = residual.to(reach)
            except InputError as error:
                undefined.append(error)
        return residuals, undefined

    def _correct(self, residuals: dict[str, LaurentSeries], length: int, reach: int) -> None:
        for name, correction in self._corrections(residuals, length).items():
            self.unknowns[name] = (self.unknowns[name] + correction.to(min(reach, correction.precision))).to(EXACT)

    def require_unique(self) -> None:
        """Refuse equations in which a coefficient depends on itself, other than through a regular linear system."""
        self.extend(2)
        system, names = self.system, list(self.system.equations)
        gains = dict.fromkeys(product(names, names), inf)
        origin = {name: {other: as_function(int(other == name)) for other in names} for name in names}
        lagging, cache = [], dict[Use, LaurentSeries]()
        for (name, each), slope in self.slopes.items():
            value = self._evaluate(name, slope, 2 + 2 * self._loss, cache)
            gain = value.valuation - each.order * self.grading.weights.get(each.along, 0)
            gains[name, each.unknown] = min(gains[name, each.unknown], gain)
            shrinks = not each.order and all(self._shrinks(*pair) for pair in each.replaced)
            if gain == 0 and shrinks:
                origin[name][each.unknown] -= as_function(value[0])
            elif gain <= 0:
                lagging.append((name, each.unknown, gain))
        for middle, a, b in product(names, names, names) if lagging else ():
            gains[a, b] = min(gains[a, b], gains[a, middle] + gains[middle, b])
        for name, other, gain in lagging:
            if gain + (0 if name == other else gains[other, name]) <= 0:
                raise system.error(name, _NOT_UNIQUE)
        pivots = echelon([list(row.values()) for row in origin.values()], len(names))
        for number, name in enumerate(names):
            if number not in pivots:
                raise system.error(name, _NOT_UNIQUE)

    def _shrinks(self, variable: str, value: RationalFunction) -> bool:
        return not value or self.grading.degree(value) > self.grading.weights[variable]

    def series(self, unknown: str, precision: int) -> LaurentSeries:
        self.extend(precision)
        return self.unknowns[unknown].to(precision)

    @property
    def highest_degree(self) -> int:
        graded = sum(map(bool, self.grading.weights.values())) - (not self.plain)
        highest = HIGHEST_DEGREE if self.plain and not self.final.marks else HIGHEST_FUNCTIONAL_DEGREE
        return bisect_right(range(highest + 1), MOST_MONOMIALS, key=lambda n: comb(n + graded, graded)) - 1

    def terms(self, degree: int) -> Terms:
        """The answer's coefficients."""
        system = self.system
        if degree > self.highest_degree:
            raise LimitError(f"The expansion is too long; the limit for this system is `n={self.highest_degree}`.")
        series = self.series(system.answer, degree + 1)
        try:
            if not self.plain:
                series = substituted(series, system.answer_values, self.final, degree + 1)
            return dict(self.final.terms(series, degree))
        except ZeroDivisionError:
            raise system.error(system.answer, "a coefficient of the answer is infinite at the values set.") from None
        except (ValueError, PrecisionError):
            raise system.error(system.answer, f"its solution is not a power series, so {_NO_INVERSE}") from None


def _is_unit(entry: LaurentSeries) -> bool:
    return bool(entry) and entry.valuation == 0


def total_degree(system: System) -> dict[str, int]:
    if not system.answer_variables:
        raise InputError("The answer has no variable left to expand in.")
    return dict.fromkeys(system.answer_variables, 1)


def validated(system: System, values: Mapping[str, RationalFunction]) -> System:
    """The specialised system, if the system as written defines one power series."""
    written = Expansion(system, dict.fromkeys(system.answer_variables or [_DEGREE], 1))
    written.require_unique()
    return system.specialised(values)

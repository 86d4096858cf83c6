"""Solve by the recurrence between the coefficients f(h) of s^h, as Temperley did, where iteration fails.

The recurrence may also look ahead of h. Gaussian elimination from h = 1 up turns it into

    f(h) = g(h) + a₁(h)·f(h + 1) + a₂(h)·f(h + 2) + …

where g and the a obey recurrences that look only back. With one neighbour on each side, a(h) is a continued
fraction. Each a(h) is O(q^h), so substituting the relation into itself converges.

For bargraphs whose heights change by one at most, f(h) = q^h·(1 + f(h − 1) + f(h) + f(h + 1)):

>>> from polyzoo import solve
>>> print(solve("bargraph & step(abs(top) <= 1)"))
bargraph & step(abs(top) <= 1), by area (q): q-series (derived)
  F = T1/(1 - f1(1))
where
  b1(h) = q - q^h*a1(h - 2)
  p1(h) = 1 - a1(h - 1)*b1(h)
  a1(h) = q^h/p1(h)
  g1(h) = (-q^h*g1(h - 2) + q*[h=1] + b1(h)*g1(h - 1))/p1(h)
  f1(h) = g1(h) + a1(h)*f1(h + 1)
  T1 = sum_{h>=1} f1(h)
Sequences are 0 before h = 1. One that reads its later terms is the solution that tends to 0.
"""

from collections import defaultdict
from collections.abc import Sequence
from math import prod
from typing import NamedTuple

from polyzoo.algebra.formula import DELTA, Entry, Index, Piece, Recurrence, Total, running_entries, to_the_index
from polyzoo.algebra.rational_functions import ONE, ZERO, RationalFunction, common_denominator, symbol, total
from polyzoo.equations.answer import Equation, NotApplicableError
from polyzoo.equations.linear import LinearSystem, Term, terms_of
from polyzoo.equations.solvers.iteration import multipliers
from polyzoo.equations.solvers.workspace import Workspace, applied

Place = tuple[int, int]
"""An unknown coefficient: how far its index is from h, and the number of its function in the component."""


class _Eliminated(NamedTuple):
    """A row after elimination: f(h) = g(h) + Σ a(h)·f(place), where `ahead` has the name of each place's a.

    Here pivot·g(h) is the row's source, plus the earlier g with the factors in `behind`.
    """

    behind: dict[Place, RationalFunction]
    pivot: RationalFunction
    ahead: dict[Place, str]


def _shifted(value: RationalFunction, places: int) -> RationalFunction:
    """With h + places for h."""
    moved = {entry: symbol(entry._replace(shift=entry.shift + places)) for entry in running_entries(value)}
    return value.substitute(moved)


def _weight(point: RationalFunction, order: int, offset: int) -> RationalFunction:
    """What f(h + offset) is multiplied by in the derivative of that order at the point."""
    falling = prod((symbol(Index()) + offset - i for i in range(order)), start=ONE)
    return falling * to_the_index(point) * point ** (offset - order)


class HeightRecurrence:
    def __init__(self, system: LinearSystem, space: Workspace) -> None:
        self.system, self.space, self.s = system, space, symbol(system.variable)
        shifts = multipliers(system)
        terms = [term for form in system.equations.values() for term in terms_of(form)]
        constants = [term.point for term in terms if term.point and system.is_constant(term)]
        if any(space.grading.degree(shift) <= 0 for shift in shifts) and all(term.point != self.s for term in terms):
            raise NotApplicableError(
                "The equation does not iterate. Nor does its recurrence converge, since a taller column need not raise "
                "the statistic that orders the series."
            )
        if (
            not all(map(system.is_constant, terms_of(system.answer)))
            or any(term.point == self.s for term in terms)
            or any(space.grading.degree(shift) <= 0 for shift in shifts)
            or any(not point.is_monomial or point.number != 1 for point in constants)
        ):
            raise NotApplicableError(
                f"The unknowns occur at {system.variable} itself as well as at a multiple of it. Neither the kernel "
                "method nor iteration applies to that."
            )
        self.sequences: dict[str, RationalFunction] = {}
        self.values: dict[Term, RationalFunction] = {}

    def solve(self) -> RationalFunction:
        self.space.derivation.append(
            f"Iteration does not converge here. Instead, take the coefficient of {self.s.free[0]}^h, and eliminate "
            "the lower coefficients from h = 1 up. That gives the sequences g, and the continued fractions a."
        )
        for component in self.system.components():
            self._solve_component(component)
        return applied(self.system.answer, {term: self._value(term) for term in terms_of(self.system.answer)})

    def _read(self, term: Term, sequence: RationalFunction) -> RationalFunction:
        if term.point is None:
            fixed = {e: symbol(e._replace(shift=term.order, fixed=True)) for e in running_entries(sequence)}
            return sequence.substitute(fixed)
        weight = _weight(term.point, term.order, 0)
        return total(
            sequence.derivative(entry) * symbol(Piece(self.space.define("T", Total(weight * symbol(entry)))))
            for entry in running_entries(sequence)
        )

    def _value(self, term: Term) -> RationalFunction:
        if term not in self.values:
            self.values[term] = self.space.named(self._read(term, self.sequences[term.unknown]))
        return self.values[term]

    def _row(self, name: str, component: list[str]) -> tuple[dict[Place, RationalFunction], RationalFunction]:
        """f(h) = Σ row[place]·f(place) + source, from the equation with its denominators cleared."""
        variable, form = self.system.variable, self.system.equations[name]
        common = common_denominator(form.values())
        common /= self.s ** common.valuation(variable)
        common /= common.substitute({variable: 0})
        row: dict[Place, RationalFunction] = defaultdict(lambda: ZERO)
        source = ZERO
        for term, factor in [*form.items(), (Term(name, self.s), (1 - common) / common)]:
            lowest = factor.valuation(variable)
            for power, weight in enumerate((factor * common / self.s**lowest).coefficients(variable), lowest):
                if not weight:
                    continue
                if term is None or self.system.is_constant(term):
                    if power > 0:
                        value = ONE
                        if term:
                            value = symbol(term) if term.unknown in component else self._value(term)
                        source += weight * value * symbol(Entry(DELTA, -power))
                    continue
                assert term.point
                offset = term.order - power
                weight *= _weight(term.point / self.s, term.order, offset)
                if term.unknown in component:
                    row[offset, component.index(term.unknown)] += weight
                else:
                    source += weight * _shifted(self.sequences[term.unknown], offset)
        return {place: weight for place, weight in row.items() if weight}, source

    def _sequence(self, stem: str, body: RationalFunction) -> RationalFunction:
        """A name for a body that holds other sequences."""
        return symbol(Entry(self.space.define(stem, Recurrence(body)))) if running_entries(body) else body

    def _eliminate(self, rows: Sequence[dict[Place, RationalFunction]]) -> list[_Eliminated]:
        """Gaussian elimination for every h at once. It defines the sequences a.

        In each row, the earliest coefficient is replaced by what its own eliminated row says, until only f(h) and later
        coefficients are left. That row is an earlier one of this list, or one at a smaller h. So its a already have
        names, even where they have no definitions yet.
        """
        ahead = [{place: self.space.fresh("a") for place in sorted(places)} for places in _fill_pattern(rows)]
        found = []
        for i, given in enumerate(rows):
            row, behind, itself = defaultdict(lambda: ZERO, given), {}, (0, i)
            while (place := min(row, default=itself)) < itself:
                behind[place] = factor = self._sequence("b", row.pop(place))
                offset, function = place
                for (further, other), name in ahead[function].items():
                    row[offset + further, other] += factor * symbol(Entry(name, offset))
            pivot = 1 - row.pop(itself, ZERO)
            if len(running_entries(pivot)) > 1:
                pivot = self._sequence("p", pivot)
            self.space.where |= {name: Recurrence(row[place] / pivot) for place, name in ahead[i].items()}
            found.append(_Eliminated(behind, pivot, ahead[i]))
        return found

    def _substitute(self, rows: Sequence[_Eliminated], sources: Sequence[RationalFunction]) -> list[str]:
        """The names of the sequences f that solve the eliminated rows with these sources.

        Forward substitution defines g(h) from the earlier g. Back substitution defines f(h) from g(h) and the later f.
        """
        space = self.space
        forward = [space.fresh("g") for _ in rows]
        solutions = [space.fresh("f") if row.ahead else g for g, row in zip(forward, rows, strict=True)]
        for g, row, source in zip(forward, rows, sources, strict=True):
            earlier = total(factor * symbol(Entry(forward[j], offset)) for (offset, j), factor in row.behind.items())
            space.where[g] = Recurrence((source + earlier) / row.pivot)
        for f, g, row in zip(solutions, forward, rows, strict=True):
            later = [symbol(Entry(a)) * symbol(Entry(solutions[j], offset)) for (offset, j), a in row.ahead.items()]
            if later:
                space.where[f] = Recurrence(symbol(Entry(g)) + total(later), ahead=True)
        return solutions

    def _solve_component(self, component: list[str]) -> None:
        """Finds the coefficients of its unknowns, given those of all that they need outside it.

        They are linear in the component's unknown constants, such as G(1). Those then follow from their definitions.
        """
        space, constants = self.space, self.system.own_constants(component)
        rows, sources = zip(*(self._row(name, component) for name in component), strict=True)
        eliminated = self._eliminate(rows)
        self.sequences |= dict.fromkeys(component, ZERO)
        for parts, weight in _independent_sources(sources, constants):
            for unknown, f in zip(component, self._substitute(eliminated, parts), strict=True):
                self.sequences[unknown] += weight * symbol(Entry(f))
        for name in component:
            space.derivation += [
                f"The coefficient of {self.s.free[0]}^h in {name} is",
                Equation(symbol(Entry(name)), self.sequences[name]),
            ]
        found = space.solve(constants, [symbol(t) - self._read(t, self.sequences[t.unknown]) for t in constants])
        self.values |= found
        self.sequences |= {name: self.sequences[name].substitute(found) for name in component}


def _independent_sources(
    sources: tuple[RationalFunction, ...], constants: list[Term]
) -> list[tuple[list[RationalFunction], RationalFunction]]:
    """The sources as a sum of weights times parts that hold no unknown. No part is a multiple of another."""
    split = [([source.substitute(dict.fromkeys(constants, 0)) for source in sources], ONE)]
    split += [([source.derivative(constant) for source in sources], symbol(constant)) for constant in constants]
    found: list[tuple[list[RationalFunction], RationalFunction]] = []
    for parts, weight in (pair for pair in split if any(pair[0])):
        for place, (earlier, its_weight) in enumerate(found):
            if multiple := _multiple(parts, earlier):
                found[place] = earlier, its_weight + multiple * weight
                break
        else:
            found.append((parts, weight))
    return found


def _multiple(parts: list[RationalFunction], others: list[RationalFunction]) -> RationalFunction | None:
    """The function of the variables alone that the parts are that many times the others, if there is one."""
    multiple = next(part / other for part, other in zip(parts, others, strict=True) if other)
    is_plain = all(isinstance(variable, str) for variable in multiple.free)
    return multiple if is_plain and parts == [multiple * other for other in others] else None


def _fill_pattern(rows: Sequence[dict[Place, RationalFunction]]) -> list[set[Place]]:
    """For each function, the later coefficients that its row holds once the earlier ones are eliminated."""
    ahead: list[set[Place]] = [set() for _ in rows]
    while True:
        before = sum(map(len, ahead))
        for i, row in enumerate(rows):
            places = set(row)
            while (place := min(places, default=(0, i))) < (0, i):
                places.remove(place)
                places |= {(place[0] + offset, j) for offset, j in ahead[place[1]]}
            ahead[i] = places - {(0, i)}
        if sum(map(len, ahead)) == before:
            return ahead

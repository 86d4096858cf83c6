"""Solve by the recurrence between the coefficients f(h) of s^h, as Temperley did.

The recurrence may also look ahead of h. Gaussian elimination from h = 1 up turns it into

    f(h) = g(h) + a₁(h)·f(h + 1) + a₂(h)·f(h + 2) + …

where g and the a obey recurrences that look only back. Each a(h) is O(q^h), so substituting the relation into itself
converges. For bargraphs whose heights change by one at most, f(h) = q^h·(1 + f(h − 1) + f(h) + f(h + 1)):

>>> from polyzoo import solve
>>> print(solve("bargraph & step(abs(top) <= 1)"))
bargraph & step(abs(top) <= 1), by area (q): q-series (derived)
  F = sum_{h>=1} f1(h)
where
  a1(h) = q^h/(1 - q^h - q^h*a1(h - 1))
  g1(h) = q^h*(1 + g1(h - 1))/(1 - q^h - q^h*a1(h - 1))
  f1(h) = g1(h) + a1(h)*f1(h + 1)
Sequences are 0 before h = 1. One that reads its later terms is the solution that tends to 0.

If every shape begins at the height 1, the ratio f(h)/f(h − 1) is an infinite continued fraction, as in P. Flajolet's
theory of them (Discrete Math. 32, 1980).
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from polyzoo.algebra.formula import (
    DELTA,
    Entry,
    Index,
    Piece,
    Recurrence,
    Total,
    at_index,
    names_in,
    running_entries,
    shifted,
)
from polyzoo.algebra.rational_functions import ONE, ZERO, RationalFunction, symbol, total
from polyzoo.equations.answer import Equation, NotApplicableError
from polyzoo.equations.coefficients import Neighbour, coefficient_in, recurrence_of, weight_at
from polyzoo.equations.linear import Form, LinearSystem, Term, free_part, terms_of
from polyzoo.equations.solvers.iteration import multipliers
from polyzoo.equations.solvers.workspace import Workspace

Place = tuple[int, int]
"""An unknown coefficient: how far its index is from h, and the number of its function in the component."""

Band = dict[Place, RationalFunction]
"""The factors of the unknown coefficients in one recurrence."""

_AT_ONE = symbol(Entry(DELTA, -1))


class _Eliminated(NamedTuple):
    """A row after elimination: f(h) = g(h) + Σ a(h)·f(place), where `ahead` has the name of each place's a.

    Here pivot·g(h) is the row's source, plus the earlier g with the factors in `behind`.
    """

    behind: dict[Place, RationalFunction]
    pivot: RationalFunction
    ahead: dict[Place, str]


def require_convergent(system: LinearSystem, space: Workspace) -> None:
    """Each coefficient of s^h must be O(q^h), and 0 for h = 0."""
    s, shifts = symbol(system.variable), multipliers(system)
    terms = [term for form in system.equations.values() for term in terms_of(form)]
    constants = [term.point for term in terms if term.point and system.is_constant(term)]
    grow = any(space.grading.degree(shift) <= 0 for shift in shifts)
    if grow and all(term.point != s for term in terms):
        raise NotApplicableError(
            "The equation does not iterate. Nor does its recurrence converge, since a taller column need not raise "
            "the statistic that orders the series."
        )
    if (
        not all(map(system.is_constant, terms_of(system.answer)))
        or any(term.point == s for term in terms)
        or grow
        or any(not point.is_monomial or point.number != 1 for point in constants)
    ):
        raise NotApplicableError(
            f"The unknowns occur at {system.variable} itself as well as at a multiple of it. Neither the kernel "
            "method nor iteration applies to that."
        )
    if not system.lowest and any(free_part(x).laurent(system.variable, 0, 0) for x in system.equations.values()):
        raise NotApplicableError(
            f"The equation does not iterate. Its recurrence needs unknowns that are 0 at {system.variable} = 0."
        )


def _only_at(weight: RationalFunction) -> dict[Entry, RationalFunction] | None:
    """The multiples of the δ that it is the sum of, if it is such a sum."""
    deltas = running_entries(weight)
    return None if weight.substitute(dict.fromkeys(deltas, 0)) else {each: weight.derivative(each) for each in deltas}


class HeightRecurrence:
    """`sequences` has each unknown's coefficient of s^h. It is a sum of multiples of sequences that are 0 before 1."""

    def __init__(self, system: LinearSystem, space: Workspace) -> None:
        self.system, self.space = system, space
        self.sequences: dict[str, RationalFunction] = {}
        self.values: dict[Term, RationalFunction] = {}

    def solve(self, products: Sequence[tuple[Form, Form]] = (), scale: RationalFunction = ONE) -> RationalFunction:
        """The answer. For each of the `products`, add the sum over h of its two coefficients of s^h, over scale^h."""
        self.space.derivation.append(
            f"Take the coefficient of ⟦{self.system.variable}^h⟧ in each equation. That is a recurrence. Where it "
            "looks ahead of ⟦h⟧, eliminate the lower coefficients from ⟦h = 1⟧ up."
        )
        for component in self.system.components():
            self._solve_component(component)
        summand = total(self._coefficient(a) * self._coefficient(b) for a, b in products) / weight_at(scale, 0)
        constant = free_part(self.system.answer)
        for term in terms_of(self.system.answer):
            if term.point is None or term in self.values:
                constant += self.system.answer[term] * self._value(term)
            else:
                summand += self.system.answer[term] * weight_at(term.point, term.order) * self.sequences[term.unknown]
        return constant + self._sum(summand)

    def _at(self, value: RationalFunction, h: int) -> RationalFunction:
        """At that index. A sequence's term is written out if it is 0, or if it is the first and a monomial."""
        value = at_index(value, h)
        terms = [each for each in value.free if isinstance(each, Entry)]
        value = value.substitute({each: 0 for each in terms if each.shift < 1})
        for each in (each for each in terms if each.shift == 1):
            body = at_index(self.space.where[each.name].body, 1)
            first = body.substitute({x: 0 for x in body.free if isinstance(x, Entry) and x.shift < 1})
            value = value.substitute({each: first}) if not first or first.is_monomial else value
        return value

    def _sum(self, summand: RationalFunction) -> RationalFunction:
        """Over h ≥ 1. What is there at one h only needs no sum."""
        deltas = [entry for entry in running_entries(summand) if entry.name == DELTA]
        steady = summand.substitute(dict.fromkeys(deltas, 0))
        single = total(self._at(summand - steady, h) for h in {-each.shift for each in deltas})
        return single + (symbol(Piece(self.space.define("T", Total(steady)))) if steady else ZERO)

    def _read(self, term: Term) -> RationalFunction:
        """A constant, with a sum for each sequence. Their multiples may hold the constants that are still unknown."""
        sequence = self.sequences[term.unknown]
        if term.point is None:
            return self._at(sequence, term.order)
        weight = weight_at(term.point, term.order)
        return total(sequence.derivative(each) * self._sum(weight * symbol(each)) for each in running_entries(sequence))

    def _value(self, term: Term) -> RationalFunction:
        if term not in self.values:
            self.values[term] = self.space.named(self._read(term))
        return self.values[term]

    def _known(self, key: Neighbour | Term | None) -> RationalFunction:
        if isinstance(key, Neighbour):
            return shifted(self.sequences[key.unknown], key.offset)
        return self._value(key) if key else ONE

    def _coefficient(self, form: Form) -> RationalFunction:
        return total(factor * self._known(key) for key, factor in coefficient_in(form, self.system).items())

    def _row(self, name: str, component: list[str]) -> tuple[Band, RationalFunction]:
        """f(h) = Σ band[place]·f(place) + source. The source may hold the component's unknown constants."""
        band: Band = defaultdict(lambda: ZERO)
        source = ZERO
        for key, factor in recurrence_of(name, self.system).items():
            if key is None or key.unknown not in component:
                source += factor * self._known(key)
            elif isinstance(key, Neighbour):
                band[key.offset, component.index(key.unknown)] += factor
            elif key.point is None and (deltas := _only_at(factor)):  # at that one h, it is a neighbour
                for delta, multiple in deltas.items():
                    band[key.order + delta.shift, component.index(key.unknown)] += multiple * symbol(delta)
            else:
                source += factor * symbol(key)
        return dict(band), source

    def _sequence(self, stem: str, body: RationalFunction) -> RationalFunction:
        """A name for a body that holds other sequences."""
        return symbol(Entry(self.space.define(stem, Recurrence(body)))) if names_in(body.free) else body

    def _eliminate(self, rows: Sequence[Band]) -> list[_Eliminated]:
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
            if len(names_in(pivot.free)) > 1:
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

    def _continued_fraction(self, band: Band, source: RationalFunction) -> RationalFunction:
        """f(h), for one unknown with a neighbour on each side and a source at h = 1 alone."""
        ratio, f = self.space.fresh("r"), self.space.fresh("f")
        self.space.derivation.append("Here each ratio of two coefficients follows from the next ratio.")
        below, beside, above = (band.get((offset, 0), ZERO) for offset in (-1, 0, 1))
        self.space.where[ratio] = Recurrence(below / (1 - beside - above * symbol(Entry(ratio, 1))), ahead=True)
        self.space.where[f] = Recurrence(symbol(Entry(ratio)) * (symbol(Entry(f, -1)) + _AT_ONE))
        return at_index(source / below, 1) * symbol(Entry(f))

    def _solutions(
        self, bands: Sequence[Band], sources: tuple[RationalFunction, ...], constants: list[Term]
    ) -> list[RationalFunction]:
        """Of the recurrences of one component. They are linear in its unknown constants."""
        if len(bands) == 1 and _is_continued_fraction(bands[0], sources[0]):
            return [self._continued_fraction(bands[0], sources[0])]
        eliminated, found = self._eliminate(bands), [ZERO] * len(bands)
        for parts, weight in _independent_sources(sources, constants):
            names = self._substitute(eliminated, parts)
            found = [earlier + weight * symbol(Entry(f)) for earlier, f in zip(found, names, strict=True)]
        return found

    def _solve_component(self, component: list[str]) -> None:
        """Finds the coefficients of its unknowns, given those of all that they need outside it.

        They are linear in the component's unknown constants, such as G(1). Those then follow from their definitions.
        """
        space = self.space
        bands, sources = zip(*(self._row(name, component) for name in component), strict=True)
        constants = [x for x in self.system.own_constants(component) if any(x in each.free for each in sources)]
        self.sequences |= zip(component, self._solutions(bands, sources, constants), strict=True)
        for name in component:
            space.derivation += [
                f"The coefficient of ⟦{self.system.variable}^h⟧ in ⟦{name}⟧ is",
                Equation(symbol(Entry(name)), self.sequences[name]),
            ]
        found = space.solve(constants, [symbol(term) - self._read(term) for term in constants])
        if constants:
            space.derivation.append("Summing the coefficients gives linear equations for the constants, and so")
            space.derivation += [Equation(symbol(term), found[term]) for term in constants]
        self.values |= found
        for name in component:
            whole = self.sequences[name].substitute(found)
            self.sequences[name] = self._sequence("u", whole) if len(running_entries(whole)) > 1 else whole


def _is_continued_fraction(band: Band, source: RationalFunction) -> bool:
    """The ratios must tend to 0, so the factor of f(h − 1) must."""
    if not {(-1, 0), (1, 0)} <= set(band) <= {(-1, 0), (0, 0), (1, 0)} or not band[-1, 0].is_monomial:
        return False
    shrinks = any(isinstance(each, Index) for each in band[-1, 0].free)
    return shrinks and not running_entries(band[-1, 0]) and not running_entries(source / _AT_ONE)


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


def _fill_pattern(rows: Sequence[Band]) -> list[set[Place]]:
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

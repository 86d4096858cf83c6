"""Solve by the recurrence between the coefficients f(h) of s^h, as Temperley did, where iteration fails.

The recurrence may also look ahead of h. Gaussian elimination from h = 1 up turns it into

    f(h) = g(h) + a₁(h)·f(h + 1) + a₂(h)·f(h + 2) + …

where g and the a obey recurrences that look only back. With one neighbour on each side, a(h) is a continued
fraction. Each a(h) is O(q^h), so substituting the relation into itself converges.
"""

from collections import defaultdict
from math import prod

from polyzoo.algebra.formula import DELTA, Entry, Index, Piece, Recurrence, Total, running_entries, to_the_index
from polyzoo.algebra.ratio import ONE, ZERO, Ratio, common_denominator, symbol, total
from polyzoo.equations.answer import Equation, NotApplicableError
from polyzoo.equations.iteration import multipliers
from polyzoo.equations.linear import LinearSystem, Term, terms_of
from polyzoo.equations.workspace import Workspace, applied

Place = tuple[int, int]
"""An unknown coefficient: how far its index is from h, and the number of its function in the phase."""


def _shifted(value: Ratio, places: int) -> Ratio:
    """With h + places for h."""
    moved = {entry: symbol(entry._replace(shift=entry.shift + places)) for entry in running_entries(value)}
    return value.substitute(moved)


def _weight(point: Ratio, order: int, offset: int) -> Ratio:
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
        self.sequences: dict[str, Ratio] = {}
        self.values: dict[Term, Ratio] = {}

    def solve(self) -> Ratio:
        self.space.derivation.append(
            f"Iteration does not converge here. Instead, take the coefficient of {self.s.free[0]}^h, and eliminate "
            "the lower coefficients from h = 1 up. That gives the sequences g, and the continued fractions a."
        )
        for phase in self.system.phases():
            self._solve_phase(phase)
        return applied(self.system.answer, {term: self._value(term) for term in terms_of(self.system.answer)})

    def _read(self, term: Term, sequence: Ratio) -> Ratio:
        if term.point is None:
            fixed = {e: symbol(e._replace(shift=term.order, fixed=True)) for e in running_entries(sequence)}
            return sequence.substitute(fixed)
        weight = _weight(term.point, term.order, 0)
        return total(
            sequence.derivative(entry) * symbol(Piece(self.space.define("T", Total(weight * symbol(entry)))))
            for entry in running_entries(sequence)
        )

    def _value(self, term: Term) -> Ratio:
        if term not in self.values:
            self.values[term] = self.space.named(self._read(term, self.sequences[term.unknown]))
        return self.values[term]

    def _row(self, name: str, phase: list[str]) -> tuple[dict[Place, Ratio], Ratio]:
        """f(h) = Σ row[place]·f(place) + source, from the equation with its denominators cleared."""
        variable, form = self.system.variable, self.system.equations[name]
        common = common_denominator(form.values())
        common /= self.s ** common.valuation(variable)
        common /= common.substitute({variable: 0})
        row: dict[Place, Ratio] = defaultdict(lambda: ZERO)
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
                            value = symbol(term) if term.unknown in phase else self._value(term)
                        source += weight * value * symbol(Entry(DELTA, -power))
                    continue
                assert term.point
                offset = term.order - power
                weight *= _weight(term.point / self.s, term.order, offset)
                if term.unknown in phase:
                    row[offset, phase.index(term.unknown)] += weight
                else:
                    source += weight * _shifted(self.sequences[term.unknown], offset)
        return {place: weight for place, weight in row.items() if weight}, source

    def _sequence(self, stem: str, body: Ratio) -> Ratio:
        """A name for a body that holds other sequences."""
        return symbol(Entry(self.space.define(stem, Recurrence(body)))) if running_entries(body) else body

    def _solve_phase(self, phase: list[str]) -> None:
        space, constants = self.space, self.system.own_constants(phase)
        rows, sources = zip(*(self._row(name, phase) for name in phase), strict=True)
        ahead = _fill_pattern(rows)
        names = [{place: space.fresh("a") for place in sorted(places)} for places in ahead]
        lower, pivots = [], []
        for i, given in enumerate(rows):
            row, taken = defaultdict(lambda: ZERO, given), {}
            while (place := min(row, default=(0, i))) < (0, i):
                taken[place] = weight = self._sequence("b", row.pop(place))
                for (offset, j), name in names[place[1]].items():
                    row[place[0] + offset, j] += weight * symbol(Entry(name, place[0]))
            lower.append(taken)
            pivots.append(1 - row.pop((0, i), ZERO))
            if len(running_entries(pivots[-1])) > 1:
                pivots[-1] = self._sequence("p", pivots[-1])
            space.where |= {name: Recurrence(row[place] / pivots[-1]) for place, name in names[i].items()}
        self.sequences |= dict.fromkeys(phase, ZERO)
        for parts, weight in _independent_sources(sources, constants):
            gs = [space.fresh("g") for _ in phase]
            fs = [space.fresh("f") if places else g for g, places in zip(gs, ahead, strict=True)]
            for i, unknown in enumerate(phase):
                behind = total(factor * symbol(Entry(gs[j], offset)) for (offset, j), factor in lower[i].items())
                space.where[gs[i]] = Recurrence((parts[i] + behind) / pivots[i])
                self.sequences[unknown] += weight * symbol(Entry(fs[i]))
            for i, f in enumerate(fs):
                if ahead[i]:
                    later = total(symbol(Entry(a)) * symbol(Entry(fs[j], d)) for (d, j), a in names[i].items())
                    space.where[f] = Recurrence(symbol(Entry(gs[i])) + later, ahead=True)
        for name in phase:
            space.derivation += [
                f"The coefficient of {self.s.free[0]}^h in {name} is",
                Equation(symbol(Entry(name)), self.sequences[name]),
            ]
        found = space.solve(constants, [symbol(t) - self._read(t, self.sequences[t.unknown]) for t in constants])
        self.values |= found
        self.sequences |= {name: self.sequences[name].substitute(found) for name in phase}


def _independent_sources(sources: tuple[Ratio, ...], constants: list[Term]) -> list[tuple[list[Ratio], Ratio]]:
    """The sources as a sum of weights times parts that hold no unknown. No part is a multiple of another."""
    split = [([source.substitute(dict.fromkeys(constants, 0)) for source in sources], ONE)]
    split += [([source.derivative(constant) for source in sources], symbol(constant)) for constant in constants]
    found: list[tuple[list[Ratio], Ratio]] = []
    for parts, weight in (pair for pair in split if any(pair[0])):
        for place, (earlier, its_weight) in enumerate(found):
            if multiple := _multiple(parts, earlier):
                found[place] = earlier, its_weight + multiple * weight
                break
        else:
            found.append((parts, weight))
    return found


def _multiple(parts: list[Ratio], others: list[Ratio]) -> Ratio | None:
    """The function of the variables alone that the parts are that many times the others, if there is one."""
    multiple = next(part / other for part, other in zip(parts, others, strict=True) if other)
    is_plain = all(isinstance(variable, str) for variable in multiple.free)
    return multiple if is_plain and parts == [multiple * other for other in others] else None


def _fill_pattern(rows: tuple[dict[Place, Ratio], ...]) -> list[set[Place]]:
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

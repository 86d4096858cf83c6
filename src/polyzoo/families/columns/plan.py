"""One run of the sweep: what it marks, what it costs, and what it counts."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import product
from math import inf, prod

from polyzoo.errors import LimitError
from polyzoo.families.columns.marks import Derivatives, Entry, Mark, Marks, Monomials
from polyzoo.families.columns.moves import moves_of
from polyzoo.families.columns.sweep import Sweep
from polyzoo.families.columns.windows import EXTREMES, Window, windows
from polyzoo.geometry.properties import Statistic
from polyzoo.geometry.statistics import AREA, CLASSICAL, FULLEST_COLUMN, HALF_PERIMETER, HEIGHT, HORIZONTAL, WIDTH
from polyzoo.geometry.symmetry import HALF_TURN
from polyzoo.language.automaton import Automaton
from polyzoo.language.described import tallies_of
from polyzoo.language.halves import fold_of, reader_of
from polyzoo.language.layers import layers_of
from polyzoo.language.machines import Limit
from polyzoo.planning.cost import Cost
from polyzoo.planning.request import Request, Table
from polyzoo.planning.strips import centred_factors, strip_factors
from polyzoo.runtime import progress
from polyzoo.runtime.progress import Report
from polyzoo.runtime.resources import BASE_MEMORY, Resources

CLOCKS = (AREA, HALF_PERIMETER, WIDTH)
"""The statistics that every column raises, so that a sweep can build shapes in their order."""

BY_DIFFERENCES = (HEIGHT, *EXTREMES)
"""These are no tallies. They come from several sweeps, in strips and with bounded columns."""

_LOW_COLUMN = 40
_MOST_HEIGHTS_TRIED = 20_000
_LARGEST_BY_RESIDUES = 100_000
_SECONDS_TO_LOAD_NUMBA = 2


def in_columns(statistic: Statistic) -> Statistic:
    """A column-convex shape has one edge on top of each column."""
    return WIDTH if statistic is HORIZONTAL else statistic


def _report_part(report: Report, done: int, parts: int, share: float) -> None:
    report((done + share) / parts)


def _seconds_a_term(words: float) -> float:
    """In a polynomial. FLINT allocates each coefficient that is longer than a word; `words` is a generous estimate."""
    return 2e-9 * (4 + words) + (1.2e-7 if words > 3 else 0)


def _cost_by_residues(area: int, tallest: int, states: int, slices: float) -> tuple[float, float]:
    """Seconds, and bytes on one thread. The moduli are those for the growth of all column-convex shapes."""
    if area > _LARGEST_BY_RESIDUES:
        return inf, inf
    moduli = 4 + area / 37
    seconds = moduli * area * (5e-10 * (slices + 8 * states) * (8 + tallest) + 2e-7 + 1e-8 * moduli)
    rings = 8 * states * min(area, 2 * tallest) ** 2 / 4
    return _SECONDS_TO_LOAD_NUMBA + seconds, BASE_MEMORY + rings + 400 * slices + 24 * area * moduli


@dataclass(frozen=True)
class Plan:
    """One way to run the sweep for a column-convex request. Its moment, if it has one, is of a tally.

    The automaton meets the `limits`, which are no longer among the request's bounds. A plan that `is_plain` may run
    `by_residues`.
    """

    request: Request
    clock: Statistic
    limits: tuple[Limit, ...] = ()
    by_residues: bool = False

    @cached_property
    def marked(self) -> list[Statistic]:
        statistics = dict.fromkeys(map(in_columns, self.request.tracked))
        return [each for each in statistics if each is not self.clock and each not in BY_DIFFERENCES]

    @cached_property
    def automaton(self) -> Automaton:
        request = self.request
        tallied = [*self.marked, *([request.moment.statistic] if request.moment else [])]
        tallest, followed = request.most[FULLEST_COLUMN], tallies_of(tallied, request.shapes.lattice)
        if tallest > _LOW_COLUMN:
            with suppress(LimitError):
                return reader_of(request.shapes, inf, followed, self.limits)
        # Low columns need only few cones, whatever the constants in the tests.
        return reader_of(request.shapes, tallest, followed, self.limits)

    @cached_property
    def shown(self) -> list[Statistic]:
        """Of the statistics that come by differences, those whose every value is needed."""
        return [each for each in BY_DIFFERENCES if each in self.request.by or each in self.request.shapes.within_sums]

    def _mark(self, place: int) -> Mark:
        """A tally that may fall again is cut off only where no end can bring it back."""
        tally, most = self.automaton.tallies[place], self.request.most
        ceiling = most[self.marked[place]]
        if tally.never_falls:
            return Mark(ceiling)
        offset = 2 * int(tally.magnitude(most[self.clock] + 2, most[FULLEST_COLUMN]))
        with suppress(LimitError):
            alone = [int(other == place) for other in range(len(self.automaton.tallies))]
            return Mark(ceiling - min(0, *layers_of(self.automaton).least_to_come(alone).values()), offset)
        return Mark(inf, offset)

    def _spread(self, place: int) -> float:
        """Roughly how many values its mark may hold. A gain that needs tall columns cannot come often."""
        automaton, most = self.automaton, self.request.most
        tally, tallest = automaton.tallies[place], most[FULLEST_COLUMN]
        ceiling = most[self.marked[place]] if tally.never_falls else tally.magnitude(most[WIDTH], tallest)
        if self.marked[place] in CLASSICAL or tallest > _MOST_HEIGHTS_TRIED:
            return ceiling
        parts = [part for _, cone, _ in automaton.gaining_transitions() for part in (cone.apex, *cone.generators)]
        of_steps = max((2 * abs(gains[place]) / (step.left + step.right) for step, gains in parts), default=0)
        of_columns = max((abs(automaton.column_gains(h)[place]) / h for h in range(1, tallest + 1)), default=0)
        return min(ceiling, (of_steps + of_columns) * most[AREA] + tally.magnitude(0, tallest))

    @cached_property
    def marks(self) -> list[Mark]:
        return list(map(self._mark, range(len(self.marked))))

    @property
    def is_centred(self) -> bool:
        """Under a half-turn, a half that is within a strip says the same of the whole only if it is centred."""
        return fold_of(self.request.shapes) == HALF_TURN

    @property
    def is_plain(self) -> bool:
        """By area, with entries that are integers."""
        request = self.request
        return self.clock is AREA and not (self.marked or request.moment or HEIGHT in request.tracked)

    def strips(self) -> Iterator[tuple[int | None, dict[int, int]]]:
        request = self.request
        factors = strip_factors(request.shapes, HEIGHT, request.most[HEIGHT], HEIGHT in self.shown)
        return centred_factors(factors) if self.is_centred else factors

    def windows(self) -> Iterator[Window]:
        request = self.request
        largest = {each: float(request.most[each]) for each in EXTREMES if each in request.tracked}
        return windows(request.shapes, largest, set(self.shown))

    def cost(self) -> Cost:
        """The constants are fits to measured runs."""
        request, most = self.request, self.request.most
        sizes, tallest = most[self.clock], most[FULLEST_COLUMN] / self.automaton.copies
        by_height = HEIGHT in self.shown
        levels = [most[HEIGHT] / 2] if by_height else [strip or 1 for strip, _ in self.strips()] or [1]
        terms = max(levels) * prod(1 + self._spread(place) / 3 for place in range(len(self.marked)))
        terms *= 1 + request.moment.order if request.moment else 1
        words = 1 + min(most[AREA], 1.5 * most.get(HALF_PERIMETER, inf)) / 32
        each = 3e-8 + 1e-9 * words if terms == 1 else 3e-7 + terms * _seconds_a_term(words)
        moves = moves_of(self.automaton, self.clock is HALF_PERIMETER, max(levels) > 1)
        slices = sum((1 + tallest / 3) ** len(move.unrolled) for move in moves)
        states = len(self.automaton.moves)
        seconds = sizes * (slices + 8 * states) * (2e-6 + tallest * each / 3)
        live = states * tallest * (min(sizes, tallest) / 3 if self.clock is AREA else 12) + sizes
        memory = live * (terms * (40 + 8 * words) + 16) + 400 * slices + 100 * tallest
        if self.by_residues:
            sliced = sum(copies * (1 + tallest / 3) ** len(move.unrolled) for move, copies in moves.items())
            seconds, memory = _cost_by_residues(sizes, most[FULLEST_COLUMN], states, sliced)
        elif self.is_plain:
            seconds += 3e-9 * memory  # long integers leave the cache
        sweeps = prod(1 + most[x] / 2 if x in self.shown else 2 for x in EXTREMES if x in request.tracked)
        return Cost(seconds * sweeps * (most[HEIGHT] if by_height else len(levels)), memory)

    def _sweep(self, strip: int | None, window: Window) -> Sweep:
        most, order = self.request.most, self.request.moment.order if self.request.moment else None
        marks: Marks = Monomials(self.marks, strip, order, self.is_centred)
        if order is not None and not self.marked and strip is None:
            marks = Derivatives(order)
        tallest = int(min(most[FULLEST_COLUMN], strip or inf, window.tallest))
        return Sweep(self.automaton, marks, self.clock, most[self.clock], tallest, window.shortest)

    def _totals(self, sweep: Sweep, resources: Resources, report: Report) -> Iterator[tuple[int, Entry]]:
        if self.by_residues:
            from polyzoo.families.columns.residues import totals_by_residues

            jobs = min(resources.jobs, (resources.memory - BASE_MEMORY) // (self.cost().memory - BASE_MEMORY))
            yield from enumerate(totals_by_residues(sweep, max(1, int(jobs)), report))
            return
        for size, rows in sweep.layers():
            report((size / sweep.limit) ** 2)
            yield size, sweep.total(rows)

    def _swept(self, resources: Resources) -> Counter[tuple[int, ...]]:
        """By the statistics that come by differences, the clock, those that are marked, and a moment's k."""
        table: Counter[tuple[int, ...]] = Counter()
        runs = list(product(self.strips(), self.windows()))
        with progress.task("Adding columns") as report:
            for done, ((strip, of_height), window) in enumerate(runs if self.automaton.moves else []):
                sweep = self._sweep(strip, window)
                choices = product(of_height.items(), window.of_shortest.items(), window.of_tallest.items())
                factors = [(tuple(value for value, _ in x), prod(factor for _, factor in x)) for x in choices]
                for size, total in self._totals(sweep, resources, partial(_report_part, report, done, len(runs))):
                    for values, count in sweep.marks.terms(total):
                        for differenced, factor in factors:
                            table[(*differenced, size, *values)] += factor * count
        return table

    def count(self, resources: Resources) -> Table:
        request, swept, table = self.request, [*BY_DIFFERENCES, self.clock, *self.marked], self._swept(resources)
        known = [each for each in request.tracked if each not in BY_DIFFERENCES or each in self.shown]
        places = {each: swept.index(in_columns(each)) for each in known}

        def collected(last: tuple[int, ...]) -> Table:
            keys = (key for key in table if key[len(swept) :] == last)
            rows = (({each: key[place] for each, place in places.items()}, table[key]) for key in keys)
            return {(*key, *last): count for key, count in request.collect(rows).items()}

        lasts = [(k,) for k in range(request.moment.order + 1)] if request.moment else [()]
        return {key: count for last in lasts for key, count in collected(last).items()}

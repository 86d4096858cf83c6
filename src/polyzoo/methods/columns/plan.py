"""One run of the sweep: what it marks, what it costs, and what it counts."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import product
from math import inf, prod

from polyzoo.automata.automaton import Automaton
from polyzoo.automata.layers import layers_of
from polyzoo.automata.machines import Limit
from polyzoo.errors import LimitError
from polyzoo.geometry.properties import Statistic
from polyzoo.geometry.statistics import AREA, CLASSICAL, FULLEST_COLUMN, HALF_PERIMETER, HEIGHT, HORIZONTAL, WIDTH
from polyzoo.geometry.symmetry import HALF_TURN
from polyzoo.language.described import additive_forms
from polyzoo.language.reading import fold_of, reader_of
from polyzoo.methods.columns.costs import SHARE_IN_USE, SweepWork, cost_by_residues, cost_in_python, words_of_a_count
from polyzoo.methods.columns.marks import Derivatives, Entry, Mark, Marks, Monomials
from polyzoo.methods.columns.moves import moves_of
from polyzoo.methods.columns.sweep import Sweep
from polyzoo.methods.columns.windows import EXTREMES, Window, windows
from polyzoo.planning.cost import Cost
from polyzoo.planning.request import Request, Table
from polyzoo.planning.strips import centred_factors, strip_factors
from polyzoo.runtime import progress
from polyzoo.runtime.progress import Report
from polyzoo.runtime.resources import BASE_MEMORY, Resources

SIZE_STATISTICS = (AREA, HALF_PERIMETER, WIDTH)
"""The statistics that every column raises, so that a sweep can build shapes in their order."""

BY_DIFFERENCES = (HEIGHT, *EXTREMES)
"""These are no additive statistics. They come from several sweeps, in strips and with bounded columns."""

_LOW_COLUMN = 40
_MOST_HEIGHTS_TRIED = 20_000


def in_columns(statistic: Statistic) -> Statistic:
    """A column-convex shape has one edge on top of each column."""
    return WIDTH if statistic is HORIZONTAL else statistic


def _report_part(report: Report, done: int, parts: int, share: float) -> None:
    report((done + share) / parts)


@dataclass(frozen=True)
class ColumnPlan:
    """One way to run the sweep for a column-convex request. Its moment, if it has one, is of an additive statistic.

    The automaton meets the `limits`, which are no longer among the request's bounds. A plan that `is_plain` may run
    `by_residues`.
    """

    request: Request
    size_statistic: Statistic
    limits: tuple[Limit, ...] = ()
    by_residues: bool = False

    @cached_property
    def marked(self) -> list[Statistic]:
        statistics = dict.fromkeys(map(in_columns, self.request.tracked))
        return [each for each in statistics if each is not self.size_statistic and each not in BY_DIFFERENCES]

    @cached_property
    def automaton(self) -> Automaton:
        request = self.request
        summed_up = [*self.marked, *([request.moment.statistic] if request.moment else [])]
        tallest, followed = request.upper_bound[FULLEST_COLUMN], additive_forms(summed_up, request.shapes.lattice)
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
        """An additive statistic that may fall again is cut off only where no end can bring it back."""
        additive, upper_bound = self.automaton.additives[place], self.request.upper_bound
        at_most = upper_bound[self.marked[place]]
        if additive.never_falls:
            return Mark(at_most)
        offset = 2 * int(additive.magnitude(upper_bound[self.size_statistic] + 2, upper_bound[FULLEST_COLUMN]))
        with suppress(LimitError):
            alone = [int(other == place) for other in range(len(self.automaton.additives))]
            return Mark(at_most - min(0, *layers_of(self.automaton).least_to_come(alone).values()), offset)
        return Mark(inf, offset)

    def _spread(self, place: int) -> float:
        """Roughly how many values its mark may hold. A weight that needs tall columns cannot come often."""
        automaton, upper_bound = self.automaton, self.request.upper_bound
        additive, tallest = automaton.additives[place], upper_bound[FULLEST_COLUMN]
        at_most = (
            upper_bound[self.marked[place]] if additive.never_falls else additive.magnitude(upper_bound[WIDTH], tallest)
        )
        if self.marked[place] in CLASSICAL or tallest > _MOST_HEIGHTS_TRIED:
            return at_most
        parts = [part for _, cone, _ in automaton.weighted_transitions() for part in (cone.apex, *cone.generators)]
        of_steps = max((2 * abs(weights[place]) / (step.left + step.right) for step, weights in parts), default=0)
        of_columns = max((abs(automaton.column_weights(h)[place]) / h for h in range(1, tallest + 1)), default=0)
        return min(at_most, (of_steps + of_columns) * upper_bound[AREA] + additive.magnitude(0, tallest))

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
        return self.size_statistic is AREA and not (self.marked or request.moment or HEIGHT in request.tracked)

    def strips(self) -> Iterator[tuple[int | None, dict[int, int]]]:
        request = self.request
        factors = strip_factors(request.shapes, HEIGHT, request.upper_bound[HEIGHT], HEIGHT in self.shown)
        return centred_factors(factors) if self.is_centred else factors

    def windows(self) -> Iterator[Window]:
        request = self.request
        largest = {each: float(request.upper_bound[each]) for each in EXTREMES if each in request.tracked}
        return windows(request.shapes, largest, set(self.shown))

    def _work(self) -> SweepWork:
        """Of one of its sweeps."""
        request, upper_bound = self.request, self.request.upper_bound
        levels = upper_bound[HEIGHT] / 2 if HEIGHT in self.shown else max((x or 1 for x, _ in self.strips()), default=1)
        terms = levels * prod(1 + SHARE_IN_USE * self._spread(place) for place in range(len(self.marked)))
        tallest = upper_bound[FULLEST_COLUMN] / self.automaton.copies
        moves = moves_of(self.automaton, self.size_statistic is HALF_PERIMETER, levels > 1)
        slices = {move: (1 + SHARE_IN_USE * tallest) ** len(move.unrolled) for move in moves}
        return SweepWork(
            sizes=upper_bound[self.size_statistic],
            tallest=upper_bound[FULLEST_COLUMN] if self.by_residues else tallest,
            states=len(self.automaton.moves),
            slices=sum(number * (moves[move] if self.by_residues else 1) for move, number in slices.items()),
            terms=terms * (1 + request.moment.order if request.moment else 1),
            words=words_of_a_count(upper_bound[AREA], upper_bound.get(HALF_PERIMETER, inf)),
            is_by_area=self.size_statistic is AREA,
        )

    def _number_of_sweeps(self) -> float:
        """There is one for each strip, and for each window of the columns' heights."""
        upper_bound = self.request.upper_bound
        strips = upper_bound[HEIGHT] if HEIGHT in self.shown else max(1, len(list(self.strips())))
        extremes = (each for each in EXTREMES if each in self.request.tracked)
        return strips * prod(1 + upper_bound[each] / 2 if each in self.shown else 2 for each in extremes)

    def cost(self) -> Cost:
        work = self._work()
        seconds, memory, *_ = cost_by_residues(work) if self.by_residues else cost_in_python(work, self.is_plain)
        return Cost(seconds * self._number_of_sweeps(), memory)

    def _sweep(self, strip: int | None, window: Window) -> Sweep:
        upper_bound, order = self.request.upper_bound, self.request.moment.order if self.request.moment else None
        marks: Marks = Monomials(self.marks, strip, order, self.is_centred)
        if order is not None and not self.marked and strip is None:
            marks = Derivatives(order)
        tallest = int(min(upper_bound[FULLEST_COLUMN], strip or inf, window.tallest))
        return Sweep(
            self.automaton, marks, self.size_statistic, upper_bound[self.size_statistic], tallest, window.shortest
        )

    def _totals(self, sweep: Sweep, resources: Resources, report: Report) -> Iterator[tuple[int, Entry]]:
        if self.by_residues:
            from polyzoo.methods.columns.residues import totals_by_residues

            jobs = min(resources.jobs, (resources.memory - BASE_MEMORY) // (self.cost().memory - BASE_MEMORY))
            yield from enumerate(totals_by_residues(sweep, max(1, int(jobs)), report))
            return
        for size, rows in sweep.layers():
            report((size / sweep.limit) ** 2)
            yield size, sweep.total(rows)

    def _swept(self, resources: Resources) -> Counter[tuple[int, ...]]:
        """By the statistics that come by differences, the size, those that are marked, and a moment's k."""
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
        request, swept, table = (
            self.request,
            [*BY_DIFFERENCES, self.size_statistic, *self.marked],
            self._swept(resources),
        )
        known = [each for each in request.tracked if each not in BY_DIFFERENCES or each in self.shown]
        places = {each: swept.index(in_columns(each)) for each in known}

        def collected(last: tuple[int, ...]) -> Table:
            keys = (key for key in table if key[len(swept) :] == last)
            rows = (({each: key[place] for each, place in places.items()}, table[key]) for key in keys)
            return {(*key, *last): count for key, count in request.collect(rows).items()}

        lasts = [(k,) for k in range(request.moment.order + 1)] if request.moment else [()]
        return {key: count for last in lasts for key, count in collected(last).items()}

"""A class by area, as the paths of a graph whose nodes are a state and a height: that of a column or of a diagonal."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from itertools import permutations, product
from math import prod
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from polyzoo.algebra.rational_functions import ONE, RationalFunction, symbol, total
from polyzoo.analysis.asymptotics.law import NoProofError
from polyzoo.automata import syntax
from polyzoo.automata.automaton import Automaton, heights
from polyzoo.automata.evaluation import holds
from polyzoo.equations.answer import NotApplicableError
from polyzoo.equations.linear import combined
from polyzoo.errors import LimitError
from polyzoo.geometry.statistics import AREA
from polyzoo.geometry.steps import Step
from polyzoo.language.parse import parse_class
from polyzoo.language.reading import automaton_of
from polyzoo.language.shape_class import ShapeClass
from polyzoo.methods.columns.equation import Layer, Variables, layer_equations
from polyzoo.methods.columns.marks import Entry, Marks, Monomials
from polyzoo.methods.columns.moves import Shifts, moves_of, unroll
from polyzoo.methods.columns.sweep import Sweep
from polyzoo.methods.diagonals.by_area import AreaSweep
from polyzoo.methods.diagonals.ends import Landing
from polyzoo.methods.diagonals.solution import operator

Matrix = NDArray[np.float64]

_LARGEST_PERMUTED = 5


class Node(NamedTuple):
    state: int
    height: int


class Variety(NamedTuple):
    """The nodes of height r fall into at most factor·r^degree kinds, by the outline of their column."""

    factor: int = 1
    degree: int = 0


class Cut(NamedTuple):
    """Nodes of one height, all with the same future."""

    states: list[int]
    height: int


CutSeries = Iterator[tuple[list[Entry], Entry]]
"""For each area, the paths that end at each cut, and those that end a shape. None has met a cut on the way."""


class Layered(Protocol):
    """From one node of height h, the steps to one kind of node of height r weigh at most multiplicity·(h + r)·q^r."""

    multiplicity: int
    variety: Variety = Variety()

    @property
    def graph(self) -> dict[int, list[int]]:
        """The states, from 0, and those that may follow each."""

    def nodes(self, tallest: int) -> list[Node]:
        return [Node(state, height) for state in self.graph for height in range(1, tallest + 1)]

    def steps(self, tallest: int, q: float) -> Matrix:
        """[target, source], for those nodes: the weights, but for the factor q to the target's height."""

    def likenesses(self, component: Sequence[int]) -> set[Hashable]:
        """Two components that share one of these grow at the same rate."""

    def cut_at(self, state: int, height: int) -> Cut: ...

    def series(self, cuts: Sequence[Cut], start: Cut | None, count: int, tallest: int) -> CutSeries:
        """From that cut, or from the beginning of a shape. It may leave out nodes above `tallest`."""

    def has_period(self, period: int) -> bool:
        """True is a proof that every step adds a multiple of it to the area."""


def _step_counts(automaton: Automaton, tallest: int) -> Matrix:
    """[target, right, source, left], with heights from 1: the number of steps."""
    states = len(automaton.moves)
    counts = np.zeros((states, tallest + 1, states, tallest + 1))
    seeds: dict[tuple[int, int, Shifts], Matrix] = defaultdict(lambda: np.zeros((tallest + 1, tallest + 1)))
    for move, copies in unroll(moves_of(automaton, False, False), tallest).items():
        left, right = move.apex[:2]
        across, along = move.stride[:2] if move.stride else (tallest, tallest)
        for place in zip(range(right, tallest + 1, along), range(left, tallest + 1, across), strict=False):
            seeds[move.source, move.target, move.down + move.up][place] += copies
    for (source, target, shifts), block in seeds.items():
        for shift in shifts:
            view, stride = (block.T, shift.left) if shift.left else (block, shift.right)
            for start in range(min(stride, tallest + 1)):
                view[start::stride] = view[start::stride].cumsum(axis=0)
        counts[target, :, source] += block
    counts[:, [not holds(automaton.column, {"height": h}) for h in range(tallest + 1)]] = 0
    return counts[:, 1:, :, 1:].reshape(states * tallest, -1)


def _in_any_order(component: Sequence[int], steps: Mapping[tuple[int, ...], Hashable]) -> set[Hashable]:
    orders = permutations(component) if len(component) <= _LARGEST_PERMUTED else [tuple(component)]
    return {tuple(steps[pair] for pair in product(order, repeat=2)) for order in orders}


def _kernel(automaton: Automaton, source: int, target: int) -> RationalFunction:
    """The sum of u^left·v^right over the steps from one state to another."""

    def weight(step: Step) -> RationalFunction:
        return symbol("u") ** step.left * symbol("v") ** step.right

    cones = (cone for start, cone, end in automaton.transitions() if (start, end) == (source, target))
    return total(weight(apex) / prod((1 - weight(g) for g in more), start=ONE) for apex, more in cones)


@cache
def _transposed_staircases() -> dict[RationalFunction, RationalFunction]:
    """From the kernel of each kind of staircase to that of its transpose.

    Take a boundary that goes North and East. To rise at every step is to have no two East edges in a row, and to rise
    by at most 1 is to have no two North edges in a row. Transposing swaps those. It does so but for the two ends of the
    shape, which may be fixed without changing the growth.
    """

    def kernel(top: str, bottom: str) -> RationalFunction:
        return _kernel(automaton_of(parse_class(f"step({top.format('top')} and {bottom.format('bottom')})")), 0, 0)

    swapped = {"{} >= 0": "{} >= 0", "{} >= 1": "0 <= {} <= 1", "0 <= {} <= 1": "{} >= 1"}
    return {kernel(top, bottom): kernel(swapped[bottom], swapped[top]) for top, bottom in product(swapped, repeat=2)}


class ColumnPaths(Layered):
    def __init__(self, automaton: Automaton, marks: Marks | None = None) -> None:
        self.automaton, self.marks = automaton, marks or Monomials()
        self.multiplicity = 1 if automaton.lattice.is_grid else 2  # elsewhere, up to h + r + 1 steps
        self.counts: dict[int, Matrix] = {}

    @property
    def graph(self) -> dict[int, list[int]]:
        return {state: list(row.values()) for state, row in enumerate(self.automaton.moves)}

    def steps(self, tallest: int, q: float) -> Matrix:
        if tallest not in self.counts:
            self.counts[tallest] = _step_counts(self.automaton, tallest)
        return self.counts[tallest]

    def likenesses(self, component: Sequence[int]) -> set[Hashable]:
        """Its steps, forwards or backwards; and for a kind of staircase, those of the transposed kind."""
        kernels = {pair: _kernel(self.automaton, *pair) for pair in product(component, repeat=2)}
        swap = {"u": symbol("v"), "v": symbol("u")}
        backwards = {pair[::-1]: each.substitute(swap) for pair, each in kernels.items()}
        found = _in_any_order(component, kernels) | _in_any_order(component, backwards)
        if len(component) == 1 and self.automaton.column == syntax.And(()):
            found |= {(other,) for kernel, other in _transposed_staircases().items() if (kernel,) in found}
        return found

    def cut_at(self, state: int, height: int) -> Cut:
        weights = Variables(ONE, ONE, symbol("q"), (symbol("u"),) * len(self.automaton.additives))
        try:
            equations = layer_equations(self.automaton, weights)
        except (NotApplicableError, LimitError):
            return Cut([state], height)
        ours = Layer(state, height % equations.period)
        group = next((group for group in equations.members.values() if ours in group), None)
        if group is None:
            raise NoProofError("The fastest growing shapes cannot be finished.")
        return Cut([member.state for member in group if member.residue == ours.residue], height)

    def series(self, cuts: Sequence[Cut], start: Cut | None, count: int, tallest: int) -> CutSeries:
        sweep = Sweep(self.automaton, self.marks, AREA, count, tallest)
        for size, rows in sweep.layers({start.states[0]: [0] * start.height + [self.marks.start()]} if start else None):
            arrivals = [0] * len(cuts)
            for number, (states, height) in enumerate(cuts if size else ()):
                for row in (rows[state] for state in states if len(rows.get(state, ())) > height):
                    arrivals[number], row[height] = arrivals[number] + row[height], 0
            yield arrivals, sweep.total(rows)

    def has_period(self, period: int) -> bool:
        cones = heights(self.automaton.column)
        return all(step.left % period == 0 for cone in cones for step in (cone.apex, *cone.generators))


def _weights_at_an_end(landing: Landing, outward: NDArray[np.int64], q: float) -> Matrix:
    """For each distance that the end lies outside the attached cells' positions."""
    beyond = outward + landing.short
    if landing.adds_loose:
        return np.where(beyond > 0, q ** np.maximum(beyond, 0), 0.0)
    return np.where(beyond <= 0 if landing.short == 2 else beyond == 0, 1.0, 0.0)


class DiagonalPaths(Layered):
    """A state is two tips, and a height counts attached cells. Where a diagonal lies, each end can land in two ways."""

    multiplicity = 4

    def __init__(self, shapes: ShapeClass) -> None:
        self.shapes, sweep = shapes, AreaSweep(shapes, 0, {})
        self.tips, (lowers, uppers) = [sweep.first], sweep.landings
        self.arcs: dict[tuple[int, int], list[tuple[Landing, Landing]]] = defaultdict(list)
        for source, (lower, upper) in enumerate(self.tips):
            for (below, next_lower), (above, next_upper) in product(lowers[lower], uppers[upper]):
                if (next_lower, next_upper) not in self.tips:
                    self.tips.append((next_lower, next_upper))
                self.arcs[source, self.tips.index((next_lower, next_upper))].append((below, above))

    @cached_property
    def graph(self) -> dict[int, list[int]]:
        return {state: [target for source, target in self.arcs if source == state] for state in range(len(self.tips))}

    def steps(self, tallest: int, q: float) -> Matrix:
        right, left, below = np.ogrid[1 : tallest + 1, 1 : tallest + 1, -tallest:tallest]
        above, overlaps = right - left - 1 - below, (-left <= below) & (below < right)

        @cache
        def block(lower: Landing, upper: Landing) -> Matrix:
            found: Matrix = (overlaps * _weights_at_an_end(lower, below, q) * _weights_at_an_end(upper, above, q)).sum(
                2
            )
            return found

        weights = np.zeros((len(self.tips), tallest, len(self.tips), tallest))
        for (source, target), pairs in self.arcs.items():
            weights[target, :, source] = sum(block(*pair) for pair in pairs)
        return weights.reshape(len(self.tips) * tallest, -1)

    def likenesses(self, component: Sequence[int]) -> set[Hashable]:
        def exactly(pair: tuple[int, ...]) -> Hashable:
            forms = (operator(*ends, ONE, ONE, symbol("q")) for ends in self.arcs.get((pair[0], pair[1]), ()))
            return frozenset(combined(term for form in forms for term in form.items()).items())

        return _in_any_order(component, {pair: exactly(pair) for pair in product(component, repeat=2)})

    def cut_at(self, state: int, height: int) -> Cut:
        return Cut([state], height)

    def series(self, cuts: Sequence[Cut], start: Cut | None, count: int, tallest: int) -> CutSeries:
        sweep = AreaSweep(self.shapes, count, {})
        for area, diagonals in sweep.layers({self.tips[start.states[0]]: {start.height: 1}} if start else None):
            rows = (diagonals.get(self.tips[cut.states[0]], {}) if area else {} for cut in cuts)
            arrivals = [row.pop(cut.height, 0) for row, cut in zip(rows, cuts, strict=True)]
            yield arrivals, sweep.total(diagonals)

    def has_period(self, period: int) -> bool:
        return False

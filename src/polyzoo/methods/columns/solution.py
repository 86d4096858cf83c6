"""Solve a column-convex class: derive its layer equations, and tell what their states are."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from math import inf

from polyzoo.algebra.rational_functions import ONE, RationalFunction, symbol, total
from polyzoo.automata import syntax
from polyzoo.automata.additive import AdditiveStatistic
from polyzoo.automata.automaton import Automaton
from polyzoo.automata.halves import Halves
from polyzoo.automata.machines import Letter, Limit
from polyzoo.equations.answer import Answer, Heading, NotApplicableError, unsolved
from polyzoo.equations.combining import Summand, weighted_sum
from polyzoo.equations.moments import derivative_name, differentiated
from polyzoo.equations.solvers.catalogue import solve_linear
from polyzoo.geometry.conditions import ROW_CONVEX
from polyzoo.geometry.properties import Bound, Statistic
from polyzoo.geometry.statistics import AREA, CLASSICAL, HEIGHT, HORIZONTAL, SHORTEST, TALLEST, VERTICAL, WIDTH
from polyzoo.language.described import additive_form
from polyzoo.language.folding import LARGEST_COUNTER, with_counters, with_height_as_tallest, with_rules
from polyzoo.language.reading import fold_of, reader_of
from polyzoo.language.shape_class import ShapeClass
from polyzoo.methods.columns.equation import LayerEquations, Variables, layer_equations
from polyzoo.methods.columns.windows import EXTREMES, Window, windows
from polyzoo.planning.limits import stated_limits
from polyzoo.planning.problem import MOMENT_MARK, Problem
from polyzoo.runtime.resources import Resources

TALLEST_MARKED = 12

_UNSHARED_SIDES = AdditiveStatistic(step=syntax.alone("overlap").times(-1), column=syntax.alone("height"))
"""The vertical half-perimeter, with no part for an end. So the middle, where halves begin, gains its height."""

_UP, _DOWN = (syntax.Call("max", (syntax.Linear(), x)) for x in (syntax.alone("top"), syntax.alone("bottom").times(-1)))
_NEW_ROWS = AdditiveStatistic(step=syntax.alone(_UP) + syntax.alone(_DOWN), first=syntax.alone("height"))
"""The height of a convex shape. On the square lattice, that is its vertical half-perimeter."""


def _folded(problem: Problem) -> tuple[ShapeClass, tuple[Limit, ...]]:
    """The class with no bounds but those on its tallest and its shortest column, and the counters for the others."""
    shapes = with_rules(with_height_as_tallest(problem.shapes))
    if shapes.strip or (ROW_CONVEX not in shapes.conditions and HEIGHT in problem.substitution.counted):
        raise NotApplicableError("The layer equations do not follow the height of a shape that is not convex.")
    shapes, limits = with_counters(shapes, (shapes.limited - CLASSICAL) | {WIDTH, HORIZONTAL})
    if left := shapes.limited.difference(EXTREMES):
        raise NotApplicableError(
            f"The layer equations take no such bound on the {min(left)}. They count the width, and statistics of "
            f"columns and steps that never fall or never rise, up to {LARGEST_COUNTER}."
        )
    return shapes, limits


def _windows(problem: Problem, shapes: ShapeClass) -> list[Window]:
    shown, upper_bound = set(EXTREMES).intersection(problem.substitution.counted), stated_limits(problem.shapes)
    if unbounded := [each for each in shown if upper_bound[each] > TALLEST_MARKED]:
        raise NotApplicableError(
            f"Each value of the {min(unbounded)} has its own equation. Bound it, by {TALLEST_MARKED} at most."
        )
    return list(windows(shapes, {each: upper_bound[each] for each in shown}, shown))


def _factor(problem: Problem, window: Window) -> RationalFunction:
    def marked(extreme: Statistic, factors: dict[int, int]) -> RationalFunction:
        return total(factor * problem.weight([extreme]) ** value for value, factor in factors.items())

    return marked(SHORTEST, window.of_shortest) * marked(TALLEST, window.of_tallest)


def _within(shapes: ShapeClass, window: Window) -> ShapeClass:
    bounds = {Bound(SHORTEST, ">=", window.shortest)} if window.shortest > 1 else set()
    bounds |= {Bound(TALLEST, "<=", int(window.tallest))} if window.tallest < inf else set()
    return with_rules(replace(shapes, bounds=frozenset(bounds)))


def _solved(
    problem: Problem, shapes: ShapeClass, limits: tuple[Limit, ...], backwards: bool, as_last_resort: bool
) -> Answer:
    """For a class with no bounds."""
    marks = {each: problem.weight([each]) for each in problem.substitution.counted if each not in CLASSICAL}
    marked = [(each, mark) for each, mark in marks.items() if each not in EXTREMES]
    grading = problem.grading
    if problem.moment:
        marked.append((problem.moment.statistic, symbol(MOMENT_MARK)))
        grading = replace(grading, weights={**grading.weights, MOMENT_MARK: 0})
    x, y, q = problem.weight([HORIZONTAL, WIDTH]), problem.weight([VERTICAL, HEIGHT]), problem.weight([AREA])
    if not shapes.lattice.is_grid and (mark := problem.weight([HEIGHT])) != 1:
        marked, y = [(HEIGHT, mark), *marked], problem.weight([VERTICAL])
    if fold_of(shapes):  # a column stands for two, but not in the middle, and only additive statistics can say that
        marked += [(each, mark) for each, mark in ((WIDTH, x), (VERTICAL, y), (AREA, q)) if mark != 1]
        x = y = q = ONE
    special = {HEIGHT: _NEW_ROWS.on(shapes.lattice)} | ({VERTICAL: _UNSHARED_SIDES} if fold_of(shapes) else {})
    additives = (special.get(each) or additive_form(each, shapes.lattice) for each, _ in marked)
    automaton = reader_of(shapes, inf, tuple(filter(None, additives)), limits)
    equations = layer_equations(automaton, Variables(x, y, q, tuple(mark for _, mark in marked)), grading, backwards)
    told = [*_states(automaton, equations, backwards), *_marks(automaton, marked, limits)]
    system = equations.system
    if problem.moment:
        system = differentiated(system, MOMENT_MARK, problem.moment.order)
        told.append(
            f"Each equation is differentiated in {MOMENT_MARK}, at 1. So {derivative_name('G', 1)} sums the "
            f"{problem.moment.statistic} over the shapes that G counts."
        )
    answer = solve_linear(system, problem.grading, as_last_resort)
    return replace(answer, derivation=(*told, *answer.derivation))


def solve_by_columns(problem: Problem, backwards: bool, as_last_resort: bool, resources: Resources) -> Iterator[Answer]:
    try:
        shapes, limits = _folded(problem)
        parts = []
        for window in _windows(problem, shapes):
            answer = _solved(problem, _within(shapes, window), limits, backwards, as_last_resort)
            heights = f"{window.shortest} " + (f"to {window.tallest:.0f}" if window.tallest < inf else "or more")
            parts.append(Summand(_factor(problem, window), answer, f"The class with columns of height {heights}"))
            if not answer.formula:
                break
    except NotApplicableError as reason:
        yield unsolved(str(reason))
    else:
        yield parts[0].answer if len(parts) == 1 and parts[0].factor == 1 else weighted_sum(parts, problem.grading)


def _marks(
    automaton: Automaton, marked: list[tuple[Statistic, RationalFunction]], limits: tuple[Limit, ...]
) -> Iterator[str]:
    for limit in limits:
        yield f"The states keep a count, so that {' and '.join(map(str, limit.stated))}."
    for place, (statistic, mark) in enumerate(marked):
        yield f"What each step adds to the {statistic} is marked by {' and '.join(map(str, mark.free))}."
        if not automaton.additives[place].patterns:
            continue
        events = [(automaton.opening[place], "at the start")]
        for source, row in enumerate(automaton.spotted):
            letters = defaultdict(list)
            for letter, weights in row.items():
                letters[weights[place]].append(automaton.letters[letter])
            events += [
                (weight, f"in state {source} on {_described(these, automaton.letters)}")
                for weight, these in letters.items()
            ]
        events += [(x.weights[place], f"at the end, in state {state}") for state, x in automaton.accepting.items()]
        yield from (f"Its patterns gain {weight} {where}." for weight, where in events if weight)


def _described(letters: list[Letter], every: tuple[Letter, ...]) -> str:
    tests = sorted({test for letter in every for test in letter.passed}, key=str)
    every = tuple({letter.passed: letter for letter in every}.values())  # halves may have a letter several times

    def conjunction(these: list[Letter]) -> tuple[str, int]:
        """What they have in common, with no test that the others imply, and how many letters have that."""
        fixed = {test: test in these[0].passed for test in tests if len({test in x.passed for x in these}) == 1}

        def matching(wanted: dict[syntax.Test, bool]) -> int:
            return sum(all((test in x.passed) == holds for test, holds in wanted.items()) for x in every)

        for test in sorted(fixed, key=fixed.__getitem__):
            if matching(fewer := {other: holds for other, holds in fixed.items() if other != test}) == matching(fixed):
                fixed = fewer
        parts = tuple(test if holds else syntax.Not(test) for test, holds in fixed.items())
        return str(syntax.And(parts)) or "any step allowed", matching(fixed)

    text, covered = conjunction(letters)
    return text if covered == len(letters) else "; or ".join(conjunction([letter])[0] for letter in letters)


def _moves(automaton: Automaton) -> Iterator[str]:
    for source, row in enumerate(automaton.moves):
        targets = defaultdict(list)
        for letter, target in row.items():
            targets[target].append(automaton.letters[letter])
        for target, letters in sorted(targets.items()):
            yield f"From state {source} to {target}: {_described(letters, automaton.letters)}."


def _reading(automaton: Automaton) -> Iterator[str]:
    if len(automaton.moves) <= 1:
        yield "No rule looks further than one step, so there is one state."
    else:
        yield f"The first column is in state 0. The last must be in state {_any_of(automaton.accepting)}."
        yield from _moves(automaton)


def _any_of(states: Iterable[int]) -> str:
    return " or ".join(map(str, sorted(set(states))))


def _reading_in_halves(halves: Halves) -> Iterator[Heading | str]:
    yield from _reading(halves.whole)
    yield Heading("Halves")
    yield (
        "The right half decides the shape. It begins with the middle column, or with the right one of two. "
        "Each later column and step gains for its image on the left as well."
    )
    if len(halves.whole.moves) > 1 and halves.pairs:
        pairs = "; ".join(f"{number} is ({left}, {right})" for number, (left, right) in enumerate(halves.pairs))
        yield f"From here on, a state is a pair of those above, for a column's image and for the column: {pairs}."
        for columns, middle in (1, "one middle column"), (2, "two middle columns"):
            if states := _any_of(start.state for start in halves.middles if start.columns == columns):
                yield f"With {middle}, it begins in state {states}."
        yield f"It must end in state {_any_of(halves.accepting)}."
        yield from _moves(halves)


def _states(automaton: Automaton, equations: LayerEquations, backwards: bool) -> Iterator[Heading | str]:
    period = equations.period
    yield Heading("States")
    yield from _reading_in_halves(automaton) if isinstance(automaton, Halves) else _reading(automaton)
    if backwards:
        yield "Columns are added from right to left."
    yield "The variable s marks the height of the newest column" + (
        f", divided by {period} and rounded up." if period > 1 else "."
    )
    for name, members in equations.members.items():
        if len(automaton.moves) > 1 or period > 1:
            kinds = (
                f"state {m.state}" + (f" with height {m.residue} modulo {period}" if period > 1 else "")
                for m in members
            )
            yield f"{name} counts the shapes in {', or in '.join(kinds)}."

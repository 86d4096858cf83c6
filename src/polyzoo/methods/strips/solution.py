"""Solve a class that is confined to a strip: its layers are the letters of a finite automaton."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from polyzoo.algebra.elimination import F
from polyzoo.algebra.formula import Piece
from polyzoo.algebra.rational_functions import ONE, ZERO, RationalFunction, laurent_polynomial, symbol, total
from polyzoo.citations import STRIPS
from polyzoo.equations.answer import Answer, Equation, Heading, NotApplicableError, rational_answer, unsolved
from polyzoo.equations.linear import Form, LinearSystem, Term, terms_of
from polyzoo.equations.solvers.finite import solve_finite_system
from polyzoo.evidence import DERIVED
from polyzoo.geometry.properties import Bound
from polyzoo.geometry.statistics import CLASSICAL, HEIGHT
from polyzoo.methods.strips.arcs import Arc, arcs_in_strip
from polyzoo.planning.problem import Problem
from polyzoo.planning.strips import strip_factors

WIDEST = 12
LARGEST_BOUND = 200
_MOST_STATES_SHOWN = 60


def _system(arcs: Counter[Arc], problem: Problem) -> tuple[LinearSystem, dict[str, list[str]]]:
    weights: dict[str | None, dict[str | None, Counter[tuple[int, ...]]]] = defaultdict(lambda: defaultdict(Counter))
    for (source, target, by_statistic), number in arcs.items():
        added = dict(by_statistic)
        weights[target][source][tuple(whole.value(added) - whole.constant for whole in problem.sums)] += number

    def form(target: str | None) -> Form:
        return {
            Term(s, ONE) if s else None: laurent_polynomial(problem.variables, terms)
            for s, terms in weights[target].items()
        }

    states = sorted({state for arc in arcs for state in arc[:2] if state})
    system = LinearSystem("s", {state: form(state) for state in states}, form(None))
    groups = {f"L{number}": group for number, group in enumerate(system.mergeable(), 1)}
    return system.renamed(groups), groups


def _shown(system: LinearSystem, groups: dict[str, list[str]], name: str) -> Iterator[str | Equation]:
    if len(groups) > _MOST_STATES_SHOWN:
        yield f"There are {len(groups)} states, too many to show."
        return
    yield from (f"⟦{unknown}⟧ ends in ⟪{'⟫ or ⟪'.join(members)}⟫." for unknown, members in groups.items())
    for left, form in [*system.equations.items(), (name, system.answer)]:
        right = total(form[term] * symbol(Piece(term.unknown)) for term in terms_of(form)) + form.get(None, ZERO)
        yield Equation(symbol(Piece(left)), right)


def _strips(problem: Problem, height: int) -> Iterator[tuple[int, RationalFunction]]:
    """The size of each strip that is needed, and its factor in the answer."""
    shapes, is_marked, mark = (
        problem.shapes.within(Bound(HEIGHT, "<=", height)),
        HEIGHT in problem.substitution.counted,
        problem.weight([HEIGHT]),
    )
    for size, factors in strip_factors(shapes, HEIGHT, height, is_marked):
        assert size
        if is_marked:  # then the factors are for every size, whether the class has it or not
            factors = {k: times * shapes.weight({HEIGHT: k}) for k, times in factors.items()}
        if factor := total(times * mark**k for k, times in factors.items()):
            yield size, factor


def solve_in_strips(problem: Problem, height: int) -> Iterator[Answer]:
    """For a class whose shapes are at most that high."""
    others = [bound.value for bound in problem.shapes.bounds if bound.statistic is not HEIGHT]
    if height > WIDEST or max(others, default=0) > LARGEST_BOUND:
        yield unsolved(f"Strips are solved up to size {WIDEST}, with other bounds up to {LARGEST_BOUND}.")
        return
    steps: list[Heading | str | Equation] = [
        Heading("States", (STRIPS,)),
        "Columns are added along a strip, whose height is fixed. A state shows the last column, with a dot for an "
        "empty cell. Cells with the same letter are connected. Mirror images and other equivalent states are merged.",
    ]
    value = combination = ZERO
    for size, factor in _strips(problem, height):
        try:
            arcs = arcs_in_strip(problem.shapes, size, [each for each in problem.tracked if each not in CLASSICAL])
        except NotApplicableError as reason:
            yield unsolved(str(reason))
            return
        system, groups = _system(arcs, problem)
        function, how = solve_finite_system(system, problem.variables)
        value, combination = value + factor * function, combination + factor * symbol(Piece(f"S{size}"))
        steps += [Heading(f"The strip of height {size}"), *_shown(system, groups, f"S{size}"), how]
    steps += ["Each position in a strip counts, so", Equation(symbol(F), combination)]
    yield replace(rational_answer(value, problem.grading, DERIVED), derivation=tuple(steps))

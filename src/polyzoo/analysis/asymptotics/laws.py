"""The law of a class: by the first argument that proves it, and else from its counts."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from flint import ctx

from polyzoo.algebra.elimination import F
from polyzoo.algebra.expansion import first_degree
from polyzoo.analysis.asymptotics.approximants import estimated_law, terms_used
from polyzoo.analysis.asymptotics.law import Law, NoProofError
from polyzoo.analysis.asymptotics.singularities import algebraic_law, rational_law
from polyzoo.analysis.asymptotics.stretched import TERMS_WANTED, stretched_law
from polyzoo.analysis.asymptotics.sums import has_named_base, law_of_sums
from polyzoo.analysis.guessing.conjectures import TERMS_TO_GUESS_FROM, counted_terms, is_credible
from polyzoo.analysis.guessing.effects import bound_without_effect, passes_constants
from polyzoo.analysis.guessing.fits import rational_fit
from polyzoo.analysis.terms import Terms
from polyzoo.equations.answer import Answer
from polyzoo.equations.checking import MOST_TERMS, expansion
from polyzoo.errors import LimitError
from polyzoo.evidence import CONJECTURED, DERIVED, ESTIMATED
from polyzoo.geometry.statistics import AREA, CLASSICAL, WIDEST_GAP
from polyzoo.language.constants import size_past_constants
from polyzoo.language.folding import with_counters, with_height_as_tallest, with_rules
from polyzoo.language.reading import automaton_of
from polyzoo.language.shape_class import ShapeClass
from polyzoo.methods.catalogue import METHODS
from polyzoo.methods.columns.method import Columns
from polyzoo.methods.diagonals.method import Diagonals
from polyzoo.methods.runs.limits import OF_RUNS
from polyzoo.methods.runs.method import ColumnsOfTwoRuns, reach_on
from polyzoo.planning.bounding import quick_bounds
from polyzoo.planning.finite import is_finite
from polyzoo.planning.problem import Problem
from polyzoo.planning.request import Query
from polyzoo.planning.solving import solved
from polyzoo.planning.task import images
from polyzoo.runtime.deadline import best_within

_START_TERMS = 120
_SECONDS_FOR_A_BRANCH = _SECONDS_FOR_A_PART = 20
_SECONDS_TO_COUNT_FOR_A_FIT, _SECONDS_FOR_A_LONG_SERIES = 2, 6
_TIMES_A_BOUND = 3  # a bound on a statistic shapes the counts only once most shapes would break it

_SUBEXPONENTIAL = (
    "The counts grow more slowly than any exponential. Whether they follow a power of n was not settled by that proof."
)


def for_large_sizes(problem: Problem) -> Problem:
    """Without the bounds that only remove some small sizes, which no law depends on."""
    shapes, leader = problem.shapes, problem.sums[0].leader
    size = leader and leader.statistic
    kept = frozenset(bound for bound in shapes.bounds if bound.statistic != size or bound.relation in ("<=", "=="))
    return replace(problem, shapes=replace(shapes, bounds=kept))


def _of_branch(answer: Answer, variable: str, precision: int) -> Iterator[Law | str]:
    assert answer.polynomial and answer.formula
    try:
        if (first := first_degree(answer.formula, MOST_TERMS)) is None or (last := first + _START_TERMS) > MOST_TERMS:
            raise NoProofError("The series begins too late for the singularity analysis.")
        terms = expansion(answer, last)
        with ctx.workprec(precision):
            yield algebraic_law(answer.polynomial, variable, [terms.get((n,), 0) for n in range(last + 1)])
    except NoProofError as reason:
        yield str(reason)


def law_of_formula(answer: Answer, variable: str) -> Law:
    assert answer.polynomial and answer.formula
    if answer.polynomial.degree(F) == 1:
        constant, slope = answer.polynomial.coefficients(F)
        law = rational_law(-constant / slope, variable)
    elif isinstance(found := best_within(_SECONDS_FOR_A_BRANCH, _of_branch, answer, variable, ctx.prec), Law):
        law = found
    else:
        raise NoProofError(found or "The singularity analysis did not end in time.")
    return replace(law, evidence=law.evidence & answer.evidence)


def _of_column_rules(shapes: ShapeClass) -> Law:
    """By area."""
    from polyzoo.analysis.asymptotics.layered import ColumnPaths
    from polyzoo.analysis.asymptotics.renewal import is_subexponential, renewal_law

    shapes, limits = with_counters(with_rules(with_height_as_tallest(shapes)), shapes.limited - CLASSICAL)
    automaton = automaton_of(shapes, limits=limits)
    if is_subexponential(automaton) and not shapes.strip:  # bounds only remove shapes
        return Law("subexponential", DERIVED, _SUBEXPONENTIAL)
    if shapes.limited:
        raise NoProofError("No rational or algebraic generating function was derived.")
    return renewal_law(ColumnPaths(automaton))


def _of_diagonals(shapes: ShapeClass) -> Law:
    """By area."""
    from polyzoo.analysis.asymptotics.layered import DiagonalPaths
    from polyzoo.analysis.asymptotics.renewal import renewal_law

    return renewal_law(DiagonalPaths(shapes))


def _of_two_runs(shapes: ShapeClass) -> Law:
    """By area."""
    from polyzoo.analysis.asymptotics.renewal import renewal_law
    from polyzoo.analysis.asymptotics.two_runs import TwoRunPaths
    from polyzoo.methods.runs.counting import TwoRuns

    return renewal_law(TwoRunPaths(TwoRuns(reach_on(shapes.lattice), int(shapes.upper_bound(WIDEST_GAP)))))


def _by_area(problem: Problem) -> Law | None:
    """The arguments that follow the layers of a shape."""
    for _, image in images(problem, Columns.symmetries):
        if image.shapes.has_column_rules:
            with suppress(LimitError):  # the automaton may be within its limits for low columns only
                return _of_column_rules(image.shapes)
    for _, image in images(problem, Diagonals.symmetries):
        if Diagonals().takes(image) and not image.shapes.limited:
            return _of_diagonals(image.shapes)
    if problem.shapes.turns is not None:  # the manual's page on k-convex shapes says why
        return Law("subexponential", DERIVED, _SUBEXPONENTIAL)
    if ColumnsOfTwoRuns().takes(problem) and problem.shapes.limited == set(OF_RUNS):
        return _of_two_runs(problem.shapes)
    return None


def _of_difference(problem: Problem) -> Law:
    """What `not` takes away does not matter if it grows more slowly."""
    parts = (replace(problem, shapes=shapes) for shapes in problem.shapes.as_difference())
    wider, within = (proved_law(part, solved(METHODS, part, _SECONDS_FOR_A_PART)) for part in parts)
    if wider.growth is None or not wider.growth > (1 if within.growth is None else within.growth):
        raise NoProofError("What 'not' takes away was not shown to grow more slowly.")
    how = f"What 'not' takes away grows more slowly. {wider.how}"
    return replace(wider, evidence=wider.evidence & within.evidence, how=how)


def proved_law(problem: Problem, answer: Answer) -> Law:
    if answer.formula and answer.polynomial:
        return law_of_formula(answer, problem.variables[0])
    if is_finite(problem):
        return Law("finite", DERIVED, "The bounds leave finitely many shapes.")
    if problem.shapes.is_difference:
        return _of_difference(problem)
    if problem.by == (AREA,) and (law := _by_area(problem)):
        return law
    if answer.formula and has_named_base(answer.formula):
        law = law_of_sums(answer.formula)
        return replace(law, evidence=law.evidence & answer.evidence)
    raise NoProofError("No rational or algebraic generating function was derived.")


def _fitted(problem: Problem, terms: Terms) -> Law | None:
    """The law of a rational function that fits the counts. It finds powers of n with periodic parts."""
    (variable,) = problem.variables
    fit = rational_fit(terms, variable) if passes_constants(problem, terms) else None
    if not fit or not fit.answer or not fit.answer.formula:
        return None
    if not is_credible(problem, fit, terms, _SECONDS_TO_COUNT_FOR_A_FIT):
        return None
    try:
        law = rational_law(fit.answer.formula.value, variable)
    except NoProofError:
        return None
    how = f"A rational function was fitted to the counts, and {fit.spare_terms} spare terms agree. {law.how}"
    return replace(law, evidence=CONJECTURED, how=how)


def _estimated(problem: Problem, terms: Terms) -> Law:
    shapes, used = problem.shapes, terms_used(terms)
    last = len(used.values) - 1
    bounds = ShapeClass(bounds=frozenset(b for b in shapes.bounds if b.relation in ("<=", "==")), strip=shapes.strip)
    needed = _TIMES_A_BOUND * size_past_constants(bounds, problem.by[0]) if bounds.limited else 0
    if last < needed or (not passes_constants(problem, used) and shapes.has_constants):
        how = f"An estimate would use the counts up to {last}, too early for the constants to have their effect."
        return Law("unknown", ESTIMATED, how)
    law = estimated_law(terms)
    if law.form == "power" and (bound := bound_without_effect(problem, used)):
        how = f"An estimate would use the counts up to {last}, where the bound '{bound}' has not had its effect."
        return Law("unknown", ESTIMATED, how)
    return law


def _of_slow_growth(problem: Problem, law: Law, terms: Terms) -> Law:
    """The proof of a subexponential growth is an upper bound. It leaves open whether the class is finite."""
    last = len(terms.values) - 1
    if any(terms.values[last // 2 :]) or not (problem.shapes.rules or problem.shapes.bounds):
        return _fitted(problem, terms) or law
    how = (
        f"The counts grow more slowly than any exponential, but those from {last // 2} to {last} are all 0. "
        "So the class may be finite, or empty."
    )
    return Law("unknown", ESTIMATED, how)


def law_of(problem: Problem, answer: Answer, terms: Callable[[], Terms], n: int | None = None) -> Law:
    """`terms` is called only if an estimate is needed. A fit uses the counts up to n, or as many as come quickly."""
    terms_to_fit = partial(counted_terms, problem, n, TERMS_TO_GUESS_FROM, _SECONDS_TO_COUNT_FOR_A_FIT)
    try:
        law = proved_law(problem, answer)
    except NoProofError as reason:
        law = _estimated(problem, counts := terms())
        if law.form == "unknown":
            law = _fitted(problem, counts if len(counts.values) > TERMS_TO_GUESS_FROM else terms_to_fit()) or law
        lower, upper = quick_bounds(METHODS, Query(problem.shapes, problem.by, 0))
        law = replace(law, how=f"{reason} {law.how}", lower=lower, upper=upper)
    if law.form == "subexponential" and not law.stretched:
        law = _of_slow_growth(problem, law, terms_to_fit())
    if law.form == "subexponential":
        longer = counted_terms(problem, n, TERMS_WANTED, _SECONDS_FOR_A_LONG_SERIES)
        law = replace(law, stretched=(stretched_law(longer) or law).stretched)
    return replace(law, evidence=law.evidence & problem.shapes.evidence)

"""The layer equations of a diagonally convex class. s marks the attached cells of the last diagonal.

The m attached cells touch m + 1 positions of the next diagonal. Take those positions as a column, and the next diagonal
as the column after it. They must overlap, so this is an ordinary step, and each pair of landings is a set of cones.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import product

from polyzoo.algebra.rational_functions import ONE, RationalFunction, symbol
from polyzoo.automata import syntax
from polyzoo.automata.cones import Cutter, WeightedCone, WeightedStep
from polyzoo.automata.syntax import Linear, alone
from polyzoo.citations import DIAGONALS
from polyzoo.equations.answer import Answer, Heading
from polyzoo.equations.linear import Form, LinearSystem, Term, combined
from polyzoo.equations.solvers.catalogue import solve_linear
from polyzoo.geometry.conditions import SW_DIRECTED
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.geometry.statistics import AREA, HORIZONTAL, VERTICAL
from polyzoo.methods.columns.equation import Variables, sum_over
from polyzoo.methods.diagonals.ends import Landing, Tip, first_tips, starting_small, tips_from
from polyzoo.planning.derivatives import with_its_moment
from polyzoo.planning.problem import Problem
from polyzoo.prose import enumerated
from polyzoo.runtime.resources import Resources

_LAYERS = (
    "Diagonals are added one at a time, and ⟦s⟧ marks the cells of the last that touch the one before. An end is a "
    "nose if it lies as far out as that allows. Cells beyond a nose touch nothing yet, so they are added one step "
    "late, with the diagonal that joins them. A state tells which ends are noses, and what the conditions remember of "
    "each."
)
_TERMS = (
    "In the equation of an unknown, the term with no unknown is a single cell. The terms in each unknown are the "
    "shapes that it counts, with one more diagonal. Each cell that may be added or left out gives a geometric series."
)


def _as_step(landing: Landing, outward: Linear) -> tuple[syntax.Test, Linear]:
    """The test on how far that end lies outside the attached cells' positions, and the number of loose cells."""
    beyond = outward + Linear(landing.short)
    if landing.adds_loose:
        return syntax.Compare(beyond, ">", Linear()), beyond
    return syntax.Compare(beyond, "<=" if landing.short == 2 else "==", Linear()), Linear()


@cache
def _cones(lower: Landing, upper: Landing) -> list[WeightedCone]:
    """With the attached cells for `left`, and the loose cells as the weight."""
    (below, loose_below), (above, loose_above) = (
        _as_step(lower, alone("bottom").times(-1)),
        _as_step(upper, alone("top")),
    )
    cutter = Cutter()
    cones = cutter.with_weights(
        cutter.split(SQUARE.column_steps, syntax.And((below, above)))[0], [loose_below + loose_above]
    )
    return [
        WeightedCone(WeightedStep(step._replace(left=step.left - 1), weights), more) for (step, weights), more in cones
    ]


@cache
def operator(lower: Landing, upper: Landing, x: RationalFunction, y: RationalFunction, q: RationalFunction) -> Form:
    """A loose cell begins a row and a column. A nose begins one of them, and any other cell neither."""
    noses = (ONE if lower.short else x) * (ONE if upper.short else y)
    form = sum_over(_cones(lower, upper), Variables(ONE, ONE, q, (q * x * y,)))
    return {term: noses * factor for term, factor in form.items() if term != Term("", None, 0)}


def _noses_told(name: str, members: list[tuple[Tip, Tip]]) -> str:
    kinds = {
        (True, True): "two noses",
        (True, False): "a nose at its lower end",
        (False, True): "a nose at its upper end",
    }
    found = dict.fromkeys(kinds.get((lower.is_nose, upper.is_nose), "no nose") for lower, upper in members)
    return f"⟦{name}⟧ counts shapes whose last diagonal has {enumerated(found, 'or')}."


def layer_system(problem: Problem) -> tuple[LinearSystem, list[str]]:
    """And a sentence on each of its unknowns."""
    conditions = starting_small(problem.shapes)
    x, y, q = (problem.weight([each]) for each in (HORIZONTAL, VERTICAL, AREA))
    first = first_tips(conditions)
    lowers, uppers = (tips_from(conditions, tip) for tip in first)
    names = {tips: repr(tips) for tips in product(lowers, uppers)}
    pairs: dict[str, list[tuple[Term | None, RationalFunction]]] = {name: [] for name in names.values()}
    pairs[names[first]].append((None, x * y * q * symbol("s")))
    for (lower, upper), name in names.items():
        for (below, next_lower), (above, next_upper) in product(lowers[lower], uppers[upper]):
            terms = operator(below, above, x, y, q).items()
            pairs[names[next_lower, next_upper]] += [(term and term._replace(unknown=name), c) for term, c in terms]
    last = Term("", None, 1) if SW_DIRECTED in conditions else Term("", ONE)
    answer: Form = {last._replace(unknown=name): ONE for name in pairs}
    system = LinearSystem("s", {name: combined(found) for name, found in pairs.items()}, answer, lowest=1)
    groups, tips_of = system.named_groups(), {name: tips for tips, name in names.items()}
    return system.renamed(groups), [_noses_told(name, [tips_of[x] for x in group]) for name, group in groups.items()]


def solve_by_diagonals(problem: Problem, as_last_resort: bool, resources: Resources) -> Iterator[Answer]:
    system, unknowns = layer_system(problem.marked() if problem.moment else problem)
    system, of_the_moment = with_its_moment(system, problem)
    told = [_LAYERS, *unknowns, _TERMS, *of_the_moment]
    answer = solve_linear(system, problem.grading, as_last_resort)
    yield replace(answer, derivation=(Heading("Layers", (DIAGONALS,)), *told, *answer.derivation))

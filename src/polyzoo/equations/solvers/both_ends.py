"""Solve a system of several components from both of its ends, and join the two at the column where they meet.

An unknown whose heights fall needs its own values at s = 1, and so several sums. Read from the other end, its heights
rise, and it needs none. Often it is then an unknown that is already there. D. A. Klarner and R. L. Rivest cut convex
polyominoes so, into two stacks and a staircase (Discrete Math. 8, 1974):

>>> from polyzoo import solve
>>> print(solve("convex"))
convex, by area (q): q-series (derived)
  F = g1(1) - g1(2) + T3
where
  g1(h) = q*(2*g1(h - 1) - q*g1(h - 2) + [h=1] - q*[h=2])/(1 - q^h)
  g2(h) = q^h*g1(h - 1) + (2*q - q^h)*g2(h - 1) - q^2*g2(h - 2) + q*[h=1] - q^2*[h=2]
  g3(h) = (2*q - q^h)*g3(h - 1) - q^2*g3(h - 2) + q*[h=1]
  T1 = sum_{h>=1} g2(h)
  T2 = sum_{h>=1} g3(h)
  c1 = T1/(1 - T2)
  u1(h) = g2(h) + g3(h)*c1
  T3 = sum_{h>=1} g1(h)*(2*u1(h - 1) - q*g1(h - 2))/q^(h - 1)
Sequences are 0 before h = 1.
"""

from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import reduce
from math import inf
from operator import le, lt

from polyzoo.algebra.formula import Entry, to_the_index
from polyzoo.algebra.graphs import reachable
from polyzoo.algebra.rational_functions import ONE, RationalFunction, symbol, total
from polyzoo.algebra.series import Grading
from polyzoo.citations import BOTH_ENDS, TEMPERLEY
from polyzoo.equations.answer import Answer, Equation, Heading, NotApplicableError
from polyzoo.equations.coefficients import Neighbour, clearing_factor, recurrence_of
from polyzoo.equations.linear import Form, LinearSystem, Term, combined, terms_of
from polyzoo.equations.relations import Relations, relations_in, with_relations
from polyzoo.equations.solvers.iteration import multipliers
from polyzoo.equations.solvers.recurrence import HeightRecurrence, require_convergent
from polyzoo.equations.solvers.workspace import Workspace, applied
from polyzoo.equations.transposing import transposed
from polyzoo.prose import enumerated

_MOST_UNKNOWNS = 40


def _difficulty(system: LinearSystem, component: list[str]) -> tuple[int, int]:
    """How many of its own sums the component needs, and how far it looks ahead."""
    keys = [key for name in component for key in recurrence_of(name, system) if key and key.unknown in component]
    sums = {key for key in keys if isinstance(key, Term) and key.point}
    return len(sums), max([0, *(key.offset for key in keys if isinstance(key, Neighbour))])


def _far_ends(system: LinearSystem, backward: LinearSystem) -> Iterator[frozenset[str]]:
    """The last components, as far as they are easier from the other end; and as far as they are no harder."""
    users = backward.graph()
    components = [(x, _difficulty(backward, x), _difficulty(system, x)) for x in reversed(system.components())]
    for is_better in lt, le:
        far: frozenset[str] = frozenset()
        for component, backwards, forwards in components:
            if is_better(backwards, forwards) and all(far.union(component).issuperset(users[x]) for x in component):
                far = far.union(component)
        yield far


def _only(form: Form, unknowns: Collection[str], named: Callable[[str], str] = str) -> Form:
    """Its free part, and the terms of those unknowns, under other names."""
    kept = ((term, factor) for term, factor in form.items() if not term or term.unknown in unknowns)
    return {term and term._replace(unknown=named(term.unknown)): factor for term, factor in kept}


def _without_recurrence(form: Form, system: LinearSystem) -> Form | None:
    """The same function, with no denominator under an unknown. None if that is not found.

    An equation G(s) = R(s) + k(s)·G(λs) gives G(λs) in terms of G(s), and k often has just the form's denominator.
    """
    s = symbol(system.variable)
    for name in (name for component in reversed(system.components()) for name in component):
        equation = system.equations[name]
        for term in (each for each in terms_of(equation) if each.unknown == name and not system.is_constant(each)):
            if term in form and clearing_factor({term: form[term]}, system) != 1:
                multiple = form[term] / equation[term]
                added = [(Term(name, s), multiple), *((other, -multiple * x) for other, x in equation.items())]
                form = combined([*form.items(), *added])
    return form if clearing_factor(form, system) == 1 else None


def _joined(
    system: LinearSystem, backward: LinearSystem, far: frozenset[str], scale: RationalFunction, grading: Grading
) -> Answer:
    """The `far` unknowns are read backwards, as B. Each other has a W, which is what it adds by leaving for those."""
    space, s = Workspace(grading, [system.variable, *system.equations]), symbol(system.variable)
    near = [name for component in system.components() for name in component if name not in far]
    later = {name: space.fresh("B") for component in backward.components() for name in component if name in far}
    leaving = {name: _only(backward.equations[name], far, later.__getitem__) for name in near}
    ways_on = {name: space.fresh("W") for name in near if leaving[name]}
    equations = {name: system.equations[name] for name in near}
    equations |= {new: _only(backward.equations[old], far, later.__getitem__) for old, new in later.items()}
    equations |= {new: leaving[old] for old, new in ways_on.items()}
    whole = replace(system, equations=equations, answer=_only(backward.answer, far, later.__getitem__))
    relations = relations_in(whole)
    space.derivation += _told(whole, later, ways_on, relations, scale)
    equations = {name: with_relations(form, relations) for name, form in equations.items() if name not in relations}
    whole = replace(whole, equations=equations, answer=with_relations(whole.answer, relations))
    require_convergent(whole, space)
    explicit = {name: _without_recurrence(equations[name], whole) for name in ways_on.values() if name in equations}

    def as_function(name: str) -> Form:
        parts = with_relations({Term(name, s): ONE}, relations).items()
        forms = (((term and explicit.get(term.unknown)) or {term: ONE}, k) for term, k in parts)
        return combined((term, k * factor) for form, k in forms for term, factor in form.items())

    products = [(as_function(name), as_function(way_on)) for name, way_on in ways_on.items()]
    read = [whole.answer, *(form for pair in products for form in pair)]
    needed = reachable(whole.graph(), (term.unknown for form in read for term in terms_of(form)))
    whole = replace(whole, equations={name: form for name, form in equations.items() if name in needed})
    return space.answer(
        Heading("The recurrence, from both ends", (BOTH_ENDS,)), HeightRecurrence(whole, space).solve(products, scale)
    )


def _told(
    whole: LinearSystem, later: dict[str, str], ways_on: dict[str, str], relations: Relations, scale: RationalFunction
) -> Iterator[str | Equation]:
    s = symbol(whole.variable)
    near = enumerated((f"⟦{name}⟧" for name in ways_on), "or")
    rests = enumerated(f"⟦{new}⟧ for ⟦{old}⟧" for old, new in later.items())
    cuts = enumerated(f"⟦{new}⟧ for ⟦{old}⟧" for old, new in ways_on.items())
    yield (
        f"Cut each shape at the last column where it is counted by {near}. Build the rest from the other end, by the "
        f"transposed equations. Write {rests}, to count all the ways to finish from a column of each height. Write "
        f"{cuts}, to count the ways to finish from a column that is cut. Then"
    )
    for name in *later.values(), *ways_on.values():
        yield Equation(symbol(Term(name, s)), whole.equations[name])
    if relations:
        yield "The equations have only one solution, and so show that"
        for name in relations:
            yield Equation(symbol(Term(name, s)), with_relations({Term(name, s): ONE}, relations))
    yield "Both parts hold the column that is cut. In terms of the coefficients, the answer is the sum over ⟦h >= 1⟧ of"
    products = total(symbol(Entry(name)) * symbol(Entry(way_on)) for name, way_on in ways_on.items())
    yield Equation(products / to_the_index(scale), None)
    if whole.answer:
        yield "and the shapes that have no such column add"
        yield Equation(applied(whole.answer, {}), None)


def _from_one_end(system: LinearSystem, grading: Grading) -> Answer:
    space = Workspace(grading, [system.variable, *system.equations])
    require_convergent(system, space)
    return space.answer(Heading("The recurrence", (TEMPERLEY,)), HeightRecurrence(system, space).solve())


def _scale_of(system: LinearSystem, grading: Grading) -> RationalFunction:
    """The weight of a cell, so that rising heights have the same equation from either end. Its degree must be 1.

    The product of two coefficients is divided by its power, and a higher degree would cost the sum its precision.
    """
    common = reduce(lambda a, b: a / (a / b).numerator, multipliers(system) or [ONE])
    plain = (symbol(name) for name in common.free if grading.weights[str(name)] == 1)
    if not (scale := common if grading.degree(common) == 1 else next(plain, None)):
        raise NotApplicableError
    return scale


def solve_by_recurrence(system: LinearSystem, grading: Grading) -> Answer:
    """From one end or from both, whichever gives the shorter formula."""
    answers = [_from_one_end(system, grading)]
    if system.lowest == 1 and len(system.components()) > 1 and len(system.equations) <= _MOST_UNKNOWNS:
        with suppress(NotApplicableError):
            backward = transposed(system, scale := _scale_of(system, grading))
            for far in dict.fromkeys(_far_ends(system, backward)):
                if 0 < len(far) < len(system.equations):
                    answers.append(_joined(system, backward, far, scale, grading))
    return min(answers, key=lambda answer: answer.formula.size if answer.formula else inf)

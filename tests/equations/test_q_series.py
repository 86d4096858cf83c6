"""The forms of q-series. That they have the right terms is checked wherever one is solved."""

import pytest
import sympy
from exports import by_loops, counted, require_value_in_gp, require_value_in_sympy, solved
from tools import tool

from polyzoo import InternalError, count, solve
from polyzoo.algebra.expansion import expand
from polyzoo.algebra.rational_functions import ONE, symbol
from polyzoo.algebra.series import Grading
from polyzoo.equations.answer import Contribution, Postponed
from polyzoo.equations.linear import LinearSystem, Term, combined
from polyzoo.equations.relations import relations_in
from polyzoo.equations.solvers import both_ends
from polyzoo.equations.transposing import transposed
from polyzoo.io.formulas.notation import Notation

DYCK = "bargraph & first(height == 1) & last(height == 1) & step(abs(top) == 1)"
q, s = symbol("q"), symbol("s")


def test_staircases_are_a_ratio_of_two_q_bessel_series():
    assert str(solved("staircase", "area")).splitlines()[1:5] == [
        "  F = J1/H1",
        "where",
        "  J1 = sum_{n>=1} (-1)^(n - 1)*q^(n*(n + 1)/2)/((q; q)_(n - 1)*(q; q)_n)",
        "  H1 = sum_{n>=0} (-1)^n*q^(n*(n + 1)/2)/(q; q)_n^2",
    ]


def test_a_continued_fraction_is_shown_as_one():
    solution = solve(DYCK, n=20)
    assert "r1(1) = q/(1 - q^3/(1 - q^5/(1 - ...)))" in str(solution)
    assert r"\cfrac{q}{1 - \cfrac{q^3}{1 - \cfrac{q^5}{1 - \cdots}}}" in solution.format("latex")
    require_value_in_sympy(solution, counted(DYCK, "area"))
    require_value_in_gp(tool("gp"), solution, counted(DYCK, "area"))


def test_a_wrong_continued_fraction_is_withheld(monkeypatch):
    written = Notation.continued_fraction
    monkeypatch.setattr(Notation, "continued_fraction", lambda self, levels, tail: written(self, levels[:2], tail))
    with pytest.raises(InternalError, match="printed wrongly"):
        solve(DYCK)


def test_a_sum_is_differentiated_term_by_term():
    solution = solved("column-convex", "area,vertical")
    assert "'" not in str(solution) and "Derivative" not in "".join(solution.where.values())
    pieces = {sympy.Symbol(name): sympy.sympify(text) for name, text in solution.where.items()}
    point = sympy.sympify({"q": "1/1000", "y": "1/3"})
    values = {name: by_loops(each, point, 4) for name, each in pieces.items()}
    error = sympy.sympify(solution.formula).subs(values) - counted("column-convex", "area,vertical").subs(point)
    assert abs(error) < 1e-24


@pytest.mark.parametrize(
    "text",
    [
        "convex & column(height % 2 == 1)",
        "convex & step(left >= right)",
        "convex & step(overlap >= 2) & last(height <= 3)",
        "stack & step(abs(top) <= 2) & count(top == 0) <= 1",
        "convex & directed & step(left != right)",
        "convex & step(right % 2 == 0 or top == 0)",
        "bargraph & steps([top > 0]* [top < 0]* [top == 0]+)",
        "column-convex & antidiagonal-convex",
    ],
)
def test_every_cut_gives_the_counted_shapes(text):
    """Whichever would be the shortest."""
    system, grading = solve(text)._answer.system, Grading({"q": 1})
    truth, components = {row[:1]: row[1] for row in count(text, n=14).terms}, system.components()
    assert len(components) > 1
    for far in components[1:], components[-1:]:
        names = frozenset(name for component in far for name in component)
        assert expand(both_ends._joined(system, transposed(system, q), names, q, grading).formula, 14) == truth


def test_transposing_twice_gives_the_system_back():
    system = solved("convex", "area")._answer.system
    assert transposed(transposed(system, q), q) == system


def test_relations_are_found_and_none_is_made_up():
    loop = q / (1 - q * s)
    equations = {
        "A": {None: q * s, Term("A", q * s): loop},
        "B": {None: s * s, Term("B", q * s): loop},
        "C": {None: 2 * q * s - s * s, Term("C", q * s): loop},
        "D": {None: q * s, Term("D", ONE): loop},
    }
    assert relations_in(LinearSystem("s", equations, {})) == {"C": {"A": 2, "B": -1}}


@pytest.mark.parametrize(
    ("text", "by", "lattice"),
    [
        ("convex", "half-perimeter", "square"),
        ("convex & directed", "area", "square"),
        ("bargraph & column(height % 2 == 1) & step(top != 0)", "area,count([top > 0] [top < 0])", "square"),
        ("column-convex & symmetric(half-turn)", "area", "square"),
        ("column-convex & step(overlap >= 2)", "area", "triangular"),
    ],
)
def test_what_the_terms_count_adds_up_to_the_equations(text, by, lattice):
    answer = solve(text, by, lattice=lattice)._answer
    (steps,) = (step.steps() for step in answer.derivation if isinstance(step, Postponed))
    told = [step for step in steps if isinstance(step, Contribution)]
    for name, form in answer.system.equations.items():
        assert combined(x for each in told if each.sentence.endswith(f"⟦{name}(s)⟧") for x in each.form.items()) == form


def test_an_explanation_has_no_needless_not():
    explained = str(solve("convex", "half-perimeter", explain=True))
    assert "top < 0" in explained and "not (" not in explained and "⟦" not in explained
    assert "A shape of G1 that gets a new column" in explained

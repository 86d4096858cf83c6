import json
from dataclasses import replace

import paper
import pytest
import sympy
from random_classes import random_class, random_request_by_width
from reference import COLUMN_CONVEX_ZOO, proportional, published, same

from polyzoo import InputError, InternalError, LimitError, count, solve
from polyzoo.algebra.rational_functions import ONE, symbol
from polyzoo.equations.checking import checked
from polyzoo.equations.linear import Term
from polyzoo.io.formulas.notation import Notation
from polyzoo.io.formulas.proofreading import require_right_as_printed
from polyzoo.language.parse import parse_class, parse_statistics
from polyzoo.language.reading import automaton_of
from polyzoo.methods.catalogue import METHODS
from polyzoo.methods.columns.equation import Variables, layer_equations
from polyzoo.planning.problem import Problem
from polyzoo.planning.reference import reference_of
from polyzoo.planning.solving import answers

q, s, x, y = map(symbol, "qsxy")
ZIGZAG = "bargraph & steps(([top > 0] [top < 0])* [top > 0]? | ([top < 0] [top > 0])* [top < 0]?)"
FOUNTAINS = "bargraph & first(height == 1) & step(top <= 1)"


def derived_in_process(text, by):
    problem = Problem.of(parse_class(text), parse_statistics(by))
    *_, answer = answers(METHODS, problem)
    answer = checked(answer, reference_of(METHODS, problem))
    require_right_as_printed(answer)
    return answer


@pytest.mark.parametrize(
    ("text", "by", "expected"),
    [
        ("ferrers", "horizontal,vertical", paper.FERRERS),
        ("stack", "horizontal,vertical", paper.STACKS),
        ("bargraph", "horizontal,vertical", paper.BARGRAPHS),
        ("staircase", "horizontal,vertical", paper.STAIRCASES),
        ("bargraph", "area", paper.BARGRAPHS_BY_AREA),
        ("column-convex", "area", paper.COLUMN_CONVEX_BY_AREA),
        ("row-convex", "area", paper.COLUMN_CONVEX_BY_AREA),
        ("column-convex & directed", "area", paper.DIRECTED_COLUMN_CONVEX_BY_AREA),
    ],
)
def test_the_papers_formulas(text, by, expected):
    solution = solve(text, by)
    assert solution.status == "derived"
    assert same(solution.to_sympy(), expected)
    assert not solution.where


def test_the_quartic_and_the_cubic():
    quartic = solve("column-convex", "horizontal,vertical")
    assert proportional(quartic.polynomial, paper.QUARTIC)
    point = {"x": sympy.Rational(1, 11), "y": sympy.Rational(1, 7)}
    assert abs((sympy.sympify(quartic.formula) - paper.COLUMN_CONVEX).subs(point).n(50)) < 1e-40
    assert proportional(solve("column-convex & directed", "horizontal,vertical").polynomial, paper.CUBIC)


@pytest.mark.parametrize("name", ["ferrers", "stack", "bargraph", "staircase", "column-convex"])
def test_the_papers_q_series(name):
    solution = solve(name, "complete", paper.AREA)
    assert (solution.kind, solution.terms) == ("q-series", paper.complete_series(name))
    assert len([name for name in solution.where if not name.startswith("D")]) <= 3  # a D is the derivative of a sum


@pytest.mark.parametrize(
    ("text", "at_1", "slope_at_1", "at_sq"),
    [
        ("bargraph", x * s * q / (1 - s * q), 0, x * s * q * (y - 1) / ((1 - s * q) * (1 - y * s * q))),
        ("staircase", (k := x * q * s / ((1 - q * s) * (1 - y * q * s))), 0, -k),
        (
            "column-convex",
            x * (s * q) ** 2 * (2 * y - s * y * q - 1) / ((1 - s * q) ** 2 * (1 - s * y * q)),
            x * s * q / (1 - s * q),
            x * (s * q * (1 - y)) ** 2 / ((1 - s * q) ** 2 * (1 - s * y * q) ** 2),
        ),
    ],
)
def test_the_papers_layer_equations(text, at_1, slope_at_1, at_sq):
    expected = {None: x * y * s * q / (1 - y * s * q), Term("G", ONE): at_1, Term("G", s * q): at_sq}
    expected |= {Term("G", ONE, 1): slope_at_1} if slope_at_1 else {}
    assert layer_equations(automaton_of(parse_class(text)), Variables(x, y, q)).system.equations == {"G": expected}


@pytest.mark.parametrize("by", ["horizontal,vertical", "area,horizontal,vertical"])
@pytest.mark.parametrize("text", [text for text in COLUMN_CONVEX_ZOO if text.count("&") >= 4 and "nw" in text])
def test_several_variables(text, by):
    assert derived_in_process(text, by).formula


@pytest.mark.parametrize(("by", "n"), [("area", 11), ("half-perimeter", 8)])
@pytest.mark.parametrize(
    "text",
    [
        "bargraph & step(left != right)",
        FOUNTAINS,
        "step(overlap >= 2)",
        "step(top != 0)",
        "bargraph & column(height % 2 == 1)",
        ZIGZAG,
        "step(abs(top) <= 1 and abs(bottom) <= 1)",
        "staircase & width == 3",
        "convex & height <= 3",
    ],
)
def test_rules_outside_the_zoo(text, by, n):
    solution = solve(text, by, n)
    assert solution.status == "derived"
    assert solution.terms == count(text, by, n, method="exhaustive").terms


@pytest.mark.parametrize(("by", "n"), [("area", 11), ("half-perimeter", 8), ("complete", 8)])
def test_most_random_rules_are_solved_and_none_wrongly(by, n):
    classes = [random_class(seed) for seed in range(n, n + 24, 2)]
    solutions = [solve(text, by, n, time_limit=8) for text in classes]
    for text, solution in zip(classes, solutions, strict=True):
        assert solution.terms == count(text, by, n, method="exhaustive").terms, text
    assert sum(solution.status == "derived" and bool(solution.terms) for solution in solutions) >= 6


@pytest.mark.parametrize(
    "by", ["perimeter", "area,width", "half-perimeter,area", "perimeter,horizontal", "area,height"]
)
def test_other_statistics(by):
    assert solve("convex & directed", by, 8).terms == count("convex & directed", by, 8, method="exhaustive").terms


def test_a_class_whose_rules_bound_its_height():
    assert same(solve(FOUNTAINS, "width").to_sympy(), sympy.sympify("(1 - 2*w - sqrt(1 - 4*w))/(2*w)"))
    with pytest.raises(InputError, match="infinitely many"):
        solve("bargraph", "width")


def test_unsolved_gives_the_equation_the_reason_and_terms(cli):
    code, out, _ = cli("solve", "step(right <= 2*left)", "--format", "json")
    document = json.loads(out)
    assert (code, document["kind"], document["status"], document["formula"]) == (0, "unsolved", None, None)
    assert "G(q**2*s**2)" in document["equations"][0]
    assert "Mahler" in document["reason"]
    assert document["terms"][3] == [4, "16"]


def test_the_time_limit_ends_the_search():
    solution = solve("convex & diagonal-convex & antidiagonal-convex", "horizontal,vertical", time_limit=0.01)
    assert solution.kind == "unsolved"
    assert "limit" in solution.reason


def test_a_wrong_formula_is_withheld():
    problem = Problem.of(parse_class("staircase"), parse_statistics("half-perimeter"))
    *_, answer = answers(METHODS, problem)
    wrong_formula = replace(answer.formula, value=answer.formula.value + symbol("t") ** 25)
    for wrong in replace(answer, formula=wrong_formula), replace(answer, polynomial=answer.polynomial + 1):
        with pytest.raises(InternalError):
            checked(wrong, reference_of(METHODS, problem))


def test_long_expansions():
    by = "half-perimeter"
    assert solve("column-convex", by, 320).terms == count("column-convex", by, 320, method="layers").terms
    counts = count("column-convex", by, 4000)
    assert (counts.method, counts.sequence()[:25]) == ("formula", published("column-convex", by))
    assert count("bargraph", n=15000).sequence()[-1] == 2**14999
    with pytest.raises(LimitError):
        solve("staircase", n=10**6)


def test_equal_pieces_are_printed_once():
    where = solve("bargraph & step(abs(top) <= 1)").where
    assert [name for name in where if name.startswith(("g", "f", "T"))] == ["g1(h)", "f1(h)", "T1"]


def test_a_misprint_is_withheld(monkeypatch):
    answer = derived_in_process("staircase", "area")
    power = Notation.power
    monkeypatch.setattr(Notation, "power", lambda *arguments: power(*arguments).replace("(-1)^", "(1)^"))
    with pytest.raises(InternalError, match="printed wrongly"):
        require_right_as_printed(answer)


@pytest.mark.parametrize(
    ("marked", "terms"),
    [
        ("sum(overlap - 1)", [(1, 0, 1), (2, 0, 2), (3, 0, 3), (3, 1, 2), (4, 0, 5), (4, 1, 4), (4, 2, 3), (4, 3, 2)]),
        ("sum(left)", [(1, 0, 1), (2, 1, 2), (3, 2, 2), (3, 3, 3)]),
        ("area - last-height", [(1, 0, 1), (2, 1, 2), (3, 2, 2), (3, 3, 3)]),
    ],
)
def test_catalan_words_with_a_marked_sum(marked, terms):
    solution = solve(FOUNTAINS, f"width,u={marked}", terms[-1][0])
    assert (solution.status, list(solution.terms)) == ("derived", terms)


def test_random_classes_by_width_with_a_marked_sum():
    solved = 0
    for text, by in map(random_request_by_width, range(14)):
        solution = solve(text, by, 4, time_limit=20)
        assert solution.terms == count(text, by, 4).terms, (text, by)
        solved += solution.status == "derived"
    assert solved >= 8


def test_a_small_finite_class_is_solved_by_counting():
    assert same(solve("free & width <= 2 & height <= 2").to_sympy(), sympy.sympify("q + q**2 + q**3 + q**4"))


@pytest.mark.parametrize("rule", ["step(right <= 20*left)", "step(left <= 20*right)", "count(right > 9*left) == 0"])
def test_no_fit_is_shown_that_fails_the_equation_later(rule):
    assert solve(f"bargraph & {rule}", time_limit=4).kind == "unsolved"

import json
from fractions import Fraction
from math import comb

import pytest
import sympy
from coefficients import A, N, recurrence_in, require_all, require_closed_form, unrolled
from flint import fmpz_poly
from random_classes import random_class

from polyzoo import InternalError, count, guess, solve, system
from polyzoo.algebra.recurrences import LinearRecurrence
from polyzoo.analysis.coefficients import reducing
from polyzoo.equations import checking
from polyzoo.io.formulas import numbers_read

CATALAN_WORDS = "bargraph & first(height == 1) & step(top <= 1)"


def counted(text, by, n, **more):
    counts = count(text, by, n, method="layers", **more)
    return [counts[size] for size in range(n + 1)]


def test_the_recurrence_of_bargraphs():
    """OEIS A082582."""
    solution = solve("bargraph", "half-perimeter")
    expected = (N - 1) * A(N) + (2 * N + 4) * A(N + 2) - (4 * N + 14) * A(N + 3) + (N + 5) * A(N + 4)
    assert sympy.expand(sympy.sympify(solution.recurrence) - expected) == 0
    assert (solution.recurrence_from, solution.closed_form) == (2, None)
    assert solution.starting_values == ((2, 1), (3, 2), (4, 5), (5, 13))


@pytest.mark.parametrize(
    ("text", "by", "total", "closed_form", "start"),
    [
        ("staircase", "half-perimeter", None, "binomial(2*n - 2, n - 1)/n", 2),
        # M.-P. Delest and G. Viennot, Theoret. Comput. Sci. 34 (1984), with m = n − 4
        ("convex", "half-perimeter", None, "4**(n - 4)*(2*n + 3) - 2*(n - 3)*binomial(2*n - 6, n - 3)", 4),
        (CATALAN_WORDS, "width", "area", "2*4**(n - 1) - binomial(2*n, n)/2", 1),
        ("bargraph & first(height <= 1) & step(top <= 2)", "width", None, "binomial(3*n, n)/(2*n + 1)", 1),
        ("bargraph", "area", None, "2**(n - 1)", 1),
        ("ferrers & width == 2", "area", None, "(2*n - 1)/4 + (-1)**n/4", 1),
    ],
)
def test_published_closed_forms(text, by, total, closed_form, start):
    solution = solve(text, by, total=total)
    assert (sympy.sympify(solution.closed_form), solution.closed_form_from) == (sympy.sympify(closed_form), start)
    require_all(solution, counted(text, by, 40, total=total), range(41))


@pytest.mark.parametrize(
    ("text", "by", "mark"),
    [
        ("column-convex", "area", "RootSum"),
        ("column-convex & directed", "area", "sqrt(5)"),
        ("ferrers & width <= 5", "area", "Mod(n, 5)"),
        ("stack", "perimeter", "Piecewise"),
        ("convex & symmetric(half-turn)", "half-perimeter", "Eq(Mod(n, 2), 1)"),
        ("bargraph & column(height == 3) & width >= 4", "area", "Eq(Mod(n, 3), 0)"),
        ("ferrers & width <= 3 & height <= 2", "area", "0"),
    ],
)
def test_every_kind_of_closed_form(text, by, mark):
    solution = solve(text, by)
    assert mark in solution.closed_form
    require_all(solution, counted(text, by, 60), [*range(16), 59, 60])


@pytest.mark.parametrize("seed", range(1, 9))
def test_random_classes(seed):
    """benchmarks/closed_forms.py does this for 200 classes."""
    text, by = random_class(seed), "half-perimeter"
    solution = solve(text, by, time_limit=3)
    if solution.recurrence and solution.polynomial != "F":
        require_all(solution, counted(text, by, 60), [*range(12), 60])
    else:
        assert solution.kind == "unsolved" or not solution.closed_form or solution.closed_form == "0"


def test_the_order_is_reduced():
    """The differential equation gives the order 5."""
    assert max(recurrence_in(solve("convex & directed", "half-perimeter", total="width").recurrence)) <= 2
    assert max(recurrence_in(solve("convex", "half-perimeter").recurrence)) == 2


def test_a_shorter_recurrence_that_only_fits_is_refused():
    """a(n) = 2ⁿ satisfies the first. The second holds at the start, but does not divide it."""
    longer = LinearRecurrence(tuple(map(fmpz_poly, ([2], [-3], [1]))), 0)
    doubling, impostor = (LinearRecurrence(tuple(map(fmpz_poly, each)), 0) for each in (([-2], [1]), ([-2, 1], [1])))

    def powers(count):
        return [2**n for n in range(count)]

    assert reducing._follows(doubling, longer, powers) and not reducing._follows(impostor, longer, powers)
    assert not reducing._follows(doubling, longer, lambda count: [2**n + 1 for n in range(count)])


def test_a_slip_in_printing_is_caught(monkeypatch):
    lines = numbers_read.closed_form_lines
    monkeypatch.setattr(numbers_read, "closed_form_lines", lambda *given: [f"{x} + 1" for x in lines(*given)])
    with pytest.raises(InternalError, match="printed wrongly"):
        solve("staircase", "half-perimeter").format("json")


def test_json_has_null_where_there_is_none():
    keys = "differential_equation", "recurrence", "recurrence_from", "closed_form", "closed_form_from"
    document = json.loads(solve("staircase").format("json"))
    assert [document[key] for key in keys] == [None] * 5
    assert "recurrence" not in json.loads(solve("bargraph", "area,width").format("json"))


def test_a_system_with_fractions():
    solution = system.solve("F = 1/2 + x*F^2/3")
    terms = [sympy.catalan(n) / 2 / 6**n for n in range(20)]
    require_all(solution, terms, range(20))
    assert solution.starting_values == ((0, Fraction(1, 2)),)


@pytest.mark.parametrize("offset", [0, 3, -2])
def test_guess_gives_the_recurrence_of_an_algebraic_fit(offset):
    catalan = [int(sympy.catalan(n)) for n in range(40)]
    fit = guess(catalan[:16], offset=offset)
    assert (fit.kind, fit.status, fit.recurrence_from) == ("algebraic", "conjectured", offset)
    moved = str(sympy.sympify(fit.recurrence).subs(N, N + offset).replace(A, lambda index: A(index - offset)))
    assert unrolled(moved, 0, [(0, 1)], 39) == catalan


def test_long_series_agree_with_the_closed_form():
    solution = solve("convex", "half-perimeter")
    terms = [0, 0, *solution.sequence(3000)]
    require_closed_form(solution, terms, [3000])


def test_a_recurrence_that_is_too_large_is_said_to_be():
    solution = solve("bargraph & step(top != 17)", "half-perimeter")
    assert solution.polynomial and solution.recurrence is None and "too large to derive" in str(solution)


def test_a_wrong_term_far_past_the_counted_ones_is_withheld(monkeypatch):
    assert solve("staircase", "half-perimeter", 6000).terms[-1] == (6000, comb(11998, 5999) // 6000)
    right = checking.algebraic_terms

    def spoiled(*arguments):
        return [term + (n == 5990) for n, term in enumerate(right(*arguments))]

    monkeypatch.setattr(checking, "algebraic_terms", spoiled)
    with pytest.raises(InternalError, match="withheld"):
        solve("staircase", "half-perimeter", 6000)

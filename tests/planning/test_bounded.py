"""Formulas and laws of classes with bounds."""

from collections import Counter
from math import comb

import pytest
import sympy
from reference import plain_terms
from trials import trial

import polyzoo
from polyzoo import asymptotics, count, solve


@pytest.mark.parametrize("first", range(0, 40, 20))
def test_random_requests(first):
    statuses = Counter(trial(seed)[0][1] for seed in range(first, first + 20))
    assert statuses["derived"] >= 14


def test_a_marked_statistic_that_is_also_bounded():
    solution = solve("bargraph & height <= 6 & height != 6", "perimeter,height", 14)
    assert solution.status == "derived"
    assert solution.terms == count("bargraph & height <= 5", "perimeter,height", 14, method="exhaustive").terms
    assert sympy.degree(sympy.numer(sympy.together(solution.to_sympy())), sympy.Symbol("h")) == 5
    request = "bargraph & height == 3", "area,height", 8
    assert (solve(*request).status, solve(*request).terms) == ("derived", plain_terms(*request))


def test_leading_zeros_are_no_evidence():
    solution = solve("width >= 33")
    assert (solution.kind, solution.formula) == ("unsolved", None)
    assert polyzoo.guess([0] * 40).kind == "none"


def test_polynomial_growth_is_found():
    law = asymptotics("ferrers & steps([top == 0]* [top == -1]? [top == 0]*)")
    assert (law.growth, law.exponent, law.amplitude, law.status) == (1, 1, 1, "conjectured")


def test_a_series_that_begins_late_has_a_law(monkeypatch):
    """Bargraphs grow like the inverse of the least root of 1 − 3t − t² − t³, whatever their first column."""
    monkeypatch.setattr("polyzoo.analysis.asymptotics.laws._SECONDS_FOR_A_BRANCH", 600)  # even on a busy machine
    law = asymptotics("bargraph & first(height == 130)", "half-perimeter", digits=8)
    assert abs(float(law.growth) - max(sympy.Poly([1, -3, -1, -1], sympy.Symbol("x")).real_roots())) < 1e-6


def test_a_finite_class_is_a_polynomial():
    solution = solve("ferrers & width <= 4 & height <= 3")
    assert solution.to_sympy().subs("q", 1) == comb(7, 3) - 1

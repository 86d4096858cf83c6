"""k-convex polyominoes, for k from 2."""

import pytest
from reference import plain_terms

from polyzoo import asymptotics, count, solve


@pytest.mark.parametrize(
    ("text", "by"),
    [
        ("z-convex", "area,width,perimeter"),
        ("k-convex(3) & height <= 4", "area,width"),
        ("z-convex & nw-directed", "area,height"),
        ("k-convex(3) & not z-convex", "area"),
        ("z-convex & strip(4)", "area"),
    ],
)
def test_the_counts_agree_with_the_definition(text, by):
    assert count(text, by, 9).terms == plain_terms(text, by, 9)


@pytest.mark.parametrize(
    "text", ["z-convex", "k-convex(3)", "k-convex(4)", "k-convex(3) & directed", "z-convex & staircase"]
)
@pytest.mark.parametrize(("by", "n"), [("area,width,perimeter", 12), ("half-perimeter", 9)])
def test_the_counts_agree_with_listing_and_testing(text, by, n):
    assert count(text, by, n, method="layers").terms == count(text, by, n, method="listing").terms


def test_the_series_of_duchi_rinaldi_and_schaeffer():
    assert count("z-convex", "half-perimeter", 30, method="layers")[30] == 80502059920697442  # OEIS A128611


def test_many_turns_leave_all_convex_shapes():
    assert count("k-convex(1000000)", n=25).terms == count("convex", n=25).terms


@pytest.mark.parametrize(
    ("text", "by", "n", "total"),
    [
        ("z-convex", "half-perimeter", 61, None),
        ("k-convex(3)", "half-perimeter", 30, None),
        ("k-convex(3) & directed", "half-perimeter,width", 14, None),
        ("z-convex & staircase", "half-perimeter", 20, "width"),
    ],
)
def test_a_formula_gives_the_counted_terms(text, by, n, total):
    solution = solve(text, by, n, total=total)
    assert solution.status == "derived"
    assert solution.terms == count(text, by, n, total=total, method="layers").terms


def test_the_first_terms_do_not_pass_for_those_of_convex_shapes():
    assert solve("k-convex(40)", "half-perimeter").formula is None
    assert asymptotics("k-convex(12)", n=30).form == "subexponential"

"""L-convex polyominoes."""

from math import pi, sqrt

import pytest
from reference import plain_members, plain_terms

from polyzoo import asymptotics, count, sample, solve
from polyzoo.geometry.cells import outline
from polyzoo.geometry.conditions import k_convex
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.geometry.statistics import HALF_PERIMETER
from polyzoo.methods.nested.ranking import NestedRanking


@pytest.mark.parametrize(
    ("text", "by"),
    [
        ("l-convex", "area,width,perimeter"),
        ("l-convex", "area,height"),
        ("l-convex & width <= 3", "area"),
        ("l-convex & strip(3)", "area,horizontal - vertical"),
    ],
)
def test_the_counts_agree_with_the_definition(text, by):
    assert count(text, by, 9, method="layers").terms == plain_terms(text, by, 9)


def test_published_series():
    assert count("l-convex", n=36)[36] == 100343410  # OEIS A126764
    assert solve("l-convex", "half-perimeter").formula == "t**2*(1 - t)**2/(1 - 4*t + 2*t**2)"  # A003480
    assert (
        count("l-convex & height <= 5", "width", 4, method="layers")[4]
        == count("l-convex & height <= 5", "width,area", 4, method="listing")[4]
    )


@pytest.mark.parametrize(("by", "n"), [("area", 60), ("half-perimeter", 60), ("complete", 14), ("perimeter,area", 20)])
def test_a_formula_gives_the_counted_terms(by, n):
    solution = solve("l-convex", by, n)
    assert solution.status == "derived" and solution.terms == count("l-convex", by, n).terms


@pytest.mark.parametrize(("by", "total"), [("half-perimeter", "area"), ("area", "width - 1")])
def test_a_total_is_derived(by, total):
    solution = solve("l-convex", by, 20, total=total)
    assert solution.status == "derived" and solution.terms == count("l-convex", by, 20, total=total).terms


def test_the_law_of_guttmann_and_kotesovec():
    law = asymptotics("l-convex", n=600).stretched
    assert float(law.amplitude) == pytest.approx(13 * sqrt(2) / 768)
    assert float(law.rate) == pytest.approx(pi * sqrt(13 / 6))


def test_each_shape_has_one_rank():
    by_area, by_perimeter = NestedRanking(8, is_by_area=True), NestedRanking(7, is_by_area=False)
    shapes = sorted(outline(by_area.shape(rank)) for rank in range(by_area.total))
    assert shapes == sorted(map(outline, plain_members("l-convex", 8)))
    others = set(map(by_perimeter.shape, range(by_perimeter.total)))
    assert len(others) == by_perimeter.total == 280 and {HALF_PERIMETER.of(cells, SQUARE) for cells in others} == {7}
    assert not any(k_convex(1).failure(cells, SQUARE) for cells in others)


def test_large_samples():
    for shape in sample("l-convex", n=300, count=5, seed=1):
        assert len(shape) == 300 and not k_convex(1).failure(frozenset(shape), SQUARE)

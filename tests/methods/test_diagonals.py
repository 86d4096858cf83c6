"""Diagonally convex classes."""

from itertools import combinations

import pytest
import sympy
from reference import ZOO, plain_terms, published

from polyzoo import UnsupportedError, count, solve
from polyzoo.geometry.statistics import AREA, HORIZONTAL, VERTICAL
from polyzoo.language.parse import parse_class
from polyzoo.methods.diagonals.by_area import AreaSweep
from polyzoo.methods.diagonals.sweep import DiagonalSweep
from polyzoo.planning.limits import request_for
from polyzoo.planning.request import Query

OTHERS = ["diagonal-convex", "ne-directed", "nw-directed", "se-directed", "sw-directed"]
DIAGONAL_ZOO = [r for r in ZOO if "diagonal" in r["class"] and "column" not in r["class"]]


@pytest.mark.parametrize("record", DIAGONAL_ZOO, ids=lambda record: record["class"])
def test_the_zoos_diagonal_classes(record):
    assert count(record["class"], n=16, method="layers").sequence() == record["area_from_1"]
    assert count(record["class"], "half-perimeter", 8, method="layers").sequence() == record["half_perimeter_from_2"]


@pytest.mark.parametrize(
    ("text", "by"),
    [
        ("antidiagonal-convex", "area"),
        ("antidiagonal-convex", "half-perimeter"),
        ("antidiagonal-convex & ne-directed", "area"),
    ],
)
def test_published_diagonal_series(text, by):
    expected = published(text, by)
    assert count(text, by, len(expected) + (by != "area")).sequence() == expected


@pytest.mark.parametrize("convex", ["diagonal-convex", "antidiagonal-convex", "diagonal-convex & antidiagonal-convex"])
@pytest.mark.parametrize(
    "directions", [c for k in range(4) for c in combinations(["ne", "nw", "se", "sw"], k)], ids="+".join
)
def test_diagonal_layers_against_the_referee(convex, directions):
    text = " & ".join([convex, *(f"{name}-directed" for name in directions)])
    for by, n in ("complete", 11), ("half-perimeter,area", 9):
        assert count(text, by, n, method="layers").terms == count(text, by, n, method="exhaustive").terms


@pytest.mark.parametrize(
    ("by", "kind"), [("area", "q-series"), ("half-perimeter", "algebraic"), ("complete", "q-series")]
)
def test_the_directed_diagonal_class_is_derived(by, kind):
    solution = solve("antidiagonal-convex & directed", by, 9)
    assert (solution.kind, solution.status) == (kind, "derived")
    assert solution.terms == count("antidiagonal-convex & directed", by, 9, method="exhaustive").terms


def test_diagonal_layers_refuse_a_statistic_that_they_do_not_follow():
    request = "antidiagonal-convex & directed", "area,site-perimeter", 8
    with pytest.raises(UnsupportedError, match="The method 'layers' cannot count") as refusal:
        count(*request, method="layers")
    assert "diagonal layers: It does not follow the site-perimeter." in refusal.value.reasons
    assert count(*request).terms == plain_terms(*request)


def test_a_diagonally_convex_shape_can_have_a_hole():
    """The ring of seven cells, without its North-West or its South-East corner."""
    assert (
        count("antidiagonal-convex & polygon", n=7).sequence()[-1]
        == count("antidiagonal-convex", n=7).sequence()[-1] - 2
    )


@pytest.mark.parametrize("others", [c for k in range(4) for c in combinations(OTHERS, k)], ids="+".join)
def test_late_loose_cells_against_the_sweep_of_whole_diagonals(others):
    shapes = parse_class(" & ".join(["antidiagonal-convex", *others]))
    for by, n in ((AREA,), 22), ((AREA, HORIZONTAL, VERTICAL), 10):
        request = request_for(Query(shapes, by, n))
        sweep = AreaSweep(shapes, n, {each: request.upper_bound[each] for each in by[1:]})
        assert request.collect(sweep.rows()) == DiagonalSweep(request).table()


@pytest.mark.parametrize(("by", "kind", "n"), [("area", "q-series", 60), ("half-perimeter", "algebraic", 60)])
@pytest.mark.parametrize("record", DIAGONAL_ZOO, ids=lambda record: record["class"])
def test_every_diagonal_class_is_derived(record, by, kind, n):
    if record["class"].count("convex") == 2:
        n = 22  # their formulas are long, and counting them by perimeter is slow
    solution = solve(record["class"], by, n)
    assert (solution.kind, solution.status, solution.reason) == (kind, "derived", None)
    assert solution.terms == count(record["class"], by, n, method="layers").terms


def test_the_perimeter_series_has_degree_8():
    """As in S. Feretić, arXiv:1907.09409."""
    polynomial = sympy.sympify(solve("antidiagonal-convex", "half-perimeter").polynomial)
    assert sympy.degree(polynomial, sympy.Symbol("F")) == 8


@pytest.mark.parametrize("text", ["diagonal-convex & se-directed", "antidiagonal-convex & sw-directed & nw-directed"])
def test_turned_classes_in_several_variables(text):
    solution = solve(text, "complete", 8)
    assert (solution.status, solution.terms) == ("derived", count(text, "complete", 8, method="exhaustive").terms)


@pytest.mark.parametrize(
    ("text", "by", "total"),
    [
        ("antidiagonal-convex & directed", "half-perimeter", "area"),
        ("antidiagonal-convex & directed", "area", "perimeter - 3"),
        ("diagonal-convex & ne-directed", "area", "horizontal"),
    ],
)
def test_totals(text, by, total):
    solution = solve(text, by, 9, total=total)
    assert (solution.status, solution.terms) == ("derived", count(text, by, 9, total=total, method="exhaustive").terms)

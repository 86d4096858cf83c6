import json
from collections import Counter
from decimal import Decimal
from functools import cache

import pytest
import sympy

from polyzoo import InputError, LimitError, UnsupportedError, asymptotics, bound, count


@pytest.mark.parametrize(("width", "digits"), [(3, "2.658967"), (5, "3.314099"), (10, "3.787242"), (13, "3.877519")])
def test_cylinders(width, digits):
    """From Barequet, Moffie, Ribó and Rote, Counting polyominoes on twisted cylinders."""
    assert str(bound("all", cylinder=width).lower).startswith(digits)


def test_single_precision_still_proves_a_bound(monkeypatch):
    monkeypatch.setattr("polyzoo.methods.bounds.method._MOST_IN_DOUBLES", 3)
    assert Decimal("3.8774") < bound("all", cylinder=13).lower <= Decimal("3.8775195")


def test_the_papers_bound(cli):
    document = json.loads(cli("bound", "polygon", "--by", "perimeter", "--strip", 3, "--format", "json").out)
    assert document["lower"].startswith("1.68175")


@pytest.mark.parametrize(
    ("text", "by", "k"), [("all", "area", 4), ("all", "half-perimeter", 3), ("polygon", "area", 5)]
)
def test_a_strips_bound_lies_just_under_its_exact_growth(text, by, k):
    exact = asymptotics(f"{text} & strip({k})", by).growth
    assert 0 <= exact - bound(text, by, strip=k).lower < Decimal("2e-7")


def test_the_partially_directed_strip():
    terms = count("partially-directed & width <= 5", n=300).sequence()
    assert (
        0
        <= sympy.Rational(terms[-1], terms[-2]) - sympy.Rational(str(bound("partially-directed", strip=5).lower))
        < 1e-6
    )


@pytest.mark.parametrize(
    "arguments", [{"cylinder": 30}, {"strip": 40}, {"cylinder": 10**9}, {"cylinder": 18, "max_memory": "300M"}]
)
def test_what_cannot_fit_is_refused(arguments):
    with pytest.raises(LimitError, match="The most that fits"):
        bound("all", **arguments)


def test_bad_bounds():
    with pytest.raises(InputError):
        bound("all")
    with pytest.raises(InputError):
        bound("polygon", cylinder=3)
    with pytest.raises(UnsupportedError):
        bound("convex", strip=3)


@pytest.mark.parametrize("width", [2, 3, 4, 6])
def test_the_partially_directed_cylinder_against_its_definition(width):
    """Here a state is the last W cells, each with its run's number, and whether the newest run has support."""

    def following(cells, is_supported):
        if is_supported and any(cells[1:]):
            yield 0, (*cells[1:], 0), True
        run = cells[-1] or max(cells) + 1
        yield 1, (*cells[1:], run), (bool(cells[-1]) and is_supported) or cells[0] not in (0, run)

    def renumbered(cells):
        runs = sorted({0, *cells})
        return tuple(map(runs.index, cells))

    @cache
    def moves(cells, is_supported):
        return [(weight, renumbered(after), supported) for weight, after, supported in following(cells, is_supported)]

    largest, totals = 150, Counter()
    longer = Counter({((0,) * (width - 1) + (1,), True): 1})
    for area in range(1, largest + 1):
        paths, longer = longer, Counter()
        while paths:  # empty cells leave the area as it is
            paths, before = Counter(), paths
            for (cells, is_supported), ways in before.items():
                totals[area] += ways * (is_supported and cells[-1] > 0)
                for weight, after, supported in moves(cells, is_supported):
                    (longer if weight else paths)[after, supported] += ways
    plane = count("partially-directed", n=12).sequence()
    assert all(totals[area] <= plane[area - 1] for area in range(1, 13))
    assert [totals[area] for area in range(1, width)] == plane[: width - 1]
    assert 0 <= totals[largest] / totals[largest - 1] - float(bound("partially-directed", cylinder=width).lower) < 2e-7


def test_partially_directed_animals_outgrow_the_multi_directed():
    assert bound("partially-directed", cylinder=17).lower > asymptotics("multi-directed").growth

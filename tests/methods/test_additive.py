"""Counts, lists and samples with statistics that users describe."""

from collections import Counter
from fractions import Fraction

import pytest
from random_classes import random_mixture
from reference import PUBLISHED_STATISTICS, plain_members, plain_terms

import polyzoo
from polyzoo import count, moments, sample


@pytest.mark.parametrize("record", PUBLISHED_STATISTICS, ids=lambda record: record["source"])
def test_published_tables(record):
    expected = tuple((*row[:-1], int(row[-1])) for row in record["terms"] if row[0] <= record["n"])
    assert count(record["class"], record["by"], record["n"], total=record.get("total")).terms == expected


@pytest.mark.parametrize("seed", range(120))
def test_random_requests_agree_with_the_definitions(seed):
    text, others, total = random_mixture(seed)
    by = ["area", *others]
    assert count(text, by, 7, total=total, method="layers").terms == plain_terms(text, by, 7, total)
    members, listed = set(plain_members(text, 6)), [frozenset(shape) for shape in polyzoo.list(text, n=6)]
    assert Counter(listed) == Counter(members)
    assert not members or {frozenset(shape) for shape in sample(text, n=6, count=4, seed=seed)} <= members


@pytest.mark.parametrize("seed", range(120, 150))
def test_random_requests_agree_with_the_exhaustive_method(seed):
    text, others, total = random_mixture(seed)
    fast, slow = (count(text, ["perimeter", *others], 14, total=total, method=x) for x in ("layers", "exhaustive"))
    assert fast.terms == slow.terms


@pytest.mark.parametrize(
    ("text", "by", "n", "area"),
    [
        ("staircase", "perimeter - count(top > 0) - count(bottom > 0)", 8, 8),
        ("bargraph", "area - count(top > 0)", 5, 8),
        ("bargraph", "sum(height) + sum(abs(top))", 8, 8),
        ("bargraph & width <= 3", "tallest", 2, 6),
        ("ferrers & step(top < 0)", "first-height", 3, 6),
        ("bargraph & width <= 2 & first-height <= 2", "last-height + sum(max(-top, 0))", 4, 6),
        ("all", "width + height", 5, 6),
        ("convex", "half-perimeter - 1", 4, 6),
    ],
)
def test_a_described_statistic_may_stand_first(text, by, n, area):
    expected = Counter()
    for _, size, number in plain_terms(text, ["area", by], area):
        expected[size] += number if size <= n else 0
    assert dict(count(text, by, n).terms) == +expected


def test_staircases_by_their_site_perimeter():
    found = count("staircase", "sites=perimeter - count(top > 0) - count(bottom > 0)", 12)
    assert found.sequence() == [1, 0, 2, 2, 5, 10, 21, 46, 102]  # OEIS A075125


@pytest.mark.parametrize("text", ["row-convex", "polygon", "antidiagonal-convex", "directed & width == height"])
def test_sums_work_in_every_family(text):
    by = ["area", "2*vertical - horizontal + 1"]
    assert count(text, by, 7, total="perimeter - area").terms == plain_terms(text, by, 7, "perimeter - area")


def test_large_constants():
    assert count("bargraph & tallest >= 500", n=502).terms == ((500, 1), (501, 2 + 1), (502, 5 + 2 + 1))
    assert count("bargraph & count(height == 200) == 1", n=202).terms == ((200, 1), (201, 2), (202, 5))
    assert count("bargraph & count(top > 0) >= 1000000", n=30).terms == ()


def test_a_long_total_comes_from_its_formula():
    request = {"shape_class": "bargraph", "by": "half-perimeter", "n": 150, "total": "count([top>0] [top<0])"}
    assert count(**request, method="formula").terms == count(**request, method="layers").terms


@pytest.mark.parametrize("of", ["sum(top) - count(height == 1)", "tallest - shortest", "height - 3"])
def test_moments_of_a_signed_statistic(of):
    text = "column-convex & width <= 4 & count(bottom < 0) <= 1"
    counts = {value: number for area, value, number in plain_terms(text, ["area", of], 7) if area == 7}
    mean = Fraction(sum(value * number for value, number in counts.items()), sum(counts.values()))
    central = (sum((value - mean) ** k * number for value, number in counts.items()) for k in (2, 3))
    assert moments(text, of, "area", 7, order=3).rows[-1] == (7, mean, *(x / sum(counts.values()) for x in central))


@pytest.mark.parametrize(
    "text",
    [
        "bargraph & count(top < 0) == 2",
        "bargraph & sum(top) == -1",
        "convex & tallest == 4 & shortest != 1",
        "stack & not ferrers",
    ],
)
def test_samples_are_uniform(text):
    members = plain_members(text, 7)
    drawn = Counter(frozenset(shape) for shape in sample(text, n=7, count=100 * len(members), seed=1))
    assert set(drawn) == set(members)
    assert 60 < min(drawn.values()) <= max(drawn.values()) < 140


def test_rare_shapes_are_sampled_with_a_counter():
    (shape,) = sample("bargraph & tallest >= 30 & count(top < 0) == 2", n=45, seed=1)
    found = polyzoo.classify(shape, by="falls=count(top < 0)").statistics
    assert (found["area"], found["falls"], found["tallest"] >= 30) == (45, 2, True)

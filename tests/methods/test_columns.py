from math import comb
from random import Random

import pytest
from random_classes import random_class
from reference import PUBLISHED, ZOO

from polyzoo import InputError, count
from polyzoo.geometry.conditions import COLUMN_CONVEX, CONDITIONS
from polyzoo.language.parse import parse_class

BOUNDS = ["height <= 3", "strip(4)", "width == 3", "height >= 3", "height != 2", "vertical <= 5", "area > 4"]
COLUMN_RULES = {each.name: each.column_rule for each in CONDITIONS if each.column_rule}
STATISTICS = ["area", "horizontal", "vertical", "half-perimeter", "perimeter", "width", "height"]


def agree(text, by, n):
    assert count(text, by, n, method="layers").terms == count(text, by, n, method="exhaustive").terms


@pytest.mark.parametrize("seed", range(200))
def test_random_rules(seed):
    agree(random_class(seed), "area", 10)
    agree(random_class(seed), "complete", 9)


@pytest.mark.parametrize("seed", range(150))
def test_random_statistics_and_bounds(seed):
    rng = Random(seed)
    base = random_class(seed) if seed % 2 else rng.choice(["row-convex", "convex", "row-convex & se-directed"])
    by = rng.sample(STATISTICS, rng.randint(1, 3))
    agree(" & ".join([base, "area <= 9", *rng.sample(BOUNDS, rng.randint(0, 2))]), by, rng.randint(3, 12))


@pytest.mark.parametrize("seed", range(40))
def test_random_rules_by_perimeter(seed):
    agree(random_class(seed), "half-perimeter,area", 8)


@pytest.mark.parametrize("name", COLUMN_RULES)
@pytest.mark.parametrize("base", ["column-convex", "row-convex"])
def test_named_conditions_equal_their_rules(base, name):
    if base == "row-convex" and name == "symmetric(horizontal-axis)":  # transposed, the axis is the other one
        name = "symmetric(vertical-axis)"
    agree(f"{base} & {name}", "complete,width,height", 10)


@pytest.mark.parametrize("record", [r for r in ZOO if "column-convex" in r["class"]], ids=lambda r: r["class"])
def test_the_zoo(record):
    assert count(record["class"], n=16, method="layers").sequence() == record["area_from_1"]
    assert count(record["class"], "half-perimeter", 8, method="layers").sequence() == record["half_perimeter_from_2"]


@pytest.mark.parametrize(
    "record",
    [r for r in PUBLISHED if "multi" not in r["class"] and COLUMN_CONVEX in parse_class(r["class"]).conditions],
)
def test_published_series(record):
    n = record["first_size"] + len(record["terms"]) - 1
    assert count(record["class"], record["by"], n, method="layers").sequence() == list(map(int, record["terms"]))


@pytest.mark.parametrize(
    "text", ["bargraph & first(height == 1) & step(top <= 1)", "bargraph & last(height == 1) & step(top >= -1)"]
)
def test_rules_can_make_a_count_by_width_finite(text):
    assert count(text, "width", 12).sequence() == [comb(2 * n, n) // (n + 1) for n in range(1, 13)]


@pytest.mark.parametrize("by", ["height", "vertical"])
def test_rules_can_make_a_count_by_height_finite(by):
    assert count("bargraph & step(top > 0)", by, 8).sequence() == [2**n for n in range(8)]


@pytest.mark.parametrize(
    ("text", "by"),
    [
        ("column-convex", "width"),
        ("all", "horizontal,vertical"),
        ("bargraph & step(top != 0)", "height"),
        ("strip(2)", "vertical"),
    ],
)
def test_infinitely_many_shapes_are_refused(text, by):
    with pytest.raises(InputError, match="infinitely many"):
        count(text, by, 5)


@pytest.mark.parametrize(
    "text", ["step(top > 0) & width < 1", "column(height < 0)", "steps([overlap < 1])", "area == 3 & area == 4"]
)
def test_an_empty_class_counts_zero(text):
    assert count(text, n=5).sequence() == [0] * 5

"""Column rules under a half-turn or an axis, read outward from the middle."""

from math import comb
from random import Random

import pytest
from random_classes import random_mixture
from reference import plain_members, plain_terms

import polyzoo
from polyzoo import count, sample, solve

FIXING = ["half-turn", "half-turn", "vertical-axis", "vertical-axis", "half-turn) & symmetric(vertical-axis"]
AREA = 8


def check_members(text):
    expected = set(plain_members(text, AREA))
    listed = [frozenset(shape) for shape in polyzoo.list(text, n=AREA)]
    assert len(listed) == len(expected) and set(listed) == expected
    if expected:
        assert {frozenset(shape) for shape in sample(text, n=AREA, count=20, seed=1)} <= expected


@pytest.mark.parametrize("seed", range(24))
def test_random_mixtures(seed):
    text, others, total = random_mixture(seed)
    text, by = f"{text} & symmetric({Random(seed).choice(FIXING)})", ",".join(["area", *others])
    assert count(text, by, AREA, total=total).terms == plain_terms(text, by, AREA, total)
    check_members(text)


@pytest.mark.parametrize(
    "text",
    [
        "staircase & sum(top % 2) <= 0 & symmetric(half-turn)",
        "staircase & count(bottom <= -1 or top > overlap) == 0 & symmetric(half-turn)",
    ],
)
def test_a_step_that_no_half_can_take_is_not_listed(text):
    check_members(text)


@pytest.mark.parametrize("text", ["staircase", "convex", "column-convex", "row-convex", "stack"])
@pytest.mark.parametrize("symmetry", ["half-turn", "vertical-axis"])
def test_formulas_are_derived(text, symmetry):
    text = f"{text} & symmetric({symmetry})"
    for by, n in ("area", 14), ("half-perimeter", 10):
        answer = solve(text, by, n=n)
        assert answer.status == "derived" and answer.terms == count(text, by, n, method="exhaustive").terms


def test_symmetric_staircase_polygons():
    """Leroux and Rassart, Symmetry classes of parallelogram polyominoes (2001): one of the two paths decides."""
    expected = [comb(n - 1, (n - 1) // 2) for n in range(2, 61)]
    assert count("staircase & symmetric(half-turn)", "half-perimeter", 60).sequence() == expected


@pytest.mark.parametrize("bounds", ["strip(3)", "height == 4", "height <= 3 & width >= 2"])
def test_heights(bounds):
    for symmetry in "half-turn", "vertical-axis":
        text = f"column-convex & {bounds} & symmetric({symmetry})"
        assert count(text, "area,width", AREA, method="layers").terms == plain_terms(text, "area,width", AREA)

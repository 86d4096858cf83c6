"""Column rules under a half-turn or an axis, read outward from the middle."""

from random import Random

import pytest
from random_classes import random_mixture
from reference import plain_members, plain_terms

import polyzoo
from polyzoo import count, sample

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

"""`snake` and `diagonal-height` are known to no method, but by their definitions."""

from collections import Counter
from fractions import Fraction

import pytest
from reference import plain_terms, polyominoes

import polyzoo
from polyzoo import InputError, LimitError, classify, count, moments, sample, solve


def diagonals(cells):
    return len({x + y for x, y in cells})


def is_snake(cells):
    joints = [(a, b) for a in cells for b in [(a[0] + 1, a[1]), (a[0], a[1] + 1)] if b in cells]
    return len(joints) == len(cells) - 1 and max(Counter(c for j in joints for c in j).values(), default=0) <= 2


def test_snakes():
    """OEIS A182644."""
    assert count("snake", n=9).sequence() == [1, 2, 6, 14, 34, 82, 198, 470, 1122]
    assert {frozenset(shape) for shape in polyzoo.list("snake", n=8)} == set(filter(is_snake, polyominoes(8)))


def test_the_diagonal_height():
    expected = Counter((area, diagonals(cells)) for area in range(1, 8) for cells in polyominoes(area))
    assert {row[:2]: row[2] for row in count("all", "area,diagonal-height", 7).terms} == expected
    mean = Fraction(sum(map(diagonals, polyominoes(6))), len(polyominoes(6)))
    assert moments("all", "diagonal-height", "area", 6).rows[-1][:2] == (6, mean)


@pytest.mark.parametrize("method", [None, "exhaustive"])
@pytest.mark.parametrize(
    ("text", "by"),
    [
        ("snake & column-convex", "area,width"),
        ("snake & row-convex & height != 2", "area,perimeter"),
        ("snake & step(top > 0) & strip(4)", "area"),
        ("diagonal-convex & width <= 3 & diagonal-height >= 3", "area,diagonal-height"),
        ("directed & snake", "area,site-perimeter,diagonal-height"),
        ("convex & diagonal-height == 3 & area != 4", "area,height"),
        ("snake & diagonal-height <= 0", "area"),
    ],
)
def test_with_other_conditions_and_statistics(text, by, method):
    assert count(text, by, 7, method=method).terms == plain_terms(text, by, 7)


@pytest.mark.parametrize("by", ["perimeter", "width", "diagonal-height"])
def test_by_other_sizes(by):
    text = "snake & width <= 3 & height <= 3"
    expected = Counter()
    for _, size, number in plain_terms(text, f"area,{by}", 9):
        expected[size] += number
    assert dict(count(text, by, 16).terms) == expected


def test_a_convex_class_is_listed_by_its_own_family():
    counts = count("staircase & snake", n=10)
    assert (counts.method, counts.sequence()) == ("listing", [2**k for k in range(10)])


def test_samples_are_members_and_reach_them_all():
    text = "snake & diagonal-height == 3"
    assert set(sample(text, n=5, count=400, seed=1)) == set(polyzoo.list(text, n=5))
    with pytest.raises(InputError, match="No shape"):
        sample("snake & diagonal-height == 9", n=5)


def test_classify_says_where_a_snake_fails():
    assert classify("###\n.#.", "snake").failures == {"snake": "the cell (1, 1) has 3 neighbours"}
    assert classify("##\n##", "snake").failures == {"snake": "the cells form a ring"}
    assert classify("#.\n##").statistics["diagonal-height"] == 2


def test_no_solver_ignores_them():
    assert solve("bargraph", "area,diagonal-height", 5).kind == "unsolved"
    assert solve("staircase & snake").status == "conjectured"
    assert polyzoo.asymptotics("bargraph & snake", n=12).status != "derived"


def test_a_finite_class_is_solved_by_its_table():
    assert solve("width <= 2 & height <= 2", "width,diagonal-height").to_sympy().subs({"w": 1, "d": 1}) == 8


def test_a_list_that_is_too_long_is_refused():
    with pytest.raises(LimitError, match="most that fits"):
        count("diagonal-height <= 20", n=30)
    with pytest.raises(InputError, match="no bound on the area"):
        count("snake", "diagonal-height", 3)

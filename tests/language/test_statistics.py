"""The text of statistics, and their definitions."""

import pickle
import re
from itertools import pairwise
from random import Random

import pytest
from random_classes import random_mixture, random_statistic
from reference import plain_members

from polyzoo import InputError, LimitError, classify, count, solve
from polyzoo.geometry.cells import column_spans
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.language.described import additive_form
from polyzoo.language.parse import parse_class, parse_statistics

BARGRAPH = [(x, y) for x, height in enumerate([2, 3, 3, 1, 4, 4, 2]) for y in range(height)]


def value(text, cells):
    return parse_statistics(text)[0].of(frozenset(cells), SQUARE)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("first-height", 2),
        ("last-height + 10*shortest", 12),
        ("tallest", 4),
        ("count(top == 0)", 2),
        ("count(height == 3)", 2),
        ("count(1 > 0)", 6),
        ("sum(abs(top))", 8),
        ("sum(height % 2)", 3),
        ("sum(overlap) - area", -6),
        ("-2 * (width - 1) + 5", -7),
        ("count((^|[top>0]) [top==0]* ([top<0]|$))", 2),
        ("count([top>=0] [top>=0])", 2),
        ("count([top>=0]*)", 4),
        ("count([top<=9]*)", 6),
        ("sum(max(-top, 0)) + count(not -left-right < -4)", 4 + 1),
        ("count(^)", 1),
        ("count(^ [top>=0]*)", 3),
        ("count(^ $)", 0),
        ("count([top<0]? $)", 1),
    ],
)
def test_values_on_one_bargraph(text, expected):
    assert value(text, BARGRAPH) == expected


@pytest.mark.parametrize("regex", ["(S|U)L*(D|E)", "U+", "L*", "S(U|L)*", "(UD)*E", "U?D?", "UU|D"])
def test_matches_agree_with_pythons_regular_expressions(regex):
    letters = {"S": "^", "E": "$", "U": "[top>0]", "L": "[top==0]", "D": "[top<0]"}
    text = f"count({''.join(letters.get(letter, letter) for letter in regex)})"
    for cells in plain_members("bargraph", 8):
        steps = pairwise(map(len, column_spans(cells)))
        word = "S" + "".join("U" if b > a else "D" if b < a else "L" for a, b in steps) + "E"
        ends = [j for j in range(len(word) + 1) if any(re.fullmatch(regex, word[i:j]) for i in range(j))]
        assert value(text, cells) == len(ends)


@pytest.mark.parametrize("seed", range(40))
def test_what_a_statistic_states_of_itself(seed):
    (statistic,) = parse_statistics(random_statistic(Random(seed)))
    assert parse_statistics(statistic.name) == (statistic,)
    assert pickle.loads(pickle.dumps(statistic)) is statistic
    whole, additive = statistic.counted_as(SQUARE), additive_form(statistic)
    for cells in plain_members("column-convex", 6):
        found, spans = statistic.of(cells, SQUARE), column_spans(cells)
        assert statistic.least <= found == whole.value({each: each.of(cells, SQUARE) for each in whole.statistics})
        assert not additive or abs(found) <= min(
            6 * additive.per_cell, additive.magnitude(len(spans), max(map(len, spans)))
        )


@pytest.mark.parametrize("seed", range(40))
def test_a_class_prints_as_it_reads(seed):
    shapes = parse_class(random_mixture(seed)[0])
    assert parse_class(str(shapes)) == shapes


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("tallest < 9", "column-convex & tallest <= 8"),
        ("2*width + 1 > 6", "width >= 3"),
        ("-width >= -3", "width <= 3"),
        ("width == height", "width - height == 0"),
        ("not width <= 3", "width >= 4"),
        ("not strip(3)", "height > 3"),
        ("not not convex", "convex"),
        ("not (not (convex & directed))", "directed & convex"),
        ("2*width == 5", "width == -1"),
    ],
)
def test_normal_forms(text, same):
    assert parse_class(text) == parse_class(same)


def test_names_head_the_columns_and_the_variables():
    found = count("bargraph", "area, falls=count(top < 0), count(min(height, 2) == 1)", 3)
    assert found.format("csv").splitlines()[0] == 'area,falls,"count(min(height, 2) == 1)",count'
    assert {symbol.name for symbol in found.to_sympy().free_symbols} == {"q", "falls", "u"}
    solution = solve("bargraph", "area, count(height == 1), u=width")
    assert solution.variables == ("q", "v", "u")
    assert all("count(height == 1) (v)" in solution.format(style) for style in ("text", "maple", "pari"))


@pytest.mark.parametrize(
    ("text", "by", "told"),
    [
        ("bargraph", "area,count(height > top)", "mixes 'height'"),
        ("bargraph", "area,sum(height + left)", "mixes 'height'"),
        ("bargraph", "area,count([height > 1])", "a step has no 'height'"),
        ("bargraph", "area,q=count(top > 0)", "'q' is the variable of area"),
        ("bargraph", "area,a=width,a=tallest", "'a' is the variable of"),
        ("bargraph", "area,width=tallest", "has a meaning already"),
        ("bargraph", "area,my-name=tallest", "letters, digits"),
        ("all", "area,tallest", "statistic of column-convex shapes"),
        ("row-convex", "area,1 + count(top > 0)", "statistic of column-convex shapes"),
        ("bargraph", "area-width", "spaces around"),
        ("bargraph", "area,width*height", "must be a constant"),
        ("bargraph", "area,5", "a number, not a statistic"),
        ("bargraph", "area,count(top)", "a number, not a test"),
        ("bargraph", "area,sum(top > 0)", "a test, where a number"),
        ("bargraph", "half-perimeter - 3", "must not be negative"),
        ("bargraph", "count(top > 0)", "no bound on the area"),
        ("steps(^ [top > 0])", "area", "belong in count"),
        ("count(top > 0)", "area", "Bound it"),
    ],
)
@pytest.mark.parametrize("command", [count, solve])
def test_one_clear_error(command, text, by, told):
    with pytest.raises(InputError, match=re.escape(told)):
        command(text, by)


def test_the_solvers_own_variables_are_taken():
    with pytest.raises(InputError, match="variable of the equations"):
        solve("bargraph", "area,s=width")


def test_many_negations_are_refused():
    with pytest.raises(LimitError, match="too many"):
        parse_class(" & ".join(f"not first(height == {k})" for k in range(7)))


def test_classify_gives_them():
    found = classify(BARGRAPH, "count(top < 0) <= 1 & not stack", by="falls=count(top < 0)")
    assert (found.statistics["falls"], found.statistics["tallest"]) == (2, 4)
    assert list(found.failures) == ["count(top < 0) <= 1"]
    assert list(classify("##\n#.\n##", "tallest <= 1").failures) == ["column-convex"]
    with pytest.raises(InputError, match="gap"):
        classify("##\n#.\n##", by="tallest")


def test_the_runs_and_gaps_of_columns():
    assert count("most-runs <= 2", n=8).sequence()[-2:] == [760, 2723]  # OEIS A001170
    assert count("all", "area,widest-gap", 6).terms[-3:] == ((6, 0, 196), (6, 1, 18), (6, 2, 2))
    assert parse_class("widest-gap == 0") == parse_class("most-runs < 2") == parse_class("column-convex")

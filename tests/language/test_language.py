import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from random_classes import random_class

from polyzoo import InputError, LimitError, PolyzooError, count
from polyzoo.language.parse import parse_class
from polyzoo.language.reading import automaton_of


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("Convex & DIRECTED", "ne_directed & row-convex & column_convex & convex"),
        ("STEP(Left != RIGHT)", "steps([left ≠ right]*)"),
        ("2 < width <= 5", "width >= 3 & width < 6"),
        ("perimeter <= 13", "half_perimeter <= 6"),
        ("strip(3) & strip(3)", "strip(3)"),
        ("step(2*(1+2)*top >= -(-3))", "step(6*top >= 3)"),
    ],
)
def test_spelling_does_not_matter(a, b):
    assert parse_class(a) == parse_class(b)


@pytest.mark.parametrize("seed", range(100))
def test_a_class_prints_as_text_that_parses_back(seed):
    shapes = parse_class(random_class(seed))
    assert parse_class(str(shapes)) == shapes


@pytest.mark.parametrize(
    ("text", "column", "words"),
    [
        ("convex & staircse", 10, "Did you mean 'staircase'"),
        ("step(lft > 1)", 6, "Did you mean 'left'"),
        ("stpe(left > 1)", 1, "Did you mean 'step'"),
        ("column(left > 1)", 8, "Did you mean 'height'|Choose from: height"),
        ("hieght <= 3", 1, "Did you mean 'height'"),
        ("step(left * right > 1)", 11, "linear"),
        ("step(left % 0 == 1)", 11, "positive constant"),
        ("step(left % right == 1)", 11, "positive constant"),
        ("step(left = 1)", 11, "=="),
        ("step(left)", 6, "not a test"),
        ("step((left > 1) + 1 > 0)", 7, "number is needed"),
        ("steps(top > 0)", 7, "square brackets"),
        ("step([top > 0])", 6, "steps"),
        ("step(abs(top, 1) > 0)", 6, "one argument"),
        ("3 <= 4", 3, "needs a statistic"),
        ("strip(0)", 7, "positive"),
        ("convex &", 9, "ends too early"),
        ("step(__import__('os'))", 17, "unexpected"),
    ],
)
def test_errors_point_at_the_column(text, column, words):
    with pytest.raises(InputError, match=f"Column {column}: .*({words})") as caught:
        parse_class(text)
    assert str(caught.value).splitlines()[-1] == " " * (column + 1) + "^"


@pytest.mark.parametrize(
    "text",
    [
        "convex & " * 500 + "all",
        "step(" + "(" * 40 + "top" + ")" * 40 + " > 0)",
        "step(top > 10000000)",
        "step(top > " + "9" * 3000 + ")",
        "step(1000*1000*1000*top > 0)",
        "step(top" + " % 7" * 500 + " > 0)",
        "step((left + 3*right + 7*top) % 997 == 1)",
        "steps([top < 9]* [top > 0]" + " [top < 9]" * 14 + ")",
        "steps(([top>0]|[top<=0])* [top>0]" + " ([top>0]|[top<=0])" * 30 + ")",
    ],
)
def test_limits(text):
    with pytest.raises(LimitError, match="limit"):
        count(text, n=100)


def test_equivalent_states_are_merged():
    assert len(automaton_of(parse_class("steps([top > 0]* [top > 0]* ([top > 0] [top > 0])*)")).moves) == 1
    assert automaton_of(parse_class("steps([top > 0 and top < 0])")).moves == ()


WORDS = ["step(", "steps(", "first(", "[", "]", "(", ")", "top", "height", "<", "==", "2", "-", "*", "%", "&", "|"]


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.lists(st.sampled_from([*WORDS, " not ", " or ", "abs(", ",", "convex", "width"]), max_size=9) | st.text())
def test_any_text_gives_a_class_or_one_of_our_errors(words):
    try:
        shapes = parse_class("".join(words))
    except PolyzooError as error:
        assert str(error)
    else:
        assert parse_class(str(shapes)) == shapes

from collections import Counter
from itertools import islice

import pytest
from random_classes import random_class
from reference import polyominoes

import polyzoo
from polyzoo import InputError, LimitError, classify, count, sample
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.geometry.statistics import half_perimeter
from polyzoo.language.membership import contains
from polyzoo.language.parse import parse_class

CLASSES = [
    "all",
    "convex",
    "row-convex & nw-directed",
    "se-directed",
    "diagonal-convex",
    "antidiagonal-convex & nw-directed",
    "polygon & width <= 3",
    "column-convex & height == 3",
    "column-convex & height >= 4 & vertical <= 5",
    "convex & strip(2)",
    "step(top != 0) & last(height == 1) & width != 3",
]


@pytest.mark.parametrize("text", [*CLASSES, *map(random_class, range(25))])
def test_list_gives_each_member_once(text):
    shapes = parse_class(text)
    by_area = [cells for cells in polyominoes(6) if contains(shapes, cells)]
    assert sorted(shape.cells for shape in polyzoo.list(text, n=6)) == sorted(tuple(sorted(c)) for c in by_area)
    small = [
        c for area in range(1, 7) for c in polyominoes(area) if half_perimeter(SQUARE, c) == 5 and contains(shapes, c)
    ]
    assert sorted(s.cells for s in polyzoo.list(text, "perimeter", 10)) == sorted(tuple(sorted(c)) for c in small)


def test_list_streams_and_repeats():
    for text, n in ("convex", 200), ("polygon", 15):
        shapes = polyzoo.list(text, n=n)
        assert list(islice(shapes, 5)) == list(islice(shapes, 5))
    assert len({shape.cells for shape in polyzoo.list("directed", n=12)}) == count("directed", n=12).sequence()[-1]


@pytest.mark.parametrize(("by", "n"), [("area", 5), ("half-perimeter", 6)])
@pytest.mark.parametrize(("text", "lattice"), [*((text, "square") for text in CLASSES), ("directed", "triangular")])
def test_samples_are_uniform(text, lattice, by, n):
    by, n = ("area", 4) if lattice == "triangular" else (by, n)
    members = [shape.cells for shape in polyzoo.list(text, by, n, lattice=lattice)]
    seen = Counter(shape.cells for shape in sample(text, by, n, count=30 * len(members), seed=7, lattice=lattice))
    assert set(seen) == set(members)
    chi_squared = sum((seen[cells] - 30) ** 2 / 30 for cells in members)
    assert chi_squared < len(members) + 4 * (2 * len(members)) ** 0.5


@pytest.mark.parametrize(
    ("text", "n"),
    [("convex", 200), ("directed", 3000), ("antidiagonal-convex", 40), ("step(overlap >= 2) & height <= 6", 80)],
)
def test_large_samples_are_members_and_repeat(text, n):
    shapes = sample(text, n=n, count=3, seed=1)
    assert all(len(shape) == n and classify(shape, text).belongs for shape in shapes)
    assert shapes == sample(text, n=n, count=3, seed=1) != sample(text, n=n, count=3, seed=2)


def test_refusals():
    with pytest.raises(InputError, match="No shape"):
        sample("column(height == 2)", n=5)
    with pytest.raises(InputError, match="No shape"):
        sample("convex", "perimeter", 9)
    with pytest.raises(LimitError, match="The most that fits"):
        sample("polygon", n=100)

"""Stacked directed animals."""

import pytest
from reference import plain_members, plain_terms

import polyzoo
from polyzoo import asymptotics, classify, count, sample, solve
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.geometry.lattices.triangular import TRIANGULAR

BOTH = pytest.mark.parametrize(("lattice", "n"), [(SQUARE, 8), (TRIANGULAR, 6)], ids=["square", "triangular"])


@BOTH
def test_the_heaps_give_the_shapes_that_pass_the_test(lattice, n):
    listed = sorted(shape.cells for shape in polyzoo.list("stacked-directed", n=n, lattice=lattice.name))
    assert listed == sorted(map(lattice.outline, plain_members("stacked-directed", n, lattice)))
    assert set(listed) < {shape.cells for shape in polyzoo.list("multi-directed", n=n, lattice=lattice.name)}
    counts = count("stacked-directed", n=n, lattice=lattice.name, method="heaps")
    assert (counts[n], counts.status) == (len(listed), "cited")


@BOTH
def test_it_mixes_with_other_conditions(lattice, n):
    for text, by in ("stacked-directed & not directed", "area"), ("stacked-directed & width <= 3", "area,perimeter"):
        assert count(text, by, n, lattice=lattice.name).terms == plain_terms(text, by, n, lattice=lattice)


@pytest.mark.parametrize(("lattice", "growth"), [("square", "7/2"), ("triangular", "9/2")])
def test_the_formula_and_its_law(lattice, growth):
    solution = solve("stacked-directed", n=60, lattice=lattice)
    assert (solution.kind, solution.status) == ("algebraic", "cited")
    assert solution.terms == count("stacked-directed", n=60, lattice=lattice, method="heaps").terms
    assert asymptotics("stacked-directed", lattice=lattice).exact["growth"] == growth


def test_the_published_term():
    assert count("stacked-directed", n=25)[25] == 4285005630969  # OEIS A059712


@pytest.mark.parametrize("lattice", ["square", "triangular"])
def test_large_samples(lattice):
    shapes = sample("stacked-directed", n=120, count=10, seed=1, lattice=lattice)
    assert len({shape.cells for shape in shapes}) == 10
    assert all(
        len(shape) == 120 and classify(shape.cells, "stacked-directed", lattice=lattice).belongs for shape in shapes
    )

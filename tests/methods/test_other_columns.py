"""Column rules on hexagons, and with king moves."""

import pytest
import sympy
from random_classes import random_column_request
from reference import plain_terms, same

from polyzoo import asymptotics, count, solve
from polyzoo.geometry.lattices.catalogue import lattice_named


@pytest.mark.parametrize("seed", range(40))
def test_random_rules(seed):
    lattice, text, by, total = random_column_request(seed)
    n = 5 if lattice == "king" else 6
    expected = plain_terms(text, by, n, total, lattice_named(lattice))
    assert count(text, by, n, total=total, lattice=lattice, method="layers").terms == expected


@pytest.mark.parametrize("text", ["column-convex", "convex & diagonal-convex", "directed & row-convex"])
def test_by_edges(text):
    found = [
        count(text, "half-perimeter,area", 11, lattice="polyhex", method=x).terms for x in ("layers", "exhaustive")
    ]
    assert found[0] == found[1]


@pytest.mark.parametrize("lattice", ["square", "triangular"])
def test_the_sites_of_directed_columns(lattice):
    text, by = "column-convex & directed", "area,site-perimeter"
    assert count(text, by, 7, lattice=lattice, method="layers").terms == plain_terms(
        text, by, 7, None, lattice_named(lattice)
    )


@pytest.mark.parametrize("text", ["column-convex", "row-convex", "diagonal-convex"])
def test_klarners_formula(text):
    """D. A. Klarner, Cell growth problems, Canad. J. Math. 19 (1967)."""
    found = solve(text, lattice="polyhex")
    assert found.status == "derived"
    assert same(found.to_sympy(), sympy.sympify("q*(1 - q)**3/(1 - 6*q + 10*q**2 - 7*q**3 + q**4)"))


def test_the_perimeter_series_is_algebraic():
    found = solve("column-convex", "half-perimeter", 12, lattice="polyhex")
    assert (found.kind, found.status) == ("algebraic", "derived")
    assert found.terms == count("column-convex", "half-perimeter", 12, lattice="polyhex", method="exhaustive").terms


def test_a_proved_growth_agrees_with_far_terms():
    law, terms = asymptotics("staircase", lattice="polyhex"), count("staircase", n=200, lattice="polyhex").sequence()
    assert law.status == "derived" and float(law.growth) == pytest.approx(terms[-1] / terms[-2], rel=1e-9)

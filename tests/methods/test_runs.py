"""Columns of several runs."""

from random import Random

import pytest
from reference import plain_terms

from polyzoo import asymptotics, count
from polyzoo.api.arguments import lattice_called

AREAS = {"square": 9, "triangular": 7, "king": 6}
SUBCONVEX = "most-runs <= 2 & widest-gap <= 1"


@pytest.mark.parametrize("lattice", AREAS)
@pytest.mark.parametrize(
    ("text", "by", "methods"),
    [
        ("most-runs <= 2", "area,width", ["layers", "transfer"]),
        (f"{SUBCONVEX} & width <= 4", "area", ["layers", "transfer"]),
        ("tree & widest-gap <= 2", "area,height", ["transfer"]),
        ("all", "area,most-runs,widest-gap", ["thresholds"]),
        ("most-runs >= 2 & widest-gap + width <= 5", "area", ["thresholds"]),
        ("strip(4) & widest-gap != 1", "area", ["thresholds"]),
    ],
)
def test_the_counts_agree_with_the_definition(lattice, text, by, methods):
    expected = plain_terms(text, by, AREAS[lattice], None, lattice_called(lattice))
    for method in methods:
        assert count(text, by, AREAS[lattice], lattice=lattice, method=method).terms == expected


@pytest.mark.parametrize(("text", "n"), [("most-runs <= 2", 12), ("most-runs <= 3 & widest-gap <= 2", 10)])
def test_the_sweep_agrees_with_the_search(text, n):
    by = "area,width,perimeter"
    assert count(text, by, n, method="transfer").terms == count(text, by, n, method="exhaustive").terms


@pytest.mark.parametrize("seed", range(6))
def test_the_two_fast_methods_agree(seed):
    random = Random(seed)
    text, lattice = f"most-runs <= 2 & widest-gap <= {random.randint(1, 8)}", list(AREAS)[seed % 3]
    by_layers, swept = (count(text, "area,width", 16, lattice=lattice, method=x) for x in ("layers", "transfer"))
    assert by_layers.terms == swept.terms


def test_board_pair_piles():
    assert count("most-runs <= 2", n=25)[25] == 13133649924269  # OEIS A001170
    assert count("most-runs <= 2", n=20, lattice="triangular")[20] == 1746296080947  # A068091


def test_a_total_and_a_size_of_runs():
    assert count("all", n=8, total="most-runs", method="thresholds").terms == plain_terms("all", "area", 8, "most-runs")
    assert count("area <= 5", "most-runs", 3, method="thresholds").terms == ((1, 89), (2, 2))


def test_the_law_of_feretic_and_guttmann():
    law = asymptotics(SUBCONVEX, lattice="triangular", digits=12)
    assert law.status == "derived" and float(law.growth) == pytest.approx(4.319139, abs=1e-6)  # arXiv:0910.4791
    term = count(SUBCONVEX, n=100, lattice="triangular")[100]
    assert float(law.amplitude * law.growth**100) == pytest.approx(term, rel=1e-8)


def test_a_bound_on_the_runs_of_convex_shapes_costs_nothing():
    assert count("z-convex & most-runs <= 2", n=30).terms == count("z-convex", n=30).terms

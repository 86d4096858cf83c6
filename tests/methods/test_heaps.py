"""Heaps, and directed animals on both lattices."""

import json
from collections import Counter
from functools import cache

import paper
import pytest
import sympy
from reference import polyominoes, published

import polyzoo
from polyzoo import InputError, UnsupportedError, asymptotics, count, solve, system
from polyzoo.geometry.cells import translated_to_origin
from polyzoo.geometry.conditions import NE_DIRECTED
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.geometry.lattices.triangular import TRIANGULAR
from polyzoo.geometry.statistics import site_perimeter
from polyzoo.language.parse import parse_statistics
from polyzoo.methods.heaps.dimers import animal_of, dropped, factorised, positions_of, product, pyramid_of


@cache
def heaps(size):
    """Those whose positions are an interval from 0, listed one by one."""
    everything = {frozenset()}
    for _ in range(size):
        everything = {dropped([*positions_of(heap), p]) for heap in everything for p in range(size)}
    return [heap for heap in everything if (places := {p for _, p in heap}) == set(range(len(places)))]


def is_strict(heap):
    return not any((level + 1, position) in heap for level, position in heap)


def test_multi_directed_animals_against_heaps():
    assert count("multi-directed", n=6, lattice="triangular").sequence() == [len(heaps(n)) for n in range(1, 7)]
    assert count("multi-directed", n=6).sequence() == [sum(map(is_strict, heaps(n))) for n in range(1, 7)]


@pytest.mark.parametrize("lattice", ["square", "triangular"])
def test_multi_directed_animals_against_published_terms(lattice):
    expected = published("multi-directed", lattice=lattice)
    counts = count("multi-directed", n=len(expected), lattice=lattice)
    assert (counts.sequence(), counts.status) == (expected, "cited")


def test_klarners_class_has_the_papers_growth():
    terms = count("klarner", n=200).sequence()
    assert all(a <= b for a, b in zip(terms, published("all"), strict=False))
    assert round(terms[-1] / terms[-2], 2) == 3.72


@pytest.mark.parametrize("command", ["count", "solve", "asymptotics", "moments"])
def test_klarners_caveat_is_never_lost(command, cli):
    arguments = [command, "klarner", *(["--by", "area", "--of", "area"] if command == "moments" else [])]
    assert json.loads(cli(*arguments, "--format", "json").out)["status"] in ("conjectured", "estimated", None)
    assert "has not been confirmed" in cli(*arguments).out


@pytest.mark.parametrize("size", range(1, 7))
def test_animals_are_pyramids(size):
    pyramids = [heap for heap in heaps(size) if sum(level == 0 for level, _ in heap) == 1]
    animals = {translated_to_origin(animal_of(heap)): heap for heap in pyramids}
    assert set(animals) == {frozenset(shape) for shape in polyzoo.list("directed", n=size, lattice="triangular")}
    square = {cells for cells in polyominoes(size) if not NE_DIRECTED.failure(cells, SQUARE)}
    assert {cells for cells, heap in animals.items() if is_strict(heap)} == square
    assert all(animal_of(pyramid_of(cells)) == cells for cells in animals)


def test_a_heap_is_the_product_of_its_factors():
    for heap in heaps(5):
        for dimer in heap:
            rest, pyramid = factorised(heap, dimer)
            assert product(rest, pyramid) == heap
            assert sum(level == 0 for level, _ in pyramid) == 1


@pytest.mark.parametrize("text", ["directed", "sw-directed"])
def test_directed_animals_are_cited(text):
    solution = solve(text, explain=True)
    assert solution.status == asymptotics(text).status == "cited"
    assert "Viennot" in solution.reason
    assert abs((solution.to_sympy() - paper.DIRECTED_BY_AREA).subs("q", sympy.Rational(1, 7)).n(40)) < 1e-30
    assert count(text, n=500).sequence()[:30] == count("directed", n=30, method="transfer").sequence()


def test_the_statistics_of_animals_follow_their_definitions():
    by = ["area", "site-perimeter", "right-site-perimeter", "south-only", "southwest-only"]
    shapes = [frozenset(shape) for shape in polyzoo.list("directed", n=6, lattice="triangular")]
    expected = Counter(tuple(statistic.of(s, TRIANGULAR) for statistic in parse_statistics(by)) for s in shapes)
    assert {
        row[:-1]: row[-1] for row in count("directed", by, 6, lattice="triangular").terms if row[0] == 6
    } == expected
    expected = Counter((7, site_perimeter(SQUARE, s)) for s in polyominoes(7) if not NE_DIRECTED.failure(s, SQUARE))
    assert {row[:-1]: row[-1] for row in count("directed", by[:2], 7).terms if row[0] == 7} == expected


@pytest.mark.parametrize(
    ("lattice", "statistic", "square"),
    [
        ("square", "right-site-perimeter", "(1 + q)*(1 + q - q*x)/(1 - q*(2 + x) + q^2*(1 - x))"),
        ("triangular", "southwest-only", "(1 + q - q*x)/(1 - 3*q - q*x)"),
        ("triangular", "south-only", "(1 + q - q*x)/(1 - 3*q - q*x)"),
    ],
)
def test_the_papers_series_to_area_14(lattice, statistic, square):
    counted = count(
        "directed", ["area", statistic], 14, lattice=lattice, method="exhaustive" if lattice != "square" else None
    ).terms
    papers = system.expand(f"D = {'x*' * (lattice == 'square')}H\nH = ({square} - 1)/4 - H^2", 28).terms
    assert tuple(row for row in papers if row[0] <= 14) == counted
    solution = solve("directed", ["area", statistic], 14, lattice=lattice)
    assert (solution.terms, solution.status) == (counted, "cited")


@pytest.mark.parametrize(
    ("text", "by", "lattice", "error"),
    [
        ("multi-directed & convex", "area", "square", UnsupportedError),
        ("klarner", "width", "square", UnsupportedError),
        ("klarner", "area,site-perimeter", "square", UnsupportedError),
        ("klarner", "half-perimeter", "square", UnsupportedError),
        ("klarner", "area", "triangular", UnsupportedError),
        ("bargraph", "area", "triangular", UnsupportedError),
        ("directed", "area,vertical", "triangular", UnsupportedError),
        ("directed", "area,south-only", "square", InputError),
        ("all", "area,site-perimeter", "square", InputError),
        ("directed", "area", "hexagonal", InputError),
    ],
)
def test_refusals(text, by, lattice, error):
    for function in count, solve:
        with pytest.raises(error):
            function(text, by, lattice=lattice)

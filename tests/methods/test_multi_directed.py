from collections import Counter
from decimal import Decimal

import pytest
from flint import ctx, fmpq_series

import polyzoo
from polyzoo import UnsupportedError, asymptotics, count, sample, solve
from polyzoo.geometry.cells import outline
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.geometry.lattices.triangular import TRIANGULAR
from polyzoo.methods.heaps.connected import HeapRanking


def is_connected(cells, lattice):
    found = [cells[0]]
    for x, y in found:
        found += {(x + a, y + b) for a, b in lattice.neighbours} & (set(cells) - set(found))
    return len(found) == len(cells)


@pytest.mark.parametrize("lattice", ["square", "triangular"])
def test_the_formula_gives_60_counted_terms(lattice):
    solution = solve("multi-directed", n=60, lattice=lattice)
    assert (solution.kind, solution.status) == ("q-series", "cited")
    assert solution.terms == count("multi-directed", n=60, lattice=lattice).terms


def test_the_published_formula(monkeypatch):
    """Bousquet-Mélou and Rechnitzer, Lattice animals and heaps of dimers (2002)."""
    monkeypatch.setattr(ctx, "cap", 42)
    q = fmpq_series([0, 1])
    root = (1 - q - ((1 + q) * (1 - 3 * q)).sqrt()) / (2 * q)
    series = root / ((1 - root) * (1 - sum(root ** (k + 1) / (1 - root**k * (1 + root)) for k in range(1, 42))))
    assert [(n, series[n]) for n in range(1, 41)] == list(solve("multi-directed", n=40).terms)


@pytest.mark.parametrize(("lattice", "digits"), [("square", "3.58789436"), ("triangular", "4.58789436")])
def test_the_law_fits_far_terms(lattice, digits):
    law = asymptotics("multi-directed", lattice=lattice, digits=30)
    assert (law.status, law.exponent, str(law.growth)[:10]) == ("cited", 0, digits) and law.growth_error < 1e-28
    far = count("multi-directed", n=250, lattice=lattice).sequence()[-1]
    assert abs(far / (law.amplitude * law.growth**250) - 1) < Decimal("1e-9")


@pytest.mark.parametrize("lattice", [SQUARE, TRIANGULAR], ids=str)
@pytest.mark.parametrize("n", range(1, 8))
def test_each_heap_gives_its_own_animal(n, lattice):
    animals = [shape.cells for shape in polyzoo.list("multi-directed", n=n, lattice=lattice.name)]
    assert len(set(animals)) == len(animals) == count("multi-directed", n=n, lattice=lattice.name).sequence()[-1]
    assert all(len(cells) == n and is_connected(cells, lattice) for cells in animals)
    assert {shape.cells for shape in polyzoo.list("directed", n=n, lattice=lattice.name)} <= set(animals)


def test_stacks_give_each_animal_equally_often():
    ranking = HeapRanking(5, 7, is_strict=True)
    often = Counter(map(outline, filter(None, map(ranking.shape, range(ranking.total)))))
    assert (len(often), set(often.values())) == (63, {15})


@pytest.mark.parametrize("lattice", [SQUARE, TRIANGULAR], ids=str)
def test_large_samples(lattice):
    shapes = sample("multi-directed", n=80, count=30, seed=1, lattice=lattice.name)
    assert all(len(shape) == 80 and is_connected(shape.cells, lattice) for shape in shapes)
    assert len({shape.cells for shape in shapes}) == 30


def test_no_other_condition_is_ignored():
    for text in "multi-directed & convex", "multi-directed & width <= 3":
        with pytest.raises(UnsupportedError):
            sample(text, n=6)

from math import comb
from random import Random

import pytest

from polyzoo import InputError, count, solve
from polyzoo.methods.transfer.engine import advancing
from polyzoo.methods.transfer.parallel import local_workers
from polyzoo.methods.transfer.rules.lattice_job import LatticeJob

LARGEST_AREA = {"square": 12, "triangular": 10, "honeycomb": 16, "king": 8}
LARGEST_PERIMETER = {"square": 18, "triangular": 26, "honeycomb": 11}


def both_ways(text, by, n, lattice):
    return [count(text, by, n, lattice=lattice, method=method).terms for method in ("transfer", "exhaustive")]


@pytest.mark.parametrize("lattice", LARGEST_AREA)
def test_every_limit(lattice):
    """A bound that is too high loses shapes of the largest size first."""
    by = "area,holes" if lattice == "square" else "area"
    expected = count("all", by, LARGEST_AREA[lattice], lattice=lattice, method="exhaustive").terms
    for n in range(1, LARGEST_AREA[lattice] + 1):
        assert count("all", by, n, lattice=lattice, method="transfer").terms == tuple(x for x in expected if x[0] <= n)


@pytest.mark.parametrize("seed", range(40))
def test_random_requests(seed):
    rng = Random(seed)
    lattice = rng.choice(list(LARGEST_AREA))
    statistics = (
        ["area"] + ["perimeter", "holes"] * (lattice != "king") + ["width", "height"] * (lattice != "honeycomb")
    )
    text = rng.choice(["all", "tree"] + ["polygon", "polygon & tree", "holes >= 1"] * (lattice != "king"))
    text += " & directed" * (lattice in ("square", "triangular") and seed % 3 == 0)
    text += rng.choice(["", "", f" & {rng.choice(statistics)} {rng.choice(['<=', '>=', '!='])} {rng.randint(1, 9)}"])
    size = rng.choice(["area", "perimeter"] if lattice != "king" else ["area"])
    n = (LARGEST_AREA if size == "area" else LARGEST_PERIMETER)[lattice] - rng.randint(0, 2)
    swept, grown = both_ways(text, [size, *rng.sample(statistics, rng.randint(0, 2))], n, lattice)
    assert swept == grown


def test_wide_signatures_and_many_shards(monkeypatch):
    monkeypatch.setattr(LatticeJob, "words", lambda self, width: 2)
    monkeypatch.setattr(LatticeJob, "base", lambda self, width: 3 + self.layout(width).slots + 58)
    monkeypatch.setattr(advancing, "STATES_IN_A_PART", 50)
    monkeypatch.setattr(local_workers, "LEAST_SHARD", 2000)
    for lattice, by in ("triangular", "area,perimeter,holes"), ("honeycomb", "area"), ("king", "area"):
        swept, grown = both_ways("all", by, LARGEST_AREA[lattice] - 1, lattice)
        assert swept == grown


def test_a_checkpoint_is_of_one_lattice(tmp_path):
    first = count("all", n=12, lattice="polyhex", method="transfer", checkpoint=tmp_path)
    assert count("all", n=12, lattice="triangular", method="transfer", checkpoint=tmp_path).terms == first.terms
    with pytest.raises(InputError, match="checkpoint"):
        count("all", n=12, lattice="king", checkpoint=tmp_path)


def test_directed_animals_of_hexagons_are_counted_far_enough_to_check_their_formula():
    found = solve("directed", lattice="triangular", n=30)
    assert [number for _, number in found.terms] == [comb(2 * n - 1, n) for n in range(1, 31)]
    swept, grown = both_ways("directed & polygon", "area,perimeter,width", 8, "triangular")
    assert swept == grown

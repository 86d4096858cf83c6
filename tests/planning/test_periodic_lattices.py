"""Counts on any periodic graph: against published terms, against the regular lattices, and against plain growth."""

import json
from collections import Counter
from functools import cache
from itertools import count as integers
from random import Random

import numpy as np
import pytest
from plain_lattices import PlainLattice, at_the_origin
from reference import DATA, plain_members, plain_terms

import polyzoo
from polyzoo import InputError, LimitError, UnsupportedError, count
from polyzoo.api.arguments import class_on, lattice_called
from polyzoo.geometry.statistics import AREA
from polyzoo.methods.catalogue import METHODS
from polyzoo.methods.redelmeier import shortcut
from polyzoo.planning.counting import counted
from polyzoo.planning.orbits import fixed_by
from polyzoo.planning.request import Query

PUBLISHED = json.loads((DATA / "periodic.json").read_text())
BY_ALL = "area,symmetries,full-site-perimeter,leaves,degree(2)"


def largest_area(lattice, shapes):
    return next(n for n in integers(1) if lattice.shapes_of_area(n + 1) > shapes or n == 16)


@pytest.mark.parametrize("record", PUBLISHED, ids=lambda record: record["source"])
def test_published_series(record):
    text, lattice = record["class"], lattice_called(record["lattice"])
    n = min(len(record["terms"]), largest_area(lattice, 3e6 if "tree" in text else 3e8))
    assert count(text, n=n, lattice=lattice.name).sequence() == list(map(int, record["terms"][:n]))


@pytest.mark.parametrize(
    ("text", "lattice", "terms"),
    [
        ("one-sided", "cubic", [1, 1, 2, 8, 29, 166, 1023, 6922, 48311]),  # A000162
        ("free", "hypercubic(4)", [1, 1, 2, 7, 26, 147, 1019]),  # A068870
        ("one-sided", "hypercubic(4)", [1, 1, 2, 7, 27, 164]),  # A255487
        ("free", "hypercubic(6)", [1, 1, 2, 7]),  # A005519, while the cells are fewer than the dimensions
        ("all", "hypercubic(8)", [1, 8, 120, 2276, 49204]),  # A151834
        ("directed", "cubic", [1, 3, 12, 52, 237, 1113, 5339]),
    ],
)
def test_polycubes(text, lattice, terms):
    assert count(text, n=len(terms), lattice=lattice).sequence() == terms


@pytest.mark.parametrize(
    ("made", "regular"),
    [
        ("tiling(4.4.4.4)", "square"),
        ("vertices(3.3.3.3.3.3)", "triangular"),
        ("tiling(3.3.3.3.3.3)", "honeycomb"),
        ("vertices(6.6.6)", "honeycomb"),
    ],
)
@pytest.mark.parametrize(
    ("text", "by", "n"),
    [
        ("free", "area", 12),
        ("tree", "area", 16),
        ("one-sided", "area,symmetries,holes", 9),
        ("snake & symmetric(mirror)", "area,full-site-perimeter", 10),
        ("free & polygon", "perimeter,area", 10),
        ("degree(3) <= 1", "full-site-perimeter,area", 9),
    ],
)
def test_a_construction_gives_a_regular_lattice(made, regular, text, by, n):
    assert count(text, by, n, lattice=made).terms == count(text, by, n, lattice=regular).terms != ()


def test_the_bonds_of_the_honeycomb_are_the_kagome_lattice():
    for text in "all", "free", "snake":
        assert count(text, n=11, lattice="bonds(honeycomb)").terms == count(text, n=11, lattice="kagome").terms
    # Three bonds at a vertex all touch each other, but close no cycle.
    assert [count("tree", n=3, lattice=each)[3] for each in ("bonds(honeycomb)", "kagome")] == [14, 12]


@pytest.fixture(scope="module")
def random_lattice(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lattices")

    @cache
    def of_seed(seed):
        random = Random(seed)
        for attempt in integers():
            if len((plain := PlainLattice(random)).sites) <= 8 and 0 < len(plain.steps) <= 4 * len(plain.sites):
                (path := folder / f"{seed}-{attempt}.json").write_text(plain.text())
                try:
                    if not lattice_called(path).why_no_group:
                        return plain, str(path)
                except InputError as error:
                    assert "disconnected" in str(error)
        raise AssertionError

    return of_seed


def as_terms(keys):
    return tuple(sorted((*key, number) for key, number in Counter(keys).items()))


@pytest.mark.parametrize("seed", range(24))
def test_random_lattices_agree_with_plain_growth(seed, random_lattice):
    plain, path = random_lattice(seed)
    values = {shape: plain.statistics(shape) for shape in plain.shapes(500)}
    n, trees = max(map(len, values)), list(filter(plain.is_tree, values))
    assert len(lattice_called(path).group) == len(plain.isometries)
    assert count("all", BY_ALL, n, lattice=path).terms == as_terms(values.values())
    for text, members, only_rotations in ("free", values, False), ("one-sided & tree", trees, True):
        orbits = {plain.orbit(shape, only_rotations): values[shape] for shape in members}
        assert count(text, "area,symmetries", n, lattice=path).terms == as_terms(x[:2] for x in orbits.values())
        listed = [at_the_origin(plain.points_of(shape.cells)) for shape in polyzoo.list(text, n=n, lattice=path)]
        assert Counter(plain.orbit(x, only_rotations) for x in listed) == Counter(x for x in orbits if len(min(x)) == n)
    d = len(plain.sites[0])
    mirrored = [x for x in values if any(np.linalg.matrix_rank(m - np.eye(d)) == 1 for m, _ in plain.fixing(x))]
    if mirrored:
        assert count("symmetric(mirror)", n=n, lattice=path).terms == as_terms((len(x),) for x in mirrored)


def require_methods_agree(lattice, monkeypatch):
    monkeypatch.setattr(shortcut, "_SPLITS_A_SECOND", 1e6)
    monkeypatch.setattr(shortcut, "_MOST_SPLITS", 40)
    n = largest_area(lattice, 1e6)
    for text in "all", "tree":
        expected = count(text, n=n, lattice=lattice.name, method="exhaustive").terms
        if text == "all":
            assert count(text, n=n, lattice=lattice.name, method="shortcut").terms == expected
        if lattice.graph.dimension == 2:
            try:
                assert count(text, n=n, lattice=lattice.name, method="transfer").terms == expected
            except LimitError:  # its signature holds only the smallest shapes
                assert count(text, n=2, lattice=lattice.name, method="transfer").terms == expected[:2]
    groups = lattice.subgroups[1:] if lattice.has_few_symmetries and not lattice.is_regular else []
    for group in Random(0).sample(groups, min(len(groups), 4)):
        query = Query(fixed_by(group, class_on("all", lattice.name)), (AREA,), n + 1)
        table = counted(METHODS, query, named="exhaustive").table
        assert counted(METHODS, query, named="shortcut").table == table
        small = counted(METHODS, query._replace(n=n - 1), named="uncompiled").table
        assert small == {key: number for key, number in table.items() if key[0] < n}


@pytest.mark.parametrize("seed", range(24))
def test_the_methods_agree_on_random_lattices(seed, random_lattice, monkeypatch):
    require_methods_agree(lattice_called(random_lattice(seed)[1]), monkeypatch)


@pytest.mark.parametrize(
    "name",
    [
        "honeycomb",
        "king",
        "cubic",
        "hypercubic(5)",
        "knight",
        "polystick",
        "bonds(king)",
        "polycairo",
        "tiling(4.6.12)",
    ],
)
def test_the_methods_agree(name, monkeypatch):
    require_methods_agree(lattice_called(name), monkeypatch)


def test_a_sweep_with_signatures_of_two_words():
    assert count("all", n=16, lattice="tiling(6.6.6)", method="transfer")[16] == 4474080844  # A001207


@pytest.mark.parametrize(
    ("lattice", "text", "by", "n"),
    [
        ("cubic", "convex", "area,surface,width,height,depth", 6),
        ("cubic", "free & depth-convex & row-convex", "area,symmetries", 6),
        ("cubic", "free & width <= 2 & depth <= 2", "area", 6),
        ("cubic", "one-sided & directed & not tree", "area,leaves", 5),
        ("cubic", "directed & symmetric(third-turn)", "area", 5),
        ("cubic", "column-convex & symmetric(mirror) & not convex", "area,full-site-perimeter", 6),
        ("cubic", "up-to(half-turn) & snake", "area,width + height + depth", 6),
        ("cubic", "up-to(inversion) & height == 2", "area,width", 5),
        ("cubic", "strip(2) & symmetric(quarter-turn)", "area", 6),
        ("hypercubic(4)", "convex & directed", "area,surface,depth", 5),
        ("hypercubic(4)", "free & tree", "area,symmetries,degree(3)", 4),
        ("hypercubic(4)", "free & height == 2", "area", 3),
        ("hypercubic(4)", "up-to(quarter-turn)", "area", 3),
        ("polystick", "free & tree & leaves >= 3", "area,2*degree(2) - leaves", 6),
        ("polystick", "up-to(vertical-axis, horizontal-axis) & not snake", "area", 5),
        ("bonds(triangular)", "tree", "area,full-site-perimeter", 4),
        ("polycairo", "up-to(vertical-axis)", "area", 5),
        ("polycairo", "symmetric(diagonal) & free", "area,perimeter", 6),
        ("kagome", "one-sided & holes == 0", "area,half-perimeter", 7),
        ("tiling(4.8.8)", "all", "area,holes,perimeter", 5),
        ("knight", "symmetric(quarter-turn)", "area", 5),
    ],
)
def test_requests_agree_with_the_definitions(lattice, text, by, n):
    assert count(text, by, n, lattice=lattice).terms == plain_terms(text, by, n, lattice=lattice_called(lattice)) != ()


@pytest.mark.parametrize(
    ("lattice", "text", "n"),
    [("cubic", "directed & convex", 5), ("cubic", "symmetric(inversion)", 6), ("polykite", "symmetric(mirror)", 6)],
)
def test_lists_and_samples(lattice, text, n):
    expected = sorted(tuple(sorted(cells)) for cells in plain_members(text, n, lattice_called(lattice)))
    assert expected and sorted(shape.cells for shape in polyzoo.list(text, n=n, lattice=lattice)) == expected
    assert {shape.cells for shape in polyzoo.sample(text, n=n, count=20, seed=1, lattice=lattice)} <= set(expected)


def test_a_box_or_the_surface_bounds_a_polycube():
    in_a_box = count("height <= 2 & depth <= 3", "width,height,depth", 1, lattice="cubic")
    assert in_a_box[1, 2, 3] == count("height == 2", "width", 3)[3] == 15
    by_surface = Counter()
    for _, surface, number in plain_terms("all", "area,surface", 6, lattice=lattice_called("cubic")):
        by_surface[surface] += number
    assert count("all", "surface", 22, lattice="cubic").terms == tuple(
        x for x in sorted(by_surface.items()) if x[0] <= 22
    )
    assert count("all", "full-site-perimeter", 14, lattice="cubic").terms == ((6, 1), (10, 3), (13, 12), (14, 3))


def test_the_site_perimeter_bounds_a_polystick():
    table = plain_terms("all", "area,full-site-perimeter", 7, lattice=lattice_called("polystick"))
    expected = sorted((sites, area, number) for area, sites, number in table if sites <= 10)
    assert list(count("all", "full-site-perimeter,area", 10, lattice="polystick").terms) == expected
    assert count("area <= 0", lattice="polystick").terms == ()


def test_functions_moments_and_other_names():
    def is_flat(shape):
        return len({z for _, _, z in shape}) == 1

    assert count("all", n=5, lattice="cubic", where=is_flat).sequence() == [1, 2, 6, 19, 63]
    assert count("all", ["size", is_flat], 3, lattice="polycube")[3, 1] == 6
    assert count("all", n=3, lattice="cubic", total="surface").sequence() == [6, 30, 210]
    assert polyzoo.moments("all", "surface", "area", 3, lattice="cubic").rows[-1] == (3, 14, 0)
    with pytest.raises(UnsupportedError, match="by='area'"):
        polyzoo.moments("all", "surface", lattice="cubic")


@pytest.mark.parametrize(
    ("lattice", "text", "by", "why"),
    [
        ("cubic", "polygon", "area", "tunnels"),
        ("cubic", "step(top > 0)", "area", "A rule on columns"),
        ("cubic", "all", "area,copies(##)", "not defined for polycubes"),
        ("polystick", "all", "area,perimeter", "no area"),
        ("knight", "width <= 2", "area", "leave out a column"),
        ("kagome", "symmetric(quarter-turn)", "area", "no such symmetry"),
        ("tiling(3.3.3.3.6)", "up-to(mirror)", "area", "no such symmetry"),
        ("hypercubic(6)", "symmetric(mirror)", "area", "3,840"),
        ("bonds(hypercubic(6))", "free", "area", "3,840"),
    ],
)
def test_what_has_no_meaning_says_so(lattice, text, by, why):
    with pytest.raises(UnsupportedError, match=why):
        count(text, by, 3, lattice=lattice)


def test_what_belongs_to_space_names_its_lattice():
    for text, by in ("depth-convex", "area"), ("all", "area,depth"), ("symmetric(inversion)", "area"):
        with pytest.raises(InputError, match="lattice='cubic'"):
            count(text, by)

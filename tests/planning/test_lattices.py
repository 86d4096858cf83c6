"""Every lattice and kind of shape, through whichever method takes it."""

import pytest
from random_classes import random_lattice_request
from reference import PUBLISHED_ON_LATTICES, plain_members, plain_terms

import polyzoo
from polyzoo import InputError, UnsupportedError, count
from polyzoo.geometry.lattices.catalogue import lattice_named

SMALL = {"square": 7, "triangular": 6, "honeycomb": 9, "king": 5}
QUICK = {"polyhex": 15, "polyiamond": 22, "king": 11, "square": 18}
LISTED = {"l-convex": 8, "z-convex": 8, "staircase": 11}


@pytest.mark.parametrize("record", PUBLISHED_ON_LATTICES, ids=lambda record: record["source"])
def test_published_series(record):
    n = min(
        record["n"],
        QUICK[record["lattice"]],
        LISTED.get(record["class"], 99),
        15 if record["by"] == "perimeter" else 99,
    )
    expected = tuple((*key, int(term)) for *key, term in record["terms"] if key[0] <= n and int(term))
    assert count(record["class"], record["by"], n, lattice=record["lattice"]).terms == expected


@pytest.mark.parametrize("seed", range(60))
def test_random_requests_agree_with_the_definitions(seed):
    lattice, text, by = random_lattice_request(seed)
    expected = plain_terms(text, by, SMALL[lattice], lattice=lattice_named(lattice))
    assert count(text, by, SMALL[lattice], lattice=lattice).terms == expected


@pytest.mark.parametrize(
    ("lattice", "text"),
    [
        ("square", "snake & directed"),
        ("square", "holes == 1"),
        ("triangular", "diagonal-convex"),
        ("triangular", "symmetric(third-turn)"),
        ("honeycomb", "all"),
        ("honeycomb", "symmetric(half-turn)"),
        ("king", "convex & height <= 3"),
        ("king", "tree"),
    ],
)
def test_lists_and_samples(lattice, text):
    n = SMALL[lattice] - (text == "symmetric(half-turn)")
    expected = sorted(tuple(sorted(cells)) for cells in plain_members(text, n, lattice_named(lattice)))
    assert expected and sorted(shape.cells for shape in polyzoo.list(text, n=n, lattice=lattice)) == expected
    assert {shape.cells for shape in polyzoo.sample(text, n=n, count=20, seed=1, lattice=lattice)} <= set(expected)


def test_rings_around_each_kind_of_centre():
    """The smallest shapes with a hole: a ring of 6 hexagons, one of 12 triangles, and a king's diamond."""
    assert count("symmetric(sixth-turn)", n=7, lattice="polyhex").terms == ((1, 1), (6, 1), (7, 1))
    assert count("symmetric(third-turn) & holes == 1", n=12, lattice="polyiamond").terms == ((12, 2),)
    assert count("symmetric(quarter-turn)", n=4, lattice="king").terms == ((1, 1), (4, 2))


@pytest.mark.parametrize("lattice", ["triangular", "honeycomb", "king"])
def test_the_uncompiled_search(lattice):
    for text in "all", "symmetric(half-turn)":
        found = count(text, n=SMALL[lattice], lattice=lattice, method="uncompiled")
        assert found.terms == plain_terms(text, "area", SMALL[lattice], lattice=lattice_named(lattice))


def test_either_site_perimeter_may_come_first():
    assert count("column-convex & directed", "site-perimeter", 6).sequence() == [1, 3, 12, 54, 260]
    for text, by, n, area in ("directed", "site-perimeter", 4, 6), ("all", "full-site-perimeter", 8, 7):
        expected = sorted(
            (size, area, number) for area, size, number in plain_terms(text, ["area", by], area) if size <= n
        )
        assert list(count(text, [by, "area"], n).terms) == expected


def test_few_turns():
    assert count("k-convex(0)", n=4).sequence() == [1, 2, 2, 2]
    assert count("k-convex(1)", n=7).terms == count("l-convex", n=7).terms
    assert count("k-convex(1000000)", n=7).terms == count("convex", n=7).terms
    assert count("z-convex & symmetric(half-turn)", n=7).method == "listing"


def test_names_and_titles():
    found = count("all", n=3, lattice=" Polyiamond ")
    assert found.lattice == "honeycomb" and str(found).startswith("all on the honeycomb lattice (polyiamonds), by area")
    assert count("all", "perimeter", 5, lattice="honeycomb").sequence() == [2, 3, 6]
    with pytest.raises(InputError, match=r"'triangular' or 'polyhex'.*'honeycomb' or 'polyiamond'"):
        count("all", lattice="hexagonal")
    with pytest.raises(InputError, match="lattice='triangular'"):
        count("symmetric(third-turn)")


@pytest.mark.parametrize(
    ("lattice", "text", "by", "why"),
    [
        ("king", "polygon", "area", "no edges or holes"),
        ("king", "all", "area,perimeter", "no edges or holes"),
        ("honeycomb", "all", "half-perimeter", "odd perimeter"),
        ("honeycomb", "step(top > 0)", "area", "no columns"),
        ("honeycomb", "all", "area,count(top > 0)", "no columns"),
        ("triangular", "symmetric(quarter-turn)", "area", "right angle"),
        ("triangular", "not bargraph", "area", "right angle"),
    ],
)
def test_what_has_no_meaning_is_refused_with_the_reason(lattice, text, by, why):
    with pytest.raises(UnsupportedError, match=why):
        count(text, by, lattice=lattice)

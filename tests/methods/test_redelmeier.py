import pytest
from random_classes import random_class
from reference import ZOO, plain_terms, published

from polyzoo import count
from polyzoo.geometry.conditions import CONDITIONS
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.geometry.lattices.triangular import TRIANGULAR
from polyzoo.geometry.properties import UpToSymmetry
from polyzoo.geometry.statistics import AREA
from polyzoo.language.parse import parse_class
from polyzoo.methods.redelmeier.searches import pieces_in_rows
from polyzoo.planning.limits import request_for
from polyzoo.planning.request import Query

EVERYTHING = "complete,width,height,perimeter"


@pytest.mark.parametrize(
    "text",
    [
        *(each.name for each in CONDITIONS if each.tests.get(SQUARE) and not isinstance(each, UpToSymmetry)),
        "all",
        "strip(3) & width != 2",
        "vertical >= 4 & perimeter <= 15",
    ],
)
def test_the_kernel_follows_the_definitions(text):
    assert count(text, EVERYTHING, 8, method="exhaustive").terms == plain_terms(text, EVERYTHING, 8)


@pytest.mark.parametrize("seed", range(30))
def test_compiled_rules_follow_the_definitions(seed):
    text = random_class(seed)
    assert count(text, "complete", 6, method="exhaustive").terms == plain_terms(text, "complete", 6)


@pytest.mark.parametrize("record", ZOO, ids=lambda record: record["class"])
def test_the_zoo(record):
    assert count(record["class"], n=12, method="exhaustive").sequence() == record["area_from_1"][:12]
    assert (
        count(record["class"], "half-perimeter", 8, method="exhaustive").sequence() == record["half_perimeter_from_2"]
    )


@pytest.mark.parametrize("text", ["all", "polygon"])
def test_it_sees_every_shape_of_a_perimeter(text):
    assert count(text, "half-perimeter", 10, method="exhaustive").sequence() == published(text, "half-perimeter")[:9]


def test_it_sees_every_shape_of_a_box():
    # OEIS A059525: the connected subgraphs of the 4 × 4 grid.
    terms = count("height <= 4", "width,height", 4, method="exhaustive").terms
    assert sum((5 - width) * (5 - height) * number for width, height, number in terms) == 11506


@pytest.mark.parametrize("symmetry", ["half-turn", "quarter-turn", "vertical-axis", "diagonal"])
def test_symmetric_shapes_with_and_without_a_compiler(symmetry):
    text = f"symmetric({symmetry})"
    assert count(text, n=14, method="uncompiled").terms == count(text, n=14, method="exhaustive").terms
    for pruned in (f"{text} & {each}" for each in ["polygon", "convex", "column-convex"]):
        assert count(pruned, n=9, method="exhaustive").terms == plain_terms(pruned, "area", 9)


@pytest.mark.parametrize(
    ("lattice", "bound"),
    [
        (SQUARE, "site-perimeter <= 4"),
        (SQUARE, "site-perimeter == 5 & symmetric(diagonal)"),
        (TRIANGULAR, "south-only <= 1"),
        (TRIANGULAR, "southwest-only == 0"),
        (TRIANGULAR, "right-site-perimeter <= 2"),
    ],
)
def test_shapes_past_a_bound_on_their_sites_are_not_counted_elsewhere(lattice, bound):
    text = f"directed & {bound}"
    assert count(text, n=6, lattice=lattice.name, method="exhaustive").terms == plain_terms(
        text, "area", 6, None, lattice
    )


@pytest.mark.parametrize(("n", "pieces"), [(12, 1), (13, 101), (16, 101), (17, 9001)])
def test_directed_hexagons_keep_the_pieces_that_checkpoints_count(n, pieces):
    assert pieces_in_rows(request_for(Query(parse_class("directed", TRIANGULAR), (AREA,), n))) == pieces

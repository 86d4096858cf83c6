"""A lattice that states only its steps, and that no other module has heard of."""

from contextlib import suppress

import pytest
from reference import plain_terms

import polyzoo
from polyzoo import InputError, UnsupportedError, count
from polyzoo.api.arguments import class_on
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.named import Named
from polyzoo.geometry.statistics import AREA
from polyzoo.methods.catalogue import METHODS
from polyzoo.planning.counting import Counting
from polyzoo.planning.method import Declined
from polyzoo.planning.request import Query
from polyzoo.runtime.resources import Resources

FIXED = [1, 4, 28, 234, 2162, 20972]  # OEIS A030444
FREE = [1, 1, 6, 35, 290]  # OEIS A030446


@pytest.fixture(scope="module")
def knight():
    yield Lattice("knight", forward=((1, 2), (2, 1), (2, -1), (1, -2)), shape="polyknight", growth=12)
    del Named._made[Lattice, "knight"]


def test_its_shapes_are_counted(knight):
    assert count("all", n=6, lattice="knight").sequence() == FIXED
    assert len(knight.group) == 8
    assert count("free", n=5, lattice="polyknight").sequence() == FREE


def test_each_method_is_right_or_declines(knight):
    task, counted_by = Counting(METHODS).task, set()
    request = task.subject_of(Query(class_on("all", "knight"), (AREA,), 5))
    for method in filter(task.is_done_by, METHODS):
        with suppress(Declined):
            for offer in task.offers_of(method, request):
                assert offer.run(Resources(jobs=1)) == {(n,): term for n, term in enumerate(FIXED[:5], 1)}
                counted_by.add(method.name)
    assert "exhaustive" in counted_by and counted_by.isdisjoint({"layers", "transfer", "heaps"})


@pytest.mark.parametrize(
    ("text", "by"),
    [
        ("tree", "area"),
        ("snake", "area,full-site-perimeter"),
        ("symmetric(half-turn)", "area"),
        ("symmetric(diagonal)", "area"),
        ("one-sided & not tree", "area,symmetries"),
    ],
)
def test_what_needs_only_a_graph(text, by, knight):
    assert count(text, by, 4, lattice="knight").terms == plain_terms(text, by, 4, lattice=knight)


def test_its_shapes_are_listed_and_sampled(knight):
    shapes = {shape.cells for shape in polyzoo.list("all", n=3, lattice="knight")}
    assert len(shapes) == 28
    assert {shape.cells for shape in polyzoo.sample("all", n=3, count=5, seed=1, lattice="knight")} <= shapes


@pytest.mark.parametrize(
    ("text", "by"), [("polygon", "area"), ("all", "perimeter"), ("bargraph", "area"), ("width <= 2", "area")]
)
def test_what_needs_a_missing_fact_is_refused(text, by, knight):
    with pytest.raises((InputError, UnsupportedError), match="knight"):
        count(text, by, lattice="knight")

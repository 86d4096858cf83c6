import re

import pytest
from reference import plain_terms

import polyzoo
from polyzoo import LimitError, UnsupportedError, count, solve
from polyzoo.evidence import CONJECTURED, DERIVED
from polyzoo.geometry.conditions import COLUMN_CONVEX
from polyzoo.geometry.statistics import AREA, HALF_PERIMETER, WIDTH
from polyzoo.geometry.symmetry import IDENTITY, TRANSPOSE
from polyzoo.language.parse import parse_class, parse_statistics
from polyzoo.methods.catalogue import METHODS
from polyzoo.planning import counting
from polyzoo.planning.cost import Cost
from polyzoo.planning.counting import counted
from polyzoo.planning.limits import request_for
from polyzoo.planning.method import Method, Offer
from polyzoo.planning.request import Query
from polyzoo.runtime.resources import Resources


class Toy(Method):
    """It records what it is asked, and says that there is one shape, whose statistics are all 3."""

    conditions, statistics = frozenset({COLUMN_CONVEX}), frozenset({AREA, HALF_PERIMETER, WIDTH})
    symmetries = (IDENTITY, TRANSPOSE)

    def __init__(self, name, cost, evidence=DERIVED):
        self.title = self.name = name
        self.cost, self.evidence, self.asked = cost, evidence, []

    def count(self, request):
        self.asked.append((str(request.shapes), request.by, request.n))
        yield Offer(self.cost, self.evidence, lambda resources: {(3,) * len(request.by): 1})


def query(text, by, n=9):
    return Query(parse_class(text), parse_statistics(by), n)


def test_the_cheapest_offer_that_fits_wins_and_brings_its_evidence():
    methods = [Toy("slow", Cost(9, 0)), Toy("huge", Cost(1, 1e30)), Toy("right", Cost(2, 0), CONJECTURED)]
    assert counted(methods, query("all", "area"))[:3] == ("right", {(3,): 1}, CONJECTURED)


def test_a_family_sees_only_the_reduced_request():
    toy = Toy("toy", Cost(0, 0))
    assert counted([toy], query("row-convex & height <= 4", "perimeter,height")).table == {(6, 3): 1}
    assert toy.asked == [("column-convex & width <= 4", (HALF_PERIMETER, WIDTH), 4)]


@pytest.mark.parametrize(
    ("text", "by", "reason"),
    [
        ("all", "area,vertical", "does not follow the vertical"),
        ("horizontal <= 3", "area", "does not follow the horizontal"),
        ("polygon", "area", "does not know the condition 'polygon'"),
        ("step(top > 0)", "area", "takes no column rules"),
    ],
)
def test_a_family_is_never_asked_what_it_does_not_know(text, by, reason):
    toy = Toy("toy", Cost(0, 0))
    with pytest.raises(UnsupportedError) as refusal:
        counted([toy], query(text, by))
    assert refusal.value.reasons == [f"toy: It {reason}."]
    assert all(asked != (str(parse_class(text)), parse_statistics(by), 9) for asked in toy.asked)


@pytest.mark.parametrize(
    ("call", "text", "by", "lattice", "nearest"),
    [
        (count, "klarner", "area,width", "square", ("klarner", "area")),
        (count, "klarner & height <= 3", "area", "square", ("klarner", "area")),
        (count, "multi-directed & directed", "area,width", "triangular", ("multi-directed", "area")),
        (polyzoo.list, "klarner & polygon", "area", "square", ("polygon", "area")),
        (polyzoo.sample, "multi-directed & tree", "area", "triangular", ("tree", "area")),
    ],
)
def test_a_refusal_names_a_request_that_works(call, text, by, lattice, nearest):
    with pytest.raises(UnsupportedError) as refusal:
        call(text, by, 4, lattice=lattice)
    message = str(refusal.value)
    assert message.startswith("polyzoo cannot ") and message.count(". ") == 1 and "\n" not in message
    other, place, statistics = re.search(r" is '(.*)'(?: on the (\w+) lattice)? by (.*)\.$", message).groups()
    assert call(other, statistics, 4, lattice=place or "square")
    assert place or (other, statistics) == nearest


def test_an_unsolved_class_gets_each_reason_only_on_request():
    plain, explained = (solve("z-convex", "area,width", 3, explain=wanted) for wanted in (False, True))
    assert plain.reason.startswith("polyzoo can count 'z-convex' by area,width, but has no way to derive")
    assert "strips: It " in explained.format() and "strips: It " not in plain.format()
    assert "\n" not in plain.format("maple")


def test_a_rough_estimate_is_replaced_by_timing(monkeypatch):
    """The toy takes 0.1 s at size 1, and three times as long at each further size."""
    toy = Toy("toy", Cost(1e12, 0, is_rough=True))
    monkeypatch.setattr(counting, "seconds_taken", lambda work: 0.1 * 3 ** (toy.asked[-1][2] - 1))
    assert counted([toy], query("all", "area", 15), Resources(jobs=1)).method == "toy"
    with pytest.raises(LimitError, match=r"The most that fits is `n=15`"):
        counted([toy], query("all", "area", 16), Resources(jobs=1))


def test_a_search_that_the_site_perimeter_prunes_is_estimated_roughly():
    chooser = counting.Counting(METHODS)
    for text, by, is_rough in ("free", "full-site-perimeter", True), ("free", "area", False):
        assert chooser.best(request_for(query(text, by, 14))).offer.cost.is_rough == is_rough


def test_a_count_that_is_slower_than_estimated_stops_earlier(monkeypatch):
    asked = query("column-convex", "area,width", 4000)
    estimated = counting.affordable_size(METHODS, asked, 8)
    for seconds, expected in (0.9, estimated), (4, pytest.approx(counting.affordable_size(METHODS, asked, 2), abs=3)):
        monkeypatch.setattr(counting, "seconds_taken", lambda work, seconds=seconds: seconds)
        assert counting.size_in_time(METHODS, asked, 8) == expected


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [(["sample", "directed", "-n", 10**6, "--count", 10**6], "--count "), (["zoo", "-n", 1000], "-n ")],
)
def test_huge_jobs_are_refused_before_they_start(cli, arguments, advice):
    code, out, error = cli(*arguments)
    assert (code, out) == (2, "") and re.search(rf"that fits (at this size )?is {advice}\d+\.", error)


@pytest.mark.parametrize(("text", "is_told"), [("bargraph", True), ("directed", False), ("stack & ne-directed", False)])
def test_site_perimeter_points_to_the_full_one(text, is_told, caplog):
    count(text, "area,site-perimeter", 3)
    assert ("full-site-perimeter" in caplog.text) == is_told


@pytest.mark.parametrize(
    "text", ["row-convex & nw-directed & height <= 3", "diagonal-convex & se-directed", "sw-directed"]
)
def test_shapes_found_in_another_orientation_are_turned_back(text):
    drawn = polyzoo.sample(text, n=7, count=30, seed=1)
    assert all(polyzoo.classify(shape, text).belongs for shape in drawn)
    assert count(text, "area,horizontal", 7).terms == plain_terms(text, "area,horizontal", 7)


def test_a_derivation_says_that_it_transposed():
    assert "transposed first" in solve("row-convex", explain=True).format()
    assert "transposed" not in solve("column-convex", explain=True).format()

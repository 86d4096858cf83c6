"""Every offer of every method is run, whichever the chooser would take, and held against plainly grown shapes.

An offer is known by the line that makes it. The two sweeps make several on one line, so their plans are told apart too.
"""

import ast
import inspect
import pkgutil
import sys
from contextlib import suppress
from functools import cache
from importlib import import_module
from itertools import islice
from pathlib import Path
from random import Random

import pytest
from random_classes import random_column_request, random_lattice_request, random_mixture, random_named_request
from reference import plain_members, plain_terms, published

import polyzoo.methods
from polyzoo import InputError, count
from polyzoo.api.arguments import class_on
from polyzoo.equations.checking import expansion
from polyzoo.geometry.lattices.catalogue import GRIDS
from polyzoo.language.parse import parse_statistics
from polyzoo.methods.catalogue import METHODS
from polyzoo.methods.columns import method as columns
from polyzoo.methods.transfer import method as sweeps
from polyzoo.methods.transfer import rules
from polyzoo.methods.transfer.parallel import schedule
from polyzoo.planning.counting import Counting
from polyzoo.planning.limits import request_for
from polyzoo.planning.members import LISTING, SAMPLING
from polyzoo.planning.method import Declined, Offer
from polyzoo.planning.request import Band, Budget, Moment, Query
from polyzoo.planning.solving import SOLVING
from polyzoo.planning.substitution import Substitution
from polyzoo.runtime.resources import Resources

AREA = {"square": 7, "triangular": 5, "honeycomb": 8, "king": 4, "kagome": 7, "cubic": 4}
HALF_PERIMETER = 5  # such shapes have at most 6 cells
KLARNERS_CONSTANT = 4.0626
REQUESTS_TO_COUNT, REQUESTS_TO_LIST, REQUESTS_TO_SOLVE = 60, 12, 8
FEWER = {"formula": 2, "listing orbits": 15}  # these take most of a second a request

RARE = [
    ("square", "directed", ["area"], None),
    ("square", "bargraph & height <= 3", ["area"], "width"),
    ("square", "strip(2)", ["area", "symmetries", "diagonal-height"], None),
    ("square", "strip(3) & symmetric(diagonal) & symmetric(antidiagonal) & k-convex(0)", ["area", "symmetries"], None),
    ("square", "multi-directed", ["area"], None),
    ("triangular", "multi-directed", ["area"], None),
    ("square", "antidiagonal-convex", ["area"], None),
    ("square", "stacked-directed", ["area"], None),
    ("square", "l-convex", ["area"], None),
    ("square", "z-convex", ["half-perimeter"], None),
    ("square", "most-runs <= 2", ["area"], None),
    ("triangular", "polygon", ["area", "widest-gap"], None),
    ("square", "bargraph & count(top < 0) <= 1", ["area", "half-perimeter", "width"], None),
    ("square", "bargraph & count(top < 0) <= 1", ["area"], None),
    ("square", "polygon & height <= 2", ["area"], "perimeter"),
    ("square", "symmetric(half-turn)", ["area"], None),
    ("square", "symmetric(diagonal)", ["area"], None),
    ("square", "symmetric(quarter-turn)", ["area"], None),
    ("square", "avoids(#./.#) & long-side <= 4", ["area", "short-side"], None),
    ("square", "convex", ["area", "full-site-perimeter"], None),
    ("square", "convex & full-site-perimeter <= 11", ["area"], None),
    ("square", "snake", ["area", "copies(#.#)"], None),
    ("square", "tree", ["area"], None),
    ("honeycomb", "all", ["area"], None),
    ("kagome", "all", ["area"], None),
    ("cubic", "one-sided & tree", ["area", "symmetries"], "surface"),
]


def requests():
    """A lattice, a class, statistics and perhaps a total. First come some that chance would seldom give."""
    yield from RARE
    for seed in range(150):
        yield "square", *random_named_request(seed)
        if seed % 2:
            text, others, total = random_mixture(seed)
            yield "square", text, ["area", *others], total
            yield *random_lattice_request(seed), None
        if seed % 4 == 0:
            yield random_column_request(seed)


def query_of(lattice, text, by, total):
    shapes = class_on(text, lattice)
    moment = total and Moment(parse_statistics(total, shapes.lattice)[0], 1)
    n = AREA[lattice] if by[0] == "area" else HALF_PERIMETER
    return Query(shapes, parse_statistics(by, shapes.lattice), n, moment)


@cache
def expected(lattice, text, by, total):
    query = query_of(lattice, text, by, total)
    if not query.shapes.has_test:
        return {(area,): term for area, term in enumerate(published(text, lattice=lattice)[: query.n], 1)}
    terms = plain_terms(text, by, AREA[lattice], total, query.shapes.lattice)
    return {row[:-1]: row[-1] for row in terms if row[0] <= query.n}


def offered(task, method, asked, number_of_requests):
    """The first requests that the method has offers for, each with its query and those offers."""

    def found():
        for request in asked:
            with suppress(Declined, InputError):
                query = query_of(*request)
                if offers := task.offers_of(method, subject := task.subject_of(query)):
                    yield request, query, subject, offers

    return islice(found(), number_of_requests) if task.is_done_by(method) else ()


def check_counts(method):
    asked = ((lattice, text, tuple(by), total) for lattice, text, by, total in requests())
    number_of_requests = FEWER.get(method.title, REQUESTS_TO_COUNT)
    for request, query, subject, offers in offered(Counting([]).task, method, asked, number_of_requests):
        if isinstance(method, sweeps.TransferMatrix) and not subject.moment and method.takes(subject):
            offers += [sweeps.offer_of(subject, plan) for plan in sweeps.plans_of(subject)]
        for offer in offers if not subject.is_empty else ():
            table = Substitution(query.by, query.shapes.lattice).restored(offer.run(Resources(jobs=1)))
            if query.moment:
                table = {key[:-1]: total for key, total in table.items() if key[-1] == 1}
            assert table == expected(*request), request
        for recount in offers[0].recounts(Resources()) if not subject.is_empty else ():
            residues = Substitution(query.by, query.shapes.lattice).restored(recount.run(Resources(jobs=1)).table)
            assert residues == expected(*request), request


def check_shapes(method):
    asked = [(lattice, text, ("area",), None) for lattice, text, *_ in requests() if "strip" not in text]
    for task in LISTING, SAMPLING:
        for request, query, subject, offers in offered(task, method, asked, REQUESTS_TO_LIST):
            lattice, number = query.shapes.lattice, expected(*request).get((query.n,), 0)
            members = set(plain_members(request[1] if query.shapes.has_test else "all", query.n, lattice))
            for result in (offer.run(Resources(jobs=1)) for offer in offers if not subject.is_empty):
                found = [frozenset(lattice.outline(x)) for x in (result if task is LISTING else result(9, Random(1)))]
                assert set(found) <= members, request
                assert len(found) == len(set(found)) == number if task is LISTING else len(found) == 9 * bool(number)


def check_formulas(method):
    asked = [(lattice, text, ("area",), None) for lattice, text, *_ in requests() if "not" not in text]
    asked.append(("square", "z-convex", ("half-perimeter",), None))
    for request, query, _, offers in offered(SOLVING, method, asked, REQUESTS_TO_SOLVE):
        for answer in (answer for offer in offers for answer in offer.run(Resources())):
            assert not answer.formula or expansion(answer, query.n) == expected(*request), request


def check_bounds(method):
    shapes, by, *_ = query_of("square", "all", ["area"], None)
    for is_cylinder in False, True:
        with suppress(Declined):
            for offer in method.bound(Band(shapes, by, 4, is_cylinder)):
                assert 2.5 < offer.run(Resources()).lower < KLARNERS_CONSTANT
    with suppress(Declined):
        for offer in method.bound(Band(class_on("all", "king"), by, 6, True)) if method.lattices != GRIDS else ():
            assert 5 < offer.run(Resources()).lower < 7.11
    for offer in method.bound_below(Budget(shapes, by, 500)):
        assert 3 < offer.run(Resources()).lower < KLARNERS_CONSTANT
    for offer in method.bound_above(Budget(shapes, by, 20)):
        assert KLARNERS_CONSTANT < offer.run(Resources()).upper < 7


def lines_that_offer(path):
    nodes = ast.walk(ast.parse(Path(path).read_text(encoding="utf-8")))
    return {(path, x.lineno) for x in nodes if isinstance(x, ast.Call) and getattr(x.func, "id", None) == "Offer"}


def rule_sets():
    modules = (import_module(f"{rules.__name__}.{each.name}") for each in pkgutil.iter_modules(rules.__path__))
    kinds = {kind for module in modules for _, kind in inspect.getmembers(module, inspect.isclass)}
    return {x.__name__ for x in kinds if hasattr(x, "pruning_bounds") and x.__name__[0] != "_"}


COLUMN_PLANS = {"area", "half-perimeter", "width", "with a counter", "by residues"}


@pytest.fixture
def reached(monkeypatch):
    """It gathers the line of each offer that runs, and the kind of each plan."""
    found, make, add_columns, add_cells = set(), Offer.__init__, columns.ColumnPlan.count, schedule._Sweeps.totals

    def watched(offer, cost, evidence, run, *more, **named):
        caller = sys._getframe(1)
        line = caller.f_code.co_filename, caller.f_lineno
        make(offer, cost, evidence, lambda resources: found.add(line) or run(resources), *more, **named)

    def by_columns(plan, resources):
        found.add("by residues" if plan.by_residues else "with a counter" if plan.limits else plan.size_statistic.name)
        return add_columns(plan, resources)

    def by_cells(work, *arguments):
        found.update(type(each).__name__ for each in work.sweeps)
        return add_cells(work, *arguments)

    monkeypatch.setattr(Offer, "__init__", watched)
    monkeypatch.setattr(columns.ColumnPlan, "count", by_columns)
    monkeypatch.setattr(columns, "_LONG", 0)
    monkeypatch.setattr(schedule._Sweeps, "totals", by_cells)
    return found


FILES = sorted(filter(lines_that_offer, map(str, Path(polyzoo.methods.__file__).parent.rglob("*.py"))))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.rpartition("methods")[2])
def test_every_offer_is_reached_and_right(path, reached):
    for method in (each for each in METHODS if inspect.getfile(type(each)) == path):
        for check in check_counts, check_shapes, check_formulas, check_bounds:
            check(method)
    plans = COLUMN_PLANS if path == columns.__file__ else rule_sets() if path == sweeps.__file__ else set()
    assert (lines_that_offer(path) | plans) - reached == set()


def test_a_listed_orbit_counts_once_for_each_level_of_its_strip():
    text = "strip(3) & symmetric(diagonal) & symmetric(antidiagonal) & k-convex(0)"
    assert count(text, "area,symmetries", 3, method="exhaustive").terms == ((1, 8, 3),)
    terms = count("strip(2)", "area,symmetries,diagonal-height", 12).terms
    assert terms[:2] == ((1, 8, 1, 2), (2, 4, 2, 3))


def test_a_class_has_one_strip():
    with pytest.raises(InputError, match=r"not both strip\(2\) and strip\(3\)"):
        request_for(query_of("square", "strip(2) & strip(3)", ["area"], None))

"""Every fact that a statistic or a condition states, against its definition. A new one is tested here by itself."""

import pickle
from functools import cache
from math import log

import pytest
from reference import plain_terms, polyominoes

from polyzoo import count
from polyzoo.geometry.cells import unit_steps
from polyzoo.geometry.conditions import (
    COLUMN_CONVEX,
    CONDITIONS,
    NE_DIRECTED,
    NW_DIRECTED,
    PARTIALLY_DIRECTED,
    SE_DIRECTED,
)
from polyzoo.geometry.lattices.catalogue import LATTICES, WITH_COLUMNS
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.geometry.space import IN_SPACE
from polyzoo.geometry.statistics import FULLEST_COLUMN, HEIGHT, STATISTICS, WIDTH
from polyzoo.geometry.symmetry import IDENTITY, MIRROR, TRANSPOSE
from polyzoo.geometry.upper_bounds import tightened
from polyzoo.language.membership import contains
from polyzoo.language.parse import parse_class

TESTED = [condition for condition in (*CONDITIONS, *IN_SPACE) if condition.has_test]
MEASURED = [*STATISTICS, FULLEST_COLUMN]


def largest_area(lattice):
    """One with about a thousand shapes."""
    return 2 + int(log(2500, lattice.growth))


@cache
def shapes_on(lattice):
    """Each with the conditions that it meets."""
    found = [cells for area in range(1, largest_area(lattice) + 1) for cells in polyominoes(area, lattice)]
    there = [condition for condition in TESTED if lattice in condition.tests]
    return [(cells, frozenset(each for each in there if not each.failure(cells, lattice))) for cells in found]


@cache
def measured(statistic, cells, lattice):
    return statistic.of(cells, lattice)


def cases_of(statistic):
    return [
        (lattice, cells, met)
        for lattice in statistic.definitions
        for cells, met in shapes_on(lattice)
        if statistic.needs in {None, *met}
    ]


@pytest.mark.parametrize("lattice", list(LATTICES), ids=str)
def test_the_symmetries_form_a_group(lattice):
    steps = unit_steps(lattice.graph.dimension)
    basis = {each: list(map(each.of, steps)) for each in lattice.group}
    for first in lattice.group:
        assert list(map(first.inverse.of, basis[first])) == basis[IDENTITY]
        assert all(list(map(then.of, basis[first])) == basis[then.after(first)] for then in lattice.group)


@pytest.mark.parametrize("statistic", MEASURED, ids=str)
def test_a_statistics_values(statistic):
    cases = cases_of(statistic)
    for lattice in statistic.definitions:
        least = min(measured(statistic, cells, lattice) for there, cells, _ in cases if there is lattice)
        assert least >= statistic.least_on(lattice) >= statistic.least
        assert least == statistic.least_on(lattice) or lattice is not SQUARE
    for lattice, cells, _ in cases:
        value, whole = measured(statistic, cells, lattice), statistic.counted_as(lattice)
        assert value == whole.value({each: measured(each, cells, lattice) for each in whole.statistics})
        if statistic.parts and lattice is SQUARE:
            assert value == sum(measured(part, cells, lattice) for part in statistic.parts)


@pytest.mark.parametrize("lattice", list(LATTICES), ids=str)
def test_no_upper_bound_is_below_a_shapes_own_value(lattice):
    for cells, met in shapes_on(lattice):
        there = [each for each in MEASURED if lattice in each.definitions and each.needs in {None, *met}]
        values = {statistic: measured(statistic, cells, lattice) for statistic in there}
        upper_bound = tightened(values, met, lattice)
        assert {statistic: upper_bound[statistic] for statistic in values} == values, cells


@pytest.mark.parametrize("statistic", MEASURED, ids=str)
def test_a_statistics_images(statistic):
    for lattice, cells, _ in cases_of(statistic)[::7]:
        for symmetry in lattice.group:
            if image := statistic.image(symmetry):
                assert image.of(symmetry.image(cells), lattice) == measured(statistic, cells, lattice)


@pytest.mark.parametrize("condition", TESTED, ids=str)
def test_a_conditions_images_and_what_implies_it(condition):
    for lattice in condition.tests:
        for cells, met in shapes_on(lattice)[:: 1 if lattice is SQUARE else 5]:
            assert condition in met or met.isdisjoint(condition.implied_by)
            assert condition not in met or met.issuperset(condition.implies)
            for symmetry in lattice.group:
                if image := condition.image(symmetry):
                    assert (image.failure(symmetry.image(cells), lattice) is None) == (condition in met)


@pytest.mark.parametrize("lattice", list(WITH_COLUMNS), ids=str)
def test_column_rules_say_what_their_conditions_do(lattice):
    rules = {
        each: parse_class(text, lattice) for each in TESTED if lattice in each.tests and (text := each.rule_on(lattice))
    }
    for cells, met in shapes_on(lattice):
        if COLUMN_CONVEX in met:
            assert {each for each, rule in rules.items() if contains(rule, cells)} == met.intersection(rules), cells


@pytest.mark.parametrize("statistic", STATISTICS[1:], ids=str)
def test_a_count_by_it_follows_its_definition(statistic):
    lattice, text, by = next(iter(statistic.definitions)), str(statistic.needs or "all"), f"area,{statistic}"
    assert count(text, by, 5, lattice=lattice.name).terms == plain_terms(text, by, 5, lattice=lattice)


def test_images_are_found():
    assert (WIDTH.image(TRANSPOSE), WIDTH.image(MIRROR)) == (HEIGHT, WIDTH)
    assert (NE_DIRECTED.image(MIRROR), NW_DIRECTED.image(TRANSPOSE)) == (NW_DIRECTED, SE_DIRECTED)
    assert PARTIALLY_DIRECTED.image(TRANSPOSE) is None


def test_a_copy_from_another_process_is_the_same_value():
    values = [*MEASURED, *CONDITIONS, *IN_SPACE, *LATTICES]
    assert pickle.loads(pickle.dumps(values)) == values

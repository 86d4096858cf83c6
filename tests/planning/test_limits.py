"""The upper bounds that size every method's tables, against plainly grown shapes."""

import pytest
from random_classes import random_bounded_request
from reference import polyominoes

import polyzoo
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.geometry.statistics import AREA, HALF_PERIMETER, HEIGHT, HORIZONTAL, WIDTH
from polyzoo.language.membership import contains
from polyzoo.language.parse import parse_class
from polyzoo.planning.limits import request_for
from polyzoo.planning.request import Query


@pytest.mark.parametrize("seed", range(60))
def test_limits_hold_for_plainly_grown_shapes(seed):
    shapes = parse_class(random_bounded_request(seed)[0])
    by, n = [(AREA, 7), (HALF_PERIMETER, 5), (HALF_PERIMETER, 6), (HORIZONTAL, 3), (HEIGHT, 2)][seed % 5]
    try:
        upper_bound = request_for(Query(shapes, (by,), n)).upper_bound
    except polyzoo.InputError:
        upper_bound = request_for(Query(shapes, (by := AREA,), n := 6)).upper_bound
    for area in range(1, 9):
        for cells in polyominoes(area):
            if by.of(cells, SQUARE) <= n and contains(shapes, cells):
                assert all(
                    each.of(cells, SQUARE) <= upper_bound[each]
                    for each in upper_bound
                    if SQUARE in each.definitions and not each.needs
                ), cells


@pytest.mark.parametrize(("by", "n"), [(AREA, 7), (HALF_PERIMETER, 5)], ids=str)
def test_limits_are_reached(by, n):
    shapes = [cells for area in range(1, 8) for cells in polyominoes(area) if by.of(cells, SQUARE) <= n]
    upper_bound = request_for(Query(parse_class("all"), (by,), n)).upper_bound
    for statistic in AREA, WIDTH, HEIGHT, HALF_PERIMETER:
        assert upper_bound[statistic] == max(statistic.of(cells, SQUARE) for cells in shapes)

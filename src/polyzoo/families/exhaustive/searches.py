"""What each kernel of the exhaustive search is given, and how its shapes are read."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from math import inf, log, sqrt

import numpy as np

from polyzoo.families.exhaustive.boards import board_of, graph_of
from polyzoo.families.exhaustive.census import Search
from polyzoo.families.exhaustive.growth import Catch, Limits, grow
from polyzoo.families.exhaustive.on_graphs import Wanted, grow_on_graph
from polyzoo.families.exhaustive.placements import placements
from polyzoo.families.exhaustive.reach import (
    AXES,
    COMPILED_CONDITIONS,
    ON_GRAPHS,
    PRUNED_BY,
    ceilings_of,
    extent_of,
    grown_on_a_graph,
    has_no_hole,
    largest_in_rows,
    ring_radius,
    shapes_grown,
)
from polyzoo.families.exhaustive.symmetric import grow_symmetric
from polyzoo.families.exhaustive.tables import rule_tables
from polyzoo.geometry.cells import Cells
from polyzoo.geometry.conditions import FIXED_BY_ONE, POLYGON, SNAKE, TREE
from polyzoo.geometry.lattice import HONEYCOMB, SQUARE, TRIANGULAR
from polyzoo.geometry.statistics import (
    AREA,
    FULL_SITE_PERIMETER,
    HALF_PERIMETER,
    HEIGHT,
    HOLES,
    HORIZONTAL,
    PERIMETER,
    VERTICAL,
    WIDTH,
)
from polyzoo.geometry.symmetry import TRIVIAL
from polyzoo.planning.request import Request
from polyzoo.runtime.compiled import Array

_SPLIT_AREA, _SPLIT_ORBITS = 9, 5
_PIECES = ((2e6, 1), (2e8, 101), (inf, 9001))
"""In rows: up to so many shapes, so many pieces."""
_SUBTREES_A_PIECE, _SHARE_GROWN_AGAIN, _MOST_PIECES = 10, 0.005, 9001
_NO_CEILING = 1 << 40


def _ones(word: int) -> Iterator[int]:
    while word:
        yield (top := word.bit_length() - 1)
        word ^= 1 << top


def pieces_in_rows(request: Request) -> int:
    """Checkpoints of version 0.2.0 and before rest on this number. Directed hexagons count as many as squares."""
    if request.shapes.lattice is TRIANGULAR:
        most = {**request.most, HALF_PERIMETER: request.most[HORIZONTAL] + request.most[VERTICAL]}
        request = replace(request, shapes=replace(request.shapes, lattice=SQUARE), most=most)
    return next(pieces for most, pieces in _PIECES if shapes_grown(request) <= most)


class InRows(Search):
    """On the square lattice, where a row is a word; and for directed animals on the triangular one."""

    kernel = "rows"

    def __init__(self, request: Request) -> None:
        depth = _SPLIT_AREA if request.shapes.fixing_group == TRIVIAL else _SPLIT_ORBITS
        super().__init__(request, AXES, largest_in_rows(request), pieces_in_rows(request), depth)
        self.most = Limits(*map(ceilings_of(request).__getitem__, PRUNED_BY))
        self.triangular = request.shapes.lattice is TRIANGULAR
        tested = () if self.triangular else request.shapes.conditions  # there it grows only what is directed
        self.conditions = sum(1 << COMPILED_CONDITIONS.index(each) for each in tested if each not in FIXED_BY_ONE)
        self.rules = rule_tables(list(request.shapes.rules), self.most.height)
        group, reach = request.shapes.fixing_group, max(self.most.width, self.most.height)
        placed = placements(group, reach, has_no_hole(request.shapes)) if group != TRIVIAL else ()
        self.boards = [board_of(placement, reach) for placement in placed]

    def _grow(
        self, piece: int, counts: Array, members: Array, picks: Iterable[int] = ()
    ) -> tuple[int, Iterator[Cells]]:
        chosen = np.fromiter(picks, np.int64)
        catch = Catch(members, chosen, np.zeros((len(chosen), self.most.height + 2), np.int64))
        seen, tests = 0, (self.most, self.conditions, self.rules, bool(self.request.shapes.rules))
        share = (piece, self.pieces, self.depth)
        for board in self.boards:
            seen = grow_symmetric(board, *tests, self.strides, counts, catch, share, self.stop, seen)
        if not self.boards:
            seen = grow(*tests, self.triangular, self.strides, counts, catch, share, self.stop)
        return seen, (
            frozenset((x, y) for y, row in enumerate(rows.tolist()) for x in _ones(row)) for rows in catch.rows
        )


class OnGraph(Search):
    kernel = "graph"

    def __init__(self, request: Request) -> None:
        pieces = int(min(_MOST_PIECES, sqrt(_SHARE_GROWN_AGAIN * grown_on_a_graph(request) / _SUBTREES_A_PIECE))) | 1
        shapes, most, lattice = request.shapes, request.most, request.shapes.lattice
        width, height = (_NO_CEILING if lattice is HONEYCOMB else most[each] for each in (WIDTH, HEIGHT))
        self.wanted = Wanted(
            most[AREA],
            most.get(PERIMETER, _NO_CEILING),
            width,
            height,
            holes=most.get(HOLES, 0),
            sites=most[FULL_SITE_PERIMETER],
            tree=not shapes.conditions.isdisjoint({TREE, SNAKE}),
            snake=SNAKE in shapes.conditions,
        )
        self.counts_holes = POLYGON in shapes.conditions or HOLES in request.tracked
        reach = extent_of(request)
        placed = placements(shapes.fixing_group, reach, POLYGON in shapes.conditions, lattice, ring_radius(request))
        self.boards = [board_of(placement, reach, lattice) for placement in placed]
        self.graph = graph_of(self.boards[0].side, lattice)
        roots = sum(len(board.roots) for board in self.boards)
        depth = max(1, int(log(_SUBTREES_A_PIECE * pieces / roots, lattice.growth**shapes.share)))
        super().__init__(request, ON_GRAPHS, {each: request.most[each] for each in request.tracked}, pieces, depth)

    def _grow(
        self, piece: int, counts: Array, members: Array, picks: Iterable[int] = ()
    ) -> tuple[int, Iterator[Cells]]:
        chosen, side = np.fromiter(picks, np.int64), self.boards[0].side
        catch = Catch(members, chosen, np.zeros((len(chosen), self.wanted.area), np.int64))
        seen, share = 0, (piece, self.pieces, self.depth)
        for board in self.boards:
            seen = grow_on_graph(
                board, self.graph, self.wanted, self.counts_holes, self.strides, counts, catch, share, self.stop, seen
            )
        return seen, (
            frozenset((cell % side - side // 2, cell // side - side // 2) for cell in cells.tolist() if cell)
            for cells in catch.rows
        )

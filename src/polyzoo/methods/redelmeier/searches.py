"""What each kernel of the exhaustive search is given, and how its shapes are read."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf, log, sqrt

import numpy as np

from polyzoo.geometry.cells import EAST, NORTH, SOUTH, WEST, Cell, Cells
from polyzoo.geometry.conditions import FIXED_BY_ONE, POLYGON, SNAKE, TREE
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.geometry.space import DIRECTED_IN_SPACE, InSpace
from polyzoo.geometry.statistics import (
    AREA,
    DEPTH,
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
from polyzoo.methods.redelmeier.boards import Board, Graph, board_of, graph_of, tables_of
from polyzoo.methods.redelmeier.conditions import Tests, fresh_tests
from polyzoo.methods.redelmeier.contacts import Wanted, fresh_contacts
from polyzoo.methods.redelmeier.convexity import Axes, axes_of, for_one_thread
from polyzoo.methods.redelmeier.copies import copy_tables
from polyzoo.methods.redelmeier.costs import rings_grown
from polyzoo.methods.redelmeier.growing import fresh_work
from polyzoo.methods.redelmeier.on_graphs import grow_on_graph
from polyzoo.methods.redelmeier.on_squares import SizeBounds, grow
from polyzoo.methods.redelmeier.pieces import Search
from polyzoo.methods.redelmeier.placements import placements
from polyzoo.methods.redelmeier.reach import (
    AXES,
    COMPILED_CONDITIONS,
    ON_GRAPHS,
    PRUNED_BY,
    degrees_of,
    extent_of,
    grown_on_a_graph,
    has_no_hole,
    largest_in_rows,
    ring_radius,
    rootings_of,
    shapes_grown,
    tallies_of,
    upper_bounds_of,
    values_on_a_graph,
)
from polyzoo.methods.redelmeier.recording import CAUGHT, Record, Share
from polyzoo.methods.redelmeier.rings import with_orbits_to_close
from polyzoo.methods.redelmeier.rule_tables import rule_tables
from polyzoo.methods.redelmeier.runs import Runs
from polyzoo.planning.request import Request

_SPLIT_AREA, _SPLIT_ORBITS = 9, 5
_PIECES = ((2e6, 1), (2e8, 101), (inf, 9001))
"""In rows: up to so many shapes, so many pieces."""
_SUBTREES_A_PIECE, _SHARE_GROWN_AGAIN, _MOST_PIECES = 10, 0.005, 9001
_UNBOUNDED = 1 << 40


def _set_bits(word: int) -> Iterator[int]:
    while word:
        yield (top := word.bit_length() - 1)
        word ^= 1 << top


def _cells_on_board(numbers: list[int], side: int) -> Cells:
    return frozenset((cell % side - side // 2, cell // side - side // 2) for cell in numbers if cell)


def pieces_in_rows(request: Request) -> int:
    """Checkpoints of version 0.2.0 and before rest on this number. Directed hexagons count as many as squares."""
    if not request.shapes.lattice.is_grid:
        old = request.upper_bound
        upper_bound = {**old, HALF_PERIMETER: old[HORIZONTAL] + old[VERTICAL]}
        request = replace(request, shapes=replace(request.shapes, lattice=SQUARE), upper_bound=upper_bound)
    return next(pieces for shapes, pieces in _PIECES if shapes_grown(request) <= shapes)


class _WithTests(Search):
    """It tests convexity, directions and column rules in compiled code."""

    def __init__(self, request: Request, depth: int) -> None:
        values = {each: range(largest + 1) for each, largest in largest_in_rows(request).items()}
        super().__init__(request, AXES, values, pieces_in_rows(request), depth)
        self.upper_bound = SizeBounds(*map(upper_bounds_of(request).__getitem__, PRUNED_BY))
        self.rules = rule_tables(list(request.shapes.rules), self.upper_bound.height)

    def _tests(self) -> Tests:
        shapes = self.request.shapes
        tested = shapes.conditions if shapes.lattice.is_grid else ()  # elsewhere it grows only what is directed
        conditions = sum(1 << COMPILED_CONDITIONS.index(each) for each in tested if each not in FIXED_BY_ONE)
        return fresh_tests(conditions, self.rules, bool(shapes.rules), self.upper_bound.height)


class InRows(_WithTests):
    """For shapes on squares that need have no symmetry, and for directed animals on hexagons."""

    kernel = "rows"

    def __init__(self, request: Request) -> None:
        super().__init__(request, _SPLIT_AREA)

    def _grow(self, record: Record, share: Share) -> None:
        grow(self.upper_bound, self._tests(), not self.request.shapes.lattice.is_grid, record, share, self.stop)

    def _cells(self, description: list[int]) -> Cells:
        return frozenset((x, y) for y, row in enumerate(description) for x in _set_bits(row))


class SymmetricOnSquares(_WithTests):
    kernel = "graph, by runs"

    def __init__(self, request: Request) -> None:
        super().__init__(request, _SPLIT_ORBITS)
        shapes, reach = request.shapes, max(self.upper_bound.width, self.upper_bound.height)
        placed = placements(shapes.fixing_group, reach, has_no_hole(shapes), shapes.lattice)
        self.boards = [board_of(placement, reach) for placement in placed]
        self.graph = graph_of(self.boards[0].side, shapes.lattice, order=list[Cell]([NORTH, SOUTH, EAST, WEST]).index)

    def _grow(self, record: Record, share: Share) -> None:
        for board in self.boards:
            in_column, in_row = np.zeros((2, board.side), np.int64)
            by_runs = Runs(self.upper_bound, self._tests(), board.side, in_column, in_row)
            work = fresh_work(board, self.graph, self.upper_bound.area)
            grow_on_graph(board, self.graph, work, None, by_runs, None, None, record, share, self.stop)

    def _cells(self, description: list[int]) -> Cells:
        return _cells_on_board(description, self.boards[0].side)


class _ByContacts(Search):
    """It follows what a graph can tell. Its boards have so many `roots` in all, and roughly so much is `grown`."""

    def __init__(self, request: Request, roots: int, grown: float) -> None:
        pieces = int(min(_MOST_PIECES, sqrt(_SHARE_GROWN_AGAIN * grown / _SUBTREES_A_PIECE))) | 1
        growth = request.shapes.lattice.growth**request.shapes.share
        depth = max(1, int(log(_SUBTREES_A_PIECE * pieces / max(1, roots), growth)))
        degrees, local = degrees_of(request), tallies_of(request)
        super().__init__(request, [*ON_GRAPHS, *degrees, *local], values_on_a_graph(request), pieces, depth)
        self.wanted, self.tallies = _wanted(request), list(local.values())
        self.by_degree = np.zeros(request.shapes.lattice.degree + 1 if degrees else 0, np.int64)
        for statistic in degrees:
            self.by_degree[np.arange(len(self.by_degree)) == statistic.degree] += self.stride_of[statistic]


def _wanted(request: Request) -> Wanted:
    upper_bound, conditions, has_bonds = (
        request.upper_bound,
        request.shapes.conditions,
        request.shapes.lattice.has_bonds,
    )
    return Wanted(
        upper_bound[AREA],
        upper_bound.get(PERIMETER, _UNBOUNDED),
        upper_bound.get(WIDTH, _UNBOUNDED),
        upper_bound.get(HEIGHT, _UNBOUNDED),
        upper_bound.get(DEPTH, _UNBOUNDED),
        holes=upper_bound[HOLES] if POLYGON in conditions or HOLES in request.tracked else -1,
        sites=upper_bound[FULL_SITE_PERIMETER],
        tree=SNAKE in conditions or (TREE in conditions and not has_bonds),
        tree_of_bonds=TREE in conditions and has_bonds,
        snake=SNAKE in conditions,
    )


class OnGraph(_ByContacts):
    """For the regular lattices."""

    kernel = "graph"

    def __init__(self, request: Request) -> None:
        shapes, lattice, reach = request.shapes, request.shapes.lattice, extent_of(request)
        placed = placements(shapes.fixing_group, reach, POLYGON in shapes.conditions, lattice, ring_radius(request))
        self.boards = [board_of(placement, reach) for placement in placed]
        self.graph = graph_of(self.boards[0].side, lattice)
        super().__init__(request, sum(len(board.roots) for board in self.boards), grown_on_a_graph(request))

    def _grow(self, record: Record, share: Share) -> None:
        for board in self.boards:
            by_contacts = fresh_contacts(self.wanted, self.graph, self.by_degree)
            by_copies = copy_tables(self.tallies, board.side, self.request.shapes.lattice) if self.tallies else None
            work = fresh_work(board, self.graph, self.wanted.area)
            grow_on_graph(board, self.graph, work, by_contacts, None, by_copies, None, record, share, self.stop)

    def _cells(self, description: list[int]) -> Cells:
        return _cells_on_board(description, self.boards[0].side)


class OnPatches(_ByContacts):
    """For any periodic graph. With `only_rings`, it leaves out the shapes that the shortcut counts."""

    kernel = "patches"

    def __init__(self, request: Request, only_rings: bool = False) -> None:
        shapes, lattice, wanted = request.shapes, request.shapes.lattice, _wanted(request)
        in_space = [each for each in shapes.conditions if isinstance(each, InSpace)]
        convex = [axis for axis in range(lattice.graph.dimension) if any(axis in x.convex_along for x in in_space)]
        is_directed = DIRECTED_IN_SPACE in in_space
        self.tables: list[tuple[Board, Graph, Axes | None]] = []
        self.cells: list[Cell] = []
        for rooting in (each for each in rootings_of(request) if each.is_of_rings or not only_rings):
            board, graph, cells = tables_of(rooting.patch(lattice, wanted.area), lattice, wanted.reads_corners)
            board = with_orbits_to_close(board, graph, wanted.area) if rooting.is_of_rings else board
            if is_directed and shapes.fixing_group == TRIVIAL:  # the root is the source
                graph = graph._replace(growing_sides=lattice.graph.dimension)
            self.tables.append((board, graph, axes_of(np.array(cells), convex, is_directed) if in_space else None))
            self.cells += cells
        super().__init__(
            request,
            sum(len(board.roots) for board, _, _ in self.tables),
            rings_grown(request) if only_rings else grown_on_a_graph(request),
        )

    def _grow(self, record: Record, share: Share) -> None:
        """The cells of the shapes that are caught are renumbered, so that the numbers run on through all patches."""
        first = 0
        for board, graph, axes in self.tables:
            by_contacts, by_axes = fresh_contacts(self.wanted, graph, self.by_degree), axes and for_one_thread(axes)
            work, before = fresh_work(board, graph, self.wanted.area), record.progress[CAUGHT]
            grow_on_graph(board, graph, work, by_contacts, None, None, by_axes, record, share, self.stop)
            caught = record.caught[before : record.progress[CAUGHT]]
            caught[caught > 0] += first
            first += len(graph.beside)

    def _cells(self, description: list[int]) -> Cells:
        return frozenset(self.cells[number] for number in description if number)

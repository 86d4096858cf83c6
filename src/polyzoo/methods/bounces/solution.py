"""The series of k-convex polyominoes by width and height, from the walk of `forests`.

Without the area, the walk needs one number only. The boundary of the north-east corner is a shuffle of that corner's
columns and rows. As they arrive, they wait in two queues, and whenever both queues have a line, the shuffle takes one
of the two. So only one queue is ever occupied, and the catalytic variable s marks its length.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from polyzoo.algebra.rational_functions import ONE, RationalFunction, symbol
from polyzoo.citations import BOUNCE_PATHS
from polyzoo.equations.answer import Answer, Heading
from polyzoo.equations.combining import Summand, weighted_sum
from polyzoo.equations.linear import LinearSystem, Term, combined
from polyzoo.equations.solvers.catalogue import solve_linear
from polyzoo.geometry.conditions import NE_DIRECTED, SW_DIRECTED, FewTurns
from polyzoo.geometry.statistics import HEIGHT, HORIZONTAL, VERTICAL, WIDTH
from polyzoo.language.parse import parse_class
from polyzoo.methods.columns.solution import solve_by_columns
from polyzoo.planning.derivatives import with_its_moment
from polyzoo.planning.problem import Problem
from polyzoo.runtime.resources import Resources

_UPRIGHT = "steps([top >= 0 and bottom <= 0]* [top <= 0 and bottom >= 0]*)"
_LEVELS = (
    "Fill in the south-west and north-east corners of the shape. Its first column and its bottom row have level 0. Any "
    "other column is a child of its bottom row, any other row is a child of its first column, and a child lies one "
    "level past its parent. That makes two plane forests, and the south-west corner shuffles their trees."
)
_UNKNOWNS = (
    "A walk goes round the trees, and each unknown stands for one place of that walk. The north-east corner shuffles "
    "some columns with some rows. In an unknown ⟦C⟧, ⟦s⟧ marks the columns that wait for a row, and in an unknown ⟦W⟧, "
    "it marks the rows that wait for a column."
)

Terms = list[tuple[Term | None, RationalFunction]]


class _Place(NamedTuple):
    """Of the walk. `met` says whether it has met the top row, and the last column."""

    depth: int
    met: tuple[bool, bool] = (False, False)
    has_gone_east: bool = False


class _Line(NamedTuple):
    """A line that the walk meets. It may be `in_the_corner`, and then it may be a row that `cannot_wait`."""

    is_column: bool
    in_the_corner: bool
    cannot_wait: bool


class _Walk(NamedTuple):
    """Of the shapes whose top row and last column have those `last_levels`."""

    last_levels: tuple[int, int]
    turns: int
    is_directed: bool
    has_a_corner: bool

    def arcs(self, place: _Place) -> Iterator[tuple[_Place, _Line | None]]:
        depth = place.depth
        if depth >= 0:
            yield from self._meeting(place._replace(depth=depth + 1, has_gone_east=self.is_directed), depth + 1)
        if depth < 0:
            yield from self._meeting(place._replace(depth=depth + 1), depth)
        if depth > 0 or (not place.has_gone_east and self._has_lines_at(depth - 1)):
            yield place._replace(depth=depth - 1), None

    def _has_lines_at(self, depth: int) -> bool:
        return abs(depth) <= self.last_levels[_is_column(depth)]

    def _meeting(self, place: _Place, depth: int) -> Iterator[tuple[_Place, _Line]]:
        """Forwards, the last line of a level may be any. Backwards, it is the first that the walk meets."""
        level, is_column = abs(depth), _is_column(depth)
        is_deepest, has_met = level == self.last_levels[is_column], place.met[is_column]
        if not self._has_lines_at(depth) or (is_deepest and depth > 0 and has_met):
            return
        # The corner has the lines past the parent of the last line that crosses them.
        past_parent = level + 1 - self.last_levels[not is_column]
        in_the_corner = self.has_a_corner and (past_parent or place.met[not is_column] == (depth > 0)) > 0
        line = _Line(is_column, in_the_corner, -depth == min(self.last_levels) > self.turns)
        if not is_deepest or depth > 0:
            yield place, line
        if is_deepest:
            yield place._replace(met=(place.met[0], True) if is_column else (True, place.met[1])), line


def _is_column(depth: int) -> bool:
    return (depth % 2 == 1) == (depth > 0)


def _queues_after(line: _Line | None, columns: str, rows: str) -> tuple[Terms, Terms]:
    """What the unknowns of one place, for waiting `columns` and for waiting `rows`, give to those of the next."""
    s = symbol("s")
    if not line or not line.in_the_corner:
        return [(Term(columns, s), ONE)], [(Term(rows, s), ONE)]
    own, other = (columns, rows) if line.is_column else (rows, columns)
    # The shuffle takes any number of the other queue, and then this line. If it takes them all, the line waits.
    shorter: Terms = [(Term(other, ONE), s / (1 - s)), (Term(other, s), -s / (1 - s))]
    longer: Terms = [(Term(own, s), s), (Term(other, ONE), s)]
    if line.cannot_wait:
        shorter, longer = [*shorter, (Term(own, ONE), ONE), (Term(other, ONE), ONE)], []
    return (longer, shorter) if line.is_column else (shorter, longer)


def _system(walk: _Walk, column: RationalFunction, row: RationalFunction) -> LinearSystem:
    places, terms = [_Place(0)], defaultdict[str, Terms](list, C0=[(None, column * row)], W0=[])
    for number, place in enumerate(places):
        for target, line in walk.arcs(place):
            places += [target] * (target not in places)
            weight = ONE if not line else column if line.is_column else row
            for letter, more in zip("CW", _queues_after(line, f"C{number}", f"W{number}"), strict=True):
                terms[f"{letter}{places.index(target)}"] += [(term, weight * factor) for term, factor in more]
    ends = (number for number, place in enumerate(places) if place.depth == 0 and all(place.met))
    answer = combined((Term(f"{letter}{number}", ONE), ONE) for letter, number in product("CW", ends))
    system = LinearSystem("s", {name: combined(each) for name, each in terms.items()}, answer)
    return system.renamed({group[0]: group for group in system.mergeable()})


def _leaning(problem: Problem, walk: _Walk) -> Answer:
    marked = problem.marked() if problem.moment else problem
    system = _system(walk, marked.weight([HORIZONTAL, WIDTH]), marked.weight([VERTICAL, HEIGHT]))
    system, told = with_its_moment(system, problem)
    answer = solve_linear(system, problem.grading, as_last_resort=False)
    return replace(
        answer, derivation=(Heading("Levels", (BOUNCE_PATHS,)), _LEVELS, _UNKNOWNS, *told, *answer.derivation)
    )


def solve_by_levels(problem: Problem, turns: int, resources: Resources) -> Iterator[Answer]:
    shapes = problem.shapes
    is_directed, is_staircase = NE_DIRECTED in shapes.conditions, SW_DIRECTED in shapes.conditions
    convex = replace(shapes, conditions=frozenset(x for x in shapes.conditions if not isinstance(x, FewTurns)))
    *_, upright = solve_by_columns(replace(problem, shapes=convex & parse_class(_UPRIGHT)), False, False, resources)
    parts = [Summand(ONE, upright, "The class of the shapes in which one column has the full height")]
    for top, last in product(range(3, turns + 2), range(2, turns + 2)):
        if abs(top - last) <= 1 and not (is_staircase and min(top, last) > turns):
            answer = _leaning(problem, _Walk((top, last), turns, is_directed, not is_staircase))
            title = f"The class that leans right, with its top row at level {top} and its last column at level {last},"
            parts.append(Summand(ONE if is_directed else 2 * ONE, answer, title))
    yield weighted_sum(parts, problem.grading)

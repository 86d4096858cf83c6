"""The named conditions. Each test gives None where it holds, and else says where it fails."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, partial
from itertools import pairwise
from typing import Self, cast

from polyzoo.evidence import CONJECTURED, cited
from polyzoo.geometry.cells import EAST, NORTH, NORTH_EAST, SOUTH, WEST, Cell, Cells, components, lines, moved, reached
from polyzoo.geometry.heaps import unstacked
from polyzoo.geometry.lattices.catalogue import (
    FOURFOLD,
    FOURFOLD_WITH_COLUMNS,
    GRIDS,
    LATTICES,
    REGULAR,
    SIXFOLD,
    WITH_A_GROUP,
    WITH_COLUMNS,
    WITH_DIRECTIONS,
    WITH_EDGES,
    WITH_HEAPS,
    WITH_LAYERS,
    WITHOUT_EDGES,
    Lattices,
)
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.geometry.lattices.triangular import TRIANGULAR
from polyzoo.geometry.properties import Condition, Orientation, Symmetric, Test, UpToSymmetry, along
from polyzoo.geometry.symmetry import (
    ANTITRANSPOSE,
    FLIP,
    HALF_TURN,
    MIRROR,
    QUARTER_TURN,
    SIXTH_TURN,
    THIRD_TURN,
    TRANSPOSE,
    Group,
    Symmetry,
    generated,
    generators_of,
)


def gap(step: Cell, cells: Cells) -> str | None:
    """Convex: on each line in the direction of this step, the cells are consecutive."""
    for line in lines(cells, lambda cell: cell[0] * step[1] - cell[1] * step[0]):
        for cell, following in pairwise(line):
            if moved(cell, step) != following:
                return f"there is a gap between the cells {cell} and {following}"
    return None


def unreached(directions: tuple[Cell, ...], cells: Cells) -> str | None:
    """Directed: one cell reaches all others by steps in these directions."""
    # No step goes backwards, so if any cell is a source then each rearmost cell is one.
    ahead_x, ahead_y = map(sum, zip(*directions, strict=True))
    source = min(cells, key=lambda cell: (cell[0] * ahead_x + cell[1] * ahead_y, cell))
    missed = cells - reached(cells, source, lambda cell: [moved(cell, step) for step in directions])
    return f"the cell {min(missed)} is not reached from {source}" if missed else None


def holes(lattice: Lattice, cells: Cells) -> list[Cells]:
    """The bounded parts of the empty cells. Of each, the cells that lie around the shape."""
    # Those are enough: in each part they are connected, and the leftmost of all lies outside.
    empty = frozenset(other for cell in cells for other in lattice.around(cell)) - cells
    parts = components(empty, lattice.beside)
    if len(parts) == 1:
        return []
    outside = min(empty, key=lambda cell: min(lattice.drawn(cell)))
    return [part for part in parts if outside not in part]


def hole(lattice: Lattice, cells: Cells) -> str | None:
    """A polygon: every empty cell reaches the outside through edges of empty cells."""
    return f"there is a hole at {min(found[0])}" if (found := holes(lattice, cells)) else None


def touching_pairs(lattice: Lattice, cells: Cells) -> int:
    return sum(other in cells for cell in cells for other in lattice.beside(cell)) // 2


def ring(lattice: Lattice, cells: Cells) -> str | None:
    """A tree: the graph of adjacent cells, which is connected, has one edge fewer than it has cells.

    Bonds are themselves the edges of a graph, and it is that one which must be a tree.
    """
    if lattice.has_bonds:
        ends = {end for cell in cells for end in lattice.corners(cell)}
        return "some bonds form a ring" if len(cells) >= len(ends) else None
    return "some cells form a ring" if touching_pairs(lattice, cells) >= len(cells) else None


def branch_or_ring(lattice: Lattice, cells: Cells) -> str | None:
    """A snake: the graph of adjacent cells is a path."""
    neighbours = {cell: len(cells.intersection(lattice.beside(cell))) for cell in sorted(cells)}
    if forks := [cell for cell, number in neighbours.items() if number > 2]:
        return f"the cell {forks[0]} has {neighbours[forks[0]]} neighbours"
    return "the cells form a ring" if min(neighbours.values()) == 2 else None


def too_many_turns(turns: int, cells: Cells) -> str | None:
    """k-convex. In a convex shape, a path with the fewest turns can be made monotone, so any path will do."""
    if where := gap(NORTH, cells) or gap(EAST, cells):
        return where
    # For each column and row: the cells, as bits, that paths reach which begin along it and turn at most so often.
    order = sorted(cells)
    columns, rows = {x: 0 for x, _ in order}, {y: 0 for _, y in order}
    for number, (x, y) in enumerate(order):
        columns[x] |= 1 << number
        rows[y] |= 1 << number
    for _ in range(min(turns, len(columns) + len(rows))):
        old_columns, old_rows = dict(columns), dict(rows)
        for x, y in order:
            columns[x] |= old_rows[y]
            rows[y] |= old_columns[x]
    for x, y in order:
        if missed := ((1 << len(order)) - 1) & ~(columns[x] | rows[y]):
            return f"every path from {x, y} to {order[missed.bit_length() - 1]} turns more often"
    return None


def asymmetry(symmetries: Iterable[Symmetry], lattice: Lattice, cells: Cells) -> str | None:
    return None if any(lattice.is_fixed(cells, each) for each in symmetries) else "its image is another fixed shape"


def _on(lattices: Lattices, test: Callable[[Lattice, Cells], str | None]) -> Mapping[Lattice, Test]:
    return lattices.each(lambda lattice: partial(test, lattice))


def _symmetric(
    name: str,
    told: str,
    symmetries: Iterable[Symmetry],
    regular: Lattices,
    axis: Cell | None = None,
    rule: str | None = None,
) -> Symmetric:
    """The `symmetries` are those of some `regular` lattices. The other lattices name their own."""

    def test(lattice: Lattice, cells: Cells) -> str | None:
        return asymmetry(condition.symmetries_on(lattice), lattice, cells)

    lattices = Lattices(lambda lattice: lattice in regular if lattice.is_regular else name in lattice.named_symmetries)
    condition = Symmetric(
        f"symmetric({name})",
        f"{told} maps it to a translate of itself",
        _on(lattices, test),
        rule,
        orientation=along(f"mirror line of the {next(iter(regular))} lattice", axis) if axis else Orientation(name),
        symmetries=frozenset(symmetries),
        told=told,
    )
    return condition


@dataclass(frozen=True, eq=False, repr=False)
class FixedBy(Condition):
    """Every symmetry of a group fixes the shape. Users cannot name it, but Burnside's lemma needs it."""

    group: Group = field(kw_only=True)
    lattice: Lattice = field(kw_only=True)

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        return fixed_by_group, (self.group, self.lattice)

    def image(self, symmetry: Symmetry) -> Self:
        return cast(Self, fixed_by_group(frozenset(each.conjugated(symmetry) for each in self.group), self.lattice))


@cache
def fixed_by_group(group: Group, lattice: Lattice) -> Condition:
    generators = generators_of(group)

    def test(cells: Cells) -> str | None:
        return next(filter(None, (asymmetry([each], lattice, cells) for each in generators)), None)

    written = " and ".join(str([*each.axes, *each.sites[:1]]) for each in generators)
    meaning = "some given symmetries map it to a translate of itself"
    return FixedBy(f"symmetric({written})", meaning, {lattice: test}, group=group, lattice=lattice)


def _in_one_of_six_axes(axis: Cell) -> Symmetric:
    (reflection,) = (each for each in TRIANGULAR.group if not each.is_rotation and each.image([axis]) == {axis})
    return _symmetric(f"axis along {axis}", "the reflection in that axis", [reflection], SIXFOLD, axis)


def _up_to(name: str, told: str, only_rotations: bool) -> UpToSymmetry:
    return UpToSymmetry(
        name,
        f"shapes that {told} map to each other count once",
        WITH_A_GROUP.all(_holds),
        orientation=Orientation(name),
        moves_on=cache(lambda lattice: lattice.whole_group(only_rotations)),
    )


def _holds(cells: Cells) -> None:
    return None


@dataclass(frozen=True, eq=False, repr=False)
class UpToSome(UpToSymmetry):
    """There is one for each set of generators, so another process makes it again."""

    generators: frozenset[Symmetric] = field(kw_only=True)

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        return up_to, (self.generators,)


@cache
def up_to(generators: frozenset[Symmetric]) -> Condition:
    names = ", ".join(each.symmetry_name for each in sorted(generators))
    told = " or ".join(each.told for each in sorted(generators))
    return UpToSome(
        f"up-to({names})",
        f"a shape and its image under {told} count as one",
        Lattices(lambda lattice: all(lattice in each.tests for each in generators)).all(_holds),
        moves_on=cache(lambda lattice: generated(x for each in generators for x in each.symmetries_on(lattice))),
        generators=generators,
    )


def _convex(name: str, lines_told: str, step: Cell, lattices: Lattices = WITH_COLUMNS) -> Condition:
    """Along lines of slope k, the top of a column-convex shape must rise by k or more, and then by k or less.

    A king can step over a slanting line, so there that is not needed.
    """
    run, k = step
    rule = f"steps([top >= {k}]* [top <= {k}]*) & steps([bottom <= {k}]* [bottom >= {k}]*)" if run else "all"
    meaning, tests = f"the cells {lines_told} are consecutive", lattices.all(partial(gap, step))
    return Condition(
        name, meaning, tests, rule, no_rule_on=WITHOUT_EDGES if run and k else (), orientation=along("convex", step)
    )


@dataclass(frozen=True, eq=False, repr=False)
class FewTurns(Condition):
    """There is one for each number, so another process makes it again."""

    turns: int = field(kw_only=True)

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        return k_convex, (self.turns,)


@cache
def k_convex(turns: int) -> Condition:
    name = {1: "l-convex", 2: "z-convex"}.get(turns, f"k-convex({turns})")
    return FewTurns(
        name,
        f"it is convex, and a monotone path with at most {turns} turn{'' if turns == 1 else 's'} joins any two cells",
        GRIDS.all(partial(too_many_turns, turns)),
        implies=(COLUMN_CONVEX, ROW_CONVEX),
        orientation=Orientation(name),
        turns=turns,
    )


def _directed(name: str, steps_told: str, steps: tuple[Cell, ...], rule: str) -> Condition:
    meaning = f"some cell reaches every other by {steps_told} steps"
    orientation = Orientation("directed", frozenset(steps))
    return Condition(name, meaning, GRIDS.all(partial(unreached, steps)), rule, orientation=orientation)


POLYGON = Condition(
    "polygon",
    "it has no hole, so its boundary is one self-avoiding polygon",
    _on(WITH_EDGES, hole),
    column_rule="all",
    orientation=Orientation("polygon"),
)
COLUMN_CONVEX = _convex("column-convex", "of each column", NORTH)
ROW_CONVEX = _convex("row-convex", "of each row", EAST)
DIAGONAL_CONVEX = _convex("diagonal-convex", "on each line of slope +1", NORTH_EAST)
ANTIDIAGONAL_CONVEX = _convex("antidiagonal-convex", "on each line of slope −1", (1, -1), FOURFOLD_WITH_COLUMNS)
NE_DIRECTED = replace(
    _directed("ne-directed", "North and East", (NORTH, EAST), "step(bottom >= 0)"),
    meaning="some cell reaches every other by North and East steps, and on hexagons by those between them",
    tests=WITH_DIRECTIONS.each(lambda lattice: partial(unreached, lattice.forward)),
)
NW_DIRECTED = _directed("nw-directed", "North and West", (NORTH, WEST), "step(bottom <= 0)")
SE_DIRECTED = _directed("se-directed", "South and East", (SOUTH, EAST), "step(top <= 0)")
SW_DIRECTED = replace(
    _directed("sw-directed", "South and West", (SOUTH, WEST), "step(top >= 0)"),
    meaning="some cell reaches every other by South and West steps, and on hexagons by those between them",
    tests=WITH_DIRECTIONS.each(lambda lattice: partial(unreached, tuple(HALF_TURN.image(lattice.forward)))),
)
PARTIALLY_DIRECTED = replace(
    _directed(
        "partially-directed", "North, East and West", (NORTH, EAST, WEST), "steps([bottom <= 0]* [bottom >= 0]*)"
    ),
    implied_by=(NE_DIRECTED, NW_DIRECTED, ROW_CONVEX),
)
MULTI_DIRECTED = Condition(
    "multi-directed",
    "a class of animals with several sources, in bijection with connected heaps of dimers",
    WITH_HEAPS.all(None),
    rests_on=cited(
        "Multi-directed animals are counted as connected heaps of dimers, by the bijection of Bousquet-Melou and "
        "Rechnitzer, Lattice animals and heaps of dimers, Discrete Math. 258 (2002)."
    ),
)
STACKED_DIRECTED = Condition(
    "stacked-directed",
    "it falls into directed animals, each of which lies partly under the last, as a stacked pyramid of dimers does",
    _on(WITH_HEAPS, unstacked),
)
KLARNER = Condition(
    "klarner",
    "a sum over compositions that is thought to count Klarner's class of 1967",
    GRIDS.all(None),
    rests_on=CONJECTURED.but(
        "The counts are the exact terms of a sum over compositions whose growth matches Klarner's 3.72. That it counts "
        "his class has not been confirmed."
    ),
)
TREE = Condition(
    "tree",
    "the graph of adjacent cells is a tree",
    _on(LATTICES, ring),
    "step(overlap == 1)",
    no_rule_on=WITHOUT_EDGES,
    share=0.9,
    orientation=Orientation("tree"),
)
SNAKE = Condition(
    "snake",
    "the graph of adjacent cells is a path",
    _on(LATTICES, branch_or_ring),
    share=0.65,
    orientation=Orientation("snake"),
)

FREE = _up_to("free", "rotations and reflections", only_rotations=False)
ONE_SIDED = _up_to("one-sided", "rotations", only_rotations=True)
_HALF_TURNED = _symmetric("half-turn", "a half-turn", [HALF_TURN], REGULAR)
FIXED_ON_SQUARES = (
    _HALF_TURNED,
    _symmetric("quarter-turn", "a quarter-turn", [QUARTER_TURN], FOURFOLD),
    _symmetric("vertical-axis", "the reflection x → −x", [MIRROR], FOURFOLD, NORTH),
    _symmetric("horizontal-axis", "the reflection y → −y", [FLIP], FOURFOLD, EAST, "step(top + bottom == 0)"),
    _symmetric("diagonal", "the reflection x ↔ y", [TRANSPOSE], FOURFOLD, (1, 1)),
    _symmetric("antidiagonal", "the reflection x ↔ −y", [ANTITRANSPOSE], FOURFOLD, (1, -1)),
)
_SIXFOLD_TURNS = (
    _symmetric("third-turn", "a turn by 120°", [THIRD_TURN], SIXFOLD),
    _symmetric("sixth-turn", "a turn by 60°", [SIXTH_TURN], SIXFOLD),
)
FIXED_BY_ONE = (
    *FIXED_ON_SQUARES,
    *_SIXFOLD_TURNS,
    *map(_in_one_of_six_axes, [EAST, (2, 1), NORTH_EAST, (1, 2), NORTH, (1, -1)]),
)
"""Together they can say that any subgroup of a regular lattice fixes a shape. Users cannot name the six axes."""


def is_fixing(condition: Condition, lattice: Lattice) -> bool:
    """Whether it says that some given symmetries fix a shape. Off the regular lattices, a name may mean several."""
    return condition in FIXED_BY_ONE if lattice.is_regular else isinstance(condition, FixedBy)


ANY_MIRROR = _symmetric(
    "mirror",
    "some reflection",
    (each for lattice in (SQUARE, TRIANGULAR) for each in lattice.group if not each.is_rotation),
    REGULAR,
)
_INVERTED = _symmetric("inversion", "the reflection in a point of space", (), WITH_LAYERS)

CONVEXITIES = (COLUMN_CONVEX, ROW_CONVEX, DIAGONAL_CONVEX, ANTIDIAGONAL_CONVEX)
CORNER_DIRECTED = (NE_DIRECTED, NW_DIRECTED, SE_DIRECTED, SW_DIRECTED)

CONDITIONS = (
    POLYGON,
    *CONVEXITIES,
    *CORNER_DIRECTED,
    PARTIALLY_DIRECTED,
    MULTI_DIRECTED,
    KLARNER,
    SNAKE,
    *FIXED_ON_SQUARES,
    ANY_MIRROR,
    FREE,
    ONE_SIDED,
    *_SIXFOLD_TURNS,
    TREE,
    k_convex(1),
    k_convex(2),
    _INVERTED,
    STACKED_DIRECTED,
)
"""All that users can name. A class prints them in this order, and checkpoints hold that text: add new ones last."""

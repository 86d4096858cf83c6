"""What the names of the language stand for."""

from collections.abc import Iterable

from polyzoo.geometry.conditions import CONDITIONS
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.geometry.properties import Condition, Statistic, Symmetric
from polyzoo.geometry.space import IN_SPACE
from polyzoo.geometry.statistics import AREA, HORIZONTAL, INTERIOR_POINTS, PERIMETER, STATISTICS, VERTICAL

ALIASES = {
    "all": (),
    "directed": ("ne-directed",),
    "convex": ("column-convex", "row-convex"),
    "staircase": ("convex", "ne-directed", "sw-directed"),
    "parallelogram": ("staircase",),
    "bargraph": ("column-convex", "ne-directed", "nw-directed"),
    "stack": ("bargraph", "row-convex"),
    "ferrers": ("convex", "ne-directed", "nw-directed", "se-directed"),
}

CONDITION_NAMED = {condition.name: condition for condition in CONDITIONS}
IN_SPACE_NAMED = {condition.name: condition for condition in IN_SPACE}
PLAIN_NAMES = [name for name, each in (CONDITION_NAMED | IN_SPACE_NAMED).items() if not isinstance(each, Symmetric)]
SYMMETRIC = {each.symmetry_name: each for each in CONDITIONS if isinstance(each, Symmetric)}
STATISTIC_NAMED = {statistic.name: statistic for statistic in STATISTICS} | {"size": AREA, "surface": PERIMETER}

RESERVED_NAMES = [*(each.name for each in STATISTICS[: STATISTICS.index(INTERIOR_POINTS)]), "complete", "count"]
"""Users cannot give these to their own statistics. Programs for version 0.2.0 may use any other, such as `corners`."""

STEP_NAMES = ("left", "right", "top", "bottom", "overlap")
COMPLETE = (AREA, HORIZONTAL, VERTICAL)


def canonical(name: str) -> str:
    return name.strip().lower().replace("_", "-")


def expanded(name: str, lattice: Lattice = SQUARE) -> frozenset[Condition]:
    """The basic conditions that a name stands for."""
    if name in IN_SPACE_NAMED and (lattice.has_layers or name not in [*CONDITION_NAMED, *ALIASES]):
        return frozenset({IN_SPACE_NAMED[name]})
    if name in ALIASES:
        return frozenset().union(*map(expanded, ALIASES[name]))
    return with_implied(CONDITION_NAMED[name])


def with_implied(condition: Condition) -> frozenset[Condition]:
    return frozenset({condition, *condition.implies})


def names_of(statistics: Iterable[Statistic]) -> tuple[str, ...]:
    return tuple(statistic.name for statistic in statistics)

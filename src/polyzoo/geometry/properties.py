"""What a statistic is, and what a condition is. `statistics` and `conditions` have the known ones.

Only the fields with no default are needed. With those alone, every command works at the speed of listing shapes. Each
further fact lets some faster way apply.
"""

from collections.abc import Callable, Container, Iterable, Mapping, Set
from dataclasses import dataclass, field
from functools import cache, cached_property
from math import inf
from typing import NamedTuple, Self, cast

from polyzoo.evidence import Evidence
from polyzoo.geometry.cells import Cell, Cells, Outline
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.named import Named
from polyzoo.geometry.pictures import Pictures
from polyzoo.geometry.symmetry import IDENTITY, Symmetry


class Orientation(NamedTuple):
    """Properties of one kind have one definition, read in different directions. A symmetry moves the directions."""

    kind: str
    directions: Cells = frozenset()


def along(kind: str, step: Cell) -> Orientation:
    """For a definition that reads the lines in this direction."""
    return Orientation(kind, frozenset({step, (-step[0], -step[1])}))


@dataclass(frozen=True, eq=False, repr=False)
class Property(Named):
    orientation: Orientation | None = field(default=None, kw_only=True)
    axis: int | None = field(default=None, kw_only=True)
    """In space, the number of the axis along which it is read. It stands for the directions of its orientation."""

    def image(self, symmetry: Symmetry) -> Self | None:
        """What says of a shape's image what this says of the shape. None if nothing known does."""
        if symmetry == IDENTITY:
            return self
        return cast("Self | None", _image(self, symmetry)) if self.orientation else None


@cache
def _image(original: Property, symmetry: Symmetry) -> Property | None:
    assert original.orientation
    kind, directions = original.orientation
    if original.axis is not None and len(symmetry.axes) > 2:
        axis = [abs(x) for x in symmetry.axes[original.axis]].index(1)
        alike = (other for other in original.every() if other.orientation and other.orientation.kind == kind)
        return next((other for other in alike if other.axis == axis), None)
    if not directions or len(symmetry.axes) != 2 or symmetry.sites:
        return None if directions else original
    moved = Orientation(kind, symmetry.image(directions))
    return next((other for other in original.every() if other.orientation == moved), None)


Test = Callable[[Cells], str | None]
"""Gives None where a condition holds, and else says where it fails."""


@dataclass(frozen=True, eq=False, repr=False)
class Condition(Property):
    """`tests` has the lattices on which it has a meaning. A class that is only counted here has None for its test.

    `column_rule` is what it says of a column-convex shape, in the class language, but on the lattices in `no_rule_on`.
    With no test, it must say what it `rests_on`. Of N shapes of one area, it leaves roughly N to the power `share`.
    """

    meaning: str
    tests: Mapping[Lattice, Test | None]
    column_rule: str | None = None
    implied_by: tuple["Condition", ...] = ()
    rests_on: Evidence | None = None
    implies: tuple["Condition", ...] = ()
    no_rule_on: Container[Lattice] = ()
    share: float = 1

    def __post_init__(self) -> None:
        assert self.has_test or self.rests_on, "counts that no definition can check are not derived"
        super().__post_init__()

    @cached_property
    def has_test(self) -> bool:
        return bool(next(iter(self.tests.values()), True))

    def rule_on(self, lattice: Lattice) -> str | None:
        return None if lattice in self.no_rule_on else self.column_rule

    def failure(self, cells: Cells, lattice: Lattice) -> str | None:
        test = self.tests[lattice]
        assert test
        return test(cells)


@dataclass(frozen=True, eq=False, repr=False)
class Predicate(Condition):
    """A user's own function. It takes shapes as they are listed, since converting each would take most of the time."""

    passes: Callable[[Outline], object] = field(kw_only=True)


@dataclass(frozen=True, eq=False, repr=False)
class Symmetric(Condition):
    """A symmetry of some name maps the shape to a translate of itself."""

    symmetries: frozenset[Symmetry] = field(kw_only=True)
    """Those that it means on the regular lattices."""
    told: str = field(kw_only=True)

    @property
    def symmetry_name(self) -> str:
        return self.name.removeprefix("symmetric(").removesuffix(")")

    def symmetries_on(self, lattice: Lattice) -> frozenset[Symmetry]:
        if lattice.is_regular:
            return self.symmetries.intersection(lattice.group)
        return lattice.named_symmetries.get(self.symmetry_name, frozenset())


@dataclass(frozen=True, eq=False, repr=False)
class UpToSymmetry(Condition):
    """It holds of every shape, and changes what is counted: the orbits that meet the class, and not its shapes."""

    moves_on: Callable[[Lattice], Set[Symmetry]] = field(kw_only=True)
    """The group whose orbits are counted."""


class Known(NamedTuple):
    """What is known of some shapes: an upper bound on each statistic, which may be infinite, and their conditions."""

    upper_bound: Mapping["Statistic", float]
    conditions: frozenset[Condition]
    lattice: Lattice


UpperBounds = Iterable[tuple["Statistic", float]]


class Multiple(NamedTuple):
    factor: int
    statistic: "Statistic"


class LinearForm(NamedTuple):
    """constant + Σ factor · statistic."""

    multiples: tuple[Multiple, ...]
    constant: int = 0

    @property
    def statistics(self) -> tuple["Statistic", ...]:
        return tuple(statistic for _, statistic in self.multiples)

    @property
    def leader(self) -> Multiple | None:
        """Its only multiple, if it has just one and rises with it."""
        return self.multiples[0] if len(self.multiples) == 1 and self.multiples[0].factor > 0 else None

    def value(self, values: Mapping["Statistic", int]) -> int:
        return self.constant + sum(factor * values[statistic] for factor, statistic in self.multiples)


@dataclass(frozen=True, eq=False, repr=False)
class Statistic(Property):
    """`definitions` has the lattices on which it has a meaning, and `least` is a lower bound on its values.

    With an empty `variable`, it takes any free letter. `upper_bounds` gives what its inequalities add to what is known.
    On a lattice in `same_as`, that multiple is counted in its place. It is the sum of its `parts`, if it has any. It
    has a meaning only for shapes that meet what it `needs`. On a lattice in `floors`, its least value is that. A report
    says that it is its `meaning`. On a lattice in `pictures`, it is local: the sum of the copies of those. With a
    `degree`, it is the number of cells that have so many neighbours.
    """

    variable: str
    least: float
    definitions: Mapping[Lattice, Callable[[Cells], int]]
    upper_bounds: Callable[[Known], UpperBounds] = lambda known: ()
    same_as: Mapping[Lattice, Multiple] = field(default_factory=dict)
    parts: tuple["Statistic", ...] = ()
    needs: Condition | None = None
    floors: Mapping[Lattice, float] = field(default_factory=dict)
    meaning: str = field(default="", kw_only=True)
    pictures: Mapping[Lattice, Pictures] = field(default_factory=dict, kw_only=True)
    degree: int | None = field(default=None, kw_only=True)

    def least_on(self, lattice: Lattice) -> float:
        return self.floors.get(lattice, self.least)

    def of(self, cells: Cells, lattice: Lattice) -> int:
        return self.definitions[lattice](cells)

    def counted_as(self, lattice: Lattice) -> LinearForm:
        """In terms of the statistics that methods follow."""
        return LinearForm((self.same_as.get(lattice, Multiple(1, self)),))


@dataclass(frozen=True, eq=False, repr=False)
class Power(Statistic):
    """It stands only in a total, which follows from the moments of its `base`. `text` is its definition."""

    base: Statistic = field(kw_only=True)
    exponent: int = field(kw_only=True)
    text: str = field(kw_only=True)


@dataclass(frozen=True)
class Bound:
    """statistic <= value, >= value, == value or != value."""

    statistic: Statistic
    relation: str
    value: int

    def allows(self, value: float) -> bool:
        if self.relation == "!=":
            return value != self.value
        return self.least <= value <= self.upper_bound

    @property
    def least(self) -> float:
        return self.value if self.relation in (">=", "==") else -inf

    @property
    def upper_bound(self) -> float:
        return self.value if self.relation in ("<=", "==") else inf

    def __str__(self) -> str:
        return f"{self.statistic} {self.relation} {self.value}"

"""A class in normal form: the order, repetition and spelling of its conditions are gone."""

from collections.abc import Iterator, Mapping, Set
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from math import inf
from operator import and_

from polyzoo.automata.syntax import Rule
from polyzoo.errors import InputError
from polyzoo.evidence import DERIVED, Evidence
from polyzoo.geometry.conditions import COLUMN_CONVEX, CONDITIONS, FIXED_BY_ONE, FewTurns, FixedBy
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.geometry.properties import Bound, Condition, LinearForm, Statistic, UpToSymmetry
from polyzoo.geometry.statistics import HEIGHT
from polyzoo.geometry.symmetry import IDENTITY, TRIVIAL, Group, Symmetry, generated


@dataclass(frozen=True)
class Strip:
    """Each position in a strip counts. The strip is across the width only in a transposed class."""

    size: int
    across: Statistic = HEIGHT

    def __str__(self) -> str:
        return f"strip({self.size})"


@dataclass(frozen=True)
class ShapeClass:
    """A member meets the conditions, rules and bounds, and is in none of the `excluded` classes."""

    conditions: frozenset[Condition] = frozenset()
    rules: frozenset[Rule] = frozenset()
    bounds: frozenset[Bound] = frozenset()
    strip: Strip | None = None
    lattice: Lattice = SQUARE
    excluded: frozenset["ShapeClass"] = frozenset()

    def __and__(self, other: "ShapeClass") -> "ShapeClass":
        if self.strip and other.strip and self.strip != other.strip:
            raise InputError(
                f"A shape counts once for each level of its strip, so a class has one strip, and not both {self.strip} "
                f"and {other.strip}. Keep one. A bound such as 'height <= {min(self.strip.size, other.strip.size)}' "
                "may stand beside it."
            )
        return ShapeClass(
            self.conditions | other.conditions,
            self.rules | other.rules,
            self.bounds | other.bounds,
            self.strip or other.strip,
            self.lattice,
            self.excluded | other.excluded,
        )

    def within(self, *bounds: Bound) -> "ShapeClass":
        return replace(self, bounds=self.bounds.union(bounds))

    def nested(self) -> Iterator["ShapeClass"]:
        """Itself, and every class that stands after a `not` in it."""
        yield self
        for other in self.excluded:
            yield from other.nested()

    @cached_property
    def moves(self) -> Set[Symmetry]:
        """The group whose orbits are counted. For fixed shapes, it has only the identity."""
        groups = [each.moves_on(self.lattice) for each in self.conditions if isinstance(each, UpToSymmetry)]
        largest = max(groups, key=len, default=TRIVIAL)
        if len(groups) < 2 or len(largest) == len(self.lattice.group):  # a large group is not listed
            return largest
        return generated(move for group in groups for move in group)

    @cached_property
    def is_invariant(self) -> bool:
        """True is a proof that its moves take members to members."""
        fixed = self.without_moves
        return all(fixed.image(move) == fixed for move in self.lattice.classes_of(self.moves))

    @property
    def without_moves(self) -> "ShapeClass":
        """Its members, as fixed shapes."""
        return replace(self, conditions=frozenset(x for x in self.conditions if not isinstance(x, UpToSymmetry)))

    @cached_property
    def fixing_group(self) -> Group:
        """The symmetries that its conditions say fix every member."""
        if self.lattice.is_regular:
            return generated(min(each.symmetries) for each in FIXED_BY_ONE if each in self.conditions)
        return generated(x for each in self.conditions if isinstance(each, FixedBy) for x in each.group)

    @property
    def turns(self) -> int | None:
        """The least k for which it says `k-convex(k)`."""
        return min((each.turns for each in self.conditions if isinstance(each, FewTurns)), default=None)

    @property
    def has_constants(self) -> bool:
        """Whether its small shapes may be those of another class."""
        return any(each.rules or each.bounds or each.turns for each in self.nested())

    @property
    def share(self) -> float:
        """Of N shapes of one area, it has roughly N to this power, or fewer. Its symmetries are left aside."""
        return min((each.share for each in self.conditions), default=1)

    @property
    def is_difference(self) -> bool:
        """Whether a `not` can be subtracted. An orbit may have members on both sides of it."""
        return bool(self.excluded) and self.moves == TRIVIAL

    def as_difference(self) -> tuple["ShapeClass", "ShapeClass"]:
        """Two classes with one `not` fewer. This one is the first without the second."""
        other = min(self.excluded, key=str)
        wider = replace(self, excluded=self.excluded - {other})
        return wider, wider & other

    @cached_property
    def ordered_conditions(self) -> list[Condition]:
        named = [condition for condition in CONDITIONS if condition in self.conditions]
        return named + sorted(self.conditions.difference(named))

    @property
    def has_test(self) -> bool:
        return all(condition.has_test for each in self.nested() for condition in each.conditions)

    @property
    def essential(self) -> frozenset[Condition]:
        """The conditions, without those that another of them implies."""
        return frozenset(each for each in self.conditions if self.conditions.isdisjoint(each.implied_by))

    @property
    def has_column_rules(self) -> bool:
        """Whether rules on columns and steps say all but its bounds."""
        has_rules = all(each.rule_on(self.lattice) for each in self.conditions)
        return COLUMN_CONVEX in self.conditions and has_rules and not self.excluded

    @property
    def evidence(self) -> Evidence:
        """What its counts rest on, whichever method finds them."""
        conditions = sorted({condition for each in self.nested() for condition in each.conditions})
        return reduce(and_, (each.rests_on for each in conditions if each.rests_on), DERIVED)

    @property
    def limited(self) -> frozenset[Statistic]:
        """The statistics that have bounds."""
        return frozenset({bound.statistic for bound in self.bounds} | ({self.strip.across} if self.strip else set()))

    @cached_property
    def _readings(self) -> list[tuple[Bound, LinearForm, frozenset[Statistic]]]:
        sums = {bound: bound.statistic.counted_as(self.lattice) for bound in self.bounds}
        return [(bound, whole, frozenset(whole.statistics)) for bound, whole in sums.items()]

    @property
    def within_sums(self) -> frozenset[Statistic]:
        """The statistics that a bound reads together with others."""
        return frozenset(each for _, _, read in self._readings if len(read) > 1 for each in read)

    def weight(self, values: Mapping[Statistic, int]) -> int:
        """How often a shape counts, as far as the statistics given decide it."""
        if not all(bound.allows(whole.value(values)) for bound, whole, read in self._readings if read <= values.keys()):
            return 0
        if self.strip and self.strip.across in values:
            return max(0, self.strip.size - values[self.strip.across] + 1)
        return 1

    def least(self, statistic: Statistic) -> float:
        return max([statistic.least, *(bound.least for bound in self.bounds if bound.statistic is statistic)])

    def upper_bound(self, statistic: Statistic) -> float:
        stated = min((bound.upper_bound for bound in self.bounds if bound.statistic is statistic), default=inf)
        return min(stated, self.strip.size) if self.strip and self.strip.across is statistic else stated

    def image(self, symmetry: Symmetry) -> "ShapeClass | None":
        """The class of the shapes' images, if the language can say it."""
        if symmetry == IDENTITY:
            return self
        has_directions = any(each.orientation and each.orientation.directions for each in self.conditions)
        if symmetry not in self.lattice.group or (has_directions and not self.lattice.is_regular):
            return None
        conditions = {each: image for each in self.conditions if (image := each.image(symmetry))}
        statistics = {each: moved for each in self.limited if (moved := each.image(symmetry))}
        is_sayable = not self.rules and self.essential <= conditions.keys() and self.limited <= statistics.keys()
        excluded = list(filter(None, (other.image(symmetry) for other in self.excluded)))
        if not is_sayable or len(excluded) < len(self.excluded):
            return None
        return replace(
            self,
            conditions=frozenset(conditions.values()),
            bounds=frozenset(replace(bound, statistic=statistics[bound.statistic]) for bound in self.bounds),
            strip=self.strip and replace(self.strip, across=statistics[self.strip.across]),
            excluded=frozenset(excluded),
        )

    def in_short(self) -> str:
        """For people: without the conditions that another implies."""
        implied = {other for each in self.conditions for other in each.implies}
        return str(replace(self, conditions=self.essential - implied))

    def __str__(self) -> str:
        parts = [condition.name for condition in self.ordered_conditions]
        parts += sorted(map(str, self.rules)) + sorted(map(str, self.bounds))
        parts += sorted(f"not ({other})" for other in self.excluded)
        return " & ".join(parts + ([str(self.strip)] if self.strip else [])) or "all"

"""A closed form: a rational function of the variables and of named pieces, each with its definition."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from math import comb, prod
from typing import NamedTuple, TypeAlias, TypeVar

from polyzoo.algebra.graphs import reachable
from polyzoo.algebra.rational_functions import ONE, RationalFunction, Variable, symbol, total
from polyzoo.algebra.series import Grading


class Piece(NamedTuple):
    """A named constant."""

    name: str


class Entry(NamedTuple):
    """A named function or sequence, taken `shift` places after the current argument, or after the origin.

    For a function of s with base λ that is J(s·λ^shift), or J(λ^shift) if `fixed`, differentiated `order` times.
    For a sequence it is a(h + shift), or a(shift).
    """

    name: str
    shift: int = 0
    fixed: bool = False
    order: int = 0


class Index(NamedTuple):
    """The index h of a sequence; or, given a base, the power base^h."""

    base: str | None = None


DELTA = "δ"
"""The sequence that is 1 at 0, and else 0."""


@dataclass(frozen=True)
class Value:
    body: RationalFunction


@dataclass(frozen=True)
class SquareRoot:
    """The root of `body` whose series begins with a positive coefficient."""

    body: RationalFunction


@dataclass(frozen=True)
class SmallRoots:
    """The elementary symmetric functions, in `names`, of the roots of `body` that stay finite at the origin.

    They are power series even where the roots are not. With one such root, its name is that of the root.
    """

    body: RationalFunction
    variable: str
    names: tuple[str, ...]


@dataclass(frozen=True)
class Branch:
    """The only root of `body`, a polynomial in this piece, that begins as `start` does up to `degree`."""

    body: RationalFunction
    start: RationalFunction
    degree: int


@dataclass(frozen=True)
class Iterated:
    """J(s) = Σ over n ≥ 0 of k(s)·k(sΛ)·…·k(sΛ^(n−1)) · body(sΛ^n), with Λ = base^stride and k the `factor`.

    `floor` is a lower bound on its valuation in s, the `variable`. The base is a monomial, or a piece.
    """

    body: RationalFunction
    factor: RationalFunction
    variable: str
    base: RationalFunction
    stride: int
    floor: int

    def differentiated(self, name: str, order: int) -> "Iterated":
        """The derivative of that order, from Leibniz's rule on J(s) = body(s) + k(s)·J(sΛ)."""
        body, step = self.body, self.base**self.stride
        for _ in range(order):
            body = differentiated(body, self.variable, self.base)
        body += total(
            comb(order, i) * self.factor.derivative(self.variable, order - i) * step**i * symbol(entry)
            for i in range(order)
            for entry in [Entry(name, self.stride, order=i)]
        )
        return replace(self, body=body, factor=self.factor * step**order, floor=self.floor - order)


@dataclass(frozen=True)
class Recurrence:
    """a(h) = body for h ≥ 1, and 0 before. If it reads `ahead`, it is the solution that tends to 0."""

    body: RationalFunction
    ahead: bool = False


@dataclass(frozen=True)
class Total:
    """The sum of `body` over h ≥ 1."""

    body: RationalFunction


Definition: TypeAlias = Value | SquareRoot | SmallRoots | Branch | Iterated | Recurrence | Total


Kind = TypeVar("Kind", bound=Definition)
Key = TypeVar("Key", bound=Variable)


def with_parts(definition: Kind, changed: Callable[[RationalFunction], RationalFunction]) -> Kind:
    """Its body is changed, and so are the factor and the base of a sum."""
    if isinstance(definition, Iterated):
        definition = replace(definition, factor=changed(definition.factor), base=changed(definition.base))
    return replace(definition, body=changed(definition.body))


def with_values(definition: Kind, values: Mapping[Key, RationalFunction]) -> Kind:
    return with_parts(definition, lambda part: part.substitute(values))


def to_the_index(monomial: RationalFunction) -> RationalFunction:
    return prod((symbol(Index(str(name))) ** monomial.valuation(name) for name in monomial.free), start=ONE)


def running_entries(value: RationalFunction) -> list[Entry]:
    return [entry for entry in value.free if isinstance(entry, Entry) and not entry.fixed]


def shifted(value: RationalFunction, places: int) -> RationalFunction:
    """With h + places for h."""
    moved: dict[Variable, RationalFunction] = {
        entry: symbol(entry._replace(shift=entry.shift + places)) for entry in running_entries(value)
    }
    for index in (each for each in value.free if isinstance(each, Index)):
        moved[index] = symbol(index) * symbol(index.base) ** places if index.base else symbol(index) + places
    return value.substitute(moved)


def at_index(value: RationalFunction, h: int) -> RationalFunction:
    """With that number for h."""
    fixed: dict[Variable, RationalFunction | int] = {}
    for entry in running_entries(value):
        place = entry.shift + h
        fixed[entry] = int(place == 0) if entry.name == DELTA else symbol(entry._replace(shift=place, fixed=True))
    for index in (each for each in value.free if isinstance(each, Index)):
        fixed[index] = symbol(index.base) ** h if index.base else h
    return value.substitute(fixed)


def differentiated(value: RationalFunction, variable: str, base: RationalFunction) -> RationalFunction:
    """The derivative of an expression that holds functions of the variable."""
    return value.derivative(variable) + total(
        value.derivative(entry) * base**entry.shift * symbol(entry._replace(order=entry.order + 1))
        for entry in running_entries(value)
    )


def names_in(variables: Iterable[Variable]) -> list[str]:
    return [variable.name for variable in variables if isinstance(variable, Piece | Entry) and variable.name != DELTA]


def uses(definition: Definition) -> list[str]:
    if isinstance(definition, SmallRoots):
        return list(definition.names)
    if isinstance(definition, Iterated):
        return names_in([*definition.body.free, *definition.factor.free, *definition.base.free])
    return names_in(definition.body.free)


@dataclass(frozen=True)
class Formula:
    value: RationalFunction
    where: Mapping[str, Definition]
    grading: Grading

    def pruned(self) -> "Formula":
        """Without the definitions that it does not need."""
        needed = reachable({name: uses(each) for name, each in self.where.items()}, names_in(self.value.free))
        return replace(self, where={name: each for name, each in self.where.items() if name in needed})

    def tidied(self) -> "Formula":
        """With each named value written out where that makes the whole no longer. One may let another cancel."""
        formula = self.pruned()
        for name in list(formula.where):
            if not isinstance(definition := formula.where[name], Value):
                continue
            piece, rest = Piece(name), {other: each for other, each in formula.where.items() if other != name}
            users = {other: each for other, each in rest.items() if piece in each.body.free}
            old = [formula.value, *(each.body for each in users.values())]
            before = definition.body.size + sum(body.size for body in old)
            in_sums = (x for each in rest.values() if isinstance(each, Iterated) for x in (each.base, each.factor))
            if any(piece in part.free for part in in_sums):
                continue
            if before > 200 or len(users) > 3:
                continue
            if definition.body.denominator.free and any(running_entries(body) for body in old):
                continue  # it would put a whole recurrence over its denominator
            value, *bodies = (body.substitute({piece: definition.body}) for body in old)
            if value.size + sum(body.size for body in bodies) <= before + 2:
                rest |= {other: replace(users[other], body=body) for other, body in zip(users, bodies, strict=True)}
                formula = Formula(value, rest, self.grading)
        formula = formula.pruned()
        return formula.tidied() if len(formula.where) < len(self.where) else formula

    @property
    def highest_power(self) -> int:
        """Of anything, anywhere in it."""
        return max(body.highest_power for body in [self.value, *(each.body for each in self.where.values())])

    @property
    def depth(self) -> int:
        """How many sums lie within each other. A derivative adds one, and a sum that is a constant is not within."""
        depths: dict[str, int] = {}

        def deepest(entries: Iterable[Variable]) -> int:
            sums = (each for each in entries if isinstance(each, Entry) and each.name in depths)
            return max((depths[each.name] + bool(each.order) for each in sums), default=0)

        for name, each in self.where.items():
            if isinstance(each, Iterated | Total):
                depths[name] = 1 + deepest(running_entries(each.body))
        bodies = [self.value, *(each.body for each in self.where.values())]
        return max([0, *depths.values(), *(deepest(body.free) for body in bodies)])

    @property
    def size(self) -> int:
        return self.value.size + sum(each.body.size + 3 for each in self.where.values())

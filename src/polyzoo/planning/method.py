"""A method is one way to enumerate. It offers what it can do with a request, at a stated cost, or says why not."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from random import Random
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from polyzoo.algebra.numbers import binomials
from polyzoo.errors import UnsupportedError
from polyzoo.evidence import Evidence
from polyzoo.geometry.cells import Cells, Outline
from polyzoo.geometry.lattices.catalogue import GRIDS, Lattices
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.properties import Condition, Statistic
from polyzoo.geometry.statistics import SIZES
from polyzoo.geometry.symmetry import IDENTITY, Symmetry
from polyzoo.planning.cost import Cost
from polyzoo.planning.problem import Problem
from polyzoo.planning.request import Band, Budget, Query, Request, Subject, Table
from polyzoo.runtime.resources import Resources
from polyzoo.runtime.stopwatch import Stopwatch

if TYPE_CHECKING:
    from polyzoo.equations.answer import Answer

Result = TypeVar("Result", covariant=True)
Other = TypeVar("Other")

Sampler = Callable[[int, Random], Iterator[Cells]]
"""Gives that many independent, uniform members; or none, if there are none."""


class ProvedLowerBound(NamedTuple):
    """A proved lower bound, and the number of states in its proof.

    A method that chose the `width` of its cylinder gives that, and the lines of a `certificate`.
    """

    lower: Fraction
    states: int
    width: int = 0
    certificate: Callable[[], Iterable[str]] = tuple


class ProvedUpperBound(NamedTuple):
    """A proved upper bound, the number of states in its proof, and that proof as a certificate's text."""

    upper: Decimal
    states: int
    certificate: str


class Residues(NamedTuple):
    """A table that is only right modulo a prime, and `how` it was found."""

    how: str
    modulus: int
    table: Table


class Declined(UnsupportedError):
    """A method's reason, as a sentence about that method: "It needs ..."."""


@dataclass(frozen=True)
class Offer(Generic[Result]):
    """Making one must be quick, and import nothing heavy. `evidence` is what its method rests on.

    Where a task goes by rank and not by cost, a method's offers of lower rank come first. Once a count has run
    with some resources, `recounts` gives the method's own independent routes to the same table. The table of a
    reduction is made from those of its `parts`.
    """

    cost: Cost
    evidence: Evidence
    run: Callable[[Resources], Result]
    rank: float = 0
    recounts: Callable[[Resources], Iterable["Offer[Residues]"]] = lambda resources: ()
    parts: Sequence["Part"] = ()

    def then(self, finish: Callable[[Result], Other]) -> "Offer[Other]":
        return Offer(self.cost, self.evidence, lambda resources: finish(self.run(resources)), self.rank)


@dataclass
class Part:
    """A count that a reduction needs. Its `name` marks it in a checkpoint.

    Once it has run, it keeps its table and its processor time, so that it can be confirmed.
    """

    name: str
    query: Query
    method: "Method"
    offer: Offer[Table]
    table: Table = field(default_factory=dict)
    seconds: float = 0

    def run(self, resources: Resources) -> Table:
        stopwatch = Stopwatch()
        self.table = self.offer.run(resources.part(self.name))
        self.seconds = stopwatch.seconds()
        return self.table


class Method:
    """A method overrides the tasks that it does. Each gives its offers, or raises Declined.

    It is never asked about a lattice, a condition, a rule or a statistic that it has not said it knows.
    """

    title: str
    """What messages call it."""
    name: str | None = None
    """What `count` calls it, if it counts."""

    lattices: Lattices = GRIDS
    """Those that have the facts that it needs."""
    conditions: frozenset[Condition]
    statistics: frozenset[Statistic]
    takes_rules = False
    takes_exclusions = False

    symmetries: tuple[Symmetry, ...] = (IDENTITY,)
    """It is asked about each of these images of a request, so it need handle only one orientation."""

    setup_seconds = 0.0
    """What it takes to make an offer. It is not asked if another offer is quicker than that."""
    counts_shapes = True
    """False if it expands a formula, and so cannot check one."""
    saves_checkpoints = False
    runs_on_clusters = False

    def knows(self, condition: Condition, lattice: Lattice) -> bool:
        return condition in self.conditions

    def follows(self, statistic: Statistic, lattice: Lattice) -> bool:
        return statistic in self.statistics

    def lists_by(self, statistic: Statistic) -> bool:
        """Whether it may stand first, as the size, where shapes are listed or sampled."""
        return statistic in SIZES

    def require_known(self, subject: Subject) -> None:
        shapes = subject.shapes
        if shapes.lattice not in self.lattices:
            raise Declined(f"It does not know the {shapes.lattice} lattice.")
        if unknown := [each for each in shapes.essential if not self.knows(each, shapes.lattice)]:
            raise Declined(f"It does not know the condition '{min(unknown)}'.")
        if shapes.rules and not self.takes_rules:
            raise Declined("It takes no column rules.")
        if shapes.excluded and not self.takes_exclusions:
            raise Declined("It takes no 'not'.")
        if unfollowed := [x for x in subject.tracked + subject.summed if not self.follows(x, shapes.lattice)]:
            raise Declined(f"It does not follow the {min(unfollowed)}.")

    def takes(self, subject: Subject) -> bool:
        try:
            self.require_known(subject)
        except Declined:
            return False
        return True

    def count(self, request: Request) -> Iterable[Offer[Table]]:
        return ()

    def moments(self, request: Request) -> Iterable[Offer[Table]]:
        """For a request with a moment. Each method that counts has them, from its table by that statistic too."""
        finer = replace(request, by=tuple(dict.fromkeys(request.by + request.summed)), moment=None)
        return (offer.then(partial(_binomial_sums, request, finer.by)) for offer in self.count(finer))

    def members(self, request: Request) -> Iterable[Offer[Iterator[Outline]]]:
        """Each shape of size exactly n, once, in a fixed order."""
        return ()

    def sample(self, request: Request) -> Iterable[Offer[Sampler]]:
        """Of size exactly n."""
        return ()

    def solve(self, problem: Problem) -> Iterable[Offer[Iterator["Answer"]]]:
        """An offer gives better and better answers."""
        return ()

    def solve_moment(self, problem: Problem) -> Iterable[Offer[Iterator["Answer"]]]:
        """For a problem with a moment. Each method that solves may have it, as a derivative of a formula."""
        from polyzoo.planning.derivatives import derivatives

        return (offer.then(partial(derivatives, problem)) for offer in self.solve(problem.marked()))

    def bound(self, band: Band) -> Iterable[Offer[ProvedLowerBound]]:
        return ()

    def bound_below(self, budget: Budget) -> Iterable[Offer[ProvedLowerBound]]:
        return ()

    def bound_above(self, budget: Budget) -> Iterable[Offer[ProvedUpperBound]]:
        return ()


def _binomial_sums(request: Request, by: tuple[Statistic, ...], table: Table) -> Table:
    assert request.moment
    whole = request.moment.statistic.counted_as(request.shapes.lattice)
    sums: Counter[tuple[int, ...]] = Counter()
    for key, count in table.items():
        value = whole.value(dict(zip(by, key, strict=True)))
        for k, binomial in enumerate(binomials(value, request.moment.order)):
            sums[(*key[: len(request.by)], k)] += count * binomial
    return {key: total for key, total in sums.items() if total}

"""Bounds on a growth constant."""

from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from functools import partial
from math import inf
from typing import Any, NamedTuple

from flint import fmpz

from polyzoo.errors import UnsupportedError
from polyzoo.evidence import Evidence
from polyzoo.planning.choose import Chooser, largest_fitting
from polyzoo.planning.method import Method, ProvedLowerBound, ProvedUpperBound
from polyzoo.planning.request import Band, Budget, Query
from polyzoo.planning.substitution import Substitution
from polyzoo.planning.task import MAX_N, Task
from polyzoo.runtime.resources import BASE_MEMORY, Resources

_DECIMALS = 7
_QUICK_BYTES, _QUICK_STATES, _QUICK_STATES_IN_SPACE, _WIDER_THAN_ANY = 2**24, 500, 100, 40


class Bounded(NamedTuple):
    lower: Decimal
    states: int
    evidence: Evidence


def _band(is_cylinder: bool, query: Query) -> Band:
    return Band(query.shapes, Substitution(query.by, query.shapes.lattice).counted, query.n, is_cylinder)


def _from_below(is_cylinder: bool) -> Task[Band, ProvedLowerBound]:
    return Task(
        "bound the growth of",
        ("bound",),
        partial(_band, is_cylinder),
        lambda method, band: method.bound(band),
        by_rank=True,
        size_argument="cylinder" if is_cylinder else "strip",
    )


def bounded(methods: Sequence[Method], query: Query, is_cylinder: bool, resources: Resources) -> Bounded:
    """From the strip or the cylinder whose width is the query's n. It is rounded down."""
    offer = Chooser(methods, _from_below(is_cylinder), resources).choose(query).offer
    growth, states, *_ = offer.run(resources)
    factor = Substitution(query.by, query.shapes.lattice).factor
    digits = fmpz(int(growth * 10 ** (factor * _DECIMALS))).root(factor)  # k units of size for one take a k-th root
    return Bounded(Decimal(int(digits)).scaleb(-_DECIMALS), states, offer.evidence)


def _within_a_budget(verb: str, hook: str, largest_size: int = MAX_N) -> Task[Budget, Any]:
    return Task(
        verb,
        (hook,),
        lambda query: Budget(query.shapes, query.by, query.n),
        lambda method, budget: getattr(method, hook)(budget),
        by_rank=True,
        size_argument="states",
        largest_size=largest_size,
    )


_FROM_ABOVE: Task[Budget, ProvedUpperBound] = _within_a_budget("give an upper bound for", "bound_above")
_FROM_BELOW: Task[Budget, ProvedLowerBound] = _within_a_budget("give a lower bound for", "bound_below", 10**9)


def bounded_below(methods: Sequence[Method], query: Query, resources: Resources) -> tuple[ProvedLowerBound, Evidence]:
    """With at most the query's n states."""
    offer = Chooser(methods, _FROM_BELOW, resources).choose(query).offer
    return offer.run(resources), offer.evidence


def bounded_above(methods: Sequence[Method], query: Query, resources: Resources) -> tuple[ProvedUpperBound, Evidence]:
    """With at most the query's n states."""
    offer = Chooser(methods, _FROM_ABOVE, resources).choose(query).offer
    return offer.run(resources), offer.evidence


def quick_bounds(methods: Sequence[Method], query: Query) -> tuple[Decimal | None, Decimal | None]:
    """Those that a few seconds prove, from below and from above. The query's n is not used."""
    lower = upper = None
    with suppress(UnsupportedError):
        small = Chooser(methods, _from_below(is_cylinder=True), Resources(memory=BASE_MEMORY + _QUICK_BYTES))
        width = largest_fitting(_WIDER_THAN_ANY, lambda n: small.seconds(query._replace(n=n)) == inf)
        lower = bounded(methods, query._replace(n=width), True, Resources()).lower
    with suppress(UnsupportedError):
        states = _QUICK_STATES if query.shapes.lattice.graph.dimension == 2 else _QUICK_STATES_IN_SPACE
        upper = bounded_above(methods, query._replace(n=states), Resources())[0].upper
    return lower, upper

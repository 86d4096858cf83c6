"""What the entries of the sweep are: integers, or polynomials that mark the automaton's additive statistics."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import inf
from operator import mul
from typing import Any, NamedTuple, Protocol

from flint import fmpz_mpoly_ctx, fmpz_poly

from polyzoo.algebra.numbers import binomials
from polyzoo.automata.automaton import Beginning
from polyzoo.automata.cones import Weights

Entry = Any
"""An integer, or one of FLINT's polynomials. A sweep only adds them, and applies its marks' scales."""

Scale = Callable[[Entry], Entry] | None
"""Multiplies an entry by a weight. None stands for the weight 1."""


class Marks(Protocol):
    @property
    def reads_bottom(self) -> bool: ...

    def start(self, beginning: Beginning | None = None) -> Entry:
        """The weight of the ways to place the first column."""

    def shift(self, weights: Weights, bottom: int) -> Scale:
        """For a part of a step that has these weights, and lifts the bottom."""

    def column(self, weights: Weights, height: int) -> Scale:
        """For a finished column."""

    def terms(self, entry: Entry) -> Iterator[tuple[tuple[int, ...], int]]:
        """The values of the additive statistics, with their counts."""


class Mark(NamedTuple):
    """Values past `upper_bound` are dropped. An exponent is the value plus the `offset`, so that none is negative."""

    upper_bound: float
    offset: int = 0


class Monomials:
    """Marks each additive statistic with a variable.

    With an `order`, one more additive statistic is marked as `Derivatives` does.

    In a strip, a last variable marks the level of the last column's bottom. A `centred` shape has one position: its
    beginning is in the middle of the strip.
    """

    def __init__(
        self, marks: Sequence[Mark] = (), strip: int | None = None, order: int | None = None, centred: bool = False
    ) -> None:
        self.strip, self.order, self.marked, self.centred = strip, order, len(marks), centred
        self.reads_bottom = strip is not None
        self.plain = not marks and strip is None and order is None
        marks = [*marks, *([] if order is None else [Mark(order)])]
        self.offsets = tuple(mark.offset for mark in marks)
        self.ring = fmpz_mpoly_ctx.get(("v", len(marks) + 1), "lex")
        *self.variables, self.level = self.ring.gens()
        self.cutoffs = [
            variable ** max(0, int(upper_bound) + offset + 1)
            for variable, (upper_bound, offset) in zip(self.variables, marks, strict=True)
            if upper_bound < inf
        ]

    def start(self, beginning: Beginning | None = None) -> Entry:
        if self.plain:
            return 1
        return sum(self.ring.term(1, (*self.offsets, level)) for level in self.levels(beginning))

    def levels(self, beginning: Beginning | None) -> Sequence[int]:
        if not (self.strip and self.centred and beginning):
            return range(self.strip or 1)
        margin, is_off_centre = divmod(self.strip - beginning.height - abs(beginning.shift), 2)
        return [] if margin < 0 or is_off_centre else [margin + max(0, beginning.shift)]

    def shift(self, weights: Weights, bottom: int) -> Scale:
        powers = (*weights[: self.marked], *([] if self.order is None else [0]), bottom)
        factor, drop = (self.ring.term(1, tuple(max(0, sign * power) for power in powers)) for sign in (1, -1))
        if self.order is not None and weights[-1]:
            epsilon, cutoff = self.variables[-1], self.cutoffs[-1]
            factor *= sum(binomial * epsilon**k for k, binomial in enumerate(binomials(weights[-1], self.order)))
            return lambda entry: factor * entry % cutoff // drop
        if not drop.is_one():
            return lambda entry: factor * entry // drop  # the quotient loses the columns that would leave the strip
        return None if factor.is_one() else partial(mul, factor)

    def column(self, weights: Weights, height: int) -> Scale:
        if self.plain:
            return None
        scale = self.shift(weights, 0)
        cutoffs = self.cutoffs + ([] if self.strip is None else [self.level ** (self.strip - height + 1)])

        def finish(entry: Entry) -> Entry:
            entry = scale(entry) if scale else entry
            for cutoff in cutoffs:
                entry %= cutoff
            return entry

        return finish

    def terms(self, entry: Entry) -> Iterator[tuple[tuple[int, ...], int]]:
        if self.plain:
            yield (), entry
        elif entry:
            for exponents, count in entry.terms():
                yield (
                    tuple(int(power) - offset for power, offset in zip(exponents, self.offsets, strict=False)),
                    int(count),
                )


class Derivatives:
    """Marks the only additive statistic with 1 + ε, to the order wanted.

    The coefficient of ε^k then sums C(additive statistic, k).
    """

    reads_bottom = False

    def __init__(self, order: int) -> None:
        self.order = order

    def start(self, beginning: Beginning | None = None) -> Entry:
        return fmpz_poly([1])

    def shift(self, weights: Weights, bottom: int) -> Scale:
        factor, length = fmpz_poly(binomials(weights[0], self.order)), self.order + 1
        return (lambda entry: (factor * entry).truncate(length)) if weights[0] else None

    def column(self, weights: Weights, height: int) -> Scale:
        return self.shift(weights, 0)

    def terms(self, entry: Entry) -> Iterator[tuple[tuple[int, ...], int]]:
        return (((k,), int(total)) for k, total in enumerate(entry.coeffs() if entry else ()))

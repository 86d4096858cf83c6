"""What the entries of the sweep are: integers, or polynomials that mark the automaton's tallies."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import inf
from operator import mul
from typing import Any, NamedTuple, Protocol

from flint import fmpz_mpoly_ctx, fmpz_poly

from polyzoo.algebra.numbers import binomials
from polyzoo.language.automaton import Beginning
from polyzoo.language.cones import Gains

Entry = Any
"""An integer, or one of FLINT's polynomials. A sweep only adds them, and applies its marks' scales."""

Scale = Callable[[Entry], Entry] | None
"""Multiplies an entry by a weight. None stands for the weight 1."""


class Marks(Protocol):
    @property
    def reads_bottom(self) -> bool: ...

    def start(self, beginning: Beginning | None = None) -> Entry:
        """The weight of the ways to place the first column."""

    def shift(self, gains: Gains, bottom: int) -> Scale:
        """For a part of a step that has these gains, and lifts the bottom."""

    def column(self, gains: Gains, height: int) -> Scale:
        """For a finished column."""

    def terms(self, entry: Entry) -> Iterator[tuple[tuple[int, ...], int]]:
        """The values of the tallies, with their counts."""


class Mark(NamedTuple):
    """Values past `most` are dropped. An exponent is the value plus the `offset`, so that none is negative."""

    most: float
    offset: int = 0


class Monomials:
    """Marks each tally with a variable. With an `order`, one more tally is marked as `Derivatives` does.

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
            variable ** max(0, int(most) + offset + 1)
            for variable, (most, offset) in zip(self.variables, marks, strict=True)
            if most < inf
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

    def shift(self, gains: Gains, bottom: int) -> Scale:
        powers = (*gains[: self.marked], *([] if self.order is None else [0]), bottom)
        weight, drop = (self.ring.term(1, tuple(max(0, sign * power) for power in powers)) for sign in (1, -1))
        if self.order is not None and gains[-1]:
            epsilon, cutoff = self.variables[-1], self.cutoffs[-1]
            weight *= sum(binomial * epsilon**k for k, binomial in enumerate(binomials(gains[-1], self.order)))
            return lambda entry: weight * entry % cutoff // drop
        if not drop.is_one():
            return lambda entry: weight * entry // drop  # the quotient loses the columns that would leave the strip
        return None if weight.is_one() else partial(mul, weight)

    def column(self, gains: Gains, height: int) -> Scale:
        if self.plain:
            return None
        scale = self.shift(gains, 0)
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
    """Marks the only tally with 1 + ε, to the order wanted. The coefficient of ε^k then sums C(tally, k)."""

    reads_bottom = False

    def __init__(self, order: int) -> None:
        self.order = order

    def start(self, beginning: Beginning | None = None) -> Entry:
        return fmpz_poly([1])

    def shift(self, gains: Gains, bottom: int) -> Scale:
        weight, length = fmpz_poly(binomials(gains[0], self.order)), self.order + 1
        return (lambda entry: (weight * entry).truncate(length)) if gains[0] else None

    def column(self, gains: Gains, height: int) -> Scale:
        return self.shift(gains, 0)

    def terms(self, entry: Entry) -> Iterator[tuple[tuple[int, ...], int]]:
        return (((k,), int(total)) for k, total in enumerate(entry.coeffs() if entry else ()))

"""Shorter recurrences from a known one, with proof: one of a lower order, and one for every p-th term."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from math import gcd

from flint import fmpz_poly

from polyzoo.algebra.formula import Index, shifted
from polyzoo.algebra.holonomic import dense, sparse
from polyzoo.algebra.matrices import null_vectors
from polyzoo.algebra.numbers import Rational, residues_of
from polyzoo.algebra.rational_functions import ONE, ZERO, RationalFunction, common_denominator, symbol
from polyzoo.algebra.recurrences import LinearRecurrence, past_roots
from polyzoo.analysis.guessing.modular import fitted_recurrence

FirstTerms = Callable[[int], Sequence[Rational]]
"""At least that many terms of a sequence, from a(0) on."""

_SPARE_TERMS = 40


def as_functions(recurrence: LinearRecurrence) -> list[RationalFunction]:
    return [sparse(each, Index()) for each in recurrence.coefficients]


def as_polynomials(coefficients: Sequence[RationalFunction]) -> list[fmpz_poly]:
    """With their denominators cleared."""
    common = common_denominator(coefficients)
    return [dense(each * common, Index()) for each in coefficients]


def _divides(shorter: LinearRecurrence, longer: LinearRecurrence) -> bool:
    """Whether the longer is a sum of multiples of shifts of the shorter, which Ore's long division tells."""
    rest, divisor = as_functions(longer), as_functions(shorter)
    for places in reversed(range(longer.order - shorter.order + 1)):
        multiple = rest.pop() / shifted(divisor[-1], places)
        for i, coefficient in enumerate(divisor[:-1], places):
            rest[i] -= multiple * shifted(coefficient, places)
    return not any(rest)


def _follows(shorter: LinearRecurrence, longer: LinearRecurrence, terms: FirstTerms) -> bool:
    """If it divides, its left side satisfies the quotient. So that stays 0 once it has been 0 for long enough."""
    known = terms(shorter.start + longer.order)
    places = range(shorter.start, shorter.start + longer.order - shorter.order)
    return all(shorter.holds_at(n, known) for n in places) and _divides(shorter, longer)


def of_least_order(recurrence: LinearRecurrence, terms: FirstTerms, most_numbers: int) -> LinearRecurrence:
    """Among those whose polynomials have at most that many coefficients. A shorter one is guessed, and then proved."""
    step = gcd(*(shift for shift, each in enumerate(recurrence.coefficients) if each)) or 1
    places = range(recurrence.start, recurrence.start + step * (most_numbers + _SPARE_TERMS))
    residues = cache(partial(residues_of, terms(places.stop + recurrence.order)))
    for order in range(step, recurrence.order, step):
        shifts = range(0, order + 1, step)
        if (found := fitted_recurrence(residues, places, shifts, most_numbers // len(shifts) - 1)) and found[-1]:
            functions = [ZERO if shift % step else sparse(found[shift // step], Index()) for shift in range(order + 1)]
            if _follows(shorter := LinearRecurrence.of(as_polynomials(functions), places.start), recurrence, terms):
                return shorter
    return recurrence


def of_section(recurrence: LinearRecurrence, period: int, residue: int) -> LinearRecurrence:
    """That of the sequence a(period·m + residue).

    Each later term is a sum of multiples of the first `order` ones, so some of those that are wanted are dependent.
    """
    *lower, leading = as_functions(recurrence)
    current = [ONE, *[ZERO] * (recurrence.order - 1)]
    wanted = [current]
    while not (relations := null_vectors(list(zip(*wanted, strict=True)), ONE)):
        for _ in range(period):
            *rest, last = (shifted(each, 1) for each in current)
            current = [a - last * b / leading for a, b in zip([ZERO, *rest], lower, strict=True)]
        wanted.append(current)
    in_m = [each.substitute({Index(): period * symbol(Index()) + residue}) for each in relations[0]]
    start = past_roots(dense(common_denominator(in_m), Index()), -(-recurrence.start // period))
    return LinearRecurrence.of(as_polynomials(in_m), start)

"""A solution of a recurrence as a sum of terms R(m)·base^m·C(a·m, b·m), with R a rational function.

As in M. Petkovšek's algorithm (J. Symbolic Comput. 14, 1992), the growth of a term is a root of the characteristic
polynomial, and its binomial coefficient shows in the first coefficient of the recurrence. What is left to find is R,
whose denominator S. A. Abramov bounded. Each term then satisfies the recurrence identically. So a sum of them that
agrees with as many terms as the order is the sequence itself.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from math import prod

from flint import fmpq, fmpq_poly, fmpz_mat, fmpz_poly

from polyzoo.algebra.formula import Index, shifted
from polyzoo.algebra.holonomic import dense, sparse
from polyzoo.algebra.matrices import null_vectors
from polyzoo.algebra.rational_functions import ONE, RationalFunction, as_function, symbol
from polyzoo.algebra.recurrences import LinearRecurrence, moved, past_roots
from polyzoo.analysis.coefficients.parts import Binomial, Hypergeometric
from polyzoo.analysis.coefficients.reducing import FirstTerms, as_functions, as_polynomials

_BINOMIALS = [Binomial(a, b) for a in range(2, 13) for b in range(1, a // 2 + 1)]
_MOST_SPARE_DEGREE, _FARTHEST_POLES, _FARTHEST_OFFSET = 20, 40, 8
_M = symbol(Index())


def characteristic_polynomial(recurrence: LinearRecurrence) -> fmpz_poly:
    return fmpz_poly([each[recurrence.degree] for each in recurrence.coefficients])


def _rational_roots(whole: fmpz_poly) -> list[fmpq]:
    return [root for root, _ in fmpq_poly(whole).roots()]


def _over_factorial(slope: int, offset: int) -> RationalFunction:
    """(slope·m + offset)! over (slope·m)!."""
    top = prod((slope * _M + i for i in range(1, offset + 1)), start=ONE)
    return top / prod((slope * _M - i for i in range(-offset)), start=ONE)


def _over_plain(binomial: Binomial) -> RationalFunction:
    """The binomial coefficient, over the one with no offsets."""
    a, b, u, v = binomial
    return _over_factorial(a, u) / _over_factorial(b, v) / _over_factorial(a - b, u - v)


def _universal_denominator(coefficients: Sequence[fmpz_poly]) -> fmpz_poly:
    """The poles of a rational solution run from a root of the last coefficient to one of the first."""
    last, first, found = moved(coefficients[-1], 1 - len(coefficients)), coefficients[0], fmpz_poly([1])
    gaps = {b - a for a, b in product(_rational_roots(last), _rational_roots(first))}
    for gap in sorted((int(gap) for gap in gaps if gap.q == 1 and 0 <= gap <= _FARTHEST_POLES), reverse=True):
        common = last.gcd(moved(first, gap))
        last, first = last // common, first // moved(common, -gap)
        found *= prod(moved(common, -i) for i in range(gap + 1))
    return found


def _rational_solutions(coefficients: Sequence[RationalFunction]) -> Iterator[RationalFunction]:
    below = sparse(_universal_denominator(as_polynomials(coefficients)), Index())
    cleared = as_polynomials([each / shifted(below, i) for i, each in enumerate(coefficients)])
    powers = range(below.degree(Index()) + _MOST_SPARE_DEGREE + 1)
    images = [sum((each * fmpz_poly([i, 1]) ** k for i, each in enumerate(cleared)), fmpz_poly()) for k in powers]
    length = max(1, *(image.length() for image in images))
    basis, dimension = fmpz_mat([[image[row] for image in images] for row in range(length)]).nullspace()
    return (sparse(fmpz_poly([basis[k, column] for k in powers]), Index()) / below for column in range(dimension))


def _solutions(recurrence: LinearRecurrence) -> Iterator[Hypergeometric]:
    roots, coefficients = _rational_roots(recurrence.coefficients[0]), as_functions(recurrence)
    binomials = [each for each in _BINOMIALS if any((root + fmpq(1, each.top)).q == 1 for root in roots)]
    for growth, binomial in product(
        filter(None, _rational_roots(characteristic_polynomial(recurrence))), [None, *binomials]
    ):
        ratio = _over_plain(Binomial(*binomial[:2], *binomial[:2])) if binomial else ONE
        base = growth / ratio.number
        steps = [as_function(base) * shifted(ratio, i) for i in range(recurrence.order)]
        scaled = [each * prod(steps[:i], start=ONE) for i, each in enumerate(coefficients)]
        yield from (Hypergeometric(factor, base, binomial) for factor in _rational_solutions(scaled))


def with_simplest_binomial(term: Hypergeometric) -> Hypergeometric:
    """So C(2m, m)/(4m − 2) becomes C(2m − 2, m − 1)/m."""
    if not (plain := term.binomial):
        return term

    def difficulty(each: Hypergeometric) -> tuple[int, ...]:
        assert each.binomial
        (a, b, u, v), parts = (
            each.binomial,
            [dense(x, Index()) for x in (each.factor.numerator, each.factor.denominator)],
        )
        height = sum(part.height_bits() for part in parts)
        return sum(part.degree() for part in parts), a * v != b * u, height, abs(u) + abs(v)

    offsets = range(-_FARTHEST_OFFSET * plain.top // 2, _FARTHEST_OFFSET)
    options = (plain._replace(top_offset=v + w, bottom_offset=v) for v, w in product(offsets, repeat=2))
    near = (
        each for each in options if abs(each.top * each.bottom_offset - each.bottom * each.top_offset) <= 2 * each.top
    )
    return min((Hypergeometric(term.factor / _over_plain(each), term.base, each) for each in near), key=difficulty)


def in_hypergeometric_terms(recurrence: LinearRecurrence, terms: FirstTerms) -> tuple[list[Hypergeometric], int] | None:
    """The terms, and an index from which their sum is the sequence. None if no such sum was found."""
    solutions = list(_solutions(recurrence))
    start = max([recurrence.start, *(past_roots(dense(x.factor.denominator, Index()), 0) for x in solutions)])
    places, known = range(start, start + recurrence.order), terms(start + recurrence.order)
    rows = [[*(as_function(each.at(m)) for each in solutions), -as_function(known[m])] for m in places]
    multiples = next((vector for vector in null_vectors(rows, ONE) if vector[-1]), None)
    if multiples is None:
        return None
    return [each._replace(factor=each.factor * k) for each, k in zip(solutions, multiples, strict=False) if k], start

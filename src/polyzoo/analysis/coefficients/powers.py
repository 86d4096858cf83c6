"""A sequence whose recurrence has constant coefficients, as a sum of polynomials times powers.

For each root z of the characteristic polynomial, of multiplicity k, the sequences m^j·z^m with j < k satisfy the
recurrence. The sum of them that agrees with as many terms as the order is therefore the sequence itself.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product

from flint import fmpq, fmpq_mat, fmpz_poly

from polyzoo.algebra.formula import Index
from polyzoo.algebra.numbers import Rational
from polyzoo.algebra.rational_functions import ZERO, RationalFunction, as_function, symbol, total
from polyzoo.analysis.coefficients.parts import ROOT, Hypergeometric, OverRoots, Part, Periodic, power_sums


def _as_quasi_polynomial(factor: RationalFunction, cyclotomic: fmpz_poly, period: int) -> Iterator[Part]:
    """The sum over its roots of unity: a polynomial, and what each residue adds to that."""
    sums, multiples = power_sums(cyclotomic, 2 * period), factor.coefficients(ROOT)
    values = [total(c * as_function(sums[residue + i]) for i, c in enumerate(multiples)) for residue in range(period)]
    ((usual, _),) = Counter([ZERO, *values]).most_common(1)
    yield Hypergeometric(usual, fmpq(1))
    yield from (Periodic(value - usual, period, residue) for residue, value in enumerate(values) if value != usual)


def _parts(factor: RationalFunction, irreducible: fmpz_poly) -> Iterator[Part]:
    if irreducible.degree() == 1:
        yield Hypergeometric(factor, fmpq(-irreducible[0], irreducible[1]))
    elif period := irreducible.is_cyclotomic():
        yield from _as_quasi_polynomial(factor, irreducible, period)
    else:
        yield OverRoots(factor, irreducible)


def in_powers(characteristic: fmpz_poly, terms: Sequence[Rational], start: int) -> list[Part]:
    """From the index `start` on. The polynomial is not 0 at 0."""
    places, factors = range(start, start + characteristic.degree()), characteristic.factor()[1]
    monomials, columns = [], []
    for number, (irreducible, times) in enumerate(factors):
        sums = power_sums(irreducible, places.stop + irreducible.degree())
        for i, j in product(range(irreducible.degree()), range(times)):
            monomials.append((number, symbol(ROOT) ** i * symbol(Index()) ** j))
            columns.append([m**j * sums[m + i] for m in places])
    multiples = fmpq_mat(columns).transpose().solve(fmpq_mat([[terms[m]] for m in places])).entries() if places else []
    found = [ZERO] * len(factors)
    for (number, monomial), multiple in zip(monomials, multiples, strict=True):
        found[number] += monomial * as_function(multiple)
    return [part for factor, (whole, _) in zip(found, factors, strict=True) if factor for part in _parts(factor, whole)]

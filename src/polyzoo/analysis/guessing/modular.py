"""Linear relations with rational coefficients, which are found modulo primes and then lifted."""

from collections.abc import Callable
from functools import cache
from math import isqrt

from flint import fmpq, fmpq_poly, nmod_mat

from polyzoo.algebra.numbers import chinese_remainders
from polyzoo.algebra.recurrences import prime_above

_MOST_PRIMES = 120
_SPARE_EQUATIONS = 40


@cache
def _prime(number: int) -> int:
    return prime_above(_prime(number - 1) if number else 2**62)


def first_relation(columns: list[list[int]], prime: int) -> list[int] | None:
    """The relation that ends at the first column that depends on those before it."""
    reduced, rank = nmod_mat(columns, prime).transpose().rref()
    last = next((i for i in range(len(columns)) if i >= rank or not int(reduced[i, i])), None)
    return None if last is None else [-int(reduced[i, last]) % prime for i in range(last)] + [1]


def _fraction(residue: int, modulus: int) -> fmpq | None:
    """Wang's rational reconstruction; None if no small fraction has that residue."""
    bound, (a, b), (c, d) = isqrt(modulus >> 21), (modulus, 0), (residue, 1)
    while c > bound:
        a, b, c, d = c, d, a % c, b - a // c * d
    return fmpq(c, d) if abs(d) <= bound else None


def lifted_vector(modular: Callable[[int], list[int] | None]) -> list[fmpq] | None:
    """The rational vector that has these images, by Chinese remainders. One more prime must confirm it."""
    residues, modulus, previous = list[int](), 1, None
    for prime in map(_prime, range(_MOST_PRIMES)):
        if (image := modular(prime)) is None or len(image) != len(residues or image):
            return None
        residues = chinese_remainders(residues or [0] * len(image), modulus, image, prime)
        modulus *= prime
        found = []
        for residue in residues:
            if (value := _fraction(residue, modulus)) is None:
                break
            found.append(value)
        else:
            if found == previous:
                return found
            previous = found
    return None


def polynomial_relation(
    columns: Callable[[int, int], list[list[int]]], width: int, degree: int
) -> list[fmpq_poly] | None:
    """Polynomials of at most that degree, one for each of `width` series. `columns` takes a prime and a degree."""
    first = first_relation(columns(_prime(0), degree), _prime(0))
    if first is None:
        return None
    found = lifted_vector(lambda prime: first_relation(columns(prime, (len(first) - 1) // width), prime))
    return [fmpq_poly(found[i::width]) for i in range(width)] if found else None


def fitted_recurrence(
    residues_for: Callable[[int], list[int]], places: range, shifts: range, degree: int
) -> list[fmpq_poly] | None:
    """A polynomial p for each shift, with Σ p(n)·a(n + shift) = 0 at the first places.

    It is not checked on the rest.
    """

    def columns(prime: int, degree: int) -> list[list[int]]:
        used, terms = places[: ((degree + 1) * len(shifts) + _SPARE_EQUATIONS) * shifts.step], residues_for(prime)
        found = [terms[used.start + shift : used.stop + shift] for shift in shifts]
        for _ in range(degree * len(shifts)):
            found.append([n * value % prime for n, value in zip(used, found[-len(shifts)], strict=True)])
        return found

    return polynomial_relation(columns, len(shifts), degree)

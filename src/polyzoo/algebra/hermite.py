"""Sums of whole multiples of some integer vectors, through the Hermite normal form."""

from collections.abc import Iterable, Sequence

from flint import fmpz_mat

Vector = tuple[int, ...]


def combined(factors: Iterable[int], vectors: Sequence[Vector], start: Vector) -> Vector:
    """The start, plus each vector times its factor."""
    for factor, vector in zip(factors, vectors, strict=True):
        if factor:
            start = tuple([x + factor * y for x, y in zip(start, vector, strict=True)])
    return start


class Span:
    """`basis` is in echelon form. `relations` is a basis of the factors with which the vectors add up to 0.

    >>> span = Span([(2, 0), (1, 1), (0, 2)])
    >>> span.basis, span.divided((5, 2)), span.factors_of((1, 0))
    ([(1, 1), (0, 2)], ((5, -2), (0, 1)), None)
    """

    def __init__(self, vectors: Sequence[Vector]) -> None:
        self.size = len(vectors)
        matrices = fmpz_mat(list(map(list, vectors))).hnf(True) if vectors else ()
        rows, factors = [[tuple(map(int, row)) for row in each.tolist()] for each in matrices] or ([], [])
        self.basis = [row for row in rows if any(row)]
        self._factors, self.relations = factors[: len(self.basis)], factors[len(self.basis) :]
        self._pivots = [next(place for place, x in enumerate(row) if x) for row in self.basis]

    def divided(self, vector: Vector) -> tuple[Vector, Vector]:
        """A quotient for each vector of the basis, and a remainder that is the same throughout a coset."""
        quotients = []
        for row, pivot in zip(self.basis, self._pivots, strict=True):
            quotients.append(vector[pivot] // row[pivot])
            vector = combined([-quotients[-1]], [row], vector)
        return tuple(quotients), vector

    def factors_of(self, vector: Vector) -> Vector | None:
        """With which the given vectors add up to this one. None if there are none."""
        quotients, remainder = self.divided(vector)
        return None if any(remainder) else combined(quotients, self._factors, (0,) * self.size)

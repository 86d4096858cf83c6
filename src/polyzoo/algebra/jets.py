"""Polynomials in a small ε whose coefficients are series. A function's value at s + ε holds its derivatives."""

from dataclasses import dataclass
from math import inf

from polyzoo.algebra.series import LaurentSeries


@dataclass(frozen=True)
class Jet:
    """Σ parts[i]·ε^i, known up to ε^order."""

    parts: tuple[LaurentSeries, ...]
    order: float = inf

    def __add__(self, other: "Jet") -> "Jet":
        short, long = sorted((self.parts, other.parts), key=len)
        sums = (a + b for a, b in zip(short, long, strict=False))
        return Jet((*sums, *long[len(short) :]), min(self.order, other.order))

    def __neg__(self) -> "Jet":
        return Jet(tuple(-part for part in self.parts), self.order)

    def __mul__(self, other: "Jet") -> "Jet":
        order, found = min(self.order, other.order), dict[int, LaurentSeries]()
        if len(self.parts) == len(other.parts) == 1:  # as most are
            return Jet((self.parts[0] * other.parts[0],), order)
        for i, a in enumerate(self.parts):
            for j, b in enumerate(other.parts):
                if i + j <= order:
                    found[i + j] = found[i + j] + a * b if i + j in found else a * b
        return Jet(tuple(found.values()), order)

    def __truediv__(self, other: "Jet") -> "Jet":
        first, *rest = other.parts
        order = min(self.order, other.order)
        found: list[LaurentSeries] = []
        for i in range(int(order) + 1 if rest else len(self.parts)):
            terms = [*self.parts[i : i + 1], *(-(b * f) for b, f in zip(rest, reversed(found), strict=False))]
            found.append(sum(terms[1:], terms[0]) / first)
        return Jet(tuple(found), order)

    def __pow__(self, exponent: int) -> "Jet":
        """For an exponent of 1 or more."""
        if exponent == 1:
            return self
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

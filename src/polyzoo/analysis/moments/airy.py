"""The Airy law: that of the area under a Brownian excursion. It is determined by its moments.

Those obey the recurrence of L. Takács, A Bernoulli excursion and its various applications (Adv. Appl. Prob. 23, 1991).
"""

from collections.abc import Sequence
from functools import cache

from flint import arb, fmpq

from polyzoo.analysis.asymptotics.law import Law
from polyzoo.evidence import CONJECTURED, Evidence, cited
from polyzoo.geometry.properties import Statistic
from polyzoo.geometry.statistics import AREA, HALF_PERIMETER, PERIMETER
from polyzoo.language.described import unlabelled
from polyzoo.language.parse import parse_class
from polyzoo.language.shape_class import ShapeClass

MOMENTS_TO_MATCH = 6
_WIDEST_BAR = 0.01
_OF_STAIRCASES = cited(
    "C. Richard, Limit distributions and scaling functions, arXiv:0704.0716, proves it for staircases."
)


@cache
def _takacs(k: int) -> fmpq:
    if k == 0:
        return fmpq(-1, 2)
    return fmpq(3 * k - 4, 4) * _takacs(k - 1) + sum((_takacs(j) * _takacs(k - j) for j in range(1, k)), fmpq(0))


def _moment(k: int) -> arb:
    return 4 * arb.pi().sqrt() * arb.fac_ui(k) * _takacs(k) / arb(2).sqrt() ** k / arb(fmpq(3 * k - 1, 2)).gamma()


def matches_airy(moments: Sequence[Law]) -> bool:
    """Whether these raw moments, from the mean on, are those of the Airy law once they are scaled to the same mean."""
    mean = moments[0]
    for k, law in enumerate(moments, 1):
        if law.exponent is None or mean.exponent is None or not law.exponent.overlaps(k * mean.exponent):
            return False
        ratio = law.amplitudes[0] / mean.amplitudes[0] ** k / (_moment(k) / _moment(1) ** k)
        if not (ratio.contains(1) and ratio.rad() < _WIDEST_BAR):
            return False
    return True


def theorem_of_airy(shapes: ShapeClass, size: Statistic, of: Statistic) -> Evidence | None:
    """If a published one says that this statistic has the Airy law."""
    is_area = unlabelled(of) is AREA and unlabelled(size) in (HALF_PERIMETER, PERIMETER)
    return _OF_STAIRCASES if is_area and shapes == parse_class("staircase") else None


def evidence_of_airy(shapes: ShapeClass, size: Statistic, of: Statistic) -> Evidence:
    """Once its first moments match."""
    return theorem_of_airy(shapes, size, of) or CONJECTURED

"""The reduction that gives counts by the size of the bounding box from counts in strips.

A shape of height h fits a strip of height k in k − h + 1 ways. So with S(k) the count in that strip,
S(h) − 2·S(h − 1) + S(h − 2) shapes have height h.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from math import inf

from polyzoo.geometry.properties import Statistic
from polyzoo.language.shape_class import ShapeClass

Factors = tuple[int | None, dict[int, int]]


def strip_factors(shapes: ShapeClass, across: Statistic, largest: int, shown: bool) -> Iterator[Factors]:
    """The strips to count in (None: the plane), each with its factor in the count of each size `across` them.

    Unless the sizes are `shown`, they are all reported as 0, with the class's bounds on them applied, and most strips
    cancel.
    """
    if shown:
        for k in range(1, largest + 1):
            yield k, {k + i: factor for i, factor in enumerate((1, -2, 1)) if k + i <= largest}
        return
    beyond = int(shapes.upper_bound(across) == inf)
    if beyond:
        yield None, {0: 1}
    corners = [bound.value for bound in shapes.bounds if bound.statistic is across]
    if not beyond:
        corners.append(largest)
    for k in sorted({corner - i for corner in corners for i in range(-1, 3)}):
        weights = [shapes.weight({across: size}) - beyond if size <= largest else 0 for size in (k, k + 1, k + 2)]
        if k >= 1 and (factor := weights[0] - 2 * weights[1] + weights[2]):
            yield k, {0: factor}


def centred_factors(strips: Iterable[Factors]) -> Iterator[Factors]:
    """The same counts, from shapes whose centre is in the middle of the strip.

    With N(k) of those, whose heights are k, k − 2, k − 4 and so on, S(k) = N(k) + 2·N(k − 1) + 2·N(k − 2) + ….
    """
    factors = dict(strips)
    if None in factors:
        yield None, factors.pop(None)
    from_wider: Counter[int] = Counter()
    for k in range(max(filter(None, factors), default=0), 0, -1):
        own = factors.get(k, {})
        found = {size: own.get(size, 0) + 2 * from_wider[size] for size in {*own, *from_wider}}
        from_wider = Counter({size: x for size in found if (x := from_wider[size] + own.get(size, 0))})
        if any(found.values()):
            yield k, {size: factor for size, factor in found.items() if factor}

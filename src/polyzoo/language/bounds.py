"""Bounds and negations, in normal form."""

from dataclasses import replace

from polyzoo.automata.evaluation import RELATIONS
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.properties import Bound, LinearForm, Statistic
from polyzoo.geometry.statistics import AREA
from polyzoo.language.described import combination, terms_of
from polyzoo.language.shape_class import ShapeClass

_FLIPPED = {"<=": ">=", ">=": "<=", "==": "==", "!=": "!="}
_DENIED = {"<=": ">", ">=": "<", "==": "!=", "!=": "=="}


def bounded(statistic: Statistic, relation: str, value: int, lattice: Lattice) -> Bound:
    """With no strict relation and no constant, and on what methods follow if that is one statistic.

    >>> from polyzoo.geometry.lattices.square import SQUARE
    >>> from polyzoo.geometry.statistics import PERIMETER
    >>> print(bounded(PERIMETER, "<", 12, SQUARE))
    half-perimeter <= 5
    """
    multiples, constant = statistic.counted_as(lattice)
    value -= constant
    relation, value = {"<": ("<=", value - 1), ">": (">=", value + 1)}.get(relation, (relation, value))
    if not multiples:
        return Bound(AREA, "!=" if RELATIONS[relation](0, value) else "==", 0)
    if len(multiples) > 1:
        return Bound(combination(LinearForm(multiples)), relation, value)
    ((factor, counted),) = multiples
    named, *others = terms_of(statistic)
    if not others and named.counted_as(lattice).leader == (1, counted):
        counted = named  # it may need more of the class than the one that stands for it does
    if factor < 0:
        factor, relation, value = -factor, _FLIPPED[relation], -value
    if value % factor and relation in ("==", "!="):  # no shape has that value
        return Bound(counted, relation, int(counted.least) - factor) if counted.least >= 0 else Bound(AREA, relation, 0)
    return Bound(counted, relation, -(-value // factor) if relation == ">=" else value // factor)


def unstripped(shapes: ShapeClass) -> ShapeClass:
    """With its strip taken as a bound, so that each shape counts once."""
    if not shapes.strip:
        return shapes
    return replace(shapes, strip=None).within(Bound(shapes.strip.across, "<=", shapes.strip.size))


def denied(shapes: ShapeClass) -> ShapeClass:
    """The polyominoes that are not in the class."""
    shapes, everything = unstripped(shapes), ShapeClass(lattice=shapes.lattice)
    if len(shapes.bounds) == 1 and shapes == everything.within(*shapes.bounds):
        ((statistic, relation, value),) = ((each.statistic, each.relation, each.value) for each in shapes.bounds)
        return everything.within(bounded(statistic, _DENIED[relation], value, shapes.lattice))
    if len(shapes.excluded) == 1 and shapes == replace(everything, excluded=shapes.excluded):
        return next(iter(shapes.excluded))
    return replace(everything, excluded=frozenset({shapes}))

"""The reduction for `free`, `one-sided`, `up-to`, `symmetries` and `symmetric(mirror)`, to shapes that a group fixes.

What a class says about symmetry depends only on a shape's own group K. So the class is a union, over the subgroups K,
of plain classes. Möbius inversion turns "its group is K" into counts of shapes that larger groups fix. An orbit under a
group G has |G|/|K ∩ G| shapes, so each shape in it counts as that share of one, as in Burnside's lemma.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache, lru_cache

from polyzoo.geometry.conditions import FIXED_BY_ONE, fixed_by_group, is_fixing
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.properties import Bound, LinearForm, Multiple, Statistic, Symmetric, UpToSymmetry
from polyzoo.geometry.statistics import SYMMETRIES
from polyzoo.geometry.symmetry import TRIVIAL, Group, generated
from polyzoo.language.bounds import bounded
from polyzoo.language.described import combination, keeps
from polyzoo.language.shape_class import ShapeClass
from polyzoo.planning.method import Declined
from polyzoo.planning.request import Subject

TOO_MANY_SUBGROUPS = "It would need all the subgroups of this lattice's group, and they are too many."


def reads_groups(subject: Subject) -> bool:
    """Whether it says more about symmetry than that some given symmetries fix the shapes."""
    conditions = (each for shapes in subject.shapes.nested() for each in shapes.conditions)
    sums = (each.counted_as(shapes.lattice) for shapes in subject.shapes.nested() for each in shapes.limited)
    return (
        any(
            isinstance(each, UpToSymmetry | Symmetric) and not is_fixing(each, subject.shapes.lattice)
            for each in conditions
        )
        or any(SYMMETRIES in whole.statistics for whole in sums)
        or SYMMETRIES in subject.tracked + subject.summed
    )


def _with_order(bound: Bound, order: int, lattice: Lattice) -> Bound | bool:
    """For shapes with that many symmetries."""
    multiples, constant = bound.statistic.counted_as(lattice)
    others = tuple(Multiple(factor, each) for factor, each in multiples if each is not SYMMETRIES)
    if len(others) == len(multiples):
        return bound
    constant += sum(factor * order for factor, each in multiples if each is SYMMETRIES)
    if not others:
        return bound.allows(constant)
    return bounded(combination(LinearForm(others, constant)), bound.relation, bound.value, lattice)


def with_group(shapes: ShapeClass, group: Group) -> ShapeClass | None:
    """A class that says nothing of symmetry, and has the same shapes among those with this group. None if empty."""
    about_symmetry = {each for each in shapes.conditions if isinstance(each, Symmetric | UpToSymmetry)}
    if any(isinstance(x, Symmetric) and group.isdisjoint(x.symmetries_on(shapes.lattice)) for x in about_symmetry):
        return None
    bounds = [_with_order(bound, len(group), shapes.lattice) for bound in shapes.bounds]
    excluded = frozenset(filter(None, (with_group(other, group) for other in shapes.excluded)))
    if False in bounds or ShapeClass(lattice=shapes.lattice) in excluded:
        return None
    kept = frozenset(bound for bound in bounds if isinstance(bound, Bound))
    return replace(shapes, conditions=shapes.conditions - about_symmetry, bounds=kept, excluded=excluded)


def fixed_by(group: Group, shapes: ShapeClass) -> ShapeClass:
    if group != TRIVIAL and not shapes.lattice.is_regular:
        return replace(shapes, conditions=shapes.conditions | {fixed_by_group(group, shapes.lattice)})
    fixing = (each for each in FIXED_BY_ONE if each.symmetries <= group and shapes.lattice in each.tests)
    return replace(shapes, conditions=shapes.conditions.union(fixing))


@cache
def _moebius(lattice: Lattice, small: Group, large: Group) -> int:
    if small == large:
        return 1
    return -sum(_moebius(lattice, small, each) for each in lattice.subgroups if small <= each < large)


def _images_with_group(shapes: ShapeClass, group: Group) -> Iterator[ShapeClass]:
    """A shape with this group is in one of them just if some shape of its orbit is in the class."""
    for move in sorted(shapes.moves):
        if plain := with_group(shapes, frozenset(each.conjugated(move.inverse) for each in group)):
            if not (image := plain.image(move)):
                raise Declined("It needs the class's turned and reflected images, and the language cannot say them.")
            yield image


def _union(classes: Iterator[ShapeClass]) -> dict[ShapeClass, int]:
    """As a sum of intersections, by inclusion and exclusion."""
    found: Counter[ShapeClass] = Counter()
    for shapes in dict.fromkeys(classes):
        for other, factor in list(found.items()):
            found[other & shapes] -= factor
        found[shapes] += 1
    return {shapes: factor for shapes, factor in found.items() if factor}


def _by_conjugacy_classes(shapes: ShapeClass) -> Mapping[ShapeClass, Counter[int]]:
    """Burnside's lemma as it stands. It needs no subgroups, and does not tell the numbers of symmetries apart."""
    fixed, terms = shapes.without_moves, dict[ShapeClass, Counter[int]]()
    if reads_groups(Subject(fixed, ())) or not shapes.is_invariant:
        raise Declined(TOO_MANY_SUBGROUPS)
    for move, size in shapes.lattice.classes_of(shapes.moves).items():
        terms.setdefault(fixed_by(generated([move]), fixed), Counter())[1] += size
    return terms


@lru_cache(maxsize=16)  # it is asked again for each size that is tried
def burnside_terms(shapes: ShapeClass, by: tuple[Statistic, ...]) -> Mapping[ShapeClass, Counter[int]]:
    """The answer, times the number of the class's moves, is the sum of these classes' counts, each times a factor.

    There is a factor for each number of symmetries. `by` has the other statistics.

    >>> from polyzoo.geometry.statistics import AREA
    >>> from polyzoo.language.parse import parse_class
    >>> for shapes, factors in burnside_terms(parse_class("one-sided"), (AREA,)).items():
    ...     if factors.total():
    ...         print(factors.total(), shapes)
    1 all
    1 symmetric(half-turn)
    2 symmetric(half-turn) & symmetric(quarter-turn)
    """
    lattice, terms = shapes.lattice, dict[ShapeClass, Counter[int]]()
    if not lattice.has_few_symmetries:
        return _by_conjugacy_classes(shapes)
    harmless = [move for move in lattice.group if all(keeps(move, each, lattice) for each in by)]
    if not shapes.moves <= set(harmless):
        raise Declined("It needs statistics that are the same throughout an orbit.")

    @cache
    def simplest(part: ShapeClass) -> ShapeClass:
        return min(filter(None, map(part.image, harmless)), key=str)

    for group in lattice.subgroups:
        for part, factor in _union(_images_with_group(shapes, group)).items():
            for larger in (each for each in lattice.subgroups if group <= each):
                factors = terms.setdefault(simplest(fixed_by(larger, part)), Counter())
                factors[len(group)] += factor * len(group.intersection(shapes.moves)) * _moebius(lattice, group, larger)
    return terms

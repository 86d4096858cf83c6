"""How large a shape must be before every constant of a class has had its effect.

Counts that stop earlier cannot tell the class from one with other constants. So they can neither check its formula nor
support a guess. These sizes are generous rules of thumb, not theorems.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain
from math import prod

from polyzoo.automata import syntax
from polyzoo.geometry.properties import Statistic
from polyzoo.geometry.statistics import AREA, HEIGHT, HORIZONTAL, VERTICAL, WIDTH, needs_pictures
from polyzoo.language.described import Combination, Described
from polyzoo.language.shape_class import ShapeClass

_MARGIN = 3


def _constants(tree: syntax.Tree) -> Iterator[int]:
    if isinstance(tree, syntax.Remainder):
        yield tree.modulus
    if isinstance(tree, syntax.Linear):
        yield from (abs(tree.constant), *(abs(factor) for factor, _ in tree.terms))
    for branch in syntax.branches(tree):
        yield from _constants(branch)


def _tests(rule: syntax.Rule) -> list[syntax.Test]:
    return [rule.test] if isinstance(rule, syntax.ColumnRule) else syntax.tests_in(rule.pattern)


def _trees(statistic: Statistic) -> Iterator[Sequence[syntax.Tree]]:
    """The tests of each pattern of a described statistic, and each of its other terms."""
    if isinstance(statistic, Combination):
        yield from (trees for part in statistic.whole.statistics for trees in _trees(part))
    elif isinstance(statistic, Described) and (additive := statistic.additive):
        yield from (syntax.tests_in(pattern) for _, pattern in additive.patterns)
        yield from ([term] for expression in additive.expressions for _, term in expression.terms)


def _patterns(shapes: ShapeClass, shown: Iterable[Statistic]) -> list[Sequence[syntax.Tree]]:
    """For each rule and each statistic, what it reads on successive steps."""
    classes = list(shapes.nested())
    statistics = {*shown, *(statistic for each in classes for statistic in each.limited)}
    return [*(_tests(rule) for each in classes for rule in each.rules), *chain(*map(_trees, statistics))]


def _largest_factor(tree: syntax.Tree) -> int:
    """The most by which it multiplies a height."""
    if isinstance(tree, syntax.Linear):
        factors: Counter[syntax.Term] = Counter()
        for factor, term in tree.terms:
            factors[term] += factor
        return max([1, *(abs(factor) * _largest_factor(term) for term, factor in factors.items())])
    return max([1, *map(_largest_factor, syntax.branches(tree))])


def stretch_of_heights(shapes: ShapeClass, shown: Iterable[Statistic] = ()) -> int:
    """Roughly how many times as tall as its first column a shape must grow to meet one of the patterns.

    >>> from polyzoo.language.parse import parse_class
    >>> stretch_of_heights(parse_class("count([right > 20*left] [right > 3*left]) == 0"))
    60
    """
    return max((prod(map(_largest_factor, trees)) for trees in _patterns(shapes, shown)), default=1)


def size_past_constants(shapes: ShapeClass, size: Statistic, shown: Iterable[Statistic] = ()) -> int:
    """`size` is the area or the perimeter. Every other statistic is taken as the half-perimeter.

    >>> from polyzoo.geometry.statistics import PERIMETER
    >>> from polyzoo.language.parse import parse_class
    >>> size_past_constants(parse_class("bargraph & height != 6"), PERIMETER)
    22
    """
    classes = list(shapes.nested())
    values = [(bound.statistic, bound.value) for each in classes for bound in each.bounds]
    values += [(shapes.strip.across, shapes.strip.size)] if shapes.strip else []
    statistics = {*shown, *(statistic for statistic, _ in values)}
    groups = _patterns(shapes, statistics)

    def largest_bound(among: Collection[Statistic]) -> int:
        return max([0, *(abs(value) if x.least < 0 else value for x, value in values if x in among)])

    local = [each for each in statistics if needs_pictures(each, shapes.lattice)]
    pictures = [picture for each in local for _, picture, _ in each.pictures[shapes.lattice]]
    longest_pattern = max([0, *map(len, groups), *(picture.extent(0) for picture in pictures)])
    summed_up = [*local, *(each for each in statistics if isinstance(each, Described) and each.needs)]
    columns = 1 + max(longest_pattern * (1 + largest_bound(summed_up)), largest_bound([WIDTH, HORIZONTAL]))
    column_height = 1 + sum(max((c for tree in trees for c in _constants(tree)), default=0) for trees in groups)
    column_height += max((picture.extent(1) - 1 for picture in pictures), default=0)
    rows = largest_bound([HEIGHT, VERTICAL])
    others = largest_bound(statistics - {WIDTH, HORIZONTAL, HEIGHT, VERTICAL}) + max(x.turns or 0 for x in classes)
    whole = size.counted_as(shapes.lattice)
    factor, counted = whole.leader or (1, size)
    if counted is AREA:
        return factor * (columns * column_height + rows + others + _MARGIN) + max(0, whole.constant)
    return factor * (columns + column_height + rows + others + _MARGIN) + max(0, whole.constant)

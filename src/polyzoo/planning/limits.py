"""Upper bounds on every statistic of the shapes asked for, or the finding that there are infinitely many."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from math import inf

from polyzoo.automata import extent
from polyzoo.automata.additive import AdditiveStatistic
from polyzoo.automata.automaton import column_test
from polyzoo.automata.layers import layers_of
from polyzoo.errors import InputError, LimitError, UnsupportedError
from polyzoo.geometry.conditions import COLUMN_CONVEX
from polyzoo.geometry.properties import Bound, LinearForm, Multiple, Statistic
from polyzoo.geometry.statistics import (
    AREA,
    CLASSICAL,
    FULLEST_COLUMN,
    HALF_PERIMETER,
    HEIGHT,
    STATISTICS,
    VERTICAL,
    WIDTH,
)
from polyzoo.geometry.symmetry import TRIVIAL
from polyzoo.geometry.upper_bounds import tightened
from polyzoo.language.bounds import bounded
from polyzoo.language.described import Described, additive_form, additive_forms, combination, keeps, terms_of
from polyzoo.language.folding import with_counters, with_rules
from polyzoo.language.meaning import require_on
from polyzoo.language.reading import automaton_of, rules_of
from polyzoo.language.shape_class import ShapeClass
from polyzoo.planning.request import Query, Request, Subject, finite_part
from polyzoo.planning.substitution import Substitution

_BOUNDED_BY_ADDITIVES = (AREA, HALF_PERIMETER, WIDTH, VERTICAL)
_SHARES = (1, 2, 3, 4, 8, 64)


def _around(shapes: ShapeClass) -> ShapeClass:
    """For a column-convex class: one that contains it, and that has an automaton."""
    conditions = frozenset(each for each in shapes.conditions if each.rule_on(shapes.lattice))
    return with_rules(replace(shapes, conditions=conditions, excluded=frozenset()))


def _from_additive_form(
    shapes: ShapeClass, additive: AdditiveStatistic, at_most: float
) -> Iterator[tuple[Statistic, float]]:
    """If k·additive statistic − size is at least c for every shape, then the size is at most k·upper bound − c."""
    sizes = [each for each in _BOUNDED_BY_ADDITIVES if shapes.lattice in each.definitions]
    additives = (additive, *additive_forms(sizes, shapes.lattice))
    layers = layers_of(automaton_of(_around(shapes), additives=additives))
    for size in sizes:
        less_the_size = [-(each is size) for each in sizes]
        yield size, min(k * at_most - layers.least_to_come([k, *less_the_size])[None] for k in _SHARES)


def stated_limits(shapes: ShapeClass, also: Iterable[Statistic] = ()) -> dict[Statistic, float]:
    """What follows from the class's bounds, and from its test on every column."""
    stated = {statistic: shapes.upper_bound(statistic) for statistic in (*shapes.limited, *also)}
    if shapes.rules:
        stated[FULLEST_COLUMN] = extent.tallest_passing(column_test(rules_of(_around(shapes)), "column"))
    upper_bound = tightened(stated, shapes.conditions, shapes.lattice)
    for statistic in sorted(shapes.limited - CLASSICAL) if COLUMN_CONVEX in shapes.conditions else ():
        if (
            upper_bound[AREA] == inf
            and upper_bound[statistic] < inf
            and (additive := additive_form(statistic, shapes.lattice))
        ):
            with suppress(LimitError):
                found = {
                    size: min(upper_bound[size], x)
                    for size, x in _from_additive_form(shapes, additive, upper_bound[statistic])
                }
                upper_bound = tightened(upper_bound | found, shapes.conditions, shapes.lattice)
    return upper_bound


def zero_if_empty(shapes: ShapeClass, upper_bound: dict[Statistic, float]) -> dict[Statistic, float]:
    """There are no shapes if some statistic must be less than it can be."""
    is_empty = any(at_most < shapes.least(statistic) for statistic, at_most in upper_bound.items())
    return dict.fromkeys(upper_bound, 0) if is_empty else upper_bound


def _from_lower_bounds(shapes: ShapeClass) -> dict[Statistic, float]:
    """A lower bound on a sum is an upper bound on its negative, which bounds the terms that the sum takes off."""
    sums = (bound for bound in shapes.bounds if bound.least > -inf and bound.statistic.least == -inf)
    return {combination(LinearForm((Multiple(-1, each.statistic),))): -shapes.least(each.statistic) for each in sums}


def _limits(shapes: ShapeClass, also: Iterable[Statistic]) -> dict[Statistic, float]:
    """Where the bounds leave a direction free, the rules may bound it."""
    upper_bound = stated_limits(shapes, also)
    if upper_bound[AREA] == inf:  # only then, since the sweeps in users' checkpoints rest on the other upper bounds
        upper_bound = tightened(upper_bound | _from_lower_bounds(shapes), shapes.conditions, shapes.lattice)
    if upper_bound[AREA] < inf or COLUMN_CONVEX not in shapes.conditions:
        return upper_bound
    around, counters = with_counters(_around(shapes), shapes.limited - CLASSICAL)
    around = replace(around, bounds=frozenset())
    if not around.rules and not counters:
        return upper_bound
    if upper_bound[FULLEST_COLUMN] == inf:
        upper_bound[FULLEST_COLUMN] = extent.tallest_column(automaton_of(around, limits=counters), upper_bound[WIDTH])
        upper_bound = tightened(upper_bound, shapes.conditions, shapes.lattice)
    if upper_bound[WIDTH] == inf and upper_bound[HEIGHT] < inf:
        automaton = automaton_of(around, upper_bound[FULLEST_COLUMN], limits=counters)
        upper_bound[WIDTH] = extent.widest_shape(automaton, int(upper_bound[HEIGHT]), upper_bound[VERTICAL])
    return tightened(upper_bound, shapes.conditions, shapes.lattice)


def _require_meaning(shapes: ShapeClass, by: Iterable[Statistic]) -> None:
    statistics = sorted({term for each in (*by, *shapes.limited) for term in terms_of(each)})
    require_on(shapes.lattice, shapes.conditions, statistics)
    for statistic in statistics:
        if statistic.needs and statistic.needs not in shapes.conditions:
            raise InputError(
                f"{statistic} is a statistic of {statistic.needs} shapes. Add '{statistic.needs}' to the class."
            )
    if shapes.moves != TRIVIAL and shapes.strip:
        raise InputError(
            "A strip counts each position of a shape, so it cannot count orbits. Bound the height instead."
        )
    for other in shapes.excluded:
        _require_meaning(replace(other, conditions=other.conditions | shapes.conditions), ())


def _require_one_value_an_orbit(shapes: ShapeClass, asked: Iterable[Statistic]) -> None:
    """Nothing is known of a user's function. It is read on the shape that stands for the orbit."""
    for statistic in asked:
        is_known = statistic in STATISTICS or isinstance(statistic, Described)
        if is_known and not all(
            keeps(move, statistic, shapes.lattice) for move in shapes.lattice.classes_of(shapes.moves)
        ):
            raise InputError(
                f"A shape and its turned images count as one here, but they can differ in {statistic}. It may stand in "
                "a bound, which some image must meet."
            )


def _infinite(shapes: ShapeClass, first: Statistic, n: int, free: Statistic) -> InputError:
    if first not in CLASSICAL:
        return InputError(
            f"polyzoo knows no bound on the area when '{first}' is at most {n}. Put area first among the statistics."
        )
    if (
        shapes.rules
        or shapes.limited - CLASSICAL
        or shapes.excluded
        or not all(condition.rule_on(shapes.lattice) for condition in shapes.conditions)
    ):
        finding = f"No bound on the {free} follows from the rules, so there may be infinitely many shapes"
    else:
        finding = "There are infinitely many shapes"
    return InputError(
        f"{finding} with {first} at most {n}. Put area or half-perimeter first among the statistics, "
        f"or add a bound such as '{free} <= 10' to the class."
    )


def _request(query: Query) -> Request:
    shapes, substitution = query.shapes, Substitution(query.by, query.shapes.lattice)
    asked = [*query.by, *([query.moment.statistic] if query.moment else [])]
    _require_meaning(shapes, asked)
    _require_one_value_an_orbit(shapes, asked)
    by, leader = substitution.counted, substitution.sums[0].leader
    if leader:
        first = Bound(by[0], "<=", substitution.size(query.n))
    else:  # its terms are counted, and the bound on their sum joins the class
        shapes = shapes.within(first := bounded(query.by[0], "<=", query.n, shapes.lattice))
    subject = Subject(shapes, by, moment=query.moment)
    upper_bound = _limits(shapes.within(first), [*asked, *subject.tracked, *subject.summed])
    upper_bound = zero_if_empty(shapes, upper_bound)
    if upper_bound[AREA] == inf:
        named = (by[0], first.value) if leader and by[0] in CLASSICAL else (query.by[0], query.n)
        raise _infinite(shapes, *named, WIDTH if upper_bound[WIDTH] == inf else HEIGHT)
    return Request(
        shapes, by, first.value if leader else int(upper_bound[by[0]]), finite_part(upper_bound), moment=query.moment
    )


def request_for(query: Query) -> Request:
    try:
        return _request(query)
    except InputError:
        if counted_only := [condition for condition in query.shapes.conditions if not condition.has_test]:
            # Too little is known of such a class to call the query wrong.
            raise UnsupportedError(f"'{min(counted_only)}' is counted by area only.") from None
        raise

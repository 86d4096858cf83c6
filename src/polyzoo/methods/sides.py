"""The reduction for `short-side` and `long-side`: a shape is either at most as wide as it is high, or wider.

In each of those two cases, the sides are the width and the height.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from random import Random

from polyzoo.evidence import DERIVED
from polyzoo.geometry.cells import Cells, Outline
from polyzoo.geometry.lattices.catalogue import FOURFOLD_WITH_COLUMNS
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.properties import Bound, LinearForm, Multiple, Statistic
from polyzoo.geometry.statistics import HEIGHT, LONG_SIDE, SHORT_SIDE, SIDES, WIDTH
from polyzoo.language.bounds import bounded
from polyzoo.language.described import combination
from polyzoo.language.shape_class import ShapeClass
from polyzoo.planning.choose import Chooser, NoOfferError
from polyzoo.planning.cost import Cost, in_turn
from polyzoo.planning.counting import counted
from polyzoo.planning.members import LISTING, SAMPLING, drawn_from_parts, listed, sampled
from polyzoo.planning.method import Declined, Offer, Part, Sampler
from polyzoo.planning.reduction import Reduction, cost_and_evidence
from polyzoo.planning.request import Query, Request, Subject, Table
from polyzoo.planning.task import Result, Task
from polyzoo.runtime.resources import Resources

_Renaming = Mapping[Statistic, Statistic]

_UPRIGHT: _Renaming = {SHORT_SIDE: WIDTH, LONG_SIDE: HEIGHT}
_LYING: _Renaming = {SHORT_SIDE: HEIGHT, LONG_SIDE: WIDTH}


def _renamed_bound(bound: Bound, sides: _Renaming, lattice: Lattice) -> Bound:
    multiples, constant = bound.statistic.counted_as(lattice)
    if SIDES.isdisjoint(each for _, each in multiples):
        return bound
    whole = LinearForm(tuple(Multiple(factor, sides.get(each, each)) for factor, each in multiples), constant)
    return bounded(combination(whole), bound.relation, bound.value, lattice)


def _renamed(shapes: ShapeClass, sides: _Renaming) -> ShapeClass:
    bounds = frozenset(_renamed_bound(bound, sides, shapes.lattice) for bound in shapes.bounds)
    return replace(shapes, bounds=bounds, excluded=frozenset(_renamed(other, sides) for other in shapes.excluded))


def _case(request: Request, sides: _Renaming) -> Query:
    """The upper bounds on the sides are stated, since a method may not see that they follow."""
    long, short, shapes = sides[LONG_SIDE], sides[SHORT_SIDE], request.shapes
    excess = combination(LinearForm((Multiple(1, long), Multiple(-1, short))))
    within = [Bound(sides[each], "<=", request.upper_bound[each]) for each in SIDES]
    shapes = _renamed(shapes, sides).within(bounded(excess, ">=", int(sides is _LYING), shapes.lattice), *within)
    return Query(shapes, tuple(dict.fromkeys(sides.get(each, each) for each in request.by)), request.n)


def _together(request: Request, parts: Sequence[Part], resources: Resources) -> Table:
    table: Counter[tuple[int, ...]] = Counter()
    for part, sides in zip(parts, (_UPRIGHT, _LYING), strict=True):
        places = [part.query.by.index(sides.get(each, each)) for each in request.by]
        for key, count in part.run(resources).items():
            table[tuple(key[place] for place in places)] += count
    return dict(table)


class BySides(Reduction):
    title, name = "the two sides", "sides"
    lattices, takes_exclusions = FOURFOLD_WITH_COLUMNS, True

    def require_known(self, subject: Subject) -> None:
        if SIDES.isdisjoint(subject.tracked + subject.summed):
            raise Declined(f"It is for the {SHORT_SIDE} and the {LONG_SIDE}.")
        super().require_known(subject)

    def count(self, request: Request) -> Iterator[Offer[Table]]:
        parts = self.parts_for([("upright", _case(request, _UPRIGHT)), ("lying", _case(request, _LYING))])
        yield Offer(*cost_and_evidence(parts), partial(_together, request, parts), parts=parts)

    def _cost(self, task: Task[Request, Result], cases: Sequence[Query]) -> Cost:
        try:
            return in_turn([Chooser(self.others, task).best(task.subject_of(each)).offer.cost for each in cases])
        except NoOfferError:
            raise Declined(f"No method can {task.verb} its two parts.") from None

    def members(self, request: Request) -> Iterator[Offer[Iterator[Outline]]]:
        cases = [_case(request, sides) for sides in (_UPRIGHT, _LYING)]
        yield Offer(
            self._cost(LISTING, cases), DERIVED, lambda resources: chain(*(listed(self.others, x) for x in cases))
        )

    def sample(self, request: Request) -> Iterator[Offer[Sampler]]:
        cases = [_case(request, sides) for sides in (_UPRIGHT, _LYING)]

        def drawn(count: int, random: Random) -> Iterator[Cells]:
            shares = {each: counted(self.others, each).table.get((request.n,), 0) for each in cases}
            return map(
                frozenset, drawn_from_parts(shares, lambda x, k: sampled(self.others, x, k, random), count, random)
            )

        yield Offer(self._cost(SAMPLING, cases), DERIVED, lambda resources: drawn)

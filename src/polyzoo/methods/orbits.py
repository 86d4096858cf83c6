"""Classes that read a shape's whole group, through the methods that know shapes with a given symmetry."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial, reduce
from operator import and_
from random import Random

from polyzoo.errors import InternalError
from polyzoo.evidence import DERIVED
from polyzoo.geometry.cells import Cells, Outline
from polyzoo.geometry.lattices.catalogue import WITH_A_GROUP
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.properties import Bound, Condition, Statistic
from polyzoo.geometry.statistics import AREA, SIZES, SYMMETRIES
from polyzoo.geometry.symmetry import TRIVIAL, Group
from polyzoo.language.membership import stands_for_its_orbit
from polyzoo.language.shape_class import ShapeClass
from polyzoo.planning.choose import Chooser, NoOfferError
from polyzoo.planning.cost import Cost, in_turn
from polyzoo.planning.counting import Counting, counted
from polyzoo.planning.limits import request_for
from polyzoo.planning.members import LISTING, drawn_from_list, listed
from polyzoo.planning.method import Declined, Method, Offer, Part, Sampler
from polyzoo.planning.orbits import TOO_MANY_SUBGROUPS, burnside_terms, fixed_by, reads_groups, with_group
from polyzoo.planning.request import Query, Request, Row, Subject, Table
from polyzoo.runtime import progress
from polyzoo.runtime.resources import Resources

_SECONDS_A_CELL = 2e-5
_SECONDS_TO_COUNT_AHEAD = 2

_Parts = dict[Group | None, Query]


def _in_all(offers: Sequence[Offer[Table]] | Sequence[Offer[Iterator[Outline]]]) -> Cost:
    return in_turn([each.cost for each in offers])


class _OfGroups(Method):
    lattices, takes_rules, takes_exclusions = WITH_A_GROUP, True, True

    def __init__(self, others: tuple[Method, ...]) -> None:
        self.others = others

    def knows(self, condition: Condition, lattice: Lattice) -> bool:
        return condition.has_test

    def follows(self, statistic: Statistic, lattice: Lattice) -> bool:
        return True

    def require_known(self, subject: Subject) -> None:
        if not reads_groups(subject):
            raise Declined("It is for 'free', 'one-sided', 'up-to', 'symmetric(mirror)' and the number of symmetries.")
        super().require_known(subject)


class Burnside(_OfGroups):
    title, name = "Burnside's lemma", "burnside"
    saves_checkpoints = runs_on_clusters = True

    def count(self, request: Request) -> Iterator[Offer[Table]]:
        if SYMMETRIES in request.by and not request.shapes.lattice.has_few_symmetries:
            raise Declined(TOO_MANY_SUBGROUPS)
        by = tuple(each for each in request.by if each is not SYMMETRIES)
        first, n = (request.by[0], request.n) if request.by[0] is not SYMMETRIES else (AREA, request.upper_bound[AREA])
        chooser, by = Counting(self.others), tuple(dict.fromkeys([first, *by]))
        terms: list[tuple[Part, Counter[int]]] = []
        for shapes, factors in burnside_terms(request.shapes, by).items():
            if any(factors.values()) if SYMMETRIES in request.by else factors.total():
                query = Query(shapes, by, n)
                try:
                    terms.append((Part(f"part{len(terms)}", query, *chooser.best(request_for(query))), factors))
                except NoOfferError:
                    raise Declined(f"No method counts its part '{shapes}'.") from None
        parts = [part for part, _ in terms]
        evidence = reduce(and_, (part.offer.evidence for part in parts), DERIVED)
        yield Offer(
            _in_all([part.offer for part in parts]), evidence, partial(_summed, request, by, terms), parts=parts
        )


def _summed(
    request: Request, by: tuple[Statistic, ...], terms: list[tuple[Part, Counter[int]]], resources: Resources
) -> Table:
    whole: Counter[tuple[int, ...]] = Counter()
    for part, factors in terms:
        for key, count in part.run(resources).items():
            for order, factor in factors.items():
                values = dict(zip(by, key, strict=True)) | {SYMMETRIES: order}
                whole[tuple(values[each] for each in request.by)] += factor * count
    moves = len(request.shapes.moves)
    if any(count < 0 or count % moves for count in whole.values()):
        raise InternalError(
            "The symmetric shapes do not make whole orbits, so the count is withheld. Please report this."
        )
    return {key: count // moves for key, count in whole.items() if count and key[0] <= request.n}


class OrbitListing(_OfGroups):
    """For each group, it lists the shapes that the group fixes, and keeps those that have no other symmetry.

    Where the groups are too many, it lists all the shapes at once, under the key None.
    """

    title, name = "listing orbits", "exhaustive"
    setup_seconds = 60.0  # it may count ahead, and is never quicker than an offer of a minute

    def _parts(self, request: Request, size: Statistic, n: int) -> _Parts:
        if not request.shapes.lattice.has_few_symmetries:
            if request.shapes.moves == TRIVIAL:
                raise Declined(TOO_MANY_SUBGROUPS)
            return {None: Query(request.shapes.without_moves, (size,), n)}
        plain = {group: with_group(request.shapes, group) for group in request.shapes.lattice.subgroups}
        return {group: Query(fixed_by(group, shapes), (size,), n) for group, shapes in plain.items() if shapes}

    def _cost(self, parts: _Parts) -> Cost:
        chooser = Chooser(self.others, LISTING)
        try:
            return _in_all([chooser.choices(request_for(query))[0].offer for query in parts.values()])
        except NoOfferError:
            raise Declined("No method lists the shapes of the class.") from None

    def _listed(self, shapes: ShapeClass, parts: _Parts) -> Iterator[Outline]:
        for group, query in parts.items():
            for shape in listed(self.others, query):
                cells = frozenset(shape)
                if stands_for_its_orbit(shapes, cells) and (not group or shapes.lattice.group_of(cells) == group):
                    yield shape

    def _testing(self, parts: _Parts) -> Cost:
        """With the time to test every shape."""

        def shapes_in(query: Query) -> float:
            if Counting(self.others).seconds(query) > _SECONDS_TO_COUNT_AHEAD:
                return request_for(query).members_within
            return min(sum(counted(self.others, query).table.values()), 1e30)

        seconds, memory, *_ = self._cost(parts)
        largest = [*parts.values()][:1]
        return Cost(
            seconds + sum(shapes_in(x) * request_for(x).upper_bound[AREA] for x in largest) * _SECONDS_A_CELL, memory
        )

    def count(self, request: Request) -> Iterator[Offer[Table]]:
        size = request.by[0] if request.by[0] in SIZES else AREA
        request = replace(request, shapes=request.shapes.within(Bound(request.by[0], "<=", request.n)))

        def table(resources: Resources) -> Table:
            rows: list[Row] = []
            with progress.task("Listing orbits") as report:
                for n in range(1, request.upper_bound[size] + 1):
                    rows += request.rows_of(self._listed(request.shapes, self._parts(request, size, n)), size, n)
                    report(n / request.upper_bound[size])
            return request.collect(rows)

        yield Offer(self._testing(self._parts(request, size, request.upper_bound[size])), DERIVED, table)

    def members(self, request: Request) -> Iterator[Offer[Iterator[Outline]]]:
        parts = self._parts(request, request.by[0], request.n)
        yield Offer(self._cost(parts), DERIVED, lambda resources: self._listed(request.shapes, parts))

    def sample(self, request: Request) -> Iterator[Offer[Sampler]]:
        parts = self._parts(request, request.by[0], request.n)

        def drawn(count: int, random: Random) -> Iterator[Cells]:
            return drawn_from_list(partial(self._listed, request.shapes, parts), count, random)

        yield Offer(self._testing(parts), DERIVED, lambda resources: drawn)

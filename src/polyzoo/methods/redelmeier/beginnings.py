"""The top of the search by area, split into beginnings that are completed apart.

A beginning is a small shape, with some cells beside it passed over. It is split by deciding some of its untried cells.
If symmetries keep the beginning, a whole orbit of cells is decided at once, and of the choices that are images of each
other only one is kept. That can save a factor as large as the group.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from heapq import heapify, heappop, heappush
from itertools import chain, combinations, count
from math import comb
from typing import NamedTuple

from polyzoo.methods.redelmeier.patches import Patch

Permutation = Callable[[int], int]

_LARGEST_ORBIT = 12  # all its subsets are gone through
_URGENCY_OF_SYMMETRY = 16


class BegunShape(NamedTuple):
    """It stands for so many `copies`. The `touched` orbits of its patch are filled, passed over or `untried`.

    Its `symmetries` keep it. If it has any, the identity is among them.
    """

    patch: int
    area: int
    untried: tuple[int, ...]
    touched: frozenset[int]
    symmetries: Sequence[Permutation] = ()
    copies: int = 1

    def deciding(self, patch: Patch, decided: Sequence[int], filled: Sequence[int]) -> "BegunShape":
        beside = dict.fromkeys(other for each in filled for other in patch.beside[each])
        new = tuple(other for other in beside if other not in self.touched and other not in patch.barred)
        return self._replace(
            area=self.area + sum(len(patch.orbits[each]) for each in filled),
            untried=tuple(each for each in self.untried if each not in decided) + new,
            touched=self.touched.union(new),
        )


def from_root(number: int, patch: Patch, root: int, passed_over: Iterable[int] = ()) -> BegunShape:
    return BegunShape(number, 0, (root,), frozenset({root, *passed_over})).deciding(patch, [root], [root])


def _parts(beginning: BegunShape, patch: Patch, limit: int) -> Iterator[BegunShape]:
    first, symmetries = beginning.untried[0], beginning.symmetries
    orbit = sorted({first, *(symmetry(first) for symmetry in symmetries)})
    if len(orbit) > _LARGEST_ORBIT:
        orbit, symmetries = [first], ()
    tables = [{each: symmetry(each) for each in orbit} for symmetry in symmetries]
    seen = set[frozenset[int]]()
    for filled in chain(*(combinations(orbit, size) for size in range(len(orbit) + 1))):
        if frozenset(filled) not in seen and (part := beginning.deciding(patch, orbit, filled)).area <= limit:
            images = [frozenset(table[each] for each in filled) for table in tables]
            kept = [symmetry for symmetry, image in zip(symmetries, images, strict=True) if image == set(filled)]
            seen.update(images)
            yield part._replace(symmetries=kept, copies=beginning.copies * max(1, len(set(images))))


def split(beginnings: Iterable[BegunShape], patches: Sequence[Patch], limit: int, times: int) -> list[BegunShape]:
    """The one with the most work is split, so many times. In the end they are sorted by their work."""
    degree, serial = max(len(others) for patch in patches for others in patch.beside), count()

    def entry(beginning: BegunShape) -> tuple[int, int, BegunShape]:
        """The work is that on a tree, where each cell brings three fifths of its neighbours."""
        room, untried = limit - beginning.area, len(beginning.untried)
        places = untried + 3 * degree * room // 5
        work = comb(places, room) * untried // places if room and untried else 0
        return -work * (_URGENCY_OF_SYMMETRY if len(beginning.symmetries) > 1 else 1), next(serial), beginning

    heapify(heap := [entry(each) for each in beginnings if each.area <= limit])
    for _ in range(times):
        if heap and heap[0][0]:
            largest = heappop(heap)[2]
            for part in _parts(largest, patches[largest.patch], limit):
                heappush(heap, entry(part))
    return [beginning._replace(symmetries=()) for _, _, beginning in sorted(heap)]

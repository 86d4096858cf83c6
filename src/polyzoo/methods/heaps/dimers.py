"""Heaps of dimers, and Viennot's bijection between pyramids and directed animals.

  ==        A dimer at position p covers p and p + 1, and falls until it meets another or the floor. Turn a
== ==       directed animal by 45°, and its cell (x, y) is a dimer at x − y. On the square lattice the heap
 ==         is strict: no dimer lies directly on one in the same position.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from random import Random

from polyzoo.geometry.cells import Cells

Dimer = tuple[int, int]
"""Its level and its position."""

Heap = frozenset[Dimer]


def _stacked(positions: Iterable[int], thickness: int) -> Iterator[Dimer]:
    """A dimer rests one level above a neighbour, and `thickness` levels above one in its own position."""
    tops: dict[int, int] = defaultdict(lambda: -thickness)
    for position in positions:
        tops[position] = max(tops[position] + thickness, tops[position - 1] + 1, tops[position + 1] + 1)
        yield tops[position], position


def dropped(positions: Iterable[int]) -> Heap:
    return frozenset(_stacked(positions, 1))


def positions_of(heap: Iterable[Dimer]) -> list[int]:
    """In an order in which they can be dropped."""
    return [position for _, position in sorted(heap)]


def product(below: Heap, above: Heap) -> Heap:
    return dropped(positions_of(below) + positions_of(above))


def factorised(heap: Heap, pushed: Dimer) -> tuple[Heap, Heap]:
    """What stays, and the pyramid that comes away, when that dimer is pushed up. Their product is the heap."""
    lifted, covered = set(), set[int]()
    for dimer in sorted(heap):
        if dimer == pushed or dimer[1] in covered:
            lifted.add(dimer)
            covered.update(range(dimer[1] - 1, dimer[1] + 2))
    return dropped(positions_of(heap - lifted)), dropped(positions_of(lifted))


def pyramid_of(animal: Cells) -> Heap:
    """With its lowest dimer at position 0."""
    positions = positions_of((x + y, x - y) for x, y in animal)
    return dropped(position - positions[0] for position in positions)


def animal_of(pyramid: Heap) -> Cells:
    """With its source at (0, 0). It is an animal of the square lattice if the pyramid is strict."""
    positions = positions_of(pyramid)
    placed = _stacked((position - positions[0] for position in positions), 2)
    return frozenset(((level + position) // 2, (level - position) // 2) for level, position in placed)


def without_stacks(heap: Heap) -> Heap:
    """The strict heap that has one dimer for each stack."""
    return dropped(positions_of((level, position) for level, position in heap if (level - 1, position) not in heap))


def multi_directed_animal_of(heap: Heap) -> Cells:
    """Of a connected heap.

    Pushing up its lowest dimers, from left to right, factors it into pyramids. Each becomes a directed animal, and all
    that came before is let down on it until they touch.
    """
    placed: list[Dimer] = []
    while heap:
        heap, pyramid = factorised(heap, min(heap))
        animal = [(level + min(pyramid)[1], place) for level, place in _stacked(positions_of(pyramid), 2)]
        tops = {place: level for level, place in animal}
        lifts = (
            tops[place + side] + 2 - abs(side) - level
            for level, place in placed
            for side in (-1, 0, 1)
            if place + side in tops
        )
        lift = max(lifts, default=0)
        placed += [(level - lift, place) for level, place in animal]
    return frozenset(((level + place) // 2, (level - place) // 2) for level, place in placed)


def random_pyramid(size: int, strict: bool, random: Random) -> Heap:
    """Uniform, in linear expected time.

    A half-pyramid is a dimer under nothing, under a half-pyramid one place to the right, under that and another in its
    own place, or, unless it is strict, under only the latter. A pyramid is half-pyramids stepping to the left.
    That is the grammar of the paths with up, down and level steps that never go below their start.
    """
    steps: list[str] = []
    opened: list[int] = []
    while len(steps) < size - 1:
        steps.append(random.choice("udr" if strict else "udrs"))
        if steps[-1] == "u":
            opened.append(len(steps) - 1)
        elif steps[-1] == "d" and opened:
            opened.pop()
        elif steps[-1] == "d":
            steps.clear()
    unmatched, positions, returns, base = set(opened), [0], list[int](), 0
    for place, step in enumerate(steps):
        if place in unmatched:
            positions.append(base := base - 1)
        elif step == "d":
            positions.append(returns.pop())
        else:
            if step == "u":
                returns.append(positions[-1])
            positions.append(positions[-1] + (step != "s"))
    return dropped(positions)

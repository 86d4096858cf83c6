"""An automaton with every gain charged to a cone: the form that equations and inequalities need."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import inf
from operator import mul
from typing import NamedTuple

from polyzoo.language.automaton import Automaton, heights
from polyzoo.language.cones import Cone, Cutter, Gaining, GainingCone, Gains, Step, added
from polyzoo.language.syntax import Linear, on_side


class Edge(NamedTuple):
    source: int
    letter: int
    target: int
    gains: Gains


@dataclass(frozen=True)
class Layers:
    """The columns that begin and end a shape in each state, and the steps of each letter.

    A column's own gains go with the opening or the step that adds it. A lone column is a step between two equal ones.
    """

    opening: dict[int, list[GainingCone]]
    letters: dict[int, list[GainingCone]]
    edges: list[Edge]
    closing: dict[int, list[GainingCone]]

    def least_to_come(self, factors: Sequence[int]) -> dict[int | None, float]:
        """A floor under what this combination of the tallies still gains, from each state; from None, the start.

        It is a shortest path, found as Bellman and Ford do. A negative cycle gives −∞ throughout.
        """

        def gain(gains: Gains) -> int:
            return int(sum(map(mul, factors, gains)))

        def least(cones: list[GainingCone]) -> float:
            falls = any(gain(g.gains) < 0 for cone in cones for g in cone.generators)
            return -inf if falls else min((gain(cone.apex.gains) for cone in cones), default=inf)

        states = {*self.opening, *self.closing, *(state for edge in self.edges for state in (edge.source, edge.target))}
        on_letter = {letter: least(cones) for letter, cones in self.letters.items()}
        paths: list[tuple[int | None, float, int]] = [(None, least(cones), to) for to, cones in self.opening.items()]
        paths += [(edge.source, on_letter[edge.letter] + gain(edge.gains), edge.target) for edge in self.edges]
        floor = {state: least(self.closing.get(state, [])) for state in states} | {None: inf}
        for _ in range(len(states) + 2):
            before = dict(floor)
            for source, cost, target in paths:
                if inf not in (cost, floor[target]):
                    floor[source] = min(floor[source], cost + floor[target])
            if floor == before:
                return floor
        return dict.fromkeys(floor, -inf)


def _mirrored(part: Gaining) -> Gaining:
    left, right, top, bottom, overlap = part.step
    return Gaining(Step(right, left, -top, -bottom, overlap), part.gains)


def layers_of(automaton: Automaton, backwards: bool = False) -> Layers:
    """`backwards` reads the columns from right to left."""
    cutter, tallies, newer = Cutter(), automaton.tallies, "left" if backwards else "right"

    def columns(cones: Iterable[Cone], expressions: Sequence[Linear], gains: Gains, opens: bool) -> list[GainingCone]:
        if opens:
            cones = cutter.split(cones, automaton.column)[0]
            expressions = [expression + tally.column for expression, tally in zip(expressions, tallies, strict=True)]
        pieces = cutter.with_gains(cones, expressions)
        return [GainingCone(Gaining(apex.step, added(apex.gains, gains)), generators) for apex, generators in pieces]

    def steps(letter: int) -> list[GainingCone]:
        allowed = cutter.split(automaton.letters[letter].cones, automaton.column, newer)[0]
        cones = cutter.with_gains(allowed, (tally.step + on_side(tally.column, newer) for tally in tallies))
        if backwards:
            return [GainingCone(_mirrored(apex), tuple(map(_mirrored, generators))) for apex, generators in cones]
        return cones

    left_end: dict[int, list[GainingCone]] = {}
    for start in automaton.starts():
        left_end.setdefault(start.state, []).extend(columns(start.cones, start.expressions, start.gains, not backwards))
    lasts = [tally.last for tally in tallies]
    right_end = {
        state: columns(heights(test), lasts, gains, backwards) for state, (test, gains) in automaton.accepting.items()
    }
    edges = [
        Edge(source, letter, target, automaton.spotted[source][letter])
        for source, row in enumerate(automaton.moves)
        for letter, target in row.items()
    ]
    letters = {letter: steps(letter) for letter in dict.fromkeys(edge.letter for edge in edges)}
    if backwards:
        return Layers(right_end, letters, [x._replace(source=x.target, target=x.source) for x in edges], left_end)
    return Layers(left_end, letters, edges, right_end)

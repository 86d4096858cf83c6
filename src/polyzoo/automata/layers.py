"""An automaton with every weight charged to a cone: the form that equations and inequalities need."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import inf
from operator import mul
from typing import NamedTuple

from polyzoo.automata.automaton import Automaton, heights
from polyzoo.automata.cones import Cutter, WeightedCone, WeightedStep, Weights, added
from polyzoo.automata.syntax import Linear, Test, on_side
from polyzoo.geometry.steps import Cone, Step


class Edge(NamedTuple):
    source: int
    letter: int
    target: int
    weights: Weights


@dataclass(frozen=True)
class Layers:
    """The columns that begin and end a shape in each state, and the steps of each letter.

    A column's own weights go with the opening or the step that adds it. A lone column is a step between two equal ones.
    """

    opening: dict[int, list[WeightedCone]]
    letters: dict[int, list[WeightedCone]]
    edges: list[Edge]
    closing: dict[int, list[WeightedCone]]

    def least_to_come(self, factors: Sequence[int]) -> dict[int | None, float]:
        """A lower bound on what this combination of the additive statistics still weights, from each state; from None,
        the start.

        It is a shortest path, found as Bellman and Ford do. A negative cycle gives −∞ throughout.
        """

        def weight(weights: Weights) -> int:
            return int(sum(map(mul, factors, weights)))

        def least(cones: list[WeightedCone]) -> float:
            falls = any(weight(g.weights) < 0 for cone in cones for g in cone.generators)
            return -inf if falls else min((weight(cone.apex.weights) for cone in cones), default=inf)

        states = {*self.opening, *self.closing, *(state for edge in self.edges for state in (edge.source, edge.target))}
        on_letter = {letter: least(cones) for letter, cones in self.letters.items()}
        paths: list[tuple[int | None, float, int]] = [(None, least(cones), to) for to, cones in self.opening.items()]
        paths += [(edge.source, on_letter[edge.letter] + weight(edge.weights), edge.target) for edge in self.edges]
        floor = {state: least(self.closing.get(state, [])) for state in states} | {None: inf}
        for _ in range(len(states) + 2):
            before = dict(floor)
            for source, cost, target in paths:
                if inf not in (cost, floor[target]):
                    floor[source] = min(floor[source], cost + floor[target])
            if floor == before:
                return floor
        return dict.fromkeys(floor, -inf)


def _mirrored(part: WeightedStep) -> WeightedStep:
    left, right, top, bottom, overlap = part.step
    return WeightedStep(Step(right, left, -top, -bottom, overlap), part.weights)


def layers_of(automaton: Automaton, backwards: bool = False, only: Test | None = None) -> Layers:
    """`backwards` reads the columns from right to left. The steps may be `only` those that pass a test."""
    cutter, additives, newer = Cutter(), automaton.additives, "left" if backwards else "right"

    def columns(
        cones: Iterable[Cone], expressions: Sequence[Linear], weights: Weights, opens: bool
    ) -> list[WeightedCone]:
        if opens:
            cones = cutter.split(cones, automaton.column)[0]
            expressions = [
                expression + additive.column for expression, additive in zip(expressions, additives, strict=True)
            ]
        pieces = cutter.with_weights(cones, expressions)
        return [
            WeightedCone(WeightedStep(apex.step, added(apex.weights, weights)), generators)
            for apex, generators in pieces
        ]

    def steps(letter: int) -> list[WeightedCone]:
        allowed = cutter.split(automaton.letters[letter].cones, automaton.column, newer)[0]
        allowed = cutter.split(allowed, only)[0] if only else allowed
        cones = cutter.with_weights(
            allowed, (additive.step + on_side(additive.column, newer) for additive in additives)
        )
        if backwards:
            return [WeightedCone(_mirrored(apex), tuple(map(_mirrored, generators))) for apex, generators in cones]
        return cones

    left_end: dict[int, list[WeightedCone]] = {}
    for start in automaton.starts():
        left_end.setdefault(start.state, []).extend(
            columns(start.cones, start.expressions, start.weights, not backwards)
        )
    lasts = [additive.last for additive in additives]
    right_end = {
        state: columns(heights(test), lasts, weights, backwards)
        for state, (test, weights) in automaton.accepting.items()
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

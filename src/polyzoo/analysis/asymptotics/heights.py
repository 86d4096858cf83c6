"""The transfer matrix of a layered class, whose nodes are a state and a height. It is cut off at some height.

At a value q, the entry T[j, i] is the weight of the steps from node i to node j.
"""

from collections.abc import Sequence
from math import log

import numpy as np

from polyzoo.algebra.graphs import strong_components
from polyzoo.analysis.asymptotics.law import NoProofError
from polyzoo.analysis.asymptotics.layered import Cut, Layered, Matrix, Node

# The proof in `weight_avoiding` rests on these.
_LARGEST_MATRIX = 3000
_MARGIN = 1e-9  # far above the rounding of a sum of _LARGEST_MATRIX positive floats
_LARGEST_Q, _HEIGHTS_SUMMED = 0.97, 4000  # then the heights that are not summed weigh under 1e-40 of the others
_SAFETY = 2  # covers those heights, and the rounding of a sum

# These only steer the search. A poor value loses a proof, and never gives a wrong one.
_BISECTIONS = 12
_TURNS_TO_MEASURE, _TURNS_FOR_A_RATE, _TURNS_FOR_A_VECTOR = 10, 120, 400
_SLACK, _LEAST_SOURCE = 1000 * _MARGIN, 1e-12


class Transfer:
    def __init__(self, paths: Layered, tallest: int) -> None:
        if paths.variety.factor > _LARGEST_MATRIX or len(nodes := paths.nodes(tallest)) > _LARGEST_MATRIX:
            raise NoProofError("The transfer matrix would be too large.")
        self.paths, self.tallest, self.nodes = paths, tallest, nodes
        self.heights = np.array([node.height for node in nodes])
        self.components = [
            [number for state in component for number, node in enumerate(nodes) if node.state == state]
            for component in strong_components(paths.graph)
        ]

    def _nodes(self, cuts: Sequence[Cut]) -> list[int]:
        return [self.nodes.index(Node(state, height)) for states, height in cuts for state in states]

    def _at(self, q: float, without: Sequence[Cut] = ()) -> Matrix:
        weights = q**self.heights
        weights[self._nodes(without)] = 0
        matrix: Matrix = weights[:, None] * self.paths.steps(self.tallest, q)
        return matrix

    def _iterated(self, matrix: Matrix, turns: int) -> tuple[Matrix, Matrix]:
        """Roughly, the leading vector of each component alone, and the logarithm of its eigenvalue in T + 1.

        Together, a slow component would hide a fast one for many turns. T + 1 has no period, and radius 2 where T has
        1.
        """
        blocks = [matrix[np.ix_(nodes, nodes)] for nodes in self.components]
        vector, rates = np.ones(len(matrix)), np.zeros(len(blocks))
        for number, (nodes, block) in enumerate(zip(self.components, blocks, strict=True)):
            part = vector[nodes] / len(nodes)
            for turn in range(turns):
                part = block @ part + part
                if turn >= turns - _TURNS_TO_MEASURE:
                    rates[number] += log(part.sum()) / _TURNS_TO_MEASURE
                part /= part.sum()
            vector[nodes] = part
        return vector, rates

    def radius(self, without: Sequence[Cut] = ()) -> float:
        """Roughly, the q at which the matrix without these cuts has spectral radius 1. At most 1."""
        low, high = 0.0, 1.0
        for _ in range(_BISECTIONS):
            q = (low + high) / 2
            _, rates = self._iterated(self._at(q, without), _TURNS_FOR_A_RATE)
            low, high = (low, q) if rates.max() > log(2) else (q, high)
        return high

    def busiest(self, q: float, without: Sequence[Cut]) -> Node:
        """The state and the height that long shapes pass most often, in the component that grows fastest."""
        matrix = self._at(q, without)
        (right, rates), (left, _) = (self._iterated(each, _TURNS_FOR_A_VECTOR) for each in (matrix, matrix.T))
        nodes = self.components[int(np.argmax(rates))]
        return self.nodes[nodes[int(np.argmax((left * right)[nodes]))]]

    def weight_avoiding(self, cuts: Sequence[Cut], q: float) -> float | None:
        """A bound at q on the weight of all paths that avoid the cuts, from the start or from a cut itself.

        Let u(i) be the weight of those that end at node i. None if no bound was proved.
        """
        if q >= _LARGEST_Q:
            return None
        size, weights, cut, times = len(self.heights), q**self.heights, self._nodes(cuts), self.paths.multiplicity
        matrix = np.zeros((size + 1, size + 1))
        matrix[:size, :size] = self._at(q)
        # One more node stands for the sum of h·u(h) over all taller columns. From height h to height r there are fewer
        # than h + r ≤ h·(1 + r) steps. So a column of height h adds to that node at most h times the sum of
        # r·(1 + r)·q^r over the tall r, and that node adds to a low height r at most (1 + r)·q^r times its value.
        # Each of those is also multiplied by the multiplicity, and the sum over the tall r by their variety.
        tall = np.arange(self.tallest + 1, self.tallest + _HEIGHTS_SUMMED, dtype=float)
        kinds = self.paths.variety.factor * tall**self.paths.variety.degree
        into_tall = _SAFETY * times * float(np.sum(kinds * tall * (1 + tall) * q**tall))
        matrix[size] = into_tall * np.append(self.heights, 1)
        matrix[:size, size] = times * weights * (1 + self.heights)
        # A path begins with any column, or with a step from the cut. It does not go on from the cut.
        sources = np.append(weights, into_tall) + matrix[:, cut].sum(axis=1)
        matrix[:, cut] = 0
        # u is the sum of T^k·sources over all k. So u ≤ v for any v > 0 with v ≥ sources + T·v.
        v = np.linalg.solve(np.eye(size + 1) - matrix * (1 + _SLACK), 2 * sources + _LEAST_SOURCE)
        if not (v > 0).all() or not (v >= (sources + matrix @ v) * (1 + _MARGIN)).all():
            return None
        return _SAFETY * float(1 + v.sum())  # the 1 is the path with no step

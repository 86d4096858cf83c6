"""How tall and how wide the rules of a column-convex class let its shapes be."""

from collections import defaultdict
from itertools import count, takewhile
from math import inf

from polyzoo.algebra.graphs import has_cycle, strong_components
from polyzoo.automata.automaton import Automaton, heights
from polyzoo.automata.syntax import Test
from polyzoo.geometry.steps import Cone

_MOST_WORK = 300_000


def tallest_passing(test: Test) -> float:
    return max((inf if cone.generators else cone.apex.left for cone in heights(test)), default=0)


def _tallest_after(cone: Cone, height: float, near: str, far: str) -> float:
    """A bound on the `far` column of the steps in the cone whose `near` column is at most `height`."""
    room = height - getattr(cone.apex, near)
    if room < 0:
        return 0
    slopes = [(getattr(g, far), getattr(g, near)) for g in cone.generators if getattr(g, far)]
    weight = max((inf if not run or room == inf else room * rise // run for rise, run in slopes), default=0)
    return float(getattr(cone.apex, far) + weight)


def tallest_column(automaton: Automaton, width: float) -> float:
    """A bound on the columns of shapes at most that wide, from the first column on or the last column back."""
    forward = list(automaton.transitions())
    backward = [(target, cone, source) for source, cone, target in forward]

    def spread(starts: dict[int, float], edges: list[tuple[int, Cone, int]], near: str, far: str) -> dict[int, float]:
        bound = defaultdict(float, starts)
        for done in takewhile(lambda steps: steps < width - 1, count()):
            before = bound.copy()
            for source, cone, target in edges:
                bound[target] = max(bound[target], _tallest_after(cone, before[source], near, far))
            if bound == before:
                break
            if width == inf and done > len(automaton.moves):  # the columns may grow without end
                return defaultdict(lambda: inf)
            if done * len(edges) > _MOST_WORK:  # too wide to count anyway; only finiteness matters
                return defaultdict(float, {state: max(value, 1e9) for state, value in bound.items()})
        return bound

    ahead = spread({0: tallest_passing(automaton.first)}, forward, "left", "right")
    behind = spread(
        {state: tallest_passing(x.test) for state, x in automaton.accepting.items()}, backward, "right", "left"
    )
    return max((min(ahead[state], behind[state]) for state in range(len(automaton.moves))), default=0)


def widest_shape(automaton: Automaton, height: int, vertical: float) -> float:
    """A bound on the width of shapes with at most that height and vertical half-perimeter."""
    states = len(automaton.moves)
    parts = strong_components({state: row.values() for state, row in enumerate(automaton.moves)})
    width = 0.0
    for part in parts:
        inside = [(a, cone, b) for a, cone, b in automaton.transitions() if a in part and b in part]
        # An end that only rises or only falls, or whose moves are paid in perimeter, moves finitely often.
        spent = [
            end
            for end in ("top", "bottom")
            if vertical < inf
            or len({getattr(g, end) > 0 for _, c, _ in inside for g in (c.apex, *c.generators) if getattr(g, end)}) < 2
        ]
        idle = defaultdict(set)
        for source, cone, target in inside:
            if not any(getattr(cone.apex, end) for end in spent):
                idle[source].add(target)
        width += inf if has_cycle(idle) else len(part) * (2 * (height if vertical == inf else vertical) + 1)
    return width if states else 0

"""The engine: it moves some states through some places, for every rule set."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import reduce
from itertools import pairwise
from operator import and_

from polyzoo.errors import InternalError
from polyzoo.methods.transfer.engine.rule_set import CellStep, Place, RuleSet
from polyzoo.methods.transfer.engine.sorting import sorted_states
from polyzoo.methods.transfer.engine.states import States, carried, least_sizes, number
from polyzoo.methods.transfer.engine.stepping import add_up, empty_slots, finished_counters, merge
from polyzoo.runtime.compiled import Array
from polyzoo.runtime.machine import keep_freed_blocks

STATES_IN_A_PART = 10_000  # so that a part and its hash table stay in a core's cache
_STEPS_IN_A_STAGE = 6

keep_freed_blocks()

FinishedShapes = Counter[tuple[int, int]]
"""The finished shapes, by tag and size."""


@dataclass
class Findings:
    """What some steps leave behind: the shapes that they finished, and how many states they visited."""

    totals: FinishedShapes = field(default_factory=Counter)
    visited: int = 0

    def add(self, other: "Findings") -> None:
        self.totals.update(other.totals)
        self.visited += other.visited


def _arcs(rules: RuleSet, states: States, place: Place) -> tuple[Array | None, Array]:
    if hasattr(rules, "arcs"):
        return rules.arcs(states.signatures, rules.limit - least_sizes(states.windows), place)
    return None, rules.choices(states.signatures, place)


def step(rules: RuleSet, states: States, place: Place, totals: FinishedShapes) -> States:
    sources, choices = _arcs(rules, states, place)
    merged = merge(states.windows, sources, choices, empty_slots(len(choices) * choices.shape[1] // 2))
    arcs = sources, choices, *merged, rules.pruning_bounds(merged[0], place), rules.limit
    *fields, finished, overflow = add_up(states.windows, states.counts, *arcs)
    if overflow:
        windows, counts = carried(states.windows, states.counts, getattr(rules, "modulus", 0))
        *fields, finished, overflow = add_up(windows, counts, *arcs)
    if overflow:
        raise InternalError("A counter overflowed although its carries were made.")
    states = States(*fields)
    if finished:
        for tag, size, row in finished_counters(states.signatures, states.windows):
            totals[tag, size] += number(states.counts[row].tolist())
    return states


def untouched_by(steps: Sequence[CellStep]) -> int:
    return reduce(and_, (each.untouched for each in steps))


def even_runs(steps: Sequence[CellStep], runs: int) -> list[Sequence[CellStep]]:
    edges = (len(steps) * i // runs for i in range(runs + 1))
    return [steps[start:stop] for start, stop in pairwise(edges) if start < stop]


def _regrouped(parts: list[States], mask: int) -> list[States]:
    """The same states, in parts of which no two agree in the masked bits."""
    classes = 1 + sum(len(part.signatures) for part in parts) // STATES_IN_A_PART
    if classes == len(parts) == 1:
        return parts
    (signatures, windows, counts), edges = sorted_states(parts, mask, classes)
    return [States(signatures[a:b], windows[a:b], counts) for a, b in pairwise(edges[:, 0].tolist()) if a < b]


def advanced(rules: RuleSet, parts: list[States], steps: Sequence[CellStep], findings: Findings) -> list[States]:
    """A few steps make a stage, which each part passes on its own. Empties `parts`, to free them."""
    for stage in even_runs(steps, -(-len(steps) // _STEPS_IN_A_STAGE)):
        waiting, parts = _regrouped(parts, untouched_by(stage)) if parts else [], []
        while waiting:
            states = waiting.pop()
            for each in stage:
                findings.visited += len(states.signatures)
                states = step(rules, states, each.place, findings.totals)
            parts += [states] if len(states.signatures) else []
    return parts

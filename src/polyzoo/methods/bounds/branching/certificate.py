"""A policy and its values, as the text that `polyzoo.verifier` reads."""

import json
from collections.abc import Iterator
from decimal import Decimal

import numpy as np

from polyzoo.geometry.cells import Cell
from polyzoo.methods.bounds.branching.covers import NO_FACTOR, Policy
from polyzoo.methods.bounds.branching.states import CORNER, MARGIN, MATRICES, SIDE, branch_cells
from polyzoo.runtime.compiled import Array

_MATRICES = MATRICES.tolist()


def _cells(words: list[int], side: int, margin: int) -> list[Cell]:
    bits = sum((word % 2**64) << (64 * place) for place, word in enumerate(words))
    found: list[Cell] = []
    while bits:
        y, x = divmod((bits & -bits).bit_length() - 1, side)
        found.append((x - margin, y - margin))
        bits &= bits - 1
    return found


def certificate_lines(states: Array, policy: Policy, values: Array, used: Array, upper: Decimal) -> Iterator[str]:
    """Of the states that are used, one on a line. The first is the seed, which covers the root."""
    kept = np.flatnonzero(used).tolist()
    renumbered = {old: new for new, old in enumerate(kept)}
    untried = {number: _cells(states[number, :1].tolist(), SIDE, 0) for number in kept}

    def factors(number: int, is_taken: int) -> Iterator[dict[str, object]]:
        cells = (branch_cells(states[number], policy.cell[number], is_taken) - CORNER).tolist()
        pairs = zip(policy.factors[number, is_taken].tolist(), policy.subsets[number, is_taken].tolist(), strict=True)
        for factor, subset in pairs:
            if factor == NO_FACTOR:
                return
            state, symmetry = divmod(factor, len(MATRICES))
            a, b, c, d = matrix = _MATRICES[symmetry]
            from_x, from_y = min((a * x + b * y, c * x + d * y) for x, y in untried[state])
            to_x, to_y = min(cell for place, cell in enumerate(cells) if (subset >> place) & 1)
            yield {"state": renumbered[state], "matrix": matrix, "shift": [to_x - from_x, to_y - from_y]}

    root = {"state": 0, "matrix": [1, 0, 0, 1], "shift": [0, 0]}
    yield f'{{"format_version": 1, "lattice": "square", "upper": "{upper}", "root": {json.dumps(root)}, "states": ['
    for number in kept:
        record = {
            "untried": untried[number],
            "forbidden": _cells(states[number, 1:].tolist(), 2 * SIDE, MARGIN),
            "cell": untried[number][policy.cell[number]],
            "without": list(factors(number, 0)),
            "with": list(factors(number, 1)),
            "value": f"{values[number]:.12f}",
        }
        yield json.dumps(record, separators=(",", ":")) + ("," if number != kept[-1] else "")
    yield "]}"

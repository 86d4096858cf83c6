"""A policy and its values, as the text that `polyzoo.verifier` reads."""

import json
from collections.abc import Iterator
from decimal import Decimal

import numpy as np

from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.methods.bounds.branching.board import Bitboard
from polyzoo.methods.bounds.branching.covers import NO_FACTOR, SYMMETRIES, Policy
from polyzoo.methods.bounds.branching.states import branch_cells
from polyzoo.runtime.compiled import Array

DECIMALS = 7
"""Of a value. More would only make the file longer."""


def _points(words: Array, side: int) -> Array:
    places = np.flatnonzero(np.unpackbits(words.astype("<i8").view(np.uint8), bitorder="little"))
    return np.column_stack([places % side, places // side % side, places // side**2])


def _in_order(states: Array, used: Array) -> list[int]:
    """The first seed stays first. Similar states come together, so that the file compresses well."""
    order = np.lexsort([*states.T[::-1], np.arange(len(states)) > 0])
    return order[used[order]].tolist()  # type: ignore[no-any-return]


def certificate_lines(
    lattice: Lattice, board: Bitboard, states: Array, policy: Policy, values: Array, used: Array, upper: Decimal
) -> Iterator[str]:
    """Of the states that are used, one on a line. The first covers the root."""
    kept, axes = _in_order(states, used), lattice.graph.dimension
    renumbered, matrices = {old: new for new, old in enumerate(kept)}, board.matrices[:, :axes, :axes]
    untried = {number: _points(states[number, :1], board.side)[:, :axes] for number in kept}

    def factors(number: int, is_taken: int) -> Iterator[dict[str, object]]:
        cells = (branch_cells(board, states[number], policy.cell[number], is_taken) - board.corner)[:, :axes].tolist()
        pairs = zip(policy.factors[number, is_taken].tolist(), policy.subsets[number, is_taken].tolist(), strict=True)
        for factor, subset in pairs:
            if factor == NO_FACTOR:
                return
            state, symmetry = divmod(factor, SYMMETRIES)
            start = min((untried[state] @ matrices[symmetry].T).tolist())
            end = min(cell for place, cell in enumerate(cells) if (subset >> place) & 1)
            shift = [b - a for a, b in zip(start, end, strict=True)]
            yield {"state": renumbered[state], "matrix": matrices[symmetry].ravel().tolist(), "shift": shift}

    root = {"state": 0, "matrix": np.eye(axes, dtype=int).ravel().tolist(), "shift": [0] * axes}
    about = {"format_version": 1, "lattice": lattice.name, "upper": str(upper), "root": root}
    yield json.dumps(about)[:-1] + ', "states": ['
    for number in kept:
        record = {
            "untried": untried[number].tolist(),
            "forbidden": (_points(states[number, 1:], 2 * board.side) - board.margins)[:, :axes].tolist(),
            "cell": untried[number][policy.cell[number]].tolist(),
            "without": list(factors(number, 0)),
            "with": list(factors(number, 1)),
            "value": f"{values[number]:.{DECIMALS}f}",
        }
        yield json.dumps(record, separators=(",", ":")) + ("," if number != kept[-1] else "")
    yield "]}"

"""Grow a library of states, round by round, and prove the bound that it gives.

A round chooses each state's branch and covers by the present values, as policy iteration does, and solves the system
that results. It then keeps the states, old or proposed, that do most for z.
"""

from collections.abc import Iterator
from decimal import ROUND_CEILING, Decimal
from functools import partial
from typing import NamedTuple

import numpy as np

from polyzoo import verifier
from polyzoo.errors import InternalError
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.methods.bounds.branching.board import Bitboard, board_of
from polyzoo.methods.bounds.branching.certificate import DECIMALS, certificate_lines
from polyzoo.methods.bounds.branching.covers import Policy, StateIndex, choose, empty_policy, index_of
from polyzoo.methods.bounds.branching.proposals import propose
from polyzoo.methods.bounds.branching.states import fingerprints, seeds
from polyzoo.methods.bounds.branching.values import FixedPoint, critical_solution, in_use, terms_of
from polyzoo.planning.method import ProvedUpperBound
from polyzoo.runtime import progress
from polyzoo.runtime.checkpoint import Alarm
from polyzoo.runtime.compiled import Array
from polyzoo.runtime.resources import Resources
from polyzoo.runtime.threads import in_pieces

_FIRST_SIZE, _GROWTH, _ROUNDS_AT_FULL_SIZE, _ROUNDS_TO_SETTLE = 10, 1.3, 8, 2
_ROUNDS_TO_START, _STALLED, _EXPLORING = 4, 5, 0.1
_STATES_IN_A_PIECE = 100
_ROUGH, _FINE = 1e-5, 1e-12
_GAIN_OF_A_TIE = 1e-3
_TRUST_IN_A_PROPOSAL = 0.2  # several proposals claim the same flow
_MARGIN = 1e-11  # far above the rounding of floats
_LAST_DIGIT = Decimal("0.00001")


class _Library(NamedTuple):
    """The first states are the seeds."""

    states: Array
    values: Array
    weights: Array
    z: float


def _start(lattice: Lattice, board: Bitboard) -> _Library:
    """With d neighbours, the seeds alone have w = 1 + z·w^(d − 1)."""
    states, d = seeds(lattice, board), lattice.degree
    return _Library(
        states, np.full(len(states), (d - 1) / (d - 2)), np.ones(len(states)), (d - 2) ** (d - 2) / (d - 1) ** (d - 1)
    )


def _sizes(upper_bound: int) -> Iterator[int | None]:
    """How many states each round may keep. None adds and drops none."""
    size = float(_FIRST_SIZE)
    while size < upper_bound:
        yield int(size)
        size *= _GROWTH
    yield from [upper_bound] * _ROUNDS_AT_FULL_SIZE + [None] * _ROUNDS_TO_SETTLE


def _policy(index: StateIndex, z: float, states: Array, are_known: bool, jobs: int) -> Policy:
    policy = empty_policy(len(states))
    work = partial(choose, index, z, states, are_known, policy)
    in_pieces(work, range(0, len(states), _STATES_IN_A_PIECE), jobs)
    return policy


def _improved(board: Bitboard, library: _Library, tolerance: float, jobs: int) -> tuple[Policy, FixedPoint]:
    states, values, weights, z = library
    policy = _policy(index_of(board, states, values), z, states, True, jobs)
    return policy, critical_solution(policy.factors, z, policy.value, weights, tolerance)


def _proposals(
    board: Bitboard, states: Array, policy: Policy, solution: FixedPoint, upper_bound: int
) -> tuple[Array, Array]:
    """The new states that could take the most flow, each once, with that flow."""
    proposals, flows = propose(board, states, policy, solution.weights * solution.terms * [[1], [solution.z]])
    prints, firsts, which = np.unique(fingerprints(board, proposals), return_index=True, return_inverse=True)
    totals = np.bincount(which, flows)
    new = np.flatnonzero(~np.isin(prints, fingerprints(board, states)))
    best = new[np.argsort(-totals[new], kind="stable")[:upper_bound]]
    return proposals[firsts[best]], totals[best]


def _worth(policy: Policy, flows: Array) -> Array:
    """What z would lose if each state gave way to its fallback."""
    worth: Array = flows * (1 + _GAIN_OF_A_TIE - policy.value / policy.fallback)
    return worth


def _refined(
    board: Bitboard, seed_count: int, states: Array, policy: Policy, solution: FixedPoint, size: int, jobs: int
) -> _Library:
    z, values, weights, _ = solution
    proposals, flows = _proposals(board, states, policy, solution, size)
    tried = _policy(index_of(board, states, values), z, proposals, False, jobs)
    worth = np.concatenate([_worth(policy, weights * values), _TRUST_IN_A_PROPOSAL * _worth(tried, flows)])
    worth[:seed_count] = np.inf
    best = np.argsort(-worth, kind="stable")[: max(size, seed_count)]
    kept = np.sort(best[worth[best] > 0])
    pairs = (states, proposals), (values, tried.value), (weights, np.zeros(len(proposals)))
    states, values, weights = (np.concatenate(pair)[kept] for pair in pairs)
    return _Library(states, values, weights, z)


def _searched(board: Bitboard, start: _Library, upper_bound: int, resources: Resources) -> _Library:
    library, done, checkpoint, alarm = start, 0, resources.checkpoint, Alarm()
    if checkpoint and (saved := checkpoint.load("library")):
        about, (states, values, weights) = saved
        library, done = _Library(states, values, weights, about["z"]), about["rounds"]
    sizes = list(_sizes(upper_bound))
    work = np.cumsum([size or upper_bound / 2 for size in sizes])
    with progress.task("Refining states") as report:
        for number, size in enumerate(sizes[done:], done):
            policy, solution = _improved(board, library, _ROUGH, resources.jobs)
            if size and number >= _ROUNDS_TO_START and _STALLED * in_use(policy.factors).sum() < size:
                # On the honeycomb, nothing is gained until a chain of states closes a hexagon. So all are followed.
                solution = solution._replace(weights=solution.weights + _EXPLORING / solution.values / size)
            if size:
                library = _refined(board, len(start.states), library.states, policy, solution, size, resources.jobs)
            else:
                library = _Library(library.states, solution.values, solution.weights, solution.z)
            if checkpoint and (alarm.rings() or number + 1 == len(sizes)):
                checkpoint.save("library", {"z": library.z, "rounds": number + 1}, library[:3])
            report(work[number] / work[-1])
    return library


def proved_upper_bound(lattice: Lattice, upper_bound: int, resources: Resources) -> ProvedUpperBound:
    """With at most that many states. Floats find the certificate, and the verifier proves it."""
    board = board_of(lattice)
    library = _searched(board, _start(lattice, board), upper_bound, resources)
    policy, solution = _improved(board, library, _FINE, resources.jobs)
    values, used = solution.values.round(DECIMALS), in_use(policy.factors)
    without, with_cell = terms_of(policy.factors, values)
    z = float(((values - without) / with_cell)[used].min())
    if not z > 0:
        raise InternalError("The search did not yield values that prove a bound.")
    upper = Decimal((1 + _MARGIN) / z).quantize(_LAST_DIGIT, ROUND_CEILING)
    text = "".join(
        f"{line}\n" for line in certificate_lines(lattice, board, library.states, policy, values, used, upper)
    )
    if failure := verifier.first_failure(verifier.read(text)):
        raise InternalError(f"The certificate that was found is wrong, so it is withheld. {failure}")
    return ProvedUpperBound(upper, int(used.sum()), text)

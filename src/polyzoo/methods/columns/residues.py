"""Long series by area alone: the sweep in compiled code, once for each of some moduli of 62 bits.

The sweep only adds. So one more run, on numbers that are rounded up, bounds every count, and says how many moduli
determine them all. A column of height h waits h sizes in a ring of its own, so a run holds n²/4 words for each state.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import count
from math import gcd
from typing import NamedTuple

import numpy as np

from polyzoo.algebra.numbers import chinese_remainders
from polyzoo.errors import InternalError
from polyzoo.methods.columns.moves import Shifts
from polyzoo.methods.columns.sweep import Sweep, size_of
from polyzoo.runtime.compiled import Array, at, inlined, kernel
from polyzoo.runtime.threads import in_parallel

ROUNDED_UP = 0
"""In place of a modulus. A number m·2^e then has m in its low bits, and e above; where e > 0, m has all its bits."""

_BITS = 44  # the 19 bits left hold the exponents of areas up to 200,000
_LOW = (1 << _BITS) - 1


class _Program(NamedTuple):
    """What happens at each size, to numbered rows. Those of the states come first, and then their new columns."""

    rows: int
    downward: Array  # source, target, stride
    slices: Array  # source, target, the first height in each, the stride in each
    upward: Array  # source, target, stride
    beginnings: Array  # size, state, height, how many
    allowed: Array  # by height
    endings: Array  # by state and height


def _table(rows: Sequence[tuple[int, ...]], width: int) -> Array:
    return np.array(rows, np.int64).reshape(len(rows), width)


def _program(sweep: Sweep) -> _Program:
    states, beyond = range(len(sweep.automaton.moves)), sweep.tallest + 1
    rows: dict[tuple[str, int, Shifts], int] = {}

    def row(side: str, state: int, shifts: Shifts) -> int:
        return rows.setdefault((side, state, shifts), len(rows))

    for side in "old", "new":
        for state in states:
            row(side, state, ())
    slices: list[tuple[int, ...]] = []
    downward, upward = dict[tuple[int, ...], int](), dict[tuple[int, ...], int]()  # each with its turn
    for (source, down, apex, stride, _, up, target), copies in (x for each in sweep.moves.values() for x in each):
        for i, shift in enumerate(down):
            downward[row("old", source, down[:i]), row("old", source, down[: i + 1]), min(shift.left, beyond)] = i
        for i, shift in enumerate(up):
            upward[row("new", target, up[i:]), row("new", target, up[i + 1 :]), min(shift.right, beyond)] = i - len(up)
        strides = (min(each, beyond) for each in (stride[:2] if stride else (beyond, beyond)))
        slices += [(row("old", source, down), row("new", target, up), apex.left, apex.right, *strides)] * copies
    begun = Counter(
        (size_of(x, sweep.size_statistic, sweep.automaton.lattice.sides), x.state, x.height)
        for x in sweep.automaton.beginnings(sweep.tallest)
    )
    beginnings = sorted(
        (*key, times) for key, times in begun.items() if sweep.allowed[key[2]] and key[0] <= sweep.limit
    )
    endings = np.zeros((len(states), beyond), np.bool_)
    for state, ((_, heights),) in sweep.endings.items():
        endings[state] = heights
    return _Program(
        len(rows),
        _table(sorted(downward, key=lambda each: downward[each]), 3),
        _table(slices, 6),
        _table(sorted(upward, key=lambda each: upward[each]), 3),
        _table(beginnings, 4),
        np.array(sweep.allowed),
        endings,
    )


@inlined
def _plus(a: int, b: int, modulus: int) -> int:
    if modulus != ROUNDED_UP:
        return a + b - modulus + (modulus & ((a + b - modulus) >> 63))
    a, b = max(a, b), min(a, b)
    exponent, gap = a >> _BITS, (a >> _BITS) - (b >> _BITS)
    digits = (a & _LOW) - (-(b & _LOW) >> min(gap, 63))
    if digits > _LOW:
        exponent, digits = exponent + 1, (digits + 1) >> 1
    return (exponent << _BITS) | digits


@inlined
def _new_columns(program: _Program, rows: Array, tallest_old: int, tallest_new: int, modulus: int) -> None:
    for source, target, stride in program.downward:
        old, sums = rows[source], rows[target]
        for height in range(tallest_old, 0, -1):
            above = sums[at(height + stride)] if height + stride <= tallest_old else 0
            sums[at(height)] = _plus(old[at(height)], above, modulus)
    for source, target, left, right, across, along in program.slices:
        old, new = rows[source], rows[target]
        while left <= tallest_old and right <= tallest_new:
            new[at(right)] = _plus(new[at(right)], old[at(left)], modulus)
            left, right = left + across, right + along
    for source, target, stride in program.upward:
        sums, new = rows[source], rows[target]
        for height in range(1, tallest_new + 1):
            sums[at(height)] = _plus(sums[at(height)], sums[at(max(0, height - stride))], modulus)
            new[at(height)] = _plus(new[at(height)], sums[at(height)], modulus)
        sums[: tallest_new + 1] = 0


@kernel
def _totals(program: _Program, limit: int, copies: int, modulus: int) -> Array:
    """For each size. A column stands for so many `copies`."""
    states, heights = program.endings.shape
    waits = copies * np.arange(heights)
    ends = np.cumsum(np.maximum(0, np.minimum(waits, limit + 1 - waits)))
    rings, turns = np.zeros(states * ends[-1], np.int64), np.zeros(heights, np.int64)
    rows, totals, begun = np.zeros((program.rows, heights), np.int64), np.zeros(limit + 1, np.int64), 0
    for size in range(1, limit + 1):
        tallest_old, tallest_new = min(size, heights - 1), min((limit - size) // copies, heights - 1)
        for height in range(1, tallest_old + 1):
            slot = states * (ends[height - 1] + turns[height])
            for state in range(states):
                rows[state, height] = rings[at(slot + state)] if waits[height] < size else 0
        while begun < len(program.beginnings) and program.beginnings[begun, 0] == size:
            _, state, height, times = program.beginnings[begun]
            rows[state, height], begun = _plus(rows[state, height], times, modulus), begun + 1
        total = 0
        for state in range(states):
            for height in range(1, tallest_old + 1):
                total = _plus(total, rows[state, height] * program.endings[state, height], modulus)
        totals[size] = total
        _new_columns(program, rows, tallest_old, tallest_new, modulus)
        for height in range(1, tallest_new + 1):
            slot = states * (ends[height - 1] + turns[height])
            for state in range(states):
                rings[at(slot + state)] = rows[states + state, height] * program.allowed[height]
                rows[states + state, height] = 0
        for height in range(1, heights):
            turns[height] = (turns[height] + 1) * (turns[height] + 1 < waits[height])
    return totals


def _moduli(beyond: int) -> Iterator[int]:
    """Coprime, with a product past that."""
    product = 1
    for modulus in count(2**62 - 1, -2):
        if product > beyond:
            return
        if gcd(product, modulus) == 1:
            product *= modulus
            yield modulus


def totals_by_residues(sweep: Sweep, jobs: int, report: Callable[[float], None]) -> list[int]:
    """The count of each size, for a sweep by area with no marks."""
    program, limit, copies = _program(sweep), sweep.limit, sweep.automaton.copies

    def run(modulus: int) -> tuple[int, list[int]]:
        return modulus, _totals(program, limit, copies, modulus).tolist()

    ((_, rounded),) = in_parallel(run, [ROUNDED_UP], 1)
    bounds = [(each & _LOW) << (each >> _BITS) for each in rounded]
    moduli, totals, product = list(_moduli(max(bounds))), [0] * (limit + 1), 1
    for done, (modulus, residues) in enumerate(in_parallel(run, moduli, jobs), 1):
        totals = chinese_remainders(totals, product, residues, modulus)
        product *= modulus
        report(done / len(moduli))
    if not all(total <= bound <= 2 * total for total, bound in zip(totals, bounds, strict=True)):
        raise InternalError("A count from residues is not near its bound.")
    return totals

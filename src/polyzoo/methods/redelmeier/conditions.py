"""The conditions, compiled. A shape is `rows[1 : height + 1]`, one word a row, with empty rows around it.

rows[3]  ..#..     Bit x of rows[y] is the cell (x, y). A step East is a shift up by one bit,
rows[2]  .##..     so a set of cells moves, or spreads through the shape, a row at a time.
rows[1]  .####
"""

from typing import NamedTuple

import numpy as np

from polyzoo.methods.redelmeier.reach import COMPILED_CONDITIONS
from polyzoo.methods.redelmeier.rule_tables import EVERY, FIRST, LAST, RuleTables
from polyzoo.runtime.compiled import Array, inlined, leading_zeros, trailing_zeros

_BITS_A_WORD = 64
# One bit for each of `reach.COMPILED_CONDITIONS`.
COLUMN, ROW, DIAGONAL, ANTIDIAGONAL, NE, NW, SE, SW, PARTIAL, POLYGON = (
    1 << i for i in range(len(COMPILED_CONDITIONS))
)


class Tests(NamedTuple):
    """The `conditions` to test, as bits, and the rules. The arrays hold the shape as words, and room to work in."""

    conditions: int
    rules: RuleTables
    has_rules: bool
    rows: Array
    columns: Array
    scratch: Array
    active: Array


def fresh_tests(conditions: int, rules: RuleTables, has_rules: bool, height: int) -> Tests:
    """For one thread, and for shapes up to that height."""
    rows, scratch = np.zeros((2, height + 3), np.int64)
    active = np.zeros((2, len(rules.follows)), np.bool_)
    return Tests(conditions, rules, has_rules, rows, np.zeros(_BITS_A_WORD, np.int64), scratch, active)


@inlined
def _convex_across_rows(rows: Array, height: int, slant: int) -> bool:
    """No line that leans by `slant` enters the shape again after leaving it."""
    below = met = 0
    for y in range(1, height + 1):
        below, met = (below << 1, met << 1) if slant > 0 else (below >> -slant, met >> -slant)
        if rows[y] & met & ~below:
            return False
        below = rows[y]
        met = (met | below) & ((1 << 62) - 1)
    return True


@inlined
def _row_convex(rows: Array, height: int) -> bool:
    broken = 0
    for y in range(1, height + 1):
        broken |= rows[y] & (rows[y] + (rows[y] & -rows[y]))
    return broken == 0


@inlined
def _spread(cells: int, row: int, east: bool, west: bool) -> int:
    while True:
        wider = (cells | (cells << 1 if east else 0) | (cells >> 1 if west else 0)) & row
        if wider == cells:
            return cells
        cells = wider


@inlined
def _directed(rows: Array, height: int, north: bool, east: bool, west: bool) -> bool:
    y = 1 if north else height
    cells = 1 << (trailing_zeros(rows[y]) if east else 63 - leading_zeros(rows[y]))
    for _ in range(height):
        cells = _spread(cells & rows[y], rows[y], east, west)
        if cells != rows[y]:
            return False
        y += 1 if north else -1
    return True


@inlined
def _has_no_hole(rows: Array, height: int, outside: Array) -> bool:
    box = 0
    for y in range(1, height + 1):
        box |= rows[y]
    outside[0] = outside[height + 1] = -1
    outside[1 : height + 1] = ~box
    while True:
        grown = enclosed = 0
        for y in range(1, height + 1):
            near = outside[y] | (outside[y] << 1) | (outside[y] >> 1) | outside[y - 1] | outside[y + 1]
            grown |= near & ~rows[y] & ~outside[y]
            outside[y] = near & ~rows[y]
            enclosed |= ~rows[y] & ~outside[y]
        if not enclosed or not grown:
            return enclosed == 0


@inlined
def meets_conditions(rows: Array, height: int, wanted: int, scratch: Array) -> bool:
    return (
        (not wanted & COLUMN or _convex_across_rows(rows, height, 0))
        and (not wanted & ROW or _row_convex(rows, height))
        and (not wanted & DIAGONAL or _convex_across_rows(rows, height, 1))
        and (not wanted & ANTIDIAGONAL or _convex_across_rows(rows, height, -1))
        and (not wanted & NE or _directed(rows, height, True, True, False))
        and (not wanted & NW or _directed(rows, height, True, False, True))
        and (not wanted & SE or _directed(rows, height, False, True, False))
        and (not wanted & SW or _directed(rows, height, False, False, True))
        and (not wanted & PARTIAL or _directed(rows, height, True, True, True))
        and (not wanted & POLYGON or _has_no_hole(rows, height, scratch))
    )


@inlined
def meets_rules(columns: Array, west: int, east: int, rules: RuleTables, active: Array) -> bool:
    """For a column-convex shape, given by one word a column. `active` is scratch, of two rows."""
    positions = len(rules.step_passes)
    active[west & 1] = False
    active[west & 1, positions] = True
    floor = size = 0
    for x in range(west, east + 1):
        floor_before, size_before = floor, size
        floor = trailing_zeros(columns[x])
        size = 64 - leading_zeros(columns[x]) - floor
        if not rules.column_passes[EVERY, size] or (x == west and not rules.column_passes[FIRST, size]):
            return False
        if x > west:
            active[x & 1, positions] = False
            for position in range(positions):
                entered = False
                if rules.step_passes[position, size_before, size, floor - floor_before + size]:
                    for before in range(positions + 1):
                        entered |= active[1 - (x & 1), before] and rules.follows[before, position]
                active[x & 1, position] = entered
    for pattern in range(len(rules.can_end)):
        matched = False
        for position in range(positions + 1):
            matched |= active[east & 1, position] and rules.can_end[pattern, position]
        if not matched:
            return False
    return bool(rules.column_passes[LAST, size])

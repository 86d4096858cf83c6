"""The shapes with many lines, from those with few lines and from the thin blocks. The manual has the proof.

A line with one cell is a cut, and a shape falls apart there into blocks. Let z mark the lines and u the level, which is
the cells less the lines. Then all shapes have the series

    T = U + z·H² / (1 − z·M),

where U counts the blocks with no cut, H those with a cut at one end, and M those between two cuts. The coefficient of
z^L is c(u)·λ(u)^L, from the pole, plus a remainder P(L). At many lines, only thin blocks add to that remainder. So it
is known, and two consecutive coefficients then give c and λ.

Where two kinds of line alternate, the same holds for the number of rows, of which each has one line of each kind.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cache
from math import ceil
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from polyzoo.algebra.series import LaurentSeries
from polyzoo.errors import InternalError
from polyzoo.methods.transfer.long_shapes.split import Split

ByRows = Mapping[tuple[int, int], int]
"""From the number of rows and the area to the number of shapes."""

ByLines = Mapping[tuple[int, int, int], int]
"""From the phase of the first line, the number of lines and the level to the number of blocks."""


class ThinBlocks(NamedTuple):
    """U; H, with its cut after it and with its cut before it; and M. All but U include a block of no lines."""

    uncut: ByLines
    heads: ByLines
    tails: ByLines
    middles: ByLines


class InconsistentSweepsError(InternalError):
    def __init__(self) -> None:
        super().__init__(
            "The sweeps across and along the shapes contradict each other, so the count is withheld. "
            "Please report this, unless the machine is at fault."
        )


def _series(coefficients: Iterable[int], split: Split) -> LaurentSeries:
    """In u, up to the highest level."""
    return LaurentSeries(fmpq_poly(list(coefficients)), 0, split.level + 1)


def _by_lines(blocks: ThinBlocks, split: Split, first_phase: int, most_lines: int) -> list[LaurentSeries]:
    """The coefficients of T for the shapes whose first line has that phase, if these were all the blocks."""

    @cache
    def part(kind: str, phase: int, lines: int) -> LaurentSeries:
        return _series((getattr(blocks, kind).get((phase, lines, k), 0) for k in range(split.level + 1)), split)

    up_to_a_cut, shapes = [_series([], split)], [_series([], split)]
    for lines in range(1, most_lines + 1):
        cut_last, whole = part("heads", first_phase, lines - 1), part("uncut", first_phase, lines)
        for cut in range(1, lines):
            phase = (first_phase + cut) % split.period
            cut_last += up_to_a_cut[cut] * part("middles", phase, lines - 1 - cut)
            whole += up_to_a_cut[cut] * part("tails", phase, lines - cut)
        up_to_a_cut.append(cut_last)
        shapes.append(whole + cut_last)
    return shapes


def _by_rows(blocks: ThinBlocks, split: Split, most_rows: int) -> list[LaurentSeries]:
    found = [_series([], split)] * (most_rows + 1)
    for phase in range(split.period):
        for lines, shapes in enumerate(_by_lines(blocks, split, phase, split.period * most_rows - phase)):
            if lines:
                rows = ceil((phase + lines) / split.period)
                found[rows] += shapes.shifted(lines - split.least_area(rows))
    return found


def _geometric(place: int, term: LaurentSeries, following: LaurentSeries, length: int) -> list[LaurentSeries]:
    """The geometric sequence that has these terms at that place and the next."""
    ratio, found = following / term, [term]
    for _ in range(place):
        found.insert(0, found[0] / ratio)
    while len(found) < length:
        found.append(found[-1] * ratio)
    return found[:length]


def _whole_number(number: fmpq, modulus: int) -> int:
    if modulus:
        return int(number.numerator) * pow(int(number.denominator), -1, modulus) % modulus
    if number.denominator != 1 or number < 0:
        raise InconsistentSweepsError
    return int(number)


def _require_equal(left: LaurentSeries, right: LaurentSeries, level: int, modulus: int) -> None:
    levels = range(min(level + 1, left.precision))
    if any(_whole_number(fmpq(left[k]), modulus) != _whole_number(fmpq(right[k]), modulus) for k in levels):
        raise InconsistentSweepsError


def long_shapes(narrow_shapes: ByRows, blocks: ThinBlocks, split: Split, modulus: int = 0) -> Counter[int]:
    """The number of shapes with more than `split.narrow` rows, by area. It is only right modulo a prime `modulus`.

    The prediction also covers the lower levels of the narrow shapes. Those are spare equations, and all must hold.
    """
    narrow, levels = split.narrow, range(split.level + 1)
    far = split.level // split.period + 3  # with so many rows, every shape has a cut, and there is no remainder
    most_rows = max(far + 1, split.area // split.period + 1)
    thin = _by_rows(blocks, split, most_rows)
    pole_of_the_thin = _geometric(far, thin[far], thin[far + 1], most_rows + 1)
    remainders = [whole - part for whole, part in zip(thin, pole_of_the_thin, strict=True)]
    swept = [
        _series((narrow_shapes.get((rows, split.least_area(rows) + k), 0) for k in levels), split)
        for rows in range(narrow + 1)
    ]
    pole = _geometric(narrow - 1, swept[-2] - remainders[narrow - 1], swept[-1] - remainders[narrow], most_rows + 1)
    predicted = [part + remainder for part, remainder in zip(pole, remainders, strict=True)]
    for rows in range(1, narrow + 1):
        _require_equal(swept[rows], thin[rows], split.excess + 1, modulus)
        _require_equal(swept[rows], predicted[rows], split.least_area(rows) + split.excess, modulus)
    found: Counter[int] = Counter()
    for rows in range(narrow + 1, most_rows + 1):
        for level, area in enumerate(range(split.least_area(rows), split.area + 1)):
            found[area] += _whole_number(fmpq(predicted[rows][level]), modulus)
    return found

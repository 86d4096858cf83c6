"""What was read: rows of an index and a term."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq

from polyzoo.analysis.terms import Terms
from polyzoo.errors import InputError, LimitError
from polyzoo.evidence import Evidence

MAX_TERMS = 100_000
"""After the first, so that a b-file may run from 0 to this index."""
MAX_INDEX = 1_000_000

_SPREADSHEET_DIGITS = 15
_SURPLUS_OF_TWOS = 5


class Number(NamedTuple):
    line: int
    value: fmpq


@dataclass(frozen=True)
class Reading:
    """Up to the index `last`, a term with no row is 0. `evidence` is what the source says of its terms, if anything."""

    rows: tuple[tuple[int, fmpq], ...]
    last: int
    evidence: Evidence | None = None

    def __post_init__(self) -> None:
        if self.last - self.rows[0][0] > MAX_TERMS:
            raise too_many_terms()

    @property
    def terms(self) -> Terms:
        first, given = self.rows[0][0], dict(self.rows)
        return Terms(first, [given.get(index, fmpq(0)) for index in range(first, self.last + 1)])


def too_many_terms() -> LimitError:
    return LimitError(f"There are too many terms; the limit is {MAX_TERMS:,}.")


def no_terms() -> InputError:
    return InputError("No terms were found. Give a list of numbers, a table such as a b-file, or a power series.")


def refusal(line: int, why: str) -> InputError:
    return InputError(f"Line {line}: {why}")


def quoted(text: str) -> str:
    return f"'{text}'" if len(text) <= 40 else f"'{text[:37]}...'"


def listed(terms: Sequence[Number], first: int, last: int | None = None) -> Reading:
    """Terms with no indices of their own."""
    indices = [Number(term.line, fmpq(index)) for index, term in enumerate(terms, first)]
    return indexed(list(zip(indices, terms, strict=True)), last=last)


def indexed(pairs: Sequence[tuple[Number, Number]], omits_zeros: bool = False, last: int | None = None) -> Reading:
    """The indices go up in equal steps, unless the form `omits_zeros`, as a power series does."""
    if not pairs:
        raise no_terms()
    if all(before.value > after.value for (before, _), (after, _) in pairwise(pairs)):
        pairs = pairs[::-1]
    indices = [index for index, _ in pairs]
    for index in indices:
        if index.value.q != 1 or abs(index.value) > MAX_INDEX:
            raise refusal(index.line, f"an index is a whole number up to {MAX_INDEX:,}.")
    step = indices[1].value - indices[0].value if len(indices) > 3 else 1
    for before, after in pairwise(indices):
        if after.value <= before.value or not (omits_zeros or after.value == before.value + step):
            jump = f"the index jumps from {before.value} to {after.value}."
            raise refusal(after.line, f"{jump} Give every term once and in order, zeros too.")
    if last is not None and last < indices[-1].value:
        raise refusal(indices[-1].line, f"there is a term of index {indices[-1].value}, past the end at {last}.")
    _refuse_zero_padding([term for _, term in pairs])
    rows = tuple((int(index.value), term.value) for index, term in pairs)
    return Reading(rows, rows[-1][0] if last is None else last)


def _final_zeros(value: fmpq) -> int:
    return len(digits := str(value)) - len(digits.rstrip("0"))


def _is_natural(short: Sequence[fmpq], long: Sequence[fmpq]) -> bool:
    """Whether the zeros that end the long terms are their own, as those of factorials are.

    The short terms cannot have been rounded, and show how many zeros to expect. Nor does rounding leave every term
    with far more factors of 2 than its zeros account for.
    """
    if len(short) > 1 and min(map(_final_zeros, short[-2:])) + 1 >= _final_zeros(long[-1]) > 0:
        return all(map(_final_zeros, short[-2:]))
    return all(int(value) % 2 ** (_final_zeros(value) + _SURPLUS_OF_TWOS) == 0 for value in long)


def _refuse_zero_padding(terms: Sequence[Number]) -> None:
    """A spreadsheet keeps 15 digits, and fills the rest with zeros."""
    whole = [term for term in terms if term.value.q == 1]
    long = [term for term in whole if abs(term.value) >= 10**_SPREADSHEET_DIGITS]
    digits_kept = (len(str(term.value).strip("-0")) for term in long)
    if len(long) > 2 and all(_SPREADSHEET_DIGITS - 4 < kept <= _SPREADSHEET_DIGITS for kept in digits_kept):
        short = [term.value for term in whole if term.value and abs(term.value) < 10**_SPREADSHEET_DIGITS]
        if not _is_natural(short, [term.value for term in long]):
            first = quoted(str(long[0].value))
            raise refusal(long[0].line, f"{first} and later terms look rounded to 15 digits, as by a spreadsheet.")

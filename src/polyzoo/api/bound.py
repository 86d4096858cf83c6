"""`bound`: a proved bound on a growth constant."""

from dataclasses import dataclass
from decimal import Decimal
from os import PathLike
from typing import TypedDict, Unpack, overload

from polyzoo.api.arguments import one_size, resources_for, whole_number
from polyzoo.api.result import Result, writes
from polyzoo.defaults import DEFAULT_STATES
from polyzoo.errors import InputError
from polyzoo.geometry.conditions import PARTIALLY_DIRECTED
from polyzoo.geometry.statistics import AREA
from polyzoo.io import tables
from polyzoo.io.textfiles import writable_path
from polyzoo.language.parse import parse_class
from polyzoo.language.shape_class import ShapeClass
from polyzoo.methods.catalogue import METHODS
from polyzoo.planning.bounding import bounded, bounded_above
from polyzoo.planning.request import Query

_WIDEST = 10**9
_UNROLLED = (ShapeClass(), ShapeClass(frozenset({PARTIALLY_DIRECTED})))


@dataclass(frozen=True, repr=False)
class LowerBound(Result):
    """The growth constant per unit of `by` is at least `lower`. `method` is `strip` or `cylinder`."""

    shape_class: str
    by: str
    lower: Decimal
    method: str
    width: int
    states: int
    status: str | None = None

    @writes("text")
    def _as_text(self) -> str:
        source = f"{self.status}; {self.method} of width {self.width}, {self.states:,} states"
        return f"{self.shape_class}, by {self.by}: the growth constant is at least {self.lower} ({source})"

    @writes("json")
    def _as_json(self) -> str:
        about = {"class": self.shape_class, "by": [self.by], "method": self.method, "width": self.width}
        return tables.json_document(about | {"states": self.states, "status": self.status, "lower": str(self.lower)})

    def _repr_latex_(self) -> str:
        return rf"$\mu \ge {self.lower}$"


@dataclass(frozen=True, repr=False)
class UpperBound(Result):
    """The growth constant per unit of `by` is at most `upper`. `certificate` is the text of its proof, for `verify`."""

    shape_class: str
    by: str
    upper: Decimal
    method: str
    states: int
    status: str
    certificate: str

    @writes("text")
    def _as_text(self) -> str:
        source = f"{self.status}; a verified certificate of {self.states:,} states"
        return f"{self.shape_class}, by {self.by}: the growth constant is at most {self.upper} ({source})"

    @writes("json")
    def _as_json(self) -> str:
        about = {"class": self.shape_class, "by": [self.by], "method": self.method, "states": self.states}
        return tables.json_document(about | {"status": self.status, "upper": str(self.upper)})

    def _repr_latex_(self) -> str:
        return rf"$\mu \le {self.upper}$"


class _Running(TypedDict, total=False):
    jobs: int | None
    max_memory: int | str | None
    checkpoint: str | PathLike[str] | None


@overload
def bound(
    shape_class: str, by: str = ..., *, strip: int | None = ..., cylinder: int | None = ..., **running: Unpack[_Running]
) -> LowerBound: ...
@overload
def bound(
    shape_class: str,
    by: str = ...,
    *,
    strip: int | None = ...,
    cylinder: int | None = ...,
    upper: bool,
    states: int | None = ...,
    certificate: str | PathLike[str] | None = ...,
    **running: Unpack[_Running],
) -> LowerBound | UpperBound: ...
def bound(
    shape_class: str,
    by: str = "area",
    *,
    strip: int | None = None,
    cylinder: int | None = None,
    upper: bool = False,
    states: int | None = None,
    certificate: str | PathLike[str] | None = None,
    jobs: int | None = None,
    max_memory: int | str | None = None,
    checkpoint: str | PathLike[str] | None = None,
) -> LowerBound | UpperBound:
    """A proved bound on the growth constant of a class.

    Parameters:
        shape_class: `"all"`, `"polygon"` or `"partially-directed"`.
        by: The size: `"area"`, `"half-perimeter"` or `"perimeter"`.
        strip: Give a lower bound, from the shapes in a strip of this width.
        cylinder: Or from those on a twisted cylinder of this width, for `"all"` and `"partially-directed"` by area.
        upper: Or give an upper bound, for `"all"` by area.
        states: The most states in the proof of an upper bound. By default, 10,000.
        certificate: A file to write that proof to.
        jobs: The number of threads. By default, one for each core.
        max_memory: Bytes, or a string such as `"8G"`. By default, 80% of what is free.
        checkpoint: A folder in which work is saved, and from which the same call goes on.

    Returns:
        A `LowerBound`, rounded down; or with `upper`, an `UpperBound`, rounded up.

    Raises:
        InputError: An argument is malformed, or not exactly one of `strip`, `cylinder` and `upper` is given.
        UnsupportedError: No method takes the request. The message names the nearest that one takes.
        LimitError: It would take too much memory or time. The message says what would fit.

    >>> bound("polygon", by="perimeter", strip=3).lower
    Decimal('1.6817590')
    >>> bound("all", upper=True, states=200).upper < 4.6
    True
    """
    shapes, size, text = parse_class(shape_class), one_size(by), " ".join(shape_class.split())
    if [strip is not None, cylinder is not None, bool(upper)].count(True) != 1:
        raise InputError("Give one thing: `strip` or `cylinder` for a lower bound, or `upper`.")
    if not upper and (states is not None or certificate is not None):
        raise InputError("`states` and `certificate` belong to an upper bound. Give `upper` alone with them.")
    method, given = ("strip", strip) if cylinder is None else ("cylinder", cylinder)
    if upper:
        method, given = "states", DEFAULT_STATES if states is None else states
    query = Query(shapes, (size,), whole_number(method, given, 1, _WIDEST))
    if cylinder and (size is not AREA or shapes not in _UNROLLED):
        raise InputError(f"The cylinder bounds 'all' and '{PARTIALLY_DIRECTED}' by area only. Use `strip` for this.")
    path = None if certificate is None else writable_path(certificate)
    request = {"command": "bound", "class": str(shapes), "by": size.name, method: query.n}
    with resources_for(request, jobs, max_memory, checkpoint) as resources:
        if not upper:
            lower, used, evidence = bounded(METHODS, query, bool(cylinder), resources)
            return LowerBound(text, size.name, lower, method, query.n, used, evidence.status)
        at_most, evidence = bounded_above(METHODS, query, resources)
    if path:
        path.write_text(at_most.certificate, "utf-8", newline="\n")
    return UpperBound(text, size.name, at_most.upper, "branching", at_most.states, evidence.status, at_most.certificate)

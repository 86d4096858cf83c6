"""`bound`: a proved bound on a growth constant."""

from dataclasses import dataclass, replace
from decimal import Decimal
from os import PathLike
from typing import TypedDict, Unpack, overload

from polyzoo.api.arguments import class_on, one_size, resources_for, whole_number
from polyzoo.api.headings import on_lattice
from polyzoo.api.result import Result, writes
from polyzoo.defaults import DEFAULT_STATES, DEFAULT_STATES_BELOW, DEFAULT_STATES_ON, MOST_CERTIFIED_BELOW
from polyzoo.errors import InputError, LimitError
from polyzoo.geometry.conditions import PARTIALLY_DIRECTED
from polyzoo.geometry.statistics import AREA
from polyzoo.io import tables
from polyzoo.io.textfiles import writable_path, write_packed
from polyzoo.language.shape_class import ShapeClass
from polyzoo.methods.catalogue import METHODS
from polyzoo.planning.bounding import bounded, bounded_above, bounded_below
from polyzoo.planning.request import Query

_WIDEST, _FEWEST_BELOW, _DECIMALS = 10**9, 100, 5
_UNROLLED = (ShapeClass(), ShapeClass(frozenset({PARTIALLY_DIRECTED})))


@dataclass(frozen=True, repr=False)
class LowerBound(Result):
    """The growth constant per unit of `by` is at least `lower`. `method` is `strip`, `cylinder` or `weakening`."""

    shape_class: str
    by: str
    lower: Decimal
    method: str
    width: int
    states: int
    status: str | None = None
    lattice: str = "square"

    @writes("text")
    def _as_text(self) -> str:
        band = "weakened cylinder" if self.method == "weakening" else self.method
        source = f"{self.status}; {band} of width {self.width}, {self.states:,} states"
        shapes = on_lattice(self.shape_class, self.lattice)
        return f"{shapes}, by {self.by}: the growth constant is at least {self.lower} ({source})"

    @writes("json")
    def _as_json(self) -> str:
        about = {
            "class": self.shape_class,
            "lattice": self.lattice,
            "by": [self.by],
            "method": self.method,
            "width": self.width,
        }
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
    lattice: str = "square"

    @writes("text")
    def _as_text(self) -> str:
        source = f"{self.status}; a verified certificate of {self.states:,} states"
        shapes = on_lattice(self.shape_class, self.lattice)
        return f"{shapes}, by {self.by}: the growth constant is at most {self.upper} ({source})"

    @writes("json")
    def _as_json(self) -> str:
        about = {
            "class": self.shape_class,
            "lattice": self.lattice,
            "by": [self.by],
            "method": self.method,
            "states": self.states,
        }
        return tables.json_document(about | {"status": self.status, "upper": str(self.upper)})

    def _repr_latex_(self) -> str:
        return rf"$\mu \le {self.upper}$"


class _Running(TypedDict, total=False):
    lattice: str
    jobs: int | None
    max_memory: int | str | None
    checkpoint: str | PathLike[str] | None


@overload
def bound(
    shape_class: str,
    by: str = ...,
    *,
    strip: int | None = ...,
    cylinder: int | None = ...,
    lower: bool = ...,
    states: int | None = ...,
    certificate: str | PathLike[str] | None = ...,
    **running: Unpack[_Running],
) -> LowerBound: ...
@overload
def bound(
    shape_class: str,
    by: str = ...,
    *,
    strip: int | None = ...,
    cylinder: int | None = ...,
    upper: bool,
    lower: bool = ...,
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
    lower: bool = False,
    states: int | None = None,
    certificate: str | PathLike[str] | None = None,
    lattice: str = "square",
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
        lower: Or give the best lower bound that so many `states` allow, for `"all"` by area.
        states: The most states in the proof of `upper` or `lower`. The [guide](../guides/bounds.md) has the defaults.
        certificate: A file to write that proof to. It is compressed if its name ends in `.gz`, `.bz2` or `.xz`.
        lattice: `"square"`; or for `"all"`, `"triangular"`, `"honeycomb"`, `"king"` and, from above only, `"cubic"`.
        jobs: The number of threads. By default, one for each core.
        max_memory: Bytes, or a string such as `"8G"`. By default, 80% of what is free.
        checkpoint: A folder in which work is saved, and from which the same call goes on.

    Returns:
        A `LowerBound`, rounded down; or with `upper`, an `UpperBound`, rounded up.

    Raises:
        InputError: An argument is malformed, or not exactly one of `strip`, `cylinder`, `lower` and `upper` is given.
        UnsupportedError: No method takes the request. The message names the nearest that one takes.
        LimitError: It would take too much memory or time. The message says what would fit.

    >>> bound("polygon", by="perimeter", strip=3).lower
    Decimal('1.6817590')
    >>> bound("all", upper=True, states=200).upper < 4.6
    True
    """
    shapes, size, text = class_on(shape_class, lattice), one_size(by), " ".join(shape_class.split())
    if upper and states is None:
        states = DEFAULT_STATES_ON.get(shapes.lattice.name, DEFAULT_STATES)
    method, given = _method_and_size(strip, cylinder, lower, upper, states, certificate is not None)
    query, name = Query(shapes, (size,), given), shapes.lattice.name
    if cylinder and (size is not AREA or shapes not in (replace(each, lattice=shapes.lattice) for each in _UNROLLED)):
        raise InputError(f"The cylinder bounds 'all' and '{PARTIALLY_DIRECTED}' by area only. Use `strip` for this.")
    path = None if certificate is None else writable_path(certificate)
    request = {"command": "bound", "class": str(shapes), "by": size.name, "states" if upper else method: given}
    request |= {} if shapes.lattice.is_default else {"lattice": name}
    with resources_for(request, jobs, max_memory, checkpoint) as resources:
        if upper:
            above, evidence = bounded_above(METHODS, query, resources)
            if path:
                write_packed(path, above.certificate)
            return UpperBound(
                text, size.name, above.upper, method, above.states, evidence.status, above.certificate, name
            )
        if lower:
            below, evidence = bounded_below(METHODS, query, resources)
            if path:
                write_packed(path, "".join(f"{line}\n" for line in below.certificate()))
            at_least = Decimal(int(below.lower * 10**_DECIMALS)).scaleb(-_DECIMALS)
            return LowerBound(text, size.name, at_least, method, below.width, below.states, evidence.status, name)
        at_least, used, evidence = bounded(METHODS, query, bool(cylinder), resources)
    return LowerBound(text, size.name, at_least, method, given, used, evidence.status, name)


def _method_and_size(
    strip: object, cylinder: object, lower: bool, upper: bool, states: object, is_certified: bool
) -> tuple[str, int]:
    if [strip is not None, cylinder is not None, bool(lower), bool(upper)].count(True) != 1:
        raise InputError("Give one thing: `strip`, `cylinder` or `lower` for a lower bound, or `upper`.")
    if not (lower or upper):
        if states is not None or is_certified:
            raise InputError("`states` and `certificate` belong to `lower` and `upper`. Give one of those with them.")
        method, width = ("strip", strip) if cylinder is None else ("cylinder", cylinder)
        return method, whole_number(method, width, 1, _WIDEST)
    if upper:
        return "branching", whole_number("states", states, 1, _WIDEST)
    default = MOST_CERTIFIED_BELOW if is_certified else DEFAULT_STATES_BELOW
    given = whole_number("states", default if states is None else states, _FEWEST_BELOW, _WIDEST)
    if is_certified and given > MOST_CERTIFIED_BELOW:
        raise LimitError(f"The certificate of a lower bound has at most {MOST_CERTIFIED_BELOW:,} states.")
    return "weakening", given

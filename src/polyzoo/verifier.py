"""Check a certificate of a bound on the growth constant of a lattice's shapes. It uses the standard library alone.

An upper bound u. For disjoint finite sets of cells U (untried) and X (forbidden), let W(U, X) be the sum of z^|A| over
the finite sets A that avoid X and each of whose components holds a cell of U. The empty set is one of them.

    Branch   W(U, X) = W(U − c, X + c) + z·W(U − c + N, X + c), for c in U with the neighbours N outside X:
             A lacks c or holds it.
    Forget   W(U, X) ≤ W(U, X′) for X′ within X.
    Split    W(A ∪ B, X) ≤ W(A, X)·W(B, X ∪ A): take the components that meet A, and then the others.

A certificate lists states (U, X), each with a value w. It branches each state, and splits and forgets until both sides
are products of moved copies of its states. Suppose that each w is at least the right side that this gives, at z = 1/u.
Then W ≤ w for all states, by induction on the largest |A| that is summed, and then on |U|. The root has the sets whose
first cell is (0, 0), which include a translate of each shape. So their series converges at 1/u. On the honeycomb that
cell is (1, 0), and a shape that begins with the other kind of cell is given one more cell, to the left of that.

A lower bound λ. Wind the lattice on a twisted cylinder, so that its cells become the integers. A shape there unrolls,
along a spanning tree, into a shape of the plane that determines it. Decide its cells in order. A state gives, for each
component so far, the cells to come that it touches, its ports. A component with no port is lost. A state t is weaker
than s if each component of t lies within one of s, and each of s holds one of t. A step that loses no component of t
loses none of s, and leaves t weaker than s.

A certificate lists states, each with a value v ≥ 0, and with successors that are weaker than the true ones. Suppose
that v ≤ v(without the next cell) + v(with it)/λ throughout, and that some v > 0. Then at least c·λ^n walks from that
state fill n cells. They lose no component, so a bounded number of cells at both ends makes each a connected shape.
"""

import bz2
import gzip
import json
import lzma
import re
import sys
import zlib
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from io import BytesIO
from itertools import product
from math import gcd, prod
from pathlib import Path
from typing import NamedTuple, TypeVar

MOST_BYTES = 2**28
MOST_CELLS = 500
"""In one list. It also bounds the factors in a list, and the ports."""

Cell = tuple[int, ...]
"""It has three coordinates, of which the last is 0 in the plane."""

Kind = TypeVar("Kind")

_DECIMAL = re.compile(r"[0-9]{1,100}(\.[0-9]{1,100})?")
_PACKINGS: dict[bytes, Callable[..., gzip.GzipFile | bz2.BZ2File | lzma.LZMAFile]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}


class MalformedError(Exception):
    """The file is no certificate."""


class Neighbourhood(NamedTuple):
    """Cells touch if they differ by a step. If the period is 3, the points whose x + y it divides are no cells."""

    shapes: str
    dimension: int
    steps: frozenset[Cell]
    period: int = 1

    def is_cell(self, point: Cell) -> bool:
        return self.period == 1 or sum(point) % self.period != 0


def _both_ways(*steps: Cell) -> frozenset[Cell]:
    return frozenset((sign * x, sign * y, sign * z) for x, y, z in steps for sign in (1, -1))


LATTICES = {
    "square": Neighbourhood("polyominoes", 2, _both_ways((1, 0, 0), (0, 1, 0))),
    "triangular": Neighbourhood("polyhexes", 2, _both_ways((1, 0, 0), (0, 1, 0), (1, 1, 0))),
    "honeycomb": Neighbourhood("polyiamonds", 2, _both_ways((1, 0, 0), (0, 1, 0), (1, 1, 0)), period=3),
    "king": Neighbourhood("polyplets", 2, _both_ways((1, 0, 0), (0, 1, 0), (1, 1, 0), (1, -1, 0))),
    "cubic": Neighbourhood("polycubes", 3, _both_ways((1, 0, 0), (0, 1, 0), (0, 0, 1))),
}


# The proof of an upper bound.


class Factor(NamedTuple):
    """The state of that index, moved by the matrix, which is written by rows, and then by the shift."""

    state: int
    matrix: tuple[int, ...]
    shift: Cell

    def moved(self, cells: list[Cell]) -> set[Cell]:
        (a, b, c, d, e, f, g, h, i), (u, v, w) = self.matrix, self.shift
        return {(a * x + b * y + c * z + u, d * x + e * y + f * z + v, g * x + h * y + i * z + w) for x, y, z in cells}


class State(NamedTuple):
    untried: list[Cell]
    forbidden: list[Cell]
    cell: Cell
    without: list[Factor]
    with_cell: list[Factor]
    value: Fraction


class Certificate(NamedTuple):
    upper: str
    root: Factor
    states: list[State]
    lattice: str = "square"

    @property
    def bound(self) -> str:
        return self.upper


@lru_cache(maxsize=256)
def _keeps_the_steps(matrix: tuple[int, ...], lattice: Neighbourhood) -> bool:
    return Factor(0, matrix, (0, 0, 0)).moved(list(lattice.steps)) == lattice.steps


def _motion_failure(factor: Factor, lattice: Neighbourhood) -> str | None:
    if not _keeps_the_steps(factor.matrix, lattice):
        return "matrix is no rotation or reflection"
    return "shift is no translation of the lattice" if sum(factor.shift) % lattice.period else None


def _cover_failure(proof: Certificate, factors: list[Factor], untried: set[Cell], forbidden: set[Cell]) -> str | None:
    """Why the product of the factors does not follow from W(untried, forbidden) by splitting and forgetting."""
    for number, factor in enumerate(factors):
        if failure := _motion_failure(factor, LATTICES[proof.lattice]):
            return f"in factor {number}, the {failure}"
        taken = factor.moved(proof.states[factor.state].untried)
        if not taken <= untried:
            return f"factor {number} takes a cell that is not untried, or that an earlier factor took"
        if not factor.moved(proof.states[factor.state].forbidden) <= forbidden:
            return f"factor {number} forbids a cell that is free there"
        untried, forbidden = untried - taken, forbidden | taken
    return f"no factor takes the untried cell {min(untried)[: LATTICES[proof.lattice].dimension]}" if untried else None


def _state_failure(proof: Certificate, state: State, weight: Fraction) -> str | None:
    lattice, untried, forbidden = LATTICES[proof.lattice], set(state.untried), set(state.forbidden)
    if state.cell not in untried:
        return "its cell is not untried"
    if untried & forbidden:
        return "a cell is both untried and forbidden"
    if not all(map(lattice.is_cell, untried | forbidden)):
        return "one of its points is no cell"
    untried, forbidden, (x, y, z) = untried - {state.cell}, forbidden | {state.cell}, state.cell
    neighbours = set(filter(lattice.is_cell, ((x + i, y + j, z + k) for i, j, k in lattice.steps))) - forbidden
    if failure := _cover_failure(proof, state.without, untried, forbidden):
        return f"without its cell, {failure}"
    if failure := _cover_failure(proof, state.with_cell, untried | neighbours, forbidden):
        return f"with its cell, {failure}"
    without, with_cell = (prod(proof.states[x.state].value for x in side) for side in (state.without, state.with_cell))
    if state.value < 1 or state.value < without + weight * with_cell:
        return "its value is less than its right side"
    return None


def _upper_failure(proof: Certificate) -> str | None:
    lattice, root, weight = LATTICES[proof.lattice], proof.root, 1 / Fraction(proof.upper)
    first = (0, 0, 0) if lattice.period == 1 else (1, 0, 0)
    if failure := _motion_failure(root, lattice):
        return f"The root fails: its {failure}."
    if root.moved(proof.states[root.state].untried) != {first}:
        return f"The root fails: its untried cells are not just {first[: lattice.dimension]}."
    if any(cell[::-1] >= first[::-1] for cell in root.moved(proof.states[root.state].forbidden)):
        return f"The root fails: it forbids a cell that does not come before {first[: lattice.dimension]}."
    for number, state in enumerate(proof.states):
        if failure := _state_failure(proof, state, weight):
            return f"State {number} fails: {failure}."
    return None


# The proof of a lower bound. A set of ports is a whole number, which has bit p for the port that is p cells ahead.


class WeakenedState(NamedTuple):
    """The `site` of the next cell is 0, or 1 for an odd cell of the honeycomb. A successor is an index, or None."""

    site: int
    components: list[int]
    successors: tuple[int | None, ...]
    value: Fraction


class LowerCertificate(NamedTuple):
    """With the twist (a, b, c), the cell (x, y) gets the number a·x + b·y.

    On the honeycomb, the cell (1 + s, 0) + x·(2, 1) + y·(1, 2) gets 2·(a·x + b·y) + c·s.
    """

    bound: str
    twist: tuple[int, ...]
    states: list[WeakenedState]
    lattice: str


def _later_neighbours(proof: LowerCertificate) -> list[int]:
    """For each site, the ports of a cell."""
    lattice, (a, b, c) = LATTICES[proof.lattice], proof.twist
    sites = [{a * x + b * y for x, y, _ in lattice.steps}]
    if lattice.period > 1:  # (1, 0) touches (2, 0), (0, −1) and (1, 1)
        sites = [{sign * distance for distance in (c, c - 2 * a, c - 2 * a + 2 * b)} for sign in (1, -1)]
    return [sum(1 << distance for distance in distances if distance > 0) for distances in sites]


def _after(components: list[int], is_filled: int, neighbours: int) -> list[int]:
    """A filled cell joins the components whose port it is. Then the ports come one cell nearer."""
    others = [ports for ports in components if not (is_filled and ports & 1)]
    for ports in components:
        neighbours |= ports if ports & 1 else 0
    return [ports >> 1 for ports in others + [neighbours] * is_filled]


def _is_weaker(weak: list[int], strong: list[int]) -> bool:
    pairs = [(small, large) for small, large in product(weak, strong) if small & large == small]
    return {small for small, _ in pairs} == set(weak) and {large for _, large in pairs} == set(strong)


def _lower_failure(proof: LowerCertificate) -> str | None:
    (a, b, c), neighbours, lower = proof.twist, _later_neighbours(proof), Fraction(proof.bound)
    if gcd(a, b) != 1 or c % 2 == 0:
        return "The twist fails: a and b must be coprime, and c odd."
    for number, (site, components, successors, value) in enumerate(proof.states):
        if not (0 <= site < len(neighbours) and components and all(components)):
            return f"State {number} fails: it has no such site, no component, or a component with no port."
        values = [Fraction(0), Fraction(0)]
        for is_filled, weak in ((i, proof.states[each]) for i, each in enumerate(successors) if each is not None):
            is_in_step = weak.site == (site + 1) % len(neighbours)
            if not (is_in_step and _is_weaker(weak.components, _after(components, is_filled, neighbours[site]))):
                return f"State {number} fails: a successor is not weaker than the true one."
            values[is_filled] = weak.value
        if (value - values[0]) * lower > values[1]:
            return f"State {number} fails: its value is more than its right side."
    return None if any(state.value for state in proof.states) else "Every value is 0."


def first_failure(certificate: Certificate | LowerCertificate) -> str | None:
    """None if the certificate proves its bound."""
    return _upper_failure(certificate) if isinstance(certificate, Certificate) else _lower_failure(certificate)


# Reading the file.


def _field(record: object, key: str, kind: type[Kind]) -> Kind:
    if not isinstance(record, dict) or type(value := record.get(key)) is not kind:
        kinds = {int: "a whole number", str: "a string", list: "a list", dict: "an object"}
        raise MalformedError(f"'{key}' is missing, or is not {kinds[kind]}.")
    if isinstance(value, list) and key != "states" and len(value) > MOST_CELLS:
        raise MalformedError(f"'{key}' has more than {MOST_CELLS:,} entries, which is the limit.")
    return value


def _numbers(value: object, key: str, length: int) -> tuple[int, ...]:
    if not isinstance(value, list) or len(value) != length or not all(type(number) is int for number in value):
        raise MalformedError(f"'{key}' has something else where {length} whole numbers belong.")
    return tuple(value)


def _cell(value: object, key: str, dimension: int) -> Cell:
    return (*_numbers(value, key, dimension), 0)[:3]


def _decimal(record: object, key: str) -> str:
    if not _DECIMAL.fullmatch(text := _field(record, key, str)):
        raise MalformedError(f"'{key}' is not a decimal such as \"4.5\", with at most 100 digits on each side.")
    return text


def _index(record: object, key: str, count: int) -> int:
    if not 0 <= (index := _field(record, key, int)) < count:
        raise MalformedError(f"'{key}' names a state that is not among the {count:,}, which are numbered from 0.")
    return index


def _factor(record: object, count: int, dimension: int) -> Factor:
    matrix = _numbers(_field(record, "matrix", list), "matrix", dimension**2)
    in_space = matrix if dimension == 3 else (*matrix[:2], 0, *matrix[2:], 0, 0, 0, 1)
    return Factor(_index(record, "state", count), in_space, _cell(_field(record, "shift", list), "shift", dimension))


def _state(record: object, count: int, dimension: int) -> State:
    untried, forbidden = (
        [_cell(x, key, dimension) for x in _field(record, key, list)] for key in ("untried", "forbidden")
    )
    without, with_cell = (
        [_factor(x, count, dimension) for x in _field(record, key, list)] for key in ("without", "with")
    )
    cell = _cell(_field(record, "cell", list), "cell", dimension)
    return State(untried, forbidden, cell, without, with_cell, Fraction(_decimal(record, "value")))


def _ports(value: object) -> int:
    if not isinstance(value, list) or not all(type(port) is int and 0 <= port < MOST_CELLS for port in value):
        raise MalformedError(f"A component is not a list of whole numbers from 0 to {MOST_CELLS - 1}.")
    return sum(1 << port for port in set(value))


def _weakened_state(record: object, count: int, dimension: int) -> WeakenedState:
    site, components = _field(record, "site", int), list(map(_ports, _field(record, "components", list)))
    assert isinstance(record, dict)
    successors = tuple(
        None if record.get(key, 0) is None else _index(record, key, count) for key in ("without", "with")
    )
    return WeakenedState(site, components, successors, Fraction(_decimal(record, "value")))


def _each(document: object, read_one: Callable[[object, int, int], Kind], dimension: int) -> list[Kind]:
    records = _field(document, "states", list)
    for number, record in enumerate(records):  # in place, to halve the memory
        try:
            records[number] = read_one(record, len(records), dimension)
        except MalformedError as error:
            raise MalformedError(f"State {number}: {error}") from None
    return records


def unpacked(data: bytes) -> bytes:
    """From gzip, bzip2 or xz, if it is packed. It stops one byte past the limit."""
    try:
        packings = (opened for mark, opened in _PACKINGS.items() if data.startswith(mark))
        return next((opened(BytesIO(data)).read(MOST_BYTES + 1) for opened in packings), data)
    except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
        raise MalformedError(f"It is compressed, but damaged: {error}.") from None


def read(data: str | bytes) -> Certificate | LowerCertificate:
    if len(data := unpacked(data) if isinstance(data, bytes) else data) > MOST_BYTES:
        raise MalformedError(f"It has more than {MOST_BYTES:,} bytes, which is the limit.")
    try:
        document = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise MalformedError(f"It is not JSON: {error}.") from None
    if _field(document, "format_version", int) != 1 or (name := _field(document, "lattice", str)) not in LATTICES:
        raise MalformedError(f"Only format_version 1 is known, on these lattices: {', '.join(LATTICES)}.")
    side, dimension = "lower" if "lower" in document and "upper" not in document else "upper", LATTICES[name].dimension
    if not Fraction(bound := _decimal(document, side)):
        raise MalformedError(f"'{side}' is 0.")
    if side == "upper":
        states = _each(document, _state, dimension)
        return Certificate(bound, _factor(_field(document, "root", dict), len(states), dimension), states, name)
    if dimension != 2 or max(map(abs, twist := _numbers(_field(document, "twist", list), "twist", 3))) > MOST_CELLS:
        raise MalformedError(f"A lower bound needs a lattice in the plane, and a twist of at most {MOST_CELLS}.")
    return LowerCertificate(bound, twist, _each(document, _weakened_state, dimension), name)


if __name__ == "__main__":
    try:
        given = read(Path(sys.argv[1]).read_bytes())
    except (IndexError, OSError, MalformedError) as problem:
        sys.exit(f"Give the path of a certificate. {problem}")
    if failed := first_failure(given):
        sys.exit(failed)
    relation = "at most" if isinstance(given, Certificate) else "at least"
    print(f"The growth constant of {LATTICES[given.lattice].shapes} is {relation} {given.bound}.")

"""A lattice in a JSON file."""

import json
from functools import cache
from math import prod, sqrt
from typing import Any

from polyzoo.errors import InputError, LimitError
from polyzoo.geometry.lattices.given import given_lattice
from polyzoo.geometry.lattices.hypercubic import HIGHEST_DIMENSION
from polyzoo.geometry.lattices.lattice import MOST_NEIGHBOURS, MOST_SITES, Lattice
from polyzoo.geometry.lattices.periodic import Bond, PeriodicGraph, Point
from polyzoo.io.textfiles import read_text
from polyzoo.runtime.progress import notice

FORMAT_VERSION = 1
MAX_BYTES, LONGEST_SHIFT, LARGEST_COORDINATE = 1_000_000, 100, 1e9

_FORM = '{"format_version": 1, "basis": [[1, 0], [0, 1]], "sites": [[0, 0]], "steps": [[0, 0, [1, 0]], [0, 0, [0, 1]]]}'
_LEAST_VOLUME = 1e-6  # beside that of a box with sides as long


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) <= LARGEST_COORDINATE


def _is_whole(value: Any) -> bool:
    return _is_number(value) and value == int(value)


def _shown(value: object) -> str:
    return json.dumps(value)[:60]


def _entries(document: dict[str, Any], key: str) -> list[Any]:
    if not isinstance(entries := document.get(key), list) or not entries:
        raise InputError(f'it needs a list "{key}" that is not empty. A lattice looks like {_FORM}.')
    return entries


def _points(document: dict[str, Any], key: str, dimension: int) -> tuple[Point, ...]:
    for entry in _entries(document, key):
        if not isinstance(entry, list) or len(entry) != dimension or not all(map(_is_number, entry)):
            raise InputError(
                f'{_shown(entry)} in "{key}" must be a list of {dimension} numbers, as many as the basis has vectors.'
            )
    return tuple(tuple(map(float, entry)) for entry in document[key])


def _step(entry: Any, sites: int, dimension: int) -> Bond:
    match entry:
        case [site, other, list(shift)] if len(shift) == dimension and all(map(_is_whole, [site, other, *shift])):
            step = Bond(int(site), int(other), tuple(map(int, shift)))
        case _:
            raise InputError(
                f"the step {_shown(entry)} must be two sites and a list of {dimension} shifts, all whole numbers."
            )
    if not (0 <= step.site < sites and 0 <= step.other < sites):
        raise InputError(f"the step {_shown(entry)} names no site. The sites are numbered from 0 to {sites - 1}.")
    if step == step.reverse:
        raise InputError(f"the step {_shown(entry)} joins a cell to itself.")
    if max(map(abs, step.shift)) > LONGEST_SHIFT:
        raise LimitError(f"the step {_shown(entry)} is too long; the limit of a shift is {LONGEST_SHIFT}.")
    return step


def _require_independent(basis: tuple[Point, ...]) -> None:
    import numpy as np

    lengths = [sqrt(sum(x * x for x in vector)) for vector in basis]
    if min(lengths) <= _LEAST_VOLUME * max(lengths) or abs(np.linalg.det(basis)) <= _LEAST_VOLUME * prod(lengths):
        raise InputError("the vectors of its basis are not independent.")


def _graph(document: object) -> PeriodicGraph:
    from polyzoo.geometry.lattices.isometries import coinciding_sites

    if not isinstance(document, dict):
        raise InputError(f"it holds no object. A lattice looks like {_FORM}.")
    if not _is_whole(version := document.get("format_version")) or version != FORMAT_VERSION:
        is_later = _is_whole(version) and version > FORMAT_VERSION  # type: ignore[operator]
        raise InputError("it is from a later polyzoo. Upgrade." if is_later else 'it needs "format_version": 1.')
    if (dimension := len(_entries(document, "basis"))) > HIGHEST_DIMENSION:
        raise LimitError(f"it has {dimension} dimensions; the limit is {HIGHEST_DIMENSION}.")
    basis, sites = (_points(document, key, dimension) for key in ("basis", "sites"))
    if len(sites) > MOST_SITES:
        raise LimitError(f"it has {len(sites)} sites; the limit is {MOST_SITES}.")
    graph = PeriodicGraph(basis, sites, tuple(_step(x, len(sites), dimension) for x in _entries(document, "steps")))
    for site, changes in enumerate(graph.changes):
        if len(changes) > MOST_NEIGHBOURS:
            raise LimitError(f"site {site} has {len(changes)} neighbours; the limit is {MOST_NEIGHBOURS}.")
    _require_independent(basis)
    if pair := coinciding_sites(graph):
        raise InputError(f"the sites {pair[0]} and {pair[1]} are the same point, or translates of each other.")
    if not graph.is_connected:
        raise InputError("it is disconnected: its steps do not lead from each cell to every other.")
    return graph


def read_lattice(path: str) -> Lattice:
    text = read_text(path, MAX_BYTES).replace("“", '"').replace("”", '"')
    try:
        lattice = given_lattice(path, _graph(json.loads(text)))
    except json.JSONDecodeError as error:
        raise InputError(f"'{path}' is not JSON. Line {error.lineno}, column {error.colno}: {error.msg}.") from None
    except (InputError, LimitError) as error:
        raise type(error)(f"Cannot use the lattice in '{path}': {error}") from None
    except (RecursionError, ValueError):
        raise InputError(f"'{path}' is no lattice: it nests too deeply, or has a number that is too long.") from None
    _tell_of_a_smaller_period(lattice)
    return lattice


@cache
def _tell_of_a_smaller_period(lattice: Lattice) -> None:
    if (copies := len(lattice.graph.sites) // len(lattice.with_smallest_period.graph.sites)) > 1:
        notice(
            f"The period of '{lattice}' holds {copies} copies of a smaller one. Fixed shapes are counted up to the "
            f"translations of its basis, so they are {copies} times as many as with that one."
        )

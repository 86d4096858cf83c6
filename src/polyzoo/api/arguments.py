"""Checks on the arguments that several public functions take."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from operator import index
from os import PathLike
from pathlib import Path
from typing import SupportsIndex

from polyzoo.errors import InputError, LimitError, suggestion
from polyzoo.geometry.cells import Cells, reached
from polyzoo.geometry.lattices.catalogue import lattice_named
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.geometry.properties import Statistic
from polyzoo.geometry.statistics import SITE_PERIMETER, SIZES
from polyzoo.io.lattices import read_lattice
from polyzoo.language.described import terms_of, unlabelled
from polyzoo.language.in_words import contacts_on
from polyzoo.language.names import STATISTIC_NAMED, names_of
from polyzoo.language.parse import parse_class, parse_statistics
from polyzoo.language.shape_class import ShapeClass
from polyzoo.runtime.checkpoint import opened
from polyzoo.runtime.machine import free_memory
from polyzoo.runtime.progress import notice
from polyzoo.runtime.resources import Resources
from polyzoo.runtime.scratch import prepared

MAX_JOBS = 4096


def whole_number(name: str, value: object, least: int = 0, upper_bound: int | None = None) -> int:
    if isinstance(value, bool) or not isinstance(value, SupportsIndex) or index(value) < least:
        raise InputError(f"{name} must be a whole number, {least} or more.")
    if upper_bound is not None and index(value) > upper_bound:
        raise LimitError(f"{name} is too large; the limit is {upper_bound:,}.")
    return index(value)


def one_of(kind: str, value: object, choices: Iterable[str]) -> str:
    known, word = list(choices), str(value).strip().lower()[:60]
    if word not in known:
        raise InputError(f"Unknown {kind} '{word}'. {suggestion(word, known)}")
    return word


def _in_bytes(size: object) -> int:
    if not isinstance(size, str):
        return whole_number("max_memory", size, 1)
    if not (found := re.fullmatch(r"\s*(\d{1,15}(?:\.\d+)?)\s*([kmgt]?)(i?b?)\s*", size.lower())):
        raise InputError(f"Cannot read the memory size '{size[:60]}'. Write it as 8G, 8GiB or 500MB.")
    number, prefix, suffix = found.groups()
    return int(float(number) * (1000 if suffix == "b" else 1024) ** " kmgt".index(prefix or " "))


@contextmanager
def resources_for(
    request: Mapping[str, object],
    jobs: int | None,
    max_memory: object,
    checkpoint: object,
    scheduler: object = None,
    scratch: object = None,
) -> Iterator[Resources]:
    """`request` says what a checkpoint is for. Memory is never more than is free, unless a cluster provides it."""
    resources = Resources(scheduler=scheduler)
    if jobs is not None:
        resources = replace(resources, jobs=whole_number("jobs", jobs, 1, MAX_JOBS))
    if max_memory is not None:
        wanted = _in_bytes(max_memory)
        resources = replace(resources, memory=min(wanted, free_memory()) if scheduler is None else wanted)
    if scratch is not None:
        if not isinstance(scratch, str | PathLike):
            raise InputError("`scratch` must be the path of a folder.")
        resources = replace(resources, scratch=prepared(Path(scratch)))
    with opened(checkpoint, request) as folder:
        yield replace(resources, checkpoint=folder)


def seconds(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 < value <= 10**7:
        raise InputError("The time limit must be a positive number of seconds, at most 10,000,000.")
    return value


def polyomino(cells: Iterable[Sequence[SupportsIndex]], lattice: Lattice = SQUARE) -> Cells:
    try:
        given = Counter(tuple(map(index, cell)) for cell in cells)
    except TypeError:
        given = Counter({(): 1})
    if any(len(cell) != len(lattice.coordinates) for cell in given):
        raise InputError(f"A shape is a collection of cells ({', '.join(lattice.coordinates)}), in whole numbers.")
    if repeated := [cell for cell, times in given.items() if times > 1]:
        raise InputError(f"The cell {repeated[0]} is given more than once.")
    if not (shape := frozenset(given)):
        raise InputError("The shape is empty: it has no cell.")
    if strays := [cell for cell in shape if not lattice.is_cell(cell)]:
        raise InputError(
            f"{min(strays)} is no triangle. The triangle (x, y) points down if x + y is 1 modulo 3, and up if it is "
            "2. A picture in ▲ and ▼ needs no coordinates."
            if lattice.tile == "triangle"
            else f"{min(strays)} is no cell. Its last number is its site, from 0 to {len(lattice.graph.sites) - 1}."
        )
    if apart := shape - reached(shape, min(shape), lattice.beside):
        through = contacts_on(lattice)
        raise InputError(f"The shape is disconnected: no path through {through} joins {min(shape)} to {min(apart)}.")
    return shape


def lattice_called(name: object) -> Lattice:
    """From its name, or the path of its file."""
    return lattice_named(str(name), read_lattice)


def class_on(text: str, lattice: str) -> ShapeClass:
    return parse_class(text, lattice_called(lattice))


def tell_of_site_perimeter(text: str, shapes: ShapeClass, statistics: Iterable[Statistic | None]) -> None:
    """A class such as `bargraph` happens to be directed, but its users mean the usual site perimeter."""
    read = {term for each in (*statistics, *shapes.limited) if each for term in terms_of(each)}
    if SITE_PERIMETER in read and SITE_PERIMETER.needs in shapes.conditions and "directed" not in text.lower():
        notice(
            "site-perimeter is that of directed animals: it counts only the empty cells to the North and the East. "
            "For the empty cells on all sides, use full-site-perimeter."
        )


def one_size(by: object) -> Statistic:
    return STATISTIC_NAMED[
        one_of("statistic for a size", ",".join(names_of(map(unlabelled, parse_statistics(by)))), names_of(SIZES))
    ]


def only(argument: str, statistics: Sequence[Statistic]) -> Statistic:
    if len(statistics) > 1:
        raise InputError(f"`{argument}` takes one statistic.")
    return statistics[0]

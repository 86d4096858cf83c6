"""The symmetries of a periodic graph, from its geometry.

An isometry takes the basis to translations with the same lengths and angles, and the first site to some site. Those
are finitely many choices, and each is tried on all the sites and steps. See W. Plesken and B. Souvignier, Computing
isometries of lattices, J. Symbolic Comput. 24 (1997).

Coordinates are rounded numbers. So the search is made with two tolerances, and must find the same with both.
"""

from collections.abc import Iterator
from itertools import islice, product
from math import prod
from typing import Any

import numpy as np
from flint import fmpz_mat
from numpy.typing import NDArray

from polyzoo.algebra.hermite import Span
from polyzoo.geometry.cells import Cell
from polyzoo.geometry.lattices.periodic import Bond, PeriodicGraph
from polyzoo.geometry.symmetry import MOST_SYMMETRIES, Symmetry

TIGHT, LOOSE = 3e-4, 5e-3
"""As shares of the shortest translation. Four decimals are enough for the first."""
_MOST_VECTORS, _DIGITS = 10**6, 10**12

_Numbers = NDArray[Any]


class NoGroupError(Exception):
    """Its message tells a user why."""


def _short_basis(basis: _Numbers) -> _Numbers:
    """One of the same translations that is nearly at right angles, by Lenstra, Lenstra and Lovász."""
    whole = fmpz_mat([[int(x) for x in row] for row in basis / abs(basis).max() * _DIGITS])
    return np.array([[int(x) for x in row] for row in whole.lll(True)[1].tolist()] @ basis)


class _Geometry:
    def __init__(self, graph: PeriodicGraph, tolerance: float) -> None:
        self.graph, self.basis, self.sites = graph, np.array(graph.basis, float), np.array(graph.sites, float)
        self.short = _short_basis(self.basis)
        self.tolerance = tolerance * np.linalg.norm(self.short, axis=1).min()
        self.to_short, self.to_basis = np.linalg.inv(self.short), np.linalg.inv(self.basis)

    def misses(self, vectors: _Numbers) -> _Numbers:
        """By how much each is no translation."""
        return np.array(np.linalg.norm(vectors - np.rint(vectors @ self.to_short) @ self.short, axis=-1))

    def shifts(self, vectors: _Numbers) -> list[Cell]:
        nearest = np.rint(vectors @ self.to_short) @ self.short
        return list(map(tuple, np.rint(nearest @ self.to_basis).astype(int).tolist()))

    def cells_at(self, points: _Numbers) -> list[Cell] | None:
        """None if some point is no cell."""
        misses = self.misses(points[:, None] - self.sites)
        if misses.min(axis=1).max() > self.tolerance:
            return None
        sites = misses.argmin(axis=1)
        return list(map(self.graph.cell, self.shifts(points - self.sites[sites]), sites.tolist()))

    def images_of_sites(self, matrix: _Numbers, target: int) -> list[Cell] | None:
        """Under the isometry with this matrix that takes the first site to the target. None if it is no symmetry."""
        graph, origin = self.graph, self.sites[0]
        if not (images := self.cells_at((self.sites - origin) @ matrix + self.sites[target])):
            return None
        ends = np.array([self.sites[other] + graph.vector(shift) for _, other, shift in graph.bonds])
        others = self.cells_at((ends - origin) @ matrix + self.sites[target])
        keeps_the_steps = others and all(
            other in graph.beside(images[bond.site]) for bond, other in zip(graph.bonds, others, strict=True)
        )
        return images if keeps_the_steps and len(set(images)) == len(images) else None

    def inner_translations(self) -> _Numbers:
        """The translations that keep the graph and take the first site to a site of its own period. The first is 0."""
        targets = [site for site in range(len(self.sites)) if self.images_of_sites(np.eye(len(self.basis)), site)]
        return np.array(self.sites[targets] - self.sites[0])

    def _translations_as_long_as(self, vector: _Numbers, inner: _Numbers) -> _Numbers:
        length = np.linalg.norm(vector)
        inner = inner - np.rint(inner @ self.to_short) @ self.short
        reaches = (length + self.tolerance) * np.linalg.norm(self.to_short, axis=0) + (len(inner) > 1) / 2
        ranges = [range(-int(reach), int(reach) + 1) for reach in reaches]
        if prod(map(len, ranges)) * len(inner) > _MOST_VECTORS:
            raise NoGroupError("Its translations differ too much in length for a search of its symmetries.")
        vectors = (np.array(list(product(*ranges)))[:, None] @ self.short + inner).reshape(-1, len(vector))
        return np.array(vectors[abs(np.linalg.norm(vectors, axis=1) - length) <= self.tolerance])

    def matrices(self) -> Iterator[_Numbers]:
        """Those that keep lengths and angles, and take translations to translations. They act on rows."""
        inner, short = self.inner_translations(), self.short
        candidates = [self._translations_as_long_as(vector, inner) for vector in short]

        def completions(images: list[_Numbers]) -> Iterator[_Numbers]:
            if len(images) == len(short):
                yield self.to_short @ images
                return
            vector, fitting = short[len(images)], candidates[len(images)]
            for original, image in zip(short, images, strict=False):
                distances = np.linalg.norm(fitting - image, axis=1)
                fitting = fitting[abs(distances - np.linalg.norm(vector - original)) <= self.tolerance]
            for each in fitting:
                yield from completions([*images, each])

        return completions([])

    def symmetries(self) -> Iterator[Symmetry]:
        for tried, matrix in enumerate(self.matrices()):
            if tried == MOST_SYMMETRIES:
                raise NoGroupError(f"Its translations have over {MOST_SYMMETRIES:,} symmetries, which is the limit.")
            for images in filter(None, (self.images_of_sites(matrix, site) for site in range(len(self.sites)))):
                if self.misses(self.short @ matrix).max() > self.tolerance:
                    raise NoGroupError("Some symmetry does not keep its basis, which is not that of a smallest period.")
                yield Symmetry.taking(self.shifts(self.basis @ matrix), images if len(images) > 1 else ())


def symmetries_of(graph: PeriodicGraph) -> tuple[Symmetry, ...]:
    """The isometries that keep its sites and its steps, up to the translations of its basis."""
    found, nearly = (set(islice(_Geometry(graph, each).symmetries(), MOST_SYMMETRIES + 1)) for each in (TIGHT, LOOSE))
    if len(found) > MOST_SYMMETRIES:
        raise NoGroupError(f"It has over {MOST_SYMMETRIES:,} symmetries, which is the limit.")
    if found != nearly:
        raise NoGroupError(
            "It is nearly symmetric, but not quite. Give its coordinates to more digits, or make them differ by more."
        )
    return tuple(sorted(found))


def coinciding_sites(graph: PeriodicGraph) -> tuple[int, int] | None:
    """Two that lie at the same point, up to a translation."""
    geometry = _Geometry(graph, TIGHT)
    pairs = np.argwhere(geometry.misses(geometry.sites[:, None] - geometry.sites) <= geometry.tolerance).tolist()
    return next(((first, second) for first, second in pairs if first < second), None)


def with_smallest_period(graph: PeriodicGraph) -> PeriodicGraph:
    """The same sites and steps, with all the translations that keep them."""
    geometry = _Geometry(graph, TIGHT)
    inner = geometry.inner_translations()
    if (copies := len(inner)) == 1:
        return graph
    shifts = np.rint(copies * np.vstack([geometry.basis, inner]) @ geometry.to_basis).astype(int)
    basis = _short_basis(np.array(Span(list(map(tuple, shifts.tolist()))).basis) @ geometry.basis / copies)
    vectors = tuple(map(tuple, basis.tolist()))
    finer, kept = _Geometry(PeriodicGraph(vectors, graph.sites, ()), LOOSE), list[int]()
    for site, point in enumerate(finer.sites):
        if not (finer.misses(point - finer.sites[kept]) <= geometry.tolerance).any():
            kept.append(site)
    bare = PeriodicGraph(vectors, tuple(graph.sites[site] for site in kept), ())
    steps = (
        Bond(number, bare.site_of(other), bare.shift_of(other))
        for number, site in enumerate(kept)
        for other in _Geometry(bare, LOOSE).cells_at(np.array(list(map(graph.point, graph.beside(graph.period[site])))))
        or ()
    )
    return PeriodicGraph(bare.basis, bare.sites, tuple(steps))

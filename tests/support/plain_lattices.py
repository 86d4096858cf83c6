"""Random periodic graphs, and their shapes and isometries found in the plainest way, with none of polyzoo's code.

A point has exact coordinates in the basis, in twelfths. A shape is a set of points.
"""

import json
from collections import Counter
from functools import cache, cached_property
from itertools import product
from math import sqrt

import numpy as np

UNIT = 12
SLANT = [-0.5, sqrt(3) / 2]
BASES = [
    [[1]],
    [[1, 0], [0, 1]],
    [[1, 0], [0, 1]],
    [[1, 0], [0, 1.7]],
    [[1, 0], SLANT],
    [[1, 0], SLANT],
    [[1, 0.3], [1, -0.3]],
    [[1, 0], [0.31, 1.23]],
    [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
    [[1, 0, 0], [0, 1, 0], [0, 0, 1.7]],
    [[1, 0, 0], [*SLANT, 0], [0, 0, 1.3]],
    [[0, 1, 1], [1, 0, 1], [1, 1, 0]],
]


@cache
def linear_maps(number):
    basis = np.array(BASES[number])
    gram, d = basis @ basis.T, len(basis)
    matrices = np.array(list(product((-1, 0, 1), repeat=d * d))).reshape(-1, d, d)
    return matrices[np.abs(matrices @ gram @ matrices.transpose(0, 2, 1) - gram).max(axis=(1, 2)) < 1e-9]


def image(isometry, points):
    matrix, offset = isometry
    return list(map(tuple, (np.array(list(points)) @ matrix + offset).tolist()))


def at_the_origin(points):
    back = [x - x % UNIT for x in min(points)]
    return frozenset(tuple(x - y for x, y in zip(point, back, strict=True)) for point in points)


def closure(seeds, isometries):
    found = fresh = set(map(at_the_origin, seeds))
    while fresh and len(found) < 40:
        fresh = {at_the_origin(image(each, points)) for each in isometries for points in fresh} - found
        found = found | fresh
    return found


class PlainLattice:
    """Its sites and steps are closed under some random isometries, so it often has glides and screws."""

    def __init__(self, random):
        self.number = random.randrange(len(BASES))
        maps, d = linear_maps(self.number), len(BASES[self.number])

        def point(*values):
            return tuple(random.choice(values) for _ in range(d))

        chosen = [(random.choice(maps), point(0, 0, 0, 6, 6, 3, 4)) for _ in range(random.randrange(4))]
        seeds = [[point(0, 0, 6, 3, 4, 8, 1)] for _ in range(random.randint(1, 2))]
        self.sites = sorted(min(each) for each in closure(seeds, chosen))
        pairs = [(random.choice(self.sites), random.choice(self.sites), point(0, 0, 1, -1)) for _ in range(d + 2)]
        pairs = [{a, tuple(x + UNIT * k for x, k in zip(b, shift, strict=True))} for a, b, shift in pairs]
        self.steps = closure([pair for pair in pairs[random.randrange(3) :] if len(pair) == 2], chosen)

    def text(self):
        def step(one, other):
            site = self.sites.index(tuple(x % UNIT for x in other))
            return [self.sites.index(one), site, [x // UNIT for x in other]]

        basis = BASES[self.number]
        sites, steps = (np.array(self.sites) / UNIT @ basis).tolist(), sorted(step(*sorted(x)) for x in self.steps)
        return json.dumps({"format_version": 1, "basis": basis, "sites": sites, "steps": steps})

    def points_of(self, cells):
        d = len(self.sites[0])
        sites = (self.sites[cell[d] if len(cell) > d else 0] for cell in cells)
        return frozenset(
            tuple(x + UNIT * k for x, k in zip(*pair, strict=False)) for pair in zip(sites, cells, strict=True)
        )

    @cached_property
    def _changes(self):
        found = {site: [] for site in self.sites}
        for one, other in (pair for a, b in self.steps for pair in ((a, b), (b, a))):
            found[tuple(x % UNIT for x in one)].append([y - x for x, y in zip(one, other, strict=True)])
        return found

    def beside(self, point):
        changes = self._changes[tuple(x % UNIT for x in point)]
        return {tuple(x + y for x, y in zip(point, change, strict=True)) for change in changes}

    @cached_property
    def isometries(self):
        every = ((m, np.subtract(site, self.sites[0] @ m)) for m in linear_maps(self.number) for site in self.sites)
        return [each for each in every if {at_the_origin(image(each, x)) for x in self.steps} == self.steps]

    def shapes(self, most):
        """Those of each area, for as long as an area has no more than so many."""
        found, layer = [], {frozenset([site]) for site in self.sites}
        while len(layer) <= most and len(min(layer)) < 10:
            found += layer
            layer = {at_the_origin(x | {new}) for x in layer for point in x for new in self.beside(point) - x}
        return found

    def statistics(self, shape):
        """The area, the symmetries, the site perimeter, the leaves and the cells of degree 2."""
        degrees = Counter(len(self.beside(point) & shape) for point in shape)
        sites = set().union(*map(self.beside, shape)) - shape
        return len(shape), len(self.fixing(shape)), len(sites), degrees[1], degrees[2]

    def fixing(self, shape):
        return [each for each in self.isometries if at_the_origin(image(each, shape)) == shape]

    def is_tree(self, shape):
        return sum(len(self.beside(point) & shape) for point in shape) == 2 * len(shape) - 2

    def orbit(self, shape, only_rotations=False):
        moves = (each for each in self.isometries if np.linalg.det(each[0]) > 0 or not only_rotations)
        return frozenset(at_the_origin(image(each, shape)) for each in moves)

"""A count by area that grows no shape to its end: `beginnings` are completed by the kernel of `last_cells`.

Usually a shape is grown from its first cell. But no symmetry keeps that choice. So on a lattice with more symmetries
than a shape has cells, it is grown from each of its cells, the symmetries save their factor, and the count is divided
by the area.
"""

from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np

from polyzoo.errors import InternalError
from polyzoo.geometry.cells import Cell
from polyzoo.geometry.statistics import AREA
from polyzoo.methods.redelmeier.beginnings import BegunShape, from_root, split
from polyzoo.methods.redelmeier.costs import is_grown_from_every_cell, seconds_of_the_shortcut
from polyzoo.methods.redelmeier.last_cells import Surroundings, count_completions, weighted_graph
from polyzoo.methods.redelmeier.lifts import Motion, lifts
from polyzoo.methods.redelmeier.patches import Patch, Rooting
from polyzoo.methods.redelmeier.pieces import Census
from polyzoo.methods.redelmeier.reach import rootings_of
from polyzoo.planning.request import Request, Row
from polyzoo.runtime.compiled import Array

_SPLITS_A_SECOND, _MOST_SPLITS, _SPLITS_A_PIECE = 500, 50_000, 40
_LIMB = 2**32


def _number_of_image(motion: Motion, patch: Patch, numbers: dict[Cell, int], number: int) -> int:
    return numbers[motion.image(patch.orbits[number][0])]


class Shortcut(Census):
    """It counts the shapes that hold a connected orbit, which are all if the group is trivial.

    Its `depth` is the number of splits. Its table has two limbs for each area, since a count may pass 63 bits.
    """

    def __init__(self, request: Request) -> None:
        self.lattice, self.limit = request.shapes.lattice.plain, request.upper_bound[AREA]
        self.is_from_every_cell = is_grown_from_every_cell(request)
        self.kernel = f"last cells, from {'every' if self.is_from_every_cell else 'the first'} cell"
        splits = int(min(_MOST_SPLITS, _SPLITS_A_SECOND * seconds_of_the_shortcut(request)))
        super().__init__(request, [("limb", 2), (AREA.name, self.limit + 1)], 1 + splits // _SPLITS_A_PIECE, splits)
        if self.is_from_every_cell:
            (identity,) = lifts(request.shapes.fixing_group, self.lattice.graph)
            rootings = [Rooting(identity, [(cell,) for cell in self.lattice.graph.period], lambda orbit: False)]
        else:
            rootings = [each for each in rootings_of(request) if not each.is_of_rings]
        self.patches = [each.patch(self.lattice, self.limit - 1) for each in rootings]
        self.graphs = [weighted_graph(patch, self.lattice.degree) for patch in self.patches]

    def _from_every_cell(self) -> Iterator[BegunShape]:
        """Of the sites that are images of each other, the first stands for all."""
        (patch,), graph, group = self.patches, self.lattice.graph, self.lattice.listed_symmetries
        numbers = {cell: number for number, orbit in enumerate(patch.orbits) for cell in orbit}
        for site, root in enumerate(graph.period):
            images = [symmetry.of(root) for symmetry in group]
            if site == min(sites := set(map(graph.site_of, images))):
                fixing = (
                    Motion(symmetry, tuple(-x for x in graph.shift_of(image)))
                    for symmetry, image in zip(group, images, strict=True)
                    if graph.site_of(image) == site
                )
                symmetries = [partial(_number_of_image, motion, patch, numbers) for motion in fixing]
                yield from_root(0, patch, numbers[root])._replace(symmetries=symmetries, copies=len(sites))

    def _from_the_first_root(self) -> Iterator[BegunShape]:
        for number, patch in enumerate(self.patches):
            yield from (from_root(number, patch, root, range(1, root)) for root in patch.roots)

    @cached_property
    def beginnings(self) -> list[BegunShape]:
        first = self._from_every_cell() if self.is_from_every_cell else self._from_the_first_root()
        return split(first, self.patches, self.limit, self.depth) if self.patches else []

    def _prepare(self) -> None:
        _ = self.beginnings  # once, and not by each thread

    def add_piece(self, piece: int, counts: Array) -> None:
        for patch, area, untried, touched, _, copies in self.beginnings[piece :: self.pieces]:
            graph, around = self.graphs[patch]
            cells = np.array(list(touched), np.uint32), np.array(untried, np.uint32)
            found = count_completions(graph, Surroundings(*map(np.copy, around)), *cells, area, self.limit, self.stop)
            counts += copies * np.concatenate(np.divmod(found, _LIMB))

    def _rows(self, counts: Array) -> Iterator[Row]:
        for area, (high, low) in enumerate(counts.T.tolist()):
            count, left_over = divmod(high * _LIMB + low, max(1, area) if self.is_from_every_cell else 1)
            if left_over:
                raise InternalError("The shapes were not counted once for each of their cells. Please report this.")
            if count:
                yield {AREA: area}, count

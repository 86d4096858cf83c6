"""A lattice that a user gives as data."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from hashlib import sha256

from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.lattices.periodic import PeriodicGraph


@dataclass(frozen=True, eq=False, repr=False)
class GivenLattice(Lattice):
    @property
    def signature(self) -> str:
        """A file may be renamed or changed, so it goes by its content."""
        return f"file {sha256(repr(self.graph).encode()).hexdigest()[:16]}"

    @cached_property
    def with_smallest_period(self) -> Lattice:
        from polyzoo.geometry.lattices.isometries import with_smallest_period

        return given_lattice(self.name, with_smallest_period(self.graph))


@lru_cache(maxsize=256)
def given_lattice(name: str, graph: PeriodicGraph) -> Lattice:
    return GivenLattice(name, graph, recipe=(given_lattice, (name, graph)), lacks="Its cells are only points.")

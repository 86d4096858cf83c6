"""The one list of families."""

from polyzoo.families.branching.family import Branching
from polyzoo.families.columns.family import Columns
from polyzoo.families.diagonals.family import Diagonals
from polyzoo.families.exhaustive.family import Exhaustive, GraphSearch
from polyzoo.families.exhaustive.uncompiled import Uncompiled
from polyzoo.families.filtering import Filtering
from polyzoo.families.formula import Formula
from polyzoo.families.frontier.family import Frontier
from polyzoo.families.heaps.family import Heaps
from polyzoo.families.orbits import Burnside, OrbitListing
from polyzoo.families.strips.family import Strips
from polyzoo.planning.family import Family

_SEARCHES = (Exhaustive(), GraphSearch())
_DIRECT = (
    Columns(),
    Strips(),
    Heaps(),
    Diagonals(),
    Frontier(),
    Branching(),
    *_SEARCHES,
    Uncompiled(),
)
_BY_TESTS = (
    Filtering("listing", (Columns(), Diagonals()), unless=_SEARCHES),
    Filtering("exhaustive", _SEARCHES, unless=_SEARCHES),
)
_OF_FIXED_SHAPES = (*_DIRECT, *_BY_TESTS)
_OF_SHAPES = (*_DIRECT, Burnside(_OF_FIXED_SHAPES), OrbitListing(_OF_FIXED_SHAPES), *_BY_TESTS)

FAMILIES: tuple[Family, ...] = (*_OF_SHAPES, Formula(_OF_SHAPES))
"""In order of preference, for the tasks that go by rank."""

"""The one list of methods."""

from polyzoo.methods.bounces.method import BouncePaths
from polyzoo.methods.bounds.branching.method import Branching
from polyzoo.methods.bounds.method import Cylinders, StripBounds
from polyzoo.methods.bounds.weakening.method import Weakening
from polyzoo.methods.columns.method import Columns, ColumnsWithMemory
from polyzoo.methods.diagonals.method import Diagonals
from polyzoo.methods.filtering import Filtering
from polyzoo.methods.formula import FormulaExpansion
from polyzoo.methods.heaps.method import Heaps, StackedHeaps
from polyzoo.methods.nested.method import NestedColumns
from polyzoo.methods.orbits import Burnside, OrbitListing
from polyzoo.methods.redelmeier.method import Exhaustive, GraphSearch, LastCells
from polyzoo.methods.redelmeier.uncompiled import Uncompiled
from polyzoo.methods.runs.method import ColumnsOfTwoRuns
from polyzoo.methods.runs.thresholds import ByThresholds
from polyzoo.methods.sides import BySides
from polyzoo.methods.strips.method import Strips
from polyzoo.methods.transfer.method import TransferMatrix
from polyzoo.planning.method import Method

_SEARCHES = (Exhaustive(), GraphSearch())
_DIRECT = (
    Columns(),
    ColumnsWithMemory(),
    Strips(),
    Heaps(),
    StackedHeaps(),
    Diagonals(),
    NestedColumns(),
    BouncePaths(),
    ColumnsOfTwoRuns(),
    TransferMatrix(),
    StripBounds(),
    Cylinders(),
    Weakening(),
    Branching(),
    *_SEARCHES,
    LastCells(),
    Uncompiled(),
)
_BY_TESTS = (
    Filtering("listing", (Columns(), Diagonals(), StackedHeaps()), unless=_SEARCHES),
    Filtering("exhaustive", _SEARCHES, unless=_SEARCHES),
)
_BY_THRESHOLDS = ByThresholds(_DIRECT)
_REDUCTIONS = (BySides((*_DIRECT, _BY_THRESHOLDS, *_BY_TESTS)), _BY_THRESHOLDS)
_OF_FIXED_SHAPES = (*_DIRECT, *_REDUCTIONS, *_BY_TESTS)
_OF_SHAPES = (*_DIRECT, *_REDUCTIONS, Burnside(_OF_FIXED_SHAPES), OrbitListing(_OF_FIXED_SHAPES), *_BY_TESTS)

METHODS: tuple[Method, ...] = (*_OF_SHAPES, FormulaExpansion(_OF_SHAPES))
"""In order of preference, for the tasks that go by rank."""

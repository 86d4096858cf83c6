"""Exact enumeration of polyominoes and lattice polygons.

Only the names in `__all__` are public. They load on first use, so that the command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from polyzoo.errors import InputError, InternalError, LimitError, PolyzooError, UnsupportedError
from polyzoo.version import VERSION as __version__

if TYPE_CHECKING:
    from polyzoo.api.count import Counts, count
    from polyzoo.api.solution import Solution
    from polyzoo.api.solve import solve
    from polyzoo.api.zoo import Zoo, zoo

_HOMES = {"Counts": "count", "count": "count", "Solution": "solution", "solve": "solve", "Zoo": "zoo", "zoo": "zoo"}

__all__ = [
    "Counts",
    "InputError",
    "InternalError",
    "LimitError",
    "PolyzooError",
    "Solution",
    "UnsupportedError",
    "Zoo",
    "__version__",
    "count",
    "solve",
    "zoo",
]


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'polyzoo' has no attribute '{name}'")
    return getattr(import_module(f"polyzoo.api.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__

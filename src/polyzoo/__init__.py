"""Exact enumeration of polyominoes and lattice polygons.

The public names are those in `__all__`, and `list`, which is left out so that `import *` does not hide the built-in.
They load on first use, so that the command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from polyzoo.errors import InputError, InternalError, LimitError, PolyzooError, UnsupportedError
from polyzoo.version import VERSION as __version__

if TYPE_CHECKING:
    from polyzoo import system
    from polyzoo.api.asymptotics import asymptotics
    from polyzoo.api.bound import LowerBound, UpperBound, bound
    from polyzoo.api.classify import Classification, classify
    from polyzoo.api.codes import decode, encode
    from polyzoo.api.count import Counts, count
    from polyzoo.api.growth_laws import Asymptotics
    from polyzoo.api.guess import Guess, guess
    from polyzoo.api.law_numbers import PowerLaw
    from polyzoo.api.moments import Moments, moments
    from polyzoo.api.shape import Shape
    from polyzoo.api.shapes import Shapes, sample
    from polyzoo.api.shapes import list as list
    from polyzoo.api.solution import Solution
    from polyzoo.api.solve import solve
    from polyzoo.api.verify import Verification, verify
    from polyzoo.api.zoo import Zoo, zoo
    from polyzoo.site.atlas import atlas
    from polyzoo.site.report import report

_EXPORTS = {
    "api.asymptotics": ("asymptotics",),
    "api.growth_laws": ("Asymptotics",),
    "api.law_numbers": ("PowerLaw",),
    "site.report": ("report",),
    "site.atlas": ("atlas",),
    "api.bound": ("LowerBound", "UpperBound", "bound"),
    "api.verify": ("Verification", "verify"),
    "api.classify": ("Classification", "classify"),
    "api.codes": ("decode", "encode"),
    "api.count": ("Counts", "count"),
    "api.guess": ("Guess", "guess"),
    "api.moments": ("Moments", "moments"),
    "api.shape": ("Shape",),
    "api.shapes": ("Shapes", "sample", "list"),
    "api.solution": ("Solution",),
    "api.solve": ("solve",),
    "api.zoo": ("Zoo", "zoo"),
}

__all__ = [
    "Asymptotics",
    "Classification",
    "Counts",
    "Guess",
    "InputError",
    "InternalError",
    "LimitError",
    "LowerBound",
    "Moments",
    "PolyzooError",
    "PowerLaw",
    "Shape",
    "Shapes",
    "Solution",
    "UnsupportedError",
    "UpperBound",
    "Verification",
    "Zoo",
    "__version__",
    "asymptotics",
    "atlas",
    "bound",
    "classify",
    "count",
    "decode",
    "encode",
    "guess",
    "moments",
    "report",
    "sample",
    "solve",
    "system",
    "verify",
    "zoo",
]


def __getattr__(name: str) -> object:
    if name == "system":
        return import_module("polyzoo.system")
    for module, names in _EXPORTS.items():
        if name in names:
            return getattr(import_module(f"polyzoo.{module}"), name)
    raise AttributeError(f"module 'polyzoo' has no attribute '{name}'")


def __dir__() -> tuple[str, ...]:
    return (*__all__, "list")

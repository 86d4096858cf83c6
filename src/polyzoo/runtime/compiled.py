"""The decorators and bit operations of compiled kernels. Importing this module imports numba.

Kernels keep every word in an int64, since numba turns a mix of signed and unsigned integers into floats.
"""

import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from pickle import UnpicklingError
from threading import get_ident
from types import ModuleType
from typing import Any, TypeVar, cast
from zlib import crc32

import numba
import numpy as np
from llvmlite import ir
from numba.core import event
from numba.core.caching import FunctionCache
from numba.extending import intrinsic, register_jitable
from numpy.typing import NDArray

from polyzoo.runtime.progress import notice
from polyzoo.runtime.stopwatch import compiling_seconds

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., object])

_MAKERS = {"kernel", "inlined", "allocating", "intrinsic"}
_NOT_KEPT = (
    "Compiled code cannot be saved, so every run compiles it again. Set NUMBA_CACHE_DIR to a folder that you can "
    "write in, and that has room."
)


def _is_compiled(module: ModuleType) -> bool:
    """Whether it defines kernels, their helpers or their instructions."""
    return module.__name__.startswith("polyzoo.") and not _MAKERS.isdisjoint(vars(module))


def _ingredients(namespace: Mapping[str, Any], seen: set[str]) -> Iterator[bytes]:
    """All that the kernels of a module are compiled from.

    That is its own text, the constants and the kinds of tuples that it imports, and the same of each module whose
    compiled helpers it imports. So editing a plan, a cost or another kernel leaves them alone.
    """
    seen.add(namespace["__name__"])
    yield Path(namespace["__file__"]).read_bytes()
    for name, value in sorted(namespace.items()):
        if isinstance(value, int) or (isinstance(value, type) and hasattr(value, "_fields")):
            yield f"{name} = {getattr(value, '_fields', value)}".encode()
        home = value if isinstance(value, ModuleType) else sys.modules.get(getattr(value, "__module__", None) or "")
        if home and home.__name__ not in seen and _is_compiled(home):
            yield from _ingredients(vars(home), seen)


@cache
def _tell_once(message: str) -> None:
    notice(message)


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    """The cache only saves time, so a fault in it must not stop a count."""

    def load_overload(self, signature: object, context: object) -> object:
        try:
            return super().load_overload(signature, context)
        except Exception:  # a damaged pickle may raise anything
            _tell_once(f"The compiled code in {self.cache_path} is damaged, and is compiled again.")
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: object, compiled: object) -> None:
        try:
            super().save_overload(signature, compiled)
        except (OSError, EOFError, UnpicklingError):
            _tell_once(_NOT_KEPT)


def kernel(function: Function) -> Function:
    """Compiled once and kept on disk where that is possible; runs without the interpreter's lock."""
    # numba notices changes to a kernel's own file only, and would keep the old code of its helpers.
    function.__qualname__ += f"_{crc32(b''.join(_ingredients(function.__globals__, set()))):08x}"
    compiled = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function)
    try:
        compiled._cache = _ForgivingCache(function)  # as `cache=True` does, with numba's own class
    except (RuntimeError, OSError):  # it found no folder to write in
        _tell_once(_NOT_KEPT)
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """A helper that is compiled into each kernel that calls it. It makes no array, and returns none.

    So it need not count references to its arrays, which would make the exhaustive search four times slower.
    """
    return cast(Function, register_jitable(forceinline=True, error_model="numpy", _nrt=False)(function))


def allocating(function: Function) -> Function:
    """As `inlined`, for a helper that makes arrays."""
    return cast(Function, register_jitable(forceinline=True, error_model="numpy", _nrt=True)(function))


def _instruction(build: Callable[[ir.IRBuilder, ir.Value], ir.Value]) -> Callable[[int], int]:
    def typed(context: object, word: numba.types.Type) -> object:
        return numba.int64(numba.int64), lambda context, builder, signature, words: build(builder, words[0])

    return cast(Callable[[int], int], intrinsic(typed))


_DEFINED_AT_ZERO = ir.Constant(ir.IntType(1), 0)
popcount = _instruction(lambda builder, word: builder.ctpop(word))
reversed_bits = _instruction(lambda builder, word: builder.bitreverse(word))
trailing_zeros = _instruction(lambda builder, word: builder.cttz(word, _DEFINED_AT_ZERO))
leading_zeros = _instruction(lambda builder, word: builder.ctlz(word, _DEFINED_AT_ZERO))

# An unsigned index spares the test for a negative one.
at = cast(Callable[[int], int], np.uint64)
signed = cast(Callable[[int], int], np.int64)


class _Announcer(event.Listener):  # type: ignore[misc]
    def on_start(self, started: event.Event) -> None:
        if started.data["dispatcher"].py_func.__module__.startswith("polyzoo."):
            _tell_once("Compiling for this machine. It takes some seconds.")

    def on_end(self, ended: event.Event) -> None:
        pass


class _Timer(event.Listener):  # type: ignore[misc]
    """numba holds one lock while it compiles or loads, and takes it again for each helper."""

    def __init__(self) -> None:
        self.starts: dict[int, list[float]] = defaultdict(list)

    def on_start(self, started: event.Event) -> None:
        self.starts[get_ident()].append(time.thread_time())

    def on_end(self, ended: event.Event) -> None:
        if len(starts := self.starts[get_ident()]) == 1:
            compiling_seconds.append(time.thread_time() - starts[0])
        del starts[-1:]


event.register("numba:compile", _Announcer())
event.register("numba:compiler_lock", _Timer())

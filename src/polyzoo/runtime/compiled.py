"""The decorators and bit operations of compiled kernels. Importing this module imports numba.

Kernels keep every word in an int64, since numba turns a mix of signed and unsigned integers into floats.
"""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast
from zlib import crc32

import numba
import numpy as np
from llvmlite import ir
from numba.core import event
from numba.extending import intrinsic
from numpy.typing import NDArray

from polyzoo.runtime.progress import notice

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., object])


@cache
def _digest(folder: Path) -> str:
    sources = [*sorted(folder.glob("*.py")), Path(__file__)]
    return f"{crc32(b''.join(source.read_bytes() for source in sources)):08x}"


def kernel(function: Function) -> Function:
    """Compiled once and kept on disk; runs without the interpreter's lock."""
    # numba notices changes to a kernel's own file only, and would keep the old code of its helpers.
    function.__qualname__ += "_" + _digest(Path(function.__code__.co_filename).parent)
    return cast(Function, numba.njit(cache=True, nogil=True, error_model="numpy")(function))


def inlined(function: Function) -> Function:
    """A helper that is compiled into each kernel that calls it."""
    return cast(Function, numba.njit(forceinline=True, error_model="numpy")(function))


def _instruction(build: Callable[[ir.IRBuilder, ir.Value], ir.Value]) -> Callable[[int], int]:
    def typed(context: object, word: numba.types.Type) -> object:
        return numba.int64(numba.int64), lambda context, builder, signature, words: build(builder, words[0])

    return cast(Callable[[int], int], intrinsic(typed))


_DEFINED_AT_ZERO = ir.Constant(ir.IntType(1), 0)
ones = _instruction(lambda builder, word: builder.ctpop(word))
reversed_bits = _instruction(lambda builder, word: builder.bitreverse(word))
trailing_zeros = _instruction(lambda builder, word: builder.cttz(word, _DEFINED_AT_ZERO))
leading_zeros = _instruction(lambda builder, word: builder.ctlz(word, _DEFINED_AT_ZERO))

# An unsigned index spares the test for a negative one.
at = cast(Callable[[int], int], np.uint64)
signed = cast(Callable[[int], int], np.int64)


class _Announcer(event.Listener):  # type: ignore[misc]
    announced = False

    def on_start(self, started: event.Event) -> None:
        if not self.announced and started.data["dispatcher"].py_func.__module__.startswith("polyzoo."):
            self.announced = True
            notice("Compiling for this machine. It takes some seconds, and happens once.")

    def on_end(self, ended: event.Event) -> None:
        pass


event.register("numba:compile", _Announcer())

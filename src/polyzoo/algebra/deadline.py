"""Run algebra in a child process, because a call into FLINT cannot be interrupted any other way."""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import IO, Any, TypeVar

from polyzoo import progress
from polyzoo.errors import InternalError, PolyzooError

Result = TypeVar("Result")

MEMORY_LIMIT = 3 * 2**30


def best_within(seconds: float, improving: Callable[..., Iterator[Result]], *arguments: object) -> Result | None:
    """The last result that the generator gives before it ends, or runs out of time or memory."""
    command = [sys.executable, "-P", "-c", f"import {__name__} as child; child.serve()"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    received: list[Any] = [None]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment) as child:
        reader = threading.Thread(target=_read, args=(child.stdout, received), daemon=True)
        reader.start()
        try:
            assert child.stdin
            with child.stdin:
                pickle.dump((seconds, improving, arguments), child.stdin)
            started = time.monotonic()
            with progress.task("Solving, within the time limit") as report:
                while reader.is_alive() and (spent := time.monotonic() - started) < seconds:
                    report(spent / seconds)
                    reader.join(min(0.2, seconds - spent))
        finally:
            child.kill()
            reader.join()
    if isinstance(received[-1], PolyzooError):
        raise received[-1]
    result: Result | None = received[-1]
    return result


def _read(stream: IO[bytes], received: list[Any]) -> None:
    with suppress(EOFError, pickle.UnpicklingError):  # the child ended, perhaps in the middle of a result
        while True:
            received[-1] = pickle.load(stream)


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent hears Ctrl-C, and ends this process
    results = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # FLINT prints there when it runs out of memory
    seconds, improving, arguments = pickle.load(sys.stdin.buffer)
    if sys.platform == "linux":
        import resource

        signal.alarm(int(seconds) + 5)  # in case the parent is killed
        with suppress(ValueError):  # a lower limit is set already
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_LIMIT, MEMORY_LIMIT))
    sys.setrecursionlimit(10_000)
    with results:
        try:
            for result in improving(*arguments):
                results.write(pickle.dumps(result))
                results.flush()
        except MemoryError:
            pass
        except PolyzooError as error:
            pickle.dump(error, results)
        except Exception:
            pickle.dump(InternalError(f"The solver failed.\n{traceback.format_exc()}"), results)

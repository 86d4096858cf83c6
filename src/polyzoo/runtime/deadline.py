"""Run algebra in a child process, because a call into FLINT cannot be interrupted any other way."""

import os
import pickle
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, TypeVar

from polyzoo.errors import InternalError, PolyzooError
from polyzoo.runtime import progress

Result = TypeVar("Result")

MEMORY_LIMIT = 3 * 2**30

_OUT_OF_MEMORY = re.compile(r"(Unable to|Cannot) (re)?allocate memory")  # FLINT's and GMP's words
_LAST_WORDS = 2000
_SECONDS_TO_EXIT = 5
_LONGEST_ALARM = 10**8


def best_within(seconds: float, improving: Callable[..., Iterator[Result]], *arguments: object) -> Result | None:
    """The last result that the generator gives before it ends, or runs out of time or memory.

    Raises InternalError if it ends in any other way.
    """
    command = [sys.executable, "-P", "-c", f"import {__name__} as child; child.serve()"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    received: list[Result | PolyzooError | None] = [None]
    with (
        tempfile.TemporaryDirectory(prefix="polyzoo-") as folder,
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment) as child,
    ):
        (log := Path(folder, "log")).touch()
        reader = threading.Thread(target=_read, args=(child.stdout, received), daemon=True)
        reader.start()
        assert child.stdin
        try:
            with suppress(BrokenPipeError):  # a child that died at once is reported below
                pickle.dump((seconds, log, improving, arguments), child.stdin)
                child.stdin.flush()  # it stays open, for the child ends when it closes
            if _ends_within(seconds, reader):
                _require_clean_exit(child, log)
        finally:
            child.kill()
            reader.join()
            with suppress(BrokenPipeError):
                child.stdin.close()
    if isinstance(result := received[-1], PolyzooError):
        raise result
    return result


def _ends_within(seconds: float, reader: threading.Thread) -> bool:
    started = time.monotonic()
    with progress.task("Solving, within the time limit") as report:
        while reader.is_alive() and (spent := time.monotonic() - started) < seconds:
            report(spent / seconds)
            reader.join(min(0.2, seconds - spent))
    return not reader.is_alive()


def _require_clean_exit(child: "subprocess.Popen[bytes]", log: Path) -> None:
    try:
        code = child.wait(_SECONDS_TO_EXIT)
    except subprocess.TimeoutExpired:
        raise InternalError("The solver's result could not be read. Please report this.") from None
    said = log.read_text(errors="replace").strip()[-_LAST_WORDS:]
    rang_its_own_alarm = sys.platform != "win32" and code == -signal.SIGALRM
    if code == 0 or rang_its_own_alarm or _OUT_OF_MEMORY.search(said):
        return
    how = f"exit code {code}" if code > 0 else f"signal {-code}, {signal.strsignal(-code)}"
    raise InternalError(f"The solver crashed ({how}). Please report this.\n{said}".strip())


def _read(stream: IO[bytes], received: list[Result]) -> None:
    with suppress(EOFError, pickle.UnpicklingError):  # the child ended, perhaps in the middle of a result
        while True:
            received[-1] = pickle.load(stream)


def _end_with_parent(seconds: float) -> None:
    """A parent that is killed closes the pipe. A long call into FLINT keeps that from being seen, but not the alarm."""

    def watch() -> None:
        os.read(sys.stdin.fileno(), 1)
        os._exit(0)

    threading.Thread(target=watch, daemon=True).start()
    if sys.platform != "win32":
        signal.alarm(min(int(seconds) + _SECONDS_TO_EXIT, _LONGEST_ALARM))


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent hears Ctrl-C, and ends this process
    results = os.fdopen(os.dup(1), "wb")
    seconds, log, improving, arguments = pickle.load(sys.stdin.buffer)
    # Our notices still reach the user. What FLINT and GMP print before they abort goes to the log.
    sys.stderr = os.fdopen(os.dup(2), "w")
    for stream in 1, 2:
        os.dup2(os.open(log, os.O_WRONLY | os.O_APPEND), stream)
    _end_with_parent(seconds)
    if sys.platform == "linux":
        import resource

        with suppress(ValueError):  # a lower limit is set already
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_LIMIT, MEMORY_LIMIT))
    sys.setrecursionlimit(10_000)
    try:
        for result in improving(*arguments):
            results.write(pickle.dumps(result))
            results.flush()
    except MemoryError:
        pass
    except PolyzooError as error:
        pickle.dump(error, results)
    except Exception:
        pickle.dump(InternalError(f"The solver failed. Please report this.\n{traceback.format_exc()}"), results)
    results.flush()
    os._exit(0)  # freeing large polynomials one by one would only keep the parent waiting

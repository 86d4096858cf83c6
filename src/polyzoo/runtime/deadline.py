"""Run algebra in a child process, because a call into FLINT cannot be interrupted any other way.

A child that has finished its job in time waits for the next, which spares starting Python again.
"""

import atexit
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
from queue import SimpleQueue
from typing import IO, Any, NamedTuple, TypeVar

import psutil

from polyzoo.errors import InternalError, PolyzooError
from polyzoo.runtime import progress

Result = TypeVar("Result")

MEMORY_LIMIT = 3 * 2**30

_OUT_OF_MEMORY = re.compile(r"(Unable to|Cannot) (re)?allocate memory")  # FLINT's and GMP's words
_LAST_WORDS = 2000
_SECONDS_TO_EXIT = 5
_LONGEST_ALARM = 10**8
_MEMORY_OF_AN_IDLE_CHILD = 2**28


class _Job(NamedTuple):
    seconds: float
    log: Path
    improving: Callable[..., Iterator[Any]]
    arguments: tuple[object, ...]


class _Done:
    """What a child sends after its last result."""


class _Child:
    def __init__(self) -> None:
        self.origin = _origin()
        command = [sys.executable, "-P", "-c", f"import {__name__} as child; child.serve()"]
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)
        self.latest: Any = None
        self.is_done = False

    def start(self, job: _Job) -> threading.Thread:
        """The thread that receives its results."""
        assert self.process.stdin
        self.latest, self.is_done = None, False
        with suppress(OSError):  # a child that died at once is reported by its exit code
            pickle.dump(pickle.dumps(job), self.process.stdin)
            self.process.stdin.flush()
        (reader := threading.Thread(target=self._receive, daemon=True)).start()
        return reader

    def _receive(self) -> None:
        assert self.process.stdout
        with suppress(EOFError, pickle.UnpicklingError):  # the child ended, perhaps in the middle of a result
            while not isinstance(message := pickle.load(self.process.stdout), _Done):
                self.latest = message
            self.is_done = True

    def is_worth_keeping(self) -> bool:
        with suppress(psutil.Error):
            return self.is_done and psutil.Process(self.process.pid).memory_info().rss < _MEMORY_OF_AN_IDLE_CHILD
        return False

    def end(self, reader: threading.Thread | None = None) -> None:
        self.process.kill()
        if reader:
            reader.join()
        with suppress(OSError), self.process:  # that closes its pipes, and waits
            pass


_idle: list[_Child] = []


def _origin() -> tuple[object, ...]:
    """A child serves only the process that started it, and must find the same modules."""
    return os.getpid(), *sys.path


def _a_child() -> _Child:
    with suppress(IndexError):
        child = _idle.pop()
        if child.origin == _origin() and child.process.poll() is None:
            return child
        if child.origin[0] == os.getpid():
            child.end()
    return _Child()


@atexit.register
def _end_idle_children() -> None:
    for child in _idle:
        if child.origin[0] == os.getpid():
            child.end()


def best_within(seconds: float, improving: Callable[..., Iterator[Result]], *arguments: object) -> Result | None:
    """The last result that the generator gives before it ends, or runs out of time or memory.

    Raises InternalError if it ends in any other way.
    """
    with tempfile.TemporaryDirectory(prefix="polyzoo-", ignore_cleanup_errors=True) as folder:
        (log := Path(folder, "log")).touch()
        child, reader = _a_child(), None
        try:
            reader = child.start(_Job(seconds, log, improving, arguments))
            if _ends_within(seconds, reader) and not child.is_done:
                _require_clean_exit(child.process, log)
        finally:
            if not (is_kept := child.is_worth_keeping() and not _idle):
                child.end(reader)
            result: Result | PolyzooError | None = child.latest
            _idle.extend([child] if is_kept else [])
    if isinstance(result, PolyzooError):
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


def _take_jobs(jobs: "SimpleQueue[bytes]") -> None:
    """A parent that is killed closes the pipe, and then the child ends too."""
    with suppress(EOFError, pickle.UnpicklingError), open(os.dup(0), "rb") as pipe:
        while True:
            jobs.put(pickle.load(pipe))
    os._exit(0)


def _set_alarm(seconds: int) -> None:
    """It ends a child whose parent is gone even within a long call into FLINT, where no thread can run."""
    if sys.platform != "win32":
        signal.alarm(min(seconds, _LONGEST_ALARM))


def _work(job: _Job, results: IO[bytes]) -> None:
    # What FLINT and GMP print before they abort goes to the log.
    with job.log.open("ab") as log:
        for stream in 1, 2:
            os.dup2(log.fileno(), stream)
    _set_alarm(int(job.seconds) + _SECONDS_TO_EXIT)
    try:
        for result in job.improving(*job.arguments):
            results.write(pickle.dumps(result))
            results.flush()
    except MemoryError:
        os._exit(0)
    except PolyzooError as error:
        pickle.dump(error, results)
    except Exception:
        pickle.dump(InternalError(f"The solver failed. Please report this.\n{traceback.format_exc()}"), results)
    _set_alarm(0)


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent hears Ctrl-C, and ends this process
    results = os.fdopen(os.dup(1), "wb")
    sys.stderr = os.fdopen(os.dup(2), "w")  # so that our notices still reach the user
    if sys.platform == "linux":
        import resource

        with suppress(ValueError):  # a lower limit is set already
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_LIMIT, MEMORY_LIMIT))
    sys.setrecursionlimit(10_000)
    jobs: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_take_jobs, args=(jobs,), daemon=True).start()
    while True:
        _work(pickle.loads(jobs.get()), results)
        pickle.dump(_Done(), results)
        results.flush()

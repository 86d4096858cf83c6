"""Time whole processes, and print the figures as a Markdown table."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from typing import NamedTuple

POLYZOO = [sys.executable, "-m", "polyzoo"]


class Run(NamedTuple):
    seconds: float
    core_seconds: float
    mebibytes: float
    out: str
    err: str


def timed(command: Sequence[object], stdin: str = "", cwd: str | None = None) -> Run:
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    with (
        tempfile.TemporaryFile("w+") as given,
        tempfile.TemporaryFile("w+") as out,
        tempfile.TemporaryFile("w+") as err,
    ):
        given.write(stdin)
        given.seek(0)
        started = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)), stdin=given, stdout=out, stderr=err, env=environment, cwd=cwd
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        if process.returncode:
            raise SystemExit(f"{command} failed: {err.read()}")
        return Run(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, out.read(), err.read())


def polyzoo(*arguments: object, repeat: int = 1) -> Run:
    """The run of median time."""
    return sorted(timed([*POLYZOO, *arguments]) for _ in range(repeat))[repeat // 2]


def heading() -> None:
    print("| job | seconds | core-seconds | MiB |\n|---|--:|--:|--:|")


def row(job: str, run: Run) -> Run:
    print(f"| {job} | {run.seconds:.2f} | {run.core_seconds:.2f} | {run.mebibytes:.0f} |", flush=True)
    return run


def measure(*arguments: object, repeat: int = 1) -> Run:
    shown = " ".join(f'"{word}"' if " " in str(word) else str(word) for word in arguments)
    return row(f"`{shown}`".replace("|", "\\|"), polyzoo(*arguments, repeat=repeat))


def numbers(text: str) -> dict[int, int]:
    """From lines `n a(n)`."""
    return dict(map(int, line.split()) for line in text.splitlines())


def together(runs: Sequence[Run]) -> Run:
    """As if they were one run."""
    return Run(sum(r.seconds for r in runs), sum(r.core_seconds for r in runs), max(r.mebibytes for r in runs), "", "")

"""Processor time, without what is spent once on compiling."""

import time
from collections.abc import Callable

compiling_seconds: list[float] = []
"""The time that each kernel took to compile or to load."""


def _working_seconds() -> float:
    return time.process_time() - sum(compiling_seconds)


class Stopwatch:
    """It starts when it is made, and counts all threads together."""

    def __init__(self) -> None:
        self.started = _working_seconds()

    def seconds(self) -> float:
        return max(0, _working_seconds() - self.started)


def seconds_taken(work: Callable[[], object]) -> float:
    stopwatch = Stopwatch()
    work()
    return stopwatch.seconds()

"""Processor time, without what is spent once on compiling."""

import time
from collections.abc import Callable

compiling_seconds: list[float] = []
"""The time that each kernel took to compile or to load."""


def _working_seconds() -> float:
    return time.process_time() - sum(compiling_seconds)


def seconds_taken(work: Callable[[], object]) -> float:
    """On all threads together."""
    started = _working_seconds()
    work()
    return max(0, _working_seconds() - started)

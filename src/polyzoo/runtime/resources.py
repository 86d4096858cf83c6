"""What a job may use."""

import time
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path

from polyzoo.runtime.checkpoint import Checkpoint
from polyzoo.runtime.machine import core_count, free_memory

BASE_MEMORY = 2**28
"""What a process holds once it has loaded compiled code."""

_SHARE_OF_FREE_MEMORY = 0.8


@lru_cache(maxsize=1)
def _machine(second: int) -> tuple[int, int]:
    """The cores and the memory. Planning asks thousands of times, so they are read once a second."""
    return core_count(), int(_SHARE_OF_FREE_MEMORY * free_memory())


@dataclass(frozen=True)
class Resources:
    jobs: int = field(default_factory=lambda: _machine(int(time.monotonic()))[0])
    memory: int = field(default_factory=lambda: _machine(int(time.monotonic()))[1])
    checkpoint: Checkpoint | None = None
    scheduler: object = None
    scratch: Path | None = None

    def part(self, name: str) -> "Resources":
        """For one of several jobs that make up a request, each with its own checkpoint."""
        return replace(self, checkpoint=self.checkpoint and self.checkpoint.part(name))

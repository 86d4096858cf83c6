"""What a job may use."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from polyzoo.runtime.checkpoint import Checkpoint
from polyzoo.runtime.machine import core_count, free_memory

BASE_MEMORY = 2**28
"""What a process holds once it has loaded compiled code."""

_SHARE_OF_FREE_MEMORY = 0.8


@dataclass(frozen=True)
class Resources:
    jobs: int = field(default_factory=core_count)
    memory: int = field(default_factory=lambda: int(_SHARE_OF_FREE_MEMORY * free_memory()))
    checkpoint: Checkpoint | None = None
    scheduler: object = None
    scratch: Path | None = None

    def part(self, name: str) -> "Resources":
        """For one of several jobs that make up a request, each with its own checkpoint."""
        return replace(self, checkpoint=self.checkpoint and self.checkpoint.part(name))

"""Run the independent sweeps of a count, a few at once, and add up what they find."""

import time
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial

from polyzoo.errors import LimitError, PolyzooError
from polyzoo.methods.transfer.engine.advancing import FinishedShapes
from polyzoo.methods.transfer.engine.rule_set import RuleSet
from polyzoo.methods.transfer.parallel.local_workers import LocalWorkers
from polyzoo.methods.transfer.parallel.saving import save, saved
from polyzoo.methods.transfer.parallel.shards import Workers, sweep
from polyzoo.runtime import progress
from polyzoo.runtime.checkpoint import Alarm, Checkpoint
from polyzoo.runtime.machine import resident_memory, return_freed_blocks
from polyzoo.runtime.resources import BASE_MEMORY, Resources
from polyzoo.runtime.threads import Helpers, drained, in_parallel


class _Sweeps:
    def __init__(self, sweeps: Sequence[RuleSet], states: float, checkpoint: Checkpoint | None) -> None:
        self.sweeps, self.states, self.checkpoint = sweeps, states, checkpoint
        self.unstarted, self.visited = list(range(len(sweeps))), [0] * len(sweeps)
        self.failure: PolyzooError | None = None

    def _run(self, number: int, workers: Workers) -> FinishedShapes:
        rules, name, checkpoint, alarm = self.sweeps[number], f"sweep-{number}", self.checkpoint, Alarm()
        position = saved(checkpoint, name, rules, workers)
        is_unfinished = bool(position.batches)
        try:
            for _ in sweep(rules, position, workers):
                self.visited[number] = position.findings.visited
                if self.failure:
                    raise self.failure
                if checkpoint and alarm.rings():
                    save(checkpoint, name, position)
                    alarm = Alarm(time.monotonic() - alarm.last)
        except LimitError:
            if checkpoint:
                save(checkpoint, name, position)
            raise
        if checkpoint and is_unfinished:
            save(checkpoint, name, position)
        self.visited[number] = position.findings.visited
        return position.findings.totals

    def totals(
        self, at_once: int, new_workers: Callable[[], Workers], when_idle: Callable[[], None] = lambda: None
    ) -> FinishedShapes:
        """Each of a few threads leads one sweep after another."""

        def lead(_: int) -> FinishedShapes:
            totals: FinishedShapes = Counter()
            try:
                for number in drained(self.unstarted):
                    totals.update(self._run(number, new_workers()))
            except PolyzooError as failure:  # the others save their work and stop, before it is told
                self.failure = self.failure or failure
                self.unstarted.clear()
            when_idle()
            return totals

        with progress.task("Sweeping") as report:
            found = list(in_parallel(lead, range(at_once), at_once, lambda: report(sum(self.visited) / self.states)))
        if self.failure:
            raise self.failure
        return sum(found, Counter())


def run_sweeps(sweeps: Sequence[RuleSet], states: float, peak_bytes: float, resources: Resources) -> FinishedShapes:
    """`states` and `peak_bytes` estimate the whole work, and the memory of the largest sweep."""
    work = _Sweeps(sweeps, states, resources.checkpoint)
    if resources.scheduler is not None:
        from polyzoo.methods.transfer.parallel.cluster_workers import AT_ONCE, ClusterWorkers
        from polyzoo.runtime.cluster import connected

        with connected(resources.scheduler) as cluster:
            return work.totals(AT_ONCE, partial(ClusterWorkers, cluster, resources.memory))
    at_once = int(max(1, min(resources.jobs, (resources.memory - BASE_MEMORY) // max(1, peak_bytes))))
    return_freed_blocks()
    with closing(Helpers(resources.jobs, at_once)) as helpers:
        new_workers = partial(LocalWorkers, resources, helpers, at_once, peak_bytes, resident_memory())
        return work.totals(at_once, new_workers, helpers.join)

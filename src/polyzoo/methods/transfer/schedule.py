"""Run the independent sweeps of a count on all cores, and add up what they find."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from threading import Event, Semaphore
from typing import Any

from polyzoo import progress
from polyzoo.methods.method import Resources
from polyzoo.methods.threads import in_parallel
from polyzoo.methods.transfer.engine import Position, Tally, sweep
from polyzoo.methods.transfer.rules import Rules


def run_sweeps(sweeps: Sequence[Rules], expected_states: float, resources: Resources) -> Tally:
    """One sweep runs on each core. When sweeps run out, those left share their parts among the idle cores."""
    stop, idle = Event(), Semaphore(0)
    visited = [0] * len(sweeps)
    unstarted = list(range(len(sweeps)))
    helpers = ThreadPoolExecutor(resources.jobs)

    def shared(work: Callable[[Any], Any], parts: list[Any]) -> list[Any]:
        results: list[Any] = []

        def drain() -> None:
            while not stop.is_set():
                try:
                    part = parts.pop()
                except IndexError:
                    return
                results.append(work(part))
            raise CancelledError

        borrowed: list[Future[None]] = []
        while len(borrowed) < len(parts) - 1 and idle.acquire(blocking=False):
            borrowed.append(helpers.submit(drain))
        drain()
        for helper in borrowed:
            helper.result()
            idle.release()
        return results

    def run(number: int) -> Tally:
        position = Position()
        for _ in sweep(sweeps[number], position, shared):
            visited[number] = position.visited
        return position.tally

    def worker(_: int) -> Tally:
        tally: Tally = Counter()
        for number in _taken(unstarted):
            tally.update(run(number))
        idle.release()
        return tally

    total: Tally = Counter()
    try:
        with progress.task("Sweeping") as report:
            for tally in in_parallel(
                worker,
                range(resources.jobs),
                resources.jobs,
                lambda: report(min(0.99, sum(visited) / expected_states)),
            ):
                total.update(tally)
    finally:
        stop.set()
        helpers.shutdown(wait=False)
    return total


def _taken(numbers: list[int]) -> Iterator[int]:
    while True:
        try:
            yield numbers.pop()
        except IndexError:
            return

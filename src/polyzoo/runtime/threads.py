"""Run independent pieces on threads, while the calling thread stays free to hear Ctrl-C."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from itertools import islice
from threading import Condition, Event, Semaphore
from typing import TypeVar

Piece = TypeVar("Piece")
Result = TypeVar("Result")


def in_parallel(
    work: Callable[[Piece], Result],
    pieces: Iterable[Piece],
    jobs: int,
    tick: Callable[[], None] = lambda: None,
) -> Iterator[Result]:
    """The results, as they come. `tick` is called a few times a second meanwhile."""
    waiting = iter(pieces)
    running: set[Future[Result]] = set()
    pool = ThreadPoolExecutor(jobs)
    try:
        while running := running | {pool.submit(work, piece) for piece in islice(waiting, 2 * jobs - len(running))}:
            done, running = wait(running, timeout=0.25, return_when=FIRST_COMPLETED)
            tick()
            while done:
                yield done.pop().result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def in_pieces(work: Callable[[int, int], None], numbers: range, jobs: int) -> None:
    """Calls `work(first, stop)` for pieces that are as long as the range's step. A lone piece starts no thread."""

    def piece(first: int) -> None:
        work(first, min(first + numbers.step, numbers.stop))

    list(in_parallel(piece, numbers, jobs) if len(numbers) > 1 else map(piece, numbers))


def drained(items: list[Piece]) -> Iterator[Piece]:
    """From the last. Several threads may take from one list."""
    with suppress(IndexError):
        while True:
            yield items.pop()


class Helpers:
    """The cores that have no job of their own. A thread that has one borrows them, and joins them when it is done."""

    def __init__(self, jobs: int, busy: int) -> None:
        self.stop, self.idle, self.pool = Event(), Semaphore(max(0, jobs - busy)), ThreadPoolExecutor(jobs)

    def shared(self, work: Callable[[Piece], Result], pieces: list[Piece]) -> list[Result]:
        """Like `map`, but in any order, and it empties the list."""
        results: list[Result] = []

        def drain() -> None:
            for piece in drained(pieces):
                if self.stop.is_set():
                    raise CancelledError
                results.append(work(piece))

        borrowed: list[Future[None]] = []
        while len(borrowed) < len(pieces) - 1 and self.idle.acquire(blocking=False):
            borrowed.append(self.pool.submit(drain))
        drain()
        for helper in borrowed:
            helper.result()
            self.idle.release()
        return results

    def join(self) -> None:
        self.idle.release()

    def close(self) -> None:
        self.stop.set()
        self.pool.shutdown(wait=False)


class Allowance:
    """Threads wait their turn for a share of it. One that asks for more than all of it goes alone."""

    def __init__(self, total: float) -> None:
        self.total, self.taken, self.change = total, 0, Condition()

    @contextmanager
    def of(self, share: int) -> Iterator[None]:
        with self.change:
            self.change.wait_for(lambda: not self.taken or self.taken + share <= self.total)
            self.taken += share
        try:
            yield
        finally:
            with self.change:
                self.taken -= share
                self.change.notify_all()

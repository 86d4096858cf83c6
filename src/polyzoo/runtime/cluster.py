"""Work on dask.distributed. It moves the data, spills it to disk, and computes again what dies with a worker."""

import logging
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager
from functools import partial
from math import inf
from operator import itemgetter
from threading import Event, Lock
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from polyzoo.errors import InputError, PolyzooError, UnsupportedError
from polyzoo.runtime.progress import notice
from polyzoo.version import VERSION

if TYPE_CHECKING:
    from distributed import Client, Future

Piece = TypeVar("Piece")
Result = TypeVar("Result")

_CONNECT_SECONDS = 10
_PATIENCE_SECONDS = 2
_LOST = "The connection to the Dask scheduler was lost. Start it again; a checkpoint keeps the work that it has saved."


def _checked(version: str, work: Callable[..., Result], *arguments: object) -> Result:
    if version != VERSION:
        raise UnsupportedError(f"A worker has polyzoo {VERSION}, but this is {version}. Install the same on all.")
    return work(*arguments)


def _no_pieces() -> list[object]:
    return []


def _joined(join: Callable[[list[Piece]], Result], groups: Iterable[tuple[int, list[tuple[int, Piece]]]]) -> Result:
    return join([piece for _, numbered in groups for _, piece in numbered])


def _joined_whole(
    split: Callable[[Any], list[tuple[int, Piece]]], join: Callable[[list[Piece]], Result], *sources: object
) -> Result:
    return _joined(join, ((0, split(source)) for source in sources))


class Capacity(NamedTuple):
    threads: int
    threads_a_worker: int
    memory_a_worker: float


class Cluster:
    """Several threads may use it."""

    def __init__(self, client: "Client") -> None:
        self.client, self.is_closed, self.had_workers, self.lock = client, False, True, Lock()

    @contextmanager
    def _talking(self) -> Iterator[None]:
        if self.is_closed:
            raise CancelledError
        if self.client.status != "running":
            raise UnsupportedError(_LOST)
        try:
            yield
        except PolyzooError:
            raise
        except Exception as error:
            if self.client.status != "running" or "scheduler" in str(getattr(error, "reason", "")):
                raise UnsupportedError(_LOST) from error
            raise UnsupportedError(
                f"The cluster failed on a shard ({error!r}). Each worker needs polyzoo, and memory for one shard."
            ) from error

    def started(self, work: Callable[..., object], *sources: "Future") -> "Future":
        with self._talking():
            future: Future = self.client.submit(partial(_checked, VERSION, work), *sources, pure=False)
            return future

    def shuffled(
        self,
        sources: Sequence["Future"],
        split: Callable[[Any], list[tuple[int, Piece]]],
        groups: int,
        join: Callable[[list[Piece]], object],
    ) -> list["Future"]:
        """Each source is split into pieces, which name their groups, and each group is joined. Some may be empty."""
        from dask.bag import from_delayed
        from dask.bag.core import groupby_tasks
        from dask.delayed import delayed

        if groups == 1:
            return [self.started(partial(_joined_whole, split, join), *sources)]
        splitting, joining = (partial(_checked, VERSION, work) for work in (split, partial(_joined, join)))
        # The shuffle makes as many partitions as it is given. `Bag.groupby` would scramble the groups' numbers.
        partitions = [delayed(splitting)(source) for source in sources]
        partitions += (delayed(_no_pieces)() for _ in range(groups - len(sources)))
        grouped = groupby_tasks(from_delayed(partitions), itemgetter(0), hash=int)
        with self._talking():
            return list(self.client.compute([delayed(joining)(each) for each in grouped.to_delayed()]))

    def results(self, futures: Sequence["Future"]) -> list[Any]:
        for future in futures:
            has_ended = Event()
            future.add_done_callback(lambda _, event=has_ended: event.set())
            while not has_ended.wait(_PATIENCE_SECONDS):
                self._tell_if_deserted()
        with self._talking():
            return list(self.client.gather(futures))

    def _threads(self) -> list[int]:
        with self._talking():
            try:
                return list(self.client.nthreads(callback_timeout=_CONNECT_SECONDS).values())
            except OSError:
                raise UnsupportedError(_LOST) from None

    def _tell_if_deserted(self) -> None:
        has_workers = bool(self._threads())
        with self.lock:
            if self.had_workers and not has_workers:
                notice(f"The scheduler at {self.client.scheduler.address} has no workers. Waiting for one to join.")
            self.had_workers = has_workers

    def capacity(self) -> Capacity:
        threads = self._threads() or [1]
        with self._talking():
            workers = self.client.scheduler_info().get("workers", {}).values()
        return Capacity(sum(threads), max(threads), min((x["memory_limit"] or inf for x in workers), default=inf))


@contextmanager
def connected(scheduler: object) -> Iterator[Cluster]:
    """`scheduler` is an address, or a Client, which stays open."""
    try:
        import distributed
    except ImportError:
        raise UnsupportedError("A scheduler needs the extra 'cluster': pip install '.[cluster]'.") from None
    with ExitStack() as stack:
        if isinstance(scheduler, str):
            # Dask would log a lost connection with a traceback. It is reported here, in one line.
            (log := logging.getLogger("distributed.client")).addFilter(_has_no_traceback)
            stack.callback(log.removeFilter, _has_no_traceback)
            try:
                client = stack.enter_context(
                    distributed.Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
                )
            except (OSError, ValueError) as error:
                raise InputError(f"No Dask scheduler answers at '{scheduler}': {error}") from None
        elif isinstance(scheduler, distributed.Client):
            client = scheduler
        else:
            raise InputError("The scheduler must be an address or a distributed.Client.")
        # The piles of a checkpoint are sent within the graph, so that the scheduler can give them out again.
        stack.enter_context(warnings.catch_warnings())
        warnings.filterwarnings("ignore", "Sending large graph")
        cluster = Cluster(client)
        stack.callback(setattr, cluster, "is_closed", True)
        yield cluster


def _has_no_traceback(record: logging.LogRecord) -> bool:
    return not record.exc_info

"""Work on dask.distributed. It moves the data, spills it to disk, and computes again what dies with a worker."""

import logging
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager
from functools import partial
from math import ceil, inf
from threading import Event, Lock
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from polyzoo.errors import InputError, PolyzooError, UnsupportedError
from polyzoo.runtime.progress import notice
from polyzoo.version import VERSION

if TYPE_CHECKING:
    from dask.delayed import Delayed
    from distributed import Client, Future

Piece = TypeVar("Piece")
Result = TypeVar("Result")

_CONNECT_SECONDS = 10
_PATIENCE_SECONDS = 2
_RANGES_A_STAGE = 32
_LOST = "The connection to the Dask scheduler was lost. Start it again; a checkpoint keeps the work that it has saved."


def _checked(version: str, work: Callable[..., Result], *arguments: object) -> Result:
    if version != VERSION:
        raise UnsupportedError(f"A worker has polyzoo {VERSION}, but this is {version}. Install the same on all.")
    return work(*arguments)


def _dealt(ranges: Sequence[range], numbered: list[tuple[int, Piece]]) -> list[list[tuple[int, Piece]]]:
    return [[(group, piece) for group, piece in numbered if group in groups] for groups in ranges]


def _together(*parts: list[tuple[int, Piece]]) -> list[tuple[int, Piece]]:
    return [pair for part in parts for pair in part]


def _routed(holders: Sequence["Delayed"], groups: range) -> Iterator[list["Delayed"]]:
    """For each of the groups, some tasks that hold its pieces and no others.

    A task for each holder and each group would swamp the scheduler. So many groups are reached in stages: the pieces
    are dealt to a few ranges of groups, and those for each range are put together and dealt again.
    """
    from dask.delayed import delayed

    length = ceil(len(groups) / _RANGES_A_STAGE)
    ranges = [groups[start : start + length] for start in range(0, len(groups), length)]
    dealt = [list(delayed(partial(_dealt, ranges), nout=len(ranges))(holder)) for holder in holders]
    for place, these in enumerate(ranges):
        parts = [each[place] for each in dealt]
        if len(these) == 1:
            yield parts
        else:
            bundles = (parts[start : start + _RANGES_A_STAGE] for start in range(0, len(parts), _RANGES_A_STAGE))
            yield from _routed([delayed(_together)(*bundle) for bundle in bundles], these)


def _joined(join: Callable[[list[Piece]], Result], *parts: list[tuple[int, Piece]]) -> Result:
    return join([piece for _, piece in _together(*parts)])


def _joined_whole(
    split: Callable[[Any], list[tuple[int, Piece]]], join: Callable[[list[Piece]], Result], *sources: object
) -> Result:
    return _joined(join, *map(split, sources))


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
        from dask.delayed import delayed

        if groups == 1:
            return [self.started(partial(_joined_whole, split, join), *sources)]
        splitting, joining = (delayed(partial(_checked, VERSION, work)) for work in (split, partial(_joined, join)))
        routed = _routed([splitting(source) for source in sources], range(groups))
        with self._talking():
            return list(self.client.compute([joining(*parts) for parts in routed]))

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
            workers = self.client.scheduler_info(n_workers=-1).get("workers", {}).values()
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
        # The batches of a checkpoint are sent within the graph, so that the scheduler can give them out again.
        stack.enter_context(warnings.catch_warnings())
        warnings.filterwarnings("ignore", "Sending large graph")
        cluster = Cluster(client)
        stack.callback(setattr, cluster, "is_closed", True)
        yield cluster


def _has_no_traceback(record: logging.LogRecord) -> bool:
    return not record.exc_info

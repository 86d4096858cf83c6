"""Independent pieces on dask.distributed, which runs a piece again if its worker dies."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack
from typing import Any, TypeVar

from polyzoo.errors import InputError, PolyzooError, UnsupportedError
from polyzoo.version import VERSION

Piece = TypeVar("Piece")
Result = TypeVar("Result")

_CONNECT_SECONDS = 10


def _checked(work: Callable[[Piece], Result], piece: Piece, version: str) -> Result:
    if version != VERSION:
        raise UnsupportedError(f"A worker has polyzoo {VERSION}, but this is {version}. Install the same on all.")
    return work(piece)


def on_cluster(
    scheduler: Any, work: Callable[[Piece], Result], pieces: Mapping[int, Piece]
) -> Iterator[tuple[int, Result]]:
    """The numbered results, as they come. `scheduler` is an address, or a Client, which stays open."""
    try:
        import distributed
    except ImportError:
        raise UnsupportedError("A scheduler needs the extra 'cluster': pip install '.[cluster]'.") from None
    with ExitStack() as stack:
        client = scheduler
        if isinstance(scheduler, str):
            try:
                client = stack.enter_context(
                    distributed.Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
                )
            except (OSError, ValueError) as error:
                raise InputError(f"No Dask scheduler answers at '{scheduler}': {error}") from None
        elif not isinstance(scheduler, distributed.Client):
            raise InputError("The scheduler must be an address or a distributed.Client.")
        futures = {client.submit(_checked, work, piece, VERSION, pure=False): n for n, piece in pieces.items()}
        stack.callback(client.cancel, list(futures))
        for future in distributed.as_completed(futures, loop=client.loop):
            try:
                yield futures[future], future.result()
            except PolyzooError:
                raise
            except Exception as error:
                raise UnsupportedError(
                    f"The cluster failed on a piece ({error!r}). Each worker needs polyzoo, and memory for one piece."
                ) from error

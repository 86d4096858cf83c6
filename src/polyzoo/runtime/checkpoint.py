"""A folder that keeps the state of one long job, so that the same command can go on after any interruption.

Each record is one file, written beside its place and then renamed:

    polyzoo checkpoint 3            the format's version; the earlier ones differ in the records of sweeps alone
    {"request": …, "about": …, "arrays": [[dtype, shape], …]}
    <SHA-256 of those two lines, in hex>
    <the arrays' bytes> <SHA-256 of those bytes>
"""

import json
import os
import time
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from glob import escape
from hashlib import sha256
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from polyzoo.errors import InputError
from polyzoo.runtime.progress import notice

if TYPE_CHECKING:
    from polyzoo.runtime.compiled import Array

Json = dict[str, Any]

FORMAT_VERSION = 3
SAVE_SECONDS = 60.0
_QUICK_SAVE_SECONDS = 5

_MAGIC, _SUFFIX = b"polyzoo checkpoint ", ".checkpoint"


class Alarm:
    """Rings when it is time to save again.

    That is later if saving took long, so that it never takes most of the time.
    """

    def __init__(self, saving_seconds: float = 0) -> None:
        self.last, self.saving_seconds = time.monotonic(), saving_seconds

    def rings(self) -> bool:
        if due := time.monotonic() - self.last >= SAVE_SECONDS * max(1, self.saving_seconds / _QUICK_SAVE_SECONDS):
            self.last = time.monotonic()
        return due


class Checkpoint:
    def __init__(self, folder: Path, request: Mapping[str, object], prefix: str = "") -> None:
        self.folder, self.request, self.prefix = folder, json.loads(json.dumps(request)), prefix

    def part(self, name: str) -> "Checkpoint":
        """For one of several jobs that make up the request."""
        return Checkpoint(self.folder, self.request, f"{self.prefix}{name}-")

    def _path(self, name: str, suffix: str = _SUFFIX) -> Path:
        return self.folder / f"{self.prefix}{name}{suffix}"

    def _header(self, file: IO[bytes]) -> Json | None:
        """None if it is damaged."""
        first, second = file.readline(100), file.readline(2**28)
        if file.readline(100).strip() != sha256(first + second).hexdigest().encode():
            return None
        if first not in (_MAGIC + b"%d\n" % version for version in range(1, FORMAT_VERSION + 1)):
            raise InputError(
                f"The checkpoint in '{self.folder}' is from a later polyzoo. Upgrade, or use another folder."
            )
        header: Json = json.loads(second)
        if header["request"] != self.request:
            told = ", ".join(f"{key} {value}" for key, value in header["request"].items())
            raise InputError(f"'{self.folder}' holds the checkpoint of another request ({told}). Use another folder.")
        return header

    def refuse_others(self) -> None:
        for path in self.folder.glob(f"*{_SUFFIX}"):
            with path.open("rb") as file:
                self._header(file)

    def size(self) -> int:
        """Of the whole folder's records, in bytes."""
        return sum(path.stat().st_size for path in self.folder.glob(f"*{_SUFFIX}"))

    def shares_a_disk(self, folder: Path) -> bool:
        return folder.exists() and folder.stat().st_dev == self.folder.stat().st_dev

    def has(self, beginning: str) -> bool:
        """Whether the name of some record begins so."""
        return any(self.folder.glob(f"{escape(self.prefix + beginning)}*{_SUFFIX}"))

    def load(self, name: str, is_expected: bool = False) -> tuple[Json, list["Array"]] | None:
        import numpy as np

        path = self._path(name)
        if not path.exists():
            if is_expected:
                notice(f"The checkpoint file '{path}' is missing. Its work is done again.")
            return None
        with path.open("rb") as file:
            if header := self._header(file):
                arrays, digest = [np.empty(shape, dtype) for dtype, shape in header["arrays"]], sha256()
                for array in arrays:
                    file.readinto(flat := array.reshape(-1).view(np.uint8).data)
                    digest.update(flat)
                if file.read(100) == digest.digest():
                    return header["about"], arrays
        notice(f"The checkpoint file '{path}' is damaged. Its work is done again.")
        return None

    def save(self, name: str, about: Mapping[str, object], arrays: Sequence["Array"] = ()) -> None:
        header = {"request": self.request, "about": about, "arrays": [[a.dtype.str, a.shape] for a in arrays]}
        lines = _MAGIC + b"%d\n" % FORMAT_VERSION + json.dumps(header).encode() + b"\n"
        draft, digest = self._path(name, f"{_SUFFIX}.part"), sha256()
        try:
            with draft.open("wb") as file:
                file.write(lines + sha256(lines).hexdigest().encode() + b"\n")
                for array in arrays:
                    file.write(flat := array.reshape(-1).view("u1").data)
                    digest.update(flat)
                file.write(digest.digest())
                file.flush()
                os.fsync(file.fileno())
            draft.replace(self._path(name))
        except OSError as error:
            with suppress(OSError):
                draft.unlink()
            raise InputError(
                f"Cannot write to the checkpoint '{self.folder}': {error.strerror}. Earlier work there is whole, "
                "so make room and run the same command again."
            ) from None

    def discard(self, beginning: str, but: Collection[str]) -> None:
        """The records whose names begin so, and their drafts."""
        for path in set(self.folder.glob(f"{escape(self.prefix + beginning)}*")) - set(map(self._path, but)):
            with suppress(OSError):
                path.unlink()


@contextmanager
def opened(folder: object, request: Mapping[str, object]) -> Iterator[Checkpoint | None]:
    """The folder's checkpoint, locked against other runs. The system frees the lock if this process dies."""
    if folder is None:
        yield None
        return
    if not isinstance(folder, str | os.PathLike):
        raise InputError("The checkpoint must be the path of a folder.")
    from filelock import FileLock, Timeout

    checkpoint = Checkpoint(Path(folder), request)
    lock = FileLock(checkpoint.folder / "polyzoo.lock", timeout=0)
    try:
        checkpoint.folder.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise InputError(
            f"Another run is using the checkpoint '{folder}'. Wait for it, or use another folder."
        ) from None
    except OSError as error:
        raise InputError(f"Cannot use '{folder}' as a checkpoint folder: {error.strerror}.") from None
    try:
        checkpoint.refuse_others()
        yield checkpoint
    finally:
        lock.release()

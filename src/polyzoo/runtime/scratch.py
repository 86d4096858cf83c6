"""Room on disk for what memory cannot hold. The files have no names, so the system frees them however a job ends."""

import shutil
import tempfile
import weakref
from dataclasses import dataclass
from pathlib import Path
from threading import Lock
from typing import TYPE_CHECKING

from polyzoo.errors import InputError, LimitError

if TYPE_CHECKING:
    from polyzoo.runtime.compiled import Array


def scratch_folder(chosen: Path | None) -> Path:
    return chosen or Path(tempfile.gettempdir())


def free_disk(chosen: Path | None) -> int:
    try:
        return shutil.disk_usage(scratch_folder(chosen)).free
    except OSError:
        return 0


def prepared(folder: Path) -> Path:
    """Made if it is missing, and tried."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise InputError(f"Cannot use '{folder}' as a scratch folder: {error.strerror}.") from None
    return folder


class ScratchFile:
    """Several threads may use it. It is freed with the last of its stretches."""

    def __init__(self, chosen: Path | None) -> None:
        self.folder, self.lock, self.end = scratch_folder(chosen), Lock(), 0
        try:
            self.file = tempfile.TemporaryFile(dir=self.folder, buffering=0)  # noqa: SIM115
        except OSError as error:
            raise self._failure(error) from None
        weakref.finalize(self, self.file.close)

    def _failure(self, error: OSError) -> LimitError:
        return LimitError(
            f"Cannot write to the scratch folder '{self.folder}': {error.strerror}. Make room, or name another with "
            "`scratch`. A checkpoint keeps the work that it has saved."
        )

    def written(self, data: "Array") -> "Stretch":
        with self.lock:
            start, rest = self.file.seek(self.end), data.data
            try:
                while rest:
                    rest = rest[self.file.write(rest) :]
            except OSError as error:
                raise self._failure(error) from None
            self.end += len(data)
        return Stretch(self, start)

    def read(self, start: int, stop: int) -> "Array":
        import numpy as np

        data = np.empty(stop - start, np.uint8)
        with self.lock:
            rest = data.data
            self.file.seek(start)
            while rest:
                if not (length := self.file.readinto(rest)):
                    raise LimitError(f"A scratch file in '{self.folder}' lost its end.")
                rest = rest[length:]
        return data


@dataclass(frozen=True)
class Stretch:
    """Bytes that were written, which a slice reads back."""

    file: ScratchFile
    start: int

    def __getitem__(self, part: slice, /) -> "Array":
        return self.file.read(self.start + part.start, self.start + part.stop)

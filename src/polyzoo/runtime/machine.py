"""The cores and the memory that this process may use, in a container, in a batch job and under `ulimit` too."""

import ctypes
import os
import platform
import sys
from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from math import ceil
from pathlib import Path

import psutil

_CGROUPS, _MEMBERSHIP = Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")
_QUOTA_FILES = (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"])
_MEMORY_FILES = (
    ("memory.max", "memory.current", "inactive_file"),
    ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
)
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _LARGEST_KEPT = -1, -3, 30 << 20


def _groups(cgroups: Path, membership: Path, controller: str) -> list[Path]:
    """This process's control group and all above it, since the limits of each apply. SLURM nests a job's deeply.

    A line of `membership` reads `0::/path` in version 2 of cgroups, and `4:memory:/path` in version 1.
    """
    found = [cgroups, cgroups / controller]
    with suppress(OSError, ValueError):
        for line in membership.read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                root, inner = cgroups / controller if controllers else cgroups, Path(path.lstrip("/"))
                found += (root / each for each in (inner, *inner.parents))
    return list(dict.fromkeys(found))


def core_count(cgroups: Path = _CGROUPS, membership: Path = _MEMBERSHIP) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    for group, files in product(_groups(cgroups, membership, "cpu"), _QUOTA_FILES):
        try:
            quota, period = (int(word) for file in files for word in (group / file).read_text().split())
        except (OSError, ValueError):  # no such version of cgroups, or no limit
            continue
        if quota > 0:
            cores = min(cores, ceil(quota / period))
    return cores


def _room_in_groups(cgroups: Path, membership: Path) -> Iterator[int]:
    for group, (limit, usage, cache) in product(_groups(cgroups, membership, "memory"), _MEMORY_FILES):
        try:
            room = int((group / limit).read_text()) - int((group / usage).read_text())
        except (OSError, ValueError):  # no such version of cgroups, or no limit
            continue
        stat = group / "memory.stat"
        details = dict(line.split() for line in stat.read_text().splitlines()) if stat.exists() else {}
        yield room + int(details.get(cache, 0))


def _room_under_ulimit() -> Iterator[int]:
    """`ulimit -v` and `ulimit -d` count the addresses that are reserved, whether or not they are used."""
    if sys.platform == "linux":
        import resource

        used = psutil.Process().memory_info()
        for kind, taken in (resource.RLIMIT_AS, used.vms), (resource.RLIMIT_DATA, used.data):
            if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                yield limit - taken


def free_memory(cgroups: Path = _CGROUPS, membership: Path = _MEMBERSHIP) -> int:
    rooms = [int(psutil.virtual_memory().available), *_room_in_groups(cgroups, membership), *_room_under_ulimit()]
    return max(0, min(rooms))


def keep_freed_blocks() -> None:
    """Have glibc reuse them. Else each step of a sweep faults its pages in again, most of all in a Dask worker."""
    if platform.libc_ver()[0] == "glibc":
        set_option = ctypes.CDLL(None).mallopt
        set_option(_M_MMAP_THRESHOLD, _LARGEST_KEPT)
        set_option(_M_TRIM_THRESHOLD, 2 * _LARGEST_KEPT)


def return_freed_blocks() -> None:
    """To the system. By itself, glibc holds on to any freed block that lies below one in use."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).malloc_trim(0)


def resident_memory() -> int:
    return int(psutil.Process().memory_info().rss)


def in_bytes(size: float) -> str:
    """A rough size in words.

    >>> in_bytes(3 * 2**29)
    '1.5 GiB'
    """
    for unit, factor in ("TiB", 2**40), ("GiB", 2**30):
        if size >= factor:
            return f"{size / factor:.3g} {unit}"
    return f"{size / 2**20:.0f} MiB"

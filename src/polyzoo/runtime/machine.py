"""The cores and the memory that this process may use, inside a container too."""

import ctypes
import os
import platform
from math import ceil
from pathlib import Path

import psutil

_CGROUPS = Path("/sys/fs/cgroup")
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _LARGEST_KEPT = -1, -3, 30 << 20


def core_count(cgroups: Path = _CGROUPS) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    for files in ["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"]:
        try:
            quota, period = (int(word) for file in files for word in (cgroups / file).read_text().split())
        except (OSError, ValueError):  # no such version of cgroups, or no limit
            continue
        if quota > 0:
            cores = min(cores, ceil(quota / period))
    return cores


def free_memory(cgroups: Path = _CGROUPS) -> int:
    free = int(psutil.virtual_memory().available)
    for folder, limit, usage, cache in (
        (cgroups, "memory.max", "memory.current", "inactive_file"),
        (cgroups / "memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
    ):
        try:
            room = int((folder / limit).read_text()) - int((folder / usage).read_text())
        except (OSError, ValueError):  # no such version of cgroups, or no limit
            continue
        stat = folder / "memory.stat"
        details = dict(line.split() for line in stat.read_text().splitlines()) if stat.exists() else {}
        free = min(free, room + int(details.get(cache, 0)))
    return free


def keep_freed_blocks() -> None:
    """Have glibc reuse them. Else each step of a sweep faults its pages in again, most of all in a Dask worker."""
    if platform.libc_ver()[0] == "glibc":
        set_option = ctypes.CDLL(None).mallopt
        set_option(_M_MMAP_THRESHOLD, _LARGEST_KEPT)
        set_option(_M_TRIM_THRESHOLD, 2 * _LARGEST_KEPT)


def in_bytes(size: float) -> str:
    """A rough size in words.

    >>> in_bytes(3 * 2**29)
    '1.5 GiB'
    """
    for unit, factor in ("TiB", 2**40), ("GiB", 2**30):
        if size >= factor:
            return f"{size / factor:.3g} {unit}"
    return f"{size / 2**20:.0f} MiB"

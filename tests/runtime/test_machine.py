import os
import re
import subprocess
import sys

import pytest

from polyzoo import InputError, LimitError, count
from polyzoo.methods.transfer.parallel import local_workers
from polyzoo.runtime.machine import core_count, free_memory


def test_memory_limits(monkeypatch):
    with pytest.raises(LimitError, match=r"would need about .* The most that fits is `n=\d\d`"):
        count("all", n=46, max_memory="270M")
    with pytest.raises(InputError, match="memory size"):
        count("all", max_memory="lots")
    monkeypatch.setattr(local_workers, "_LEAST_COPIES_OF_A_SHARD", 10**6)
    with pytest.raises(LimitError, match="outgrew"):
        count("all", n=46, max_memory="400M")


def test_a_containers_limit_is_honoured(tmp_path):
    for name, text in ("max", "1000000"), ("current", "400000"), ("stat", "inactive_file 50000\n"):
        (tmp_path / f"memory.{name}").write_text(text)
    assert free_memory(tmp_path) == 650_000
    (tmp_path / "memory.max").write_text("max")
    assert free_memory(tmp_path) > 10**7


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({"cpu.max": "250000 100000\n"}, 3),
        ({"cpu.max": "20000 100000\n"}, 1),
        ({"cpu.max": "max 100000\n"}, 64),
        ({"cpu/cpu.cfs_quota_us": "400000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 4),
        ({"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, 64),
    ],
)
def test_a_containers_quota_of_cores_is_honoured(files, cores, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda process: range(64), raising=False)
    (tmp_path / "cpu").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert core_count(tmp_path) == cores


@pytest.mark.parametrize(
    ("line", "folder", "names"),
    [
        ("0::/slurm/job_7/step_0", "slurm/job_7", ("max", "current")),
        ("4:memory:/slurm/job_7/step_0", "memory/slurm/job_7", ("limit_in_bytes", "usage_in_bytes")),
    ],
)
def test_the_limit_of_a_group_further_up_is_honoured(line, folder, names, tmp_path):
    (tmp_path / folder / "step_0").mkdir(parents=True)
    for name, text in zip(names, ("1000000", "400000"), strict=True):
        (tmp_path / folder / f"memory.{name}").write_text(text)
    (tmp_path / "membership").write_text(f"{line}\n")
    assert free_memory(tmp_path, tmp_path / "membership") == 600_000


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces it")
def test_a_job_past_ulimit_is_refused():
    command = f"ulimit -v 1500000; exec {sys.executable} -m polyzoo count column-convex --by area,width -n 3000"
    ended = subprocess.run(["bash", "-c", command], capture_output=True, text=True, check=False)
    assert ended.returncode == 2 and re.search(r"may use (1\.\d+ GiB|\d+ MiB)", ended.stderr)


def test_running_out_of_memory_is_one_error(cli, monkeypatch):
    monkeypatch.setattr("polyzoo.api.count.counted", lambda *arguments: bytes(2**60))
    assert cli("count", "all") == (2, "", "Error: The job ran out of memory. Ask for less, or allow it more.\n")

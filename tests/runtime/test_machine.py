import os

import pytest

from polyzoo import InputError, LimitError, count
from polyzoo.families.frontier import local_crew
from polyzoo.runtime.machine import core_count, free_memory


def test_memory_limits(monkeypatch):
    with pytest.raises(LimitError, match=r"would need about .* The most that fits is `n=\d\d`"):
        count("all", n=46, max_memory="270M")
    with pytest.raises(InputError, match="memory size"):
        count("all", max_memory="lots")
    monkeypatch.setattr(local_crew, "_LEAST_COPIES_OF_A_SHARD", 10**6)
    with pytest.raises(LimitError, match="outgrew"):
        count("all", n=36, max_memory="400M")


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

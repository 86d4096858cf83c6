import json
import os
import shutil
import signal
import subprocess
import sys
import threading
from functools import partial

import pytest
from reference import DATA, published
from watching import wait_for

from polyzoo import count
from polyzoo.methods.transfer.parallel import cluster_workers
from polyzoo.runtime import checkpoint
from polyzoo.runtime.cluster import connected

ALL = published("all")


def spilled(dask_worker):
    return dask_worker.data.cumulative_metrics.get(("disk-write", "count"), 0)


def test_a_cluster_with_little_memory_whose_workers_come_and_go(cli, tmp_path, monkeypatch):
    from dask import config
    from distributed import Client, LocalCluster

    monkeypatch.setattr(cluster_workers, "LEAST_SHARD", 15_000)
    monkeypatch.setattr(cluster_workers, "SHARDS_A_THREAD", 8)
    monkeypatch.setattr(checkpoint, "SAVE_SECONDS", 0.05)
    with (
        config.set({"distributed.worker.memory.target": 2e-5, "temporary-directory": str(tmp_path / "dask")}),
        LocalCluster(
            n_workers=2, threads_per_worker=1, memory_limit="1GB", host="127.0.0.1", dashboard_address=None
        ) as cluster,
        Client(cluster) as client,
    ):
        victim = min(client.run(os.getpid).values())

        def kill_one_and_add_one():
            wait_for(lambda: list(tmp_path.glob("*-pile-*-1.checkpoint")))  # a sweep has several shards
            os.kill(victim, signal.SIGKILL)
            cluster.scale(3)

        (killer := threading.Thread(target=kill_one_and_add_one)).start()
        assert count("all", n=22, scheduler=client, checkpoint=tmp_path).sequence() == ALL[:22]
        killer.join()
        client.wait_for_workers(3, timeout=120)
        assert victim not in client.run(os.getpid).values() and any(client.run(spilled).values())
        monkeypatch.undo()
        out = cli("count", "polygon", "-n", 14, "--scheduler", cluster.scheduler_address, "--format", "bfile").out
        assert out.split()[-1] == str(published("polygon")[13])
        assert count("free", n=16, scheduler=client).terms == count("free", n=16).terms
        monkeypatch.setattr(cluster_workers, "LEAST_SHARD", 2000)
        folder = shutil.copytree(DATA / "checkpoint-3" / "across", tmp_path / "across")
        by_sites = "all", "full-site-perimeter", 24
        assert count(*by_sites, scheduler=client).terms == count(*by_sites).terms
        assert count("all", n=16, method="transfer", scheduler=client, checkpoint=folder).sequence() == ALL[:16]
        monkeypatch.undo()
        folder = shutil.copytree(DATA / "checkpoint-2" / "all", tmp_path / "all")
        assert count("all", n=18, method="transfer", scheduler=client, checkpoint=folder).sequence() == ALL[:18]
        for text, by, n, lattice, method in [
            ("free", "area", 11, "cubic", None),
            ("tree", "area,leaves", 9, str(DATA / "lattice-1" / "diamond.json"), "exhaustive"),
            ("all", "area", 14, "bonds(kagome)", "transfer"),
            ("polygon & width <= 5", "area", 12, "square", "exhaustive"),
        ]:
            asked = partial(count, text, by, n, lattice=lattice, method=method)
            assert asked(scheduler=client, checkpoint=tmp_path / f"{text}{n}").terms == asked().terms


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGTERM])
def test_a_scheduler_with_no_workers_that_then_dies(ending, tmp_path):
    file = tmp_path / "scheduler.json"
    start = ["-m", "distributed.cli.dask_scheduler", "--host", "127.0.0.1", "--port", "0", "--no-dashboard"]
    start += ["--dashboard-address", "127.0.0.1:0", "--scheduler-file", file]
    with subprocess.Popen([sys.executable, *start], stderr=subprocess.DEVNULL) as scheduler:
        try:
            wait_for(lambda: file.exists() and file.read_text().endswith("}"))
            command = [
                "-m",
                "polyzoo",
                "count",
                "all",
                "-n",
                "20",
                "--scheduler",
                json.loads(file.read_text())["address"],
            ]
            with subprocess.Popen([sys.executable, *command], stderr=subprocess.PIPE, text=True) as counting:
                assert any("has no workers" in line for line in counting.stderr)
                scheduler.send_signal(ending)
                rest = counting.stderr.read()
        finally:
            scheduler.kill()
    assert counting.returncode == 2
    assert "scheduler was lost" in rest and "Traceback" not in rest


def test_many_workers_and_many_groups():
    from distributed import Client, LocalCluster

    options = {"processes": False, "threads_per_worker": 1, "dashboard_address": None}
    with (
        LocalCluster(n_workers=6, memory_limit=2**33, **options) as local,
        Client(local) as client,
        connected(client) as cluster,
    ):
        for worker in list(local.scheduler.workers.values()):  # wherever it stands in the scheduler's list
            worker.memory_limit = 2**32
            assert cluster.capacity() == (6, 1, 2**32)
            worker.memory_limit = 2**33
        sources = [cluster.started(lambda first=first: range(first, 210, 3)) for first in range(3)]
        groups = cluster.shuffled(sources, lambda numbers: [(n % 70, n) for n in numbers], 71, sorted)
        assert cluster.results(groups) == [*([n, n + 70, n + 140] for n in range(70)), []]

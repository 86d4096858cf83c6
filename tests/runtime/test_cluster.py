import json
import os
import signal
import subprocess
import sys
import threading

import pytest
from reference import published
from watching import saved, wait_for

from polyzoo import count

ALL = published("all")


def test_a_cluster_survives_the_death_of_a_worker(cli, tmp_path):
    from distributed import Client, LocalCluster

    with (
        LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster,
        Client(cluster) as client,
    ):
        victim = min(client.run(os.getpid).values())

        def kill():
            wait_for(lambda: len(saved(tmp_path)) >= 12)
            os.kill(victim, signal.SIGKILL)

        (killer := threading.Thread(target=kill)).start()
        assert count("all", n=31, scheduler=client, checkpoint=tmp_path).sequence() == ALL[:31]
        killer.join()
        assert victim not in client.run(os.getpid).values()
        out = cli("count", "polygon", "-n", 18, "--scheduler", cluster.scheduler_address, "--format", "bfile").out
        assert out.split()[-1] == str(published("polygon")[17])
        assert count("free", n=16, scheduler=client).terms == count("free", n=16).terms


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

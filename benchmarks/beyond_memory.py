"""One count in memory and through the disk, and one on Dask workers of one thread each."""

from distributed import LocalCluster
from harness import heading, measure, polyzoo, row

if __name__ == "__main__":
    polyzoo("count", "all", "-n", 44, "--max-memory", "290M")  # compiles
    heading()
    assert measure("count", "all", "-n", 56).out == measure("count", "all", "-n", 56, "--max-memory", "600MB").out
    answers = set()
    for workers in 1, 2:
        with LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
            run = polyzoo("count", "all", "-n", 54, "--scheduler", cluster.scheduler_address)
            answers.add(row(f"`count all -n 54 --scheduler …`, {workers} worker(s)", run).out)
    assert len(answers) == 1

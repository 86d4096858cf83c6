"""Other lattices and kinds of shape. Each count is compared with the published terms in the tests."""

import json
from pathlib import Path

from harness import heading, measure, polyzoo

RECORDS = json.loads((Path(__file__).parent.parent / "tests" / "data" / "lattices.json").read_text())


def checked(record, n):
    arguments = ["--by", record["by"]] * (record["by"] != "area") + ["--lattice", record["lattice"]] * (
        record["lattice"] != "square"
    )
    run = measure("count", record["class"], *arguments, "-n", n, "--format", "csv")
    found = {tuple(map(int, line.split(","))) for line in run.out.splitlines()[1:]}
    last = min(n, record["terms"][-1][0])
    assert {x for x in found if x[0] <= last and x[-1]} == {
        x for row in record["terms"] if (x := tuple(map(int, row)))[0] <= last and x[-1]
    }
    return run


polyzoo("count", "free", "-n", 14, "--lattice", "polyhex")  # compiles
polyzoo("count", "tree", "-n", 20)
heading()
for record in RECORDS:
    checked(record, record["n"])
measure("count", "column-convex", "--lattice", "polyhex", "-n", 1000)

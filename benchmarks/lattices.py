"""Other lattices and kinds of shape. Each count is compared with the published terms in the tests.

python benchmarks/lattices.py          the published series, each to its size
python benchmarks/lattices.py --far    the longest counts
"""

import json
import sys
from pathlib import Path

from harness import heading, measure, polyzoo

RECORDS = json.loads((Path(__file__).parent.parent / "tests" / "data" / "lattices.json").read_text())
FAR = {("all", "polyhex"): 30, ("all", "polyiamond"): 48, ("all", "king"): 21, ("tree", "square"): 36}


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
    if "--far" not in sys.argv:
        checked(record, record["n"])
    elif (n := FAR.get((record["class"], record["lattice"]))) and record["by"] == "area":
        smaller, larger = checked(record, n - 4), checked(record, n)
        print(f"| growth a term | | {(larger.core_seconds / smaller.core_seconds) ** 0.25:.2f} | |")
if "--far" not in sys.argv:
    measure("count", "column-convex", "--lattice", "polyhex", "-n", 1000)

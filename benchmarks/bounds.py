"""Proved bounds on growth constants. The certificates stay in a folder, if one is named."""

import json
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from harness import heading, polyzoo, row

PLANE = "square", "triangular", "honeycomb", "king"


def bound(*arguments):
    run = polyzoo("bound", *arguments, "--format", "json")
    found = json.loads(run.out)
    side = f"≥ {found['lower']}" if "lower" in found else f"≤ {found['upper']}"
    shown = " ".join(map(str, arguments)).split(" --certificate")[0]
    row(f"`bound {shown}`: {side}, {found['states']:,} states", run)


for lattice in "square", "cubic":  # compiles
    polyzoo("bound", "all", "--upper", "--states", 5, "--lattice", lattice)
polyzoo("bound", "partially-directed", "--cylinder", 5)
polyzoo("bound", "all", "--cylinder", 5)
polyzoo("bound", "all", "--lower", "--states", 100)
heading()
with TemporaryDirectory() as scratch:
    for lattice in *PLANE, "cubic":
        proof = Path(*sys.argv[1:2] or [scratch], f"{lattice}-upper.json.bz2")
        bound("all", "--upper", "--lattice", lattice, "--certificate", proof)
    row("`verify` on the last certificate", polyzoo("verify", proof))
for lattice in PLANE:
    bound("all", "--lower", "--lattice", lattice)
bound("all", "--cylinder", 18)
bound("partially-directed", "--cylinder", 22)

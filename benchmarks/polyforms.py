"""Counts on periodic graphs. Each is compared with the published terms in the tests.

python benchmarks/polyforms.py                    on all cores
python benchmarks/polyforms.py --peer PROGRAM     fixed polycubes on one core, beside a program that counts 15 cells
"""

import argparse
import json
import re
from pathlib import Path

from harness import heading, measure, numbers, polyzoo, row, timed

PUBLISHED = json.loads((Path(__file__).parent.parent / "tests" / "data" / "periodic.json").read_text())
JOBS = [
    ("all", "polycube", 15),
    ("free", "polycube", 15),
    ("tree", "polycube", 12),
    ("all", "hypercubic(4)", 13),
    ("all", "bonds(square)", 24),
    ("free", "bonds(square)", 17),
    ("free", "polykite", 25),
    ("free", "polyknight", 11),
]


def checked(text, lattice, n, *more):
    polyzoo("count", text, "--lattice", lattice, "-n", n - 2)  # compiles
    run = measure("count", text, "--lattice", lattice, "-n", n, *more, "--format", "bfile")
    (record,) = (each for each in PUBLISHED if (each["class"], each["lattice"]) == (text, lattice))
    assert list(numbers(run.out).values()) == list(map(int, record["terms"][:n]))
    return run


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--peer")
peer = parser.parse_args().peer
heading()
if peer:
    ours = checked("all", "polycube", 15, "--jobs", 1)
    assert str(numbers(ours.out)[15]) in re.sub(",", "", row("the peer", timed([peer])).out)
else:
    for job in JOBS:
        checked(*job)

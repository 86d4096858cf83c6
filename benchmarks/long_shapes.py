"""The counts that come from long shapes, beside an earlier version of polyzoo that swept all shapes.

python benchmarks/long_shapes.py --earlier FOLDER    both versions, on one core; FOLDER is that version's `src`
python benchmarks/long_shapes.py                     this version alone, further and on all cores
"""

import argparse
import os
from unittest.mock import patch

from harness import heading, measure, polyzoo

BOTH = [
    ("all", "square", 42),
    ("tree", "square", 40),
    ("polygon", "square", 32),
    ("all", "polyhex", 30),
    ("all", "polyiamond", 48),
    ("all", "king", 25),
    ("symmetric(vertical-axis)", "square", 44),
]
FURTHER = [("all", "square", 48), ("tree", "square", 52), ("all", "king", 30), ("free", "square", 50)]


def on_one_core(text, lattice, n):
    polyzoo("count", text, "--lattice", lattice, "-n", n * 3 // 4)  # compiles
    return polyzoo("count", text, "--lattice", lattice, "-n", n, "--jobs", 1, "--format", "bfile")


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--earlier")
if earlier := parser.parse_args().earlier:
    print("| class | lattice | area | core-seconds | earlier | ratio |\n|---|---|--:|--:|--:|--:|")
    for job in BOTH:
        ours = on_one_core(*job)
        with patch.dict(os.environ, PYTHONPATH=earlier):
            theirs = on_one_core(*job)
        assert ours.out == theirs.out
        figures = f"{ours.core_seconds:.1f} | {theirs.core_seconds:.1f} | {theirs.core_seconds / ours.core_seconds:.1f}"
        print(f"| `{job[0]}` | {job[1]} | {job[2]} | {figures} |", flush=True)
else:
    polyzoo("count", "free", "-n", 36)  # compiles
    polyzoo("count", "all", "--lattice", "king", "-n", 22)
    heading()
    measure("count", "all", "-n", 56, "--max-memory", "8G")
    for text, lattice, n in FURTHER:
        measure("count", text, "--lattice", lattice, "-n", n)

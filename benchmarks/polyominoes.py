"""All polyominoes by area, beside two other programs that are already built.

    python benchmarks/polyominoes.py --baseline PROGRAM --polynum FOLDER 34 36

PROGRAM takes n and prints `n count` lines modulo 2^64, and `states visited …` on stderr. FOLDER holds Knuth's
`polynum` and `polyslave`.
"""

import argparse
import json
import os
import re
import sys
import tempfile
from collections import Counter
from pathlib import Path
from unittest.mock import patch

from harness import Run, numbers, polyzoo, timed, together

AVX2 = {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": ""}
MODULI = 2**31, 2**31 - 1


def polynum(folder: Path, n: int) -> tuple[Run, int, dict[int, Counter[int]]]:
    """One run for each width of rectangle, and then one for each modulus."""
    runs, states = [], 0
    counts = {modulus: Counter({size: 2 - (size == 1) for size in range(1, n + 1)}) for modulus in MODULI}
    for width in range(2, (n + 1) // 2 + 1):
        with tempfile.TemporaryDirectory() as scratch:
            room = 100_000 + int(4e6 * 1.75 ** (n - 34))
            runs.append(timed([folder / "polynum", n, width, room, 4 * room, "run"], cwd=scratch))
            states += int(re.search(r"Altogether (\d+)", runs[-1].out)[1])
            for modulus in MODULI:
                runs.append(timed([folder / "polyslave", "run", modulus], cwd=scratch))
                for height, listed in re.findall(r"span (\d+)x\d+ rectangles.*\n(.*)", runs[-1].out):
                    for number, size in re.findall(r"(\d+):(\d+)", listed):
                        counts[modulus][int(size)] += int(number) * (1 + (int(height) > width))
    return together(runs), states, counts


def show(name: str, n: int, run: Run, states: int, earlier: dict[str, tuple[int, float]]) -> None:
    size, seconds = earlier.get(name, (n, 0))
    growth = f"{(run.core_seconds / seconds) ** (1 / (n - size)):.2f}" if seconds else ""
    earlier[name] = n, run.core_seconds
    figures = f"{run.seconds:.1f} | {run.core_seconds:.1f} | {states / 1e6:.0f} | {1e9 * run.core_seconds / states:.0f}"
    print(f"| {name} | {n} | {figures} | {run.mebibytes:.0f} | {growth} |", flush=True)


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--baseline", type=Path)
parser.add_argument("--polynum", type=Path)
parser.add_argument("--avx2", action="store_true", help="also with no wider instructions")
parser.add_argument("sizes", type=int, nargs="+")
options = parser.parse_args()

polyzoo("count", "all", "-n", 34)  # compiles
print("| program | area | seconds | core-seconds | million states | ns a state | MiB | growth a term |")
print("|---|--:|--:|--:|--:|--:|--:|--:|")
earlier: dict[str, tuple[int, float]] = {}
for n in options.sizes:
    # In a process of its own, since a child's peak memory starts from its parent's.
    visited = json.loads(timed([sys.executable, Path(__file__).with_name("shards.py"), "--json", n]).out)["states"]
    for jobs in 1, 2:
        ours = polyzoo("count", "all", "-n", n, "--jobs", jobs, "--format", "bfile")
        show(f"polyzoo, {jobs} job(s)", n, ours, visited, earlier)
    counts = numbers(ours.out)
    if options.avx2:
        with patch.dict(os.environ, AVX2):
            polyzoo("count", "all", "-n", 34)  # compiles
            show("polyzoo, 2 jobs, held to AVX2", n, polyzoo("count", "all", "-n", n, "--jobs", 2), visited, earlier)
    if options.baseline:
        run = timed([options.baseline.resolve(), n])
        assert numbers(run.out) == {size: count % 2**64 for size, count in counts.items()}
        show("baseline", n, run, int(re.search(r"visited (\d+)", run.err)[1]), earlier)
    if options.polynum:
        run, states, residues = polynum(options.polynum.resolve(), n)
        assert all((residues[m][size] - count) % m == 0 for m in MODULI for size, count in counts.items())
        show("POLYNUM", n, run, states, earlier)

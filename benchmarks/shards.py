"""The sizes of tables and shards in `count all`, and the bytes that would cross a network. Nothing is timed.

python benchmarks/shards.py 36 40 44
"""

import argparse
import json
from concurrent.futures import ThreadPoolExecutor

from polyzoo.methods.transfer.parallel.local_workers import LocalWorkers
from polyzoo.methods.transfer.parallel.shards import bucket_sizes, first_position, shards_of, sweep
from polyzoo.methods.transfer.rules.diagonal import diagonal_sweeps
from polyzoo.runtime.resources import Resources
from polyzoo.runtime.threads import Helpers

SHARDS = 256


def measured(rules):
    """Its states, and for each dealing: the table's bytes, loose and packed, and those of its largest shard."""
    workers, dealings = LocalWorkers(Resources(jobs=1), Helpers(1, 1), 1), []
    position = first_position(rules, workers)
    for _ in sweep(rules, position, workers):
        if position.batches:
            sizes, sample = bucket_sizes(position.batches), position.batches[len(position.batches) // 2]
            packed = sizes.sum() * sample.packed().offsets[-1] / sample.contents.size()
            largest = max(sizes[each.start : each.stop].sum() for each in shards_of(sizes, SHARDS))
            dealings.append((int(sizes.sum()), int(packed), int(largest)))
    return position.findings.visited, dealings


def summary(area):
    with ThreadPoolExecutor(2) as pool:
        sweeps = list(pool.map(measured, diagonal_sweeps(area)))
    dealings = [each for _, found in sweeps for each in found] or [(1, 1, 1)]
    loose, packed, largest = zip(*dealings, strict=True)
    slowest = [sum(each[2] for each in found) for _, found in sweeps]
    peak = max(dealings)
    return {
        "area": area,
        "states": sum(visited for visited, _ in sweeps),
        "largest sweep, %": round(100 * max(visited for visited, _ in sweeps) / sum(visited for visited, _ in sweeps)),
        "largest table, MB": round(peak[0] / 1e6),
        "packed, MB": round(max(packed) / 1e6),
        "its largest shard, %": round(100 * peak[2] / peak[0], 1),
        "largest shard of the mean half-row, %": round(100 * sum(largest) / sum(loose), 1),
        "the largest shards of one sweep, % of all": round(100 * max(slowest) / sum(loose), 2),
        "exchanged, MB": round(sum(packed) / 1e6),
    }


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--json", action="store_true")
parser.add_argument("sizes", type=int, nargs="+")
options = parser.parse_args()
for number, row in enumerate(map(summary, options.sizes)):
    if options.json:
        print(json.dumps(row))
        continue
    if not number:
        print("|", " | ".join(row), "|\n|" + "--:|" * len(row))
    print("|", " | ".join(f"{value:,}" for value in row.values()), "|", flush=True)

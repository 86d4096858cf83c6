"""How often `solve` still succeeds once a random statistic is marked. The arguments are a range of seeds."""

import sys
import time
from collections import Counter
from pathlib import Path
from random import Random

import polyzoo

sys.path.insert(0, str(Path(__file__).parent.parent / "tests" / "support"))
from random_classes import random_columns, random_statistic

SECONDS, SIZE = 10, 7

additive: Counter[tuple[str, str]] = Counter()
for seed in range(*map(int, sys.argv[1:] or ["200"])):
    random = Random(f"marked {seed}")
    text, statistic = random_columns(random, seed), random_statistic(random)
    for size in "area", "half-perimeter":
        alone = polyzoo.solve(text, size, time_limit=SECONDS)
        if alone.status != "derived" or alone.formula == "0":
            continue
        for task, by, total in ("marked", [size, statistic], None), ("total", [size], statistic):
            started = time.monotonic()
            found = polyzoo.solve(text, by, SIZE, total=total, time_limit=SECONDS)
            seconds = time.monotonic() - started
            assert found.terms == polyzoo.count(text, by, SIZE, total=total, method="exhaustive").terms, seed
            additive[f"{task}, by {size}", found.kind if found.status == "derived" else "not derived"] += 1
            if found.status != "derived" or seconds > 2 * SECONDS:
                print(
                    seed,
                    f"{seconds:.0f} s",
                    task,
                    size,
                    text,
                    statistic,
                    found.reason,
                    sep=" | ",
                    file=sys.stderr,
                    flush=True,
                )
print(*(f"{number:5} {task}: {kind}" for (task, kind), number in sorted(additive.items())), sep="\n")

"""Hold the recurrences and closed forms of random solved classes against counted terms.

python benchmarks/closed_forms.py [CLASSES] [TERMS]
"""

import sys
from collections import Counter
from itertools import count as seeds
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests" / "support"))

from coefficients import require_all
from random_classes import random_class

from polyzoo import count, solve


def main(wanted: int = 200, last: int = 200) -> None:
    found: Counter[str] = Counter()
    for seed in seeds():
        text, by = random_class(seed), "half-perimeter" if seed % 3 else "area"
        solution = solve(text, by, time_limit=3)
        if solution.status != "derived" or solution.polynomial in (None, "F"):
            continue
        if not solution.recurrence:
            found["too large for a recurrence"] += 1
            continue
        counts = count(text, by, last, method="layers")
        require_all(solution, [counts[size] for size in range(last + 1)], range(last + 1))
        found.update(["checked", solution.kind, *["with a closed form"] * bool(solution.closed_form)])
        if found["checked"] == wanted:
            break
    print(dict(found))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

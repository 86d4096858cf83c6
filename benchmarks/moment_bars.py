"""How often the error bars of an estimated mean or variance hold the law that is derived."""

from collections import Counter
from fractions import Fraction

import polyzoo
from polyzoo.analysis.moments.powers import estimated_power

CLASSES = ["bargraph", "staircase", "stack", "column-convex & directed", "bargraph & step(left != right)"]
STATISTICS = ["width", "area", "first-height", "count(top < 0)", "count(height == 1)", "sum(abs(top))"]

additive: Counter[tuple[int, str]] = Counter()
for text in CLASSES:
    for by in "area", "half-perimeter":
        for of in STATISTICS:
            found = polyzoo.asymptotics(text, by, 30, of=of)
            rows = polyzoo.moments(text, of, by, 160).rows
            for column, law in (1, found.mean), (2, found.variance):
                for n in (30, 160) if law.status == "derived" else ():
                    estimate = estimated_power([(row[0], Fraction(row[column])) for row in rows if row[0] <= n])
                    if estimate.form != "power":
                        additive[n, "no estimate"] += 1
                        continue
                    pairs = (estimate.exponent, law.exponent), (estimate.amplitudes[0], law.amplitude)
                    holds = all(ball.overlaps(type(ball)(str(value), 1e-14)) for ball, value in pairs)
                    additive[n, "both bars hold" if holds else "a bar misses"] += 1
print(*(f"{number:4} up to size {n}: {outcome}" for (n, outcome), number in sorted(additive.items())), sep="\n")

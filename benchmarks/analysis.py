"""Asymptotics, guessing, moments and samples, each beside the plain way where there is one."""

from harness import POLYZOO, heading, measure, polyzoo, row, timed
from sympy import prime

heading()
measure("asymptotics", "staircase", "--digits", 100)
measure("asymptotics", "bargraph & step(left != right)", "--digits", 100)
terms = polyzoo("count", "column-convex", "--by", "half-perimeter", "-n", 201, "--format", "bfile").out
assert (
    "algebraic" in row("`guess` the column-convex quartic from 200 terms", timed([*POLYZOO, "guess", "-"], terms)).out
)
primes = " ".join(str(prime(i)) for i in range(1, 1001))
assert row("`guess` on 1,000 primes", timed([*POLYZOO, "guess", "-"], primes)).out.startswith("none")
measure("moments", "staircase", "-n", 500)
measure("count", "staircase", "--by", "half-perimeter,area", "-n", 80)
measure("sample", "convex", "-n", 500, "--count", 100, "--format", "json")
measure("sample", "directed", "-n", 10_000, "--format", "json")

"""The column-convex system, beside SymPy and PARI/GP (`gp` must be on the path)."""

import sys

from harness import heading, measure, row, timed

from polyzoo import system

NAME = "column-convex-perimeter"
ZEROS = [f"{line.replace('=', '- (')})" for line in system.examples()[NAME].splitlines() if not line.startswith("#")]
GP = ["gp", "-q", "-s", "2G"]

heading()
measure("system", "solve", NAME, repeat=3)
eliminate = "{r}({r}({b}, {c}, C2), {a}, C1)".format
names = dict(zip("abc", ZEROS, strict=True))
row("PARI/GP: resultants and factoring", timed(GP, f"print(factor({eliminate(r='polresultant', **names)}))"))
script = (
    f"from sympy import *; var('C C1 C2 x y'); print(factor({eliminate(r='resultant', **names).replace('^', '**')}))"
)
row("SymPy: resultants and factoring", timed([sys.executable, "-c", script]))

ours = measure("system", "expand", NAME, "--set", "x=t", "--set", "y=t", "-n", 2000, "--format", "bfile", repeat=3)
# The paper's radicals at x = y = t, with the factor sqrt(2) cancelled.
radicals = "(1 - t)*(1 - 2/(3 - sqrt((1 + t + sqrt((1 - t)^2 - 16*t^2/(1 - t)^2))/2)))"
theirs = row(
    "PARI/GP: 2,000 terms of the radicals", timed(GP, f"t = 't + O('t^2002); print(polcoef({radicals}, 2000))")
)
assert ours.out.split()[-1] == theirs.out.strip()
script = (
    "from sympy import QQ, ring; from sympy.polys.ring_series import *; _, t = ring('t', QQ); n = 201; "
    "inner = rs_nth_root((1 - t)**2 - 16*t**2*rs_series_inversion((1 - t)**2, t, n), 2, t, n); "
    "print((1 - t)*(1 - 2*rs_series_inversion(3 - rs_nth_root((1 + t + inner)/2, 2, t, n), t, n)))"
)
row("SymPy: only 200 terms of the radicals, by `ring_series`", timed([sys.executable, "-c", script]))

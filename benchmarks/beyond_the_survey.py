"""k-convex polyominoes and columns of two runs, beside the methods that list their shapes."""

from harness import heading, measure, polyzoo

polyzoo("count", "most-runs <= 2", "-n", 8, "--method", "transfer")  # compiles
heading()
for text, n, slow in ("z-convex", 13, "listing"), ("most-runs <= 2", 22, "transfer"):
    first, second = (measure("count", text, "-n", n, "--method", method) for method in (slow, "layers"))
    assert first.out.splitlines()[1:] == second.out.splitlines()[1:]
measure("count", "l-convex", "-n", 2000)
measure("count", "z-convex", "--by", "half-perimeter", "-n", 30)
measure("count", "z-convex", "-n", 60)
measure("count", "k-convex(3)", "-n", 40)
for lattice in "square", "triangular":
    measure("count", "most-runs <= 2", "-n", 50, "--lattice", lattice)
measure("count", "most-runs <= 3", "-n", 20)

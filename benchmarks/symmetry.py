"""Free and symmetric shapes, beside fixed ones."""

from harness import heading, measure, polyzoo

polyzoo("count", "free", "-n", 24)  # compiles
polyzoo("count", "free & polygon", "-n", 20)
polyzoo("count", "free & convex", "-n", 24)
heading()
measure("count", "free", "-n", 10, repeat=5)
measure("count", "symmetric(half-turn)", "-n", 50)
measure("count", "symmetric(vertical-axis)", "-n", 46)
measure("count", "symmetric(diagonal)", "-n", 50)
measure("count", "symmetric(quarter-turn)", "-n", 48)
measure("count", "free & polygon", "-n", 28)
measure("count", "free", "--by", "half-perimeter", "-n", 16)
measure("count", "free & convex", "-n", 36)
measure("count", "convex & symmetric(half-turn)", "-n", 500)

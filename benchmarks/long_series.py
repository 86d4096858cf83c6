"""Thousands of terms by area."""

from harness import heading, measure, polyzoo

polyzoo("count", "ferrers", "-n", 3000)  # compiles
heading()
for text in "ferrers", "stack":
    measure("count", text, "-n", 10_000, "--format", "bfile")
for text in "staircase", "convex", "bargraph & step(abs(top) <= 1)":
    measure("count", text, "-n", 4000, "--format", "bfile")

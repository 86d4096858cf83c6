"""Long series by area, from residues."""

import pytest
from flint import fmpz
from random_classes import random_class
from reference import COLUMN_CONVEX_ZOO

from polyzoo import count
from polyzoo.methods.columns import method
from polyzoo.methods.columns.plan import ColumnPlan

MIXED = [
    "convex & symmetric(half-turn)",
    "bargraph & symmetric(vertical-axis) & step(abs(top) <= 1)",
    "staircase & tallest <= 7 & shortest >= 2",
    "bargraph & count(top < 0) == 2 & area >= 9",
    "stack & column(height % 3 == 1) & last(height > 2)",
    "bargraph & step(right == 2*left or right == 1)",
    "bargraph & column(height > 1000)",
    "bargraph & step(top == 1 or top == -1000)",
]


@pytest.mark.parametrize("text", [*COLUMN_CONVEX_ZOO[::3], *MIXED, *map(random_class, range(20))])
def test_against_the_sweep_in_integers(text, monkeypatch):
    n = 120 if "(" not in text else 45
    expected, cost = count(text, n=n, method="layers").terms, ColumnPlan.cost
    monkeypatch.setattr(method, "_LONG", 0)
    monkeypatch.setattr(ColumnPlan, "cost", lambda plan: cost(plan)._replace(core_seconds=not plan.by_residues))
    assert count(text, n=n, method="layers").terms == expected


def test_partitions():
    assert count("ferrers", n=3000, method="layers").sequence() == [fmpz(n).partitions_p() for n in range(1, 3001)]

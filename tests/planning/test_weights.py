import json
from collections import Counter
from fractions import Fraction
from random import Random

import pytest
import sympy
from coefficients import require_all
from random_classes import random_class

import polyzoo
from polyzoo import InputError, LimitError, UnsupportedError, asymptotics, count, moments, sample, solve

HALF = {"area": "1/2"}


def by_hand(rows, weights):
    """From rows of a size, the weighted statistics and a count."""
    found = Counter()
    for size, *values, number in rows:
        found[size] += number * sympy.prod(Fraction(v) ** k for v, k in zip(weights, values, strict=True))
    return tuple((size, total) for size, total in sorted(found.items()) if total)


@pytest.mark.parametrize("seed", range(16))
def test_random_requests(seed):
    random, text = Random(seed), random_class(seed)
    names = random.sample(["area", "width", "height", "count(top < 0)", "sum(top)", "perimeter - 3"], 1 + seed % 2)
    values = [random.choice(["1/2", "3", "2/7", "0.25", "1"]) for _ in names]
    weight = dict(zip(names, values, strict=True))
    marks = [f"m{place}={name}" for place, name in enumerate(names)]
    expected = by_hand(count(text, ["area", *marks], 7, method="exhaustive").terms, values)
    assert count(text, n=7, weight=weight).terms == expected
    assert solve(text, n=7, weight=weight, time_limit=2).terms == expected


def test_the_ways_to_write_a_weight(cli):
    expected = count("stack", "half-perimeter", 6, weight=HALF)
    assert expected.sequence()[:3] == [Fraction(1, 2), Fraction(1, 2), Fraction(9, 16)]
    for weight in "area=1/2", ["area = .5"], {"area": 0.5}, {"area": Fraction(1, 2)}:
        assert count("stack", "half-perimeter", 6, weight=weight) == expected
    out = cli(
        "count", "bargraph", "--weight", "count(top == 0)=1/3", "--weight", "area=2", "-n", 2, "--format", "json"
    ).out
    document = json.loads(out)
    assert (document["weight"], document["terms"]) == ({"count(top == 0)": "1/3", "area": "2"}, [[1, "2"], [2, "16/3"]])


@pytest.mark.parametrize(
    "weight",
    [
        "area",
        "area=0",
        "area=-1",
        "area=1/0",
        "area=x",
        "=2",
        "aera=2",
        "area=0.1..1",
        3,
        ["area=2"] * 2,
        "area,width=2",
    ],
)
def test_bad_weights(weight):
    with pytest.raises(InputError):
        count("stack", weight=weight)


def test_a_huge_power_is_refused():
    with pytest.raises(LimitError, match="bits"):
        count("bargraph", weight={"900000*area": "1/3"}, n=12)


def test_endless_sums_are_the_limits_of_finite_ones():
    for text, total in ("staircase", None), ("bargraph & step(top != 0)", "count(top < 0)"):
        exact = count(text, "width", 4, total=total, weight={"area": "1/10"}).sequence()
        partial = count(f"{text} & area <= 40", "width", 4, total=total, weight={"area": "1/10"}).sequence()
        assert all(0 <= a - b < 1e-30 for a, b in zip(exact, partial, strict=True)) and exact != partial
    assert count("bargraph", "width", 3, weight=HALF).sequence() == [1, 1, 1]
    assert moments("bargraph", "area", "width", 3, weight=HALF).rows[-1] == (3, 6, 6)


@pytest.mark.parametrize("command", [count, solve, asymptotics])
def test_a_sum_that_diverges_is_an_error(command):
    with pytest.raises(InputError, match="diverges"):
        command("bargraph", "width", weight={"area": "3/2"})


def test_endless_sums_that_are_out_of_reach():
    with pytest.raises(UnsupportedError, match="layer equations"):
        count("polygon", "width", 3, weight=HALF)
    with pytest.raises(InputError, match="infinitely many"):
        count("bargraph", "width", 3, weight={"count(top < 0)": 2})


def test_an_algebraic_series_takes_the_number():
    weight = {"count(top < 0)": "2/3"}
    solution, counts = (
        solve("bargraph", "half-perimeter", weight=weight),
        count("bargraph", "half-perimeter", 30, weight=weight),
    )
    assert (solution.kind, solution.status, solution.variables) == ("algebraic", "derived", ("t",))
    require_all(solution, [sympy.Rational(counts[n]) for n in range(31)], range(31))
    assert asymptotics("bargraph", weight={"width": 2}).exact["growth"] == "3"


def test_a_q_series_keeps_its_variable():
    solution = solve("staircase", "half-perimeter", 12, weight=HALF)
    assert (solution.variables, solution.where["q"]) == (("t",), "1/2") and "The weight is q = 1/2." in str(solution)
    point = {sympy.Symbol("t"): sympy.Rational(1, 1000)}
    expected = count("staircase", "half-perimeter", 12, weight=HALF).to_sympy().subs(point)
    assert abs(solution.to_sympy().subs(point).evalf(40) - expected) < 1e-35


def test_the_growth_of_deflated_staircases():
    """It is the inverse of the first zero of a q-Bessel series."""
    law = asymptotics("staircase", "half-perimeter", weight=HALF)
    assert law.status == "estimated" and abs(float(law.growth) - 1.1903118846666) < 1e-13 and law.growth_error < 1e-14
    with pytest.raises(InputError, match="diverges"):
        asymptotics("staircase", "half-perimeter", 24, weight={"area": "11/10"})


def test_a_phase_diagram(tmp_path):
    law = asymptotics("staircase", "half-perimeter", 30, weight="area=0.1..1.9", plot=tmp_path / "phases.svg")
    growths = [point.growth for point in law.phase_diagram]
    assert growths[:10] == sorted(growths[:10]) and growths[9:] == [4] + [None] * 9
    assert [point.status for point in law.phase_diagram[8:11]] == ["estimated", "derived", "diverges"]
    assert law.growth == 4 and "weight of area" in (tmp_path / "phases.svg").read_text()
    assert json.loads(law.format("json"))["phase_diagram"][4]["weight"] == "1/2"


def test_weighted_moments():
    rows = count("stack", "half-perimeter,area", 6).terms
    shares = {area: number * Fraction(1, 2) ** area for size, area, number in rows if size == 6}
    mean = sum(area * share for area, share in shares.items()) / sum(shares.values())
    assert moments("stack", n=6, weight=HALF).rows[-1][:2] == (6, mean)


@pytest.mark.parametrize(("text", "name"), [("stack", "area"), ("polygon", "height")])
def test_samples_follow_the_weights(text, name):
    members, drawn = polyzoo.list(text, "half-perimeter", 5), 4000
    value = {"area": len, "height": lambda shape: len({y for _, y in shape.cells})}[name]
    shares = {shape: 3.0 ** value(shape) for shape in members}
    found = Counter(sample(text, "half-perimeter", 5, count=drawn, seed=1, weight={name: 3}))
    expected = {shape: drawn * share / sum(shares.values()) for shape, share in shares.items()}
    assert set(found) <= set(shares)
    assert sum((found[shape] - x) ** 2 / x for shape, x in expected.items()) < 2.2 * len(shares)

"""Stretched exponentials, logarithms, higher moments and the Airy law."""

import json
from functools import cache
from math import comb

import pytest
import sympy

from polyzoo import InputError, asymptotics
from polyzoo.analysis.moments import limit_laws

NAMES = "amplitude", "rate", "power", "exponent"
PARTITIONS = "1/(4*sqrt(3))", "pi*sqrt(2/3)", "1/2", "-1"
STACKS = "1/(8*3**(3/4))", "2*pi/sqrt(3)", "1/2", "-5/4"
PRODUCTS = {  # the exponent of each 1/(1 − q^k), and the law, from G. Meinardus, Math. Z. 59 (1954)
    "partitions": (lambda k: 1, PARTITIONS),
    "distinct parts": (lambda k: k % 2, ("1/(4*3**(1/4))", "pi/sqrt(3)", "1/2", "-3/4")),
    "overpartitions": (lambda k: 1 + k % 2, ("1/8", "pi", "1/2", "-1")),
    "plane partitions": (
        lambda k: k,
        ("zeta(3)**(7/36)*2**(25/36)*exp(-0.165421143700450929)/sqrt(12*pi)", "3*(zeta(3)/4)**(1/3)", "2/3", "-25/36"),
    ),
}


@cache
def product(name):
    """From its logarithmic derivative."""
    exponent, terms = PRODUCTS[name][0], [1]
    sums = [sum(d * exponent(d) for d in sympy.divisors(n)) for n in range(1, 600)]
    for n in range(1, 600):
        terms.append(sum(a * b for a, b in zip(sums, reversed(terms), strict=False)) // n)
    return terms


def require_within_bars(law, truth):
    for name, text in zip(NAMES, truth, strict=True):
        miss = abs(sympy.Float(str(getattr(law, name)), 40) - sympy.sympify(text).n(40))
        assert miss <= float(getattr(law, f"{name}_error")) + 1e-17, name
        assert name not in law.exact or abs(sympy.sympify(f"{law.exact[name]} - ({text})").n(30)) < 1e-16, name


@pytest.mark.parametrize(("text", "truth"), [("ferrers", PARTITIONS), ("stack", STACKS)])
def test_the_laws_of_hardy_and_ramanujan_and_of_auluck(text, truth):
    law = asymptotics(text, n=2000)
    assert (law.form, law.status, law.growth, law.stretched.status) == ("subexponential", "derived", None, "estimated")
    require_within_bars(law.stretched, truth)
    assert law.stretched.rate_error < 1e-10 and set(law.stretched.exact) == set(NAMES)
    stretched = json.loads(law.format("json"))["stretched"]
    assert {*NAMES, *(f"{name}_error" for name in NAMES), "exact", "status"} <= set(stretched)


@pytest.mark.parametrize("length", [200, 300, 600])
@pytest.mark.parametrize("name", PRODUCTS)
def test_error_bars_hold_the_truth(name, length):
    law = asymptotics(terms=product(name)[:length])
    assert (law.form, law.status) == ("subexponential", "estimated")
    require_within_bars(law.stretched, PRODUCTS[name][1])


@pytest.mark.parametrize(
    "term",
    [
        lambda n: comb(n + 9, 9),
        lambda n: comb(2 * n, n),
        lambda n: int(sympy.divisor_count(n + 1)),
        lambda n: int(sympy.exp(3 * sympy.Float(n, 60) ** 0.45)),
        lambda n: int(sympy.exp(sympy.log(sympy.Float(n + 2, 60)) ** 2)),
    ],
)
def test_no_stretched_law_is_made_up(term):
    assert asymptotics(terms=list(map(term, range(200)))).stretched is None


def test_the_tallest_column_of_a_composition_grows_as_a_logarithm():
    """As log₂ n."""
    law = asymptotics("bargraph", of="tallest", n=120)
    mean = law.mean.logarithmic
    assert law.mean.amplitude is None and law.mean.status == "estimated" and mean.exponent == 0
    assert abs(float(mean.amplitude) - 1.442695) <= mean.amplitude_error < 0.25
    assert law.variance.logarithmic is None and "* log(n) (estimated)" in str(law)


def test_the_area_of_staircases_has_the_airy_law():
    law = asymptotics("staircase", "half-perimeter", of="area", order=3)
    assert [dict(each.exact) for each in law.moments] == [
        {"exponent": "3/2", "amplitude": "sqrt(pi)/4"},
        {"exponent": "3", "amplitude": "5/24"},
        {"exponent": "9/2", "amplitude": "15*sqrt(pi)/256"},
    ]
    document = json.loads(law.format("json"))
    assert (document["status"], document["limit_law"], document["limit_law_status"]) == ("derived", "airy", "cited")
    assert document["moments"][0] == {"order": 1} | document["mean"]


def test_the_airy_law_is_a_conjecture_elsewhere_even_from_estimates(monkeypatch):
    monkeypatch.setattr(limit_laws, "_SECONDS_TO_TEST_A_MOMENT", 1e-3)
    law = asymptotics("bargraph & first(height == 1) & step(top <= 1)", "width", 60, of="area")
    assert (law.status, law.limit_law, law.limit_law_status, law.moments) == ("derived", "airy", "conjectured", ())


def test_other_laws_are_not_airys():
    """The mean is of the order n^(3/2) here too, but the area is that under a bridge."""
    law = asymptotics("convex & directed", "half-perimeter", of="area", order=2)
    assert (law.status, law.limit_law, law.limit_law_status) == ("derived", None, None)


def test_moments_of_a_gaussian_law():
    law = asymptotics("bargraph", of="width", order=3)
    assert (dict(law.moments[2].exact), law.limit_law_status) == ({"exponent": "3", "amplitude": "1/8"}, "derived")
    with pytest.raises(InputError, match="needs `of`"):
        asymptotics("bargraph", order=3)

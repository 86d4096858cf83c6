"""The laws of a statistic's mean and variance."""

import json
from decimal import Decimal
from math import pi, sqrt

import pytest
import sympy

from polyzoo import InputError, asymptotics, moments
from polyzoo.analysis.moments.powers import estimated_power

PEAKS = "count((^|[top>0]) [top==0]* ([top<0]|$))"


@pytest.mark.parametrize(
    ("text", "by", "of"),
    [
        ("bargraph", "half-perimeter", PEAKS),
        ("column-convex", "area", "count(height == 1) - 2*width"),
        ("staircase", "perimeter", "width"),
        ("bargraph", "area", "count(top < 0)"),
        ("bargraph & count([top>0] [top>0]) == 0", "area", "sum(abs(top))"),
        ("row-convex", "area", "height"),
    ],
)
def test_gaussian_laws_agree_with_exact_moments(text, by, of):
    found = asymptotics(text, by, of=of, digits=10)
    assert (found.status, found.limit_law) == ("derived", "gaussian")
    *_, before, last = moments(text, of, by, 200).rows
    for column, law in (1, found.mean), (2, found.variance):
        slope = (last[column] - before[column]) / (last[0] - before[0])
        assert law.exponent == 1
        assert float(law.amplitude) == pytest.approx(float(slope), rel=1e-3)
        if "amplitude" in law.exact:
            assert float(sympy.sympify(law.exact["amplitude"])) == pytest.approx(float(law.amplitude), rel=1e-9)


def test_the_mean_area_of_staircases():
    """The Airy law, whose second moment is 10/(3π) times the square of its mean."""
    found = asymptotics("staircase", "half-perimeter", of="area")
    assert (found.status, found.limit_law, found.limit_law_status) == ("derived", "airy", "cited")
    assert (found.mean.exponent, found.variance.exponent) == (Decimal("1.5"), 3)
    assert sympy.sympify(found.mean.exact["amplitude"]) == sympy.sqrt(sympy.pi) / 4
    assert float(found.variance.amplitude) == pytest.approx((10 / (3 * pi) - 1) * pi / 16)
    by_perimeter = asymptotics("staircase", "perimeter", of="area").mean
    assert float(by_perimeter.amplitude) == pytest.approx(sqrt(pi) / 4 / 2**1.5)


def test_a_bounded_statistic_has_no_gaussian_law():
    found = asymptotics("bargraph", of="first-height")
    assert (found.mean.amplitude, found.mean.exponent, found.variance.amplitude, found.limit_law) == (2, 0, 2, None)


def test_an_estimate_weakens_the_status():
    found = json.loads(asymptotics("bargraph", "half-perimeter", 80, of="tallest").format("json"))
    assert (found["status"], found["mean"]["status"], found["limit_law"]) == ("estimated", "estimated", None)
    assert abs(float(found["mean"]["exponent"]) - 0.5) <= float(found["mean"]["exponent_error"]) < 0.01


def test_an_estimate_holds_the_true_law():
    law = estimated_power([row[:2] for row in moments("staircase", "area", n=60).rows])
    assert abs(float(law.exponent) - 1.5) <= float(law.exponent.rad()) < 1e-4
    assert abs(float(law.amplitudes[0]) - sqrt(pi) / 4) <= float(law.amplitudes[0].rad()) < 1e-3


@pytest.mark.parametrize(("text", "of"), [("bargraph", "tallest"), ("ferrers", "width")])
def test_a_logarithm_is_no_power(text, of):
    assert estimated_power([row[:2] for row in moments(text, of, "area", 120).rows]).form == "unknown"


def test_what_has_no_law():
    with pytest.raises(InputError, match="finite"):
        asymptotics("bargraph & area <= 5", of="width")
    with pytest.raises(InputError, match="need a class"):
        asymptotics(terms=[1, 2, 3], of="width")


@pytest.mark.parametrize(("of", "label"), [(PEAKS, "Gaussian limit law (derived)"), ("sum(top)", None)])
def test_the_plot_shows_a_limit_law_only_if_it_is_proved(tmp_path, of, label):
    moments("bargraph", of, n=30, plot=tmp_path / "plot.svg")
    drawn = (tmp_path / "plot.svg").read_text()
    assert label in drawn if label else "limit law" not in drawn

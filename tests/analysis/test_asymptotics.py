import json
from decimal import Decimal
from fractions import Fraction
from math import factorial, pi

import pytest
import sympy
from flint import ctx
from reference import published, record

from polyzoo import asymptotics, count, system
from polyzoo.algebra.elimination import F
from polyzoo.algebra.rational_functions import symbol
from polyzoo.analysis.asymptotics.singularities import algebraic_law
from polyzoo.analysis.guessing.conjectures import counted_terms
from polyzoo.analysis.guessing.effects import bound_without_effect
from polyzoo.api.solve import problem_for

CARLITZ = "bargraph & step(left != right)"


def relative_misfit(law, n, term):
    return abs(law.amplitudes[n % law.period] * law.growth**n * Decimal(n) ** law.exponent / term - 1)


def test_published_constants():
    """To 50 digits, and inside the stated error."""
    law = asymptotics("staircase", digits=55)
    assert law.status == "derived"
    for name in "growth", "amplitude":
        assert abs(getattr(law, name) - Decimal(record("staircase")[name])) <= getattr(law, f"{name}_error") < 1e-52
    assert abs(asymptotics(CARLITZ, digits=55).growth - Decimal(record(CARLITZ)["growth"])) < 1e-52


def test_exact_numbers(cli):
    document = json.loads(cli("asymptotics", "staircase", "--by", "half-perimeter", "--format", "json").out)
    assert (document["growth"], document["exponent"], document["status"]) == ("4", "-1.5", "derived")
    assert document["exact"]["amplitude"] == "1/(4*sqrt(pi))"
    assert str(asymptotics("column-convex").growth).startswith("3.2055")


@pytest.mark.parametrize(
    ("text", "by", "n", "tolerance"),
    [
        ("column-convex", "area", 200, 1e-10),
        ("convex", "area", 400, 1e-10),
        ("step(right <= 2*left)", "area", 150, 1e-10),
        ("bargraph & column(height % 2 == 0) & step(top != 0)", "area", 400, 1e-10),
        ("bargraph & column(height == 2) & last(height == 2)", "area", 400, 1e-10),
        ("column-convex & antidiagonal-convex & nw-directed & se-directed", "area", 600, 1e-10),
        ("convex & diagonal-convex & antidiagonal-convex & directed", "area", 600, 1e-10),
        ("bargraph & count(top == 0) == 1", "area", 600, 0.002),
        ("bargraph & count(top == 0) == 2", "area", 600, 0.011),
        ("antidiagonal-convex & directed", "area", 300, 1e-10),
        ("diagonal-convex", "area", 300, 1e-10),
        ("ferrers & width == 4", "area", 3000, 0.01),
        ("directed", "area", 1000, 0.01),
        ("convex", "half-perimeter", 3000, 0.05),
        ("column-convex", "half-perimeter", 1000, 0.01),
        ("column-convex & directed", "half-perimeter", 1000, 0.01),
        ("convex & directed", "half-perimeter", 1000, 0.01),
        ("bargraph", "perimeter", 1000, 0.02),
        ("stack", "perimeter", 200, 1e-10),
    ],
)
def test_derived_laws_fit_far_terms(text, by, n, tolerance):
    law = asymptotics(text, by, digits=15)
    assert law.status == ("cited" if text == "directed" else "derived"), law.reason
    assert relative_misfit(law, n, count(text, by, n).sequence()[-1]) < tolerance
    for name, closed in law.exact.items():
        assert abs(sympy.sympify(closed).n(40) - sympy.Float(str(getattr(law, name)), 40)) < 1e-12


def test_by_perimeter_every_other_term_is_zero():
    law = asymptotics("staircase", "perimeter")
    assert (law.growth, law.period, law.amplitudes[1]) == (2, 2, 0)


@pytest.mark.parametrize(
    ("equations", "exponent"),
    [
        ("A = 1/(1 - 2*t) + B\nB = t + B^2", -1.5),  # the pole lies beyond the branch point
        ("M = 1 - 16*t + 18*t*M - 27*t^2*M^2", -2.5),  # planar maps
        ("A = B/(1 - 2*t*B)^2\nB = 1 + t*B^2", 0),
    ],
)
def test_other_singularities(equations, exponent):
    solution, terms = system.solve(equations), system.expand(equations, 2000).sequence()
    with ctx.workprec(200):
        law = algebraic_law(solution._answer.polynomial, "t", terms[:60])
        assert law.exponent == exponent
        assert abs(float(law.amplitudes[0] * law.growth**2000 * 2000**exponent / terms[2000]) - 1) < 0.05


def test_the_branch_passes_a_crossing():
    """The two branches of (1 − 8t)·√(1 − 4t) meet at t = 1/8, which is no singularity."""
    t, f = symbol("t"), symbol(F)
    terms = sympy.series(-(1 - 8 * sympy.Symbol("t")) * sympy.sqrt(1 - 4 * sympy.Symbol("t")), n=12).removeO()
    with ctx.workprec(200):
        law = algebraic_law(
            f**2 - (1 - 8 * t) ** 2 * (1 - 4 * t), "t", [int(c) for c in sympy.Poly(terms).all_coeffs()[::-1]]
        )
    assert (law.growth, law.exponent) == (4, -1.5)
    assert law.amplitudes[0] < 0


@pytest.mark.parametrize("text", ["ferrers", "stack", "ferrers & sw-directed"])
def test_slow_growth_gets_no_constant(text):
    for law in asymptotics(text), asymptotics(terms=count(text, n=60)):
        assert (law.growth, law.exponent, law.amplitude) == (None, None, None)


def test_factorials_get_no_constant():
    assert asymptotics(terms=[factorial(n) for n in range(40)]).form == "unknown"


def test_estimates_from_published_terms(tmp_path):
    law = asymptotics(terms=published("all"), offset=1, plot=tmp_path / "plot.png")
    assert law.status == "estimated"
    assert abs(law.growth - Decimal("4.0626")) < Decimal("0.0005") > law.growth_error
    assert abs(law.exponent + 1) < 0.02
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
    law = asymptotics(terms=published("polygon", "half-perimeter"), offset=2)
    assert abs(law.growth.sqrt() - Decimal("2.638")) < 0.001
    assert abs(law.exponent + Decimal("2.5")) < 0.05


@pytest.mark.parametrize(
    ("text", "by"), [("staircase", "area"), ("bargraph", "perimeter"), ("column-convex", "half-perimeter")]
)
def test_error_bars_hold_the_derived_value(text, by):
    derived, estimate = asymptotics(text, by), asymptotics(terms=count(text, by, 80 if by == "perimeter" else 40))
    for name in "growth", "exponent", "amplitude":
        assert abs(getattr(derived, name) - getattr(estimate, name)) <= getattr(estimate, f"{name}_error")


def test_phases_that_only_nearly_agree_prove_nothing():
    """Compositions with no step of exactly 14, then with none of 15, grow alike to five digits."""
    law = asymptotics("bargraph & steps([top != 14 and top != 0]* [top == 0] [top != 15 and top != 0]*)", n=30)
    assert law.status == "estimated" and "not shown to be the same" in law.reason


def test_proved_bounds_stand_beside_an_estimate(cli):
    law = asymptotics("all", n=22)
    assert law.status == "estimated" and 3.9 < law.lower < law.growth < law.upper < 4.5
    document = json.loads(cli("asymptotics", "partially-directed", "-n", 22, "--format", "json").out)
    assert 3.5879 < float(document["lower"]) < float(document["growth"]) and "upper" not in document
    assert asymptotics("polygon", n=16).lower is None


def catalan(n):
    return factorial(2 * n) // factorial(n) // factorial(n + 1)


@pytest.mark.parametrize(
    ("first", "scale"), [(100, 1), (600, 1), (0, 10**320), (100, Fraction(1, 10**400))], ids=range(4)
)
def test_a_late_stretch_of_terms_is_extrapolated_in_n(first, scale):
    law = asymptotics(terms=[scale * catalan(n) for n in range(first, first + 30)], offset=first)
    amplitude, error = (float(Fraction(each) / scale) for each in (law.amplitude, law.amplitude_error))
    assert abs(amplitude - pi**-0.5) <= error < 1e-3


def test_a_sequence_that_starts_late_keeps_its_law():
    law = asymptotics(terms=list(map(catalan, range(30))), offset=300)
    assert abs(float(law.amplitude * 4**300) - pi**-0.5) < 1e-3


def test_terms_that_grow_past_any_float_have_no_law():
    assert asymptotics(terms=[10 ** (400 * n) + n for n in range(20)]).form == "unknown"


def test_the_number_of_terms_used_is_told():
    assert "From 72 terms" in asymptotics(terms=list(map(catalan, range(150)))).reason


def test_counts_that_stop_before_a_bound_acts_give_no_law():
    law = asymptotics("bargraph & count(height == 6) <= 41", n=330)
    assert (law.form, law.growth) == ("unknown", None)


@pytest.mark.parametrize(
    ("bound", "n", "is_telling"),
    [
        ("count(height == 6) <= 41", 60, False),  # no shape breaks it yet
        ("count(height == 6) <= 1", 60, False),  # more and more do, but not yet most
        ("count(height == 1) <= 2", 60, True),
        ("first-height <= 5", 60, True),  # it removes a fixed share
        ("count(height == 6) >= 1", 60, True),
    ],
)
def test_whether_counts_say_anything_about_a_bound(bound, n, is_telling):
    problem = problem_for(f"bargraph & {bound}", "area")
    assert (bound_without_effect(problem, counted_terms(problem, n, 0, 0)) is None) == is_telling


@pytest.mark.parametrize("text", ["ferrers & width - area >= 3", "stack & count(top > 0) - area >= 1"])
def test_an_empty_class_is_not_called_subexponential(text):
    assert asymptotics(text, n=40).form in ("finite", "unknown")


def test_a_statistic_that_never_rises_is_counted_by_its_negative():
    assert asymptotics("ferrers & width - area >= 3").form == "finite"
    law = asymptotics("bargraph & width - area >= -2")  # all but two columns have one cell
    assert (law.status, law.growth, law.exponent) == ("derived", 1, 2)


def test_the_height_of_a_bargraph_is_that_of_its_tallest_column():
    law = asymptotics("bargraph & height <= 14")
    assert (law.status, law.growth) == ("derived", asymptotics("bargraph & tallest <= 14").growth)

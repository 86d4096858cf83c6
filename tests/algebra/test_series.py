"""Truncated series, their roots and their recurrences. A series must know how far it is right."""

from math import comb

import pytest
from flint import fmpq, fmpz_poly

from polyzoo.algebra.holonomic import algebraic_terms
from polyzoo.algebra.jets import Jet
from polyzoo.algebra.rational_functions import ONE, symbol
from polyzoo.algebra.recurrences import shortest_recurrence
from polyzoo.algebra.roots import newton_root, small_factor
from polyzoo.algebra.series import Grading, PrecisionError

t, u, F = map(symbol, "tuF")
CATALAN = [comb(2 * n, n) // (n + 1) for n in range(200)]


def series(value, length=12):
    return Grading({"t": 1}).expand(value, length)


def first(found, count=10):
    return [found[power] for power in range(count)]


def test_division_and_powers():
    assert first(series(1 / (1 - t - t**2))) == [1, 1, 2, 3, 5, 8, 13, 21, 34, 55]
    assert first(series((1 - t) ** 3) ** -1) == [comb(n + 2, 2) for n in range(10)]
    assert series(1 / (t**2 - t**3)).valuation == -2


def test_a_square_root():
    assert first((series(ONE) - series(1 - 4 * t).sqrt()) / series(2 * t)) == CATALAN[:10]


def test_cancellation_costs_precision():
    quotient = (series(1 / (1 - t)) - series(1 + t + t**2)) / series(t**3)
    assert quotient.precision == 9
    with pytest.raises(PrecisionError):
        quotient.known_to(9)


def test_a_mark_is_kept_or_given_a_number():
    grading, value = Grading({"t": 1, "u": 0}), 1 / (1 - t * (1 + u))
    terms = dict(grading.terms(grading.expand(value, 6), 5))
    assert terms == {(n, k): comb(n, k) for n in range(6) for k in range(n + 1)}
    probe = grading.probe()
    assert first(probe.expand(value, 6), 6) == [(1 + probe.numbers["u"]) ** n for n in range(6)]
    assert not probe.expand(value, 6) - probe.specialised(terms, 5)


def test_a_further_variable_stands_for_a_monomial():
    lifted = Grading({"t": 1}).lift(t + 5 * symbol("s") ** 2, 10, {"s": {"t": 3}})
    assert first(lifted, 8) == [0, 1, 0, 0, 0, 0, 5, 0]


def test_newtons_root_and_hensels_factor():
    kernel = [series(ONE), series(-ONE), series(t)]  # 1 − s + t·s²
    assert first(newton_root(kernel, series(ONE).to(1), 10)) == CATALAN[:10]
    assert first(-small_factor(kernel, 1, series(ONE))[0]) == CATALAN[:10]


def test_a_jet_holds_derivatives():
    one = series(ONE)
    value = Jet((one,)) / Jet((series(1 - t), -one), order=2)  # 1/(1 − s) at s = t + ε
    assert [first(part, 4) for part in value.parts] == [[1, 1, 1, 1], [1, 2, 3, 4], [1, 3, 6, 10]]


def test_many_terms_of_an_algebraic_series():
    assert algebraic_terms(1 - F + t * F**2, "F", "t", lambda count: list(map(fmpq, CATALAN[:count])), 200) == CATALAN


def test_the_shortest_recurrence():
    top, bottom = shortest_recurrence([3**n - 10**30 * 2**n for n in range(12)])
    assert (bottom, top[0]) == (fmpz_poly([1, -5, 6]), 1 - 10**30)
    assert shortest_recurrence(CATALAN[:20]) is None

"""The field of rational functions, against its laws and against values at points."""

import pickle
from fractions import Fraction
from random import Random

import pytest

from polyzoo.algebra.rational_functions import ONE, ZERO, as_function, laurent_polynomial, polynomial, symbol

x, y, z = map(symbol, "xyz")
POINT = {"x": Fraction(101, 7), "y": Fraction(-53, 11), "z": Fraction(19, 97)}


def random_polynomial(random):
    names = random.sample("xyz", random.randint(0, 3))
    return polynomial(names, {tuple(random.randrange(3) for _ in names): random.randint(1, 9) for _ in range(3)})


def random_functions(seed):
    random = Random(seed)
    return [random_polynomial(random) / random_polynomial(random) * random.choice([1, -1]) for _ in range(3)]


def at_point(value):
    return value.evaluate(POINT, lambda constant: Fraction(int(constant.number.p), int(constant.number.q)))


@pytest.mark.parametrize("seed", range(30))
def test_arithmetic_commutes_with_evaluation(seed):
    a, b, c = random_functions(seed)
    u, v, w = map(at_point, (a, b, c))
    assert at_point((a + b) * c - a / b + c**-2) == (u + v) * w - u / v + w**-2
    assert at_point(a.substitute({"x": y * y + 1})) == a.evaluate(
        POINT | {"x": POINT["y"] ** 2 + 1}, lambda constant: at_point(constant)
    )


@pytest.mark.parametrize("seed", range(30))
def test_equal_functions_look_and_hash_alike(seed):
    a, b, c = random_functions(seed)
    for left, right in (a * (b + c), a * b + c * a), (a + b - b, a), (a * b / b, a), (a - a, ZERO), (a * 0 + 1, ONE):
        assert left == right and hash(left) == hash(right) and repr(left) == repr(right)
    assert a + z != a
    assert pickle.loads(pickle.dumps(a)) == a


@pytest.mark.parametrize("seed", range(10))
def test_derivatives_and_factors(seed):
    a, b, _ = random_functions(seed)
    assert (a * b).derivative("x") == a.derivative("x") * b + a * b.derivative("x")
    number, factors = (a * a * b).factors()
    product = as_function(number)
    for factor, exponent in factors:
        product *= factor**exponent
    assert product == a * a * b


def test_a_variable_that_cancels_is_not_free():
    assert ((x * y + x) / x).free == ("y",)


def test_substitutions_are_simultaneous():
    assert (x - 2 * y).substitute({"x": y, "y": x}) == y - 2 * x


def test_a_pole_is_an_error():
    with pytest.raises(ZeroDivisionError):
        (1 / (1 - x)).substitute({"x": 1})


def test_laurent_coefficients():
    value = 1 / (x * (1 - x) ** 2)
    assert [value.laurent("x", 0, power) for power in range(-2, 3)] == [0, 1, 2, 3, 4]
    assert (value.valuation("x"), value.laurent("x", 1, -2)) == (-1, 1)
    assert laurent_polynomial(["x", "y"], {(-1, 2): 3, (0, 0): 1}) == 3 * y**2 / x + 1


def test_a_resultant_eliminates():
    assert (x**2 - y).resultant(x - z, "x") in (z**2 - y, y - z**2)

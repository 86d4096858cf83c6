"""Formulas from Bousquet-Mélou and Brak, arXiv:0811.4415, with the misprints that docs/paper.md lists corrected."""

from sympy import sympify

from polyzoo.algebra.rational_functions import ONE, symbol
from polyzoo.algebra.series import Grading

FERRERS = sympify("x*y/(1 - x - y)")
STACKS = sympify("x*y*(1 - x)/((1 - x)**2 - y)")
BARGRAPHS = sympify("(1 - x - y - x*y - sqrt((1 - y)*((1 - x)**2 - y*(1 + x)**2)))/(2*x)")
STAIRCASES = sympify("(1 - x - y - sqrt(1 - 2*x - 2*y - 2*x*y + x**2 + y**2))/2")
BARGRAPHS_BY_AREA = sympify("q/(1 - 2*q)")
COLUMN_CONVEX_BY_AREA = sympify("q*(1 - q)**3/(1 - 5*q + 7*q**2 - 4*q**3)")
DIRECTED_COLUMN_CONVEX_BY_AREA = sympify("q*(1 - q)/(1 - 3*q + q**2)")
DIRECTED_BY_AREA = sympify("(sqrt((1 + q)/(1 - 3*q)) - 1)/2")
QUARTIC = sympify(
    "(-5*x*y - 18 + 2*x*y**2 - 18*y**2 + 36*y + 2*x)*F**4"
    "+ (y - 1)*(5*x*y**2 - 21*y**2 + 42*y - 14*x*y + 5*x - 21)*F**3"
    "+ 2*(y - 1)**2*(-4*y**2 + 2*x*y**2 + 8*y - 7*x*y - 4 + 2*x)*F**2"
    "+ (y - 1)**3*(x*y**2 - y**2 + 2*y - 6*x*y + x - 1)*F - x*y*(y - 1)**4"
)
COLUMN_CONVEX = sympify("(1 - y)*(1 - 2*sqrt(2)/(3*sqrt(2) - sqrt(1 + x + sqrt((1 - x)**2 - 16*x*y/(1 - y)**2))))")
CUBIC = sympify("F**3 + 2*(y - 1)*F**2 + (y - 1)*(x + y - 1)*F + x*y*(y - 1)")
STRIP_2 = sympify("x*y*(2 - 2*x + y + 3*x*y)/((1 - x)**2 - 2*x**2*y)")
STRIP_3 = sympify(
    "x*y*(3*(x + 1)**2*(1 - x)**5 + (5*x + 2)*(2*x - 1)*(x + 1)**2*(x - 1)**3*y"
    "- (x - 1)*(6*x**6 + 4*x**5 - 18*x**4 - 6*x**3 + 11*x**2 + 8*x + 1)*y**2"
    "- x*(x + 1)*(2*x**4 + 6*x**3 - 8*x**2 + 4*x + 1)*y**3)"
    "/((x + 1)**2*(x - 1)**6 - x*(1 + 4*x)*(x + 1)**2*(x - 1)**4*y"
    "+ x**2*(3*x**4 + 4*x**3 - 6*x**2 - 8*x - 3)*(x - 1)**2*y**2 + x**3*(x + 1)*(x**3 + 3*x**2 - 5*x + 3)*y**3)"
)
STRIP_3_BY_HALF_PERIMETER = sympify(
    "t**2*(-8*t**9 + 4*t**8 + 10*t**7 - 20*t**6 - t**5 - t**4 + 7*t**3 + 3*t**2 - 7*t + 3)"
    "/(4*t**10 - 2*t**9 - 5*t**8 + 8*t**7 - t**6 + 2*t**5 - 4*t**4 + 2*t**3 + 3*t**2 - 4*t + 1)"
)

q, x, y = map(symbol, "qxy")
AREA = 12
_GRADING = Grading({"q": 1, "x": 0, "y": 0})


def _pochhammer(a, n):
    """The paper's (a)_n."""
    return _pochhammer(a, n - 1) * (1 - a * q ** (n - 1)) if n else ONE


def _series(value):
    return value.evaluate({}, lambda whole: _GRADING.lift(whole, AREA + 3))


def _sum(term, start, stop=6):
    return sum(
        (_series(term(n, _pochhammer, q ** (n * (n + 1) // 2))) for n in range(start, stop)), _GRADING.zero(AREA + 3)
    )


def complete_series(name):
    """The paper's q-series by area, horizontal and vertical, as rows up to AREA."""
    one = _series(ONE)
    if name == "ferrers":
        found = _sum(lambda n, p, _: x * y**n * q**n / p(x * q, n), 1, AREA + 1)
    elif name == "stack":
        found = _sum(lambda n, p, _: x * y**n * q**n / (p(x * q, n - 1) * p(x * q, n)), 1, AREA + 1)
    elif name == "bargraph":
        plus = _sum(lambda n, p, t: x**n * (y - 1) ** (n - 1) * t / (p(q, n - 1) * p(y * q, n)), 1)
        minus = _sum(lambda n, p, t: x**n * (y - 1) ** (n - 1) * t / (p(q, n) * p(y * q, n - 1)), 1)
        found = _series(y) * plus / (one - minus)
    elif name == "staircase":
        j1 = _sum(lambda n, p, t: -((-x) ** n) * t / (p(q, n - 1) * p(y * q, n)), 1)
        found = _series(y) * j1 / _sum(lambda n, p, t: (-x) ** n * t / (p(q, n) * p(y * q, n)), 0)
    else:

        def x_term(n, p, t):
            below = p(q, n - 1) * p(y * q, n - 2) * p(y * q, n - 1) ** 2 * p(y * q, n) * p(y * y * q, n - 1)
            return -((-x) ** n) * (1 - y) ** (2 * n - 4) * t * p(y * y * q, 2 * n - 2) / below

        def w_term(n, p, t):
            below = p(q, n) * p(y * q, n - 1) ** 3 * p(y * q, n) * p(y * y * q, n - 1)
            return (-x) ** n * (1 - y) ** (2 * n - 3) * t * p(y * y * q, 2 * n - 1) / below

        big_x = _series(x * q / ((1 - y) * (1 - y * q))) + _sum(x_term, 2)
        found = _series(y * (1 - y)) * big_x / (one + _sum(w_term, 1) + _series(y) * big_x)
    return tuple(sorted((*key, int(count)) for key, count in _GRADING.terms(found, AREA)))

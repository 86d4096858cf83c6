"""Expand a linear system one layer at a time, with numbers for all its variables but the one that counts layers.

The part of each unknown with k layers is then a rational function of s. It stands for a sum with positive terms, which
converges at a point just if no pole lies nearer to 0.
"""

from collections.abc import Iterator, Mapping

from flint import fmpq

from polyzoo.algebra.holonomic import dense
from polyzoo.algebra.numbers import complex_roots
from polyzoo.algebra.rational_functions import RationalFunction, as_function, total
from polyzoo.equations.answer import NotApplicableError
from polyzoo.equations.linear import Form, LinearSystem, Term, combined

Layer = dict[str, RationalFunction]


class DivergenceError(ArithmeticError):
    """One of the sums is infinite."""


def _by_power(form: Form, variable: str, values: Mapping[str, RationalFunction]) -> list[Form]:
    """The part of the form with each power of the variable."""
    if any(
        variable in factor.denominator.free or (x and x.point and variable in x.point.free)
        for x, factor in form.items()
    ):
        raise NotApplicableError
    powers = {term: factor.substitute(values).coefficients(variable) for term, factor in form.items()}
    return [
        combined(
            (x and x._replace(point=x.point and x.point.substitute(values)), c[k])
            for x, c in powers.items()
            if k < len(c)
        )
        for k in range(max(map(len, powers.values()), default=0))
    ]


def _value(term: Term, layer: Layer, system: LinearSystem) -> RationalFunction:
    function, s = layer[term.unknown], system.variable
    if term.point is None:
        return function.laurent(s, 0, term.order)
    if system.is_constant(term):
        factors = dense(function.denominator, s).factor()[1]
        if not all(abs(pole) > term.point.number for factor, _ in factors for pole, _ in complex_roots(factor)):
            raise DivergenceError
    return function.derivative(s, term.order).substitute({s: term.point})


def _part(forms: list[Form], layers: list[Layer], k: int, system: LinearSystem) -> RationalFunction:
    """Of a form, the part with k layers."""
    return total(
        factor * _value(term, layers[k - power], system) if term else factor * (power == k)
        for power, form in enumerate(forms[: k + 1])
        for term, factor in form.items()
    )


def by_layers(system: LinearSystem, variable: str, numbers: Mapping[str, fmpq]) -> Iterator[fmpq]:
    """The answer's coefficients, endlessly. Raises NotApplicableError unless each step multiplies by the variable."""
    values = {name: as_function(number) for name, number in numbers.items()}
    try:
        equations = {name: _by_power(form, variable, values) for name, form in system.equations.items()}
        answer = _by_power(system.answer, variable, values)
    except ZeroDivisionError:
        raise NotApplicableError from None
    if any(any(forms[0]) for forms in equations.values() if forms):
        raise NotApplicableError
    layers: list[Layer] = []
    while True:
        layers.append({name: _part(forms, layers, len(layers), system) for name, forms in equations.items()})
        yield _part(answer, layers, len(layers) - 1, system).number

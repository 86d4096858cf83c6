"""The equations of a derivative, from those of a series with a mark.

With 1 + ε for the mark, each unknown is G + ε·G₁ + ε²·G₂ + …, and each equation holds at every power of ε. A
coefficient may have a pole at ε = 0, as a divided difference has where its points meet. But the operator as a whole has
none, so the negative powers cancel and are left out.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import factorial

from polyzoo.algebra.rational_functions import ONE, RationalFunction, symbol
from polyzoo.equations.linear import Form, LinearSystem, Term, combined


def derivative_name(unknown: str, order: int) -> str:
    return f"{'D' * order}{unknown}"


def _at_power(
    term: Term | None, factor: RationalFunction, mark: str, power: int
) -> Iterator[tuple[Term | None, RationalFunction]]:
    """The coefficient of ε^power in factor·term, for an unknown that does not depend on ε."""
    if not term or not term.point or mark not in term.point.free:
        yield term, factor.laurent(mark, 1, power)
        return
    point = term.point.substitute({mark: 1})
    pole = -factor.substitute({mark: symbol(mark) + ONE}).valuation(mark)
    for order in range(power + pole + 1):  # Taylor's series at the point
        weight = factor * (term.point - point) ** order / factorial(order)
        yield Term(term.unknown, point, term.order + order), weight.laurent(mark, 1, power)


def _expanded(form: Form, mark: str, order: int) -> Form:
    return combined(
        (moved and moved._replace(unknown=derivative_name(moved.unknown, own)), weight)
        for term, factor in form.items()
        for own in range(order + 1 if term else 1)
        for moved, weight in _at_power(term, factor, mark, order - own)
    )


def differentiated(system: LinearSystem, mark: str, order: int) -> LinearSystem:
    """The system whose answer is the coefficient of (mark − 1)^order in that of this one."""
    equations = {
        derivative_name(name, own): _expanded(form, mark, own)
        for own in range(order + 1)
        for name, form in system.equations.items()
    }
    whole = replace(system, equations=equations, answer=_expanded(system.answer, mark, order), derivatives=order)
    return whole.renamed({group[0]: group for group in whole.mergeable()})

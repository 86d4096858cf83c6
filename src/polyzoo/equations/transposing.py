"""The transpose of a linear system. It builds the same objects from their other end.

Write f(h) for the coefficient of s^h in an unknown. A form takes f(k) to the coefficients of s^h with some weights
K(k, h), whose generating function is rational. The transposed form has those weights with k and h swapped. It is read
off the partial fractions of that function.
"""

from collections import defaultdict
from math import comb, factorial

from polyzoo.algebra.partial_fractions import partial_fractions, ratios_of_poles
from polyzoo.algebra.rational_functions import ZERO, RationalFunction, symbol
from polyzoo.equations.answer import NotApplicableError
from polyzoo.equations.linear import Form, LinearSystem, Term, combined, free_part, terms_of

_OLD, _POINT = "old variable", "point"


def _kernels(form: Form, mark: RationalFunction) -> dict[str, RationalFunction]:
    """For each unknown, the form's value if its coefficient of s^k is mark^k, for every k ≥ 1."""
    geometric = mark * symbol(_POINT) / (1 - mark * symbol(_POINT))
    found: dict[str, RationalFunction] = defaultdict(lambda: ZERO)
    for term in terms_of(form):
        if term.point is None:
            found[term.unknown] += form[term] * mark**term.order
        else:
            found[term.unknown] += form[term] * geometric.derivative(_POINT, term.order).substitute(
                {_POINT: term.point}
            )
    return found


def _paired_with(unknown: str, weights: RationalFunction) -> list[tuple[Term | None, RationalFunction]]:
    """The sum, over h ≥ 1, of the unknown's coefficient of s^h times that of the old variable's power in `weights`."""
    if ratios_of_poles(weights, _OLD) is None:
        raise NotApplicableError("The equations have poles that no transpose can be read from.")
    poles, powers = partial_fractions(weights, _OLD)
    pairs: list[tuple[Term | None, RationalFunction]] = [(Term(unknown, None, h), c) for h, c in powers.items()]
    for coefficient, ratio, order in poles:
        pairs += [
            (Term(unknown, ratio, i), coefficient * comb(order - 1, i) * ratio**i / factorial(i)) for i in range(order)
        ]
    return pairs


def transposed(system: LinearSystem, scale: RationalFunction) -> LinearSystem:
    """For a system whose unknowns begin with s¹. Its answer is the same.

    The coefficient of s^h in each new unknown is scale^h times all that a term s^h of the old one adds to the answer.
    With the weight of a cell as the scale, that includes the column which is cut through.
    """
    s, mark = system.variable, scale * symbol(system.variable)
    old = {s: symbol(_OLD) / scale}
    pairs: dict[str, list[tuple[Term | None, RationalFunction]]] = {name: [] for name in system.equations}
    for name, kernel in _kernels(system.answer, mark).items():
        pairs[name].append((None, kernel))
    answer: list[tuple[Term | None, RationalFunction]] = [(None, free_part(system.answer))]
    for name, form in system.equations.items():
        answer += _paired_with(name, free_part(form).substitute(old))
        for source, kernel in _kernels(form, symbol("mark of the source")).items():
            pairs[source] += _paired_with(name, kernel.substitute({**old, "mark of the source": mark}))
    return LinearSystem(s, {name: combined(found) for name, found in pairs.items()}, combined(answer), lowest=1)

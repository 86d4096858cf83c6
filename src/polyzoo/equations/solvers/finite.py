r"""The rational function of a finite linear system whose coefficients are polynomials.

Two states count the compositions into ones and twos:

>>> from polyzoo.algebra.rational_functions import symbol
>>> from polyzoo.equations.linearising import as_linear
>>> from polyzoo.equations.parse import parse_system
>>> system, _ = as_linear(parse_system("A = 1 + t*A + t*B\nB = t*A"))
>>> t = symbol("t")
>>> solve_finite_system(system, ("t",))[0] == 1 / (1 - t - t**2)
True
"""

from collections.abc import Iterator
from itertools import islice
from operator import mul

from polyzoo.algebra.matrices import last_minors
from polyzoo.algebra.rational_functions import ONE, ZERO, RationalFunction, common_denominator, polynomial
from polyzoo.algebra.recurrences import shortest_recurrence
from polyzoo.equations.linear import Form, LinearSystem, free_part, terms_of


def solve_finite_system(system: LinearSystem, variables: tuple[str, ...]) -> tuple[RationalFunction, str]:
    """The answer, and a sentence on how it was found. Each unknown stands for one number, whatever its point."""
    forms = [*system.equations.values(), system.answer]
    delayed = all(form[term].valuation(variables[0]) > 0 for form in forms[:-1] for term in terms_of(form))
    if len(variables) == 1 and delayed and all(c.denominator == 1 for form in forms for c in form.values()):
        return _from_terms(system, variables[0])
    names, ordered = list(system.equations), tuple(sorted(variables, key=repr))
    rows = []
    for name, form in zip([*names, None], forms, strict=True):
        given = {term.unknown: form[term] for term in terms_of(form)}
        row = [(ONE if other == name else ZERO) - given.get(other, ZERO) for other in names]
        row.append(free_part(form))
        scale = common_denominator(row)  # a mark may have negative powers
        rows.append([(entry * scale).over(ordered)[0] for entry in row])
    bottom, top = (polynomial(ordered, minor.to_dict()) for minor in last_minors(rows))
    return top / bottom / scale, "By Cramer's rule, the answer is a ratio of two determinants."


def _terms(system: LinearSystem, variable: str) -> Iterator[int]:
    numbers = {name: number for number, name in enumerate(system.equations)}
    size = len(numbers) + 1

    def compiled(row: int, form: Form) -> tuple[dict[int, int], list[int], list[int]]:
        """Its free terms, and its coefficients with where their unknowns lie, counted from the history's end."""
        arcs = [
            (c, numbers[term.unknown] - row - size * powers.get(variable, 0))
            for term in terms_of(form)
            for powers, c in form[term].terms()
        ]
        free = {powers.get(variable, 0): c for powers, c in free_part(form).terms()}
        return free, [c for c, _ in arcs], [offset for _, offset in arcs]

    rows = [compiled(row, form) for row, form in enumerate([*system.equations.values(), system.answer])]
    depth = -min((offset for _, _, offsets in rows for offset in offsets), default=-1)
    history, power = [0] * depth, 0
    while True:
        for free, coefficients, offsets in rows:
            history.append(sum(map(mul, coefficients, map(history.__getitem__, offsets)), free.get(power, 0)))
        yield history[-1]
        history, power = history[-depth:], power + 1


def _from_terms(system: LinearSystem, variable: str) -> tuple[RationalFunction, str]:
    """Two rational functions of degrees at most `bound` and d are equal if they agree past bound + d."""
    forms = [*system.equations.values(), system.answer]
    bound = sum(max((c.degree(variable) for c in form.values()), default=0) for form in forms)
    source, terms = _terms(system, variable), list[int]()
    wanted = bound + 2
    while True:
        terms += islice(source, wanted - len(terms))
        found = shortest_recurrence(terms)
        wanted = bound + max(p.degree() for p in found) + 1 if found else len(terms) * 3 // 2
        if found and wanted <= len(terms):
            break
    top, bottom = (polynomial([variable], {(i,): c for i, c in enumerate(p.coeffs())}) for p in found)
    return top / bottom, (
        f"By Cramer's rule, the {len(forms) - 1} states bound the degrees of the answer by {bound}. So its first "
        f"{len(terms)} terms, which the system gives exactly, determine it."
    )

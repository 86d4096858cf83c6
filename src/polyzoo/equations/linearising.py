"""A user's system as a linear one in a catalytic variable, where it is that."""

from math import factorial

from polyzoo.algebra.rational_functions import ONE, RationalFunction, as_function, symbol
from polyzoo.equations.answer import NotApplicableError
from polyzoo.equations.expand import Expansion, total_degree
from polyzoo.equations.linear import Form, LinearSystem, Term, combined
from polyzoo.equations.system import System, Use, uses_in


def is_linear(system: System) -> bool:
    return all(map(_is_linear_form, system.equations.values()))


def _is_linear_form(right: RationalFunction) -> bool:
    uses = uses_in(right)
    return not uses_in(right.denominator) and all(sum(powers) <= 1 for powers in right.collected(uses))


def as_linear(system: System) -> tuple[LinearSystem, str | None]:
    """The system in a catalytic variable, and a remark if that is a new one."""
    if system.catalytic:
        _require_polynomial_coefficients(system)
    if len(system.moved) > 1:
        raise NotApplicableError("The solvers take substitutions in one variable only.")
    if set(system.finally_set) - system.moved:
        raise NotApplicableError("A value that was set cannot go into the equations. Solve without it.")
    old = min(system.moved, default="")
    taken = {*system.variables, *system.answer_variables, *system.equations}
    variable = old if system.catalytic else next(n for n in ["s", *(f"s{i}" for i in range(200))] if n not in taken)
    # With x = value·s, a series in x that is wanted at some value becomes one in s that is wanted at 1.
    scale = ONE if system.catalytic or not old else system.finally_set.get(old, symbol(old))
    if not scale:
        raise NotApplicableError(f"Put {old} = 0 into the equations by hand.")
    change = {old: scale * symbol(variable)}

    def term(each: Use) -> tuple[Term, RationalFunction]:
        point = dict(each.replaced)[old].substitute(change) / scale if each.replaced else symbol(variable)
        return Term(each.unknown, point or None, each.order), scale**-each.order * (
            1 if point else factorial(each.order)
        )

    def form(right: RationalFunction) -> Form:
        uses, pairs = uses_in(right), []
        for powers, coefficient in right.collected(uses).items():
            key, factor = term(uses[powers.index(1)]) if any(powers) else (None, ONE)
            pairs.append((key, factor * coefficient.substitute(change)))
        return combined(pairs)

    wanted = system.answer_values[old] if system.catalytic else ONE
    equations = {name: form(right) for name, right in system.equations.items()}
    remark = (
        f"{old} is multiplied by a new variable {variable}, which is 1 in the answer."
        if old and old != variable
        else None
    )
    return LinearSystem(variable, equations, {Term(system.answer, wanted or None): ONE}), remark


def _require_polynomial_coefficients(system: System) -> None:
    found = Expansion(system, total_degree(system))
    for name in system.equations:
        series = found.series(name, 6)
        if any(set(as_function(series[power]).denominator.free) & system.catalytic for power in range(6)):
            raise NotApplicableError(f"The coefficients of {name} are not polynomials in the catalytic variable.")

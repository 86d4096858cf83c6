"""Equations of Riccati's form, α·B(x)·B(λx) + β·B(x) + γ·B(λx) + δ = 0, where λ is a monomial such as q.

Let g be the value of α·B + β at x = 0, and Δ = βγ − αδ. With a prime for the value at λx, the substitution

    α·B + γ = (Δ/g)·H′/H    gives    (g·H − β·H′)/α + (γ′·H′ − Δ′·H″/g)/α′ = 0.

That is linear. It has a power series H with H(0) = 1, whose coefficients follow from those before.

The substitution is the q-analogue of Riccati's own, as T. Prellberg and R. Brak use it (J. Stat. Phys. 78, 1995).

>>> from polyzoo import system
>>> print(system.solve("B(x) = x*q*(1 + B(x))*(1 + B(x*q))"))
B: q-series (derived)
  F = (H2 - H1)/H1
where
  H1 = sum_{n>=0} (-1)^n*q^(n^2)*x^n/(q; q)_n
  H2 = sum_{n>=0} (-1)^n*q^(n*(n + 1))*x^n/(q; q)_n
and (a; q)_n = (1 - a)(1 - a*q)...(1 - a*q^(n-1)).
"""

from dataclasses import replace

from polyzoo.algebra.formula import DELTA, Entry, Iterated, Piece, Recurrence, Total, Value, to_the_index
from polyzoo.algebra.rational_functions import ONE, ZERO, RationalFunction, common_denominator, symbol, total
from polyzoo.algebra.series import Grading
from polyzoo.equations.answer import Answer, Equation, Heading, NotApplicableError, derived_answer
from polyzoo.equations.linear import Term
from polyzoo.equations.solvers.algebraic import solve_algebraic
from polyzoo.equations.solvers.workspace import Workspace
from polyzoo.equations.system import System, Use, uses_in

_NOT_RICCATI = (
    "The system is not linear, and has substitutions too. Of those, only one equation in B(x), B(q*x) and their "
    "product is solved."
)


def _recognised(system: System) -> tuple[str, RationalFunction, list[RationalFunction]]:
    """x, λ, and the polynomials α, β, γ and δ."""
    plain, moved = Use(system.answer), {each for each in system.uses() if not each.is_plain}
    if len(system.equations) > 1 or len(moved) != 1 or len(system.moved) != 1 or set(system.finally_set) - system.moved:
        raise NotApplicableError(_NOT_RICCATI)
    (x,), (later,) = system.moved, moved
    multiplier = ZERO if later.order else dict(later.replaced)[x] / symbol(x)
    parts = (symbol(plain) - system.equations[system.answer]).numerator.collected([plain, later])
    is_power = multiplier.is_monomial and multiplier.free and multiplier.denominator == 1 and multiplier.number == 1
    if not is_power or x in multiplier.free or (1, 1) not in parts or max(map(max, parts)) > 1:
        raise NotApplicableError(_NOT_RICCATI)
    return x, multiplier, [parts.get(powers, ZERO) for powers in ((1, 1), (1, 0), (0, 1), (0, 0))]


def _at_zero(system: System, x: str, space: Workspace) -> RationalFunction:
    """B(0). It solves the equation in which both unknowns are the same."""
    right = system.equations[system.answer]
    right = right.substitute({x: 0} | dict.fromkeys(uses_in(right), symbol(Use(system.answer))))
    others = tuple(name for name in system.variables if name != x)
    *_, answer = solve_algebraic(System({system.answer: right}, system.lines, others))
    assert answer.formula
    space.where |= answer.formula.where
    space.taken |= set(answer.formula.where)
    return answer.formula.value


def _sums(
    rows: list[RationalFunction], power: str, multiplier: RationalFunction, scale: RationalFunction, space: Workspace
) -> tuple[RationalFunction, RationalFunction]:
    """H at `scale` and at λ times that. The coefficients obey Σ rows[j]·H_(n−j) = 0, with λ^(n−j) for `power`."""
    s = symbol(power)
    if any(not rows[0].substitute({power: multiplier**n}) for n in range(1, rows[0].highest_power + 2)):
        raise NotApplicableError(
            "The linear equation of Riccati's substitution leaves a coefficient free. Give the equation's constants "
            "as variables, and set no values."
        )
    if len(rows) == 2:  # each term is the one before times a rational function of λ^n
        factor = -scale * rows[1] / rows[0].substitute({power: multiplier * s})
        here, later = (Iterated(body, factor, power, multiplier, 1, 0) for body in (ONE, s))
        return symbol(Entry(space.define("H", here), fixed=True)), symbol(Entry(space.define("H", later), fixed=True))
    name = space.fresh("c")
    weight = to_the_index(multiplier)
    pivot, *others = (row.substitute({power: weight / multiplier**j}) * scale**j for j, row in enumerate(rows))
    earlier = (row * (symbol(Entry(name, -j)) + symbol(Entry(DELTA, -j))) for j, row in enumerate(others, 1))
    space.where[name] = Recurrence(-total(earlier) / pivot)
    at_scale, at_later = (space.define("T", Total(each * symbol(Entry(name)))) for each in (ONE, weight))
    return 1 + symbol(Piece(at_scale)), 1 + symbol(Piece(at_later))


def solve_riccati(system: System, grading: Grading) -> Answer:
    x, multiplier, (alpha, beta, gamma, delta) = _recognised(system)
    if not (scale := system.finally_set.get(x, symbol(x))):
        raise NotApplicableError(f"Put {x} = 0 into the equations by hand.")
    space = Workspace(grading, [*system.variables, *system.equations])
    g = beta.substitute({x: 0})
    if at_zero := alpha.substitute({x: 0}):
        g += at_zero * _at_zero(system, x, space)
    if any(isinstance(each, Piece) for each in g.free):
        g = symbol(Piece(space.define("g", Value(g))))

    def later(value: RationalFunction) -> RationalFunction:
        return value.substitute({x: multiplier * symbol(x)})

    determinant = beta * gamma - alpha * delta
    factors = [g / alpha, later(gamma / alpha) - beta / alpha, -later(determinant / alpha) / g]
    factors = [each * common_denominator(factors) for each in factors]
    power, name = next(each for each in ("s", space.fresh("s")) if each not in system.variables), space.fresh("U")
    rows = total(factor * symbol(power) ** k for k, factor in enumerate(factors)).coefficients(x)
    at_scale, at_later = _sums(rows[next(j for j, row in enumerate(rows) if row) :], power, multiplier, scale, space)

    def solution(here: RationalFunction, further: RationalFunction, point: RationalFunction) -> RationalFunction:
        factor, offset = (each.substitute({x: point}) for each in (determinant / (g * alpha), gamma / alpha))
        return factor * further / here - offset

    try:
        formula = space.formula(solution(at_scale, at_later, scale)).pruned()
    except ZeroDivisionError:
        raise NotApplicableError("The substitution has a pole at the value that was set. Solve without it.") from None
    terms = [Term(name, multiplier**k * symbol(x)) for k in range(3)]
    linear = Equation(symbol(terms[0]), {terms[k]: -factors[k] / factors[0] for k in (1, 2) if factors[k]})
    steps = (
        Heading("Riccati's substitution"),
        "The equation is linear in each of its two unknowns. Put",
        Equation(symbol(Use(system.answer)), solution(symbol(terms[0]), symbol(terms[1]), symbol(x))),
        "That leaves a linear equation:",
        linear,
        f"Its coefficient of ⟦{x}^n⟧ gives each coefficient of ⟦{name}⟧ from those before. The first is 1.",
    )
    return replace(derived_answer(formula), derivation=steps, equations=(linear,), variable=x)

"""Solve G(s) = R(s) + k(s)·G(m(s)), where m is a Möbius map and R may hold G(1).

Let m have the fixed points a and b, and the derivative Q at a. In the coordinate u = (s − a)/(s − b), the map is
u → Q·u. If the series' variable is a rational function of Q, then so are a and b, and iteration applies with Q as the
variable. At the end, Q is a root of a quadratic.

Connected heaps of dimers have such an equation:

>>> from polyzoo import solve
>>> heaps = solve("multi-directed", lattice="triangular", n=5)
>>> heaps.kind, heaps.sequence()
('q-series', [1, 3, 11, 44, 184])
"""

from dataclasses import replace
from math import prod

from polyzoo.algebra.elimination import F
from polyzoo.algebra.formula import Definition, Entry, Formula, Iterated, Piece, SquareRoot, Value, with_values
from polyzoo.algebra.merging import equal_pieces, merged
from polyzoo.algebra.rational_functions import ONE, ZERO, RationalFunction, symbol
from polyzoo.algebra.series import Grading
from polyzoo.equations.answer import Answer, Equation, Heading, NotApplicableError
from polyzoo.equations.linear import LinearSystem, Term, combined, free_part, terms_of
from polyzoo.equations.solvers.iteration import Iteration
from polyzoo.equations.solvers.workspace import Workspace
from polyzoo.evidence import DERIVED


def moves_by_moebius(system: LinearSystem) -> bool:
    """Whether it is one equation of that form, whose map is no plain multiple."""
    if len(system.equations) != 1:
        return False
    ((name, form),), s = system.equations.items(), system.variable
    moving = [term for term in terms_of(form) if term != Term(name, ONE)]
    if len(moving) != 1 or terms_of(system.answer) != [Term(name, ONE)] or moving[0].order or not moving[0].point:
        return False
    point = moving[0].point
    return point.denominator.degree(s) == 1 and point.numerator.degree(s) <= 1


def _entries(point: RationalFunction, s: str) -> list[RationalFunction]:
    """a, b, c and d of the map (a·s + b)/(c·s + d)."""
    (b, a, *_), (d, c) = [*point.numerator.coefficients(s), ZERO], point.denominator.coefficients(s)
    return [a, b, c, d]


def _in_the_multiplier(
    point: RationalFunction, s: str, variable: str, multiplier: RationalFunction
) -> tuple[RationalFunction, RationalFunction]:
    """determinant/trace² = Q/(1 + Q)². Gives that ratio, and the variable in terms of Q."""
    a, b, c, d = _entries(point, s)
    share = (a * d - b * c) / (a + d) ** 2 if a + d else ZERO
    relation = (share - multiplier / (1 + multiplier) ** 2).numerator
    if not share or share.valuation(variable) != 1 or relation.degree(variable) != 1:
        raise NotApplicableError(f"The variable {variable} is no rational function of the Möbius map's multiplier.")
    constant, slope = relation.coefficients(variable)
    return share, -constant / slope


def _conjugated(
    system: LinearSystem, name: str, change: dict[str, RationalFunction], multiplier: RationalFunction
) -> tuple[RationalFunction, RationalFunction, LinearSystem]:
    """s and a gauge, as functions of u; and the equation of K(u) = G(s)/gauge − G(a), which vanishes at 0.

    u is scaled so that it is 1 where s is, and takes the name of s.
    """
    ((unknown, form),), s, u = system.equations.items(), system.variable, symbol(system.variable)
    (moving,) = (term for term in terms_of(form) if not system.is_constant(term))
    assert moving.point
    a, _, c, d = (entry.substitute(change) for entry in _entries(moving.point, s))
    near, far = (((a + d) * root / (1 + multiplier) - d) / c for root in (ONE, multiplier))
    scaled = u * (1 - near) / (1 - far)
    point = (near - far * scaled) / (1 - scaled)
    source, factor, of_constant = (
        each.substitute(change).substitute({s: point})
        for each in (free_part(form), form[moving], form.get(Term(unknown, ONE), ZERO))
    )
    # Of two gauges, take the one that leaves the simpler factor.
    gauge = min(ONE, 1 - scaled, key=lambda each: (factor * each.substitute({s: multiplier * u}) / each).size)
    factor *= gauge.substitute({s: multiplier * u}) / gauge
    # G(1) = gauge(1)·(K(1) + G(a)). The equation at u = 0 gives G(a), and so both follow from K(1).
    k, at_one = symbol(Term(name, ONE)), gauge.substitute({s: 1})
    source_0, factor_0, of_constant_0 = (each.substitute({s: 0}) for each in (source, factor, of_constant))
    fixed = (source_0 + of_constant_0 * at_one * k) / (1 - factor_0 - of_constant_0 * at_one)
    whole = at_one * (k + fixed)

    def as_form(value: RationalFunction) -> list[tuple[Term | None, RationalFunction]]:
        return [(None, value.substitute({Term(name, ONE): 0})), (Term(name, ONE), value.derivative(Term(name, ONE)))]

    rest = (source + of_constant * whole) / gauge + (factor - 1) * fixed
    answer = free_part(system.answer).substitute(change) + system.answer[Term(unknown, ONE)].substitute(change) * whole
    equation = combined([*as_form(rest), (Term(name, multiplier * u), factor)])
    return point, gauge, LinearSystem(s, {name: equation}, combined(as_form(answer)), lowest=1)


def _telescoped(sum_: Iterated, multiplier: RationalFunction) -> tuple[RationalFunction, RationalFunction]:
    """The sum at 1 is the first value plus the sum with the second for its body, which has fewer poles.

    The body r(s) − k·r(Q·s) sums to r(1). So a simple pole that lies one step behind another is moved onto it.
    """
    s, body, outside = symbol(sum_.variable), sum_.body, ZERO
    while True:
        simple = (x for x, times in body.denominator.factors()[1] if times == 1 and x.degree(sum_.variable) == 1)
        poles = [-x.coefficients(sum_.variable)[0] / x.coefficients(sum_.variable)[1] for x in simple]
        if not (pole := next((pole for pole in poles if pole and pole * multiplier in poles), None)):
            return outside, body
        polar = s / (s - pole)
        polar *= (body / polar).substitute({sum_.variable: pole})
        earlier = -polar.substitute({sum_.variable: s / multiplier}) / sum_.factor
        outside += earlier.substitute({sum_.variable: 1})
        body -= earlier + polar


def _with_fewer_sums(formula: Formula, multiplier: RationalFunction, space: Workspace) -> Formula:
    """Each sum is telescoped, and its constant factor is taken out. Sums may then turn out to be the same."""
    where: dict[str, Definition] = {}
    values: dict[Entry, RationalFunction] = {}
    for name, each in formula.where.items():
        if not isinstance(each, Iterated) or each.variable in each.factor.free:
            where[name] = replace(each, body=each.body.substitute(values))
            continue
        outside, body = _telescoped(each, multiplier)
        factors = body.factors()[1] if body else []
        moving = prod((factor**times for factor, times in factors if each.variable in factor.free), start=ONE)
        where[simpler := space.fresh("T")] = replace(each, body=moving)
        values[Entry(name, fixed=True)] = outside + body / moving * symbol(Entry(simpler, fixed=True))
    return merged(Formula(formula.value.substitute(values), where, formula.grading), equal_pieces(where)).tidied()


def solve_by_conjugation(system: LinearSystem, grading: Grading) -> Answer:
    if len(grading.weights) != 1:
        raise NotApplicableError("An unknown is moved by a Möbius map. That is solved in one variable only.")
    ((unknown, form),), (variable,), s = system.equations.items(), grading.weights, system.variable
    names = Workspace(grading, [unknown, s])
    letter, name = names.fresh("Q"), names.fresh("K")
    (moved,) = (term.point for term in terms_of(form) if term.point and not system.is_constant(term))
    multiplier = symbol(letter)
    share, parameter = _in_the_multiplier(moved, s, variable, multiplier)
    space = Workspace(Grading({letter: 1}), [variable, unknown, s, name])
    try:
        point, gauge, conjugate = _conjugated(system, name, {variable: parameter}, multiplier)
        iterated = space.formula(Iteration(conjugate, space).solve()).tidied()
        inner = _with_fewer_sums(iterated, multiplier, space)
    except ZeroDivisionError:
        raise NotApplicableError("The equation has a pole at a fixed point of its Möbius map.") from None
    root, named = space.fresh("R"), {letter: symbol(Piece(letter))}
    below = share.denominator * (1 if share.denominator.substitute({variable: 0}).number > 0 else -1)
    where: dict[str, Definition] = {
        root: SquareRoot((1 - 4 * share) * below**2),
        letter: Value((1 - 2 * share - symbol(Piece(root)) / below) / (2 * share)),
    }
    where |= {piece: with_values(each, named) for piece, each in inner.where.items()}
    steps = (
        Heading("Conjugation"),
        f"The map's derivative at one of its fixed points is ⟦{letter}⟧, where",
        Equation(symbol(variable), parameter),
        f"Take a new ⟦{s}⟧, in which the map is a plain multiple. With a constant ⟦C⟧ that makes ⟦{name}(0) = 0⟧, put",
        Equation(symbol(Term(unknown, point)), gauge * (symbol(Term(name, symbol(s))) + symbol(Piece("C")))),
        "Then",
        Equation(symbol(Term(name, symbol(s))), conjugate.equations[name]),
        Equation(symbol(F), conjugate.answer),
        Heading("Iteration"),
        *space.derivation,
        "This gives",
        iterated,
        "Partial fractions make part of each sum telescope.",
    )
    return Answer("q-series", DERIVED, Formula(inner.value.substitute(named), where, grading), derivation=steps)

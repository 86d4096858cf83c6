"""A differential equation, a recurrence and a closed form, in any notation."""

from collections.abc import Iterator, Sequence

from polyzoo.algebra.formula import Definition, Formula, Index, Piece, shifted
from polyzoo.algebra.holonomic import sparse
from polyzoo.algebra.numbers import Rational, decimal
from polyzoo.algebra.radicals import square_root
from polyzoo.algebra.rational_functions import ONE, ZERO, RationalFunction, as_function, symbol
from polyzoo.algebra.series import Grading
from polyzoo.analysis.coefficients.facts import CoefficientFacts
from polyzoo.analysis.coefficients.parts import ROOT, ClosedForm, Hypergeometric, OverRoots, Part, Periodic
from polyzoo.equations.linear import Form, Term
from polyzoo.io.blocks import Block, Math
from polyzoo.io.formulas.expressions import Expressions, Product, signed_factors
from polyzoo.io.formulas.notation import Notation, SymPy
from polyzoo.io.formulas.writer import Writer
from polyzoo.prose import enumerated

Summands = Sequence[tuple[int, RationalFunction]]
"""Of a recurrence: each shift, with its polynomial in `Index()`."""

_LONGEST_SHOWN, _FARTHEST_POWER = 1200, 60
_INDEX = symbol(Index())


def _product(value: RationalFunction, *more: str) -> Product:
    """Factors in the index are written in descending powers."""
    number, factors = signed_factors(value, descending=Index() in value.free)
    return Product(number, {**{x: as_function(power) for x, power in factors}, **dict.fromkeys(more, ONE)})


def _scope(notation: Notation, index: str = "n") -> Expressions:
    return Expressions(notation, str, index)


def summands_of(facts: CoefficientFacts) -> Summands:
    coefficients = facts.recurrence.coefficients if facts.recurrence else ()
    return [(shift, sparse(each, Index())) for shift, each in enumerate(coefficients) if each]


def recurrence_text(summands: Summands, notation: Notation) -> str:
    """The side that is 0. It is written backwards if it would begin with a minus sign."""
    scope = _scope(notation)
    terms = [scope.product(_product(each, notation.call("a", scope.write(_INDEX + k)))) for k, each in summands]
    return notation.sum_of(terms[::-1] if terms[0].startswith("-") else terms)


def solved_recurrence_text(summands: Summands, notation: Notation) -> str:
    """Solved for its last term, which is called a(n)."""
    scope, (order, leading) = _scope(notation), summands[-1]

    def term(shift: int, coefficient: RationalFunction) -> str:
        entry = notation.call("a", scope.write(_INDEX + shift - order))
        return scope.product(_product(shifted(coefficient, -order), entry))

    unit = ONE if leading.free else leading
    earlier = [term(shift, -each / unit) for shift, each in reversed(summands[:-1])]
    return f"{term(order, leading / unit)} = {notation.sum_of(earlier)}"


def equation_text(equation: Sequence[RationalFunction], variable: str, notation: Notation) -> str:
    """The side that is 0, from the highest derivative down."""
    writer = Writer(Formula(ZERO, {}, Grading({variable: 1})), notation, variable)
    free, *operator = equation
    sign = signed_factors(operator[-1])[0].number
    form: Form = {Term(writer.unknown, symbol(variable), k): each for k, each in reversed(list(enumerate(operator)))}
    form[None] = free
    return notation.sum_of([writer.write({term: c if sign > 0 else -c}) for term, c in form.items() if c])


def _hypergeometric(part: Hypergeometric, scope: Expressions) -> str:
    """The power of the base takes in as much of the constant as it can."""
    constant, base, binomial = signed_factors(part.factor, descending=True)[0].number, part.base, part.binomial

    def length(places: int) -> tuple[int, int]:
        moved = constant * base**places
        return len(str(abs(moved))) + (moved.q != 1) + (abs(moved) != 1), abs(places)

    places = min(range(-_FARTHEST_POWER, _FARTHEST_POWER), key=length) if abs(base) != 1 else 0
    product = _product(part.factor * as_function(base**places))
    for number, sign in (base.p, 1), (base.q, -1):
        if number != 1:
            product.include(as_function(number), sign * (_INDEX - places))
    if binomial:
        top, bottom = binomial.top * _INDEX + binomial.top_offset, binomial.bottom * _INDEX + binomial.bottom_offset
        product.include(scope.notation.binomial(scope.polynomial(top), scope.polynomial(bottom)), ONE)
    return scope.product(product)


def _over_roots(part: OverRoots, scope: Expressions) -> Iterator[str]:
    """Two roots are written out, as in Binet's formula."""
    notation, whole = scope.notation, part.polynomial
    if whole.degree() > 2:
        term = scope.product(_product(part.factor, notation.power(ROOT, scope.index)))
        yield notation.sum_over_roots(term, ROOT, _scope(notation, ROOT).polynomial(sparse(whole, Index())))
        return
    where: dict[str, Definition] = {}
    root = square_root(as_function(whole[1] ** 2 - 4 * whole[0] * whole[2]), where, lambda: "R")
    radical = notation.sqrt(decimal(where["R"].body.number))

    def written(value: RationalFunction, *more: str) -> str:
        """(a + b·√D)/c, times more."""
        a, b, *_ = *value.numerator.coefficients(Piece("R")), ZERO
        terms = [scope.product(_product(*each)) for each in ((a,), (b, radical)) if each[0]]
        above, below = (
            [notation.group(notation.sum_of(terms)) if len(terms) > 1 else terms[0]],
            value.denominator.number,
        )
        sign, above = "-" * above[0].startswith("-"), [above[0].removeprefix("-")]
        return sign + notation.product([notation.fraction(above, [decimal(below)]) if below != 1 else above[0], *more])

    for sign in 1, -1:
        z = (sign * root - as_function(whole[1])) / as_function(2 * whole[2])
        base = written(z) if z.denominator == 1 and whole[1] else notation.group(written(z))
        yield written(part.factor.substitute({ROOT: z}), notation.power(base, scope.index))


def section_text(parts: Sequence[Part], notation: Notation, index: str) -> str:
    scope, terms = _scope(notation, index), []
    for part in parts:
        match part:
            case Hypergeometric():
                terms.append(_hypergeometric(part, scope))
            case Periodic(factor, period, residue):
                terms.append(scope.product(_product(factor, notation.congruent(index, residue, period))))
            case OverRoots():
                terms += _over_roots(part, scope)
    return notation.sum_of(terms)


def closed_form_for_sympy(closed: ClosedForm) -> str:
    notation, period = SymPy(), len(closed.sections)
    if period == 1:
        return section_text(closed.sections[0], notation, "n")
    indices = [f"((n - {residue})/{period})" if residue else f"(n/{period})" for residue in range(period)]
    cases = (
        f"({section_text(parts, notation, indices[residue])}, Eq(Mod(n, {period}), {residue}))"
        for residue, parts in enumerate(closed.sections)
        if parts
    )
    return f"Piecewise({', '.join([*cases, '(0, True)'])})"


def closed_form_lines(closed: ClosedForm, notation: Notation) -> list[str]:
    """One for each residue whose terms are not all 0."""
    period = len(closed.sections)
    index = "n" if period == 1 else "m"
    argument = _scope(notation, index).polynomial
    return [
        f"{notation.call('a', argument(period * _INDEX + residue))} = {section_text(parts, notation, index)}"
        for residue, parts in enumerate(closed.sections)
        if parts
    ]


def values_text(values: Sequence[tuple[int, Rational]]) -> str:
    return enumerated(f"⟦a({n}) = {decimal(value)}⟧" for n, value in values)


def _is_short(text: str) -> bool:
    return len(text) <= _LONGEST_SHOWN


def recurrence_blocks(facts: CoefficientFacts, notation: Notation) -> Iterator[Block]:
    if facts.too_large:
        yield "The coefficients satisfy a linear recurrence, which is too large to derive."
    if not (recurrence := facts.recurrence) or not recurrence.order:
        return
    summands, values = summands_of(facts), values_text(facts.starting_values())
    if _is_short(solved_recurrence_text(summands, Notation())) and _is_short(values):
        yield f"The coefficients begin with {values}. For ⟦n >= {recurrence.start + recurrence.order}⟧,"
        yield Math(solved_recurrence_text(summands, notation))
    else:
        yield f"The coefficients satisfy a recurrence of order {recurrence.order}, which is in the JSON output."


def closed_form_blocks(facts: CoefficientFacts, notation: Notation) -> Iterator[Block]:
    closed = facts.closed_form
    if closed and any(closed.sections) and _is_short("".join(closed_form_lines(closed, Notation()))):
        if len(closed.sections) == 1:
            yield f"In closed form, for ⟦n >= {closed.start}⟧,"
        else:
            yield f"In closed form, from ⟦a({closed.start})⟧ on,"
        yield from map(Math, closed_form_lines(closed, notation))
        yield from [] if all(closed.sections) else ["and the other terms are 0."]


def equation_blocks(facts: CoefficientFacts, variable: str, notation: Notation) -> Iterator[Block]:
    """A rational function needs no differential equation."""
    if facts.recurrence and facts.recurrence.degree and _is_short(equation_text(facts.equation, variable, Notation())):
        yield "Its differential equation:"
        yield Math(f"{equation_text(facts.equation, variable, notation)} = 0")


def coefficient_blocks(facts: CoefficientFacts, variable: str, notation: Notation) -> Iterator[Block]:
    yield from equation_blocks(facts, variable, notation)
    yield from recurrence_blocks(facts, notation)
    yield from closed_form_blocks(facts, notation)

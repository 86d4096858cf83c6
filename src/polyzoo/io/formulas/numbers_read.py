"""Hold the text of a recurrence and of a closed form against the terms, as a reader would."""

import operator
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from math import comb
from typing import Any

from flint import acb, ctx, fmpq, fmpq_poly, fmpz
from lark import Lark, LarkError, Token, Tree

from polyzoo.algebra.numbers import Rational, complex_roots
from polyzoo.analysis.coefficients.facts import CoefficientFacts
from polyzoo.errors import InternalError
from polyzoo.io.formulas.coefficients import closed_form_lines, solved_recurrence_text, summands_of
from polyzoo.io.formulas.notation import Notation
from polyzoo.io.formulas.rereading import GRAMMAR, Node

_MORE_GRAMMAR = r"""
%extend atom: NAME "(" sum "," sum ")" -> binomial
    | NAME "(" sum "," NAME ":" sum "= 0)" -> over_roots
    | "[" NAME "%" INTEGER "=" INTEGER "]" -> congruent
"""
_OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_SPARE_BITS, _INDICES_TO_TRY, _LONGEST_READ = 400, 6, 3000

Number = Any
"""An fmpq; a ball, once a root has come in; or the polynomial that has those roots."""


@cache
def _parser() -> Lark:
    return Lark(GRAMMAR + _MORE_GRAMMAR, parser="lalr")


def _value(node: Node, names: Mapping[str, Number], terms: Sequence[Rational]) -> Number:
    def of(part: Node, **more: Number) -> Number:
        return _value(part, {**names, **more}, terms)

    match node.data, node.children:
        case "integer", [digits]:
            return fmpq(fmpz(str(digits)))
        case "name", [name]:
            return names[name]
        case "sum" | "product", [first, *rest]:
            result, rest = (fmpq(0), [first, *rest]) if isinstance(first, Token) else (of(first), rest)
            for sign, part in zip(rest[::2], rest[1::2], strict=True):
                result = _OPERATIONS[sign](result, of(part))
            return result
        case "power", [base, exponent]:
            return of(base) ** int(of(exponent))
    return _function(node, of, terms)


def _function(node: Node, of: Callable[..., Number], terms: Sequence[Rational]) -> Number:
    """`of` gives the value of a part, perhaps with a further name."""
    match node.data, node.children:
        case "call", [name, argument]:
            return acb(of(argument)).sqrt() if name == "sqrt" else fmpq(terms[int(of(argument))])
        case "binomial", [_, top, bottom]:
            return fmpq(comb(int(of(top)), int(of(bottom))))
        case "congruent", [index, period, residue]:
            return fmpq(int(int(of(Tree("name", [index]))) % int(period) == int(residue)))
        case "over_roots", [_, term, root, whole]:
            return sum(of(term, **{root: z}) for z, _ in complex_roots(of(whole, **{root: fmpq_poly([0, 1])})))
    raise ValueError(f"cannot read {node.data}")


def _holds(equation: str, indices: range, terms: Sequence[Rational]) -> bool:
    """A long one is in the JSON output only."""
    if len(equation) > _LONGEST_READ:
        return True
    sides = [_parser().parse(side) for side in equation.split(" = ", 1)]
    with ctx.workprec(_SPARE_BITS + 2 * max(fmpq(term).height_bits() for term in terms)):
        for index in map(fmpq, indices[:_INDICES_TO_TRY]):
            left, right = (_value(side, {"n": index, "m": index}, terms) for side in sides)
            if not abs(acb(left - right)) < fmpq(1, 2**60):
                return False
    return True


def require_coefficients_right_as_printed(facts: CoefficientFacts) -> None:
    checks, recurrence, closed, terms = [], facts.recurrence, facts.closed_form, facts.terms
    if recurrence:
        indices = range(recurrence.start + recurrence.order, len(terms))
        checks.append((solved_recurrence_text(summands_of(facts), Notation()), indices))
    if closed:
        period = len(closed.sections)
        indices = range(-(-closed.start // period), len(terms) // period)
        checks += [(line, indices) for line in closed_form_lines(closed, Notation())]
    try:
        is_right = all(_holds(equation, indices, terms) for equation, indices in checks)
    except (LarkError, LookupError, ValueError, ArithmeticError):
        is_right = False
    if not is_right:
        raise InternalError("The recurrence or the closed form would be printed wrongly. Please report this.")

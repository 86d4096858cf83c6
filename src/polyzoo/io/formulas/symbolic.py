"""A formula as one SymPy expression. Importing this module imports SymPy.

SymPy has sums, products and radicals, but nothing for a sequence or for a root that is a power series. Those become
functions of the variables, with one more argument, oo. So `expression.replace(oo, N).doit()` cuts off all of them.
"""

import re
from collections.abc import Callable, Mapping
from functools import cache, lru_cache, partial

import sympy
from flint import fmpz
from sympy import Expr

from polyzoo.algebra.elimination import F
from polyzoo.algebra.expansion import Expander
from polyzoo.algebra.explicit import without_derivatives
from polyzoo.algebra.formula import Entry, Formula, Piece
from polyzoo.algebra.rational_functions import RationalFunction, as_function, symbol, total
from polyzoo.io.formulas.notation import SymPy
from polyzoo.io.formulas.numeric import approximated, summand_of
from polyzoo.io.formulas.writer import Root, Sequence, Writer

_LONG_NUMBER = re.compile(r"\d{600,}")
_SPARE_ORDERS = 8
_DEGREES_TO_TRY = (16, 32, 64, 128, 256)
_SUMS_REMEMBERED = 4096


def parsed(text: str, known: Mapping[str, object] | None = None) -> Expr:
    """One of our own formulas, in SymPy's syntax. Python reads no number of over 4,300 digits, so FLINT reads those."""
    long = {digits: f"long_number_{place}" for place, digits in enumerate(set(_LONG_NUMBER.findall(text)))}
    names = {name: sympy.Integer(int(fmpz(digits))) for digits, name in long.items()}
    return sympy.sympify(_LONG_NUMBER.sub(lambda found: long[found[0]], text), {**(known or {}), **names})


class Sum(sympy.Sum):  # type: ignore[misc]
    """It is added up term by term, from the outside in. SymPy would first seek closed forms for the inner sums."""

    def doit(self, **hints: object) -> Expr:
        return _added_up(self) if all(limit.is_Integer for limit in self.limits[-1][1:]) else self

    def _eval_evalf(self, bits: int) -> Expr:
        return None if self.free_symbols else approximated(self, bits)


def _multiplied_out(factor: Expr, limits: Expr) -> Expr:
    index, first, last = limits
    if not last.is_Integer:  # it belongs to an inner sum
        return sympy.Product(factor, limits)
    return sympy.Mul(*(factor.xreplace({index: sympy.Integer(k)}) for k in range(first, last + 1)))


@lru_cache(_SUMS_REMEMBERED)
def _added_up(finite: Sum) -> Expr:
    index, first, last = finite.limits[-1]
    terms = (summand_of(finite).xreplace({index: sympy.Integer(n)}) for n in range(first, last + 1))
    return sympy.Add(*(term.replace(sympy.Product, _multiplied_out).doit() for term in terms))


class SeriesPiece(sympy.Function):  # type: ignore[misc]
    """Its arguments are the index, if it is a sequence; then a degree; then the variables.

    Once the index and the degree are whole numbers, it becomes its series up to that degree.
    """

    variables: tuple[Expr, ...]
    truncated: Callable[..., Expr]
    degrees_to_try: tuple[int, ...]

    @classmethod
    def eval(cls, *arguments: Expr) -> Expr:
        numbers, values = arguments[: -len(cls.variables)], arguments[-len(cls.variables) :]
        if all(number.is_Integer for number in numbers):
            return cls.truncated(*map(int, numbers)).xreplace(dict(zip(cls.variables, values, strict=True)))
        return None

    def _to_degree(self, degree: int) -> Expr:
        return self.func(*(degree if argument is sympy.oo else argument for argument in self.args))

    def _eval_evalf(self, bits: int) -> Expr:
        if self.free_symbols:
            return None
        # A late term of a sequence is tiny, and only has to be right beside the first ones.
        previous, tiny = sympy.oo, min(map(abs, self.args[-len(self.variables) :])) ** self.degrees_to_try[0]
        for degree in self.degrees_to_try:
            value = self._to_degree(degree)._eval_evalf(bits + 20)
            if value and abs(value - previous) <= max(abs(value), tiny) / 2**bits:
                return value
            previous = value
        return None if value else sympy.S.Zero

    def _eval_nseries(self, x: Expr, n: Expr, logx: Expr, cdir: int = 0) -> Expr:
        if self.args[-len(self.variables) :] != (x,):
            raise NotImplementedError("Cut this series off first, with replace(oo, N).")
        degree = int(sympy.ceiling(n))
        return self._to_degree(degree) + sympy.Order(x**degree, x)

    def _eval_as_leading_term(self, x: Expr, logx: Expr = None, cdir: int = 0) -> Expr:
        return next(filter(None, map(self._to_degree, self.degrees_to_try)), sympy.S.Zero).as_leading_term(x)


def _truncated(
    formula: Formula, expander_to: Callable[[int], Expander], piece: Piece | Entry, degree: int
) -> RationalFunction:
    series, weights = expander_to(degree).series(symbol(piece)), formula.grading.weights
    main = next(name for name in weights if name not in formula.grading.marks)
    marks = {name: symbol(name) / symbol(main) ** weights[name] for name in formula.grading.marks}
    powers = range(series.valuation, min(degree + 1, series.precision))
    return total(as_function(series[power]).substitute(marks) * symbol(main) ** power for power in powers)


def _series_piece(writer: Writer, expander_to: Callable[[int], Expander], each: Root | Sequence) -> Expr:
    formula = writer.formula
    variables = tuple(map(sympy.Symbol, formula.grading.weights))

    @cache
    def truncated(*numbers: int) -> Expr:
        *index, degree = numbers
        piece = (
            Entry(each.name, index[0], fixed=True)
            if index
            else Piece(each.name if each.name in formula.where else F.name)
        )
        value = _truncated(formula, expander_to, piece, degree)
        top, bottom = (
            sympy.Add(
                *(c * sympy.Mul(*(sympy.Symbol(v) ** e for v, e in powers.items())) for powers, c in part.terms())
            )
            for part in (value.numerator, value.denominator)
        )
        return top / bottom

    degrees = tuple(formula.highest_power + degree for degree in _DEGREES_TO_TRY)
    facts = {"variables": variables, "truncated": staticmethod(truncated), "degrees_to_try": degrees}
    function = type(each.name, (SeriesPiece,), facts)
    if isinstance(each, Root):
        return function(sympy.oo, *variables)
    return lambda index: function(index, sympy.oo, *variables)


def _applied(body: Expr, argument: Expr, value: Expr) -> Expr:
    return body.xreplace({argument: value})


def as_sympy(formula: Formula, variable: str) -> Expr:
    formula = without_derivatives(formula)[0]
    writer = Writer(formula, SymPy(), variable)
    expander_to = cache(lambda degree: Expander(formula.where, formula.grading, degree + _SPARE_ORDERS))
    known: dict[str, object] = {"Sum": Sum}
    # These strings are the writer's own: every name in them has passed the grammar, and is quoted where needed.
    for each in sorted(writer.definitions(), key=lambda each: not isinstance(each, Sequence)):
        if isinstance(each, Root | Sequence):
            known[each.name] = _series_piece(writer, expander_to, each)
        elif each.argument:  # its own indices must not be confused with those in its argument
            indices = {name: sympy.Dummy(name) for name in (writer.n, writer.k)}
            known[each.name] = partial(_applied, parsed(each.body, known | indices), sympy.sympify(each.argument))
        else:
            known[each.name] = parsed(each.body, known)
    return parsed(writer.write(formula.value), known)

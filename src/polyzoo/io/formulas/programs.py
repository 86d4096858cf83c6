"""A formula as a program for another algebra system. Its last line gives the formula, or the formula's series."""

from collections.abc import Iterator, Mapping

from polyzoo.algebra import formula as forms
from polyzoo.algebra.elimination import F
from polyzoo.algebra.explicit import orders_needed, small_root_updates, tail_update, without_derivatives
from polyzoo.algebra.formula import Formula, Piece
from polyzoo.algebra.rational_functions import RationalFunction, symbol
from polyzoo.equations.answer import Answer
from polyzoo.evidence import DERIVED
from polyzoo.io.formulas.languages import Language
from polyzoo.io.formulas.writer import Defined, Root, Sequence, Writer

_TERMS_SHOWN = 12


def as_program(answer: Answer, kind: type[Language]) -> str:
    remarks = " ".join((answer.remarks or "").split())  # a comment is one line
    if not (formula := answer.formula):
        return kind().comment(f"Unsolved. {remarks}")
    is_closed = all(isinstance(each, forms.Value | forms.SquareRoot) for each in formula.where.values())
    lines = [] if answer.evidence == DERIVED else [kind().comment(f"{answer.evidence.status}: {remarks}")]
    lines += (
        _closed(Writer(formula, kind()), kind())
        if is_closed
        else _SeriesProgram(formula, kind, answer.variable).lines()
    )
    return "\n".join(lines)


def _closed(writer: Writer, language: Language) -> Iterator[str]:
    """A formula with no pieces is a bare expression, which can be pasted into any other."""
    definitions = [each for each in writer.definitions() if isinstance(each, Defined)]
    yield from (language.assignment(each.name, each.body) for each in definitions)
    value = writer.write(writer.formula.value)
    yield language.last_line(value) if definitions else value


def _unused(formula: Formula, stem: str) -> str:
    taken = {*formula.grading.weights, *formula.where}
    return next(name for name in [stem, *(f"{stem}{i}" for i in range(len(taken) + 1))] if name not in taken)


class _SeriesProgram:
    def __init__(self, formula: Formula, kind: type[Language], variable: str) -> None:
        self.formula, self.derivatives = without_derivatives(formula)
        ordering = tuple(name for name, weight in formula.grading.weights.items() if weight)
        self.language = kind(ordering[0]) if len(ordering) == 1 else kind(_unused(formula, "z"), ordering)
        self.writer = Writer(self.formula, self.language, variable)

    def lines(self) -> Iterator[str]:
        language, definitions = self.language, list(self.writer.definitions())
        yield from self._opening([each.name for each in definitions])
        # Functions come first, since a constant is evaluated at once.
        for each in sorted(definitions, key=lambda each: isinstance(each, Root) or not each.argument):
            if each.name in self.derivatives:
                function, order = self.derivatives[each.name]
                yield language.comment(f"{each.name} comes from the derivative of order {order} of {function}.")
            yield from self._root(each) if isinstance(each, Root) else [self._definition(each)]
        yield language.last_line(language.cut(self.writer.write(self.formula.value), "terms + 1"))

    def _opening(self, names: list[str]) -> Iterator[str]:
        language, variables = self.language, self.formula.grading.weights
        degree, spare = orders_needed(self.formula, _TERMS_SHOWN)
        series = f"to total degree terms, which {language.main} marks" if language.scaled else "to degree terms"
        written = ", ".join(map(language.name, variables))
        yield language.comment(f"This gives the series {series}. For a value, first set {written}.")
        yield language.assignment("terms", str(degree))
        yield language.assignment("cutoff", f"terms + {spare}")
        yield from language.preamble([name for name in variables if name != language.main], names)

    def _definition(self, each: Defined | Sequence) -> str:
        language, definition = self.language, self.formula.where[each.name]
        if isinstance(each, Sequence):
            body = language.zero_outside(each.argument, each.ahead, language.cut(each.body))
            return language.function(each.name, each.argument, body, ())
        if not isinstance(definition, forms.Iterated):
            # A square root that the sums are in is cut too, so that exact roots are not mixed with floats.
            in_sums = isinstance(definition, forms.SquareRoot) and any(
                isinstance(x, forms.Iterated) for x in self.formula.where.values()
            )
            body = language.cut(each.body) if in_sums or isinstance(definition, forms.Total) else each.body
            return language.assignment(each.name, body)
        if not each.argument:
            return language.assignment(each.name, language.cut(each.body))
        body = language.cut(each.body)
        if definition.floor:  # its argument may be a high power of q, so the cut is counted from its first term
            first = language.power(each.argument, str(definition.floor)) if definition.floor != 1 else each.argument
            body = f"{first}*{language.cut(f'{each.body}/{first}')}"
        return language.function(each.name, each.argument, body, (self.writer.n, self.writer.k))

    def _root(self, root: Root) -> Iterator[str]:
        language, write = self.language, self.writer.write
        if language.scaled:  # a comment is clearer without the scaling
            unscaled = Writer(self.formula, type(language)(), self.writer.variable).definitions()
            root = next(each for each in unscaled if isinstance(each, Root) and each.name == root.name)
        definition = self.formula.where[root.name if root.among else F.name]
        if isinstance(definition, forms.Branch):
            tail = _unused(self.formula, "G")
            yield language.comment(f"{root.name} is a root of {root.polynomial}. {tail} follows its first terms.")
            yield from self._loop({tail: tail_update(F.name, definition, symbol(Piece(tail)))})
            yield language.assignment(root.name, f"{write(definition.start)} + {tail}")
        elif isinstance(definition, forms.SmallRoots) and root.order == 1:
            which = "the root" if root.among == 1 else f"the elementary symmetric functions of the {root.among} roots"
            names = ", ".join(definition.names)
            yield language.comment(f"{names}: {which} in {root.variable}, finite at the origin, of {root.polynomial}")
            yield from self._loop(small_root_updates(definition))

    def _loop(self, updates: Mapping[str, RationalFunction]) -> Iterator[str]:
        language = self.language
        yield " ".join(language.assignment(name, "0") for name in updates)
        yield language.loop({name: language.cut(self.writer.write(value)) for name, value in updates.items()})

"""Formulas as the OEIS style sheet writes them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from polyzoo.algebra.elimination import F
from polyzoo.analysis.coefficients.facts import CoefficientFacts
from polyzoo.equations.answer import Answer
from polyzoo.io.formulas.coefficients import closed_form_lines, solved_recurrence_text, summands_of
from polyzoo.io.formulas.notation import Notation
from polyzoo.io.formulas.writer import Root, Sequence, Writer
from polyzoo.prose import enumerated

_LONGEST = 2500


@dataclass(frozen=True)
class OeisNotation(Notation):
    """The series is A, in x and y."""

    names: Mapping[str, str]

    def name(self, name: str) -> str:
        return self.names.get(name, name)

    def call(self, name: str, *arguments: str) -> str:
        return super().call(name, *(each.replace(" ", "") for each in arguments))

    def binomial(self, top: str, bottom: str) -> str:
        return self.call("binomial", top, bottom)

    def infinite_sum(self, term: str, index: str, start: int) -> str:
        return f"Sum_{{{index}>={start}}} {term}"

    def finite_product(self, factor: str, index: str, last: str) -> str:
        return f"(Product_{{{index}=0..{last.replace(' ', '')}}} ({factor}))"

    def finite_sum(self, term: str, index: str, last: str) -> str:
        return f"(Sum_{{{index}=0..{last.replace(' ', '')}}} ({term}))"

    def sum_over_roots(self, term: str, root: str, polynomial: str) -> str:
        return f"(Sum_{{{root}: {polynomial} = 0}} {term})"

    def congruent(self, index: str, residue: int, period: int) -> str:
        return f"[{index} == {residue} (mod {period})]"

    def pochhammer(self, start: str, base: str, length: str) -> str | None:
        return None


def _generating_function(answer: Answer, writer: Writer, series: str) -> str:
    assert answer.formula
    definitions, notation = list(writer.definitions()), writer.notation
    if any(isinstance(each, Root) for each in definitions):
        return f"G.f. A = {series} satisfies {writer.write(answer.polynomial)} = 0" if answer.polynomial else ""
    where = [
        notation.definition(each.name, each.argument, each.body) for each in definitions if not isinstance(each, Root)
    ]
    text = f"G.f.: {writer.write(answer.formula.value)}" + (f", where {enumerated(where)}" if where else "")
    sequences = [each for each in definitions if isinstance(each, Sequence)]
    text += f"; each sequence is 0 for {writer.h} < 1" if sequences else ""
    return text + (f", and tends to 0 as {writer.h} grows" if any(each.ahead for each in sequences) else "")


def formula_lines(answer: Answer, facts: CoefficientFacts) -> Iterator[str]:
    """Without their status and their full stop."""
    if not answer.formula:
        return
    letters = dict(zip(answer.formula.grading.weights, "xy", strict=False))
    notation = OeisNotation({F.name: "A", **letters})
    writer = Writer(answer.formula, notation, answer.variable)
    lines = [_generating_function(answer, writer, f"A({', '.join(letters.values())})")]
    if (recurrence := facts.recurrence) and recurrence.order:
        kind = "D-finite with recurrence: " if recurrence.degree else ""
        equation = solved_recurrence_text(summands_of(facts), notation)
        lines.append(f"{kind}{equation} for n >= {recurrence.start + recurrence.order}")
    if closed := facts.closed_form:
        period = len(closed.sections)
        valid = f"n >= {closed.start}" if period == 1 else f"m >= {-(-closed.start // period)}"
        lines += (f"{line} for {valid}" for line in closed_form_lines(closed, notation))
    yield from (line for line in lines if 0 < len(line) <= _LONGEST)

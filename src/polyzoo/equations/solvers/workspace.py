"""What a solver builds up: named pieces, and the derivation."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count

from polyzoo.algebra.absorbing import with_constants_absorbed
from polyzoo.algebra.expansion import Expander
from polyzoo.algebra.formula import Definition, Formula, Piece, Value, names_in
from polyzoo.algebra.merging import equal_pieces, merged
from polyzoo.algebra.rational_functions import RationalFunction, symbol, total
from polyzoo.algebra.series import Grading, PrecisionError
from polyzoo.equations.answer import Answer, DerivationStep, Heading, NotApplicableError, derived_answer
from polyzoo.equations.linear import Form, Term
from polyzoo.equations.naming import renamed_step, renumbered

_LONGEST_UNNAMED = 14
_PROBE_LENGTH = 40


class Workspace:
    def __init__(self, grading: Grading, taken: Iterable[str] = ()) -> None:
        self.grading, self.taken = grading, {*grading.weights, *taken}
        self.reserved = frozenset(self.taken)
        self.where: dict[str, Definition] = {}
        self.derivation: list[DerivationStep] = []
        self._probe = Expander(self.where, grading.probe(), _PROBE_LENGTH)

    def fresh(self, stem: str) -> str:
        name = next(name for number in count(1) if (name := f"{stem}{number}") not in self.taken)
        self.taken.add(name)
        return name

    def define(self, stem: str, definition: Definition) -> str:
        name = next((name for name, known in self.where.items() if known == definition), None) or self.fresh(stem)
        self.where[name] = definition
        return name

    def named(self, value: RationalFunction, longest: int = 2) -> RationalFunction:
        """The value, or a name for it if it holds pieces and is long. That keeps expressions from swelling."""
        if value.size <= longest or not names_in(value.free):
            return value
        return symbol(Piece(self.define("c", Value(value))))

    def is_nonzero(self, value: RationalFunction) -> bool:
        """True is a proof. False may only mean that no term was seen."""
        try:
            return bool(self._probe.series(value) if names_in(value.free) else value)
        except PrecisionError:
            return False

    def solve(self, unknowns: Sequence[Term], zeros: Iterable[RationalFunction]) -> dict[Term, RationalFunction]:
        """The values of the unknowns, from linear expressions in them that vanish. Some may be redundant."""
        pivots: dict[int, list[RationalFunction]] = {}
        for zero in sorted(zeros, key=lambda zero: zero.size):
            if len(pivots) == len(unknowns):
                break
            row = [*map(zero.derivative, unknowns), -zero.substitute(dict.fromkeys(unknowns, 0))]
            row = [self.named(entry, _LONGEST_UNNAMED) for entry in row]
            for column, pivot in pivots.items():
                row = [self.named(a - row[column] * b, _LONGEST_UNNAMED) for a, b in zip(row, pivot, strict=True)]
            usable = sorted((i for i in range(len(unknowns)) if i not in pivots), key=lambda i: row[i].size)
            if (chosen := next((i for i in usable if self.is_nonzero(row[i])), None)) is not None:
                pivots[chosen] = [self.named(entry / row[chosen], _LONGEST_UNNAMED) for entry in row]
        if len(pivots) < len(unknowns):
            raise NotApplicableError("The conditions found do not determine the unknown constants.")
        values: dict[int, RationalFunction] = {}
        for column, row in reversed(pivots.items()):
            values[column] = self.named(row[-1] - total(row[i] * value for i, value in values.items()))
        return {unknowns[column]: value for column, value in values.items()}

    def formula(self, value: RationalFunction) -> Formula:
        """With equal pieces under one name, in the derivation too."""
        names = equal_pieces(self.where)
        self.derivation = [renamed_step(step, names) for step in self.derivation]
        return merged(Formula(value, self.where, self.grading), names)

    def answer(self, heading: Heading, value: RationalFunction) -> Answer:
        """With the pieces numbered in their order, in the derivation too."""
        found = self.formula(value).tidied()
        formula = with_constants_absorbed(found, lambda: self.fresh("H"))
        steps = self.derivation or ["Each unknown follows from the earlier ones by linear algebra."]
        if formula is not found:
            steps += ["This gives", found, "Each ⟦H⟧ is one of these sums, with a constant taken in as its first term."]
        return renumbered(replace(derived_answer(formula), derivation=(heading, *steps)), self.where, self.reserved)


def applied(form: Form, values: Mapping[Term, RationalFunction]) -> RationalFunction:
    """The form as one expression. A term that has no value stays as a variable."""
    return total(c if term is None else c * values.get(term, symbol(term)) for term, c in form.items())

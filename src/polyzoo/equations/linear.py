"""Linear functional equations in one variable s, which is catalytic or gets multiplied by powers of q."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from polyzoo.algebra.graphs import reachable, strong_components
from polyzoo.algebra.rational_functions import ZERO, RationalFunction


class Term(NamedTuple):
    """The derivative of that order of an unknown, at a point. With no point, its coefficient of s^order."""

    unknown: str
    point: RationalFunction | None
    order: int = 0


Form = dict[Term | None, RationalFunction]
"""A sum of terms with their coefficients. The key None has the part that holds no unknown."""


def combined(pairs: Iterable[tuple[Term | None, RationalFunction]]) -> Form:
    form: Form = {}
    for term, coefficient in pairs:
        form[term] = form[term] + coefficient if term in form else coefficient
    return {term: coefficient for term, coefficient in form.items() if coefficient}


def terms_of(form: Form) -> list[Term]:
    return [term for term in form if term]


@dataclass(frozen=True)
class LinearSystem:
    """Each unknown, a power series in the variable with no term below s^lowest, equals its form."""

    variable: str
    equations: Mapping[str, Form]
    answer: Form
    lowest: int = 0
    derivatives: int = 0
    """How often its equations were differentiated in a mark."""

    def is_constant(self, term: Term) -> bool:
        return term.point is None or self.variable not in term.point.free

    def graph(self) -> dict[str, list[str]]:
        return {name: [term.unknown for term in terms_of(form)] for name, form in self.equations.items()}

    def components(self) -> list[list[str]]:
        """The groups of unknowns that need each other, each after those that it needs."""
        return strong_components(self.graph())

    def own_constants(self, component: list[str]) -> list[Term]:
        """The values of a component's unknowns that its own equations need."""
        found = (term for name in component for term in terms_of(self.equations[name]))
        return list(dict.fromkeys(term for term in found if term.unknown in component and self.is_constant(term)))

    def renamed(self, groups: Mapping[str, list[str]]) -> "LinearSystem":
        """The system of the sums of these groups, whose members must all have the same coefficients."""
        names = {members[0]: name for name, members in groups.items()}

        def summed(forms: Iterable[Form]) -> Form:
            return combined(
                (term and term._replace(unknown=names[term.unknown]), coefficient)
                for form in forms
                for term, coefficient in form.items()
                if not term or term.unknown in names
            )

        equations = {name: summed(self.equations[member] for member in members) for name, members in groups.items()}
        return replace(self, equations=equations, answer=summed([self.answer]))

    def mergeable(self) -> list[list[str]]:
        """Groups of unknowns that matter only through their sum. Those that are zero or unused are left out."""
        users = defaultdict(list)
        for name, needed in self.graph().items():
            for other in needed:
                users[other].append(name)
        alive = reachable(users, [name for name, form in self.equations.items() if None in form])
        alive &= reachable(self.graph(), [term.unknown for term in terms_of(self.answer)])
        groups = [[name for name in self.equations if name in alive]]
        while True:
            uses: dict[str, dict[object, RationalFunction]] = defaultdict(dict)
            for number, forms in enumerate([[self.answer], *([self.equations[n] for n in group] for group in groups)]):
                for term, coefficient in combined(pair for form in forms for pair in form.items()).items():
                    if term:
                        uses[term.unknown][number, term.point, term.order] = coefficient
            finer = defaultdict(list)
            for number, group in enumerate(groups):
                for name in group:
                    finer[number, frozenset(uses[name].items())].append(name)
            if len(finer) <= len(groups):
                return sorted(finer.values(), key=lambda group: list(self.equations).index(group[0]))
            groups = list(finer.values())

    def named_groups(self) -> dict[str, list[str]]:
        groups = self.mergeable()
        return {"G" if len(groups) == 1 else f"G{number}": group for number, group in enumerate(groups, 1)}


def free_part(form: Form) -> RationalFunction:
    return form.get(None, ZERO)

"""What each term of the layer equations counts, with a sketch of its step.

. #     # .     . #     # .      As in section 4 of Bousquet-Mélou and Brak's survey, the steps are told apart by
# #     # #     # #     # #      whether the new column, here on the right, reaches as high as the last, and as low.
. #     . #     # .     # .
"""

from collections.abc import Iterator
from functools import reduce
from itertools import product
from typing import NamedTuple

from polyzoo.automata import syntax
from polyzoo.automata.automaton import Automaton
from polyzoo.automata.cones import WeightedCone, WeightedStep
from polyzoo.automata.layers import Layers, layers_of
from polyzoo.equations.answer import Contribution, Derivation, Heading, StepSketch
from polyzoo.equations.linear import combined
from polyzoo.methods.columns.equation import Deriver, Layer, LayerEquations, Variables, first_columns
from polyzoo.methods.columns.telling import steps_described

_MOST_IN_CASES, _MOST_TOLD, _TALLEST_SKETCH = 16, 40, 8
_HOW_TO_READ = (
    "A shape is one column, or a smaller shape with a new column that the rules allow. In a sum over the new columns, "
    "each cell that may be added or left out gives a geometric series. Those that need a cell of the last column "
    "beside them change the argument of the unknown. We write ⟦[s^k]G⟧ for the coefficient of ⟦s^k⟧ in ⟦G⟧."
)


class _Case(NamedTuple):
    told: str
    test: syntax.Test | None


def _cases(automaton: Automaton, backwards: bool) -> list[_Case]:
    """An end that moves only one way is not mentioned."""
    up, down = ("<=", ">=") if backwards else (">=", "<=")
    ends = []
    for name, relation, word in ("top", up, "lower"), ("bottom", down, "higher"):
        test = syntax.Compare(syntax.alone(name), relation, syntax.Linear())
        ways = [(f"whose {name} is no {word}", test), (f"whose {name} is {word}", syntax.negated(test))]
        ways = ways if automaton.lattice.is_grid else [(f"with ⟪{each}⟫", each) for _, each in ways]  # they slant
        ends += [ways] if all(any(layers_of(automaton, backwards, x).letters.values()) for _, x in ways) else []
    return [
        _Case(" " * bool(ways) + " and ".join(told for told, _ in ways), syntax.And(tuple(test for _, test in ways)))
        for ways in product(*ends)
    ]


class _Teller:
    def __init__(self, automaton: Automaton, variables: Variables, equations: LayerEquations, backwards: bool) -> None:
        self.automaton, self.variables, self.members, self.backwards = (
            automaton,
            variables,
            equations.members,
            backwards,
        )
        self.deriver = Deriver(variables, equations.period)

    def _sketch(self, cones: list[WeightedCone]) -> StepSketch | None:
        """Of a typical step among them: one from the inside of the widest cone."""
        apex, generators = max(cones, key=lambda cone: len(cone.generators))
        steps = reduce(WeightedStep.plus, generators, apex).step, apex.step
        if not (step := next((each for each in steps if max(each.left, each.right) <= _TALLEST_SKETCH), None)):
            return None
        slant = (0.5 if self.backwards else -0.5) if self.automaton.lattice.is_slanted else 0
        old, new = (0, step.left), (step.bottom + slant, step.right)
        return StepSketch((new, old), 0) if self.backwards else StepSketch((old, new), 1)

    def _single_columns(self, steps: Layers, target: str) -> Iterator[Contribution]:
        form = combined(
            (None, self.variables.x * factor)
            for state, cones in first_columns(steps).items()
            for (_, residue), found in self.deriver.operator(cones).items()
            if Layer(state, residue) in self.members[target]
            for factor in found.values()
        )
        middle = "The middle alone" if self.automaton.copies > 1 else "A single column"
        yield from [Contribution(f"{middle} adds to ⟦{target}(s)⟧", form)] if form else []

    def _new_columns(self, steps: Layers, source: str, target: str, told: str) -> Iterator[Contribution]:
        """All the states of the source add the same, so its first stands for them."""
        first, pairs, letters, cones = self.members[source][0], [], [], []
        for edge in (edge for edge in steps.edges if edge.source == first.state):
            for (left, right), found in self.deriver.operator(steps.letters[edge.letter]).items():
                if left == first.residue and Layer(edge.target, right) in self.members[target]:
                    weight = self.variables.x * self.variables.of_weights(edge.weights)
                    pairs += [(term and term._replace(unknown=source), weight * c) for term, c in found.items()]
                    letters.append(self.automaton.letters[edge.letter])
                    aligned = self.deriver.aligned(steps.letters[edge.letter])
                    period = self.deriver.period
                    cones += [
                        x for x in aligned if (x.apex.step.left % period, x.apex.step.right % period) == (left, right)
                    ]
        if form := combined(pairs):
            possible = tuple(self.automaton.letters[letter] for letter, these in steps.letters.items() if these)
            tested = steps_described(list(dict.fromkeys(letters)), possible)
            tested = f", in a step with {tested}," if "⟪" in tested else ""
            sentence = f"A shape of ⟦{source}⟧ that gets a new column{told}{tested} adds to ⟦{target}(s)⟧"
            yield Contribution(sentence, form, self._sketch(cones))

    def contributions(self, cases: list[_Case]) -> list[Contribution]:
        layers, found = [layers_of(self.automaton, self.backwards, case.test) for case in cases], list[Contribution]()
        for target in self.members:
            found += self._single_columns(layers[0], target)
            for source, (case, steps) in product(self.members, zip(cases, layers, strict=True)):
                found += self._new_columns(steps, source, target, case.told)
        return found


def contributions(automaton: Automaton, variables: Variables, equations: LayerEquations, backwards: bool) -> Derivation:
    """They add up to the equations. If they are many, the four cases are not told apart."""
    teller = _Teller(automaton, variables, equations, backwards)
    if len(equations.members) > _MOST_TOLD or len(found := teller.contributions([_Case("", None)])) > _MOST_TOLD:
        return Heading("The terms"), _HOW_TO_READ, "There are too many kinds of step to list."
    if (
        len(found) <= _MOST_IN_CASES
        and len(in_cases := teller.contributions(_cases(automaton, backwards))) <= _MOST_IN_CASES
    ):
        found = in_cases
    return Heading("The terms"), _HOW_TO_READ, *found

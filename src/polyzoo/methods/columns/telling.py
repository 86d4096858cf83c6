"""The states and the marks of the layer equations, in sentences."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from polyzoo.algebra.rational_functions import RationalFunction
from polyzoo.automata import syntax
from polyzoo.automata.automaton import Automaton
from polyzoo.automata.halves import Halves
from polyzoo.automata.machines import Letter, Limit
from polyzoo.citations import LAYERS, TEMPERLEY
from polyzoo.equations.answer import Heading
from polyzoo.geometry.properties import Statistic
from polyzoo.methods.columns.equation import LayerEquations
from polyzoo.prose import enumerated


def marks_told(
    automaton: Automaton, marked: list[tuple[Statistic, RationalFunction]], limits: tuple[Limit, ...]
) -> Iterator[str]:
    for limit in limits:
        yield f"The states keep a count, so that ⟪{' and '.join(map(str, limit.stated))}⟫."
    for place, (statistic, mark) in enumerate(marked):
        yield f"What each step adds to ⟪{statistic}⟫ is marked by ⟦{'*'.join(map(str, mark.free))}⟧."
        if not automaton.additives[place].patterns:
            continue
        events = [(automaton.opening[place], "at the start")]
        for source, row in enumerate(automaton.spotted):
            letters = defaultdict(list)
            for letter, weights in row.items():
                letters[weights[place]].append(automaton.letters[letter])
            events += [
                (weight, f"in state {source} on {steps_described(these, automaton.letters)}")
                for weight, these in letters.items()
            ]
        events += [(x.weights[place], f"at the end, in state {state}") for state, x in automaton.accepting.items()]
        yield from (f"Its patterns gain {weight} {where}." for weight, where in events if weight)


def steps_described(letters: list[Letter], every: tuple[Letter, ...]) -> str:
    tests = sorted({test for letter in every for test in letter.passed}, key=str)
    every = tuple({letter.passed: letter for letter in every}.values())  # halves may have a letter several times

    def conjunction(these: list[Letter]) -> tuple[str, int]:
        """What they have in common, with no test that the others imply, and how many letters have that."""
        fixed = {test: test in these[0].passed for test in tests if len({test in x.passed for x in these}) == 1}

        def matching(wanted: dict[syntax.Test, bool]) -> int:
            return sum(all((test in x.passed) == holds for test, holds in wanted.items()) for x in every)

        for test in sorted(fixed, key=fixed.__getitem__):
            if matching(fewer := {other: holds for other, holds in fixed.items() if other != test}) == matching(fixed):
                fixed = fewer
        parts = tuple(test if holds else syntax.negated(test) for test, holds in fixed.items())
        return f"⟪{syntax.joined(parts)}⟫" if parts else "any step allowed", matching(fixed)

    text, covered = conjunction(letters)
    return text if covered == len(letters) else "; or ".join(conjunction([letter])[0] for letter in letters)


def _moves(automaton: Automaton) -> Iterator[str]:
    for source, row in enumerate(automaton.moves):
        targets = defaultdict(list)
        for letter, target in row.items():
            targets[target].append(automaton.letters[letter])
        for target, letters in sorted(targets.items()):
            yield f"From state {source} to {target}: {steps_described(letters, automaton.letters)}."


def _reading(automaton: Automaton) -> Iterator[str]:
    if len(automaton.moves) <= 1:
        yield "No rule looks further than one step, so there is one state."
    else:
        yield f"The first column is in state 0. The last must be in state {_any_of(automaton.accepting)}."
        yield from _moves(automaton)


def _any_of(states: Collection[int]) -> str:
    return enumerated(map(str, sorted(set(states))), "or") if states else ""


def _reading_in_halves(halves: Halves) -> Iterator[Heading | str]:
    yield from _reading(halves.whole)
    yield Heading("Halves")
    yield (
        "The right half decides the shape. It begins with the middle column, or with the right one of two. "
        "Each later column and step gains for its image on the left as well."
    )
    if len(halves.whole.moves) > 1 and halves.pairs:
        pairs = "; ".join(f"{number} is ({left}, {right})" for number, (left, right) in enumerate(halves.pairs))
        yield f"From here on, a state is a pair of those above, for a column's image and for the column: {pairs}."
        for columns, middle in (1, "one middle column"), (2, "two middle columns"):
            if states := _any_of([start.state for start in halves.middles if start.columns == columns]):
                yield f"With {middle}, it begins in state {states}."
        yield f"It must end in state {_any_of(halves.accepting)}."
        yield from _moves(halves)


def states_told(automaton: Automaton, equations: LayerEquations, backwards: bool) -> Iterator[Heading | str]:
    period = equations.period
    yield Heading("States", (TEMPERLEY, LAYERS))
    yield from _reading_in_halves(automaton) if isinstance(automaton, Halves) else _reading(automaton)
    if backwards:
        yield "Columns are added from right to left."
    yield "The variable ⟦s⟧ marks the height of the newest column" + (
        f", divided by {period} and rounded up." if period > 1 else "."
    )
    for name, members in equations.members.items():
        if len(automaton.moves) > 1 or period > 1:
            kinds = (
                f"state {m.state}" + (f" with height {m.residue} modulo {period}" if period > 1 else "")
                for m in members
            )
            yield f"⟦{name}⟧ counts the shapes in {', or in '.join(kinds)}."

"""A class and its statistics, defined in sentences."""

import re
from collections.abc import Iterable, Iterator

from polyzoo.automata import syntax
from polyzoo.geometry.conditions import TREE
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.properties import Property, Statistic
from polyzoo.geometry.statistics import HEIGHT, PERIMETER, WIDTH
from polyzoo.language.described import definition_of, terms_of
from polyzoo.language.shape_class import ShapeClass
from polyzoo.prose import enumerated

_RELATIONS = {"<=": "at most ", ">=": "at least ", "==": "", "!=": "not "}
_ON_HEXAGONS = ", and on hexagons"
_MEANINGS_BY_TILE: dict[tuple[Property, str], str] = {
    (TREE, "bond"): "its bonds close no cycle",
    (PERIMETER, "cube"): "the number of faces on the boundary",
    (WIDTH, "cube"): "the number of values that x takes",
    (HEIGHT, "cube"): "the number of values that y takes",
}
_COLUMNS = {"column": "Every column", "first": "The first column", "last": "The last column"}
_OF_A_STEP = {
    "left": "⟪left⟫ is the height of the left column",
    "right": "⟪right⟫ is the height of the right column",
    "top": "⟪top⟫ is how far the top rises",
    "bottom": "⟪bottom⟫ is how far the bottom rises",
    "overlap": "⟪overlap⟫ is the number of edges that the columns share",
}


def contacts_on(lattice: Lattice) -> str:
    """What joins the cells of a shape."""
    shared = "edges" if lattice.has_edges else {"cube": "faces", "bond": "ends"}.get(lattice.tile)
    return shared or ("edges and corners" if lattice.is_regular else "the lattice's steps")


def of_lattice(lattice: Lattice) -> str:
    cells = f"{lattice.tile}s" if lattice.is_regular else f"{lattice.tile}s of the {lattice} lattice"
    through = f"the steps of the {lattice} lattice" if lattice.is_regular else "its steps"
    through = f"their {contacts_on(lattice)}" if lattice.has_edges or lattice.tile in ("cube", "bond") else through
    return f"A {lattice.shape} is a finite set of {cells} that is connected through {through}, up to translation."


def called(statistic: Statistic) -> str:
    return statistic.name if statistic.name.replace("-", "").isalpha() and statistic.variable else f"⟪{statistic}⟫"


def _of_rule(rule: syntax.Rule) -> str:
    if isinstance(rule, syntax.ColumnRule):
        return f"{_COLUMNS[rule.which]} has ⟪{rule.test}⟫."
    if rule.every_step:
        return f"Every step has ⟪{rule.every_step}⟫."
    return f"Its steps, from left to right, match the regular expression ⟪{rule.pattern}⟫."


def of_class(shapes: ShapeClass) -> Iterator[str]:
    """One for each thing that a member must meet."""
    for condition in shapes.ordered_conditions:
        if condition in shapes.essential:
            meaning = _MEANINGS_BY_TILE.get((condition, shapes.lattice.tile), condition.meaning)
            meaning = meaning if shapes.lattice.tile == "hexagon" else meaning.partition(_ON_HEXAGONS)[0]
            yield f"{meaning[0].upper()}{meaning[1:]} (⟪{condition.name}⟫)."
    yield from sorted(map(_of_rule, shapes.rules))
    for bound in sorted(shapes.bounds, key=str):
        yield f"Its {called(bound.statistic)} is {_RELATIONS[bound.relation]}⟦{bound.value}⟧."
    for other in sorted(shapes.excluded, key=str):
        yield f"It is not in the class ⟪{other.in_short()}⟫, which means this. {' '.join(of_class(other))}"
    if shapes.strip:
        yield f"It lies in a strip of {shapes.strip.size} rows, and counts once for each level at which it fits."


def of_steps(texts: Iterable[str]) -> str | None:
    """What the words of rules in these sentences mean. None if they have none."""
    codes = " ".join(re.findall("⟪(.*?)⟫", " ".join(texts)))
    used = [meaning for word, meaning in _OF_A_STEP.items() if re.search(rf"(?<![\w-]){word}(?![\w-])", codes)]
    return f"A step leads from one column to the next on its right. In a step, {enumerated(used)}." if used else None


def of_statistics(statistics: Iterable[Statistic], lattice: Lattice) -> Iterator[str]:
    named = list(dict.fromkeys(statistics))
    for statistic in named:
        if statistic.name != definition_of(statistic):
            yield f"We write ⟪{statistic}⟫ for ⟪{definition_of(statistic)}⟫."
    for term in dict.fromkeys(term for statistic in named for term in terms_of(statistic)):
        if term.meaning:
            name, meaning = called(term), _MEANINGS_BY_TILE.get((term, lattice.tile), term.meaning)
            yield f"{name if name.startswith('⟪') else f'The {name}'} is {meaning}."

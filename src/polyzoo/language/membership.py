"""Whether a shape is in a class, straight from the definitions."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from polyzoo.automata import syntax
from polyzoo.automata.evaluation import Values, holds
from polyzoo.geometry.cells import Cells, column_spans
from polyzoo.geometry.conditions import COLUMN_CONVEX
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.language.shape_class import ShapeClass

Word = Sequence[Values | syntax.Anchor]


def _common(left: range, right: range, lift: int = 0) -> int:
    return max(0, min(left.stop + lift, right.stop) - max(left.start + lift, right.start))


def step_between(left: range, right: range, lattice: Lattice = SQUARE) -> Values:
    """The step between two columns, each given by the rows that it covers."""
    return {
        "left": len(left),
        "right": len(right),
        "top": right.stop - left.stop,
        "bottom": right.start - left.start,
        "overlap": sum(_common(left, right, lift) for lift in range(lattice.sides)),
    }


def steps_of(cells: Cells, lattice: Lattice) -> list[Values]:
    return [step_between(left, right, lattice) for left, right in pairwise(column_spans(cells))]


def bottoms_between(left: int, right: int, lattice: Lattice) -> range:
    """For columns of these heights that touch."""
    lifts = [y for x, y in lattice.forward if x == 1]
    return range(1 - right + min(lifts), left + max(lifts))


def _is_letter(wanted: syntax.OneStep | syntax.Anchor, letter: Values | syntax.Anchor) -> bool:
    if isinstance(wanted, syntax.Anchor) or isinstance(letter, syntax.Anchor):
        return wanted == letter
    return holds(wanted.test, letter)


def ends(pattern: syntax.Pattern, steps: Word, starts: frozenset[int]) -> frozenset[int]:
    """Where in `steps` a match of the pattern can end, if it begins at one of `starts`.

    A start i may be given as ~i, which is negative. It stays so until a letter is read.
    """
    match pattern:
        case syntax.OneStep() | syntax.Anchor():
            places = (max(i, ~i) for i in starts)
            return frozenset(i + 1 for i in places if i < len(steps) and _is_letter(pattern, steps[i]))
        case syntax.Alternatives(options):
            return frozenset().union(*(ends(option, steps, starts) for option in options))
        case syntax.Concatenation(parts):
            for part in parts:
                starts = ends(part, steps, starts)
            return starts
        case syntax.Repeat(body, mark):
            found = fresh = ends(body, steps, starts) if starts else starts
            while mark != "?" and (fresh := fresh - starts):
                fresh = ends(body, steps, fresh) - found
                found |= fresh
            return found if mark == "+" else found | starts


def match_ends(pattern: syntax.Pattern, word: Word) -> set[int]:
    """The lengths of the prefixes that end in a match that is not empty."""
    return {end for end in ends(pattern, word, frozenset(~i for i in range(len(word)))) if end > 0}


def rule_failure(rule: syntax.Rule, cells: Cells, lattice: Lattice = SQUARE) -> str | None:
    """Where a column-convex shape breaks the rule, with columns numbered from 1."""
    spans = column_spans(cells)
    if isinstance(rule, syntax.ColumnRule):
        numbered = list(enumerate(spans, 1))
        for number, span in {"column": numbered, "first": numbered[:1], "last": numbered[-1:]}[rule.which]:
            if not holds(rule.test, {"height": len(span)}):
                return f"column {number} has height {len(span)}"
        return None
    steps = steps_of(cells, lattice)
    for number, step in enumerate(steps, 1):
        if rule.every_step and not holds(rule.every_step, step):
            told = ", ".join(f"{name} = {value}" for name, value in step.items())
            return f"the step from column {number} to {number + 1} has {told}"
    return None if len(steps) in ends(rule.pattern, steps, frozenset({0})) else "the steps do not match"


def failures(shape_class: ShapeClass, cells: Cells) -> Iterator[tuple[str, str]]:
    """Each condition of the class that the polyomino breaks, and where."""
    lattice = shape_class.lattice
    has_columns = True
    for condition in shape_class.ordered_conditions:
        if where := condition.failure(cells, lattice):
            has_columns &= condition is not COLUMN_CONVEX
            yield condition.name, where
    for rule in sorted(shape_class.rules, key=str) if has_columns else ():
        if where := rule_failure(rule, cells, lattice):
            yield str(rule), where
    for bound in sorted(shape_class.bounds, key=str):
        has_meaning = has_columns or bound.statistic.needs is not COLUMN_CONVEX
        if has_meaning and not bound.allows(value := bound.statistic.of(cells, lattice)):
            yield str(bound), f"its {bound.statistic} is {value}"
    if (strip := shape_class.strip) and (value := strip.across.of(cells, lattice)) > strip.size:
        yield str(strip), f"its {strip.across} is {value}"
    for other in sorted(shape_class.excluded, key=str):
        if contains(other, cells):
            yield f"not ({other})", f"it is in '{other}'"


def contains(shape_class: ShapeClass, cells: Cells) -> bool:
    return not any(failures(shape_class, cells))


def stands_for_its_orbit(shape_class: ShapeClass, member: Cells) -> bool:
    """Of the members that count as one, the first does."""
    if shape_class.is_invariant:
        return shape_class.lattice.is_first_of_its_orbit(member, shape_class.moves)
    outline = shape_class.lattice.outline
    own = outline(member)
    images = (outline(each.image(member)) for each in shape_class.moves)
    return not any(image < own and contains(shape_class, frozenset(image)) for image in images)

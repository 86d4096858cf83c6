"""The automaton of the columns that fit a strip of some height."""

from collections import Counter, defaultdict
from itertools import product
from typing import NamedTuple

from polyzoo.equations.answer import NotApplicableError
from polyzoo.families.frontier.marks import Marks
from polyzoo.families.strips import tiles
from polyzoo.geometry.conditions import POLYGON, TREE
from polyzoo.geometry.lattice import SQUARE
from polyzoo.geometry.properties import Statistic
from polyzoo.geometry.statistics import AREA, HALF_PERIMETER, HEIGHT, HOLES, HORIZONTAL, VERTICAL, WIDTH
from polyzoo.language.automaton import automaton_of
from polyzoo.language.cones import added
from polyzoo.language.described import tallies_of
from polyzoo.language.membership import bottoms_between, holds, step_between
from polyzoo.language.shape_class import Bound, ShapeClass

Gains = tuple[tuple[Statistic, int], ...]

_TAG_BITS = 5


class Arc(NamedTuple):
    """A column, from a state (None: the start) to a state (None: the end), with what it adds to each statistic."""

    source: str | None
    target: str | None
    gains: Gains


def _gains(area: int, horizontal: int, vertical: int) -> Gains:
    edges = {HORIZONTAL: horizontal, VERTICAL: vertical, HALF_PERIMETER: horizontal + vertical}
    return tuple({AREA: area, WIDTH: min(area, 1), HEIGHT: 0, **edges}.items())


def _frontier_arcs(holes: bool, size: int) -> Counter[Arc]:
    """The frontier sweep adds rows, so its two kinds of edge change places here."""
    from polyzoo.families.frontier.graphs import row_arcs
    from polyzoo.families.frontier.rectangle import Rectangle, key_bits

    marks = Marks(AREA, tuple((statistic, _TAG_BITS) for statistic in (AREA, HORIZONTAL, VERTICAL)))
    rules = Rectangle(0, size, 0, holes, marks, in_strip=True)
    arcs: Counter[Arc] = Counter()
    for (source, target, tag), number in row_arcs(rules, size, key_bits(size)).items():
        before, after = (rules.picture(key) if key else None for key in (source, target))
        area, vertical, horizontal = (tag >> place * _TAG_BITS & (1 << _TAG_BITS) - 1 for place in range(3))
        arcs[Arc(before, after, _gains(area, horizontal, vertical))] += number
    return arcs


def _tile_arcs(shapes: ShapeClass, size: int) -> Counter[Arc]:
    if size > tiles.WIDEST:
        raise NotApplicableError(
            f"With holes or trees, and off the square lattice, strips go up to size {tiles.WIDEST}."
        )
    arcs: Counter[Arc] = Counter()
    states, lattice = [tiles.Parts()], shapes.lattice
    for parts in states:
        source = tiles.picture(parts, size) if parts else None
        if len(parts) == 1:
            arcs[Arc(source, None, (*_gains(0, 0, 0), (HOLES, 0)))] += 1
        for new in tiles.columns_after(parts, size, lattice):
            if not (new.rings and TREE in shapes.conditions) and not (new.holes and POLYGON in shapes.conditions):
                half_perimeter = lattice.degree // 2 * new.cells - new.pairs
                gains = (*_gains(new.cells, new.runs, half_perimeter - new.runs), (HOLES, new.holes))
                arcs[Arc(source, tiles.picture(new.parts, size), gains)] += 1
                states += [] if new.parts in states else [new.parts]
    return arcs


def _column_arcs(shapes: ShapeClass, size: int, tallied: list[Statistic]) -> Counter[Arc]:
    lattice = shapes.lattice
    automaton = automaton_of(shapes, size, tallies_of(tallied, lattice))
    spans = [
        range(a, b) for a in range(size) for b in range(a + 1, size + 1) if holds(automaton.column, {"height": b - a})
    ]
    letters: dict[tuple[int, ...], int] = {}
    for number, letter in enumerate(automaton.letters):
        for apex, generators in letter.cones:
            steps = [apex]
            for g in generators:
                steps = [s for step in steps for k in range(size) if max((s := step.plus(g, k))[:2]) <= size]
            letters |= dict.fromkeys(steps, number)

    def name(state: int, span: range) -> str:
        picture = "".join("#" if row in span else "." for row in range(size))
        return f"{picture} in state {state}" if len(automaton.moves) > 1 else picture

    def column(height: int, rise: int, gains: tuple[int, ...]) -> Gains:
        return *_gains(height, 1, rise), *zip(tallied, added(gains, automaton.column_gains(height)), strict=True)

    arcs: Counter[Arc] = Counter()
    for (state, moves), left in product(enumerate(automaton.moves), spans):
        height = len(left)
        if not state and holds(automaton.first, {"height": height}):
            arcs[Arc(None, name(0, left), column(height, lattice.sides * height, automaton.first_gains(height)))] += 1
        if (last := automaton.last_gains(state, height)) is not None:
            arcs[Arc(name(state, left), None, (*_gains(0, 0, 0), *zip(tallied, last, strict=True)))] += 1
        for right in spans:
            step, bottoms = step_between(left, right, lattice), bottoms_between(height, len(right), lattice)
            if step["bottom"] in bottoms and (read := letters.get(tuple(step.values()), -1)) in moves:
                rise = lattice.sides * len(right) - step["overlap"]
                gains = column(len(right), rise, automaton.step_gains(state, read, step))
                arcs[Arc(name(state, left), name(moves[read], right), gains)] += 1
    return arcs


def _gain(arc: Arc, statistic: Statistic) -> int:
    return statistic.counted_as(SQUARE).value(dict(arc.gains))


def _with_counters(arcs: Counter[Arc], bounds: frozenset[Bound]) -> Counter[Arc]:
    """Each state also counts the bounded statistics so far, up to one past their bounds."""
    caps = {
        b.statistic: max(o.value for o in bounds if o.statistic == b.statistic) + 1 for b in sorted(bounds, key=str)
    }
    if falling := [each for each in caps if any(_gain(arc, each) < 0 for arc in arcs)]:
        raise NotApplicableError(f"The {falling[0]} may fall, so no finite counter follows it.")
    leaving = defaultdict(list)
    for arc in arcs:
        leaving[arc.source].append(arc)

    def name(state: str | None, values: tuple[int, ...]) -> str | None:
        return state and state + "".join(
            f", {statistic} {value}" for statistic, value in zip(caps, values, strict=True)
        )

    found: Counter[Arc] = Counter()
    waiting: list[tuple[str | None, tuple[int, ...]]] = [(None, (0,) * len(caps))]
    seen = set(waiting)
    while waiting:
        state, values = waiting.pop()
        for arc in leaving[state]:
            now = {
                s: min(max(cap, 0), value + _gain(arc, s)) for (s, cap), value in zip(caps.items(), values, strict=True)
            }
            if all(now[b.statistic] <= b.most if arc.target else b.allows(now[b.statistic]) for b in bounds):
                following = arc.target, tuple(now.values())
                found[Arc(name(state, values), name(*following), arc.gains)] += arcs[arc]
                if arc.target and following not in seen:
                    seen.add(following)
                    waiting.append(following)
    return found


def arcs_in_strip(shapes: ShapeClass, size: int, tallied: list[Statistic]) -> Counter[Arc]:
    """They meet every bound of the class but those on the height. They have gains for the `tallied` too."""
    if shapes.has_column_rules:
        arcs = _column_arcs(ShapeClass(shapes.conditions, shapes.rules, lattice=shapes.lattice), size, tallied)
    elif tallied or TREE in shapes.conditions or shapes.lattice is not SQUARE:
        arcs = _tile_arcs(shapes, size)
    else:
        arcs = _frontier_arcs(POLYGON not in shapes.conditions, size)
    return _with_counters(arcs, frozenset(bound for bound in shapes.bounds if bound.statistic is not HEIGHT))

"""The rules for one end of a diagonal. Every condition but connectedness is about one end at a time.

An end moves outward by an odd number of half cells. NE: it never moves out by more than 1, and starts from a single
cell. SW: it never moves in by more than 1, and finishes at a single cell. NW and SE: the lower, the upper end moves
only outward and then only inward. Convex on the other diagonals: the same holds for both ends of every other layer.

    o . . .        An end that moves out by more than 1 leaves loose cells, o, which touch nothing yet. They can be
    . # . .        added one step late, with the diagonal that joins them. Then only an end's `Tip` and the number of
    . # # .        attached cells need be remembered. The end is a nose if it lies as far out as the diagonal before
    . . # #        allows. Loose cells can lie only beyond a nose, and the next diagonal must touch them all.
"""

from collections.abc import Iterator
from typing import NamedTuple

from polyzoo.geometry.conditions import DIAGONAL_CONVEX, NE_DIRECTED, NW_DIRECTED, SE_DIRECTED, SW_DIRECTED
from polyzoo.geometry.properties import Condition
from polyzoo.geometry.symmetry import HALF_TURN
from polyzoo.language.shape_class import ShapeClass

Conditions = frozenset[Condition]


class End(NamedTuple):
    """Moving out, the lower end adds one more horizontal edge, and the upper end a vertical one. The rest is memory."""

    is_upper: bool
    turned: bool = False
    last_move: int = 0
    turned_by_parity: tuple[bool, bool] = (False, False)


def moved(conditions: Conditions, end: End, move: int) -> End | None:
    """None if the conditions forbid that move."""
    if (NE_DIRECTED in conditions and move > 1) or (SW_DIRECTED in conditions and move < -1):
        return None
    if (SE_DIRECTED if end.is_upper else NW_DIRECTED) in conditions:
        if end.turned and move > 0:
            return None
        end = end._replace(turned=move < 0)
    if DIAGONAL_CONVEX in conditions:
        turned, other = end.turned_by_parity
        both = move + end.last_move if end.last_move else 0
        if turned and both > 0:
            return None
        end = end._replace(last_move=move, turned_by_parity=(other, turned or both < 0))
    return end


class Tip(NamedTuple):
    """The move of a nose is not in `end` yet, since its loose cells are still to come. A first diagonal has no move."""

    end: End
    is_nose: bool
    is_first: bool = False


class Landing(NamedTuple):
    """Whether loose cells are added, and how far short of the outermost position the next diagonal stops.

    `short` is 0, 1, or 2 for any more.
    """

    adds_loose: bool
    short: int


def first_tips(conditions: Conditions) -> tuple[Tip, Tip]:
    """A shape starts as one attached cell. The rest of its first diagonal is loose, beyond the upper end."""
    return Tip(End(False), False, True), Tip(End(True), NE_DIRECTED not in conditions, True)


def landings(conditions: Conditions, tip: Tip) -> Iterator[tuple[Landing, Tip]]:
    """A move of 3 stands for any longer one.

    Only a long move in and then a long move out would need their sizes compared. But no long move in comes just after a
    long move out. So across the moves before and after those two, the shape would narrow and then widen again.
    """
    for adds_loose in (False, True) if tip.is_nose else (False,):
        is_pending = tip.is_nose and not tip.is_first
        if not (end := moved(conditions, tip.end, 3 if adds_loose else 1) if is_pending else tip.end):
            continue
        if moved(conditions, end, 1):
            yield Landing(adds_loose, 0), Tip(end, is_nose=True)
        for short in (1,) if adds_loose else (1, 2):
            if inward := moved(conditions, end, 1 - 2 * short):
                yield Landing(adds_loose, short), Tip(inward, is_nose=False)


def tips_from(conditions: Conditions, first: Tip) -> dict[Tip, list[tuple[Landing, Tip]]]:
    """All that one end can come to, each with its landings. Tips with the same future are merged."""
    found, waiting = {}, [first]
    for tip in waiting:
        if tip not in found:
            found[tip] = list(landings(conditions, tip))
            waiting += (after for _, after in found[tip])
    leader = dict.fromkeys(found, first)
    while True:
        futures = {tip: tuple((landing, leader[after]) for landing, after in found[tip]) for tip in found}
        firsts: dict[object, Tip] = {}
        finer = {tip: firsts.setdefault((tip.is_nose, leader[tip], futures[tip]), tip) for tip in found}
        if finer == leader:
            return {tip: list(futures[tip]) for tip in firsts.values()}
        leader = finer


def starting_small(shapes: ShapeClass) -> Conditions:
    """Its conditions; or those of its half-turn, if that starts from a single cell and the class itself ends in one."""
    if SW_DIRECTED in shapes.essential and NE_DIRECTED not in shapes.essential:
        shapes = shapes.image(HALF_TURN) or shapes
    return shapes.essential

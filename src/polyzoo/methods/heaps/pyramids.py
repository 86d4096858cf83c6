"""The generating functions of directed animals. Their equations are published ones, which are only solved here."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from polyzoo.algebra.rational_functions import RationalFunction, symbol
from polyzoo.citations import HEAPS
from polyzoo.equations.answer import Answer, Equation, Heading
from polyzoo.equations.solvers.algebraic import solve_algebraic
from polyzoo.equations.system import System, Use
from polyzoo.evidence import Evidence, cited
from polyzoo.geometry.properties import Statistic
from polyzoo.geometry.statistics import AREA, HORIZONTAL, SOUTH_ONLY, SOUTHWEST_ONLY, VERTICAL
from polyzoo.methods.heaps.stacked import STACKED_BIJECTION
from polyzoo.planning.problem import Problem

_PYRAMIDS, _HALF_PYRAMIDS = symbol(Use("D")), symbol(Use("H"))

_BIJECTION = cited(
    "The equations are from the bijection with pyramids of dimers: G. X. Viennot, Heaps of pieces I, Lecture Notes in "
    "Math. 1234 (1986); J. Betrema and J.-G. Penaud, arXiv:math/0106210."
)
_TWO_STATISTICS = cited(
    "From M. Bousquet-Melou, New enumerative results on two-dimensional directed animals, Discrete Math. 180 (1998)."
)
_FACTORISATION = (
    "Directed animals are pyramids of dimers. Pushing up a dimer factors a pyramid D into a half-pyramid H and "
    "perhaps a pyramid, and a half-pyramid into a dimer and up to two half-pyramids."
)
_STACKED = (
    "A stacked pyramid S is a pyramid; or else a pyramid, one of the gaps between its half-pyramids, and a stacked "
    "pyramid that begins there. On the triangular lattice each dimer may be a stack."
)
_STACKS = "On the triangular lattice each dimer may be a stack, whose upper dimers rest on the South-West only."


class Published(NamedTuple):
    equations: dict[str, RationalFunction]
    told: str
    evidence: Evidence


def _pyramids_of(dimer: RationalFunction) -> dict[str, RationalFunction]:
    return {"D": _HALF_PYRAMIDS * (1 + _PYRAMIDS), "H": dimer * (1 + _HALF_PYRAMIDS + _HALF_PYRAMIDS**2)}


def _published(is_strict: bool, other: Statistic | None, q: RationalFunction, x: RationalFunction) -> Published | None:
    """The equations by area, in q, and perhaps one other statistic, in x."""
    if is_strict and other is None:
        return Published(_pyramids_of(q), _FACTORISATION, _BIJECTION)
    if is_strict and other in (HORIZONTAL, VERTICAL):
        square = (1 + q) * (1 + q - q * x) / (1 - q * (2 + x) + q * q * (1 - x))  # of 1 + 2D/x
        equations = {"D": x * _HALF_PYRAMIDS, "H": (square - 1) / 4 - _HALF_PYRAMIDS**2}
        return Published(equations, "This equation is not derived here.", _TWO_STATISTICS)
    if not is_strict and other in (None, SOUTHWEST_ONLY):
        return Published(_pyramids_of(q / (1 - q * x)), f"{_FACTORISATION} {_STACKS}", _BIJECTION)
    if not is_strict and other is SOUTH_ONLY:
        told = f"{_FACTORISATION} {_STACKS} That the South gives the same series is not derived here."
        return Published(_pyramids_of(q / (1 - q * x)), told, _TWO_STATISTICS & _BIJECTION)
    return None


def stacked_pyramids(is_strict: bool, q: RationalFunction) -> Published:
    """By area. D² counts the pyramids with one of the places for the next: that cuts their half-pyramids in two."""
    equations = {"S": _PYRAMIDS + _PYRAMIDS**2 * symbol(Use("S"))} | _pyramids_of(q if is_strict else q / (1 - q))
    return Published(equations, f"{_FACTORISATION} {_STACKED}", STACKED_BIJECTION)


def published_for(problem: Problem) -> Published | None:
    """For directed animals with no bounds."""
    others = [statistic for statistic in problem.substitution.counted if statistic is not AREA]
    is_series = all(factor > 0 for whole in problem.sums for factor, _ in whole.multiples)
    leaders = [size.counted_as(problem.shapes.lattice).leader for size in problem.sizes]
    if not is_series or not any(leader and leader.statistic is AREA for leader in leaders) or len(others) > 1:
        return None
    return _published(
        bool(problem.shapes.lattice.has_strict_heaps),
        min(others, default=None),
        problem.weight([AREA]),
        problem.weight(others),
    )


def solve_by_heaps(problem: Problem, found: Published) -> Iterator[Answer]:
    shown = tuple(Equation(symbol(Use(name)), right) for name, right in found.equations.items())
    lines = {name: line for line, name in enumerate(found.equations, 1)}
    for answer in solve_algebraic(System(found.equations, lines, tuple(sorted(problem.variables)))):
        assert answer.formula
        yield replace(
            answer,
            evidence=answer.evidence & found.evidence,
            formula=replace(answer.formula, grading=problem.grading),
            derivation=(Heading("Heaps", (HEAPS,)), found.told, *shown, *answer.derivation),
        )

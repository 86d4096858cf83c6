"""The generating functions of directed animals, from the factorisation of pyramids."""

from collections.abc import Iterator
from dataclasses import replace

from polyzoo.algebra.ratio import symbol
from polyzoo.equations.algebraic import solve_algebraic
from polyzoo.equations.answer import Answer, Equation, Heading
from polyzoo.equations.system import System, Use
from polyzoo.methods.problem import Problem

_DHAR = "M. Bousquet-Melou, New enumerative results on two-dimensional directed animals, Discrete Math. 180 (1998)"
_DIRECTIONS = {"ne-directed", "nw-directed", "se-directed", "sw-directed"}


def solve_by_heaps(problem: Problem) -> Iterator[Answer]:
    shapes, others = problem.shapes, set(problem.by) - {"area"}
    if (
        len(shapes.names) != 1
        or not shapes.names <= _DIRECTIONS
        or shapes.limited
        or "area" not in problem.by
        or len(others) > 1
    ):
        return
    q, x = problem.weight(["area"]), problem.weight(list(others))
    pyramids, half = symbol(Use("D")), symbol(Use("H"))
    source = None
    if shapes.lattice == "square" and others:
        if not others <= {"right-site-perimeter", "horizontal", "vertical"}:
            return
        # The cited theorem says that (1 + 2D/x)² is this ratio.
        square, source = (1 + q) * (1 + q - q * x) / (1 - q * (2 + x) + q * q * (1 - x)), _DHAR
        equations = {"D": x * half, "H": (square - 1) / 4 - half**2}
        told = f"This equation is not derived here. It is from {source}."
    elif others <= {"southwest-only", "south-only"}:
        dimer, source = q if shapes.lattice == "square" else q / (1 - q * x), _DHAR if "south-only" in others else None
        equations = {"D": half * (1 + pyramids), "H": dimer * (1 + half + half**2)}
        told = (
            "Directed animals are pyramids of dimers. Pushing up a dimer factors a pyramid D into a half-pyramid H and "
            "perhaps a pyramid, and a half-pyramid into a dimer and up to two half-pyramids."
            + " On the triangular lattice each dimer may be a stack, whose upper dimers rest on the South-West only."
            * (shapes.lattice != "square")
            + f" That the South gives the same series is from {source}." * bool(source)
        )
    else:
        return
    shown = tuple(Equation(symbol(Use(name)), right) for name, right in equations.items())
    for answer in solve_algebraic(System(equations, {"D": 1, "H": 2}, tuple(sorted(problem.variables)))):
        assert answer.formula
        formula = replace(answer.formula, grading=problem.grading)
        answer = replace(answer, formula=formula, derivation=(Heading("Heaps"), told, *shown, *answer.derivation))
        yield replace(answer, status="cited", reason=f"From {source}.") if source else answer

"""The solvers, in one list for linear systems and one for the systems that users write."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from polyzoo.algebra.elimination import F
from polyzoo.algebra.rational_functions import symbol
from polyzoo.algebra.series import Grading
from polyzoo.citations import KERNEL_METHOD, LAYERS
from polyzoo.equations.answer import Answer, Derivation, Equation, Heading, NotApplicableError, unsolved
from polyzoo.equations.expand import total_degree
from polyzoo.equations.linear import LinearSystem, Term
from polyzoo.equations.linearising import as_linear, is_linear
from polyzoo.equations.solvers.algebraic import solve_algebraic
from polyzoo.equations.solvers.answers import with_polynomial
from polyzoo.equations.solvers.both_ends import solve_by_recurrence
from polyzoo.equations.solvers.iteration import Iteration
from polyzoo.equations.solvers.kernel import KernelMethod, has_kernel_form
from polyzoo.equations.solvers.moebius import moves_by_moebius, solve_by_conjugation
from polyzoo.equations.solvers.riccati import solve_riccati
from polyzoo.equations.solvers.workspace import Workspace
from polyzoo.equations.system import System


class LinearSolver(NamedTuple):
    """It `takes` the systems of some form. `solve` gives a formula, or raises NotApplicableError with the reason."""

    takes: Callable[[LinearSystem], bool]
    solve: Callable[[LinearSystem, Grading], Answer]


def _in_a_workspace(
    heading: Heading, solver: type[KernelMethod | Iteration], system: LinearSystem, grading: Grading
) -> Answer:
    space = Workspace(grading, [system.variable, *system.equations])
    return space.answer(heading, solver(system, space).solve())


def _has_multiples(system: LinearSystem) -> bool:
    return not has_kernel_form(system) and not moves_by_moebius(system)


LINEAR_SOLVERS = [
    LinearSolver(moves_by_moebius, solve_by_conjugation),
    LinearSolver(
        has_kernel_form,
        partial(_in_a_workspace, Heading("Linear algebra and the kernel method", (KERNEL_METHOD,)), KernelMethod),
    ),
    LinearSolver(_has_multiples, partial(_in_a_workspace, Heading("Iteration", (LAYERS,)), Iteration)),
    LinearSolver(_has_multiples, solve_by_recurrence),
]
"""Of those that take a system, the first gives the shortest formulas. The others are the last resort."""


def solve_linear(system: LinearSystem, grading: Grading, as_last_resort: bool) -> Answer:
    """The closed form, without its minimal polynomial if it is algebraic; or the equations, and why that failed.

    It tries the first solver that takes the system. `as_last_resort`, it tries the later ones instead, if there are
    any.
    """
    s = symbol(system.variable)
    equations = tuple(Equation(symbol(Term(name, s)), form) for name, form in system.equations.items())
    stated: Derivation = (Heading("Equations"), *equations, "The answer is", Equation(symbol(F), system.answer))
    first, *later = (solver for solver in LINEAR_SOLVERS if solver.takes(system))
    for solver in later if as_last_resort and later else [first]:
        try:
            answer = solver.solve(system, grading)
            break
        except NotApplicableError as reason:
            answer = unsolved(str(reason))
    steps = (*stated, *answer.derivation)
    return replace(answer, derivation=steps, equations=equations, variable=system.variable, system=system)


def _solve_as_linear(system: System) -> Iterator[Answer]:
    (linear, remark), grading = as_linear(system), Grading(total_degree(system))
    answer = solve_linear(linear, grading, as_last_resort=False)
    answer = answer if answer.formula else solve_linear(linear, grading, as_last_resort=True)
    yield (answer := replace(answer, derivation=(*filter(None, [remark]), *answer.derivation)))
    yield from with_polynomial(answer)


def _solve_as_riccati(system: System) -> Iterator[Answer]:
    yield solve_riccati(system, Grading(total_degree(system)))


class SystemSolver(NamedTuple):
    """As a LinearSolver, but `solve` gives better and better answers."""

    takes: Callable[[System], bool]
    solve: Callable[[System], Iterator[Answer]]


SYSTEM_SOLVERS = [
    SystemSolver(is_linear, _solve_as_linear),
    SystemSolver(lambda system: bool(system.moved or system.finally_set), _solve_as_riccati),
    SystemSolver(lambda system: True, solve_algebraic),
]
"""The first that takes a system is used."""


def answers_to(system: System) -> Iterator[Answer]:
    try:
        yield from next(solver for solver in SYSTEM_SOLVERS if solver.takes(system)).solve(system)
    except NotApplicableError as reason:
        yield unsolved(str(reason))

"""`system`: expand, solve and check the user's own functional equations."""

import builtins
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from importlib.resources import files
from os import PathLike
from os.path import exists
from types import MappingProxyType

from polyzoo.algebra.numbers import Exact, decimal, exact
from polyzoo.algebra.rational_functions import ONE, RationalFunction, symbol
from polyzoo.algebra.series import Grading
from polyzoo.api.arguments import seconds, whole_number
from polyzoo.api.result import Result, SeriesResult, writes
from polyzoo.api.solution import Solution
from polyzoo.api.solve import problem_for
from polyzoo.defaults import DEFAULT_TIME_LIMIT
from polyzoo.equations.checking import with_terms
from polyzoo.equations.closed_form import expand_system, reference_of, solve_system
from polyzoo.equations.expand import Expansion, total_degree, validated
from polyzoo.equations.parse import MAX_BYTES, parse_settings, parse_system
from polyzoo.equations.system import System
from polyzoo.errors import InputError
from polyzoo.evidence import DERIVED
from polyzoo.geometry.statistics import AREA, HEIGHT, HORIZONTAL, STATISTICS, VERTICAL, WIDTH
from polyzoo.io import tables
from polyzoo.io.formulas.proofreading import require_right_as_printed
from polyzoo.io.textfiles import cleaned, text_of
from polyzoo.language.names import names_of
from polyzoo.methods.catalogue import METHODS
from polyzoo.planning.problem import Problem
from polyzoo.planning.reference import true_terms

Source = str | PathLike[str]
Settings = Mapping[str, object] | Iterable[str]

_TERMS_OF_THE_UNSOLVED = 8


@dataclass(frozen=True, repr=False)
class Series(SeriesResult):
    """Each of `terms` is the exponents of `variables`, of total degree at most n, and then a coefficient."""

    variables: tuple[str, ...]
    n: int
    terms: tables.Terms
    status: str | None = None

    def _layout(self) -> SeriesResult.Layout:
        title = f"The series to total degree {self.n} ({self.status or 'no status'})"
        first = int(self.terms[0][0]) if self.terms else 0
        return self.Layout(title, self.variables, self.variables, first, {"variables": self.variables, "n": self.n})


@dataclass(frozen=True, repr=False)
class Comparison(Result):
    """True if the system agrees with the class. Else `exponents` is the first place where they differ.

    `status` and `reason` are those of the class's counts.
    """

    shape_class: str
    by: tuple[str, ...]
    n: int
    exponents: tuple[int, ...] | None
    system_count: Exact | None
    true_count: int | None
    status: str | None = None
    reason: str | None = None

    def __bool__(self) -> bool:
        return self.exponents is None

    @property
    def _counts(self) -> dict[str, str]:
        if self.system_count is None or self.true_count is None:
            return {}
        return {"system": decimal(self.system_count), "class": decimal(self.true_count)}

    @writes("text")
    def _as_text(self) -> str:
        standing = f"\nThe class's counts are {self.status}. {self.reason}" if self.reason else ""
        return self._verdict(self._counts) + standing

    @writes("json")
    def _as_json(self) -> str:
        about = {"class": self.shape_class, "by": self.by, "n": self.n, "status": self.status, "reason": self.reason}
        difference = None if self else {"at": self.exponents, **self._counts}
        return tables.json_document(about | {"agrees": bool(self), "difference": difference})

    def _verdict(self, counts: Mapping[str, str]) -> str:
        if self.exponents is None:
            return f"The system agrees with {self.shape_class}, by {', '.join(self.by)}, up to size {self.n}."
        place = ", ".join(f"{name} {value}" for name, value in zip(self.by, self.exponents, strict=True))
        found = f"the system gives {counts['system']}, but {self.shape_class} has {counts['class']}"
        return f"They differ first at {place}: {found}."


def examples() -> Mapping[str, str]:
    """The shipped systems, which are the constructions of the paper.

    Returns:
        The text of each, by its name.

    >>> "staircase-perimeter" in examples()
    True
    """
    found = sorted(files("polyzoo.equations").joinpath("examples").iterdir(), key=lambda file: file.name)
    return MappingProxyType({file.name.removesuffix(".txt"): file.read_text("utf-8") for file in found})


def _read(source: Source, settings: Settings) -> tuple[System, dict[str, RationalFunction]]:
    if isinstance(source, str) and not exists(source):
        source = examples().get(source, source)
    text = text_of(source, isinstance(source, str) and "=" in source and not exists(source), MAX_BYTES)
    if isinstance(settings, Mapping):
        settings = [f"{name}={value}" for name, value in settings.items()]
    texts = [settings] if isinstance(settings, str) else map(str, settings)
    return parse_system(text), parse_settings(cleaned(part) for each in texts for part in each.split(","))


def expand(source: Source, n: int = 10, *, set: Settings = ()) -> Series:
    """The series of a system's first unknown.

    Parameters:
        source: A path, the name of a shipped example, or a string that holds the equations.
        n: The highest total degree.
        set: Specialises the answer, as `{"x": "t", "q": 1}` or `["x=t", "q=1"]` do.

    Returns:
        The `Series`.

    Raises:
        InputError: The system cannot be read, or does not determine one power series.
        LimitError: The system or n is past a limit.

    >>> expand("A = 1 + x*A^2", n=6).sequence()
    [1, 1, 2, 5, 14, 42, 132]
    """
    system, n = validated(*_read(source, set)), whole_number("n", n)
    return Series(system.answer_variables, n, tables.exact_rows(expand_system(system, n)), DERIVED.status)


def solve(
    source: Source,
    n: int | None = None,
    *,
    set: Settings = (),
    explain: bool = False,
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> Solution:
    """A system's first unknown in closed form, checked against its series.

    Parameters:
        source: A path, the name of a shipped example, or a string that holds the equations.
        n: Also give the terms up to this total degree.
        set: Specialises the answer, as `{"x": "t", "q": 1}` or `["x=t", "q=1"]` do.
        explain: Whether the result prints with its derivation.
        time_limit: After that many seconds, the result holds what was found by then.

    Returns:
        The `Solution`.

    Raises:
        InputError: The system cannot be read, or does not determine one power series.
        LimitError: The system or n is past a limit.
        InternalError: The formula failed its check, and is withheld.

    >>> solve("A = x + A^2").formula
    '(1 - sqrt(1 - 4*x))/2'
    """
    system = validated(*_read(source, set))
    n = None if n is None else whole_number("n", n)
    answer, terms = solve_system(system, seconds(time_limit)), None
    if n is not None or not answer.formula:
        answer, found = with_terms(answer, reference_of(system), _TERMS_OF_THE_UNSOLVED if n is None else n)
        terms = tables.exact_rows(found)
    require_right_as_printed(answer)
    about, grading = {"unknown": system.answer}, Grading(total_degree(system))
    solution = Solution(terms, system.answer, about, (*system.answer_variables, "count"), answer, grading, explain)
    return solution if terms is None else replace(solution, _n=_TERMS_OF_THE_UNSOLVED if n is None else n)


def _as_statistics(
    system: System, values: dict[str, RationalFunction], problem: Problem
) -> dict[str, RationalFunction]:
    """The settings, followed by those that turn the remaining variables into the problem's."""
    left = system.specialised(values).answer_variables
    if len(left) == len(problem.by) == 1:
        further = {left[0]: symbol(problem.variables[0])}
    elif unknown := builtins.set(left) - {*problem.variables, *(statistic.variable for statistic in STATISTICS)}:
        raise InputError(
            f"The variable {min(unknown)} marks no statistic. Set it to one of {', '.join(problem.variables)}, or to 1."
        )
    else:
        marked = {statistic.variable: [statistic] for statistic in (AREA, HORIZONTAL, VERTICAL, WIDTH, HEIGHT)}
        further = {
            name: problem.weight(marked[name]) if name in marked else ONE
            for name in left
            if name not in problem.variables
        }
    composed = {name: value.substitute(further) for name, value in values.items()}
    return {name: value for name, value in further.items() if name in system.variables} | composed


def check(
    source: Source, shape_class: str, by: str | Sequence[str] = "area", n: int = 10, *, set: Settings = ()
) -> Comparison:
    """Compare a system's series with the counts of a class.

    Parameters:
        source: A path, the name of a shipped example, or a string that holds the equations.
        shape_class: Conditions joined by `&`, such as `"bargraph & step(left != right)"`.
        by: The statistics. The variables q, x, y, t, w and h mark theirs, and those left out are set for you.
        n: The largest size to compare.
        set: Specialises the answer, as `{"x": "t", "q": 1}` or `["x=t", "q=1"]` do.

    Returns:
        The `Comparison`, which is true if they agree.

    Raises:
        InputError: The system cannot be read, or does not determine one power series.
        LimitError: The system or n is past a limit.
        UnsupportedError: No method counts the class.

    >>> check("B = q + 2*q*B", "bargraph")
    The system agrees with bargraph, by area, up to size 10.
    """
    system, values = _read(source, set)
    problem, n = problem_for(shape_class, by), whole_number("n", n)
    system = validated(system, _as_statistics(system, values, problem))
    truth, found = true_terms(METHODS, problem, n), Expansion(system, problem.grading.weights).terms(n)
    weights = problem.grading.weights.values()
    different = [key for key in {*truth, *found} if truth.get(key, 0) != found.get(key, 0)]
    first = min(different, key=lambda key: (sum(e * w for e, w in zip(key, weights, strict=True)), key), default=None)
    of_system, of_class = (None, None) if first is None else (exact(found.get(first, 0)), truth.get(first, 0))
    evidence = problem.shapes.evidence
    return Comparison(
        " ".join(shape_class.split()),
        names_of(problem.by),
        n,
        first,
        of_system,
        of_class,
        evidence.status,
        evidence.told(),
    )

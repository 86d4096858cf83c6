"""A user's system of functional equations, and its specialisations."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from polyzoo.algebra.rational_functions import ONE, RationalFunction, Variable, symbol
from polyzoo.errors import InputError, suggestion


class Use(NamedTuple):
    """An unknown with some variables replaced, after `order` derivatives in the variable `along`."""

    unknown: str
    replaced: tuple[tuple[str, RationalFunction], ...] = ()
    order: int = 0
    along: str = ""

    @property
    def is_plain(self) -> bool:
        return not self.replaced and not self.order


def use(unknown: str, arguments: Mapping[str, RationalFunction], order: int = 0, along: str = "") -> Use:
    replaced = tuple((name, value) for name, value in sorted(arguments.items()) if value != symbol(name))
    return Use(unknown, replaced, order, along if order else "")


def uses_in(value: RationalFunction) -> list[Use]:
    return [variable for variable in value.free if isinstance(variable, Use)]


@dataclass(frozen=True)
class System:
    """Each unknown equals its right side. The answer is the first, with the values in `finally_set` put in."""

    equations: Mapping[str, RationalFunction]
    lines: Mapping[str, int]
    variables: tuple[str, ...]
    finally_set: Mapping[str, RationalFunction] = field(default_factory=dict)

    @property
    def answer(self) -> str:
        return next(iter(self.equations))

    def uses(self) -> Iterator[Use]:
        return (each for right in self.equations.values() for each in uses_in(right))

    @cached_property
    def moved(self) -> frozenset[str]:
        """The variables that get replaced, or that a derivative is taken in."""
        return frozenset(name for each in self.uses() for name in [*dict(each.replaced), each.along] if name)

    @cached_property
    def catalytic(self) -> frozenset[str]:
        return frozenset(name for each in self.uses() for name, value in each.replaced if not value.free)

    @property
    def answer_values(self) -> dict[str, RationalFunction]:
        return dict.fromkeys(self.catalytic, ONE) | dict(self.finally_set)

    @property
    def answer_variables(self) -> tuple[str, ...]:
        values = self.answer_values
        names = {str(v) for name in self.variables for v in (values[name].free if name in values else [name])}
        return tuple(sorted(names, key=lambda name: (name.lower(), name)))

    def error(self, unknown: str, problem: str) -> InputError:
        return InputError(f"Line {self.lines[unknown]}, the equation of {unknown}: {problem}")

    def specialised(self, values: Mapping[str, RationalFunction]) -> "System":
        """The system whose answer has these values. They go into the equations wherever that is valid."""
        for name, value in values.items():
            if name not in self.variables:
                raise InputError(f"The system has no variable '{name}'. {suggestion(name, self.variables)}")
            if clash := set(value.free) & ((set(values) - {name}) | set(self.equations) | self.catalytic):
                raise InputError(f"The value of {name} holds {min(map(str, clash))}, which is not free to use there.")
        system, waiting = self, {name: value for name, value in values.items() if value != symbol(name)}
        while early := next(filter(None, (system._set_now(*pair) for pair in waiting.items())), None):
            name, system = early
            del waiting[name]
        return replace(system, finally_set=waiting)

    def _set_now(self, name: str, value: RationalFunction) -> tuple[str, "System"] | None:
        if self.moved & {name, *value.free}:
            return None

        def rewritten(right: RationalFunction) -> RationalFunction:
            uses: dict[Variable, RationalFunction] = {
                old: symbol(use(old.unknown, {v: a.substitute({name: value}) for v, a in old.replaced}, *old[2:]))
                for old in uses_in(right)
            }
            return right.substitute(uses | {name: value})

        try:
            equations = {unknown: rewritten(right) for unknown, right in self.equations.items()}
        except ZeroDivisionError:  # the series may have a value where the equations have a pole
            return None
        variables = tuple(sorted((set(self.variables) - {name}) | set(map(str, value.free))))
        early = System(equations, self.lines, variables)
        return (name, early) if early.catalytic == self.catalytic else None

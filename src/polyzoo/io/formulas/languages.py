"""The languages of Maple, Mathematica and PARI/GP, as far as a formula's program needs them.

Each program has `terms`, the degree that it shows; `cutoff`, where it stops sums and loops; and `cut(e, n)`, the series
of e below order n. If the user has given the variable a number, `cut` gives a float.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from polyzoo.io.formulas.notation import ProgramNotation


@dataclass(frozen=True)
class Language(ProgramNotation, ABC):
    """The series is in `main`. If it is ordered by several variables, those are `scaled`: multiplied by `main`."""

    main: str = ""
    scaled: tuple[str, ...] = ()

    def variable(self, name: str) -> str:
        return f"({self.name(name)}*{self.name(self.main)})" if name in self.scaled else self.name(name)

    def cut(self, text: str, order: str = "cutoff") -> str:
        return f"cut({text}, {order})"

    def last_line(self, value: str) -> str:
        return value

    @abstractmethod
    def comment(self, text: str) -> str: ...

    @abstractmethod
    def assignment(self, name: str, value: str) -> str: ...

    @abstractmethod
    def preamble(self, others: Sequence[str], names: Sequence[str]) -> Iterator[str]:
        """Defines `cut`. `others` are the variables besides `main`, and `names` are all that will be defined."""

    @abstractmethod
    def function(self, name: str, argument: str, body: str, indices: Sequence[str]) -> str:
        """It remembers its values. `indices` are those of the sums and products in it."""

    @abstractmethod
    def zero_outside(self, index: str, ahead: bool, body: str) -> str:
        """The body from 1 on; and only up to the cutoff, if it reads `ahead`."""

    @abstractmethod
    def loop(self, updates: Mapping[str, str]) -> str: ...


class Maple(Language):
    reserved = ("D", "I", "O")

    def infinite_sum(self, term: str, index: str, start: int) -> str:
        return f"add({term}, {index} = {start}..cutoff)"

    def finite_product(self, factor: str, index: str, last: str) -> str:
        return f"mul({factor}, {index} = 0..{last})"

    def delta(self, index: str, value: int) -> str:
        return f"piecewise({index} = {value}, 1, 0)"

    def last_line(self, value: str) -> str:
        return f"{value};"

    def comment(self, text: str) -> str:
        return f"# {text}"

    def assignment(self, name: str, value: str) -> str:
        return f"{name} := {value}:"

    def preamble(self, others: Sequence[str], names: Sequence[str]) -> Iterator[str]:
        main = self.name(self.main)
        if self.scaled:
            yield f"if type({self.name(self.scaled[0])}, numeric) then {main} := 1 else {main} := '{main}' end if:"
        yield (
            f"cut := proc(given, below) if type({main}, numeric) then evalf(given) "
            f"else map(normal, series(given, {main}, below)) end if end proc:"
        )

    def function(self, name: str, argument: str, body: str, indices: Sequence[str]) -> str:
        declared = f"local {', '.join(indices)}; " if indices else ""
        return f"{name} := proc({argument}) {declared}option remember; {body} end proc:"

    def zero_outside(self, index: str, ahead: bool, body: str) -> str:
        outside = f"{index} < 1 or {index} > cutoff" if ahead else f"{index} < 1"
        return f"if {outside} then 0 else {body} end if"

    def loop(self, updates: Mapping[str, str]) -> str:
        steps = "; ".join(f"{name} := {value}" for name, value in updates.items())
        return f"for turn from 1 to cutoff do {steps} end do:"


class Mathematica(Language):
    reserved = ("C", "D", "E", "I", "K", "N", "O")
    own_words = ("terms", "cutoff", "cut", "value", "below", "found")

    def name(self, name: str) -> str:
        is_free = name.isalnum() and name[0].islower() and name not in self.own_words
        return name if is_free or super().name(name) == name else name.replace("_", "$") + "$v"

    def sqrt(self, text: str) -> str:
        return f"Sqrt[{text}]"

    def call(self, name: str, *arguments: str) -> str:
        return f"{self.name(name)}[{', '.join(arguments)}]"

    def infinite_sum(self, term: str, index: str, start: int) -> str:
        return f"Sum[{term}, {{{index}, {start}, cutoff}}]"

    def finite_product(self, factor: str, index: str, last: str) -> str:
        return f"Product[{factor}, {{{index}, 0, {last}}}]"

    def delta(self, index: str, value: int) -> str:
        return f"KroneckerDelta[{index}, {value}]"

    def cut(self, text: str, order: str = "cutoff") -> str:
        return f"cut[{text}, {order}]"

    def comment(self, text: str) -> str:
        return f"(* {text.replace('*)', '* )').replace('(*', '( *')} *)"

    def assignment(self, name: str, value: str) -> str:
        return f"{name} = {value};"

    def preamble(self, others: Sequence[str], names: Sequence[str]) -> Iterator[str]:
        main = self.name(self.main)
        yield f"Clear[{', '.join(['cut', *names])}];"
        if self.scaled:
            yield f"If[NumericQ[{self.name(self.scaled[0])}], {main} = 1, Clear[{main}]];"
        series = f"Series[value, {{{main}, 0, below - 1}}] /. found_SeriesData :> MapAt[Together, found, 3]"
        yield f"cut[value_, below_] := If[NumericQ[{main}], N[value, 50], {series}];"

    def function(self, name: str, argument: str, body: str, indices: Sequence[str]) -> str:
        return f"{name}[{argument}_] := {name}[{argument}] = {body};"

    def zero_outside(self, index: str, ahead: bool, body: str) -> str:
        outside = f"{index} < 1 || {index} > cutoff" if ahead else f"{index} < 1"
        return f"If[{outside}, 0, {body}]"

    def loop(self, updates: Mapping[str, str]) -> str:
        return f"Do[{'; '.join(f'{name} = {value}' for name, value in updates.items())}, {{cutoff}}];"


class Pari(Language):
    reserved = ("I", "O")

    def infinite_sum(self, term: str, index: str, start: int) -> str:
        return f"sum({index} = {start}, cutoff, {term})"

    def finite_product(self, factor: str, index: str, last: str) -> str:
        return f"prod({index} = 0, {last}, {factor})"

    def delta(self, index: str, value: int) -> str:
        return f"({index} == {value})"

    def comment(self, text: str) -> str:
        return rf"\\ {text}"

    def assignment(self, name: str, value: str) -> str:
        return f"{name} = {value};"

    def preamble(self, others: Sequence[str], names: Sequence[str]) -> Iterator[str]:
        """Exact rational functions would overflow gp's stack, so the variable itself becomes a series."""
        main = self.name(self.main)
        series = f"'{main} + O('{main}^(cutoff + 1))"
        if self.scaled:
            yield f"{main} = if(variable({self.name(self.scaled[0])}), {series}, 1);"
        else:
            yield f"if(variable({main}), {main} = {series});"
        for name in map(self.name, others):  # gp puts a series in its first variable outermost, and that is x
            yield f'if(variable({name}), {name} = varlower("{name}"));'
        yield f"cut(value, below) = if(variable({main}), value + O('{main}^below), 1.0*value);"

    def function(self, name: str, argument: str, body: str, indices: Sequence[str]) -> str:
        known = f"{name}_known"
        found = f"value = {body}; mapput({known}, {argument}, value)"
        remembered = f"my(value); if(!mapisdefined({known}, {argument}, &value), {found}); value"
        return f"{known} = Map();\n{name}({argument}) = {remembered};"

    def zero_outside(self, index: str, ahead: bool, body: str) -> str:
        outside = f"{index} < 1 || {index} > cutoff" if ahead else f"{index} < 1"
        return f"if({outside}, 0, {body})"

    def loop(self, updates: Mapping[str, str]) -> str:
        return f"for(turn = 1, cutoff, {'; '.join(f'{name} = {value}' for name, value in updates.items())});"

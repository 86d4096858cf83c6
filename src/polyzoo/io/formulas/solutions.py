"""A solver's answer as a page of text or LaTeX, or as strings for SymPy."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from polyzoo.algebra import formula as forms
from polyzoo.algebra.elimination import F
from polyzoo.algebra.formula import Formula
from polyzoo.algebra.rational_functions import ZERO
from polyzoo.algebra.series import Grading
from polyzoo.equations.answer import Answer, Contribution, Derivation, Equation, Heading, Postponed
from polyzoo.io.blocks import Block, Math, Sketched
from polyzoo.io.formulas.notation import Notation, SymPy
from polyzoo.io.formulas.writer import Defined, Root, Writer


def _writer(answer: Answer, grading: Grading, notation: Notation) -> Writer:
    return Writer(answer.formula or Formula(ZERO, {}, grading), notation, answer.variable)


def plain_writer(answer: Answer, grading: Grading, notation: Notation) -> Writer:
    """For equations, whose names are not those of the formula's pieces."""
    return _writer(replace(answer, formula=None), grading, notation)


def displayed(equation: Equation, writer: Writer) -> Math:
    return Math(" = ".join(writer.write(side) for side in equation if side is not None))


def _described(root: Root) -> str:
    name, variable = f"⟦{root.name}⟧", f"⟦{root.variable}⟧"
    roots = f"the {root.among} roots in {variable} of the polynomial below that stay finite at the origin"
    if root.among <= 1:
        return f"{name} is the root in {variable} of the polynomial below that begins as shown"
    kind = {root.among: "product", 1: "sum"}.get(root.order, f"elementary symmetric function of degree {root.order}")
    return f"{name} is the {kind} of {roots}"


def _formula(writer: Writer) -> Iterator[Block]:
    notation, where = writer.notation, writer.where.values()
    definitions = list(writer.definitions())
    has_pochhammer = any(isinstance(each, Defined) and ")_" in each.body for each in definitions)
    if F not in writer.formula.value.free:
        value = writer.write(writer.formula.value)
        if definitions and isinstance(last := definitions[-1], Defined) and value == notation.name(last.name):
            value, definitions = last.body, definitions[:-1]
        yield Math(f"{notation.name(writer.unknown)} = {value}")
        yield from ["where"] if definitions else []
    for each in definitions:
        if isinstance(each, Root):
            yield _described(each) + ":"
            yield Math(f"{each.polynomial} = 0")
            yield Math(notation.definition(each.name, None, f"{each.start} + {notation.dots}"))
        else:
            yield Math(notation.definition(each.name, each.argument, each.body))
    if has_pochhammer:
        yield f"{'and' if definitions else 'where'} ⟦(a; q)_n = (1 - a)(1 - a*q)...(1 - a*q^(n-1))⟧."
    if recurrences := [each for each in where if isinstance(each, forms.Recurrence)]:
        ahead = " One that reads its later terms is the solution that tends to 0." * any(x.ahead for x in recurrences)
        yield f"Sequences are 0 before ⟦{writer.h} = 1⟧.{ahead}"
    for fraction in filter(None, map(writer.continued_fraction, writer.where)):
        yield "That is a continued fraction:"
        yield Math(f"{fraction.first} = {fraction.shown}")


def _step_blocks(steps: Derivation, plain: Writer) -> Iterator[Block]:
    for step in steps:
        match step:
            case Equation():
                yield displayed(step, plain)
            case Formula():
                yield from _formula(Writer(step, plain.notation, plain.variable))
            case Contribution(sentence, form, sketch):
                yield Sketched(sentence, sketch) if sketch else sentence
                yield Math(plain.write(form))
            case Postponed(later):
                yield from _step_blocks(later(), plain)
            case _:
                yield step


def derivation_blocks(answer: Answer, plain: Writer) -> Iterator[Block]:
    return _step_blocks(answer.derivation, plain)


def blocks(
    answer: Answer, grading: Grading, notation: Notation, explain: bool, more: Iterable[Block] = ()
) -> Iterator[Block]:
    writer = _writer(answer, grading, notation)
    plain = plain_writer(answer, grading, notation)
    yield from derivation_blocks(answer, plain) if explain else ()
    yield from (displayed(each, plain) for each in answer.equations if not explain and not answer.formula)
    if explain:
        yield Heading("Result")
    if answer.formula:
        yield from _formula(writer)
    defines_it = answer.formula and any(isinstance(each, forms.Branch) for each in answer.formula.where.values())
    if answer.polynomial and answer.kind == "algebraic" and not defines_it:
        yield "Its minimal polynomial:"
        yield Math(f"{writer.write(answer.polynomial)} = 0")
    yield from more
    if answer.remarks:
        yield answer.remarks


class Strings(NamedTuple):
    """An answer, in strings that `sympy.sympify` reads."""

    formula: str | None
    where: dict[str, str]
    polynomial: str | None
    equations: list[str]


def as_strings(answer: Answer, grading: Grading) -> Strings:
    writer, where = _writer(answer, grading, notation := SymPy()), {}
    for each in writer.definitions():
        if isinstance(each, Root):
            variable = notation.name(each.variable)
            if each.among > 1:
                where[each.name] = f"SmallRoots({each.polynomial}, {variable}, {each.order}, {each.start})"
            else:
                where[each.name] = f"SeriesRoot({each.polynomial}, {variable}, {each.start})"
        else:
            where[notation.call(each.name, each.argument) if each.argument else each.name] = each.body
    return Strings(
        formula=writer.write(answer.formula.value) if answer.formula else None,
        where=where,
        polynomial=writer.write(answer.polynomial) if answer.polynomial else None,
        equations=[
            f"Eq({writer.write(left)}, {writer.write(right)})" for left, right in answer.equations if right is not None
        ],
    )

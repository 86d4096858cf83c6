"""A solver's answer as a page of text or LaTeX, or as strings for SymPy."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from polyzoo.algebra import formula as forms
from polyzoo.algebra.elimination import F
from polyzoo.algebra.formula import Formula
from polyzoo.algebra.rational_functions import ZERO
from polyzoo.algebra.series import Grading
from polyzoo.equations.answer import Answer, Equation, Heading
from polyzoo.io.formulas.notation import Latex, Notation, SymPy, latex_text
from polyzoo.io.formulas.writer import Defined, Root, Writer


class Math(NamedTuple):
    text: str


Block = Heading | Math | str


def _writer(answer: Answer, grading: Grading, notation: Notation) -> Writer:
    return Writer(answer.formula or Formula(ZERO, {}, grading), notation, answer.variable)


def plain_writer(answer: Answer, grading: Grading, notation: Notation) -> Writer:
    """For equations, whose names are not those of the formula's pieces."""
    return _writer(replace(answer, formula=None), grading, notation)


def displayed(equation: Equation, writer: Writer) -> Math:
    return Math(" = ".join(writer.write(side) for side in equation if side is not None))


def _described(root: Root) -> str:
    roots = f"the {root.among} roots in {root.variable} of the polynomial below that stay finite at the origin"
    if root.among <= 1:
        return f"{root.name} is the root in {root.variable} of the polynomial below that begins as shown"
    kind = {root.among: "product", 1: "sum"}.get(root.order, f"elementary symmetric function of degree {root.order}")
    return f"{root.name} is the {kind} of {roots}"


def _formula(writer: Writer) -> Iterator[Block]:
    notation, where = writer.notation, writer.where.values()
    definitions = list(writer.definitions())
    if F not in writer.formula.value.free:
        yield Math(f"{notation.name(writer.unknown)} = {writer.write(writer.formula.value)}")
        yield from ["where"] if definitions else []
    for each in definitions:
        if isinstance(each, Root):
            yield _described(each) + ":"
            yield Math(f"{each.polynomial} = 0")
            dots = r"\cdots" if isinstance(notation, Latex) else "..."
            yield Math(notation.definition(each.name, None, f"{each.start} + {dots}"))
        else:
            yield Math(notation.definition(each.name, each.argument, each.body))
    if any(isinstance(each, Defined) and ")_" in each.body for each in definitions):
        yield "and (a; q)_n = (1 - a)(1 - aq)...(1 - aq^(n-1))." if not isinstance(notation, Latex) else "and"
        if isinstance(notation, Latex):
            yield Math(r"(a; q)_n = (1 - a)(1 - aq) \cdots (1 - aq^{n-1}).")
    if any(isinstance(each, forms.Recurrence) for each in where):
        yield f"Sequences are 0 before {writer.h} = 1. One that reads its later terms is the solution that tends to 0."


def blocks(answer: Answer, grading: Grading, notation: Notation, explain: bool) -> Iterator[Block]:
    writer = _writer(answer, grading, notation)
    plain = plain_writer(answer, grading, notation)
    steps: list[Heading | str | Equation | Formula] = list(answer.derivation) if explain else []
    if not explain and not answer.formula:
        steps += answer.equations
    for step in steps:
        if isinstance(step, Equation):
            yield displayed(step, plain)
        elif isinstance(step, Formula):
            yield from _formula(Writer(step, notation, answer.variable))
        else:
            yield step
    if explain:
        yield Heading("Result")
    if answer.formula:
        yield from _formula(writer)
    defines_it = answer.formula and any(isinstance(each, forms.Branch) for each in answer.formula.where.values())
    if answer.polynomial and answer.kind == "algebraic" and not defines_it:
        yield "Its minimal polynomial:"
        yield Math(f"{writer.write(answer.polynomial)} = 0")
    if answer.remarks:
        yield answer.remarks


def as_text(page: list[Block]) -> str:
    def written(block: Block) -> str:
        if isinstance(block, Heading):
            return f"\n{block.text}\n{'-' * len(block.text)}"
        return f"  {block.text}" if isinstance(block, Math) else block

    return "\n".join(map(written, page))


def as_markdown(page: list[Block]) -> str:
    """For Jupyter."""

    def written(block: Block) -> str:
        if isinstance(block, Math):
            return f"$\\displaystyle {block.text}$"
        return block.text if isinstance(block, Heading) else block

    return "\n\n".join(map(written, page))


def as_latex(page: list[Block]) -> str:
    """A whole document. Formulas are inline, so that long ones break across lines."""

    def written(block: Block) -> str:
        if isinstance(block, Heading):
            return rf"\subsection*{{{latex_text(block.text)}}}"
        if isinstance(block, Math):
            return "\\begin{quote}\\raggedright $\\displaystyle " + block.text.replace(" + ", "\n+ ") + "$\\end{quote}"
        return latex_text(block)

    opening = "\\documentclass{article}\n\\usepackage{amsmath}\n\\setlength{\\parindent}{0pt}\n\\begin{document}"
    return "\n\n".join([opening, *map(written, page), r"\end{document}"])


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

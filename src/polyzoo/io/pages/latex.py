"""A page in LaTeX. All text is escaped, so none can act as a command."""

import re
from collections.abc import Iterable, Sequence
from textwrap import fill
from unicodedata import normalize

from polyzoo.equations.answer import Heading, StepSketch
from polyzoo.io.blocks import Attachment, Block, Command, Gallery, Grid, Items, Math, Sketched, Statement, in_paragraphs
from polyzoo.io.drawings import as_tikz, sketch_as_tikz
from polyzoo.io.formulas.notation import Latex
from polyzoo.io.pages.line_breaks import lines_of
from polyzoo.prose import typeset

_SOURCE_WIDTH, _LONGEST_UNBROKEN_TABLE, _DIGITS_IN_A_CELL = 100, 30, 60
_CELL_IN_A_GALLERY = 0.25  # cm
_COMMANDS = {"\\": "textbackslash", "<": "textless", ">": "textgreater", "|": "textbar", "^": "textasciicircum"}
_COMMANDS |= {"~": "textasciitilde", "`": "textasciigrave", '"': "textquotedblright"}
_ESCAPED = {c: rf"\{name}{{}}" for c, name in _COMMANDS.items()} | {c: "\\" + c for c in "&%$#_{}"}
_ESCAPED |= {"≤": r"$\le$", "≥": r"$\ge$", "≠": r"$\ne$", "−": "-", "·": r"$\cdot$", "±": r"$\pm$", "–": "--"}
_ESCAPED |= {"≈": r"$\approx$", "→": r"$\to$", "↔": r"$\leftrightarrow$", "°": r"$^\circ$", "…": r"\dots{}"}
_ESCAPED |= {"\n": " ", "\r": " "}
_IN_TYPEWRITER = {c: c for c in '<>|"'} | {c: rf"\symbol{{{ord(c)}}}" for c in "\\^~_{}$"} | {"'": r"\symbol{13}"}
_ACCENTS = set("\u0300\u0301\u0302\u0303\u0308\u030c")
_SIGNS = {">=": r"\ge", "<=": r"\le", "!=": r"\ne", "*": " ", "...": r"\dots", "+/-": r"\pm", "~": r"\sim"}
_MATH_TOKEN = re.compile(r"\^\([^()]*\)|\^\w+|[A-Za-z]\w*|[<>!]=|\.\.\.|\+/-|.", re.ASCII | re.DOTALL)
_PACKAGES = ("[margin=1in]{geometry}", "{amsmath}", "{amsthm}", "{longtable}", "{tikz}")
_STATEMENTS = ("Theorem", "Conjecture", "Estimate")


def _letter(character: str) -> str:
    """LaTeX knows Latin letters with the usual accents. Any other character is shown by its number."""
    parts = normalize("NFD", character)
    is_known = " " <= parts[0] <= "~" and set(parts[1:]) <= _ACCENTS and character <= "ž"
    return character if is_known else f"(U+{ord(character):04X})"


def escaped(text: str) -> str:
    return "".join(_ESCAPED.get(character) or _letter(character) for character in text)


def inline_math(text: str) -> str:
    """From plain notation, for the short formulas within a sentence.

    >>> print(inline_math("G1(q*s) >= s^h"))
    G_1(q s) \\ge s^h
    """

    def written(token: str) -> str:
        if token[0] == "^" and len(token) > 1:
            return Latex().power("", inline_math(token[1:].removeprefix("(").removesuffix(")")))
        if token[0].isascii() and token[0].isalpha():
            return Latex().name(token)
        return _SIGNS.get(token, token if token in "0123456789+-=<>()[],.;/|'_ " else rf"\text{{{escaped(token)}}}")

    return "".join(map(written, _MATH_TOKEN.findall(text)))


def _code(text: str) -> str:
    """The typewriter font has every character of ASCII."""
    characters = (_IN_TYPEWRITER.get(character) or escaped(character) for character in text)
    return r"\texttt{" + "".join(characters).replace("--", "-{}-") + "}"


def _words(text: str) -> str:
    return re.sub(r"(?<![\w)])'(?=\S)", "`", escaped(text))


def sentence(text: str) -> str:
    return typeset(text, _words, lambda formula: f"${inline_math(formula)}$", _code)


def _filled(text: str) -> str:
    return fill(text, _SOURCE_WIDTH, break_long_words=False, break_on_hyphens=False)


def _environment(name: str, lines: Iterable[str], arguments: str = "") -> str:
    return "\n".join([rf"\begin{{{name}}}{arguments}", *lines, rf"\end{{{name}}}"])


def _display(formulas: Sequence[str], ending: str) -> str:
    """Several begin under each other, and the later lines of each are indented."""
    formulas = [*(f"{each}," for each in formulas[:-1]), formulas[-1] + ending]
    lines = [(r"& \qquad " if place else "& ") + line for x in formulas for place, line in enumerate(lines_of(x))]
    if len(lines) == 1:
        return _environment("equation*", [f"  {formulas[0]}"])
    return _environment("align*", [" \\\\\n".join(f"  {line}" for line in lines)])


def _cell(text: str) -> str:
    """A long number takes several lines."""
    if len(text) <= _DIGITS_IN_A_CELL or not re.fullmatch(r"[-/\d]+", text):
        return f"${text}$" if re.fullmatch(r"-[/\d]+", text) else sentence(text)
    lines = (text[start : start + _DIGITS_IN_A_CELL] for start in range(0, len(text), _DIGITS_IN_A_CELL))
    return r"\begin{tabular}[t]{@{}l@{}}" + r" \\ ".join(lines) + r"\end{tabular}"


def _table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    top, *body = ("  " + " & ".join(map(_cell, row)) + r" \\" for row in [header, *rows])
    columns = f"{{r|{'r' * (len(header) - 1)}}}"
    if len(rows) > _LONGEST_UNBROKEN_TABLE:
        return _environment("longtable", [top, r"  \hline \endhead", *body], columns)
    return _environment("center", [_environment("tabular", [top, r"  \hline", *body], columns)])


def _beside(text: str, sketch: StepSketch) -> str:
    drawing = _environment("minipage", [r"\centering", sketch_as_tikz(sketch)], r"{0.08\linewidth}")
    words = _environment("minipage", [_filled(sentence(text))], r"{0.88\linewidth}")
    return f"\\noindent\n{drawing}\\hfill\n{words}\\nopagebreak"


def _written(block: Block) -> str:
    match block:
        case Heading(text, _, level):
            return rf"\section{{{sentence(text)}}}" if level == 1 else rf"\medskip\noindent\textbf{{{sentence(text)}.}}"
        case Sketched(text, sketch):
            return _beside(text, sketch)
        case Grid(header, rows):
            return _table(header, rows)
        case Items(items, are_numbered):
            lines = (_filled(rf"\item {sentence(each)}") for each in items)
            return _environment("enumerate" if are_numbered else "itemize", lines)
        case Gallery(shapes, lattice, caption):
            drawings = "\n\\quad\n".join(as_tikz(each, lattice, _CELL_IN_A_GALLERY) for each in shapes)
            return _environment("center", [r"\lineskip=1ex", drawings, "", r"\nopagebreak", _filled(sentence(caption))])
        case Command(text):
            return _environment("quote", [r"\raggedright\small", _code(text)])
        case Statement(kind, note, blocks):
            return _environment(
                kind.lower(),
                [latex_body(in_paragraphs(blocks)).removeprefix(r"\medskip\noindent")],
                f"[{{{sentence(note)}}}]" if note else "",
            )
    assert isinstance(block, str)
    return _filled(sentence(block))


def _goes_on(block: Block) -> bool:
    """With the sentence that a display is part of."""
    return isinstance(block, str) and block[:1].islower()


def latex_body(page: Iterable[Block]) -> str:
    """A display lies within a paragraph, and ends with a comma or a full stop. A minor heading begins one."""
    text, formulas, runs_in = "", list[str](), False
    for block in (each for each in page if not isinstance(each, Attachment)):
        if isinstance(block, Math):
            formulas.append(block.text)
            continue
        if formulas:
            text, formulas, runs_in = f"{text}\n{_display(formulas, ',' if _goes_on(block) else '.')}", [], True
        text += ("\n" if isinstance(block, str) and runs_in else "\n\n") + _written(block)
        runs_in = isinstance(block, Heading) and block.level > 1
    return (f"{text}\n{_display(formulas, '.')}" if formulas else text).lstrip("\n")


def latex_document(body: str) -> str:
    """It loads only the packages that the body needs."""
    uses = {
        "{amsthm}": ["proof", *map(str.lower, _STATEMENTS)],
        "{longtable}": ["longtable"],
        "{tikz}": ["tikzpicture"],
    }
    needed = (x for x in _PACKAGES if x not in uses or any(rf"\begin{{{name}}}" in body for name in uses[x]))
    lines = [r"\documentclass{article}", *(rf"\usepackage{package}" for package in needed)]
    kinds = (kind for kind in _STATEMENTS if rf"\begin{{{kind.lower()}}}" in body)
    lines += [rf"\newtheorem{{{kind.lower()}}}{{{kind}}}" for kind in kinds]
    lines += [r"\allowdisplaybreaks", r"\setlength{\emergencystretch}{3em}"]
    return "\n".join([*lines, "", r"\begin{document}", "", body, "", r"\end{document}"])

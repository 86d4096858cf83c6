"""`report`: a short paper on a class, in LaTeX or as one web page."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path

from polyzoo.api.arguments import class_on
from polyzoo.api.question import Question
from polyzoo.errors import InputError
from polyzoo.io.pages.latex import latex_body, latex_document, sentence
from polyzoo.io.textfiles import writable_path
from polyzoo.language.parse import parse_statistics
from polyzoo.site.pages import class_page
from polyzoo.site.paper import Paper


def _in_latex(paper: Paper, fragment: bool) -> str:
    body, lattice = latex_body(paper.blocks()), paper.question.shapes.lattice
    title = rf"Counting the {lattice.shapes} of the class \\ {sentence(f'⟪{paper.question.text}⟫')}"
    opening = [rf"\title{{{title}}}", r"\author{}", r"\date{}", r"\maketitle"]
    return body if fragment else latex_document("\n".join([*opening, "", body]))


def report(
    shape_class: str,
    by: str | Iterable[str] = (),
    *,
    output: str | PathLike[str],
    lattice: str = "square",
    fragment: bool = False,
) -> Path:
    """Write a short paper on a class: its definition, its counts, and each result with its status and its proof.

    Parameters:
        shape_class: Conditions joined by `&`, such as `"bargraph & step(left != right)"`.
        by: The statistics of each section, in a comma list. By default, by area and perhaps by the boundary.
        output: A file that ends in `.tex` or `.html`. It is replaced once the paper is finished.
        lattice: A [lattice](../guides/lattices.md), such as `"triangular"`, `"cubic"` or the path of a JSON file.
        fragment: Whether LaTeX is the body alone.

    Returns:
        The path of the file.

    Raises:
        InputError: An argument is malformed, or the file cannot be written.
        UnsupportedError: No method counts the class by those statistics.

    >>> report("stack", output="stacks.docx")
    Traceback (most recent call last):
    polyzoo.errors.InputError: A report's file name must end in .tex or .html.
    """
    if not isinstance(output, str | PathLike) or (suffix := Path(output).suffix.lower()) not in (".tex", ".html"):
        raise InputError("A report's file name must end in .tex or .html.")
    if fragment and suffix != ".tex":
        raise InputError("`fragment` is the body of a LaTeX document, so it needs a file that ends in .tex.")
    path, shapes, text = writable_path(output), class_on(shape_class, lattice), " ".join(shape_class.split())
    lists = [parse_statistics(each, shapes.lattice) for each in ([by] if isinstance(by, str) else by)]
    paper = Paper(
        text, shapes.lattice.name, [Question.of(text, shapes, each, None, ()).by for each in dict.fromkeys(lists)]
    )
    content = _in_latex(paper, fragment) if suffix == ".tex" else class_page(paper, paper.blocks(), is_in_atlas=False)
    path.write_text(content + "\n", "utf-8")
    return path

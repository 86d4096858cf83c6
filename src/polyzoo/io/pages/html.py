"""A page in HTML. All text is escaped; only our own MathML and SVG pass as markup."""

from collections.abc import Iterable
from html import escape

from latex2mathml.converter import convert

from polyzoo.equations.answer import Heading
from polyzoo.io.blocks import Attachment, Block, Command, Gallery, Grid, Items, Math, Sketched, Statement, in_paragraphs
from polyzoo.io.drawings import as_svg, sketch_as_svg
from polyzoo.io.pages.latex import inline_math
from polyzoo.io.pages.line_breaks import lines_of
from polyzoo.prose import typeset


def _tagged(tag: str, inner: str, kind: str = "") -> str:
    return f'<{tag} class="{kind}">{inner}</{tag}>' if kind else f"<{tag}>{inner}</{tag}>"


def sentence_in_html(text: str) -> str:
    return typeset(text, escape, lambda formula: convert(inline_math(formula)), lambda x: _tagged("code", escape(x)))


def _row(tag: str, cells: Iterable[str]) -> str:
    return _tagged("tr", "".join(_tagged(tag, sentence_in_html(cell)) for cell in cells))


def _statement(kind: str, note: str | None, blocks: Iterable[Block]) -> str:
    blocks = in_paragraphs(blocks)
    if kind == "Abstract":
        return html_body(blocks)
    if kind == "Proof":
        return f"<details open><summary>Proof</summary>{html_body(blocks)}</details>"
    title = _tagged("b", kind) + (f" ({sentence_in_html(note)})" if note else "")
    return _tagged("section", _tagged("p", title) + html_body(blocks), "statement")


def _attachment(file: str, label: str) -> str:
    if file.endswith(".svg"):
        return f'<img src="{escape(file)}" alt="{escape(label)}">'
    return _tagged("p", f'<a href="{escape(file)}" download>{escape(label)}</a>')


def _of_parts(block: Block) -> str:
    match block:
        case Sketched(text, sketch):
            return _tagged("div", sketch_as_svg(sketch) + _tagged("p", sentence_in_html(text)), "step")
        case Grid(header, rows):
            return _tagged(
                "div", _tagged("table", _row("th", header) + "".join(_row("td", x) for x in rows), "counts"), "wide"
            )
        case Items(items, are_numbered):
            return _tagged("ol" if are_numbered else "ul", "".join(_tagged("li", sentence_in_html(x)) for x in items))
        case Gallery(shapes, lattice, caption):
            return _tagged("figure", as_svg(shapes, lattice) + _tagged("figcaption", sentence_in_html(caption)))
        case Statement():
            return _statement(*block)
    assert isinstance(block, Attachment)
    return _attachment(*block)


def _written(block: Block) -> str:
    match block:
        case str():
            return _tagged("p", sentence_in_html(block))
        case Heading(text, _, level):
            return _tagged(f"h{level + 1}", sentence_in_html(text))
        case Math(text):
            return _tagged("div", "".join(convert(line, display="block") for line in lines_of(text)), "wide")
        case Command(text):
            return _tagged("pre", escape(text))
    return _of_parts(block)


def html_body(page: Iterable[Block]) -> str:
    """From a page in LaTeX's notation."""
    return "\n".join(map(_written, page))

"""A page for a terminal, or for a notebook. Drawings and files are left out."""

from collections.abc import Iterable

from polyzoo.equations.answer import Heading
from polyzoo.io.blocks import Block, Grid, Math, Sketched
from polyzoo.io.pages.latex import inline_math
from polyzoo.io.tables import aligned
from polyzoo.prose import typeset, unmarked


def _plain(block: Block) -> str:
    match block:
        case Heading(text):
            return f"\n{text}\n{'-' * len(text)}"
        case Math(text):
            return f"  {text}"
        case Grid(header, rows):
            return aligned(header, rows)
        case Sketched(sentence) | str(sentence):
            return unmarked(sentence)
    raise TypeError(block)


def as_plain_text(page: Iterable[Block]) -> str:
    return "\n".join(map(_plain, page))


def _markdown(block: Block) -> str:
    match block:
        case Math(text):
            return f"$\\displaystyle {text}$"
        case Heading(sentence) | Sketched(sentence) | str(sentence):
            return typeset(sentence, str, lambda text: f"${inline_math(text)}$", "`{}`".format)
    raise TypeError(block)


def as_markdown(page: Iterable[Block]) -> str:
    """For Jupyter, from a page in LaTeX's notation."""
    return "\n\n".join(map(_markdown, page))

"""The kinds of block that a page is a list of. A plain string is a paragraph, with the marks of `polyzoo.prose`."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple, TypeAlias

from polyzoo.equations.answer import Heading, StepSketch
from polyzoo.geometry.cells import Outline
from polyzoo.geometry.lattices.lattice import Lattice


class Math(NamedTuple):
    """A displayed formula, in the notation of the page."""

    text: str


class Sketched(NamedTuple):
    """A sentence, with the drawing of a step beside it."""

    sentence: str
    sketch: StepSketch


class Grid(NamedTuple):
    """A table. Its cells are sentences, and an empty one is left blank."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]


class Items(NamedTuple):
    sentences: Sequence[str]
    are_numbered: bool = False


class Gallery(NamedTuple):
    shapes: Sequence[Outline]
    lattice: Lattice
    caption: str


class Command(NamedTuple):
    text: str


class Statement(NamedTuple):
    """Its `kind` is Abstract, Theorem, Conjecture, Estimate or Proof."""

    kind: str
    note: str | None
    blocks: Sequence["Block"]


class Attachment(NamedTuple):
    """A file beside a web page, which is shown if it is a picture, and else linked."""

    file: str
    label: str


Block: TypeAlias = str | Heading | Math | Sketched | Grid | Items | Gallery | Command | Statement | Attachment


def in_paragraphs(blocks: Iterable[Block]) -> Iterator[Block]:
    """Sentences that follow each other are joined. A terminal has each on a line, but a page does not."""
    for is_text, group in groupby(blocks, lambda block: isinstance(block, str)):
        run = list(group)
        yield from [" ".join(map(str, run))] if is_text else run

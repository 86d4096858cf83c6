"""A short paper on a class, as a list of blocks. It is a report, and a page of the atlas."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import chain
from math import log

from polyzoo import citations
from polyzoo.api.count import count
from polyzoo.api.headings import on_lattice
from polyzoo.api.question import Question
from polyzoo.api.shapes import sample
from polyzoo.equations.answer import Heading
from polyzoo.errors import PolyzooError, UnsupportedError
from polyzoo.geometry.statistics import HALF_PERIMETER, PERIMETER
from polyzoo.io.blocks import Block, Gallery, Items, Statement, in_paragraphs
from polyzoo.language import in_words
from polyzoo.language.zoo import common_name
from polyzoo.site.findings import ClassFindings
from polyzoo.version import VERSION

_LARGE_AREA, _RANDOM_MEMBERS, _MOST_LISTED, _SIZES_TO_TRY = 24, 4, 12, 6
_SHAPES_TO_SAMPLE_FROM = 2e6
_STATUSES = (
    "A result is derived by exact steps, cited from a published theorem, conjectured without proof, or estimated "
    "numerically."
)


class Paper:
    """With no list of statistics, it has a section by area, and one by the boundary if a sweep may count that."""

    def __init__(self, text: str, lattice: str, lists: Sequence[tuple[str, ...]] = ()) -> None:
        self.question = question = Question(text, lattice)
        self.sections = [ClassFindings(question._replace(by=by)) for by in lists or [("area",)]]
        if not lists and question.shapes.lattice.is_regular:  # elsewhere it reaches only a few terms
            edges = HALF_PERIMETER if question.shapes.lattice in HALF_PERIMETER.definitions else PERIMETER
            with suppress(UnsupportedError):
                self.sections.append(ClassFindings(question._replace(by=(edges.name,))))

    @property
    def title(self) -> str:
        return on_lattice(self.question.text, self.question.lattice)

    @property
    def name(self) -> str | None:
        """The usual one, if that is another."""
        name = common_name(self.question.text) if self.question.shapes.lattice.is_default else None
        return None if name == self.question.text else name

    def _smallest(self) -> Iterator[Gallery]:
        """All those of the largest size that has few."""
        first = self.sections[0]
        sizes = sorted({int(row[0]) for row in first.counts.terms})[:_SIZES_TO_TRY]
        for size in (size for size in reversed(sizes) if first.counts[size] <= _MOST_LISTED):
            if members := first.question.members(size, _MOST_LISTED):
                these = f"The {len(members)} members" if len(members) > 1 else "The only member"
                yield Gallery(
                    members,
                    self.question.shapes.lattice,
                    f"{these} with {in_words.called(first.problem.by[0])} {size}.",
                )
                return

    @cached_property
    def random_members(self) -> Gallery | None:
        """They are large if the class can be sampled without listing it."""
        (text, lattice, *_), grid = self.question, self.question.shapes.lattice
        sizes = list(range(int(log(_SHAPES_TO_SAMPLE_FROM, grid.growth)), 0, -1))
        if text in ("directed", "ne-directed") or count(text, n=8, lattice=lattice).method in ("layers", "heaps"):
            sizes = [*range(_LARGE_AREA, _LARGE_AREA + 3), *sizes]
        for n in sizes:
            with suppress(PolyzooError):
                shapes = [shape.cells for shape in sample(text, n=n, count=_RANDOM_MEMBERS, seed=1, lattice=lattice)]
                return Gallery(shapes, grid, f"Uniformly random members with area {n}.")
        return None

    def _definition(self) -> Iterator[Block]:
        shapes = self.question.shapes
        conditions = list(in_words.of_class(shapes))
        known = f" Its members are known as ⟪{self.name}⟫." if self.name else ""
        belongs = f"It belongs to the class ⟪{self.question.text}⟫ under these conditions.{known}"
        yield f"{in_words.of_lattice(shapes.lattice)} {belongs if conditions else 'This paper is about all of them.'}"
        yield from [Items(conditions)] if conditions else []
        yield " ".join(
            self.question._replace(by=tuple(x for each in self.sections for x in each.question.by)).definitions()
        )
        yield from self._smallest()
        yield from filter(None, [self.random_members])

    def blocks(self, attached: Callable[[ClassFindings], Iterable[Block]] = lambda section: ()) -> Iterator[Block]:
        """`attached` gives what ends each section."""
        numbers: dict[str, int] = {}

        def cite(sources: Sequence[str]) -> str:
            return f"[{', '.join(str(numbers.setdefault(each, len(numbers) + 1)) for each in sources)}]"

        made = f"All was computed by polyzoo {VERSION}, which carries out the methods of {cite([citations.SURVEY])}."
        yield Statement("Abstract", None, [*(each.summary() for each in self.sections), made, _STATUSES])
        yield Heading("Definition", level=1)
        yield from in_paragraphs(self._definition())
        for section in self.sections:
            yield Heading(f"By {section.statistics}", level=1)
            results = section.formula_blocks(cite), section.coefficient_blocks(), section.law_blocks(cite)
            yield from in_paragraphs(chain(section.counts_blocks(), *results, attached(section)))
        yield Heading("References", level=1)
        yield Items(list(numbers), are_numbered=True)

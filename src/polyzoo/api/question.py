"""A request in the user's own words, from which a result can tell how it was made."""

import shlex
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from polyzoo.api.arguments import class_on, lattice_called
from polyzoo.errors import PolyzooError
from polyzoo.geometry.cells import Outline
from polyzoo.geometry.properties import Statistic
from polyzoo.geometry.statistics import AREA
from polyzoo.language import in_words
from polyzoo.language.described import definition_of
from polyzoo.language.parse import parse_statistics
from polyzoo.language.shape_class import ShapeClass
from polyzoo.methods.catalogue import METHODS
from polyzoo.planning.limits import request_for
from polyzoo.planning.members import listed_by_area
from polyzoo.planning.request import Query
from polyzoo.planning.weights import Weighting

_LARGEST_LISTED = 12


def _text_of(statistic: Statistic) -> str:
    """It reads back as the same, with its name if it was given one."""
    return statistic.name if statistic.name == definition_of(statistic) else f"{statistic}={definition_of(statistic)}"


class Question(NamedTuple):
    text: str
    lattice: str = "square"
    by: tuple[str, ...] = ("area",)
    total: str | None = None
    weights: tuple[str, ...] = ()

    @classmethod
    def of(
        cls, text: str, shapes: ShapeClass, by: Sequence[Statistic], total: Statistic | None, weights: Weighting
    ) -> "Question":
        named = tuple(map(_text_of, by)), _text_of(total) if total else None, tuple(map(str, weights))
        return cls(text, shapes.lattice.name, *named)

    @property
    def shapes(self) -> ShapeClass:
        return class_on(self.text, self.lattice)

    def statistics(self, texts: Sequence[str]) -> tuple[Statistic, ...]:
        lattice = lattice_called(self.lattice)
        return tuple(each for text in texts for each in parse_statistics(text, lattice, powers=True))

    def command(self, name: str, *more: object) -> str:
        words = [] if self.lattice == "square" else ["--lattice", self.lattice]
        words += [] if self.by == ("area",) else ["--by", ",".join(self.by)]
        words += ["--total", self.total] if self.total else []
        words += (word for weight in self.weights for word in ("--weight", weight))
        return shlex.join(["polyzoo", name, self.text, *words, *map(str, more)])

    def definitions(self) -> Iterator[str]:
        """Of the statistics that it names, and of the words in its rules."""
        shapes = self.shapes
        bounded_ones = sorted(each for part in shapes.nested() for each in part.limited)
        named = [*self.statistics(self.by), *self.statistics([self.total] if self.total else []), *bounded_ones]
        yield from (sentences := list(in_words.of_statistics(named, shapes.lattice)))
        yield from filter(None, [in_words.of_steps([*in_words.of_class(shapes), *sentences])])

    def members(self, size: int, most: int) -> list[Outline] | None:
        """All those whose first statistic is that size. None if they are more, or too large to be listed quickly."""
        shapes, (first,) = self.shapes, self.statistics(self.by[:1])
        try:
            query = Query(shapes, (first,), size)
            is_small = request_for(query).upper_bound[AREA] <= _LARGEST_LISTED
            members = list(islice(listed_by_area(METHODS, query), most + 1)) if is_small else []
        except PolyzooError:  # such as a class that is only counted
            return None
        return members if 0 < len(members) <= most else None

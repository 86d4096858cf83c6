"""How results name their statistics."""

from collections.abc import Sequence
from typing import NamedTuple

from polyzoo.api.weights import by_name, weights_told
from polyzoo.geometry.lattices.catalogue import lattice_if_named
from polyzoo.geometry.properties import Statistic
from polyzoo.language.described import definition_of
from polyzoo.language.variables import variables_for
from polyzoo.planning.weights import Weighting


class Headings(NamedTuple):
    """`definitions` has the text of each statistic that was given a name. `last` heads the counts, or the totals."""

    variables: tuple[str, ...]
    definitions: dict[str, str]
    last: str
    total: str | None
    has_free_letters: bool
    weights: tuple[tuple[str, str], ...] = ()

    @classmethod
    def of(cls, by: Sequence[Statistic], total: Statistic | None = None, weights: Weighting = ()) -> "Headings":
        named = [each for each in (*by, total) if each and each.name != definition_of(each)]
        last = "count" if not total else total.name if total in named else "total"
        definitions = {each.name: definition_of(each) for each in named}
        has_free_letters = not all(each.variable for each in by)
        return cls(
            variables_for(by),
            definitions,
            last,
            total.name if total else None,
            has_free_letters,
            tuple(by_name(weights).items()),
        )

    def title(self, shapes: str) -> str:
        shapes += weights_told(dict(self.weights))
        return f"The total of {self.total} over {shapes}" if self.total else shapes

    def about(self) -> dict[str, object]:
        """For JSON."""
        fields = {
            "total": self.total,
            "weight": dict(self.weights),
            "definitions": self.definitions,
            "variables": self.has_free_letters and self.variables,
        }
        return {key: value for key, value in fields.items() if value}


def on_lattice(text: str, name: str) -> str:
    """A class's text, with its lattice unless that is the square one. Directed shapes are known as animals there."""
    lattice = lattice_if_named(name)
    if lattice and lattice.is_default:
        return text
    named = f" ({lattice.shapes})" if lattice and "directed" not in text.lower() else ""
    return f"{text} on the {name} lattice{named}"

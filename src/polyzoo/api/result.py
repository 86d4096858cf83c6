"""What all results share: they print as the command does, in any of their formats."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar

from polyzoo.api.arguments import one_of


class Result(ABC):
    FORMATS: ClassVar[tuple[str, ...]]

    def format(self, style: str = "text") -> str:
        """The result as `--format style` prints it."""
        return self._written(self._checked_format(style))

    @classmethod
    def _checked_format(cls, style: str) -> str:
        """Commands call this first, so that a misspelt format does not waste a long run."""
        return one_of("format", style, cls.FORMATS)

    @abstractmethod
    def _written(self, style: str) -> str: ...

    def __repr__(self) -> str:
        return self.format()


def sympy_polynomial(variables: Sequence[str], rows: Sequence[Sequence[Any]]) -> Any:
    import sympy

    symbols = [sympy.Symbol(name) for name in variables]
    return sympy.Add(*(row[-1] * sympy.Mul(*map(pow, symbols, row[:-1])) for row in rows))

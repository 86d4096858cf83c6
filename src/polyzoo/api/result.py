"""What all results share: they print as the command does, in any of their formats."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from polyzoo.algebra.numbers import Exact
from polyzoo.api.arguments import one_of
from polyzoo.errors import InputError
from polyzoo.io import tables
from polyzoo.io.pages.grids import as_grid
from polyzoo.io.pages.latex import latex_body, latex_document

if TYPE_CHECKING:
    from sympy import Expr

Writer = Callable[[Any], str | Iterable[str]]
"""A result's method. It gives the text, or its pieces as they come. Of LaTeX, it gives the body."""

Writing = TypeVar("Writing", bound=Writer)

WRITERS: dict[type["Result"], dict[str, Writer]] = {}
"""From a kind of result and a format's name to its writer."""


def writes(style: str) -> Callable[[Writing], Writing]:
    """Enter this method in WRITERS, for its class and the subclasses."""

    def marked(method: Writing) -> Writing:
        vars(method)["style"] = style
        return method

    return marked


class _FormatNames:
    """A kind of result has all its formats. One result leaves out those that `_fits` says cannot hold it."""

    def __get__(self, result: "Result | None", kind: type["Result"]) -> tuple[str, ...]:
        return tuple(style for style in WRITERS.get(kind, ()) if result is None or result._fits(style))


class Result:
    FORMATS = _FormatNames()

    def __init_subclass__(cls) -> None:
        members = (member for kind in reversed(cls.__mro__) for member in vars(kind).values())
        WRITERS[cls] = {member.style: member for member in members if hasattr(member, "style")}

    def _fits(self, style: str) -> bool:
        return True

    def format(self, style: str = "text", *, fragment: bool = False) -> str:
        """The result as the command prints it, in one of its `FORMATS`. A `fragment` of LaTeX is the body alone."""
        return "".join(self._chunks(style, fragment))

    @classmethod
    def _checked_format(cls, style: str, fragment: bool = False) -> str:
        """Commands call this first, so that a misspelt format does not waste a long run."""
        if (style := one_of("format", style, cls.FORMATS)) != "latex" and fragment:
            raise InputError("`fragment` is the body of a LaTeX document, so it needs the format latex.")
        return style

    def _chunks(self, style: str, fragment: bool = False) -> Iterator[str]:
        written = WRITERS[type(self)][style := self._checked_format(style, fragment)](self)
        if style == "latex" and not fragment:
            return iter([latex_document("".join(written))])
        return iter([written] if isinstance(written, str) else written)

    def __repr__(self) -> str:
        return self.format()


class SeriesResult(Result, ABC):
    """A table of exponents and coefficients."""

    class Layout(NamedTuple):
        title: str
        columns: tuple[str, ...]
        variables: tuple[str, ...]
        first: int
        about: dict[str, object]
        last: str = "count"

    n: int
    terms: tables.Terms
    status: str | None

    @abstractmethod
    def _layout(self) -> Layout: ...

    def sequence(self) -> list[Exact]:
        """In one variable: the coefficients from the smallest size up to n, zeros included."""
        return [count for _, count in self._every_size()]

    def to_sympy(self) -> "Expr":
        """The terms, as a polynomial."""
        import sympy

        symbols = [sympy.Symbol(name) for name in self._layout().variables]
        return sympy.Add(*(row[-1] * sympy.Mul(*map(pow, symbols, row[:-1])) for row in self.terms))

    def _every_size(self) -> list[tuple[int, Exact]]:
        require_one_statistic(self._layout().columns)
        return tables.with_zeros(self.terms, self._layout().first, self.n)

    @writes("text")
    def _as_text(self) -> str:
        title, columns, *_, last = self._layout()
        if not self.terms:
            return f"{title}\nEvery {'count' if last == 'count' else 'total'} up to {self.n} is 0."
        return f"{title}\n{tables.aligned([*columns, last], tables.in_decimal(self.terms))}"

    @writes("csv")
    def _as_csv(self) -> str:
        layout = self._layout()
        return tables.as_csv([*layout.columns, layout.last], tables.in_decimal(self.terms))

    @writes("bfile")
    def _as_bfile(self) -> Iterator[str]:
        return tables.bfile(self._by_rows())

    def _by_rows(self) -> list[tuple[int, Exact]]:
        return self._every_size()

    @writes("latex")
    def _as_latex(self) -> str:
        title, columns, *_, last = self._layout()
        return latex_body([*title.splitlines(), as_grid(columns, last, self.terms)])

    @writes("json")
    def _as_json(self) -> str:
        fields = {"status": self.status, "terms": tables.json_terms(self.terms)}
        return tables.json_document(self._layout().about | fields)

    def _repr_latex_(self) -> str:
        return f"${tables.latex_series(self._layout().variables, self.terms)}$"


def require_one_statistic(by: Sequence[object]) -> None:
    if len(by) > 1:
        raise InputError("This takes one statistic or variable. For several, use csv or json.")

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option, Typer

import polyzoo
from polyzoo.cli.options import (
    By,
    Expansion,
    Explain,
    Fragment,
    ShapeClass,
    SolutionFormat,
    TableFormat,
    TextOrJson,
    TimeLimit,
)
from polyzoo.cli.printing import show
from polyzoo.defaults import DEFAULT_TIME_LIMIT
from polyzoo.errors import InputError, suggestion

system = Typer(
    help="Expand, solve and check your own functional equations.", no_args_is_help=True, rich_markup_mode=None
)

File = Annotated[str, Argument(metavar="FILE", help="One equation a line; - for stdin; or a shipped example's name.")]
Settings = Annotated[list[str] | None, Option("--set", metavar="x=t", help="Specialise the answer. May be repeated.")]

DIFFERENT = 1


def _source(file: str) -> str | Path:
    """The API would read a name that holds = as the equations themselves."""
    return Path(file) if "=" in file else file


@system.command()
def expand(
    file: File,
    n: Annotated[int, Option("-n", metavar="N", help="The highest total degree.")] = 10,
    settings: Settings = None,
    style: TableFormat = "text",
    fragment: Fragment = False,
) -> None:
    """The series of the first unknown."""
    polyzoo.system.Series._checked_format(style, fragment)
    show(polyzoo.system.expand(_source(file), n, set=settings or ()), style, fragment)


@system.command()
def solve(
    file: File,
    n: Expansion = None,
    settings: Settings = None,
    explain: Explain = False,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    style: SolutionFormat = "text",
    fragment: Fragment = False,
) -> None:
    """The first unknown in closed form."""
    polyzoo.Solution._checked_format(style, fragment)
    solution = polyzoo.system.solve(_source(file), n, set=settings or (), explain=explain, time_limit=time_limit)
    show(solution, style, fragment)


@system.command()
def check(
    file: File,
    shape_class: ShapeClass,
    by: By = "area",
    n: Annotated[int, Option("-n", metavar="N", help="The largest size to compare.")] = 10,
    settings: Settings = None,
    style: TextOrJson = "text",
) -> None:
    """Compare the system with the true counts of a class. Exits 1 if they differ."""
    polyzoo.system.Comparison._checked_format(style)
    comparison = polyzoo.system.check(_source(file), shape_class, by, n, set=settings or ())
    show(comparison, style)
    if not comparison:
        raise Exit(DIFFERENT)


@system.command()
def examples(name: Annotated[str | None, Argument(metavar="[NAME]", help="Print this example.")] = None) -> None:
    """List the shipped systems, which are the constructions of the paper."""
    texts = polyzoo.system.examples()
    if name is None:
        print("\n".join(f"{each:34}{text.splitlines()[0].lstrip('# ')}" for each, text in texts.items()))
    elif name in texts:
        print(texts[name], end="")
    else:
        raise InputError(f"Unknown example '{name}'. {suggestion(name, texts)}")

from typing import Annotated

from typer import Argument, Option

import polyzoo
from polyzoo.cli.options import By, Fragment, Lattice, Offset, Plot
from polyzoo.cli.printing import show
from polyzoo.defaults import DEFAULT_DIGITS


def asymptotics(
    shape_class: Annotated[str | None, Argument(metavar="[CLASS]", help="A class; or give --terms.")] = None,
    by: By = "area",
    n: Annotated[
        int | None, Option("-n", metavar="N", help="How far to count, if only an estimate is possible.")
    ] = None,
    of: Annotated[
        str | None, Option(metavar="T", help="Also find how this statistic's mean and variance grow.")
    ] = None,
    terms: Annotated[str | None, Option(metavar="SOURCE", help="A file, - for stdin, or the terms themselves.")] = None,
    offset: Offset = 0,
    lattice: Lattice = "square",
    digits: Annotated[int, Option(metavar="D", help="Significant digits of a derived law.")] = DEFAULT_DIGITS,
    plot: Plot = None,
    order: Annotated[int | None, Option(metavar="K", help="With --of, also find its raw moments up to this.")] = None,
    weight: Annotated[
        list[str] | None,
        Option(metavar="S=V", help="Count each shape V^S times, as area=1/2. V may be a range, as 0.1..1."),
    ] = None,
    style: Annotated[str, Option("--format", metavar="F", help="text, json or latex.")] = "text",
    fragment: Fragment = False,
) -> None:
    """Find the growth constant, the exponent and the amplitude."""
    polyzoo.Asymptotics._checked_format(style, fragment)
    law = polyzoo.asymptotics(
        shape_class,
        by,
        n,
        of=of,
        terms=terms,
        offset=offset,
        lattice=lattice,
        digits=digits,
        plot=plot,
        order=order,
        weight=weight,
    )
    show(law, style, fragment)

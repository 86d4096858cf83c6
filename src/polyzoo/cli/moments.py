from typing import Annotated

from typer import Option

import polyzoo
from polyzoo.cli.options import By, Fragment, Lattice, Plot, ShapeClass, Size, Weights
from polyzoo.cli.printing import show


def moments(
    shape_class: ShapeClass,
    of: Annotated[str, Option(metavar="S", help="The statistic to average.")] = "area",
    by: By = "half-perimeter",
    n: Size = 10,
    order: Annotated[int, Option(metavar="K", help="The highest moment.")] = 2,
    lattice: Lattice = "square",
    plot: Plot = None,
    weight: Weights = None,
    style: Annotated[str, Option("--format", metavar="F", help="text, csv, json or latex.")] = "text",
    fragment: Fragment = False,
) -> None:
    """The exact mean and variance of a statistic, for each size."""
    from polyzoo.runtime.progress import notice

    style = polyzoo.Moments._checked_format(style, fragment)
    found = polyzoo.moments(shape_class, of, by, n, order=order, lattice=lattice, plot=plot, weight=weight)
    if style == "csv" and found.reason:  # it has no place for that
        notice(f"{found.status}: {found.reason}")
    show(found, style, fragment)

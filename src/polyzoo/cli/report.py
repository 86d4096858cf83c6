from typing import Annotated

from typer import Option

import polyzoo
from polyzoo.cli.options import Fragment, Lattice, ShapeClass


def report(
    shape_class: ShapeClass,
    output: Annotated[str, Option("--output", metavar="FILE", help="A file that ends in .tex or .html.")],
    by: Annotated[
        list[str] | None,
        Option("--by", metavar="S", help="The statistics of one section. May be repeated. [default: two sizes]"),
    ] = None,
    lattice: Lattice = "square",
    fragment: Fragment = False,
) -> None:
    """Write a short paper on a class."""
    print(polyzoo.report(shape_class, by or (), output=output, lattice=lattice, fragment=fragment))

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import polyzoo
from polyzoo.cli.options import Lattice, TextOrJson
from polyzoo.cli.printing import show


def classify(
    file: Annotated[
        str,
        Argument(metavar="FILE", help="A picture in # and dots or as `sample` draws it, or coordinates; - for stdin."),
    ],
    shape_class: Annotated[
        str | None, Option("--class", metavar="C", help="Also say whether it is in this class.")
    ] = None,
    by: Annotated[str | None, Option("--by", "--of", metavar="S", help="A comma list of further statistics.")] = None,
    lattice: Lattice = "square",
    style: TextOrJson = "text",
) -> None:
    """Give a shape's statistics, conditions and codes."""
    polyzoo.Classification._checked_format(style)
    show(polyzoo.classify(file if file == "-" else Path(file), shape_class, by=by or (), lattice=lattice), style)

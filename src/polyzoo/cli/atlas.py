from typing import Annotated

from typer import Argument, Option

import polyzoo


def atlas(
    folder: Annotated[str, Argument(metavar="DIR", help="Where to write the site.")],
    classes: Annotated[list[str] | None, Option("--class", metavar="C", help="Add a class. May be repeated.")] = None,
) -> None:
    """Build a static site about the zoo. Run it again to go on after an interruption."""
    print(polyzoo.atlas(folder, classes or ()))

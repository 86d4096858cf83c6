from typing import Annotated

from typer import Option

import polyzoo
from polyzoo.cli.options import By, Jobs, ShapeClass, Size, TableFormat


def count(
    shape_class: ShapeClass,
    by: By = "area",
    n: Size = 10,
    method: Annotated[
        str | None, Option(metavar="M", help="exhaustive, layers, transfer or formula. [default: the fastest]")
    ] = None,
    jobs: Jobs = None,
    style: TableFormat = "text",
) -> None:
    """Count the shapes of a class exactly."""
    from polyzoo.api.result import require_one_statistic
    from polyzoo.classes.names import parse_statistics
    from polyzoo.progress import notice

    if (style := polyzoo.Counts._checked_format(style)) == "bfile":
        require_one_statistic(parse_statistics(by))
    counts = polyzoo.count(shape_class, by, n, method=method, jobs=jobs)
    if style in ("csv", "bfile"):  # these have no place for it
        notice(f"method: {counts.method}")
    if text := counts.format(style):
        print(text)

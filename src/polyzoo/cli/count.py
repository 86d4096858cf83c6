from typing import Annotated

from typer import Option

import polyzoo
from polyzoo.cli.options import (
    By,
    CheckpointFolder,
    Fragment,
    Jobs,
    Lattice,
    MaxMemory,
    ShapeClass,
    Size,
    Total,
    Weights,
)
from polyzoo.cli.printing import show


def count(
    shape_class: ShapeClass,
    by: By = "area",
    n: Size = 10,
    total: Total = None,
    lattice: Lattice = "square",
    method: Annotated[
        str | None,
        Option(
            metavar="M",
            help="Such as layers, transfer, formula or exhaustive. The manual lists all. [default: the fastest]",
        ),
    ] = None,
    jobs: Jobs = None,
    max_memory: MaxMemory = None,
    checkpoint: CheckpointFolder = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Run the sweeps on this Dask cluster.")] = None,
    scratch: Annotated[
        str | None,
        Option(metavar="DIR", help="For tables that exceed --max-memory. [default: a temporary folder]"),
    ] = None,
    confirm: Annotated[bool, Option("--confirm", help="Count again by an independent route, and compare.")] = False,
    weight: Weights = None,
    style: Annotated[str, Option("--format", metavar="F", help="text, csv, bfile, json, latex or oeis.")] = "text",
    fragment: Fragment = False,
) -> None:
    """Count the shapes of a class exactly."""
    from polyzoo.io.tables import require_bfile
    from polyzoo.language.parse import parse_statistics
    from polyzoo.runtime.progress import notice

    if (style := polyzoo.Counts._checked_format(style, fragment)) in ("bfile", "oeis"):
        require_bfile(len(parse_statistics(by)))
    counts = polyzoo.count(
        shape_class,
        by,
        n,
        total=total,
        lattice=lattice,
        method=method,
        jobs=jobs,
        max_memory=max_memory,
        checkpoint=checkpoint,
        scheduler=scheduler,
        scratch=scratch,
        confirm=confirm,
        weight=weight,
    )
    if style in ("csv", "bfile"):  # these have no place for it
        notice(f"method: {counts.method}" + (f"; {counts.status}: {counts.reason}" if counts.reason else ""))
        for line in counts._confirmations():
            notice(line)
    show(counts, style, fragment)

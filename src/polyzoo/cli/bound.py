from typing import Annotated

from typer import Argument, Exit, Option

import polyzoo
from polyzoo.cli.options import By, CheckpointFolder, Jobs, Lattice, MaxMemory, ShapeClass, TextOrJson
from polyzoo.cli.printing import show
from polyzoo.defaults import DEFAULT_STATES, DEFAULT_STATES_BELOW

NOT_PROVED = 1


def bound(
    shape_class: ShapeClass,
    by: By = "area",
    strip: Annotated[int | None, Option(metavar="K", help="Use the shapes in a strip this wide.")] = None,
    cylinder: Annotated[int | None, Option(metavar="W", help="Use a twisted cylinder this wide.")] = None,
    upper: Annotated[bool, Option("--upper", help="Prove an upper bound, for all shapes by area.")] = False,
    lower: Annotated[bool, Option("--lower", help="Prove the best lower bound that the states allow.")] = False,
    states: Annotated[
        int | None,
        Option(
            metavar="N", help=f"The most states in the proof. [default: {DEFAULT_STATES:,} or {DEFAULT_STATES_BELOW:,}]"
        ),
    ] = None,
    certificate: Annotated[str | None, Option(metavar="FILE", help="Write that proof here, for `verify`.")] = None,
    lattice: Lattice = "square",
    jobs: Jobs = None,
    max_memory: MaxMemory = None,
    checkpoint: CheckpointFolder = None,
    style: TextOrJson = "text",
) -> None:
    """Prove a lower or an upper bound on a growth constant."""
    polyzoo.LowerBound._checked_format(style)
    found = polyzoo.bound(
        shape_class,
        by,
        strip=strip,
        cylinder=cylinder,
        upper=upper,
        lower=lower,
        lattice=lattice,
        states=states,
        certificate=certificate,
        jobs=jobs,
        max_memory=max_memory,
        checkpoint=checkpoint,
    )
    show(found, style)


def verify(
    file: Annotated[str, Argument(metavar="FILE", help="From `bound --certificate FILE`; - for stdin.")],
    style: TextOrJson = "text",
) -> None:
    """Check the certificate of a bound. Exits 1 if it fails."""
    polyzoo.Verification._checked_format(style)
    show(verification := polyzoo.verify(file), style)
    if not verification:
        raise Exit(NOT_PROVED)

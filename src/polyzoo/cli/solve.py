import polyzoo
from polyzoo.cli.options import (
    By,
    Expansion,
    Explain,
    Fragment,
    Lattice,
    ShapeClass,
    SolutionFormat,
    TimeLimit,
    Total,
    Weights,
)
from polyzoo.cli.printing import show
from polyzoo.defaults import DEFAULT_TIME_LIMIT

_ROWS_OF_A_TRIANGLE = 10


def solve(
    shape_class: ShapeClass,
    by: By = "area",
    n: Expansion = None,
    total: Total = None,
    lattice: Lattice = "square",
    explain: Explain = False,
    time_limit: TimeLimit = DEFAULT_TIME_LIMIT,
    weight: Weights = None,
    style: SolutionFormat = "text",
    fragment: Fragment = False,
) -> None:
    """Derive the generating function of a class."""
    from polyzoo.io.tables import require_bfile
    from polyzoo.language.parse import parse_statistics
    from polyzoo.runtime.progress import notice

    if (style := polyzoo.Solution._checked_format(style, fragment)) in ("bfile", "oeis"):
        require_bfile(columns := len(parse_statistics(by)))
        n = _ROWS_OF_A_TRIANGLE if n is None and columns == 2 else n
    found = polyzoo.solve(
        shape_class, by, n, total=total, lattice=lattice, explain=explain, time_limit=time_limit, weight=weight
    )
    if style == "bfile" and found.status and found.reason:  # it has no place for that
        notice(f"{found.status}: {found.reason}")
    show(found, style, fragment)

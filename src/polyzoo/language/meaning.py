"""The error for a condition or a statistic on a lattice where it has no meaning."""

from collections.abc import Collection, Iterable

from polyzoo.errors import InputError, UnsupportedError
from polyzoo.geometry.conditions import CONDITIONS
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.properties import Condition, Property, Statistic, Symmetric, UpToSymmetry
from polyzoo.geometry.space import IN_SPACE
from polyzoo.geometry.statistics import STATISTICS, SYMMETRIES
from polyzoo.geometry.symmetry import MOST_SYMMETRIES

_A_RULE = "A rule on columns, or a class that is made of such rules,"


def require_on(lattice: Lattice, conditions: Iterable[Condition], statistics: Iterable[Statistic]) -> None:
    asked: list[tuple[Property, str, Collection[Lattice]]] = [(x, "condition", x.tests) for x in sorted(conditions)]
    asked += [(each, "statistic", each.definitions) for each in statistics]
    for wanted, kind, homes in asked:
        if lattice in homes:
            continue
        if lattice.is_default and (theirs := next(iter(homes), None)):  # the user may have forgotten to name theirs
            raise InputError(f"{wanted} is a {kind} of the {theirs} lattice. Add `lattice='{theirs}'`.")
        its_conditions = [each.name for each in (*CONDITIONS, *IN_SPACE) if lattice in each.tests]
        its_statistics = ", ".join(each.name for each in STATISTICS if lattice in each.definitions)
        # A rule brings in the plane's `column-convex`, and space has another condition of that name.
        subject = _A_RULE if wanted.name in its_conditions else f"'{wanted}'"
        is_of_symmetry = isinstance(wanted, Symmetric | UpToSymmetry) or wanted is SYMMETRIES
        why = _why_no_symmetry(lattice) if is_of_symmetry and not lattice.is_regular else lattice.lacks
        raise UnsupportedError(
            f"{subject} is not defined for {lattice.shapes}. {why}".strip() + "\n"
            f"The {lattice} lattice has the conditions {', '.join(its_conditions)}; "
            f"and the statistics {its_statistics}."
        )


def _why_no_symmetry(lattice: Lattice) -> str:
    if len(lattice.group) > MOST_SYMMETRIES:
        return f"Only a lattice with up to {MOST_SYMMETRIES:,} symmetries names them."
    return lattice.why_no_group or "The lattice has no such symmetry."

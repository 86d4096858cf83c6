"""What the compiled search knows, in the order in which its kernel numbers them; and how far it goes."""

from math import inf

from polyzoo.geometry.conditions import (
    COLUMN_CONVEX,
    CONVEXITIES,
    CORNER_DIRECTED,
    PARTIALLY_DIRECTED,
    POLYGON,
    ROW_CONVEX,
)
from polyzoo.geometry.properties import Statistic
from polyzoo.geometry.statistics import (
    AREA,
    DEPTH,
    FULL_SITE_PERIMETER,
    HALF_PERIMETER,
    HEIGHT,
    HOLES,
    HORIZONTAL,
    PERIMETER,
    RIGHT_SITE_PERIMETER,
    SITE_PERIMETER,
    SOUTH_ONLY,
    SOUTHWEST_ONLY,
    VERTICAL,
    WIDTH,
)
from polyzoo.geometry.symmetry import HALF_TURN, KEEPING_THE_AXES, TRIVIAL
from polyzoo.language.shape_class import ShapeClass
from polyzoo.methods.redelmeier.patches import Rooting, rootings
from polyzoo.planning.cost import power
from polyzoo.planning.request import Request
from polyzoo.planning.tallies import Tally, tally_of

LARGEST_SIDE = 31  # a row of the board, twice as wide as a shape, is one word
LARGEST_SYMMETRIC_SIDE = 60  # there a row of the shape itself is

COMPILED_CONDITIONS = (*CONVEXITIES, *CORNER_DIRECTED, PARTIALLY_DIRECTED, POLYGON)
PRUNED_BY = (AREA, HORIZONTAL, VERTICAL, WIDTH, HEIGHT, HALF_PERIMETER)
AXES = (AREA, HORIZONTAL, VERTICAL, WIDTH, HEIGHT, SITE_PERIMETER, RIGHT_SITE_PERIMETER, SOUTH_ONLY, SOUTHWEST_ONLY)
ON_GRAPHS = (AREA, PERIMETER, HALF_PERIMETER, WIDTH, HEIGHT, HOLES, FULL_SITE_PERIMETER, DEPTH)
LARGEST_EXTENT = 200

# Fits to measured runs. Around a centre, most of what is grown never meets its image.
_GROWN_AT_AN_AXIS, _GROWN_AT_A_CENTRE, _POWER_FOR_THE_AXES = 3, 30, 1.1
_GROWN_FOR_A_CONVEX, _GROWTH_OF_CONVEX = 10, {AREA: 2.45, HALF_PERIMETER: 5.0}


def has_no_hole(shapes: ShapeClass) -> bool:
    return not shapes.conditions.isdisjoint({POLYGON, COLUMN_CONVEX, ROW_CONVEX})


def upper_bounds_of(request: Request) -> dict[Statistic, int]:
    """A shape that is as wide as it is high has at least twice that many cells, less one."""
    upper_bound = dict(request.upper_bound)
    if not request.shapes.fixing_group <= set(KEEPING_THE_AXES):
        upper_bound[WIDTH] = upper_bound[HEIGHT] = min(
            upper_bound[WIDTH], upper_bound[HEIGHT], (upper_bound[AREA] + 1) // 2
        )
    return upper_bound


def largest_in_rows(request: Request) -> dict[Statistic, int]:
    """The search does not prune by the statistics of animals, so those need room for all that the area allows."""
    wanted = {part for statistic in request.tracked for part in statistic.parts or [statistic]}
    return {
        each: request.upper_bound[each] if each in PRUNED_BY else 2 * request.upper_bound[AREA] + 1 for each in wanted
    }


def shapes_grown(request: Request) -> float:
    """Roughly. With a group, the search grows only a part of each shape."""
    if (group := request.shapes.fixing_group) == TRIVIAL:
        return request.polyominoes_within
    if not request.shapes.lattice.is_regular:
        return grown_on_a_graph(request)
    has_a_centre = sum(each.is_rotation for each in group) > 1
    factor = _GROWN_AT_A_CENTRE if has_a_centre and not has_no_hole(request.shapes) else _GROWN_AT_AN_AXIS
    grown = factor * request.polyominoes_within ** (_POWER_FOR_THE_AXES / len(group))
    if {COLUMN_CONVEX, ROW_CONVEX} <= request.shapes.conditions:
        convex = min(
            power(growth, request.upper_bound[size] / len(group)) for size, growth in _GROWTH_OF_CONVEX.items()
        )
        grown = min(grown, _GROWN_FOR_A_CONVEX * convex)
    return float(grown)


def extent_of(request: Request) -> int:
    """No two cells of a shape differ by more in x, or in y."""
    upper_bound = request.upper_bound
    box = upper_bound.get(WIDTH, inf) + upper_bound.get(HEIGHT, inf)
    steps = min(upper_bound[AREA], box, upper_bound.get(PERIMETER, inf))
    return int(steps if request.shapes.lattice.is_regular else upper_bound[AREA])


def rootings_of(request: Request) -> list[Rooting]:
    return rootings(request.shapes.fixing_group, request.shapes.lattice.plain, request.upper_bound[AREA])


def degrees_of(request: Request) -> list[Statistic]:
    """The statistics that the search on graphs reads off the cells' numbers of neighbours."""
    return [each for each in request.tracked if each.degree is not None and request.shapes.lattice not in each.pictures]


def ring_radius(request: Request) -> int:
    """A shape that meets its middle row only r cells from the centre holds a ring of at least 4(r − 1) cells."""
    return min(request.upper_bound[AREA] // 4, extent_of(request)) + 2


def tallies_of(request: Request) -> dict[Statistic, Tally]:
    """For the statistics that the search on graphs follows by their pictures."""
    return {each: tally_of(request, each) for each in request.tracked if each not in (*ON_GRAPHS, *degrees_of(request))}


def values_on_a_graph(request: Request) -> dict[Statistic, range]:
    plain = {each: range(request.upper_bound[each] + 1) for each in request.tracked}
    plain |= dict.fromkeys(degrees_of(request), range(request.upper_bound[AREA] + 1))
    return plain | {each: range(tally.low, tally.high + 1) for each, tally in tallies_of(request).items()}


def grown_on_a_graph(request: Request) -> float:
    """Roughly. Around a centre, any cell of what is grown may be the root, and each ring is tried."""
    group, grown = request.shapes.fixing_group, request.members_within
    if len(group) > 1 and not request.shapes.lattice.is_regular:
        return grown * request.upper_bound[AREA]
    if len(group) > 1:
        has_rings = POLYGON not in request.shapes.conditions and sum(each.is_rotation for each in group) > 1
        grown *= (
            request.upper_bound[AREA] * ((2 if HALF_TURN in group else ring_radius(request)) if has_rings else 1) / 4
        )
    return grown

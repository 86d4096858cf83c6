"""What the patches and the shortcut cost. The formulas are fits to measured runs."""

from polyzoo.geometry.lattices.estimates import cells_within
from polyzoo.geometry.statistics import AREA
from polyzoo.geometry.symmetry import MOST_SYMMETRIES, TRIVIAL
from polyzoo.planning.cost import Cost
from polyzoo.planning.request import Request
from polyzoo.runtime.resources import BASE_MEMORY

_SECONDS_A_STEP_OF_A_PATCH, _BYTES_A_STEP_OF_A_PATCH = 2e-6, 50
_SECONDS_A_NEIGHBOUR, _GROWN_AT_A_MIRROR, _LEAST_SAVING = 2e-8, 10, 1.3
_SECONDS_TO_START, _SECONDS_A_RING = 0.95, 5e-8


def cost_of_patches(request: Request) -> Cost:
    """They are made in plain Python. With a symmetry there are more, and each reaches less far."""
    lattice, group = request.shapes.lattice, request.shapes.fixing_group
    kept = lattice.graph.dimension - max(each.moved_dimensions for each in group)
    radius = request.upper_bound[AREA] * (1 if kept > 1 or group == TRIVIAL else 0.75)
    cells = cells_within(lattice.graph, radius) * (1 if group == TRIVIAL else 2)
    return Cost(_SECONDS_A_STEP_OF_A_PATCH * cells * lattice.degree, _BYTES_A_STEP_OF_A_PATCH * cells * lattice.degree)


def is_grown_from_every_cell(request: Request) -> bool:
    """By the shortcut, where that saves time."""
    lattice = request.shapes.lattice
    return request.shapes.fixing_group == TRIVIAL and len(lattice.group) > _LEAST_SAVING * request.upper_bound[AREA]


def seconds_of_the_shortcut(request: Request) -> float:
    lattice, area, group = request.shapes.lattice, request.upper_bound[AREA], request.shapes.fixing_group
    grown = lattice.shapes_of_area(max(1, area - 3)) ** lattice.share_fixed_by(group)
    if is_grown_from_every_cell(request):
        grown *= area / min(len(lattice.group), MOST_SYMMETRIES)
    return float(_SECONDS_A_NEIGHBOUR * lattice.degree * grown * (1 if group == TRIVIAL else _GROWN_AT_A_MIRROR))


def rings_grown(request: Request) -> float:
    """Roughly, by the search that the shortcut leaves to do. Each orbit of a ring has two cells or more."""
    lattice, area, order = request.shapes.lattice, request.upper_bound[AREA], len(request.shapes.fixing_group)
    least_orbit = min((size for size in range(2, order + 1) if order % size == 0), default=0)
    return area * area * lattice.shapes_of_area(max(1, area // least_orbit)) if least_orbit else 0


def cost_of_the_shortcut(request: Request) -> Cost:
    """With the rings that it leaves to the search."""
    seconds, memory, *_ = cost_of_patches(request)
    seconds += _SECONDS_TO_START + seconds_of_the_shortcut(request) + _SECONDS_A_RING * rings_grown(request)
    return Cost(seconds, BASE_MEMORY + memory, is_shared=True)

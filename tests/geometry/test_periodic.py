"""The lattices that are made from others, and their groups."""

import pickle
from collections import Counter
from math import dist, isclose

import pytest
from reference import polyominoes

from polyzoo import InputError, LimitError
from polyzoo.geometry.lattices.catalogue import BUILT_IN, lattice_named
from polyzoo.geometry.lattices.hypercubic import SignedPermutations, hypercubic
from polyzoo.geometry.lattices.isometries import symmetries_of
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.lattices.tilings import TILINGS, in_first_form, tiling, vertices, written
from polyzoo.geometry.symmetry import conjugacy_classes, group_name

# The orders of the point groups, from Grünbaum and Shephard: p6, cmm, p4g and p4m. The others are p6m.
ORDERS = {(3, 3, 3, 3, 6): 6, (3, 3, 3, 4, 4): 4, (3, 3, 4, 3, 4): 8, (4, 4, 4, 4): 8, (4, 8, 8): 8}


@pytest.mark.parametrize("figure", TILINGS, ids=written)
def test_a_tiling_has_its_vertex_figure(figure):
    faces, points = tiling(figure), vertices(figure)
    assert len(faces.group) == len(points.group) == ORDERS.get(figure, 12)
    for vertex in points.graph.period:
        assert in_first_form(tuple(len(faces.corners(face)) for face in points.corners(vertex))) == figure
    for face in faces.graph.period:
        corners = faces.drawn(face)
        assert all(isclose(dist(corners[i - 1], corners[i]), 1) for i in range(len(corners)))
    for lattice in faces, points:
        assert lattice.graph.is_connected
        for cell in lattice.graph.period:
            shared = Counter(lattice.around(cell))
            assert {other for other in shared if shared[other] == 2} == set(lattice.beside(cell))


@pytest.mark.parametrize("lattice", BUILT_IN, ids=str)
def test_a_stated_group_is_that_of_the_geometry(lattice):
    found = symmetries_of(lattice.graph)
    assert len(found) == len(lattice.group)
    assert set(found) == set(lattice.group) or len(lattice.graph.sites) > 1
    assert len(polyominoes(4, lattice.plain)) == len(polyominoes(4, lattice))


def test_bonds_have_only_the_symmetries_that_keep_their_steps():
    sticks = lattice_named("polystick")
    assert set(sticks.group) == set(symmetries_of(sticks.graph)) and len(sticks.group) == 8
    assert len(lattice_named("bonds(king)").group) == 8  # its diagonals cross at their midpoints


@pytest.mark.parametrize("only_rotations", [False, True])
def test_a_large_group_agrees_with_its_list(only_rotations):
    lattice, group = hypercubic(4), SignedPermutations(4, only_rotations)
    listed = Lattice("four dimensions", lattice.graph)
    assert set(group) == listed.whole_group(only_rotations) and sum(group.classes.values()) == len(group)
    if not only_rotations:
        assert sorted(group.classes.values()) == sorted(conjugacy_classes(frozenset(group)).values())
    chiral = frozenset([(0, 0, 0, 0), (1, 0, 0, 0), (1, 1, 0, 0), (1, 1, 1, 0), (1, 1, 1, 1), (1, 1, 1, 2)])
    for cells in chiral, *sorted(polyominoes(5, lattice), key=sorted)[::400]:
        orbit = {frozenset(lattice.outline(each.image(cells))) for each in group}
        assert sum(lattice.is_first_of_its_orbit(each, group) for each in orbit) == 1
        assert lattice.symmetries_of(cells) == listed.symmetries_of(cells)


def test_the_groups_of_polycubes_have_their_names():
    names = {group_name(group, 3) for group in hypercubic(3).subgroups}
    assert len(names) == 25 and {"Oh", "Td", "D2d", "S4", "C3v", "Ci", "Cs", "S6", "D4h"} < names


@pytest.mark.parametrize(
    ("name", "usual"),
    [
        (" PolyCube", "cubic"),
        ("hypercubic(3)", "cubic"),
        ("Hypercubic( 8 )", "hypercubic(8)"),
        ("vertices(6.3.6.3)", "kagome"),
        ("tiling(3^2.4.3.4)", "tiling(3.3.4.3.4)"),
        ("polykite", "vertices(3.4.6.4)"),
        ("bonds(polyhex)", "bonds(triangular)"),
        ("bonds(bonds(honeycomb))", "bonds(bonds(honeycomb))"),
    ],
)
def test_names(name, usual):
    lattice = lattice_named(name)
    assert lattice.name == usual and lattice_named(usual) is lattice is pickle.loads(pickle.dumps(lattice))


@pytest.mark.parametrize(
    ("name", "told"),
    [
        ("hypercubic(9)", "from 2 to 8"),
        ("hypercubic()", "from 2 to 8"),
        ("tiling(5.5.10)", "Choose from: 3.3.3.3.3.3"),
        ("vertices(3.4.4.6)", "No Archimedean tiling"),
        ("bonds(cubik)", "Did you mean 'cubic'"),
        ("bonds(" * 200 + "square" + ")" * 200, "Unknown lattice"),
        ("bonds(bonds(bonds(king)))", "too large"),
    ],
)
def test_bad_names(name, told):
    with pytest.raises((InputError, LimitError), match=told):
        lattice_named(name)

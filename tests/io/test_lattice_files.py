"""Lattices from files; and shapes on any lattice, drawn and read back."""

import codecs
import json
from xml.etree import ElementTree

import pytest
from reference import DATA

import polyzoo
from polyzoo import InputError, LimitError, UnsupportedError, classify, count
from polyzoo.api.arguments import lattice_called
from polyzoo.io.figures import figure_of

DIAMOND = DATA / "lattice-1" / "diamond.json"
SQUARE = {"format_version": 1, "basis": [[1, 0], [0, 1]], "sites": [[0, 0]], "steps": [[0, 0, [1, 0]], [0, 0, [0, 1]]]}
HONEYCOMB = SQUARE | {"sites": [[0, 0], [0, 1]], "steps": [[0, 1, [0, 0]], [1, 0, [0, 1]], [1, 0, [-1, 1]]]}


@pytest.fixture
def file(tmp_path):
    def written(document=SQUARE, **changes):
        (path := tmp_path / "own.json").write_text(json.dumps(document | changes))
        return str(path)

    return written


def test_a_file_of_format_1(cli):
    assert count("free", n=8, lattice=DIAMOND).sequence() == [1, 1, 1, 3, 7, 24, 88, 385]
    assert json.loads(cli("count", "all", "--lattice", DIAMOND, "-n", 2, "--format", "json").out)["lattice"] == str(
        DIAMOND
    )
    assert count("all", n=3, lattice=f"bonds({DIAMOND})").sequence() == [4, 12, 44]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_may_be_saved_anyhow(encoding, tmp_path):
    text = json.dumps(SQUARE | {"steps": [*SQUARE["steps"], [0, 0, [-1.0, 0]]]}, indent=1).replace("\n", "\r\n")
    (path := tmp_path / "Saved.JSON").write_bytes(codecs.encode(text, encoding))
    assert count("all", n=4, lattice=path).sequence() == [1, 2, 6, 19]


@pytest.mark.parametrize(
    ("changes", "told"),
    [
        ({"format_version": 2}, "later polyzoo"),
        ({"format_version": None}, 'needs "format_version": 1'),
        ({"basis": []}, 'needs a list "basis"'),
        ({"basis": [[1, 0], [2, 0]]}, "not independent"),
        ({"basis": [[1, 0], [0, "1"]]}, "list of 2 numbers"),
        ({"basis": [[1, 0], [0, float("nan")]]}, "list of 2 numbers"),
        ({"basis": [[1] * 9] * 9}, "the limit is 8"),
        ({"sites": [[0, 0, 0]]}, "list of 2 numbers"),
        ({"sites": [[0, 0], [1, 1]]}, "the same point"),
        ({"sites": [[0, 0], [0.5, 0.5]]}, "disconnected"),
        ({"sites": [[i / 65, 0] for i in range(65)]}, "the limit is 64"),
        ({"steps": [[0, 0, [1, 0]]]}, "disconnected"),
        ({"steps": [[0, 0, [1, 1]], [0, 0, [1, -1]]]}, "disconnected"),
        ({"steps": [[0, 0, [1, k]] for k in range(17)]}, "34 neighbours"),
        ({"steps": [[0, 1, [1, 0]]]}, "names no site"),
        ({"steps": [[0, 0, [0, 0]]]}, "to itself"),
        ({"steps": [[0, 0, [0.5, 0]]]}, "whole numbers"),
        ({"steps": [[0, 0, 1, 0]]}, "two sites and a list"),
        ({"steps": [[0, 0, [1000, 0]]]}, "too long"),
    ],
)
def test_a_bad_file_gets_one_error(changes, told, file):
    with pytest.raises((InputError, LimitError), match=f"own.json.*{told}"):
        count("all", lattice=file(**changes))


@pytest.mark.parametrize("text", ["", "{", "[1]", "[" * 100_000])
def test_a_file_that_is_no_lattice(text, tmp_path):
    (path := tmp_path / "bad.json").write_text(text)
    with pytest.raises(InputError, match=r"bad\.json"):
        count("all", lattice=path)


def test_rounded_coordinates(file):
    assert count("free", n=6, lattice=file(HONEYCOMB, basis=[[1.7321, 0], [0.866, 1.5]]))[6] == 12
    assert len(lattice_called(file(basis=[[1, 0], [0, 1.01]])).group) == 4
    path = file(basis=[[1, 0], [0, 1.001]])
    assert count("all", n=4, lattice=path)[4] == 19
    with pytest.raises(UnsupportedError, match="nearly symmetric"):
        count("free", lattice=path)


def test_a_period_that_is_not_the_smallest(file, caplog):
    steps = [[0, 1, [0, 0]], [1, 0, [1, 0]], [0, 0, [0, 1]], [1, 1, [0, 1]]]
    path = file(basis=[[2, 0], [0, 1]], sites=[[0, 0], [1, 0]], steps=steps)
    assert count("all", n=4, lattice=path).sequence() == [2, 4, 12, 38] and "2 copies" in caplog.text
    assert count("free", n=6, lattice=path).sequence() == [1, 1, 2, 5, 12, 35]
    with pytest.raises(UnsupportedError, match="smallest period"):
        count("symmetric(half-turn)", lattice=path)


def test_a_changed_file_is_another_lattice(file, tmp_path):
    (shape,) = polyzoo.list("all", n=1, lattice=file())
    count("all", n=12, lattice=file(), method="shortcut", checkpoint=tmp_path / "work")
    path = file(HONEYCOMB, basis=[[1.7321, 0], [0.866, 1.5]])
    assert count("all", n=2, lattice=path).sequence() == [2, 3] and "<polygon" in shape.format("svg")
    with pytest.raises(InputError, match="another request"):
        count("all", n=12, lattice=path, checkpoint=tmp_path / "work")


LATTICES = ["cubic", "hypercubic(4)", "polystick", "bonds(cubic)", "knight", "polykite", "tiling(4.4.4.4)", DIAMOND]


@pytest.mark.parametrize("lattice", LATTICES, ids=lambda each: str(each)[-16:])
def test_what_is_written_is_read_back(lattice):
    for n in 1, 2, 3, 6:
        for shape in polyzoo.sample("all", n=n, count=8, seed=n, lattice=lattice):
            for source in str(shape) + "\n", shape.format("json"), shape.cells:
                assert classify(source, lattice=lattice).shape.cells == shape.cells
    assert len(ElementTree.fromstring(shape.format("svg"))[0]) >= 6
    assert shape.to_png().startswith(b"\x89PNG") and shape.format("tikz").count("filldraw") >= 6


@pytest.mark.parametrize(
    "text",
    [
        "#. | ..\n## | #.",
        "#.\n##\n\n..\n#.\n",
        "A tripod\nz = 0\n#.\n##\nz = 1\n..\n#.",
        "1 0\n1 1\n---\n0 0\n1 0",
        "0 0 0\n1 0 0\n0 1 0\n0 0 1",
        "z,y,x\n5,5,5\n5,5,6\n5,6,5\n6,5,5",
        "[(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)]",
    ],
)
def test_layers_and_triples(text):
    found = classify(text, "directed & convex", lattice="cubic")
    assert found.shape.cells == ((0, 0, 0), (0, 0, 1), (0, 1, 0), (1, 0, 0))
    assert (found.group, found.statistics["perimeter"], found.statistics["symmetries"]) == (
        "C3v",
        18,
        6,
    ) and found.belongs


def test_sticks_in_plain_characters():
    assert classify("+-+\n| |\n+-+", "tree", lattice="polystick").failures == {"tree": "some bonds form a ring"}


@pytest.mark.parametrize(
    ("lattice", "text", "told"),
    [
        ("cubic", "##\n##\n\n#.", "as many rows"),
        ("cubic", "## | #\n## | #", "same width"),
        ("cubic", "(0, 0), (1, 0)", r"is \(x, y, z\)"),
        ("cubic", "(0, 0, 0), (1, 1, 0)", "through faces"),
        ("kagome", "(0, 0, 3), (0, 0, 1)", "from 0 to 2"),
        ("kagome", "##\n#.", r"\(x, y, site\)"),
        ("polystick", "o--o--\n", "joins no two vertices"),
    ],
)
def test_a_bad_shape(lattice, text, told):
    with pytest.raises(InputError, match=told):
        classify(text, lattice=lattice)


def test_a_cube_shows_three_faces_and_hides_those_that_it_shares():
    cubic = lattice_called("cubic")
    assert [len(figure_of(cells, cubic).polygons) for cells in (((0, 0, 0),), ((0, 0, 0), (0, 0, 1)))] == [3, 5]


def test_a_shape_in_eight_dimensions():
    cross = [(0,) * 8, *(tuple(sign * (i == axis) for i in range(8)) for axis in range(8) for sign in (1, -1))]
    assert classify(cross, "free & tree", lattice="hypercubic(8)").group == "order 10321920"

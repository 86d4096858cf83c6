import json

import pytest

import polyzoo
from polyzoo import InputError, classify


@pytest.mark.parametrize(
    "text",
    [
        ".#.\n###\n#..",
        "\n    X\n   XXX   \n   X\n\n",
        "\t.*\n\t***\n\t*",
        "010\n111\n100",
        "0 1 0\n1 1 1\n1 0 0",
        "  .#.\n###\n #..",
        "0,1,0\n1,1,1\n1,0,0",
        "  ██\n██████\n██",
        "x,y\n5,-1\n5,0\n6,0\n7,0\n6,1",
        "y;x\n0;0\n1;0\n1;1\n1;2\n2;1",
        "[[[0,0],[0,1],[1,1],[2,1],[1,2]]]",
        "(0, 0), (0, 1), (1, 1),\n(2, 1), (1, 2)",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_shape_reads_the_same_however_it_is_written(text, encoding, tmp_path):
    (file := tmp_path / "shape").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert classify(file).shape.cells == ((0, 0), (0, 1), (1, 1), (1, 2), (2, 1))


def test_classify_says_what_fails_where(cli, tmp_path):
    (file := tmp_path / "shape").write_text("#.#\n###")
    document = json.loads(
        cli("classify", file, "--class", "bargraph & step(top >= 0) & area < 4", "--format", "json").out
    )
    assert (document["statistics"]["perimeter"], document["codes"]["bargraph"]) == (12, "nnesenes" + "s")
    assert "bargraph" in document["conditions"] and "stack" not in document["conditions"]
    assert document["failures"]["step(top >= 0)"].startswith("the step from column 1 to 2")
    assert (document["belongs"], document["failures"]["area <= 3"]) == (False, "its area is 5")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("#.#", "disconnected"),
        ("# #\n", "disconnected"),
        ("...\n...", "empty"),
        ("\n", "empty"),
        ("##\n#o", "Line 2"),
        ("x,y\nNaN,0\n1,0", "Line 2"),
        ("x,y\n#DIV/0!,0\n1,0", "Line 2"),
        ("x,y\n0,0\n#N/A,0", "Line 3"),
        ("1 2\n3\n", "Line 2"),
    ],
)
def test_bad_shapes(text, words):
    with pytest.raises(InputError, match=words):
        classify(text)


@pytest.mark.parametrize("lattice", ["triangular", "honeycomb", "king"])
@pytest.mark.parametrize("style", ["text", "json"])
def test_samples_on_any_lattice_are_read_back(lattice, style, cli, tmp_path):
    for shape in polyzoo.sample("all", n=7, count=12, seed=2, lattice=lattice):
        (file := tmp_path / "shape").write_text(shape.format(style), encoding="utf-8")
        assert polyzoo.classify(file, lattice=lattice).shape == shape
    assert cli("classify", file, "--lattice", lattice).out.startswith(str(shape))


def test_pictures_of_hexagons_and_triangles():
    ring = polyzoo.list("holes == 1", n=6, lattice="polyhex")[0]
    found = polyzoo.classify(str(ring), lattice="polyhex")
    assert (found.statistics["holes"], found.statistics["perimeter"], found.group) == (1, 24, "D6")
    assert polyzoo.classify(" ^\n^v^", lattice="polyiamond").group == "D3"
    with pytest.raises(polyzoo.InputError, match="lattice='triangular'"):
        polyzoo.classify(str(ring))
    with pytest.raises(polyzoo.InputError, match="Line 1: a triangle is out of line"):
        polyzoo.classify("▲▲", lattice="honeycomb")
    with pytest.raises(polyzoo.InputError, match="is no triangle"):
        polyzoo.classify([(0, 0)], lattice="honeycomb")

import json

import numpy as np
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
        "Polyomino([(0, 0), (0, 1),\n  (1, 1), (2, 1), (1, 2)])",
        "cells = {{0, 0}, {0, 1}, {1, 1}, {2, 1}, {1, 2}};",
        "Out[3]: frozenset({(0, 0), (0, 1), (1, 1), (2, 1), (1, 2)})",
        '[{"x":0,"y":0}, {"y": 1, "x": 0}, {"x":1,"y":1},\n{"x":2,\n"y":1}, {"x":1,"y":2}]',
        "[Cell(x=0, y=0), Cell(x=0, y=1), Cell(x=1, y=1), Cell(x=2, y=1), Cell(x=1, y=2)]",
        '{"name": "F", "cells": [[0, 0], [0, 1], [1, 1], [2, 1], [1, 2]]}',
        "[0, 0, 0, 1, 1, 1, 2, 1, 1, 2]",
        "0,0 0,1 1,1 2,1 1,2",
        "0 0; 0 1; 1 1; 2 1; 1 2",
        "10 10\n10 11\n11 11\n12 11\n11 12",
        "# x y\n0 0\n0 1 # the corner\n1 1\n2 1\n1 2",
        "array([[0., 1., 0.],\n       [1., 1., 1.],\n       [1., 0., 0.]], dtype=float32)",
        "[[False  True False]\n [ True  True  True]\n [ True False False]]",
        "[0 1 0; 1 1 1; 1 0 0]",
        "My pentomino\n0 1 0 0\n1 1 1 0\n1 0 0 0",
        "Pentomino F\n\n.#.\n###\n#..",
        "# the letter F\n.#.\n###\n#..",
        "  X\nX X X\nX",
        ".O.\nOOO\nO..",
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
        ("x,y\nabout 0,0\n1,0", "Line 2: 'about'"),
        ("[(0,0,0),(1,0,0),(1,1,0),(2,1,0)]", "is no pair"),
        ("[(0,0,0),(1,0,0),(1,1,0)]", "is no pair"),
        ("x,y,z\n0,0,0\n1,0,0", "is no pair"),
        ('[{"x":0,"y":0,"z":0}, {"x":1,"y":0,"z":0}]', "Line 1"),
        ("[[0,2,2],[2,2,0]]", "is no pair"),
        ("[[0,1,1],\n[1,1]]", "Line 2: the rows of a matrix"),
        ("[(0,0), 1, 0]", "no pair of its own"),
        ("[(0,0), (1,0)", "ends before"),
        ("[[[0,0]], [[0,0], [1,0]]]", "several shapes"),
        ("(0,0), (1,0), (1,0)", r"\(1, 0\) is given more than once"),
        ("0 0\n1 0\n2 0\n1 0", "more than once"),
        ("XO\nXX", "Line 1: 'O'"),
        ("LLL\nL..", "Line 1: 'L'"),
        ("0 0\nthen 1 0\n2 0", "Line 2: 'then'"),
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


def matrix_of(shape):
    width, height = (max(axis) + 1 for axis in zip(*shape.cells, strict=True))
    return [[int((x, y) in shape.cells) for x in range(width)] for y in reversed(range(height))]


@pytest.mark.parametrize(
    "written",
    [
        lambda rows: rows,
        lambda rows: np.array(rows, bool),
        json.dumps,
        lambda rows: str(np.array(rows)),
        lambda rows: repr(np.array(rows)),
        lambda rows: "\n".join(f"[{' '.join(map(str, row))}]" for row in rows),
    ],
    ids=["list", "array", "JSON", "NumPy's str", "NumPy's repr", "Sage"],
)
def test_a_matrix_of_0_and_1_is_read(written, caplog):
    """The upright S and Z are also the coordinates of a tromino, which is said."""
    for shape in (*polyzoo.list("all", n=4), *polyzoo.list("all", n=5)):
        caplog.clear()
        rows = matrix_of(shape)
        if sorted(rows) == [[0, 1], [1, 0], [1, 1]]:
            assert classify(written(rows)).statistics["area"] == 3 and "could be the rows" in caplog.text
        else:
            assert classify(written(rows)).shape == shape and not caplog.text


def test_a_line_with_numbers_is_never_dropped_in_silence(caplog):
    assert classify("Shape 7\n0 0\n1 0\n2 0\n# 3 0").statistics["area"] == 3
    assert "Line 1, 'Shape 7'" in caplog.text and "Line 5" in caplog.text


def test_repeated_cells_are_refused():
    with pytest.raises(InputError, match="more than once"):
        classify([(0, 0), (1, 0), (0, 0)])

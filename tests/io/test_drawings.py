import json
import math
import os
import re
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from tools import tool

import polyzoo
from polyzoo import sample


def test_formats(cli):
    assert json.loads(cli("list", "all", "-n", 2, "--format", "json").out) == [[[0, 0], [0, 1]], [[0, 0], [1, 0]]]
    assert json.loads(cli("list", "all", "-n", 0, "--format", "json").out) == []
    assert cli("list", "ferrers & width == 2", "-n", 3).out == "██\n████\n"
    svg = ElementTree.fromstring(cli("sample", "convex", "--count", 3, "--format", "svg").out)
    assert len({(rect.get("x"), rect.get("y")) for rect in svg[0]}) == 30
    png = subprocess.run([sys.executable, "-m", "polyzoo", "sample", "convex", "--format", "png"], capture_output=True)
    assert png.stdout.startswith(b"\x89PNG")
    assert "<svg" in sample("convex")[0]._repr_svg_()


def test_tikz_compiles(tmp_path):
    picture = sample("convex", n=30, count=2).format("tikz")
    (tmp_path / "page.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{tikz}}\begin{{document}}{picture}\end{{document}}"
    )
    assert (
        subprocess.run([tool("pdflatex"), "-halt-on-error", "page.tex"], cwd=tmp_path, capture_output=True).returncode
        == 0
    )


@pytest.mark.parametrize(
    "arguments", [["classify", "-", "--class", "convex"], ["list", "all", "-n", "5"], ["sample", "all"]]
)
def test_drawings_fall_back_to_ascii(arguments):
    command, environment = [sys.executable, "-m", "polyzoo", *arguments], os.environ | {"PYTHONIOENCODING": "cp1252"}
    out = subprocess.run(command, input="#.#\n###", env=environment, capture_output=True, text=True, check=True).stdout
    assert "#" in out and "?" not in out
    assert arguments[0] == "sample" or "# #\n###" in out


@pytest.mark.parametrize(("lattice", "corners"), [("polyhex", 6), ("polyiamond", 3)])
def test_tiles_are_regular_and_meet_along_edges(lattice, corners):
    shape = polyzoo.sample("tree", n=7, seed=1, lattice=lattice)[0]
    tiles = [
        [tuple(map(float, x.split(","))) for x in found.split()]
        for found in re.findall(r'points="(.*?)"', shape._repr_svg_())
    ]
    edges = [frozenset({tile[i - 1], tile[i]}) for tile in tiles for i in range(len(tile))]
    assert len(edges) == 7 * corners and len(edges) - len(set(edges)) == 6
    assert [math.dist(*edge) for edge in edges] == pytest.approx([math.dist(*edges[0])] * len(edges), abs=0.003)
    assert shape.format("tikz").count("--") == 7 * corners and shape.to_png().startswith(b"\x89PNG")

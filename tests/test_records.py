"""Each file of records begins as its own command says, and the manual lists it."""

import re
import shlex
from pathlib import Path

import pytest
from flint import fmpz_poly
from reference import published_by_area

from polyzoo import verify

ROOT = Path(__file__).parent.parent
FILES = sorted(file for file in (ROOT / "records").iterdir() if file.is_file())
SMALL_SIZES = {"b131488.txt": 26, "b216820.txt": 12}


def terms_of(file):
    return [line for line in file.read_text("utf-8").splitlines() if not line.startswith("#")]


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.name)
def test_the_first_terms_and_the_header(file, cli):
    header, terms = dict(re.findall(r"^# (\w+): (.*)$", file.read_text("utf-8"), re.MULTILINE)), terms_of(file)
    title = "Table" if file.suffix == ".csv" else f"A{file.stem[1:]}" if file.stem[0] == "b" else "Sequence"
    assert header.keys() == {title, "Published", "Command", "Cost", "Confirmed"}
    arguments = [word for word in shlex.split(header["Command"])[1:] if word != "--confirm"]
    size = arguments.index("-n") + 1
    last, published = arguments[size], re.search(r"\d+", header["Published"])[0]
    assert re.match(r"\d+", terms[-1])[0] == last
    assert f"| {published} | {last} |" in (ROOT / "docs" / "reference" / "records.md").read_text("utf-8")
    arguments[size] = SMALL_SIZES.get(file.name, 9)
    found = cli(*arguments).out.splitlines()
    assert len(found) > 5 and found == terms[: len(found)]


@pytest.mark.parametrize("lattice", ["square", "triangular"])
def test_the_perimeter_polynomials_have_the_right_sums(lattice):
    rows = [tuple(map(int, line.split(","))) for line in terms_of(ROOT / "records" / f"perimeters-{lattice}.csv")[1:]]
    p, n = fmpz_poly([0, 1]), rows[-1][0]
    assert sum(area * number * p**area * (1 - p) ** sites for area, sites, number in rows).truncate(n + 1) == p
    totals = [sum(number for area, _, number in rows if area == size) for size in range(1, n + 1)]
    assert totals == published_by_area("all", lattice)[:n]


@pytest.mark.parametrize("lattice", ["square", "triangular", "honeycomb", "king", "cubic"])
def test_each_upper_bound_has_its_certificate(lattice):
    file = ROOT / "records" / "certificates" / f"{lattice}-upper.json.bz2"
    checked = verify(file)
    assert checked.lattice == lattice and checked.upper and file.stat().st_size < 5_000_000
    for page in "README.md", "docs/reference/records.md":
        assert f"| {checked.upper} |" in (ROOT / page).read_text("utf-8")

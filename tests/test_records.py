"""Each file of records begins as its own command says, and the manual lists it."""

import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
FILES = sorted((ROOT / "records").glob("b*.txt"))
SMALL_SIZES = {"b131488.txt": 26}


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.name)
def test_the_first_terms_and_the_header(file, cli):
    text = file.read_text("utf-8")
    header = dict(re.findall(r"^# (\w+): (.*)$", text, re.MULTILINE))
    terms = [line for line in text.splitlines() if not line.startswith("#")]
    assert header.keys() == {f"A{file.stem[1:]}", "Published", "Command", "Cost", "Confirmed"}
    arguments = [word for word in shlex.split(header["Command"])[1:] if word != "--confirm"]
    size = arguments.index("-n") + 1
    last, published = arguments[size], re.search(r"\d+", header["Published"])[0]
    assert terms[-1].split()[0] == last
    assert f"| {published} | {last} |" in (ROOT / "docs" / "reference" / "records.md").read_text("utf-8")
    arguments[size] = SMALL_SIZES.get(file.name, 9)
    found = cli(*arguments).out.splitlines()
    assert len(found) > 5 and found == terms[: len(found)]

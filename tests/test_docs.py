"""Every `console` and `pycon` example in the docs runs. In an example's output, ... stands for any text."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")], ids=lambda page: page.name)
def test_commands(page, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        line, expected = example.split("\n", 1)
        program, *arguments = shlex.split(line)
        if program == "cat":  # shows a file that later examples read
            Path(arguments[0]).write_text(expected)
            continue
        assert program == "polyzoo"
        code, out, err = cli(*arguments)
        shown = err if code == 2 else out
        assert doctest.OutputChecker().check_output(expected, shown, FLAGS), f"{line}\n{out}{err}"


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "pycon")], ids=lambda page: page.name)
def test_python(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, None, 0)
    assert doctest.DocTestRunner(optionflags=FLAGS).run(examples).failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


RECIPES = re.findall(
    r"^\| \[(A\d+)\].*`polyzoo (.*)` \| (.*) \|$", (ROOT / "docs" / "recipes.md").read_text(), re.MULTILINE
)


@pytest.mark.parametrize(("number", "command", "terms"), RECIPES, ids=[number for number, *_ in RECIPES])
def test_recipes(number, command, terms, cli):
    assert len(RECIPES) == 30
    lines = cli(*shlex.split(command), "--format", "csv").out.splitlines()[1:]
    assert [line.split(",")[1] for line in lines] == terms.split(", ")

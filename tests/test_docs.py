"""Every `console` and `pycon` example in the docs runs. In an example's output, ... stands for any text."""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import polyzoo

ROOT = Path(__file__).parent.parent
AT_THE_ROOT = sorted(ROOT.glob("*.md"))
EXTENDING = ROOT / "docs" / "extending.md"
PAGES = [*AT_THE_ROOT, *sorted(set((ROOT / "docs").rglob("*.md")) - {EXTENDING})]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


def pages_with(language):
    return [pytest.param(page, id=str(page.relative_to(ROOT))) for page in PAGES if blocks(page, language)]


def require_as_shown(page, run):
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        line, expected = example.split("\n", 1)
        program, *arguments = shlex.split(line)
        if program == "cat":  # shows a file that later examples read
            Path(arguments[0]).write_text(expected)
            continue
        assert program == "polyzoo"
        code, out, err = run(*arguments)
        shown = err if code == 2 else out
        assert doctest.OutputChecker().check_output(expected, shown, FLAGS), f"{line}\n{out}{err}"


@pytest.mark.parametrize("page", pages_with("console"))
def test_commands(page, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    require_as_shown(page, cli)


@pytest.mark.parametrize("page", pages_with("pycon"))
def test_python(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, None, 0)
    assert doctest.DocTestRunner(optionflags=FLAGS).run(examples).failed == 0


def apply_edits(diff):
    """A part is a new file, after +++; or an edit, after ---, whose old lines stand just once in the file."""
    for mark, name, body in re.findall(r"^(---|\+\+\+) (\S+)\n((?:(?!--- |\+\+\+ ).*\n)*)", diff, re.MULTILINE):
        lines = body.splitlines(keepends=True)
        old, new = ("".join(line[1:] for line in lines if line[0] != other) for other in "+-")
        text = "\n" + (Path(name).read_text("utf-8") if mark == "---" else "")
        assert text.count("\n" + old) == 1, f"{name}: {old}"
        Path(name).write_text(text.replace("\n" + old, "\n" + new)[1:], "utf-8")


def test_the_extensions_work_and_pass_the_linter(tmp_path, monkeypatch):
    def run(*arguments, module="polyzoo"):
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "src"), "PYTHONUTF8": "1"}
        command = [sys.executable, "-m", module, *arguments]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", env=environment)
        return done.returncode, done.stdout, done.stderr

    shutil.copytree(Path(polyzoo.__file__).parent, tmp_path / "src" / "polyzoo")
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    monkeypatch.chdir(tmp_path)
    apply_edits("".join(blocks(EXTENDING, "diff")))
    require_as_shown(EXTENDING, run)
    assert run("check", "--quiet", "src", module="ruff")[:2] == (0, "")


@pytest.mark.parametrize("page", AT_THE_ROOT, ids=lambda page: page.name)
def test_links_outside_the_manual(page):
    """MkDocs checks those inside it."""
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


OEIS_ROWS = re.findall(
    r"^\| \[(A\d+)\].*`polyzoo (.*)` \| (.*) \|$", "".join(page.read_text("utf-8") for page in PAGES), re.MULTILINE
)


@pytest.mark.parametrize(("number", "command", "terms"), OEIS_ROWS, ids=[number for number, *_ in OEIS_ROWS])
def test_oeis_entries(number, command, terms, cli):
    assert len(OEIS_ROWS) == 41
    lines = cli(*shlex.split(command), "--format", "csv").out.splitlines()[1:]
    assert [line.split(",")[1] for line in lines] == terms.split(", ")


def test_the_citation_names_this_version():
    assert f"\nversion: {polyzoo.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")

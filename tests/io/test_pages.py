"""What is pasted into the OEIS and into papers."""

import re
import subprocess

import pytest
import sympy
from tools import tool

from polyzoo import InputError, LimitError, asymptotics, count, moments, report, solve, system
from polyzoo.io.formulas.notation import LINE_WIDTH, printed_width
from polyzoo.io.pages.html import html_body
from polyzoo.io.pages.latex import latex_body
from polyzoo.io.pages.line_breaks import lines_of

FLATS = "half-perimeter,count(top == 0)"
HOSTILE = r"\input{x} %&#_^~$ <b> é ą 字 ⟪\end{document} $ '--⟫ ⟦\x<y⟧"


def compiled(source, folder):
    """Its log, which must have no line that runs far into the margin."""
    (folder / "page.tex").write_text(source, "utf-8")
    run = subprocess.run(
        [tool("pdflatex"), "-halt-on-error", "-draftmode", "page.tex"], cwd=folder, capture_output=True
    )
    log = run.stdout.decode("latin-1")
    assert run.returncode == 0, log
    assert all(float(points) < 25 for points in re.findall(r"Overfull \\hbox \(([\d.]+)pt", log)), log


def fields_of(entry):
    return {name: lines for name, *lines in (part.split("\n") for part in entry.split("\n\n"))}


@pytest.mark.parametrize("command", ["count", "solve"])
def test_a_triangle_is_read_by_rows(cli, command):
    """OEIS A273349."""
    lines = cli(command, "bargraph", "--by", FLATS, "-n", 5, "--format", "bfile").out.splitlines()
    assert lines == [f"{index} {term}" for index, term in enumerate([1, 1, 1, 3, 1, 1, 6, 5, 1, 1], 2)]


def test_triangles_with_gaps_and_without_ends():
    assert count("ferrers", "perimeter,area", 8).format("bfile").split()[1::2] == list("100200031")
    with pytest.raises(InputError, match="two for a triangle"):
        count("ferrers", "complete", 3).format("bfile")
    with pytest.raises(InputError, match="no end"):
        solve("staircase", "horizontal,vertical", 4).format("bfile")
    with pytest.raises(InputError, match="one statistic or variable"):
        system.expand("staircase-perimeter").format("bfile")
    with pytest.raises(LimitError, match="entries"):
        count("bargraph", "area,900000*width", 9).format("bfile")


def test_an_oeis_entry(cli):
    entry = count("bargraph", "half-perimeter", 12).format("oeis")
    fields = fields_of(entry)
    assert entry.isascii() and list(fields) == [
        "NAME",
        "DATA",
        "OFFSET",
        "COMMENTS",
        "FORMULA",
        "EXAMPLE",
        "PROG",
        "KEYWORD",
    ]
    assert fields["DATA"] == ["1, 2, 5, 13, 35, 97, 275, 794, 2327, 6905, 20705"] and fields["OFFSET"] == ["2,2"]
    assert len(fields["FORMULA"]) == 3 and all(line.endswith(" (derived).") for line in fields["FORMULA"])
    series = sympy.sympify(fields["FORMULA"][0].removeprefix("G.f.: ").removesuffix(" (derived)."))
    assert sympy.series(series, sympy.Symbol("x"), 0, 6).removeO() == sympy.sympify("x**2 + 2*x**3 + 5*x**4 + 13*x**5")
    assert fields["EXAMPLE"][0] == "a(4) = 5, from these 5 shapes:" and "".join(fields["EXAMPLE"]).count("#") == 16
    assert cli(*fields["PROG"][0].split()[2:]).out.split()[1::2] == fields["DATA"][0].split(", ")


def test_other_oeis_entries():
    triangle = fields_of(solve("bargraph", FLATS, 6).format("oeis"))
    assert triangle["EXAMPLE"][1:4] == ["  1;", "  1, 1;", "  3, 1, 1;"] and "tabf" in triangle["KEYWORD"][0]
    guessed = fields_of(solve("ferrers & steps([top == 0]* [top == -1]? [top == 0]*)", "area").format("oeis"))
    assert len(guessed["DATA"][0]) <= 260
    assert "FORMULA" not in fields_of(count("bargraph & step(right <= 2*left)", n=8).format("oeis"))
    for counts in count("stack", weight="area=1/2"), count("stack", where=bool):
        assert "oeis" not in counts.FORMATS
        with pytest.raises(InputError, match="OEIS entry"):
            counts.format("oeis")


def test_a_fragment_is_the_body_alone(cli):
    whole, body = (cli("count", "stack", "--format", "latex", *more).out for more in ((), ["--fragment"]))
    assert body.strip() in whole and "documentclass" in whole and "document" not in body
    assert "needs the format latex" in cli("count", "stack", "--fragment").err


def test_every_result_compiles(tmp_path):
    results = [
        count("bargraph", n=400),
        count("stack", "area,sum(top)", 7),
        count("stack", "complete", 5, weight="area=1/3"),
        moments("staircase", n=20),
        asymptotics("staircase", "perimeter"),
        asymptotics("bargraph", "half-perimeter", of="width", order=2),
        asymptotics(terms=count("stack", n=150)),
        solve("convex", n=9, explain=True),
        solve("column-convex", "half-perimeter"),
        solve("ferrers & width <= 4"),
    ]
    body = "\n\n".join([*(each.format("latex", fragment=True) for each in results), latex_body([HOSTILE])])
    opening = r"\documentclass{article}\usepackage[margin=1in]{geometry}\usepackage{amsmath,longtable,tikz}"
    compiled(rf"{opening}\allowdisplaybreaks\sloppy\begin{{document}}{body}\end{{document}}", tmp_path)


def test_long_formulas_are_broken_and_lose_nothing():
    formula = " + ".join(rf"\frac{{{k}}}{{1 - q^{{{k}}}}} a(n - {k})" for k in range(40)) + " - " + "7" * 300
    lines = lines_of(formula)
    assert "".join(lines).replace(" ", "") == formula.replace(" ", "")
    assert all(printed_width(line) <= LINE_WIDTH and line.count("(") == line.count(")") for line in lines)


def test_text_stays_text():
    assert r"\input" not in latex_body([HOSTILE]) and r"\end{document}" not in latex_body([HOSTILE])
    assert "<b>" not in html_body([HOSTILE]) and "<y" not in html_body([HOSTILE])


@pytest.mark.parametrize(
    ("text", "by", "lattice", "words"),
    [
        (
            "bargraph & steps([top > 0]* [top < 0]*)",
            ["half-perimeter", "area,u=count(^ [top > 0])"],
            "square",
            "closed form",
        ),
        ("staircase", ["area"], "triangular", "tikzpicture"),
        ("bargraph & step(right <= 2*left)", ["area"], "square", "though they are not solved"),
        ("stack & area <= 0", ["area"], "square", "There are no members"),
    ],
)
def test_a_report_compiles(text, by, lattice, words, tmp_path):
    source = report(text, by, output=tmp_path / "report.tex", lattice=lattice).read_text("utf-8")
    assert words in " ".join(source.split()) and "⟦" not in source and "References" in source
    compiled(source, tmp_path)


def test_a_report_is_one_web_page(cli, tmp_path):
    file = tmp_path / "paper.html"
    assert cli("report", "bargraph & step(top <right)", "--by", "area", "--output", file).out.strip() == str(file)
    page = file.read_text("utf-8")
    assert "top &lt;right" in page and "<right" not in page and "<svg" in page and "<math" in page
    assert "<b>Theorem</b> (derived)" in page and not re.search(r'(src|href)="(?!data:)', page)


def test_a_failed_report_leaves_the_file_alone(cli, tmp_path):
    (file := tmp_path / "report.tex").write_text("mine")
    assert cli("report", "bargraph", "--by", "width", "--output", file).code == 2 and file.read_text() == "mine"
    assert "no such folder" in cli("report", "bargraph", "--output", tmp_path / "none" / "report.tex").err


@pytest.mark.parametrize("n", [None, 5])
@pytest.mark.parametrize("by", ["area", "area,width", "horizontal,vertical", "complete"])
@pytest.mark.parametrize("text", ["ferrers", "ferrers & width >= 5 & area <= 4"])
def test_a_solution_can_be_written_in_each_of_its_formats(text, by, n):
    solution = solve(text, by, n)
    written = {style: solution.format(style) for style in solution.FORMATS}
    assert {"text", "json", "latex", "maple", "mathematica", "pari"} <= set(written)
    assert "oeis" in written or not (by == "area" or (by, n) == ("area,width", 5))

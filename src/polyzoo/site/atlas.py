"""`atlas`: a static site about the zoo, computed by the other commands."""

import re
import shlex
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import ROUND_UP, Decimal
from hashlib import sha256
from io import StringIO
from math import log
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from flint import fmpq

from polyzoo.analysis.asymptotics.laws import law_of
from polyzoo.analysis.terms import Terms
from polyzoo.api.arguments import class_on, lattice_called
from polyzoo.api.asymptotics import ratio_plot, working_precision
from polyzoo.api.count import Counts, count
from polyzoo.api.growth_laws import Asymptotics, described
from polyzoo.api.headings import on_lattice
from polyzoo.api.shapes import sample
from polyzoo.api.solution import Solution
from polyzoo.api.solve import problem_for, solve
from polyzoo.errors import InputError, UnsupportedError
from polyzoo.geometry.statistics import HALF_PERIMETER, PERIMETER
from polyzoo.io import drawings
from polyzoo.io.formulas import solutions
from polyzoo.io.formulas.notation import Latex
from polyzoo.language.parse import parse_class
from polyzoo.language.zoo import OPEN_MODELS, OTHER_MODELS, ZOO, common_name, containments
from polyzoo.methods.catalogue import METHODS
from polyzoo.planning.counting import Counting, affordable_size
from polyzoo.planning.request import Query
from polyzoo.runtime import progress
from polyzoo.site import pages
from polyzoo.site.folder import OwnFiles
from polyzoo.version import VERSION

_SECONDS = 2.5
_MOST_TERMS = {"area": 100, "half-perimeter": 60, "perimeter": 60}
_FEWEST_TERMS, _DIGITS = 6, 12
_CHECKED_AREA = 20
_LAST_DECIMAL = Decimal("0.00001")
_OF_ALL = {"all": "any finite set of cells in which a path of touching cells joins each two, up to translation"}
_SHAPES_TO_SAMPLE_FROM = 2.5e7


class Model(NamedTuple):
    text: str
    lattice: str = "square"

    @property
    def title(self) -> str:
        return on_lattice(self.text, self.lattice)

    def command(self, name: str, *words: object) -> str:
        lattice = [] if self.lattice == "square" else ["--lattice", self.lattice]
        return shlex.join(["polyzoo", name, self.text, *lattice, *map(str, words)])


def _stem(text: str) -> str:
    words = re.sub(r"[^a-z0-9]+", "-", text.lower().replace("-convex", "").replace("-directed", "")).strip("-")
    return f"{words[:50]}-{sha256(text.encode()).hexdigest()[:8]}"


def _samples(model: Model, files: OwnFiles) -> dict[str, str] | None:
    (text, lattice), grid, stem = model, lattice_called(model.lattice), _stem(model.title)
    for n in 40, *range(int(log(_SHAPES_TO_SAMPLE_FROM, grid.growth)), 0, -1):
        with suppress(InputError, UnsupportedError):
            is_directed = text in ("directed", "ne-directed")
            if n < 40 or is_directed or count(text, n=8, lattice=lattice).method in ("layers", "heaps"):
                shapes = [shape.cells for shape in sample(text, n=n, count=6, seed=1, lattice=lattice)]
                files.write(file := f"{stem}-members.svg", drawings.as_svg(shapes, grid))
                files.write(picture := f"{stem}.svg", drawings.as_svg(shapes[:1], grid))
                command = model.command("sample", "-n", n, "--count", 6, "--seed", 1)
                return {"file": file, "picture": picture, "command": command}
    return None


class _Section(NamedTuple):
    """What a page says by one statistic. `bfile`, `json` and `plot` are names of files."""

    by: str
    counts: Counts
    terms: str
    bfile: str
    solution: Solution
    equations: list[str]
    formula: list[str]
    json: str
    law: Asymptotics
    plot: str | None
    commands: dict[str, str]


def _growth(law: Asymptotics) -> str:
    if law.growth is None:
        return law.form
    if law.status == "estimated":  # the bar also covers the rounding of the value
        shown = law.growth.quantize(_LAST_DECIMAL)
        error = ((law.growth_error or 0) + abs(law.growth - shown)).quantize(_LAST_DECIMAL, ROUND_UP)
        return f"{shown} ± {max(error, _LAST_DECIMAL)}"
    return f"{law.growth:.6g}"


def _bounds(law: Asymptotics) -> str:
    sides = [f"{sign} {value}" for sign, value in (("≥", law.lower), ("≤", law.upper)) if value]
    return f"proved {', '.join(sides)}" if sides else ""


def _part(model: Model, by: str, files: OwnFiles) -> _Section:
    (text, lattice), stem = model, f"{_stem(model.title)}-{by}"
    problem = problem_for(text, by, lattice)
    query = Query(problem.shapes, problem.by, _MOST_TERMS[by])
    to_start = Counting(METHODS).seconds(query._replace(n=_FEWEST_TERMS))  # a count in several parts starts slowly
    n = affordable_size(METHODS, query, to_start + _SECONDS)
    counts, solution = count(text, by, n, lattice=lattice), solve(text, by, lattice=lattice, time_limit=20)
    files.write(f"{stem}.txt", counts.format("bfile") + "\n")
    files.write(f"{stem}.json", solution.format("json") + "\n")
    known = {row[0]: int(row[1]) for row in counts.terms}
    terms, answer = Terms(0, [fmpq(known.get(size, 0)) for size in range(n + 1)]), solution._answer
    with working_precision(_DIGITS):
        law = law_of(problem, answer, lambda: terms)
        if len(known) > 3:
            ratio_plot(f"{model.title}, by {by}", law, terms).savefig(
                plot := StringIO(), format="svg", metadata={"Date": None}
            )
            files.write(f"{stem}.svg", plot.getvalue())
        asymptotics = described(law, _DIGITS)
    writer = solutions.plain_writer(answer, problem.grading, Latex())
    equations = [solutions.displayed(equation, writer) for equation in answer.equations]
    formula = solutions.blocks(replace(answer, equations=()), problem.grading, Latex(), explain=False)
    return _Section(
        by=by,
        counts=counts,
        terms=", ".join(map(str, counts.sequence()[:20])),
        bfile=f"{stem}.txt",
        solution=solution,
        equations=list(pages.typeset(equations)),
        formula=list(pages.typeset(formula)),
        json=f"{stem}.json",
        law=asymptotics,
        plot=f"{stem}.svg" if len(known) > 3 else None,
        commands={
            "count": model.command("count", "--by", by, "-n", n, "--format", "bfile"),
            "solve": model.command("solve", "--by", by, "--explain"),
            "asymptotics": model.command("asymptotics", "--by", by, "-n", n, "--digits", _DIGITS, "--plot", "plot.svg"),
        },
    )


def _page(model: Model, files: OwnFiles) -> dict[str, object]:
    """Writes the class's files, and gives its line of the front page."""
    shapes, text = class_on(*model), model.title
    samples, parts = _samples(model, files), [_part(model, "area", files)]
    with suppress(UnsupportedError):
        edges = HALF_PERIMETER if shapes.lattice in HALF_PERIMETER.definitions else PERIMETER
        parts.append(_part(model, edges.name, files))
    meanings = {condition.name: condition.meaning for condition in shapes.conditions} | _OF_ALL
    definition = [(each, meanings.get(each)) for each in str(shapes).split(" & ")]
    name, law, first = common_name(model.text), parts[0].law, parts[0].counts.sequence()[:9]
    name = None if name == model.text else name
    page = pages.rendered(
        "class.html", text=text, name=name, definition=definition, samples=samples, parts=parts, version=VERSION
    )
    files.write(file := f"{_stem(text)}.html", page)
    return {
        "version": VERSION,
        "file": file,
        "text": text,
        "name": name,
        "picture": samples and samples["picture"],
        "terms": ", ".join(map(str, first)),
        "last_term": first[-1] if first else 0,
        "growth": _growth(law),
        "growth_key": float(law.growth or 0),
        "growth_status": law.status,
        "bounds": _bounds(law),
        "kinds": ([(part.solution.kind, part.solution.status) for part in parts] + [("", None)])[:2],
    }


def _diagram() -> dict[str, object]:
    def implies(text: str, condition: str) -> bool:
        return (
            "column-convex" in text
            and count(f"{text} & {condition}", n=_CHECKED_AREA).terms == count(text, n=_CHECKED_AREA).terms
        )

    return pages.diagram([parse_class(text).conditions for text in ZOO], containments(implies))


def build(folder: Path, wanted: Sequence[str | Model]) -> Path:
    models = {model.title: model for model in (Model(each) if isinstance(each, str) else each for each in wanted)}
    classes = list(models)
    files, diagram = OwnFiles(folder), _diagram()
    for name in "index.html", *(f"{_stem(text)}.html" for text in classes):
        files.require_free(name)
    numbers = {
        text: ZOO.index(text) if text in ZOO else len(ZOO) + i
        for i, text in enumerate(sorted(classes, key=ZOO.__contains__))
    }
    finished: dict[int, dict[str, object]] = {}
    with progress.task("Building the atlas") as report:
        for text in classes:
            record = files.records.get(text, {})
            ours = [name for name in files.files if name.startswith(_stem(text))]
            if record.get("version") != VERSION or not all((folder / name).exists() for name in ours):
                files.records[text] = _page(models[text], files)
                files.save_manifest()
            finished[numbers[text]] = files.records[text]
            values = {"diagram": diagram, "checked_area": _CHECKED_AREA, "missing": len(classes) - len(finished)}
            files.write("index.html", pages.rendered("index.html", pages=finished, version=VERSION, **values))
            report(len(finished) / len(classes))
    return folder / "index.html"


def atlas(folder: str | PathLike[str], classes: Iterable[str] = ()) -> Path:
    """Write a static site about the zoo. That takes some minutes, so a bad class is refused first.

    Parameters:
        folder: Where to write it. Finished pages there are kept, and other files are never replaced.
        classes: Further classes, which get a page each.

    Returns:
        The path of the front page.

    Raises:
        InputError: A class is malformed, or the folder cannot be used.

    >>> atlas("site", ["stak"])
    Traceback (most recent call last):
    polyzoo.errors.InputError: Column 1: unknown condition 'stak'. Did you mean 'stack'?
      stak
      ^
    """
    own = [classes] if isinstance(classes, str) else list(classes)
    for text in own:
        count(text, n=4)  # so that a bad class is refused before any work
    others = [Model(text, lattice) for lattice, texts in OTHER_MODELS.items() for text in texts]
    return build(Path(folder), [*ZOO, *OPEN_MODELS, *others, *(" ".join(text.split()) for text in own)])

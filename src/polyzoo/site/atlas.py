"""`atlas`: a static site about the zoo, computed by the other commands."""

import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import ROUND_UP, Decimal
from functools import partial
from hashlib import sha256
from io import StringIO
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from polyzoo.api.asymptotics import ratio_plot
from polyzoo.api.count import count
from polyzoo.api.growth_laws import Asymptotics
from polyzoo.api.headings import on_lattice
from polyzoo.io import drawings
from polyzoo.io.blocks import Attachment, Block
from polyzoo.language.parse import parse_class
from polyzoo.language.zoo import OPEN_MODELS, OTHER_MODELS, ZOO, containments
from polyzoo.runtime import progress
from polyzoo.site import pages
from polyzoo.site.findings import ClassFindings
from polyzoo.site.folder import OwnFiles
from polyzoo.site.paper import Paper
from polyzoo.version import VERSION

_CHECKED_AREA = 20
_LAST_DECIMAL = Decimal("0.00001")


class Model(NamedTuple):
    text: str
    lattice: str = "square"

    @property
    def title(self) -> str:
        return on_lattice(self.text, self.lattice)


def _stem(text: str) -> str:
    words = re.sub(r"[^a-z0-9]+", "-", text.lower().replace("-convex", "").replace("-directed", "")).strip("-")
    return f"{words[:50]}-{sha256(text.encode()).hexdigest()[:8]}"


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


def _attached(section: ClassFindings, stem: str, files: OwnFiles) -> Iterator[Block]:
    """Writes the files of one section."""
    stem = f"{stem}-{section.question.by[0]}"
    if section.law and len(section.counts.terms) > 3:
        figure = ratio_plot(f"{section.question.text}, by {section.question.by[0]}", section.law, section.terms)
        figure.savefig(plot := StringIO(), format="svg", metadata={"Date": None})
        files.write(f"{stem}.svg", plot.getvalue())
        yield Attachment(f"{stem}.svg", "Ratios of successive terms, and singularities")
    files.write(f"{stem}.txt", section.counts.format("bfile") + "\n")
    yield Attachment(f"{stem}.txt", f"The b-file to {section.n}")
    files.write(f"{stem}.json", section.solution.format("json") + "\n")
    yield Attachment(f"{stem}.json", "The generating function, as JSON")


def _page(model: Model, files: OwnFiles) -> dict[str, object]:
    """Writes the class's files, and gives its line of the front page."""
    paper, stem = Paper(*model), _stem(model.title)
    blocks = paper.blocks(partial(_attached, stem=stem, files=files))
    files.write(file := f"{stem}.html", pages.class_page(paper, blocks, is_in_atlas=True))
    if members := paper.random_members:
        files.write(f"{stem}.svg", drawings.as_svg(members.shapes[:1], members.lattice))
    law, first = paper.sections[0].asymptotics, paper.sections[0].counts.sequence()[:9]
    assert law
    return {
        "version": VERSION,
        "file": file,
        "text": model.title,
        "name": paper.name,
        "picture": members and f"{stem}.svg",
        "terms": ", ".join(map(str, first)),
        "last_term": first[-1] if first else 0,
        "growth": _growth(law),
        "growth_key": float(law.growth or 0),
        "growth_status": law.status,
        "bounds": _bounds(law),
        "kinds": ([(each.solution.kind, each.solution.status) for each in paper.sections] + [("", None)])[:2],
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

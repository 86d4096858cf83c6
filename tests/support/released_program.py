"""A user's program, written against release 0.1.0. It uses each public function, argument, attribute and flag.

Each entry of USES returns plain data. `tests/data/released.json` has what that release gave; to record another, run
this file with that release installed. Sentences for people are not pinned, nor results that a later release corrected.
"""

import contextlib
import inspect
import io
import json
import tempfile
from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path

import polyzoo
from polyzoo import system
from polyzoo.cli.main import run

DATA = Path(__file__).parent.parent / "data"
SYSTEM = DATA / "systems-1" / "bargraphs.txt"
CATALAN = [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796, 58786, 208012, 742900, 2674440, 9694845]
DERANGEMENTS = "1 0 1 2 9 44 265 1854 14833 133496 1334961 14684570 176214841 2290792932"
NAMES = """all polygon column-convex row-convex diagonal-convex antidiagonal-convex directed ne-directed nw-directed
se-directed sw-directed partially-directed multi-directed klarner convex staircase parallelogram bargraph stack ferrers
strip(2)"""
SENTENCES = {"reason", "explanation"}

COUNTS = "shape_class by n method terms status reason lattice"
SOLUTION = "terms kind status variables formula where polynomial reason"
LAW = "status form growth growth_error exponent exponent_error amplitude amplitude_error amplitudes period exact reason"
GUESS = "kind status spare_terms ruled_out formula polynomial recurrence recurrence_from"


def plain(value):
    """As JSON would hold it. A number that JSON lacks keeps the name of its type."""
    if isinstance(value, Mapping):
        if isinstance(value.get("conditions"), list | tuple):  # later releases know more of them
            value = {**value, "conditions": [name for name in value["conditions"] if name in NAMES.split()]}
        return {str(key): type(each).__name__ if key in SENTENCES else plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    if value is None or isinstance(value, bool | int | str):
        return value
    return f"{type(value).__name__} {value}"


def seen(result, attributes, formats=""):
    found = {name: getattr(result, name) for name in attributes.split()}
    for style in formats.split():
        found[style] = json.loads(result.format(style)) if style == "json" else result.format(style)
    return found


def command(*arguments):
    """The exit code and the output."""
    with (
        contextlib.redirect_stdout(io.TextIOWrapper(out := io.BytesIO(), "utf-8", write_through=True)),
        contextlib.redirect_stderr(io.StringIO()),
    ):
        code = run([str(argument) for argument in arguments])
        data = out.getvalue()
    if "png" in arguments:
        return [code, data[1:4].decode()]
    return [code, json.loads(data) if "json" in arguments else data.decode()]


def in_a_folder(use):
    with tempfile.TemporaryDirectory() as folder:
        return use(Path(folder))


def plotted(folder, draw):
    draw(folder / "plot.svg")
    return "<svg" in (folder / "plot.svg").read_text()


def raised(use):
    try:
        use()
    except polyzoo.PolyzooError as error:
        return [
            kind.__name__
            for kind in type(error).__mro__
            if kind.__module__ == "builtins" or kind.__name__ in polyzoo.__all__
        ]


def on_a_cluster(use):
    from distributed import Client, LocalCluster

    with LocalCluster(n_workers=1, host="127.0.0.1", dashboard_address=None) as cluster, Client(cluster) as client:
        return use(client)


def classified(folder, *arguments):
    (folder / "shape.txt").write_text("#.#\n###\n")
    return command("classify", folder / "shape.txt", *arguments)


def parameters():
    """Of each function and class: the place of each parameter, or that it is a keyword, and whether it is needed."""
    found = {}
    for module in polyzoo, system:
        for name in [*module.__all__, *(["list"] if module is polyzoo else [])]:
            member = getattr(module, name)
            if not callable(member) or name.endswith("Error"):
                found[f"{module.__name__}.{name}"] = type(member).__name__
                continue
            listed = list(inspect.signature(member).parameters.values())
            if any(
                each.name.startswith("_") and each.default is each.empty for each in listed
            ):  # only the library makes these
                listed = []
            found[f"{module.__name__}.{name}"] = {
                each.name: {
                    "place": None if each.kind == each.KEYWORD_ONLY else place,
                    "needed": each.default is each.empty,
                    **({"default": each.default} if inspect.isfunction(member) else {}),
                }
                for place, each in enumerate(listed)
            }
    return found


def shapes():
    found = polyzoo.list(shape_class="staircase", by="half-perimeter", n=4, lattice="square")
    one = found[1]
    return {
        "all": seen(found, "", "text json svg tikz") | {"length": len(found), "cells": [each.cells for each in found]},
        "one": seen(one, "cells", "text json svg tikz") | {"length": len(one), "iterated": list(one)},
        "png": [found.to_png()[1:4].decode(), one.to_png()[1:4].decode()],
        "made": polyzoo.Shape(one.cells) == one,
    }


def atlas_refusals(folder):
    """A whole atlas takes minutes, so its arguments are pinned by what they refuse."""
    return [
        raised(lambda: polyzoo.atlas(folder=folder, classes=["nonsense"])),
        command("atlas", folder, "--class", "nonsense"),
        "--class" in command("atlas", "--help")[1],
    ]


USES = {
    "parameters": parameters,
    "count": lambda: seen(polyzoo.count("convex", "area", 8), COUNTS, "text csv bfile json"),
    "count, as a series": lambda: [polyzoo.count("stack").sequence(), polyzoo.count("stack", n=4).to_sympy()],
    "count, by all statistics": lambda: [
        polyzoo.count("directed", by, 4, lattice=lattice).terms
        for by, lattice in [
            ("complete", "square"),
            (["perimeter", "half-perimeter", "width", "height"], "square"),
            ("area,site-perimeter,right-site-perimeter", "square"),
            ("area,south-only,southwest-only", "triangular"),
        ]
    ],
    "count, in the whole language": lambda: [
        polyzoo.count(text, n=7).sequence()
        for text in [
            *NAMES.split(),
            "step(abs(top) <= 1 or not min(left, right) + 1 > 2*max(overlap, bottom)) & 2 <= width < 5",
            "steps([top > 0]+ ([top == 0] | [bottom != 0])* [top < 0]?) & perimeter != 12",
            "column(height % 2 == 1) & first(height >= 2 and height ≤ 3) & last(height == 1)",
        ]
    ],
    "count, by each method": lambda: [
        seen(polyzoo.count(text, n=8, method=method, jobs=1, max_memory="2G"), "method terms status")
        for text, method in [
            ("polygon", "exhaustive"),
            ("convex", "layers"),
            ("all", "transfer"),
            ("multi-directed", "heaps"),
            ("column-convex", "formula"),
        ]
    ],
    "count, with a checkpoint": lambda: in_a_folder(
        lambda folder: [
            polyzoo.count(shape_class="all", by="area", n=14, checkpoint=folder, max_memory=2**31).terms,
            command("count", "all", "-n", 14, "--checkpoint", folder, "--format", "csv"),
        ]
    ),
    "count, on a cluster": lambda: on_a_cluster(
        lambda client: [
            polyzoo.count("all", n=14, method="transfer", scheduler=client).terms,
            command("count", "all", "-n", 14, "--scheduler", client.scheduler.address, "--format", "bfile"),
        ]
    ),
    "counts made by hand": lambda: polyzoo.Counts("all", ("area",), 2, "layers", ((1, 1), (2, 2))).format("bfile"),
    "solve": lambda: seen(polyzoo.solve("column-convex"), SOLUTION, "text json latex maple mathematica pari"),
    "solve, algebraic": lambda: seen(
        polyzoo.solve(shape_class="staircase", by="half-perimeter", n=5, lattice="square", explain=True, time_limit=50),
        SOLUTION,
        "json maple mathematica pari",
    ),
    "solve, with roots": lambda: seen(polyzoo.solve("column-convex & directed", "half-perimeter"), SOLUTION, "json"),
    "solve, a q-series": lambda: seen(polyzoo.solve("staircase", "complete", 3), SOLUTION, "json"),
    "solve, cited": lambda: seen(polyzoo.solve("directed", "area,south-only", lattice="triangular"), SOLUTION),
    "solve, unsolved": lambda: seen(polyzoo.solve("step(right <= 2*left)", "area,width"), SOLUTION, "json"),
    "solve, in SymPy": lambda: [polyzoo.solve("bargraph", by).to_sympy() for by in ("area", "horizontal,vertical")],
    "asymptotics": lambda: seen(
        polyzoo.asymptotics(shape_class="staircase", by="perimeter", n=None, lattice="square", digits=8), LAW, "json"
    ),
    "asymptotics, in SymPy": lambda: polyzoo.asymptotics("bargraph").to_sympy(),
    "asymptotics, with no law": lambda: [
        seen(polyzoo.asymptotics(text), LAW, "json") for text in ("ferrers", "ferrers & width <= 2 & height <= 2")
    ],
    "asymptotics, of terms": lambda: seen(polyzoo.asymptotics(terms=CATALAN, offset=1, digits=3), LAW, "json"),
    "moments": lambda: seen(
        polyzoo.moments(shape_class="staircase", of="area", by="half-perimeter", n=5, order=3, lattice="square"),
        "shape_class of by order rows status",
        "text csv json",
    ),
    "moments, in SymPy": lambda: polyzoo.moments("stack", n=4).to_sympy().tolist(),
    "plots": lambda: [
        in_a_folder(lambda folder, draw=draw: plotted(folder, draw))
        for draw in (
            lambda file: polyzoo.asymptotics(terms=CATALAN, plot=file),
            lambda file: polyzoo.moments("stack", n=6, plot=file),
            lambda file: command("asymptotics", "--terms", DERANGEMENTS, "--plot", file),
            lambda file: command("moments", "stack", "--plot", file),
        )
    ],
    "guess": lambda: [
        seen(polyzoo.guess(source=source, offset=1), GUESS, "json")
        for source in (CATALAN, DERANGEMENTS, polyzoo.count("bargraph", n=12), [Fraction(1, 3), 7, 2, 9, 1, 1, 8])
    ],
    "guess, in SymPy": lambda: polyzoo.guess(CATALAN).to_sympy(),
    "bound": lambda: [
        seen(found, "shape_class by lower method width states status", "text json")
        for found in (
            polyzoo.bound(shape_class="polygon", by="perimeter", strip=3, jobs=1, max_memory="2G"),
            in_a_folder(lambda folder: polyzoo.bound("all", cylinder=5, checkpoint=folder)),
        )
    ],
    "list": shapes,
    "sample": lambda: [
        [shape.cells for shape in polyzoo.sample(shape_class=text, by=by, n=n, count=2, seed=1, lattice=lattice)]
        for text, by, n, lattice in [("convex", "perimeter", 12, "square"), ("directed", "area", 6, "triangular")]
    ],
    "classify": lambda: seen(
        polyzoo.classify(source=[(0, 0), (1, 0), (2, 0), (0, 1), (2, 1)], shape_class="convex"),
        "shape statistics conditions codes shape_class failures belongs",
        "json",
    ),
    "codes": lambda: [
        [
            word := polyzoo.encode(cells=[(0, 0), (0, 1), (1, 0)], code=code),
            sorted(polyzoo.decode(word=word, code=code)),
        ]
        for code in ("ferrers", "bargraph", "column-convex")
    ],
    "zoo": lambda: (
        seen(found := polyzoo.zoo(by="area", n=3), "", "csv json")
        | {"length": len(found), "first": seen(found.classes[0], COUNTS), "last": [*found][-1].shape_class}
    ),
    "atlas": lambda: in_a_folder(atlas_refusals),
    "system.expand": lambda: (
        seen(found := system.expand(source=SYSTEM, n=5, set={"x": "t", "y": "t", "q": 1}), "variables n terms status")
        | seen(found, "", "text csv bfile json")
        | {"sequence": found.sequence(), "sympy": found.to_sympy()}
    ),
    "system.solve": lambda: seen(
        system.solve(source=SYSTEM, n=3, set=["q=1"], explain=True, time_limit=50), SOLUTION, "json"
    ),
    "system.check": lambda: [
        seen(found, "shape_class by n exponents system_count true_count", "json") | {"agrees": bool(found)}
        for text in ("bargraph", "stack")
        for found in [system.check(source=SYSTEM, shape_class=text, by="half-perimeter", n=7, set=())]
    ],
    "system file of format 1": lambda: system.expand(DATA / "systems-1" / "every-form.txt", 8).terms,
    "system.examples": lambda: {name: system.expand(name, 4).terms for name in system.examples()},
    "errors": lambda: [
        raised(lambda: polyzoo.count("nonsense")),
        raised(lambda: polyzoo.count("all", n=200)),
        raised(lambda: polyzoo.count("all", method="layers")),
        issubclass(polyzoo.InternalError, polyzoo.PolyzooError),
        command("count", "nonsense"),
    ],
    "command --version": lambda: command("--version") == [0, f"polyzoo {polyzoo.__version__}\n"],
    "command classify": lambda: in_a_folder(lambda folder: classified(folder, "--class", "stack", "--format", "json")),
    "command bound --cylinder": lambda: in_a_folder(
        lambda folder: command("bound", "all", "--cylinder", 4, "--checkpoint", folder, "--format", "json")
    ),
    "command guess": lambda: command("guess", DERANGEMENTS, "--offset", 2, "--format", "json"),
    "command asymptotics --terms": lambda: command(
        "asymptotics", "--terms", str(CATALAN), "--offset", 1, "--digits", 3, "--format", "json"
    ),
    "command system": lambda: [
        command("system", "expand", SYSTEM, "-n", 4, "--set", "q=1", "--format", "csv"),
        command("system", "solve", SYSTEM, "-n", 3, "--set=q=1", "--explain", "--time-limit", 50, "--format", "json"),
        command("system", "check", SYSTEM, "stack", "--by=half-perimeter", "-n", 7, "--set=q=1", "--format", "json"),
        command("system", "examples")[1].split()[0],
        command("system", "examples", "pyramids")[0],
    ],
}

for line in """
count directed --by area,width -n 3 --lattice triangular --method exhaustive --jobs 1 --max-memory 2G --format json
count convex
solve bargraph --by perimeter -n 8 --lattice square --explain --time-limit 50 --format json
solve stack --by half-perimeter --format pari
asymptotics stack --by half-perimeter -n 20 --lattice square --digits 6 --format json
moments convex --of width --by area -n 4 --order 3 --lattice square --format csv
bound polygon --by area --strip 3 --jobs 1 --max-memory 2G --format json
sample stack --by half-perimeter -n 6 --count 2 --seed 4 --lattice square --format json
sample stack --seed 4 --format png
list ferrers --by perimeter -n 8 --lattice square --format text
zoo --by half-perimeter -n 3 --format csv
""".strip().splitlines():
    USES[f"command {line}"] = lambda line=line: command(*line.split())


def print_record(uses):
    print("{\n" + ",\n".join(f"{json.dumps(name)}: {json.dumps(plain(use()))}" for name, use in uses.items()) + "\n}")


if __name__ == "__main__":
    print_record(USES)

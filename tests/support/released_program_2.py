"""A user's program, written against release 0.2.0. It uses all that this release added to the first.

`tests/data/released-2.json` has what that release gave, recorded as for `released_program`.
"""

import json

from released_program import (
    CATALAN,
    COUNTS,
    DATA,
    GUESS,
    LAW,
    SOLUTION,
    command,
    in_a_folder,
    parameters,
    print_record,
    raised,
    seen,
)

import polyzoo

CERTIFICATE = DATA / "certificate-1.json"
POWER_LAW = "status reason amplitude amplitude_error exponent exponent_error exact"
CLASSES = [
    *["tree", "snake", "l-convex", "z-convex", "k-convex(3)", "free", "one-sided"],
    *(f"symmetric({name})" for name in ["half-turn", "quarter-turn", "vertical-axis", "horizontal-axis"]),
    *(f"symmetric({name})" for name in ["diagonal", "antidiagonal", "mirror"]),
    "convex & not (stack & width >= 2)",
    "bargraph & count([top > 0] [top == 0]* ([top < 0] | $)) == 1 & sum(abs(top)) + tallest <= 4",
    "column-convex & count(^ [top > 0]) >= 1 & first-height != last-height",
]
COMMANDS = "count solve asymptotics moments bound verify sample list classify zoo atlas guess"
STATISTICS = "holes full-site-perimeter symmetries diagonal-height first-height last-height tallest shortest"


def names_of_flags():
    found = {}
    for name in COMMANDS.split():
        lines = command(name, "--help")[1].split("Options:")[1].splitlines()
        found[name] = {line.split()[0].rstrip(","): True for line in lines if line.startswith("  -")}
    return found


def upper_bound(folder):
    found = polyzoo.bound("all", upper=True, states=30, certificate=folder / "proof.json")
    return {
        "attributes": {name: type(each).__name__ for name, each in vars(found).items() if name[0] != "_"},
        "keys": dict.fromkeys(json.loads(found.format("json")), True),
        "certificate": dict.fromkeys(json.loads((folder / "proof.json").read_text()), True),
        "verified": polyzoo.verify(source=folder / "proof.json").upper == found.upper,
        "command": command("bound", "all", "--upper", "--states", 30, "--certificate", folder / "other.json")[0],
    }


def public_attributes(result):
    return {name: getattr(result, name) for name in vars(result) if name[0] != "_"}


def limit_law():
    found = polyzoo.asymptotics("bargraph", of="width", digits=6)
    laws = {name: seen(getattr(found, name), POWER_LAW) for name in ("mean", "variance")}
    return seen(found, f"{LAW} of limit_law lower upper read", "json") | laws


def classified(folder):
    (folder / "shape.txt").write_text("x,y\n0,0\n1,1\n1,2\n")
    return command("classify", folder / "shape.txt", "--lattice", "king", "--by", "a=area - width", "--format", "json")


USES = {
    "parameters": parameters,
    "flags": names_of_flags,
    "count, the new classes": lambda: {text: polyzoo.count(text, n=6).sequence() for text in CLASSES},
    "count, the new statistics": lambda: {
        name: polyzoo.count("column-convex", ["area", name], 4).terms for name in STATISTICS.split()
    },
    "count, on each lattice": lambda: {
        name: seen(polyzoo.count("all", n=5, lattice=name), "terms lattice")
        for name in ["triangular", "polyhex", "honeycomb", "polyiamond", "king", "polyplet", "polyomino"]
    },
    "count, by each new method": lambda: [
        seen(polyzoo.count(text, n=7, method=method), "method terms status")
        for text, method in [("free", "burnside"), ("diagonal-convex", "layers"), ("l-convex", "exhaustive")]
    ],
    "count, by a statistic of one's own": lambda: seen(
        polyzoo.count("bargraph", "area,falls=count(top < 0)", 4), f"{COUNTS} total", "csv json"
    ),
    "count, a total": lambda: seen(
        polyzoo.count("stack", n=5, total="sum(height) - width"), f"{COUNTS} total", "csv bfile json"
    ),
    "count, with functions": lambda: in_a_folder(
        lambda folder: (
            polyzoo.count(
                "convex",
                ["area", lambda shape: len(shape.cells) % 2],
                4,
                where=lambda s: (0, 0) in s.cells,
                scratch=folder,
            ).terms
        )
    ),
    "solve, a total": lambda: seen(polyzoo.solve("bargraph", total="width", n=4), SOLUTION, "json pari"),
    "solve, with a mark": lambda: seen(polyzoo.solve("bargraph", "area,ones=count(height == 1)"), SOLUTION, "json"),
    "asymptotics, of a statistic": limit_law,
    "asymptotics, what was read": lambda: polyzoo.asymptotics(terms=CATALAN).read,
    "moments, with functions": lambda: seen(
        polyzoo.moments("all", of=lambda s: len(s.cells), by="area", n=3, where=lambda s: True, lattice="king"),
        "rows status reason lattice",
    ),
    "guess, what was read": lambda: seen(
        polyzoo.guess("n,a\n" + "\n".join(f"{n},{2**n}" for n in range(9))), f"{GUESS} read reason", "json"
    ),
    "bound, from above": lambda: in_a_folder(upper_bound),
    "verify": lambda: (
        public_attributes(found := polyzoo.verify(CERTIFICATE)) | seen(found, "status", "json") | {"holds": bool(found)}
    ),
    "list, with a function": lambda: [
        seen(shape, "cells lattice", "text json")
        for shape in polyzoo.list("free", n=3, lattice="polyhex", where=lambda shape: len(shape) == 3)
    ],
    "sample, on each lattice": lambda: [
        polyzoo.sample("tree", n=5, seed=3, lattice=name)[0].cells for name in ("triangular", "honeycomb", "king")
    ],
    "classify": lambda: seen(
        polyzoo.classify("#.#\n###", by=["v=count(top < 0)"], lattice="square"), "statistics group", "json"
    ),
    "command classify": lambda: in_a_folder(classified),
    "command verify": lambda: command("verify", CERTIFICATE, "--format", "json"),
    "command count --scratch": lambda: in_a_folder(
        lambda folder: command("count", "stack", "--total", "width", "-n", 4, "--scratch", folder, "--format", "json")
    ),
    "command solve --total": lambda: command("solve", "bargraph", "--total", "width", "--format", "json"),
    "command asymptotics --of": lambda: command(
        "asymptotics", "bargraph", "--of=width", "--digits=4", "--format", "json"
    ),
    "errors": lambda: [
        raised(lambda: polyzoo.count("free", "area,width")),
        raised(lambda: polyzoo.verify("{}")),
        raised(lambda: polyzoo.count("klarner", "area,width")),
    ],
}

if __name__ == "__main__":
    print_record(USES)

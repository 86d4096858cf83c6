"""Programs and data from each release keep working."""

import json
import re

import pytest
import released_program
import released_program_2
import sympy
from exports import by_loops
from reference import DATA
from released_program import parameters, plain

from polyzoo import count, guess

PROGRAMS = {"0.1.0": released_program.USES, "0.2.0": released_program_2.USES}
RECORDS = {"0.1.0": "released.json", "0.2.0": "released-2.json"}
RELEASED = {version: json.loads((DATA / name).read_text()) for version, name in RECORDS.items()}


def value_of(solution):
    """Of a q-series, at a point so near 0 that five terms of each sum give 30 digits."""
    point = {sympy.Symbol(name): sympy.Rational(1, 1000 + k) for k, name in enumerate("qxyt")}
    pieces = {name: by_loops(sympy.sympify(text), point, 5) for name, text in solution["where"].items()}
    return sympy.sympify(solution["formula"]).subs(pieces).subs(point)


def is_rewritten(key, found, released):
    """Whether the entry says what it said, in another way or with more after it."""
    new, old = found[key], released[key]
    if key in ("formula", "where") and released.get("kind") == "q-series":
        return abs(value_of(found) - value_of(released)) < 1e-30
    if key in ("recurrence", "recurrence_from") and released["kind"] == "algebraic":
        return old is None
    if key in ("formula", "recurrence") and new and old:
        return sympy.cancel(sympy.sympify(new) - sympy.sympify(old)) == 0
    if key == "latex" and (formula := re.search(r"\\displaystyle (.*?)\$", old, re.DOTALL)):
        return re.sub(r"[\s{}]", "", formula[1]) in re.sub(r"[\s{}]", "", new)
    return key == "text" and "recurrence" in found.get("json", {}) and new.startswith(old + "\n")


def as_released(found, released):
    """Without the keys that were added since, and with each formula as it was written then."""
    if isinstance(found, dict) and isinstance(released, dict):
        return {
            key: old if found[key] == old or is_rewritten(key, found, released) else as_released(found[key], old)
            for key, old in released.items()
            if key in found
        }
    if isinstance(found, list) and isinstance(released, list) and len(found) == len(released):
        return list(map(as_released, found, released))
    return found


@pytest.mark.parametrize(("version", "name"), [(version, name) for version in PROGRAMS for name in PROGRAMS[version]])
def test_each_use_gives_what_it_gave(version, name):
    released = RELEASED[version][name]
    assert as_released(plain(PROGRAMS[version][name]()), released) == released


@pytest.mark.parametrize("version", RELEASED)
def test_new_parameters_are_optional(version):
    for name, found in parameters().items():
        if isinstance(released := RELEASED[version]["parameters"].get(name), dict) and released:
            assert [new for new in found.keys() - released.keys() if found[new]["needed"]] == []


def test_a_json_result_of_format_1_still_opens():
    stored = guess(DATA / "json-1" / "count.json")
    assert (
        stored.formula
        == guess(count("stack", "perimeter", 40)).formula
        == "t**4*(1 - t)*(1 + t)/((1 + t - t**2)*(1 - t - t**2))"
    )

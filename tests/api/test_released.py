"""Programs and data from each release keep working."""

import json

import pytest
import released_program
import released_program_2
from reference import DATA
from released_program import parameters, plain

from polyzoo import count, guess

PROGRAMS = {"0.1.0": released_program.USES, "0.2.0": released_program_2.USES}
RECORDS = {"0.1.0": "released.json", "0.2.0": "released-2.json"}
RELEASED = {version: json.loads((DATA / name).read_text()) for version, name in RECORDS.items()}


def as_released(found, released):
    """Without the keys that were added since."""
    if isinstance(found, dict) and isinstance(released, dict):
        return {key: as_released(found[key], released[key]) for key in released if key in found}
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

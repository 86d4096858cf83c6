import json
from copy import deepcopy
from decimal import Decimal
from functools import cache
from itertools import product
from pathlib import Path
from random import Random

import pytest
from flint import fmpz_poly

import polyzoo
from polyzoo import InputError, LimitError, UnsupportedError, bound, count, verify

STEPS = [(1, 0), (-1, 0), (0, 1), (0, -1)]
DEGREE = 4


def around(cells):
    return {(x + a, y + b) for x, y in cells for a, b in STEPS}


@cache
def listed(untried, forbidden, degree=DEGREE):
    """W(U, X) up to that degree. Such a set can be built from cells that are untried or touch those before."""
    sets, counts = {frozenset()}, [1]
    for _ in range(degree):
        sets = {cells | {new} for cells in sets for new in (untried | around(cells)) - forbidden - cells}
        counts.append(len(sets))
    return fmpz_poly(counts)


def at_most(small, large, degree=DEGREE):
    return all(small[k] <= large[k] for k in range(degree + 1))


@pytest.mark.parametrize("seed", range(15))
def test_the_three_rules(seed):
    random = Random(seed)
    cells = random.sample(list(product(range(4), repeat=2)), 9)
    untried, forbidden, cell = frozenset(cells[:3]), frozenset(cells[3 : random.randint(4, 9)]), cells[0]
    whole = listed(untried, forbidden)
    rest, closed = untried - {cell}, forbidden | {cell}
    with_cell = listed(rest | (around([cell]) - closed), closed, DEGREE - 1)
    assert whole == listed(rest, closed) + with_cell.left_shift(1)
    assert at_most(whole, listed(untried, forbidden - {cells[3]}))
    first, second = frozenset(cells[:2]), frozenset(cells[2:3])
    assert at_most(whole, listed(first, forbidden) * listed(second, forbidden | first))


@pytest.fixture(scope="module")
def found():
    return bound("all", upper=True, states=300)


@pytest.fixture
def document(found):
    return json.loads(found.certificate)


def test_a_few_hundred_states_beat_the_published_bound(found):
    """4.5238 is from V. Bui, arXiv:2511.00461. 4.00253 is the lower bound of Barequet, Rote and Shalah (2016)."""
    assert Decimal("4.00253") < found.upper < Decimal("4.5238")
    assert found.states <= 300
    assert verify(found.certificate).upper == found.upper


def series_of(states, length):
    """This takes the certificate as a recurrence, and does not use the verifier."""

    def side(factors):
        result = fmpz_poly([1])
        for factor in factors:
            result = (result * series[factor["state"]]).truncate(length)
        return result

    series = [fmpz_poly([1])] * len(states)
    for _ in range(length):
        for number in sorted(range(len(states)), key=lambda number: len(states[number]["untried"])):
            series[number] = side(states[number]["without"]) + side(states[number]["with"]).left_shift(1)
    return series


def test_the_systems_series_lie_above_the_true_ones(document):
    states, length = document["states"], 27
    series = series_of(states, length)
    assert at_most(fmpz_poly([1, *count("all", n=length - 1).sequence()]), series[0], length - 1)
    for number in Random(1).sample(range(len(states)), 25):
        untried, forbidden = (frozenset(map(tuple, states[number][key])) for key in ("untried", "forbidden"))
        assert at_most(listed(untried, forbidden), series[number])


def _halve_value(state):
    state["value"] = str(Decimal(state["value"]) / 2)


def _move_factor(state):
    state["with"][0]["shift"][0] += 1


def _double_matrix(state):
    state["with"][0]["matrix"] = [2 * entry for entry in state["with"][0]["matrix"]]


def _stretch_factor(state):
    state["with"][0]["matrix"] = [1, 1, 0, 1]


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (_halve_value, "its value"),
        (_move_factor, "factor 0"),
        (_stretch_factor, "no rotation"),
        (lambda state: state["with"].pop(), "no factor takes"),
        (lambda state: state["with"].append(state["with"][0]), "earlier factor"),
        (lambda state: state.update(cell=[40, 40]), "not untried"),
    ],
)
def test_a_spoilt_state_is_named(document, spoil, words):
    for number in Random(2).sample(range(len(document["states"])), 5):
        spoilt = deepcopy(document)
        spoil(spoilt["states"][number])
        result = verify(json.dumps(spoilt))
        assert not result and result.upper is None
        assert result.failure.startswith(f"State {number} fails") and words in result.failure


def test_other_false_claims_fail(document, found):
    assert "its value" in verify(json.dumps(document | {"upper": str(found.upper - Decimal("0.00002"))})).failure
    upside_down = document["root"] | {"matrix": [1, 0, 0, -1]}
    assert "root" in verify(json.dumps(document | {"root": upside_down})).failure
    document["states"][-1]["forbidden"].append([30, 30])
    assert "forbids a cell that is free" in verify(json.dumps(document)).failure


@pytest.mark.parametrize(
    "change",
    [
        {"upper": 4.5},
        {"upper": "1e999999999"},
        {"upper": "0"},
        {"upper": "-5"},
        {"format_version": 2},
        {"lattice": "kagome"},
        {"lattice": "cubic"},
        {"states": []},
        {"states": [None]},
        {"root": {"state": -1, "matrix": [1, 0, 0, 1], "shift": [0, 0]}},
        {"root": {"state": 0, "matrix": [1, 0, 0, 1], "shift": [0.0, 0]}},
    ],
)
def test_malformed_certificates(document, change):
    with pytest.raises(InputError, match="no certificate"):
        verify(json.dumps(document | change))


def test_the_commands(cli, tmp_path, monkeypatch):
    path = tmp_path / "proof.json"
    out = cli("bound", "all", "--upper", "--states", 40, "--certificate", path, "--format", "json").out
    upper, text = json.loads(out)["upper"], path.read_text()
    path.write_text(text.replace("\n", "\r\n"), "utf-16")
    assert json.loads(cli("verify", path, "--format", "json").out)["upper"] == upper
    for content, wanted in (text.replace(upper, "4.2"), 1), (text[:-9], 2), ("[" * 10**6, 2), ("", 2):
        path.write_text(content)
        assert cli("verify", path).code == wanted
    monkeypatch.setattr("polyzoo.verifier.MOST_BYTES", 100)
    path.write_text(text)
    assert "too large" in cli("verify", path).err


@pytest.mark.parametrize(
    ("lattice", "estimate", "published"),
    [("triangular", 5.1831, 5.9047), ("honeycomb", 3.036, 3.6108), ("king", 7.110, 9.3154), ("cubic", 8.35, 9.3835)],
)
def test_other_lattices(lattice, estimate, published):
    """The manual's page of records has the sources of those bounds. The series do not use the verifier."""
    found, length = bound("all", upper=True, states=200, lattice=lattice), 10
    document = json.loads(found.certificate)
    assert estimate < found.upper < published and verify(found.certificate).lattice == lattice
    counts = count("all", n=length - 1, lattice=lattice).sequence()
    root = series_of(document["states"], length + 1)[0]
    covering = root + root.right_shift(1) if lattice == "honeycomb" else root
    assert at_most(fmpz_poly([1, *counts]), covering, length - 1)
    for spoil in (
        _halve_value,
        _move_factor,
        _double_matrix,
        lambda state: state["untried"].append(state["forbidden"][0]),
    ):
        spoilt = deepcopy(document)
        spoil(max(spoilt["states"], key=lambda state: len(state["with"])))
        assert not verify(json.dumps(spoilt))


def test_a_certificate_holds_on_its_own_lattice_only(document):
    assert not any(verify(json.dumps(document | {"lattice": other})) for other in ("king", "triangular", "honeycomb"))


def test_a_stored_certificate_of_format_1():
    assert verify(Path(__file__).parent.parent / "data" / "certificate-1.json").upper == Decimal("4.62087")


def test_a_search_resumes_from_its_checkpoint(tmp_path, monkeypatch):
    first = bound("all", upper=True, states=60, checkpoint=tmp_path)
    monkeypatch.setattr("polyzoo.methods.bounds.branching.search._refined", lambda *_: pytest.fail("It began again."))
    assert bound("all", upper=True, states=60, checkpoint=tmp_path, jobs=1).certificate == first.certificate


@pytest.mark.parametrize(
    ("text", "arguments", "error"),
    [
        ("polygon", {"upper": True}, UnsupportedError),
        ("width <= 4", {"upper": True}, UnsupportedError),
        ("all", {"upper": True, "by": "perimeter"}, UnsupportedError),
        ("all", {"upper": True, "strip": 3}, InputError),
        ("all", {"cylinder": 3, "states": 5}, InputError),
        ("all", {"upper": True, "states": 0}, InputError),
        ("all", {"upper": True, "states": 10**8}, LimitError),
        ("all", {"upper": True, "certificate": "no/such/folder.json"}, InputError),
    ],
)
def test_refusals(text, arguments, error):
    with pytest.raises(error):
        polyzoo.bound(text, **arguments)

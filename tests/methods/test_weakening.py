"""Lower bounds from cylinders on each plane lattice, with and without weakening."""

import gzip
import json
from copy import deepcopy
from decimal import Decimal
from pathlib import Path
from random import Random

import numpy as np
import pytest

from polyzoo import InputError, LimitError, UnsupportedError, bound, verify
from polyzoo.api.arguments import lattice_called
from polyzoo.methods.bounds.weakening import proof, search, states
from polyzoo.methods.bounds.weakening.arcs import Cylinder
from polyzoo.runtime.resources import Resources

ESTIMATES = {"square": 4.0626, "triangular": 5.1831, "honeycomb": 3.036, "king": 7.110}
DIAGONAL = Cylinder(np.array([1 << 6 | 1 << 7]), 2)


@pytest.fixture(scope="module", params=ESTIMATES)
def certified(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("lower") / "proof.json"
    found = bound("all", lower=True, states=3000, lattice=request.param, certificate=path)
    return found, json.loads(path.read_text())


def test_the_verifier_agrees(certified):
    found, document = certified
    checked = verify(json.dumps(document))
    assert (checked.lower, checked.upper, checked.lattice) == (found.lower, None, found.lattice)
    assert 0.91 < float(found.lower) / ESTIMATES[found.lattice] < 1 and found.states <= 3000


def test_the_walks_are_shapes(certified):
    """This takes the certificate as a graph, and does not use the verifier. A block at each end joins all the cells."""
    _, document = certified
    graph, random, records = lattice_called(document["lattice"]).graph, Random(1), document["states"]
    a, b, c = document["twist"]
    sites = len(graph.sites)
    distances = [(start, sites * (a * x + b * y) + c * (end - start)) for start, end, (x, y) in graph.steps]
    state = max(records, key=lambda each: int(each["value"]))
    filled, first = set(range(-100, 100)), state["site"]
    for cell in range(first, 3000):
        without, with_cell = (
            int(records[state[x]]["value"]) if state[x] is not None else 0 for x in ("without", "with")
        )
        is_filled = random.random() * (without + with_cell / float(document["lower"])) >= without
        filled |= {cell} if is_filled else set()
        state = records[state["with" if is_filled else "without"]]
    reached = set(range(3000, 3100))
    waiting = list(reached)
    for cell in waiting:
        near = {cell + d for site, d in distances if cell % sites == site}
        near |= {cell - d for site, d in distances if (cell - d) % sites == site}
        waiting += near & filled - reached
        reached |= near & filled
    assert len(filled) > 400 and filled <= reached


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda state: state.update(value=str(2 * int(state["value"]) + 2**50)), "its value"),
        (lambda state: state["components"].append([60]), "not weaker"),
        (lambda state: state["components"].append([]), "no port"),
        (lambda state: state.update(site=2), "no such site"),
    ],
)
def test_a_spoilt_state_is_refused(certified, spoil, words):
    spoilt = deepcopy(certified[1])
    spoilt["states"].append(deepcopy(max(spoilt["states"], key=lambda each: int(each["value"]))))
    spoil(spoilt["states"][-1])
    assert words in verify(json.dumps(spoilt)).failure


def test_other_false_claims_fail(certified):
    found, document = certified
    a, b, c = document["twist"]
    assert "its value" in verify(json.dumps(document | {"lower": str(found.lower + Decimal("0.0001"))})).failure
    assert "not weaker" in verify(json.dumps(document | {"twist": [b, b + 1, c]})).failure
    assert "twist" in verify(json.dumps(document | {"twist": [2 * a, 2 * b, c]})).failure
    zeros = [state | {"value": "0"} for state in document["states"]]
    assert "Every value" in verify(json.dumps(document | {"states": zeros})).failure
    for change in {"lattice": "cubic"}, {"twist": [1, 10**9, 1]}, {"states": [{"site": 0, "components": [[-1]]}]}:
        with pytest.raises(InputError, match="no certificate"):
            verify(json.dumps(document | change))


@pytest.mark.parametrize(("lattice", "growth"), [("triangular", 4.848), ("honeycomb", 2.810), ("king", 6.434)])
def test_cylinders(lattice, growth):
    """The growths are those that a separate program found, in floats."""
    found = [bound("all", cylinder=width, lattice=lattice).lower for width in range(1, 12)]
    assert found == sorted(found) and float(found[-1]) == pytest.approx(growth, abs=6e-4)


def test_the_ports_give_the_growth_of_the_ranked_cylinder():
    along_rows = Cylinder(np.array([1 << 1 | 1 << 8]), 0)
    lower, _ = proof.proved_values(search.all_states(along_rows, 1), along_rows, 1)
    assert 0 <= bound("all", cylinder=8).lower - lower < Decimal("0.00003")


def test_weakening_beats_a_cylinder_with_five_times_the_states():
    cylinder = bound("all", cylinder=13)
    assert bound("all", lower=True, states=cylinder.states // 5).lower > cylinder.lower


def test_the_proof_cuts_false_arcs():
    graph = search.best_states(DIAGONAL, 2000, Resources(jobs=1))
    graph.successors[1::3, 1] = np.argmax(graph.values)
    assert proof.proved_values(graph, DIAGONAL, 1)[0] < Decimal("3.75")  # the whole cylinder has 3.7495


def test_a_key_keeps_its_state():
    random = Random(3)
    masks = [sorted({1 << random.randrange(41) | 1 << random.randrange(6) for _ in range(8)})[::-1] for _ in range(200)]
    rows = np.array([[number % 2, *each, *[0] * (states.ROW - 1 - len(each))] for number, each in enumerate(masks)])
    assert (states.states_of(states.keys_of(rows, 2)) == rows).all()


def test_a_search_resumes_from_its_checkpoint(tmp_path, monkeypatch):
    first = bound("all", lower=True, states=2000, checkpoint=tmp_path)
    monkeypatch.setattr(search, "_extended", lambda *_: pytest.fail("It began again."))
    assert bound("all", lower=True, states=2000, checkpoint=tmp_path, jobs=1) == first
    with pytest.raises(InputError):
        bound("all", lower=True, states=2000, checkpoint=tmp_path, lattice="king")


@pytest.mark.parametrize("suffix", ["gz", "bz2", "xz"])
def test_compressed_certificates(cli, tmp_path, suffix):
    path = tmp_path / f"proof.json.{suffix}"
    made = cli("bound", "all", "--lower", "--states", 300, "--certificate", path, "--format", "json")
    assert json.loads(cli("verify", path, "--format", "json").out)["lower"] == json.loads(made.out)["lower"]
    packed = path.read_bytes()
    assert b"components" not in packed
    path.write_bytes(packed[:-20])
    assert "damaged" in cli("verify", path).err


def test_the_limit_holds_after_unpacking(tmp_path, monkeypatch):
    monkeypatch.setattr("polyzoo.verifier.MOST_BYTES", 10_000)
    (path := tmp_path / "bomb.gz").write_bytes(gzip.compress(b" " * 10**6))
    with pytest.raises(LimitError, match="too large"):
        verify(path)


def test_a_stored_certificate_of_format_1():
    assert verify(Path(__file__).parent.parent / "data" / "certificate-1-lower.json").lower > 3


@pytest.mark.parametrize(
    ("text", "arguments", "error"),
    [
        ("polygon", {"lower": True}, UnsupportedError),
        ("width <= 4", {"lower": True}, UnsupportedError),
        ("all", {"lower": True, "lattice": "cubic"}, UnsupportedError),
        ("all", {"cylinder": 5, "lattice": "kagome"}, UnsupportedError),
        ("all", {"strip": 5, "lattice": "king"}, UnsupportedError),
        ("all", {"lower": True, "upper": True}, InputError),
        ("all", {"lower": True, "states": 5}, InputError),
        ("all", {"lower": True, "states": 10**9}, LimitError),
        ("all", {"cylinder": 60, "lattice": "king"}, LimitError),
        ("all", {"lower": True, "states": 2 * 10**6, "certificate": "proof.json"}, LimitError),
    ],
)
def test_refusals(text, arguments, error):
    with pytest.raises(error):
        bound(text, **arguments)

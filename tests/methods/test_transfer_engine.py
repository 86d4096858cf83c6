from collections import Counter
from itertools import islice
from math import inf
from random import Random

import numpy as np
import pytest
from reference import published

from polyzoo import count
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.geometry.statistics import AREA
from polyzoo.methods.transfer.engine import advancing, states
from polyzoo.methods.transfer.engine.rule_set import DEAD
from polyzoo.methods.transfer.parallel import local_workers, shards
from polyzoo.methods.transfer.parallel.batches import dealt
from polyzoo.methods.transfer.parallel.local_workers import LocalWorkers
from polyzoo.methods.transfer.rules.diagonal import Diagonal, diagonal_sweeps
from polyzoo.methods.transfer.rules.rectangle import Rectangle
from polyzoo.methods.transfer.rules.tags import Tags
from polyzoo.runtime.resources import Resources
from polyzoo.runtime.threads import Helpers


@pytest.mark.parametrize("n", [*range(1, 23), 27])
def test_all_by_area(n):
    assert count("all", n=n, method="transfer", jobs=1 + n % 3).sequence() == published("all")[:n]


def test_bounds_on_the_area():
    assert count("area >= 4 & area <= 5", n=100, method="transfer").terms == ((4, 19), (5, 63))


def tally_of(rules, start=1):
    first = states.first_states(rules.words)
    first.counts[:] = start
    position = shards.Position(0, [dealt([first], 0)])
    for _ in shards.sweep(rules, position, LocalWorkers(Resources(jobs=1), Helpers(1, 1), 1)):
        pass
    return position.findings.totals


def test_counters_widen_instead_of_overflowing(monkeypatch):
    rules, start = Diagonal(40, 6, 0), 2**61 + 12345
    expected = {signature: start * value for signature, value in tally_of(rules).items()}
    assert max(expected.values()) > 2**110
    assert tally_of(rules, start) == expected
    monkeypatch.setattr(advancing, "STATES_IN_A_PART", 7)
    monkeypatch.setattr(local_workers, "LEAST_SHARD", 200)
    assert tally_of(rules, start) == expected
    monkeypatch.setattr(local_workers, "_in_memory", lambda batch: inf)  # so all goes through files
    assert tally_of(rules, start) == expected


@pytest.mark.parametrize(("text", "by", "n"), [("all", "area", 22), ("polygon", "complete", 14)])
def test_signatures_of_two_words(text, by, n, monkeypatch):
    expected = count(text, by, n, method="transfer").terms
    monkeypatch.setattr(Diagonal, "words", 2)
    monkeypatch.setattr(Rectangle, "words", 2)
    monkeypatch.setattr(Rectangle, "base", 60)
    monkeypatch.setattr(local_workers, "LEAST_SHARD", 20_000)
    monkeypatch.setattr(local_workers, "_in_memory", lambda batch: inf)
    assert count(text, by, n, method="transfer").terms == expected


def is_accepted(rules, filled):
    """Follow one shape through the rules. On the way, no bound may pass the cells that it still has to come."""
    signatures, left, reached_second_word, bounds_hold = states.first_states(2).signatures, len(filled), False, True
    for place in (place for row in rules.rows() for place, *_ in row):
        signatures, left = rules.choices(signatures, place)[int(place in filled)], left - (place in filled)
        if signatures[0, 1] < 0:
            accepted = signatures[0, 0] < DEAD and not left
            assert not accepted or (reached_second_word and bounds_hold)
            return accepted
        reached_second_word |= signatures[0, 1] > 0
        bounds_hold &= rules.pruning_bounds(signatures, place)[0] <= left
    return False


def test_shapes_whose_signatures_reach_the_second_word():
    random, seen = Random(1), set()
    for _ in range(16):
        comb = {(2, x) for x in range(0, 35, 2)} | {(y, x) for y in (0, 1) for x in range(35) if random.random() < 0.95}
        comb |= {(y, 0) for y in range(35)}
        rules = Rectangle(200, 35, 40, True, Tags(AREA))
        assert is_accepted(rules, comb) == SQUARE.is_connected(frozenset(comb))
        band = {(y, x) for y in range(3) for x in range(25) if not y or random.random() < 0.95}
        band |= {(y, 0) for y in range(50)} | {(1, 24)}
        cells = frozenset((x + (y + 1) // 2, x - y // 2) for y, x in band)
        assert is_accepted(Diagonal(72, 50, 0), band) == SQUARE.is_connected(cells)
        seen |= {("comb", SQUARE.is_connected(frozenset(comb))), ("band", SQUARE.is_connected(cells))}
    assert len(seen) == 4


def test_the_widest_sweeps_have_two_words():
    assert {each.words for each in diagonal_sweeps(56)} == {1}
    assert Diagonal(70, 70, 0).words == 2
    assert tally_of(Diagonal(70, 70, 0)) == {(2, 70): 1}


class Unpruned(Diagonal):
    def pruning_bounds(self, signatures, place):
        return np.zeros(len(signatures), np.int64)


@pytest.mark.parametrize(("width", "parity"), [(8, 0), (9, 0), (9, 1), (12, 0), (13, 1)])
def test_the_bound_never_exceeds_the_true_need(width, parity):
    """The true needs come from walking the whole unpruned graph backwards."""
    rules, current, history = Diagonal(100, width, parity), states.first_states(), []
    for row in islice(rules.rows(), width + 9):
        for place, *_ in row:
            history.append((current.signatures, place))
            current = advancing.step(Unpruned(100, width, parity), current, place, Counter())
    true = {}
    for signatures, place in reversed(history):
        if true:
            bounds = rules.pruning_bounds(np.array(list(true)), place)
            assert all(
                bound <= to_come
                for bound, (signature, to_come) in zip(bounds, true.items(), strict=True)
                if signature >= 0
            )
        choices = rules.choices(signatures, place).T.tolist()
        true = {
            signature: min(
                weight + (0 if target < DEAD else true.get(target, 999)) for target, weight in [(a, c), (b, d)]
            )
            for signature, (a, b, c, d) in zip(signatures.tolist(), choices, strict=True)
        }
    assert true[0] in (width, width + 1)


def test_the_bound_keeps_few_useless_states():
    kept = useful = 0
    for rules in diagonal_sweeps(18):
        current, history = states.first_states(), []
        for place in (place for row in rules.rows() for place, *_ in row):
            if not len(current.signatures):
                break
            history.append((current, rules.choices(current.signatures, place).T.tolist()))
            current = advancing.step(rules, current, place, Counter())
        true = {}
        for current, choices in reversed(history):
            true = {
                signature: 0 if signature < 0 else min(true.get(a, 99), 1 + true.get(b, 99))
                for signature, (a, b, _, _) in zip(current.signatures.tolist(), choices, strict=True)
            }
            kept += len(true)
            useful += int(np.sum((current.windows & 4095) + list(true.values()) <= 18))
    assert useful > 0.9 * kept

"""Long shapes from their blocks: the bands across, the blocks along, and the join."""

import json
from collections import Counter
from dataclasses import replace
from math import inf

import numpy as np
import pytest
from reference import DATA, published, published_by_area

from polyzoo import LimitError, count
from polyzoo.api.arguments import class_on
from polyzoo.geometry.statistics import AREA
from polyzoo.methods.transfer.engine.rule_set import DEAD
from polyzoo.methods.transfer.long_shapes import sweeps, turned
from polyzoo.methods.transfer.long_shapes.joining import InconsistentSweepsError, long_shapes
from polyzoo.methods.transfer.long_shapes.plan import long_plans
from polyzoo.methods.transfer.parallel import local_workers
from polyzoo.methods.transfer.parallel.schedule import run_sweeps
from polyzoo.methods.transfer.rules.bands import DiagonalBand
from polyzoo.methods.transfer.rules.blocks import Blocks
from polyzoo.methods.transfer.rules.half_turn import HalfDiagonalByRows
from polyzoo.planning.limits import request_for
from polyzoo.planning.request import Query
from polyzoo.runtime.resources import Resources

ONE_THREAD = Resources(jobs=1)
SYMMETRIC = json.loads((DATA / "symmetry.json").read_text())
TURNED = next([int(term) for _, term in each["terms"]] for each in SYMMETRIC if each["class"] == "symmetric(half-turn)")
CLASSES = [
    ("all", "square", 13),
    ("tree", "square", 12),
    ("polygon", "square", 13),
    ("polygon & tree", "square", 12),
    ("all", "king", 9),
    ("tree", "king", 10),
    ("all", "triangular", 11),
    ("tree", "triangular", 10),
    ("all", "honeycomb", 18),
    ("tree", "honeycomb", 17),
]


def plans(text, lattice, n):
    return list(long_plans(request_for(Query(class_on(text, lattice), (AREA,), n))))


@pytest.mark.parametrize(("text", "lattice", "n"), CLASSES)
def test_every_split_gives_what_the_exhaustive_search_does(text, lattice, n):
    expected, splits = dict(count(text, n=n, lattice=lattice, method="exhaustive")), plans(text, lattice, n)
    assert len(splits) >= 2
    for plan in splits:
        assert dict(+sweeps.by_area(plan, ONE_THREAD)) == expected


@pytest.mark.parametrize(
    ("text", "lattice", "n"), [("all", "square", 38), ("polygon", "square", 26), ("all", "triangular", 24)]
)
def test_published_series(text, lattice, n, monkeypatch):
    calls = []
    monkeypatch.setattr(sweeps, "long_shapes", lambda *arguments: calls.append(1) or long_shapes(*arguments))
    expected = published_by_area(text, lattice)
    assert count(text, n=n, lattice=lattice).sequence()[: len(expected)] == expected[:n] and calls


def test_residues_past_one_limb():
    prime, plan = 2**44 - 17, plans("all", "square", 40)[-3]
    residues = sweeps.by_area(plan, Resources(), prime)
    assert [residues[n] % prime for n in range(1, 41)] == [term % prime for term in published("all")[:40]]
    narrow = [DiagonalBand(70, 8, False), DiagonalBand(70, 8, False, prime)]
    exact, reduced = (run_sweeps([each], 1, 1, ONE_THREAD)[8, 70] for each in narrow)
    assert reduced < 2**70 < exact and (exact - reduced) % prime == 0


@pytest.mark.parametrize("width", [31, 32, 42])
def test_the_widest_bands(width):
    wide, narrow = bands = DiagonalBand(9, width, False), DiagonalBand(9, width - 1, False)
    totals = run_sweeps(bands, 1, 1, ONE_THREAD)
    assert wide.copies * totals[width, 9] - narrow.copies * totals[width - 1, 9] == published("all")[8]


def test_through_files_in_many_shards(from_blocks, monkeypatch):
    monkeypatch.setattr(local_workers, "_in_memory", lambda batch: inf)
    monkeypatch.setattr(local_workers, "LEAST_SHARD", 1500)
    assert count("all", n=23, method="transfer").sequence() == published("all")[:23]


def layers_of(rules):
    """After each number of cells: the least size of each signature, and the arcs that leave them."""
    layers, least = [], {(0, 0): 0}
    while least:
        signatures, following = list(least), {}
        spare = rules.limit - np.array(list(least.values()))
        sources, (targets, weights) = rules.arcs(np.array(signatures), spare, (len(layers), 1))
        steps = zip(sources.tolist(), map(tuple, targets.tolist()), weights[:, 0].tolist(), strict=True)
        arcs = [(signatures[source], target, weight) for source, target, weight in steps]
        for source, target, weight in arcs:
            if target[1] >= 0:
                following[target] = min(following.get(target, inf), least[source] + weight)
        layers.append((least, arcs))
        least = following
    return layers


@pytest.mark.parametrize(
    ("text", "lattice", "excess", "level", "useful_share"),
    [
        ("all", "square", 3, 9, 0.8),
        ("all", "king", 2, 6, 0.8),
        ("all", "triangular", 3, 9, 0.7),
        ("all", "honeycomb", 4, 12, 0.2),
        ("polygon", "square", 5, 9, 0.3),
    ],
)
def test_the_bound_of_blocks_against_a_backward_search(text, lattice, excess, level, useful_share):
    """The search has room to spare, so it also finds the completions that too high a bound would prune."""
    rules = Blocks(plans(text, lattice, 16)[0].slicing, excess, level, polygons=text == "polygon")
    layers, needs, kept, useful = layers_of(replace(rules, excess=excess + 1, level=level + 1)), {}, 0, 0

    def need_of(target):
        """A finished block that passes the level is charged for as much excess."""
        if target[1] >= 0:
            return needs.get(target, inf)
        cells = (DEAD - 1 - target[0]) // 2
        return rules.kinds * max(0, excess - (2 * level - cells))

    for number, (least, arcs) in reversed(list(enumerate(layers))[2:]):
        earlier = dict.fromkeys(least, inf)
        for source, target, weight in arcs:
            earlier[source] = min(earlier[source], weight + need_of(target))
        needs = earlier
        bounds = rules.pruning_bounds(np.array(list(least)), (number - 1, 1)).tolist()
        for bound, need, size in zip(bounds, needs.values(), least.values(), strict=True):
            assert bound <= need
            kept, useful = kept + (size + bound <= rules.limit), useful + (size + need <= rules.limit)
    assert useful > useful_share * kept > 100, useful / kept


@pytest.fixture(scope="module")
def swept():
    plan = plans("all", "square", 16)[-3]
    return sweeps.narrow_shapes(plan, ONE_THREAD), sweeps.thin_blocks(plan, ONE_THREAD), plan.split


def test_the_spare_equations_notice_one_shape_too_many(swept):
    narrow, blocks, split = swept
    assert long_shapes(narrow, blocks, split)[16] > 0
    for rows, area in (1, 1), (3, 9), (4, 12), (split.narrow - 1, 13), (split.narrow, 14):
        with pytest.raises(InconsistentSweepsError):
            long_shapes(narrow + Counter({(rows, area): 1}), blocks, split)


@pytest.mark.parametrize("kind", ["uncut", "heads", "tails", "middles"])
def test_the_spare_equations_notice_one_block_too_many(swept, kind):
    narrow, blocks, split = swept
    wrong = Counter(getattr(blocks, kind)) + Counter({(0, 3, 5): 1})
    with pytest.raises(InconsistentSweepsError):
        long_shapes(narrow, blocks._replace(**{kind: wrong}), split)


def test_blocks_must_read_the_same_backwards(monkeypatch):
    monkeypatch.setattr(sweeps, "run_sweeps", lambda *arguments: run_sweeps(*arguments) + Counter({(2 * 8 + 1, 0): 1}))
    with pytest.raises(InconsistentSweepsError):
        sweeps.thin_blocks(plans("all", "square", 12)[-1], ONE_THREAD)


def test_a_size_that_cannot_fit_is_refused_with_the_largest_that_can():
    with pytest.raises(LimitError, match=r"The most that fits is `n=(6|7|8)\d`"):
        count("all", n=95, max_memory="8G")
    assert plans("all", "square", 95) and not plans("all", "square", 102)


@pytest.mark.parametrize("n", [29, 30, 31])
def test_the_longest_shapes_that_a_half_turn_fixes(n, monkeypatch):
    calls, complete = [], turned.with_long_shapes
    monkeypatch.setattr(turned, "with_long_shapes", lambda *arguments: calls.append(1) or complete(*arguments))
    monkeypatch.setattr(HalfDiagonalByRows, "words", 2 if n == 29 else 1)
    assert count("symmetric(half-turn)", n=n, method="transfer").sequence() == TURNED[:n] and calls


def test_the_spare_equations_of_a_half_turn():
    totals = run_sweeps(
        [HalfDiagonalByRows(12, w, p) for w in range(1, 10) for p in range(1 + w % 2)], 1, 1, ONE_THREAD
    )
    assert turned.with_long_shapes(12, 9, totals)[1, 12] == TURNED[11]
    with pytest.raises(InconsistentSweepsError):
        turned.with_long_shapes(12, 9, totals + Counter({((9 << 12) | 9, 11): 1}))


def test_the_widest_sweep_with_a_half_turn():
    """Only the two straight bars have so many diagonals in both directions."""
    assert sum(run_sweeps([HalfDiagonalByRows(61, 61, parity) for parity in (0, 1)], 1, 1, ONE_THREAD).values()) == 2

from fractions import Fraction
from operator import mul
from random import Random

import pytest
from flint import fmpz_mat

from polyzoo.algebra.graphs import has_cycle, reachable, strong_components
from polyzoo.algebra.matrices import determinant, last_minors, null_vectors
from polyzoo.algebra.numbers import chinese_remainders, decimal, exact


def in_fractions(rows):
    return [list(map(Fraction, row)) for row in rows]


@pytest.mark.parametrize("seed", range(20))
def test_against_flint(seed):
    random = Random(seed)
    rows = [[random.randint(-2, 2) for _ in range(4)] for _ in range(4)]
    assert abs(determinant(in_fractions(rows))) == abs(int(fmpz_mat(rows).det()))
    vectors = null_vectors(in_fractions(rows[:3]), Fraction(1))
    assert len(vectors) == 4 - fmpz_mat(rows[:3]).rank()
    assert all(any(vector) and sum(map(mul, row, vector)) == 0 for row in rows[:3] for vector in vectors)
    dominant = [[entry + 9 * (i == j) for j, entry in enumerate(row)] for i, row in enumerate(rows)]
    minors = [int(fmpz_mat([row[:size] for row in dominant[:size]]).det()) for size in (3, 4)]
    assert list(last_minors(in_fractions(dominant))) == minors


@pytest.mark.parametrize("seed", range(20))
def test_strong_components_come_after_those_that_they_reach(seed):
    random = Random(seed)
    graph = {node: random.sample(range(7), random.randint(0, 2)) for node in range(7)}
    parts = strong_components(graph)
    place = {node: number for number, part in enumerate(parts) for node in part}
    for a in graph:
        for b in reachable(graph, [a]):
            assert place[b] <= place[a] and (place[b] == place[a]) == (a in reachable(graph, [b]))
    assert has_cycle(graph) == (len(parts) < 7 or any(node in graph[node] for node in graph))


def test_chinese_remainders_recover_a_long_number():
    number, known, product = 3**100, [0], 1
    for modulus in 2**61 - 1, 2**62, 5**26:
        known, product = chinese_remainders(known, product, [number % modulus], modulus), product * modulus
    assert known == [number]


def test_numbers_past_pythons_limit_of_digits():
    assert decimal(Fraction(10**5000, 3)) == "1" + "0" * 5000 + "/3"
    assert type(exact(Fraction(4, 2))) is int

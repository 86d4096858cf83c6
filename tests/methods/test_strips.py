import paper
import pytest
from reference import same

from polyzoo import count, solve


def test_the_papers_strips():
    assert same(solve("polygon & strip(2)", "horizontal,vertical").to_sympy(), paper.STRIP_2)
    assert same(solve("polygon & strip(3)", "horizontal,vertical").to_sympy(), paper.STRIP_3)
    solution = solve("polygon & strip(3)", "half-perimeter", explain=True)
    assert same(solution.to_sympy(), paper.STRIP_3_BY_HALF_PERIMETER)
    assert solution.status == "derived"
    assert "ends in a.b" in str(solution)


@pytest.mark.parametrize(
    ("text", "by", "n"),
    [
        ("all & height <= 4", "area", 12),
        ("all & strip(3)", "complete", 9),
        ("polygon & height == 3", "area,width", 11),
        ("polygon & width <= 3", "area,width,height", 10),
        ("all & area <= 5", "half-perimeter", 7),
        ("polygon & horizontal == 4", "vertical", 6),
        ("step(top != bottom) & strip(4) & area != 5", "area", 11),
        ("row-convex & nw-directed & width <= 3", "area,height", 10),
    ],
)
def test_confined_classes(text, by, n):
    solution = solve(text, by, n)
    assert (solution.kind, solution.status) == ("rational", "derived")
    assert solution.terms == count(text, by, n, method="exhaustive").terms


def test_denominators_are_factored_into_cyclotomic_polynomials():
    assert solve("polygon & horizontal == 5", "vertical").formula.endswith("/((1 - y)**9*(1 + y)**2)")


@pytest.mark.parametrize(
    ("lattice", "text", "by"),
    [
        ("square", "height <= 3", "area,holes"),
        ("square", "width == 4 & holes == 1", "area"),
        ("square", "tree & strip(3)", "area,horizontal"),
        ("triangular", "height <= 3", "area,perimeter,holes"),
        ("triangular", "polygon & width <= 4", "area"),
        ("triangular", "convex & height == 3", "area,half-perimeter"),
        ("king", "tree & height <= 3", "area,width"),
        ("king", "step(overlap <= 1) & height <= 3", "area"),
    ],
)
def test_strips_of_any_lattice(lattice, text, by):
    found = solve(text, by, 9, lattice=lattice)
    assert found.status == "derived"
    assert found.terms == count(text, by, 9, lattice=lattice, method=None if "step" in text else "exhaustive").terms

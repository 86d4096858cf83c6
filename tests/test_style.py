"""The habits that keep the code readable, where no linter checks them."""

import ast
from collections import Counter
from pathlib import Path

import polyzoo
from polyzoo.geometry.statistics import STATISTICS
from polyzoo.methods.transfer import plain

SOURCE = Path(polyzoo.__file__).parent
MODULES = {path.relative_to(SOURCE): ast.parse(path.read_text("utf-8")) for path in SOURCE.rglob("*.py")}
NODES = [(path, node) for path, module in MODULES.items() for node in ast.walk(module)]
SHIFTS = ast.LShift | ast.RShift
BIT_OPERATORS = SHIFTS | ast.BitAnd | ast.BitOr | ast.BitXor
LATTICES = {"SQUARE", "TRIANGULAR", "HONEYCOMB", "KING"}


def test_no_two_classes_share_a_name():
    names = Counter(node.name for _, node in NODES if isinstance(node, ast.ClassDef))
    assert [name for name, uses in names.items() if uses > 1] == []


def is_bare(inner, outer):
    """Brackets would lie within the outer expression, and so keep the inner one off its ends."""
    starts, ends = (
        all(getattr(inner, name) == getattr(outer, name) for name in place)
        for place in (("lineno", "col_offset"), ("end_lineno", "end_col_offset"))
    )
    return starts or ends


def test_mixed_bit_arithmetic_has_brackets():
    assert [
        f"{path}:{node.lineno}"
        for path, node in NODES
        if isinstance(node, ast.BinOp) and isinstance(node.op, BIT_OPERATORS)
        for part in (node.left, node.right)
        if isinstance(part, ast.BinOp) and type(part.op) is not type(node.op) and is_bare(part, node)
    ] == []


def test_only_geometry_asks_which_lattice_it_has():
    assert [
        f"{path}:{node.lineno}"
        for path, node in NODES
        if isinstance(node, ast.Compare) and path.parts[0] != "geometry"
        if any(getattr(part, "id", None) in LATTICES for part in ast.walk(node))
    ] == []


def test_each_solver_has_a_worked_example():
    solvers = {path.stem: module for path, module in MODULES.items() if path.parent.name == "solvers"}
    without = {name for name, module in solvers.items() if ">>> " not in ast.get_docstring(module)}
    assert without == {"__init__", "answers", "catalogue", "workspace"}


def test_the_plain_transfer_matrix_stays_short():
    assert len(Path(plain.__file__).read_text("utf-8").splitlines()) < 80


def test_the_manual_lists_every_statistic():
    page = (Path(__file__).parent.parent / "docs" / "reference" / "statistics.md").read_text("utf-8")
    assert [each.name for each in STATISTICS if f"`{each.name}`" not in page] == []

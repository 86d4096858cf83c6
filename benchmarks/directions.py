"""Which way to sweep each lattice: the work of a sweep whose bound is exact. Nothing is timed.

Every shape of one area is cut after each of its rows. The distinct cuts are the states that no bound could drop, and
each must pass the cells of the next row. Only shapes that are no wider than long are swept.
"""

from itertools import product

import polyzoo
from polyzoo.geometry.cells import components
from polyzoo.geometry.lattices.honeycomb import HONEYCOMB
from polyzoo.geometry.lattices.king import KING
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.geometry.lattices.triangular import TRIANGULAR

STRAIGHT = (lambda x, y: y), (lambda x, y: x)
SLANTING = (lambda x, y: x + y), (lambda x, y: x - y)
DIRECTIONS = {
    (SQUARE, 10): {"rows": STRAIGHT, "diagonals": SLANTING},
    (TRIANGULAR, 9): {"rows": STRAIGHT, "across the rows": ((lambda x, y: x + y), (lambda x, y: 2 * x - y))},
    (HONEYCOMB, 13): {
        "rows": ((lambda x, y: (2 * y - x) // 3), (lambda x, y: (2 * x - y) // 3)),
        "across the rows": STRAIGHT,
    },
    (KING, 8): {"rows": STRAIGHT, "diagonals": SLANTING},
}


def cuts(shape, lattice, row_of, column_of):
    """Each is a box, a row, the sides that were touched, and the columns and depths of each component's last cells."""
    rows, columns = ({cell: line_of(*cell) for cell in shape} for line_of in (row_of, column_of))
    first_row, left, right = min(rows.values()), min(columns.values()), max(columns.values())
    for row in range(first_row, max(rows.values()) + 1) if max(rows.values()) - first_row >= right - left else ():
        behind = frozenset(cell for cell in shape if rows[cell] <= row)
        last = {cell for cell in behind if any(row_of(*other) > row for other in lattice.beside(cell))}
        parts = (part & last for part in components(behind, lattice.beside))
        signature = frozenset(frozenset((columns[cell] - left, row - rows[cell]) for cell in part) for part in parts)
        sides = frozenset(columns[cell] - left for cell in behind) & {0, right - left}
        yield right - left + 1, row - first_row, sides, signature


def work(lattice, area, row_of, column_of):
    shapes = polyzoo.list("all", n=area, lattice=lattice.name)
    states = {cut for shape in shapes for cut in cuts(shape.cells, lattice, row_of, column_of)}
    near = [cell for cell in product(range(-40, 40), repeat=2) if lattice.is_cell(cell)]
    cells_a_column = sum(0 <= row_of(*cell) < 6 and 0 <= column_of(*cell) < 6 for cell in near) / 36
    return round(sum(cells_a_column * width for width, *_ in states))


print("| lattice | along | area | steps | growth a term |\n|---|---|--:|--:|--:|")
for (lattice, area), directions in DIRECTIONS.items():
    for name, lines in directions.items():
        before, steps = (work(lattice, size, *lines) for size in (area - 2, area))
        print(f"| {lattice} | {name} | {area} | {steps:,} | {(steps / before) ** 0.5:.2f} |", flush=True)

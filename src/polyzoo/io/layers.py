"""A polycube as text, and back. Its layers stand side by side from z = 0 on, or under each other.

██·· | ····        z = 0      z = 1
████ | ██··        #.         ..          (with the second block under the first)
                   ##         #.
"""

import re
from itertools import groupby

from polyzoo.errors import InputError
from polyzoo.geometry.cells import Cell, Outline
from polyzoo.io.grids import marks_of_grid

_BETWEEN_LAYERS = re.compile(r"[\s,;]*|\s*[-=_]{2,}\s*|\W*(?:z|layer|level|slice)\b.*", re.IGNORECASE)


def as_layers(cells: Outline) -> str:
    """Cells in the plane make one layer."""
    filled = {(*cell, 0)[:3] for cell in cells}
    xs, ys, zs = (range(min(values), max(values) + 1) for values in zip(*filled, strict=True))
    rows = ([("".join("██" if (x, y, z) in filled else "··" for x in xs)) for z in zs] for y in reversed(ys))
    return "\n".join(map(" | ".join, rows))


def is_between_layers(line: str) -> bool:
    return bool(_BETWEEN_LAYERS.fullmatch(line))


def _layers(lines: list[str]) -> list[list[int]]:
    """The numbers of the lines of each."""
    runs = groupby(range(len(lines)), lambda number: is_between_layers(lines[number]))
    return [list(numbers) for is_between, numbers in runs if not is_between]


def _under_each_other(lines: list[str]) -> list[str]:
    rows = [[part.strip() for part in line.split("|")] for line in lines if not is_between_layers(line)]
    if len({len(row) for row in rows}) > 1 or len({len(part) for row in rows for part in row}) > 1:
        raise InputError(
            "Layers that stand side by side must all have the same width. Write a dot for each empty cell."
        )
    return [line for layer in zip(*rows, strict=True) for line in (*layer, "")]


def cells_of_layers(lines: list[str]) -> list[Cell]:
    lines = _under_each_other(lines) if any("|" in line for line in lines) else lines
    layers, marks = _layers(lines), marks_of_grid(["" if is_between_layers(line) else line for line in lines])
    for layer in layers:
        if len(layer) != len(layers[0]):
            raise InputError(
                f"Line {layer[0] + 1}: each layer must have as many rows as the first. Write an empty row with dots."
            )
    return [
        (x, y, z)
        for z, layer in enumerate(layers)
        for y, number in enumerate(reversed(layer))
        for x, is_filled in enumerate(marks[number])
        if is_filled
    ]

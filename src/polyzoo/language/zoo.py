"""The zoo: the classes that the four convexities and four directions give, one for each up to symmetry."""

from collections.abc import Callable

from polyzoo.geometry.conditions import CONVEXITIES, CORNER_DIRECTED
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.language.names import ALIASES
from polyzoo.language.parse import parse_class

ZOO = (
    "antidiagonal-convex",
    "column-convex",
    "column-convex & antidiagonal-convex",
    "ne-directed",
    "diagonal-convex & antidiagonal-convex",
    "column-convex & row-convex",
    "antidiagonal-convex & ne-directed",
    "column-convex & diagonal-convex & antidiagonal-convex",
    "column-convex & ne-directed",
    "column-convex & antidiagonal-convex & ne-directed",
    "column-convex & row-convex & antidiagonal-convex",
    "column-convex & row-convex & ne-directed",
    "antidiagonal-convex & nw-directed",
    "column-convex & row-convex & antidiagonal-convex & ne-directed",
    "nw-directed & se-directed",
    "column-convex & ne-directed & sw-directed",
    "column-convex & row-convex & diagonal-convex & antidiagonal-convex",
    "diagonal-convex & antidiagonal-convex & ne-directed",
    "column-convex & antidiagonal-convex & nw-directed",
    "column-convex & diagonal-convex & antidiagonal-convex & ne-directed",
    "column-convex & row-convex & antidiagonal-convex & nw-directed",
    "column-convex & row-convex & diagonal-convex & antidiagonal-convex & ne-directed",
    "ne-directed & nw-directed",
    "column-convex & ne-directed & nw-directed",
    "column-convex & antidiagonal-convex & nw-directed & se-directed",
    "column-convex & antidiagonal-convex & ne-directed & nw-directed",
    "column-convex & diagonal-convex & antidiagonal-convex & ne-directed & nw-directed",
    "column-convex & row-convex & ne-directed & nw-directed",
    "column-convex & row-convex & antidiagonal-convex & ne-directed & nw-directed",
    "ne-directed & nw-directed & se-directed",
    "column-convex & row-convex & diagonal-convex & antidiagonal-convex & ne-directed & nw-directed",
    "column-convex & ne-directed & nw-directed & sw-directed",
    "column-convex & antidiagonal-convex & ne-directed & nw-directed & se-directed",
    "ne-directed & nw-directed & se-directed & sw-directed",
    "column-convex & ne-directed & nw-directed & se-directed & sw-directed",
)
OPEN_MODELS = ("all", "polygon", "partially-directed", "multi-directed", "klarner")
OTHER_MODELS = {
    "square": (
        "free",
        "one-sided",
        "free & polygon",
        "tree",
        "snake",
        "l-convex",
        "z-convex",
        "k-convex(3)",
        "stacked-directed",
        "most-runs <= 2",
        "most-runs <= 2 & widest-gap <= 1",
    ),
    "triangular": (
        "all",
        "free",
        "polygon",
        "free & polygon",
        "column-convex",
        "staircase",
        "directed",
        "tree",
        "stacked-directed",
        "most-runs <= 2",
        "most-runs <= 2 & widest-gap <= 1",
    ),
    "honeycomb": ("all", "free", "polygon", "tree"),
    "king": ("all", "free", "column-convex"),
    "cubic": ("all", "one-sided"),
    "bonds(square)": ("all", "tree"),
    "kagome": ("all",),
    "vertices(3.4.6.4)": ("free",),
    "tiling(4.8.8)": ("all",),
}
"""What the atlas shows of each lattice, beside those."""

# The zoo has these two in the form that other conditions imply, or in another orientation.
_ALSO_KNOWN = {
    "column-convex & ne-directed & sw-directed": "staircase",
    "column-convex & ne-directed & nw-directed & sw-directed": "ferrers, mirrored",
}


def common_name(text: str) -> str | None:
    shapes = parse_class(text)
    return next((alias for alias in ALIASES if parse_class(alias) == shapes), _ALSO_KNOWN.get(text))


def containments(implies: Callable[[str, str], bool]) -> dict[int, list[int]]:
    """For each class, the smallest that contain it up to symmetry. `implies` takes a class and a condition."""
    classes, possible = [parse_class(text) for text in ZOO], {*CONVEXITIES, *CORNER_DIRECTED}
    met = [
        shapes.conditions | {each for each in possible - shapes.conditions if implies(text, each.name)}
        for text, shapes in zip(ZOO, classes, strict=True)
    ]
    images = [[image.conditions for image in map(shapes.image, SQUARE.group) if image] for shapes in classes]
    above = [
        {j for j in range(len(ZOO)) if j != i and any(image <= met[i] for image in images[j])} for i in range(len(ZOO))
    ]
    return {i: sorted(larger.difference(*(above[j] for j in larger))) for i, larger in enumerate(above)}

"""The zoo: the classes that the four convexities and four directions give, one for each up to symmetry."""

from polyzoo.classes.names import ALIASES, expanded
from polyzoo.classes.parse import parse_class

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

# The zoo has these two in the form that other conditions imply, or in another orientation.
_ALSO_KNOWN = {
    "column-convex & ne-directed & sw-directed": "staircase",
    "column-convex & ne-directed & nw-directed & sw-directed": "ferrers, mirrored",
}


def common_name(text: str) -> str | None:
    names = parse_class(text).names
    return next((alias for alias in ALIASES if expanded(alias) == names), _ALSO_KNOWN.get(text))

"""Drawings of shapes, in SVG, PNG and TikZ."""

from collections.abc import Iterator, Sequence
from io import BytesIO
from math import sqrt

from polyzoo.equations.answer import StepSketch
from polyzoo.geometry.cells import Outline
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.lattices.periodic import Point
from polyzoo.geometry.lattices.square import SQUARE
from polyzoo.io.figures import DARK, LIGHT, PLAIN, Figure, Polygon, figure_of

_FILL, _NEW, _LINE = "#7fb3d5", "#f5b66b", "#1b3a4b"
_SHADES = {PLAIN: _FILL, LIGHT: "#c4def0", DARK: "#4f86ab"}
_SHADES_IN_TIKZ = {PLAIN: "blue!25", LIGHT: "blue!10", DARK: "blue!45"}
_GAP = 2
_PAGE_PIXELS, _CELL_PIXELS, _SKETCH_PIXELS, _MOST_PIXELS = 900, 20, 12, 5000


def _short(number: float) -> str:
    return f"{number:.3f}".rstrip("0").rstrip(".")


def _pair(point: Point) -> str:
    return ",".join(map(_short, point))


def as_tikz(cells: Outline, lattice: Lattice = SQUARE, cell: float = 0.4) -> str:
    """A cell is at most that many centimetres wide."""

    def path(tile: list[Point]) -> str:
        if lattice.tile == "square":
            return f"({_pair(tile[0])}) rectangle +(1,1)"
        return " -- ".join([*(f"({_pair(point)})" for point in tile), "cycle"])

    width, height, tiles = figure_of(cells, lattice)
    scale = min(cell, 12 / max(width, height))
    body = (f"  \\filldraw[fill={_SHADES_IN_TIKZ[shade]}] {path(tile)};" for tile, shade in tiles)
    return "\n".join([f"\\begin{{tikzpicture}}[x={scale:.4f}cm, y={scale:.4f}cm]", *body, "\\end{tikzpicture}"])


def _bricks(sketch: StepSketch) -> list[tuple[int, float, bool]]:
    """The lower left corner of each cell, and whether it is new."""
    lowest = min(floor for floor, _ in sketch.columns)
    columns = enumerate(sketch.columns)
    return [(x, floor - lowest + y, x == sketch.new) for x, (floor, height) in columns for y in range(height)]


def sketch_as_tikz(sketch: StepSketch) -> str:
    cells = (
        f"  \\filldraw[fill={'orange!60' if is_new else 'blue!25'}] ({x},{_short(y)}) rectangle +(1,1);"
        for x, y, is_new in _bricks(sketch)
    )
    return "\n".join([r"\begin{tikzpicture}[x=0.22cm, y=0.22cm]", *cells, r"\end{tikzpicture}"])


def sketch_as_svg(sketch: StepSketch) -> str:
    bricks = _bricks(sketch)
    top = max(y for _, y, _ in bricks)
    cells = (
        f'<rect x="{x + 0.5}" y="{_short(top - y + 0.5)}" width="1" height="1" fill="{_NEW if is_new else _FILL}"/>'
        for x, y, is_new in bricks
    )
    return _svg(3, top + 2, _SKETCH_PIXELS, "".join(cells))


def _svg(width: float, height: float, scale: float, body: str) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_short(width)} {_short(height)}" '
        f'width="{width * scale:.0f}" height="{height * scale:.0f}">'
        f'<g fill="{_FILL}" stroke="{_LINE}" stroke-width="0.07">{body}</g></svg>'
    )


def _sheet(shapes: Sequence[Outline], lattice: Lattice) -> Figure:
    """All on one page, in rows of shapes, with y pointing down."""
    figures = [figure_of(shape, lattice) for shape in shapes]
    room = max(40, 1.3 * sqrt(sum((w + _GAP) * (h + _GAP) for w, h, _ in figures)))
    placed, left, top, width, height = list[Polygon](), 1.0, 1.0, 1.0, 1.0
    for w, h, tiles in figures:
        if left > 1 and left + w > room:
            left, top = 1, height + _GAP - 1
        placed += [Polygon([(left + x, top + h - y) for x, y in tile], shade) for tile, shade in tiles]
        left, width, height = left + w + _GAP, max(width, left + w + 1), max(height, top + h + 1)
    return Figure(width, height, placed)


def as_svg(shapes: Sequence[Outline], lattice: Lattice = SQUARE) -> str:
    def element(polygon: Polygon) -> str:
        tile, fill = polygon.corners, "" if polygon.shade == PLAIN else f' fill="{_SHADES[polygon.shade]}"'
        if lattice.tile == "square":
            return f'<rect x="{_short(tile[-1][0])}" y="{_short(tile[-1][1])}" width="1" height="1"/>'
        return f'<polygon points="{" ".join(map(_pair, tile))}" stroke-linejoin="round"{fill}/>'

    width, height, tiles = _sheet(shapes, lattice)
    return _svg(width, height, min(_CELL_PIXELS, _PAGE_PIXELS / max(width, height)), "".join(map(element, tiles)))


def as_png(shapes: Sequence[Outline], lattice: Lattice = SQUARE) -> bytes:
    from PIL import Image, ImageDraw

    width, height, tiles = _sheet(shapes, lattice)
    scale = min(_CELL_PIXELS, _MOST_PIXELS / max(width, height))
    image = Image.new("RGB", (round(width * scale) or 1, round(height * scale) or 1), "white")
    pen = ImageDraw.Draw(image)
    for tile, shade in tiles:
        corners = [(round(x * scale, 3), round(y * scale, 3)) for x, y in tile]
        pen.polygon(corners, fill=_SHADES[shade] if scale >= 5 else _LINE, outline=_LINE)
    image.save(buffer := BytesIO(), "PNG")
    return buffer.getvalue()


def json_lines(shapes: Iterator[Outline]) -> Iterator[str]:
    """One list, one shape a line, as the shapes come."""
    opening = "["
    for cells in shapes:
        yield f"{opening}\n[{','.join(str(list(cell)).replace(' ', '') for cell in cells)}]"
        opening = ","
    yield "[]" if opening == "[" else "\n]"

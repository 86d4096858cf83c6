"""The web pages. Templates escape all text; only a body that is escaped already passes as markup."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from polyzoo.geometry.conditions import CONVEXITIES, CORNER_DIRECTED
from polyzoo.geometry.properties import Condition
from polyzoo.io.blocks import Block
from polyzoo.io.pages.html import html_body
from polyzoo.site.paper import Paper
from polyzoo.version import VERSION

_SIGNS = dict(zip((*CONVEXITIES, *CORNER_DIRECTED), "CRDA↗↖↘↙", strict=True))


@cache
def _templates() -> Environment:
    return Environment(loader=PackageLoader("polyzoo.site"), autoescape=True, undefined=StrictUndefined)


def rendered(template: str, **values: object) -> str:
    return _templates().get_template(template).render(**values)


def class_page(paper: Paper, blocks: Iterable[Block], is_in_atlas: bool) -> str:
    body = Markup(html_body(blocks))
    return rendered(
        "class.html", text=paper.title, name=paper.name, body=body, is_in_atlas=is_in_atlas, version=VERSION
    )


def diagram(classes: Sequence[frozenset[Condition]], covers: Mapping[int, Sequence[int]]) -> dict[str, object]:
    """Places for a Hasse diagram. `covers` has, for each class, the smallest ones that contain it."""

    @cache
    def level(node: int) -> int:
        return 1 + max(map(level, covers[node]), default=-1)

    rows = defaultdict(list)
    for node in range(len(classes)):
        rows[level(node)].append(node)
    width, places = 112 * max(map(len, rows.values())), dict[int, tuple[float, int]]()
    for depth, row in sorted(rows.items()):
        row.sort(key=lambda node: sum(places[above][0] for above in covers[node]) / max(1, len(covers[node])))
        places |= {node: (round(width * (i + 0.5) / len(row)), 24 + 72 * depth) for i, node in enumerate(row)}
    labels = ["".join(sign + "\ufe0e" for condition, sign in _SIGNS.items() if condition in each) for each in classes]
    edges = [(*places[node], *places[above]) for node in places for above in covers[node]]
    return {"width": width, "height": 72 * len(rows) - 24, "places": places, "labels": labels, "edges": edges}

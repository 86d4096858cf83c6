"""Write the API reference from the docstrings: `make docs`."""

import dataclasses
import inspect
import re
from collections.abc import Iterator
from pathlib import Path

import polyzoo

PAGE = Path(__file__).parent / "reference" / "api.md"

_OPENING = """# Python API

Every command of polyzoo is also a function, with the same name and the same arguments. This page lists those functions
and their results. Nothing else in the package is public. `make docs` writes the page from the docstrings.

Results are immutable. Printing one shows the text that the command would print, and `result.format(name)` gives what
`--format name` would. Series, formulas, moments and shapes display themselves in Jupyter. Notices are sent as warnings
to the logger `polyzoo`."""


def public() -> dict[str, object]:
    names = [name for name in sorted(dir(polyzoo)) if name not in ("system", "__version__")]
    found = {f"polyzoo.{name}": getattr(polyzoo, name) for name in names}
    return found | {f"polyzoo.system.{name}": getattr(polyzoo.system, name) for name in polyzoo.system.__all__}


def _prose(docstring: str) -> Iterator[str]:
    """A section's lines become a list, and the examples a block of code."""
    text, marker, examples = docstring.partition(">>> ")
    for paragraph in text.strip().split("\n\n"):
        if section := re.fullmatch(r"(Parameters|Returns|Raises):\n(.*)", paragraph, re.DOTALL):
            items = [re.sub(r"^(\w+): ", r"`\1`: ", line.strip()) for line in section[2].split("\n")]
            if section[1] == "Returns":
                yield f"**Returns.** {items[0]}"
            else:
                yield f"**{section[1]}**\n\n" + "\n".join(f"- {item}" for item in items)
        else:
            yield paragraph
    if marker:
        yield f"```python\n{marker}{examples}\n```"


def _function(name: str, function: object) -> Iterator[str]:
    assert callable(function)
    signature = inspect.signature(function)
    bare = [each.replace(annotation=each.empty) for each in signature.parameters.values()]
    yield f"### {name}\n\n    {name}{signature.replace(parameters=bare, return_annotation=signature.empty)}"
    yield from _prose(inspect.getdoc(function) or "")


def _result(name: str, kind: type) -> Iterator[str]:
    yield f"### {name}"
    yield from _prose(inspect.getdoc(kind) or "")
    lines = []
    if fields := [field.name for field in dataclasses.fields(kind) if not field.name.startswith("_")]:
        lines.append("Fields: " + ", ".join(f"`{field}`" for field in fields))
    if formats := getattr(kind, "FORMATS", ()):
        lines.append("Formats: " + ", ".join(f"`{style}`" for style in formats))
    for attribute, member in inspect.getmembers(
        kind, lambda each: isinstance(each, property) or inspect.isfunction(each)
    ):
        if not attribute.startswith("_") and attribute != "format":
            called = attribute if isinstance(member, property) else f"{attribute}()"
            lines.append(": ".join(filter(None, [f"`{called}`", inspect.getdoc(member)])))
    yield "\n".join(f"- {line}" for line in lines)


def page() -> str:
    members = public()
    kinds = {name: member for name, member in members.items() if isinstance(member, type)}
    errors = {name: kind for name, kind in kinds.items() if issubclass(kind, Exception)}
    parts = [_OPENING, "## Functions"]
    parts += [part for name, member in members.items() if name not in kinds for part in _function(name, member)]
    parts.append("## Results")
    parts += [part for name, kind in kinds.items() if name not in errors for part in _result(name, kind)]
    parts += ["## Errors", "\n".join(f"- `{name}`: {inspect.getdoc(kind)}" for name, kind in errors.items())]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")

"""What the command prints: results on a terminal that may lack some characters, and messages in terms of flags."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from polyzoo.api.result import Result

_FLAGS = (
    "n|by|certificate|count(?==)|cylinder|fragment|jobs|lattice|lower|max_memory|method|of|order|output|scratch|states"
)
_FLAGS += "|strip|terms|total|upper|weight"
_ARGUMENT = re.compile(rf"`({_FLAGS})(?:='?([\w-]+)'?)?`")


def _printable(text: str) -> str:
    """Drawings in # and spaces, where stdout has no block character."""
    if not "▲".encode(sys.stdout.encoding or "utf-8", "ignore"):
        text = text.replace("▲", "^").replace("▼", "v").replace("─", "-").replace("│", "|")
    if "█" not in text or "█".encode(sys.stdout.encoding or "utf-8", "ignore"):
        return text
    lines = text.replace("··", ".").split("\n")
    return "\n".join(line.replace("██", "#").replace("  ", " ") if "█" in line else line for line in lines)


def show(result: "Result", style: str, fragment: bool = False) -> None:
    """As it comes, so that a long list starts at once."""
    written = sum(sys.stdout.write(_printable(chunk)) for chunk in result._chunks(style, fragment))
    if written:
        print()


def with_flags(message: str) -> str:
    """The arguments that a message names, as flags.

    >>> with_flags("Raise `max_memory`, or try `n=46` with `method='layers'`.")
    'Raise --max-memory, or try -n 46 with --method layers.'
    """

    def flag(found: re.Match[str]) -> str:
        name, value = found.groups()
        option = "-n" if name == "n" else f"--{name.replace('_', '-')}"
        return f"{option} {value}" if value else option

    return _ARGUMENT.sub(flag, message)


@contextmanager
def notices_on_stderr() -> Iterator[None]:
    """Whatever logging another library has set up."""
    import logging  # --help does without it

    logger = logging.getLogger("polyzoo")
    handler = logging.lastResort or logging.StreamHandler()  # the former follows stderr while a progress bar holds it
    logger.addHandler(handler)
    logger.propagate = False
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.propagate = True

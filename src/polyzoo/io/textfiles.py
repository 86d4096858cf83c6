"""The one place where a user's file becomes text, however it was saved."""

import bz2
import codecs
import gzip
import lzma
import os
import sys
import unicodedata
from collections.abc import Callable
from os import PathLike
from pathlib import Path

from polyzoo.errors import InputError, LimitError

SPREADSHEET_ERROR = r"#(?:N/A|[A-Z][A-Z/0]+[!?])"
"""Such as #DIV/0!. It is a damaged cell, and not the start of a comment."""

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PACKERS: dict[str, Callable[[bytes], bytes]] = {".gz": gzip.compress, ".bz2": bz2.compress, ".xz": lzma.compress}
_LOOK_ALIKES = {"−–—‐‑﹣－": "-", "′’‘": "'", "\ufeff\u200b\u200e\u200f\u2060\u00ad\x1a": ""}
_PLAIN = str.maketrans({character: plain for group, plain in _LOOK_ALIKES.items() for character in group})
_PLAIN |= {ord("０") + digit: str(digit) for digit in range(10)}


def _encodings(data: bytes) -> list[str]:
    if marked := [encoding for mark, encoding in _MARKS if data.startswith(mark)]:
        return marked[:1]
    if data.count(0) > len(data) // 4:  # UTF-16 with no mark has a zero in each ASCII character
        return ["utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"]
    return ["utf-8", "cp1252", "latin-1"]


def cleaned(text: str) -> str:
    """With plain line ends, spaces, digits and minus signs, and no Markdown fences. Tabs stay."""
    text = "\n".join("" if line.startswith("```") else line for line in text.splitlines()).translate(_PLAIN)
    return text if text.isascii() else "".join(" " if unicodedata.category(c) == "Zs" else c for c in text)


def read_text(path: str | PathLike[str], most_bytes: int, unpacked: Callable[[bytes], bytes] = bytes) -> str:
    """The path `-` is standard input. The limit holds for what is `unpacked` too."""
    try:
        if path == "-":
            data = sys.stdin.buffer.read(most_bytes + 1)
        else:
            with open(path, "rb") as file:
                data = file.read(most_bytes + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read '{str(path)[:200]}': {getattr(error, 'strerror', None) or error}.") from None
    if len(data) > most_bytes or len(data := unpacked(data)) > most_bytes:
        raise LimitError(f"'{path}' is too large; the limit is {most_bytes:,} bytes.")
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding).rstrip("\0")
        except UnicodeDecodeError:
            continue
        if "\0" not in text and not data.startswith((b"PK\x03\x04", b"%PDF", b"\x1f\x8b", b"{\\rtf")):
            return cleaned(text)
    raise InputError(f"'{path}' is not a plain text file. Save it as text, in UTF-8.")


def text_of(source: object, is_text: bool, most_bytes: int, unpacked: Callable[[bytes], bytes] = bytes) -> str:
    """The content of a file, or a string that is itself the content."""
    if not isinstance(source, str | PathLike):
        raise InputError("Give a path, or the text itself as a string.")
    if not (is_text and isinstance(source, str)):
        return read_text(source, most_bytes, unpacked)
    if len(source) > most_bytes:
        raise LimitError(f"The text is too long; the limit is {most_bytes:,} characters.")
    return cleaned(source)


def writable_path(file: str | PathLike[str]) -> Path:
    """Checked before the work, so that none is lost."""
    path = Path(file)
    if not path.parent.is_dir() or path.is_dir():
        raise InputError(f"Cannot write to '{path}': there is no such folder, or that name is one.")
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError(f"Cannot write to '{path}': permission is denied.")
    return path


def write_packed(path: Path, text: str) -> None:
    """It is compressed if the name ends in .gz, .bz2 or .xz."""
    path.write_bytes(_PACKERS.get(path.suffix.lower(), bytes)(text.encode()))

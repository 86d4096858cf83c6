"""The hash function of the searches for bounds."""

from polyzoo.runtime.compiled import inlined

_GOLDEN = -0x61C8864680B583EB


@inlined
def mixed(word: int) -> int:
    """Each bit of the result depends on every bit of the word. 0 stays 0."""
    word *= _GOLDEN
    word = (word ^ (word >> 32)) * _GOLDEN
    return word ^ ((word >> 32) & 0xFFFFFFFF)

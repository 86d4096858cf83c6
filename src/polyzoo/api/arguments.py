"""Checks on the arguments that several public functions take."""

from collections.abc import Iterable
from operator import index
from typing import SupportsIndex

from polyzoo.errors import InputError, LimitError, suggestion
from polyzoo.methods.method import Resources

MAX_JOBS = 4096


def whole_number(name: str, value: object, least: int = 0, most: int | None = None) -> int:
    if isinstance(value, bool) or not isinstance(value, SupportsIndex) or index(value) < least:
        raise InputError(f"{name} must be a whole number, {least} or more.")
    if most is not None and index(value) > most:
        raise LimitError(f"{name} is too large; the limit is {most:,}.")
    return index(value)


def one_of(kind: str, value: object, choices: Iterable[str]) -> str:
    known, word = list(choices), str(value).strip().lower()[:60]
    if word not in known:
        raise InputError(f"Unknown {kind} '{word}'. {suggestion(word, known)}")
    return word


def resources_for(jobs: int | None) -> Resources:
    return Resources() if jobs is None else Resources(jobs=whole_number("jobs", jobs, 1, MAX_JOBS))


def seconds(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 < value <= 10**7:
        raise InputError("The time limit must be a positive number of seconds, at most 10,000,000.")
    return value

import gc
from typing import NamedTuple

import pytest

from polyzoo.cli.main import run

gc.set_threshold(100_000)  # the tests' caches hold millions of objects, and little garbage


class Outcome(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def from_blocks(monkeypatch):
    """The transfer matrix counts long shapes from their blocks even at small sizes."""
    monkeypatch.setattr("polyzoo.methods.transfer.method._SECONDS_A_STATE", 1)


@pytest.fixture
def cli(capsys):
    def call(*arguments):
        code = run([str(argument) for argument in arguments])
        return Outcome(code, *capsys.readouterr())

    return call

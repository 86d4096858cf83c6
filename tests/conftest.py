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
def cli(capsys):
    def call(*arguments):
        code = run([str(argument) for argument in arguments])
        return Outcome(code, *capsys.readouterr())

    return call

"""polyzoo as a Python library: its names, docstrings, errors and notices."""

import builtins
import inspect
import subprocess
import sys

import api_reference
import pytest

import polyzoo

FUNCTIONS = {name: member for name, member in api_reference.public().items() if inspect.isfunction(member)}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_function_is_documented(name):
    docstring, parameters = inspect.getdoc(FUNCTIONS[name]), list(inspect.signature(FUNCTIONS[name]).parameters)
    assert "\nReturns:\n" in docstring and "\n>>> " in docstring
    if parameters:
        listed = docstring.split("Parameters:\n")[1].split("\n\n")[0].splitlines()
        assert [line.split(":")[0].strip() for line in listed] == parameters
        assert "\nRaises:\n" in docstring


def test_the_reference_is_up_to_date():
    assert api_reference.PAGE.read_text("utf-8") == api_reference.page(), "Run `make docs`."


def test_a_star_import_leaves_the_builtins_alone():
    assert [name for name in polyzoo.__all__ if hasattr(builtins, name)] == []
    assert len(polyzoo.list("all", n=3)) == 6


@pytest.mark.parametrize(
    ("call", "arguments", "in_python", "in_the_command"),
    [
        (lambda: polyzoo.bound("all"), ["bound", "all"], "`cylinder` or `lower`", "--cylinder or --lower"),
        (
            lambda: polyzoo.bound("all", upper=True, states=10**6),
            ["bound", "all", "--upper", "--states", 10**6],
            "`states=",
            "--states ",
        ),
        (polyzoo.asymptotics, ["asymptotics"], "`terms`", "--terms"),
        (lambda: polyzoo.count("all", n=300), ["count", "all", "-n", 300], "fits is `n=", "fits is -n "),
        (
            lambda: polyzoo.count("directed", "area,south-only"),
            ["count", "directed", "--by", "area,south-only"],
            "`lattice='triangular'`",
            "--lattice triangular",
        ),
    ],
)
def test_errors_name_arguments_or_flags(call, arguments, in_python, in_the_command, cli):
    with pytest.raises(polyzoo.PolyzooError) as error:
        call()
    assert in_python in str(error.value) and " -" not in str(error.value)
    assert in_the_command in cli(*arguments).err


def test_notices_reach_stderr_unless_logging_silences_them():
    def stderr_after(setup):
        program = f"import logging, polyzoo; {setup}; polyzoo.system.expand('A = x + y + xy*A', 2)"
        return subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stderr

    assert "write x*y" in stderr_after("pass")
    assert stderr_after("logging.getLogger('polyzoo').setLevel(logging.ERROR)") == ""

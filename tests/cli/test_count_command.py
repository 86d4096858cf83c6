import dataclasses
import io
import json
import os
import pty
import select
import signal
import subprocess
import sys
from functools import partial
from unittest.mock import Mock

import pytest
import sympy

import polyzoo
from polyzoo.algebra.numbers import decimal
from polyzoo.cli import main

COMMAND = [sys.executable, "-m", "polyzoo"]


def test_csv(cli):
    out = cli("count", "ferrers", "--by", "perimeter,area", "-n", 7, "--format", "csv").out
    assert out == "perimeter,area,count\n4,1,1\n6,2,2\n"


def test_bfile_includes_zeros(cli):
    assert cli("count", "stack", "--by", "perimeter", "-n", 7, "--format", "bfile").out == "4 1\n5 0\n6 2\n7 0\n"


def test_json(cli):
    document = json.loads(cli("count", "convex", "-n", 3, "--format", "json").out)
    assert document["terms"] == [[1, "1"], [2, "2"], [3, "6"]]
    assert (document["status"], document["method"], document["by"]) == ("derived", "layers", ["area"])


def test_the_zoo_has_35_classes(cli):
    assert len(json.loads(cli("zoo", "-n", 4, "--format", "json").out)["classes"]) == 35


def test_results_are_immutable_and_convert():
    counts = polyzoo.count("ferrers", n=3)
    assert counts.to_sympy() == sympy.sympify("q + 2*q**2 + 3*q**3")
    assert counts._repr_latex_() == r"$q + 2 q^{2} + 3 q^{3} + \cdots$"
    with pytest.raises(dataclasses.FrozenInstanceError):
        counts.n = 4


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["convx"], "Did you mean 'convex'"),
        (["convex", "--by", "aera"], "Did you mean 'area'"),
        (["convex", "-n", "-3"], "whole number"),
        (["convex", "-n", "2.5"], "valid int"),
        (["convex", "--jobs", "0"], "whole number"),
        (["convex", "--method", "layer"], "Did you mean 'layers'"),
        (["convex", "--method", "transfer"], "leave out the method"),
        (["all", "--method", "layers"], "leave out the method"),
        (["convex", "--format", "jsno"], "Did you mean 'json'"),
        (["convex", "--by", "complete", "--format", "bfile"], "one statistic"),
        (["column-convex", "--by", "width"], "infinitely many"),
        (["all", "-n", "200"], "The most that fits is -n "),
        (["convex", "-n", "9" * 30], "The most that fits is -n "),
        (["polygon & directed", "-n", "30", "--method", "exhaustive"], "The most that fits is -n "),
    ],
)
def test_bad_input_exits_2_with_one_message(cli, arguments, words):
    code, out, err = cli("count", *arguments)
    assert (code, out) == (2, "")
    assert words in err
    assert err.count("Error") == 1


@pytest.mark.parametrize("n", [-1, 2.0, "3", True, None])
def test_the_api_checks_n(n):
    with pytest.raises(polyzoo.InputError):
        polyzoo.count("convex", n=n)


@pytest.mark.parametrize("style", ["text", "csv", "bfile", "json"])
def test_long_counts_print_in_full(style):
    counts = polyzoo.Counts("all", ("area",), 1, "layers", ((1, 7**6000),))
    assert len(decimal(7**6000)) > 5000
    assert decimal(7**6000) in counts.format(style)


def test_a_closed_pipe_is_quiet():
    arguments = ["count", "column-convex & column(height <= 2)", "-n", "3000"]
    with subprocess.Popen([*COMMAND, *arguments], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""


def test_small_jobs_import_no_heavy_library():
    script = "import sys, polyzoo.cli.main as m; m.run(['count', 'convex']); print(*sys.modules, file=sys.stderr)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stderr.split()
    assert "polyzoo.api.count" in loaded
    assert not {"numba", "numpy", "sympy", "matplotlib"} & set(loaded)


@pytest.mark.parametrize("arguments", [["all", "-n", "54"], ["all", "-n", "21", "--method", "exhaustive"]])
def test_a_terminal_shows_progress_and_ctrl_c_stops(arguments):
    terminal, other_end = pty.openpty()
    environment = os.environ | {"TERM": "xterm"}
    hear_ctrl_c = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a background job inherits that it is ignored
    command = [*COMMAND, "count", *arguments]
    with subprocess.Popen(command, stderr=other_end, env=environment, preexec_fn=hear_ctrl_c) as process:
        try:
            shown = b""
            while b"%" not in shown:
                assert select.select([terminal], [], [], 120)[0]
                shown += os.read(terminal, 4096)
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == 130
        finally:
            process.kill()
    assert b"Traceback" not in shown + os.read(terminal, 65536)


def test_a_total_as_a_bfile(cli):
    # The compositions of n have (n + 1)·2^(n − 2) parts between them.
    out = cli("count", "bargraph", "--total", "width", "-n", 30, "--format", "bfile").out
    assert out.splitlines() == [f"{n} {(n + 1) * 2**n // 4}" for n in range(1, 31)]


def test_a_constant_above_every_column_is_no_obstacle(cli):
    out = cli("count", "bargraph & count(top > 1000000) == 0", "-n", 60, "--format", "bfile").out
    assert out.splitlines()[-1] == f"60 {2**59}"


def test_on_windows_lines_end_in_lf_and_a_star_is_no_wildcard(monkeypatch):
    stdout = io.TextIOWrapper(written := io.BytesIO(), newline="\r\n")
    monkeypatch.setattr(sys, "stdout", stdout)
    monkeypatch.setattr(main, "app", Mock(wraps=main.app))
    monkeypatch.setattr(main, "gc", Mock())
    monkeypatch.setattr(sys, "argv", ["polyzoo", "count", "bargraph", "-n", "2", "--format", "bfile"])
    with pytest.raises(SystemExit):
        main.main()
    assert written.getvalue() == b"1 1\n2 2\n"
    assert main.app.call_args.kwargs["windows_expand_args"] is False

"""How the solvers' child process can end."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest
from flint import fmpz_poly
from watching import wait_for

from polyzoo import InternalError
from polyzoo.runtime.deadline import best_within


def then(ending):
    yield "a first answer"
    match ending:
        case "segfault":
            os.kill(os.getpid(), signal.SIGSEGV)
        case "abort":
            os.abort()
        case "kill":
            os.kill(os.getpid(), signal.SIGKILL)
        case "exit":
            raise SystemExit(3)
        case "exception":
            raise KeyError
        case "time":
            time.sleep(100)
        case "memory in Python":
            bytes(2**40)
        case "memory in FLINT":
            fmpz_poly([1]).left_shift(2**36)


@pytest.mark.parametrize("ending", ["segfault", "abort", "kill", "exit", "exception"])
def test_a_crash_is_an_internal_error(ending):
    with pytest.raises(InternalError, match=r"The solver (crashed|failed)"):
        best_within(60, then, ending)


@pytest.mark.parametrize("ending", ["time", "memory in Python", "memory in FLINT"])
def test_a_limit_leaves_the_best_answer_so_far(ending):
    best_within(60, then, "its own end")  # so that the time does not go into starting
    assert best_within(2 if ending == "time" else 60, then, ending) == "a first answer"


def test_the_solver_ends_with_a_killed_parent():
    program = "import time, polyzoo.runtime.deadline as d; d.best_within(500, map, time.sleep, [500])"
    with subprocess.Popen([sys.executable, "-c", program]) as parent:
        wait_for(lambda: any(child.num_threads() > 1 for child in psutil.Process(parent.pid).children()))
        (child,) = psutil.Process(parent.pid).children()
        parent.kill()
    wait_for(lambda: not child.is_running() or child.status() == psutil.STATUS_ZOMBIE)


def its_process():
    yield os.getpid()


def test_a_child_serves_again_unless_it_was_stopped():
    first = best_within(60, its_process)
    assert best_within(60, its_process) == first != os.getpid()
    best_within(0.1, then, "time")
    assert best_within(60, its_process) != first

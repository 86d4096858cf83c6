"""Paste what `solve` exports into other systems, and compare what they give with counted shapes."""

import os
import re
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import sympy

from polyzoo import count

DEGREE = 9
POINT = ["1/1000", "1/1300", "2/3"]
"""Small in the variables that order a series, which come first here."""


def counted(text, by):
    """The series to DEGREE, at least."""
    finite = f"{text} & half-perimeter <= {DEGREE}" if by == "horizontal,vertical" else text
    return count(finite, by, DEGREE).to_sympy()


def point_of(solution):
    return dict(zip(solution.variables, POINT, strict=False))


def require_near(value, solution, expected, degree=DEGREE):
    """So near that a wrong count would show, up to two degrees before this one."""
    error = abs(sympy.N(value - expected.subs(sympy.sympify(point_of(solution)), simultaneous=True), 50))
    assert error < sympy.Rational(1, 1000) ** (degree - 1) / 10, error


def output_of(command, script, suffix=".txt", **options):
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, f"script{suffix}")).write_text(script)
        with file.open() as given:
            arguments = [str(file) if word == "FILE" else word for word in command]
            # Giac leaves a file where it runs.
            return subprocess.run(
                arguments, stdin=given, capture_output=True, text=True, timeout=900, cwd=folder, **options
            )


def series_in_gp(gp, solution):
    """With gp's default stack, and nothing before the pasted text."""
    *definitions, value = solution.format("pari").splitlines()
    run = output_of([gp, "-q", "-f"], "\n".join([*definitions, f"print({value})", ""]))
    assert not run.stderr, run.stderr
    return run.stdout


def require_series_in_gp(gp, solution, expected):
    printed = series_in_gp(gp, solution)
    known = re.search(r" \+ O\(([a-z])\^(\d+)\)$", printed.strip())
    found, main = sympy.sympify(printed.strip()[: known.start() if known else None]), solution.variables[0]
    if not known:  # a rational function, which gp keeps exact
        assert solution.kind == "rational"
        return require_near(found.subs(sympy.sympify(point_of(solution))), solution, expected)
    assert int(known[2]) > DEGREE
    variable = sympy.Symbol(known[1])
    if known[1] != main:
        expected = expected.xreplace({each: each * variable for each in expected.free_symbols})
    return require_equal_to_degree(found, expected, variable)


def require_equal_to_degree(found, expected, variable):
    difference = sympy.Poly(sympy.expand(found - expected), variable)
    assert all(power > DEGREE for (power,), c in difference.terms() if c), difference


def require_value_in_gp(gp, solution, expected):
    *definitions, value = solution.format("pari").splitlines()
    given = [f"{name} = {number};" for name, number in point_of(solution).items()]
    script = ["default(realprecision, 90);", *given, *definitions, f'printf("%.60f", 1.0*({value}))', ""]
    run = output_of([gp, "-q", "-f"], "\n".join(script))
    assert not run.stderr, run.stderr
    require_near(sympy.Float(run.stdout, 60), solution, expected)


@cache
def evaluated(closed_sum):
    return closed_sum.doit().evalf(60)


def require_value_in_sympy(solution, expected, degree=DEGREE):
    expression = solution.to_sympy()
    assert expression.free_symbols <= set(sympy.symbols(solution.variables))
    assert not expression.atoms(sympy.core.function.AppliedUndef)
    at_point = expression.xreplace(sympy.sympify(point_of(solution)))
    finite = at_point.replace(sympy.oo, degree)
    # The same sums recur many times, and SymPy would evaluate each anew.
    with_numbers = finite.replace(lambda part: isinstance(part, sympy.Sum) and not part.free_symbols, evaluated)
    require_near(with_numbers.evalf(30), solution, expected, degree)


def require_value_in_giac(giac, solution, expected):
    """Giac reads Maple's syntax, but for local variables that are also indices of sums."""
    program = re.sub(r"local [\w, ]+; ", "", solution.format("maple"))
    *definitions, value = [line for line in program.splitlines() if not line.startswith("#")]
    given = [f"{name} := {number}:" for name, number in point_of(solution).items()]
    script = ["Digits := 60:", *given, *definitions, f"evalf({value.rstrip(';')});", ""]
    run = output_of([giac, "FILE"], "\n".join(script), env=os.environ | {"GIAC_MAPLE": "1"})
    require_near(sympy.Float(re.findall(r"\d\.\d{20,}(?:e-\d+)?", run.stdout)[-1], 60), solution, expected)

"""Paste what `solve` exports into other systems, and compare what they give with counted shapes."""

import os
import re
import subprocess
import tempfile
from decimal import Decimal, localcontext
from functools import cache
from math import prod
from operator import itemgetter
from pathlib import Path

import sympy

from polyzoo import count, solve

DEGREE = 9
POINT = ["1/1000", "1/1300", "2/3"]
"""Small in the variables that order a series, which come first here."""


solved = cache(solve)


@cache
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
def depth_of_sums(part):
    return isinstance(part, sympy.Sum) + max(map(depth_of_sums, part.args), default=0)


@cache
def free_in(part):
    """As `free_symbols`, which takes quadratic time on nested sums."""
    inner = frozenset([part] if part.is_Symbol else []).union(*map(free_in, part.args))
    return inner - set(part.variables) if isinstance(part, sympy.Sum | sympy.Product) else inner


def by_loops(whole, point, infinity):
    """SymPy's own arithmetic takes a minute for sums that are nested deep. This walks the same expression."""

    @cache
    def function_of(part):
        """From the values of the running indices to its value, which it remembers."""
        indices, compute, known = [hash(each) for each in free_in(part) - point.keys()], computing(part), {}

        def value(running):
            key = tuple([running[index] for index in indices])
            if key not in known:
                known[key] = compute(running)
            return known[key]

        return value

    def computing(part):
        if part is sympy.oo or part.is_Rational or part in point:
            number = sympy.Rational(infinity) if part is sympy.oo else point.get(part, part)
            return lambda running: Decimal(number.p) / number.q
        if part.is_Symbol:
            return itemgetter(hash(part))
        if isinstance(part, sympy.Sum | sympy.Product):
            ((index, *ends),) = part.limits
            body, first, last = map(function_of, (part.function, *ends))
            name, combined = hash(index), sum if isinstance(part, sympy.Sum) else prod
            return lambda running: combined(
                body(running | {name: Decimal(k)}) for k in range(int(first(running)), int(last(running)) + 1)
            )
        combined, operands = (
            {sympy.Add: sum, sympy.Mul: prod, sympy.Pow: power}[part.func],
            [*map(function_of, part.args)],
        )
        return lambda running: combined([each(running) for each in operands])

    with localcontext(prec=60):
        return sympy.Float(str(function_of(whole)({})), 60)


def power(operands):
    base, exponent = operands
    return Decimal(base) ** exponent


def require_value_in_sympy(solution, expected, degree=DEGREE):
    expression, point = solution.to_sympy(), sympy.sympify(point_of(solution))

    @cache
    def value_of(part):
        """The same sums recur many times, and SymPy would evaluate each anew."""
        if part.is_Add or part.is_Mul or part.is_Pow:
            return part.func(*map(value_of, part.args))
        assert free_in(part) <= set(sympy.symbols(solution.variables))
        assert not part.atoms(sympy.core.function.AppliedUndef)
        if depth_of_sums(part) > 1 and not part.atoms(sympy.Function):
            return by_loops(part, point, degree)
        finite = part.xreplace(point).replace(sympy.oo, degree)
        return finite if finite.is_Rational else (finite.doit() if isinstance(finite, sympy.Sum) else finite).evalf(60)

    require_near(value_of(expression), solution, expected, degree)


def require_value_in_giac(giac, solution, expected):
    """Giac reads Maple's syntax, but for local variables that are also indices of sums."""
    program = re.sub(r"local [\w, ]+; ", "", solution.format("maple"))
    *definitions, value = [line for line in program.splitlines() if not line.startswith("#")]
    given = [f"{name} := {number}:" for name, number in point_of(solution).items()]
    script = ["Digits := 60:", *given, *definitions, f"evalf({value.rstrip(';')});", ""]
    run = output_of([giac, "FILE"], "\n".join(script), env=os.environ | {"GIAC_MAPLE": "1"})
    require_near(sympy.Float(re.findall(r"\d\.\d{20,}(?:e-\d+)?", run.stdout)[-1], 60), solution, expected)

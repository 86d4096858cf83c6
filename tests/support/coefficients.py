"""Hold a recurrence, a differential equation and a closed form against terms, as a user of SymPy would."""

import sympy

N, A = sympy.Symbol("n"), sympy.Function("a")


def recurrence_in(text):
    """The polynomial of each shift."""
    whole = sympy.sympify(text)
    return {int(each.args[0] - N): sympy.Poly(whole.diff(each), N) for each in whole.atoms(A)}


def unrolled(text, start, values, last):
    """The terms up to `last`, from nothing but the recurrence and its starting values."""
    terms, polynomials = {n: sympy.Rational(value) for n, value in values}, recurrence_in(text)
    leading = polynomials.pop(order := max(polynomials))
    for n in range(start, last - order + 1):
        terms[n + order] = -sum(p.eval(n) * terms[n + shift] for shift, p in polynomials.items()) / leading.eval(n)
    return [terms.get(n, 0) for n in range(last + 1)]


def value_at(expression, n):
    """To 30 places. SymPy would take seconds over each sum of powers of roots, so those are found numerically."""
    digits = 40 + 2 * n

    def over_roots(whole, function):
        return sum(function(root) for root in whole.nroots(digits, maxsteps=500))

    numeric = expression.replace(lambda x: isinstance(x, sympy.RootSum), lambda x: over_roots(x.poly, x.fun))
    return numeric.subs(N, n).evalf(digits, chop=True)


def require_closed_form(solution, terms, indices):
    expression = sympy.sympify(solution.closed_form)
    for n in (n for n in indices if n >= solution.closed_form_from):
        assert abs(value_at(expression, n) - terms[n]) < 1e-30, n


def require_differential_equation(solution, terms):
    t, whole = sympy.Symbol(solution.variables[0]), sympy.sympify(solution.differential_equation)
    series, unknown = sympy.Poly(terms[::-1], t), sympy.Function("F")(t)
    order = max((each.derivative_count for each in whole.atoms(sympy.Derivative)), default=0)
    names = sympy.symbols(f"d0:{order + 1}")
    linear = whole.xreplace({unknown.diff(t, k): names[k] for k in range(order + 1)})
    rest = sympy.Poly(linear.subs(dict.fromkeys(names, 0)), t)
    rest += sum(
        sympy.Poly(linear.diff(name), t) * (series.diff((t, k)) if k else series) for k, name in enumerate(names)
    )
    assert order and all(power >= len(terms) - order for (power,), c in rest.terms() if c)


def require_all(solution, terms, indices):
    """The terms begin with a(0)."""
    assert unrolled(solution.recurrence, solution.recurrence_from, solution.starting_values, len(terms) - 1) == terms
    require_differential_equation(solution, terms[:40])
    if solution.closed_form:
        require_closed_form(solution, terms, indices)

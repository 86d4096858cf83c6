"""The roots of a polynomial whose roots lie in very tight clusters, on which general root finders crawl."""

from itertools import combinations
from math import prod

import numpy as np
from flint import acb, acb_poly, arb, ctx, fmpq_poly

from polyzoo.algebra.graphs import strong_components

_TOGETHER = 0.03  # of a cluster's radius; floats cannot tell k roots apart within about 1e-16^(1/k) of it


def _zoomed(whole: acb_poly, centre: acb, count: int) -> list[acb]:
    """Approximations to the roots of one cluster. Its centre is near a simple root of a derivative."""
    simple = whole
    for _ in range(count - 1):
        simple = simple.derivative()
    for _ in range(ctx.prec.bit_length() + 2):
        centre = (centre - simple(centre).mid() / simple.derivative()(centre).mid()).mid()
    if count == 1:
        return [centre]
    local = [c.mid() for c in whole(acb_poly([centre, 1])).coeffs()[: count + 1]]
    radius = max(abs(c / local[-1]).mid().root(count - i).mid() for i, c in enumerate(local[:-1]) if c != 0)
    rough = np.roots([complex(c / local[-1] / radius ** (count - i)) for i, c in enumerate(local)][::-1]).tolist()
    groups = strong_components(
        {i: [j for j, b in enumerate(rough) if abs(a - b) < _TOGETHER] for i, a in enumerate(rough)}
    )
    if len(groups) == 1:
        raise ValueError("the cluster does not come apart")
    return [z for g in groups for z in _zoomed(whole, centre + radius * acb(sum(rough[i] for i in g) / len(g)), len(g))]


def isolated_roots(whole: fmpq_poly) -> list[acb]:
    """Disjoint balls, one for each root of a squarefree fmpq_poly: the real ones first, in order.

    Disjoint discs around approximations z, of radius degree·|P(z)/Π(z − z′)|, hold one root each. Raises
    ArithmeticError if the precision does not yield them.
    """
    monic, degree = acb_poly((whole / whole.leading_coefficient()).coeffs()), whole.degree()
    try:
        points = _zoomed(monic, acb(0), degree)
    except (ValueError, np.linalg.LinAlgError) as failure:
        raise ArithmeticError from failure
    for i, z in enumerate(points):
        if all(abs(z.conjugate() - other).mid() > 4 * abs(z.imag) for j, other in enumerate(points) if j != i):
            points[i] = acb(z.real)  # a real disc with one root in it holds a real root
    balls = []
    for i, z in enumerate(points):
        error = arb(0, abs(degree * monic(z) / prod(z - other for j, other in enumerate(points) if j != i)).upper())
        balls.append(z + acb(error, error))
    real = sorted((ball.real for ball, z in zip(balls, points, strict=True) if z.imag == 0), key=arb.mid)
    others = [ball for ball in balls if ball.imag != 0]
    if any(a.overlaps(b) for a, b in combinations(balls, 2)) or len(real) + len(others) != degree:
        raise ArithmeticError
    return [*map(acb, real), *others]

"""The growth by area of a layered class, with proof.

Fix one kind of column z, a state and a height. Cutting shapes at each such column gives F = F₀ + A·B/(1 − R), where A
leads to the first z, R from one z to the next, and B from the last to the end. These series have non-negative integer
coefficients, which the layer sweep counts. If they converge past the first zero ρ of 1 − R, that is a simple pole, and
the law follows. `heights` proves that they do, by bounding their values at some q > ρ. That also bounds their tails.

Where several components grow alike, each has its own cut. Their poles coincide if a symmetry takes one component to the
other. A shape that can pass through k of them gives a pole of order k.
"""

from dataclasses import dataclass
from itertools import permutations
from math import factorial, gcd, log
from typing import NamedTuple

from flint import arb, arb_poly, ctx

from polyzoo.algebra.graphs import reachable, strong_components
from polyzoo.analysis.asymptotics.heights import Transfer
from polyzoo.analysis.asymptotics.law import Law, NoProofError
from polyzoo.analysis.asymptotics.layered import ColumnPaths, Cut, Layered
from polyzoo.automata.automaton import Automaton
from polyzoo.evidence import DERIVED
from polyzoo.methods.columns.marks import Derivatives

# These only steer the search. Whatever they give is then checked, or enters the error as it is.
_ROUGH_HEIGHT = 24
_LARGEST_RADIUS = 0.95
_FARTHEST_POWER = 0.35  # q stays below the radius to this power, so that tall columns stay rare
_SHARE_OF_THE_GAP = 0.85  # how far q lies from the pole towards the next singularity
_LEAST_GAP = 1.0177
_MOST_CUTS = 8
_MOST_TERMS = 6000
_SPARE_BITS = 78  # of the working precision, which the tails need not reach
_NATS_A_BIT = 0.7
_NATS_OF_THE_TALL, _SPARE_NATS_IN_TERMS, _SPARE_NATS_IN_HEIGHTS = 28, 12, 22
_SPARE_NEWTON_STEPS, _BITS_LOST_TO_ROUNDING, _WIDENING = 6, 20, 4


def is_subexponential(automaton: Automaton) -> bool:
    """Whether heights only rise or only fall in each component, with at most one way to keep a height.

    A shape of area n then has O(√n) other steps, each with O(n²) choices.
    """
    for part in strong_components({state: row.values() for state, row in enumerate(automaton.moves)}):
        inside = [
            (source, cone) for source, cone, target in automaton.transitions() if source in part and target in part
        ]
        if (
            len({g.right > g.left for _, cone in inside for g in (cone.apex, *cone.generators) if g.right != g.left})
            > 1
        ):
            return False
        level = [(source, cone) for source, cone in inside if cone.apex.left == cone.apex.right]
        if len({source for source, _ in level}) < len(level):
            return False
        if any(sum(g.left == g.right for g in cone.generators) > 1 for _, cone in level):
            return False
    return True


class _Cuts(NamedTuple):
    """The columns z; roughly the pole ρ; and a point q between it and the radius of A, R and B."""

    cuts: list[Cut]
    radius: float
    q: float


def _cuts_of(paths: Layered) -> _Cuts:
    rough, cuts = Transfer(paths, _ROUGH_HEIGHT), list[Cut]()
    if (radius := rough.radius()) > _LARGEST_RADIUS:
        raise NoProofError("The growth is too near 1 for the transfer matrix in the heights.")
    components, beyond = strong_components(paths.graph), radius
    while beyond < _LEAST_GAP * radius:
        state, height = rough.busiest(radius, cuts)
        component = next(component for component in components if state in component)
        if len(cuts) == _MOST_CUTS or any(set(component).intersection(cut.states) for cut in cuts):
            raise NoProofError("No cut leaves a gap past the pole, so that may not be the only one.")
        cuts.append(paths.cut_at(state, height))
        beyond = min(rough.radius(without=cuts), radius**_FARTHEST_POWER)
    return _Cuts(cuts, radius, radius + _SHARE_OF_THE_GAP * (beyond - radius))


def _grow_alike(paths: Layered, cuts: list[Cut]) -> bool:
    """True is a proof, for all the components that the cuts lie in."""
    components = (
        component
        for component in strong_components(paths.graph)
        if any(set(component) & set(cut.states) for cut in cuts)
    )
    first, *others = map(paths.likenesses, components)
    return all(first & other for other in others)


@dataclass(frozen=True)
class _Tails:
    """Each of A, R and B is at most `bound` at q. It is counted to area `terms`, with columns up to `tallest`.

    The paths through a taller column weigh at most `left_out` at q, and so at any smaller point.
    """

    q: float
    bound: float
    terms: int
    tallest: int
    left_out: arb

    def _error(self, x: arb) -> arb:
        # Each term has c(n)·q^n ≤ bound. So with s = x/q, the sum of c(n)·x^n from N on is at most bound·s^N/(1 − s).
        s = x.upper() / arb(self.q)
        return self.bound * s**self.terms / (1 - s) + self.left_out

    def value(self, coefficients: list[int], x: arb) -> arb:
        return arb_poly(coefficients)(x) + arb(0, self._error(x).upper())

    def slope(self, coefficients: list[int], x: arb) -> arb:
        # The sum of n·s^n from N on is at most (N + 1)·s^N/(1 − s)², and each n·s^n is at most 1/(1 − s).
        # So the derivative's error is at most (N + 1)/(x·(1 − s)) times the value's.
        s = x.upper() / arb(self.q)
        error = self._error(x) * (self.terms + 1) / (x.lower() * (1 - s))
        return arb_poly(coefficients).derivative()(x) + arb(0, error.upper())

    def weighted(self, coefficients: list[int], x: arb, power: int, scale: int) -> arb:
        """For a series in which each path of area n counts at most scale·n^power times."""
        # With n = N + m ≤ N·(1 + m), the sum of n^k·s^n from N on is at most N^k·s^N·k!/(1 − s)^(k + 1).
        # The paths that are left out weigh at most left_out at q, and each n^k·s^n is at most k!/(1 − s)^(k + 1).
        s = x.upper() / arb(self.q)
        error = (
            (self.bound * self.terms**power * s**self.terms + self.left_out) * factorial(power) / (1 - s) ** (power + 1)
        )
        return arb_poly(coefficients)(x) + arb(0, (scale * error).upper())


def _tails_of(paths: Layered, cut: _Cuts) -> _Tails:
    q, nats_a_term, nats_a_cell = cut.q, log(cut.q / cut.radius), -log(cut.q)
    transfer = Transfer(paths, max(_ROUGH_HEIGHT, int(_NATS_OF_THE_TALL / nats_a_cell)))
    bound = transfer.weight_avoiding(cut.cuts, q)
    wanted = _NATS_A_BIT * (ctx.prec - _SPARE_BITS) + _SPARE_NATS_IN_TERMS
    if bound is None or (terms := int((wanted + log(bound)) / nats_a_term)) > _MOST_TERMS:
        raise NoProofError(
            "The transfer matrix in the heights gave no usable bound on the tails, for that many digits."
        )
    tallest = max(transfer.tallest, int((terms * nats_a_term + log(bound) + _SPARE_NATS_IN_HEIGHTS) / nats_a_cell))
    # Let M be the bound times the multiplicity, and times one more than the matrix's height. The ways into a column of
    # height r weigh at most M·(1 + r)·q^r, and the ways on from it at most M·r.
    # With the variety c·r^d and e = d + 2, the sum of c·r^d·r·(1 + r)·q^r past K is below
    # c·e!·(K + 2)^e·q^K/(1 − q)^(e + 1).
    ways = bound * paths.multiplicity * (transfer.tallest + 1)
    c, e = paths.variety.factor, paths.variety.degree + 2
    left_out = ways**2 * c * factorial(e) * (tallest + 2) ** e * arb(q) ** tallest / (1 - q) ** (e + 1)
    return _Tails(q, bound, terms, tallest, left_out)


def _pole(returning: list[int], tails: _Tails, radius: float) -> arb:
    """A ball that holds the zero of 1 − R. Newton's method only finds it."""
    pole = arb(radius)
    for _ in range(ctx.prec.bit_length() + _SPARE_NEWTON_STEPS):
        pole = (pole - (tails.value(returning, pole) - 1) / tails.slope(returning, pole)).mid()
    width = _WIDENING * (abs(tails.value(returning, pole) - 1) + arb(2) ** (_BITS_LOST_TO_ROUNDING - ctx.prec)).upper()
    # R increases on (0, q). So R(a) < 1 < R(b) with b < q puts its only crossing between a and b.
    if not (pole + width < tails.q and tails.value(returning, pole - width) < 1 < tails.value(returning, pole + width)):
        raise NoProofError("The zero of the denominator could not be enclosed.")
    return pole + arb(0, width)


class _Pieces(NamedTuple):
    """The series of the paths from one place: to each cut, and to the end of a shape."""

    to_cuts: list[list[int]]
    to_the_end: list[int]


def _pieces(paths: Layered, cuts: list[Cut], start: Cut | None, tails: _Tails) -> _Pieces:
    arrivals, endings = zip(*paths.series(cuts, start, tails.terms, tails.tallest), strict=True)
    return _Pieces(list(map(list, zip(*arrivals, strict=True))), list(endings))


def _with_one_cut(paths: Layered, leading: list[int], onward: _Pieces, tails: _Tails, pole: arb) -> tuple[arb, ...]:
    """The amplitudes."""
    (returning,), ending = onward
    # |R(x)| < 1 on the circle |x| = ρ, but at the p-th roots of unity times ρ, where p divides every exponent of R.
    period = _period(returning)
    if period > 1 and not paths.has_period(period):
        raise NoProofError("The returns seem periodic, but that was not proved.")

    def part(coefficients: list[int], residue: int) -> arb:
        return tails.value([c if (n - residue) % period == 0 else 0 for n, c in enumerate(coefficients)], pole)

    # Those p poles give a(n) ~ p/(ρ·R′(ρ)) · ρ^(−n), times the terms of A(ρ)·B(ρ) whose exponent is n modulo p.
    scale = period / (pole * tails.slope(returning, pole))
    return tuple(scale * sum(part(leading, r) * part(ending, n - r) for r in range(period)) for n in range(period))


def _period(returning: list[int]) -> int:
    return gcd(*(n for n, c in enumerate(returning) if c))


def _with_several(paths: Layered, cuts: list[Cut], pieces: list[_Pieces], tails: _Tails, pole: arb) -> tuple[int, arb]:
    """The order of the pole, and the amplitude. The first of the pieces are those from the beginning."""
    leading, *onward = pieces
    if any(_period(each.to_cuts[i]) > 1 for i, each in enumerate(onward)):
        raise NoProofError("Several components of the automaton grow alike, and the returns of one seem periodic.")
    later = [reachable(paths.graph, cut.states) for cut in cuts]
    arcs = [(i, j) for i, j in permutations(range(len(cuts)), 2) if later[i].intersection(cuts[j].states)]
    if any((j, i) in arcs for i, j in arcs):
        raise NoProofError("Two cuts lead to each other.")
    # Near ρ, each cut on a shape's way gives a factor 1/(ρ·R′(ρ)·(1 − x/ρ)). The longest ways lead.
    scales = [1 / (pole * tails.slope(each.to_cuts[i], pole)) for i, each in enumerate(onward)]
    order, ways = 1, {i: tails.value(series, pole) * scales[i] for i, series in enumerate(leading.to_cuts)}
    while steps := [(i, j) for i, j in arcs if i in ways]:
        longer = dict.fromkeys((j for _, j in steps), arb(0))
        for i, j in steps:
            longer[j] += ways[i] * tails.value(onward[i].to_cuts[j], pole) * scales[j]
        order, ways = order + 1, longer
    whole = sum((weight * tails.value(onward[i].to_the_end, pole) for i, weight in ways.items()), arb(0))
    return order, whole / factorial(order - 1)


def renewal_law(paths: Layered) -> Law:
    found = _cuts_of(paths)
    cuts = found.cuts
    if len(cuts) > 1 and not _grow_alike(paths, cuts):
        raise NoProofError(
            "Several components of the automaton grow at nearly the same rate, and it was not shown to be the same."
        )
    tails = _tails_of(paths, found)
    pieces = [_pieces(paths, cuts, start, tails) for start in (None, *cuts)]
    # Each cut's own series R must have its zero of 1 − R below q too. All are the radius of one component.
    pole, *others = (_pole(each.to_cuts[i], tails, found.radius) for i, each in enumerate(pieces[1:]))
    if not all(map(pole.overlaps, others)):
        raise NoProofError("The components of the automaton that seemed to grow alike do not.")
    if len(cuts) == 1:
        order, amplitudes = 1, _with_one_cut(paths, pieces[0].to_cuts[0], pieces[1], tails, pole)
    else:
        order, amplitude = _with_several(paths, cuts, pieces, tails, pole)
        amplitudes = (amplitude,)
    if not any(amplitude > 0 for amplitude in amplitudes):
        raise NoProofError("The fastest growing shapes cannot be finished.")
    kind = "a simple pole" if order == 1 else f"a pole of order {order}"
    how = f"The series has {kind} at its denominator's first zero. The tails past {tails.terms} terms are bounded."
    alike = "Several components of the automaton grow alike. " if len(cuts) > 1 else ""
    return Law("power", DERIVED, alike + how, 1 / pole, arb(order - 1), amplitudes)


def renewal_slopes(automaton: Automaton) -> tuple[arb, arb]:
    """Of the mean and the variance of the automaton's one additive statistic, for a class that has a `renewal_law`.

    With u marking the additive statistic, A, R and B still converge past ρ for u near 1, since a path of area n gains
    O(n). So the simple zero ρ(u) of 1 − R moves analytically, and the quasi-powers theorem applies. Give each return
    the probability ρ^L, where L is its area and X its weight. Differentiating R(ρ(u), u) = 1 gives the slopes

        mean = E[X]/E[L],    variance = E[(X − mean·L)²]/E[L].
    """
    paths = ColumnPaths(automaton, marks := Derivatives(2))
    found = _cuts_of(paths)
    (cut, *others), tails = found.cuts, _tails_of(paths, found)
    if others:
        raise NoProofError("Several components of the automaton grow alike, and the mark may move their poles apart.")
    sums = [dict(marks.terms(arrivals)) for (arrivals,), _ in paths.series([cut], cut, tails.terms, tails.tallest)]
    counts, weights, pairs = ([each.get((k,), 0) for each in sums] for k in range(3))
    squares = [2 * pair + weight for pair, weight in zip(pairs, weights, strict=True)]
    pole = _pole(counts, tails, found.radius)
    per_cell = automaton.additives[0].per_cell * (1 + cut.height)  # a return also reads the column that it starts from

    def expected(of_gain: int, of_area: int) -> arb:
        weighted = [n**of_area * c for n, c in enumerate((counts, weights, squares)[of_gain])]
        return tails.weighted(weighted, pole, of_gain + of_area, per_cell**of_gain)

    mean = expected(1, 0) / expected(0, 1)
    return mean, (expected(2, 0) - 2 * mean * expected(1, 1) + mean * mean * expected(0, 2)) / expected(0, 1)

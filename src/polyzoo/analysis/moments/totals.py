"""The laws of the moments of a statistic X, from the generating functions of the sums of C(X, k).

X is never negative, so each of those has its dominant singularity on the positive axis.
"""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from flint import arb, fmpq

from polyzoo.analysis.asymptotics.law import Law, NoProofError
from polyzoo.analysis.asymptotics.laws import law_of_formula
from polyzoo.analysis.moments.exact import surjections
from polyzoo.evidence import Evidence
from polyzoo.geometry.properties import Statistic
from polyzoo.methods.catalogue import METHODS
from polyzoo.planning.problem import Problem
from polyzoo.planning.request import Moment
from polyzoo.planning.solving import solved

_OF_TOTALS = "From the generating functions of the totals."


class _Power(NamedTuple):
    exponent: Fraction
    amplitude: arb
    exact: str | None

    def times(self, factor: int) -> "_Power":
        return _Power(self.exponent, factor * self.amplitude, self.exact and f"{factor}*({self.exact})")

    def squared(self) -> "_Power":
        return _Power(2 * self.exponent, self.amplitude**2, self.exact and f"({self.exact})**2")


def _mean_binomial(problem: Problem, moment: Moment, counts: Law, seconds: float) -> tuple[list[_Power], Evidence]:
    """The mean of C(statistic, order), as a power of n; or as none, if it is exponentially small."""
    answer = solved(METHODS, replace(problem, moment=moment), seconds)
    if not answer.polynomial:
        raise NoProofError
    law = law_of_formula(answer, problem.variables[0])
    assert counts.growth
    if law.growth is None or law.growth < counts.growth:
        return [], law.evidence
    is_periodic = len(law.amplitudes) > 1 or len(counts.amplitudes) > 1
    if is_periodic or law.exact.get("growth") != counts.exact["growth"]:
        raise NoProofError
    top, bottom = law.exact.get("amplitude"), counts.exact.get("amplitude")
    exponent = Fraction(law.exact["exponent"]) - Fraction(counts.exact["exponent"])
    return [
        _Power(exponent, law.amplitudes[0] / counts.amplitudes[0], top and bottom and f"({top})/({bottom})")
    ], law.evidence


def _leading(powers: list[_Power], evidence: Evidence) -> Law | None:
    """None if the highest powers may cancel."""
    exponent = max((power.exponent for power in powers), default=Fraction(0))
    highest = [power for power in powers if power.exponent == exponent]
    if not (amplitude := sum((power.amplitude for power in highest), arb(0))) > 0:
        return None
    exact = {"exponent": str(exponent)}
    if all(power.exact for power in highest):
        exact["amplitude"] = " + ".join(f"({power.exact})" for power in highest)
    return Law("power", evidence, _OF_TOTALS, arb(1), arb(fmpq(*exponent.as_integer_ratio())), (amplitude,), exact)


class Totals:
    def __init__(self, problem: Problem, of: Statistic, counts: Law) -> None:
        self.problem, self.of, self.counts, self.evidence = problem, of, counts, counts.evidence
        self.binomials: list[list[_Power]] = []
        self.is_stuck = False

    def _reach(self, order: int, seconds: float) -> bool:
        """Whether the means of C(X, k) are derived up to that order. Each may take that long."""
        while len(self.binomials) < order and not self.is_stuck:
            try:
                moment = Moment(self.of, len(self.binomials) + 1)
                powers, evidence = _mean_binomial(self.problem, moment, self.counts, seconds)
            except NoProofError:
                self.is_stuck = True
            else:
                self.binomials.append(powers)
                self.evidence &= evidence
        return len(self.binomials) >= order

    def _powers(self, order: int) -> list[_Power]:
        pairs = zip(surjections(order)[1:], self.binomials, strict=False)
        return [power.times(factor) for factor, powers in pairs for power in powers]

    def raw(self, order: int, seconds: float) -> Law | None:
        return _leading(self._powers(order), self.evidence) if self._reach(order, seconds) else None

    def variance(self, seconds: float) -> Law | None:
        if not self._reach(2, seconds):
            return None
        return _leading([*self._powers(2), *(each.squared().times(-1) for each in self._powers(1))], self.evidence)

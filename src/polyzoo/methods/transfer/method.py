"""The reach and the cost of each compiled sweep. The cost formulas are fits to measured runs."""

from collections import Counter
from math import inf

from polyzoo.errors import UnsupportedError
from polyzoo.methods.method import Cost, Resources, power
from polyzoo.methods.request import Request, Table

_START_SECONDS = 0.8
_BASE_MEMORY = 2**28


class DiagonalSweep:
    name = "transfer"
    largest = 56  # beyond this area a state may not fit one word

    def _states(self, area: int) -> float:
        return 97e6 * power(1.455, area - 34)

    def cost(self, request: Request) -> Cost:
        if request.shapes.names or request.tracked != ("area",):
            raise UnsupportedError("The transfer method counts 'all' by area only. Leave out the method.")
        area = request.most["area"]
        if area > self.largest:
            return Cost(inf, inf)
        return Cost(_START_SECONDS + 6e-8 * self._states(area), _BASE_MEMORY + 0.25 * self._states(area))

    def count(self, request: Request, resources: Resources) -> Table:
        from polyzoo.methods.transfer.diagonal import diagonal_sweeps
        from polyzoo.methods.transfer.schedule import run_sweeps

        area = request.most["area"]
        counts: Counter[tuple[int, ...]] = Counter()
        for (copies, size), count in run_sweeps(diagonal_sweeps(area), self._states(area), resources).items():
            counts[size,] += copies * count
        return request.collect(["area"], counts.items())

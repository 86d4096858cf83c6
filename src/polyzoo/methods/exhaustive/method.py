"""The exhaustive method's reach and cost."""

from math import inf

from polyzoo.methods.method import Cost, Resources, power
from polyzoo.methods.request import Request, Table

LARGEST_SIDE = 31  # a row of the board, twice as wide as a shape, is one word


class Exhaustive:
    name = "exhaustive"

    def cost(self, request: Request) -> Cost:
        most = request.most
        if max(most["width"], most["height"]) > LARGEST_SIDE:
            return Cost(inf, 0)
        boxes = [(w, min(most["height"], most["half-perimeter"] - w)) for w in range(1, most["width"] + 1)]
        in_boxes = sum(power(1.85, w * h) for w, h in boxes)
        return Cost(1 + 4e-8 * min(in_boxes, power(4.06, most["area"]) / (2 * most["area"] + 1)), 2**28)

    def count(self, request: Request, resources: Resources) -> Table:
        from polyzoo.methods.exhaustive.census import census

        return census(request, resources.jobs)

"""What the methods share that split a class of fixed shapes into parts, for other methods to count."""

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import and_

from polyzoo.evidence import DERIVED, Evidence
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.geometry.properties import Condition, Statistic, UpToSymmetry
from polyzoo.planning.choose import NoOfferError
from polyzoo.planning.cost import Cost, in_turn
from polyzoo.planning.counting import Counting
from polyzoo.planning.limits import request_for
from polyzoo.planning.method import Declined, Method, Part
from polyzoo.planning.request import Query


class Reduction(Method):
    """It leaves conditions, rules and statistics to the `others`."""

    takes_rules = saves_checkpoints = runs_on_clusters = True

    def __init__(self, others: tuple[Method, ...]) -> None:
        self.others = others

    def knows(self, condition: Condition, lattice: Lattice) -> bool:
        return not isinstance(condition, UpToSymmetry)

    def follows(self, statistic: Statistic, lattice: Lattice) -> bool:
        return True

    def parts_for(self, named_queries: Iterable[tuple[str, Query]]) -> list[Part]:
        chooser, parts = Counting(self.others), []
        for name, query in named_queries:
            try:
                parts.append(Part(name, query, *chooser.best(request_for(query))))
            except NoOfferError:
                raise Declined(f"No method counts its part '{query.shapes}'.") from None
        return parts


def cost_and_evidence(parts: Sequence[Part]) -> tuple[Cost, Evidence]:
    return in_turn([part.offer.cost for part in parts]), reduce(and_, (part.offer.evidence for part in parts), DERIVED)

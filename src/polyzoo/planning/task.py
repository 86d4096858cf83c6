"""A task is one thing that methods can be asked to do. The reduction by symmetry, which serves them all, is here."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Generic, TypeVar

from polyzoo.geometry.symmetry import IDENTITY, Symmetry
from polyzoo.planning.method import Declined, Method, Offer
from polyzoo.planning.request import Query, Subject

Asked = TypeVar("Asked", bound=Subject)
Result = TypeVar("Result")

MAX_N = 1_000_000


@dataclass(frozen=True)
class Task(Generic[Asked, Result]):
    """`restored` turns an answer about a class's image under a symmetry into the answer about the class.

    A task that goes `by_rank` takes the methods in their order, whatever the costs. So a seed gives the same shapes,
    and a class the same formula, when an estimate is improved. `size_argument` is what the user calls the query's n.
    """

    verb: str
    hooks: tuple[str, ...]
    subject_of: Callable[[Query], Asked]
    ask: Callable[[Method, Asked], Iterable[Offer[Result]]]
    restored: Callable[[Symmetry, Result], Result] = lambda symmetry, result: result
    by_rank: bool = False
    size_argument: str = "n"
    largest_size: int = MAX_N

    def is_done_by(self, method: Method) -> bool:
        """Whether it overrides one of the `hooks`, the methods of Method through which the task is asked."""
        return any(getattr(type(method), hook) is not getattr(Method, hook) for hook in self.hooks)

    def offers_of(self, method: Method, subject: Asked) -> list[Offer[Result]]:
        """For each of the method's images of the subject."""
        offers: list[Offer[Result]] = []
        reasons: list[Declined] = []
        for symmetry, image in images(subject, method.symmetries):
            try:
                method.require_known(image)
                made = list(self.ask(method, image))
            except Declined as reason:
                reasons.append(reason)
            else:
                offers += (
                    made if symmetry == IDENTITY else (each.then(partial(self.restored, symmetry)) for each in made)
                )
        if reasons and not offers:
            raise reasons[0]
        return [replace(offer, evidence=offer.evidence & subject.shapes.evidence) for offer in offers]


def images(subject: Asked, symmetries: Iterable[Symmetry]) -> Iterator[tuple[Symmetry, Asked]]:
    """Those that can be said, each once."""
    seen: list[Asked] = []
    for symmetry in symmetries:
        if (image := subject.image(symmetry)) and image not in seen:
            seen.append(image)
            yield symmetry, image

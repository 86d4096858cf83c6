"""The `weight` argument."""

import re
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq

from polyzoo.api.arguments import only
from polyzoo.errors import InputError, LimitError
from polyzoo.geometry.lattices.lattice import Lattice
from polyzoo.language.described import definition_of, unlabelled
from polyzoo.language.parse import parse_statistics
from polyzoo.planning.weights import Weight, Weighting

GivenWeights = Mapping[str, object] | Iterable[str] | None
"""As `{"area": "1/2"}`, `["area=1/2"]` or `"area=1/2"`."""

MOST_WEIGHTS, POINTS_OF_A_RANGE = 4, 19
_NUMBER = re.compile(r"\d{1,30}(/\d{1,30})?|\d{0,30}\.\d{1,30}|\d{1,30}(\.\d{1,30})?e-?\d{1,2}", re.ASCII)


class WeightRange(NamedTuple):
    """The weight at that `place` among the others runs from `low` to `high`."""

    place: int
    low: fmpq
    high: fmpq

    def weightings(self, weights: Weighting) -> Iterator[Weighting]:
        for k in range(POINTS_OF_A_RANGE):
            value = self.low + (self.high - self.low) * k / (POINTS_OF_A_RANGE - 1)
            yield tuple(each._replace(value=value) if i == self.place else each for i, each in enumerate(weights))


def _positive(text: str) -> fmpq:
    top, _, bottom = (text := text.strip()).partition("/")
    if not _NUMBER.fullmatch(text) or not Fraction(top) or not int(bottom or 1):
        raise InputError(f"A weight is a positive number, such as 1/2 or 0.3, and not '{text[:60]}'.")
    return fmpq(*Fraction(text).as_integer_ratio())


def _pairs(given: GivenWeights) -> list[tuple[str, str]]:
    if isinstance(given, Mapping):
        return [(str(name), str(value)) for name, value in given.items()]
    if not isinstance(given, Iterable | None):
        raise InputError("Write a weight as a statistic, = and a number, such as area=1/2.")
    pairs = [str(each).rpartition("=")[::2] for each in ([given] if isinstance(given, str) else given or ())]
    if not all(name.strip() for name, _ in pairs):
        raise InputError("Write a weight as a statistic, = and a number, such as area=1/2.")
    return pairs


def weights_and_range(given: GivenWeights, lattice: Lattice) -> tuple[Weighting, WeightRange | None]:
    """A weight with a range has the value at its upper end."""
    weights, ranges = [], []
    for place, (name, text) in enumerate(_pairs(given)):
        ends = list(map(_positive, text.split("..", 1)))
        weights.append(Weight(unlabelled(only("weight", parse_statistics(name, lattice))), max(ends)))
        ranges += [WeightRange(place, min(ends), max(ends))] if len(set(ends)) > 1 else []
    if len(weights) > MOST_WEIGHTS:
        raise LimitError(f"There are too many weights; the limit is {MOST_WEIGHTS}.")
    if len({each.statistic for each in weights}) < len(weights):
        raise InputError("A statistic has two weights. Give their product.")
    if len(ranges) > 1:
        raise InputError("Only one weight may have a range.")
    return tuple(weights), next(iter(ranges), None)


def weights_in(given: GivenWeights, lattice: Lattice) -> Weighting:
    weights, varying = weights_and_range(given, lattice)
    if varying:
        raise InputError("A range of weights is for `asymptotics`. Give one number.")
    return weights


def effective(weights: Weighting) -> Weighting:
    """A weight of 1 changes nothing."""
    return tuple(each for each in weights if each.value != 1)


def by_name(weights: Weighting) -> dict[str, str]:
    return {definition_of(statistic): str(value) for statistic, value in weights}


def weights_told(weights: Mapping[str, str]) -> str:
    """For the end of a title."""
    given = " and ".join(f"{name}={value}" for name, value in weights.items())
    return f", weighted by {given}" if weights else ""

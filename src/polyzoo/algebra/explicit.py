"""Formulas in steps that any algebra system can take: sums in place of derivatives, and loops in place of roots."""

from dataclasses import replace
from itertools import count

from polyzoo.algebra.expansion import Expander, first_degree, with_precision
from polyzoo.algebra.formula import Branch, Definition, Entry, Formula, Iterated, Piece, SmallRoots
from polyzoo.algebra.rational_functions import RationalFunction, symbol


def without_derivatives(formula: Formula) -> tuple[Formula, dict[str, tuple[str, int]]]:
    """The derivative of a sum is such a sum too. Each gets a name, which is mapped to its function and its order."""
    unused = (name for number in count(1) if (name := f"D{number}") not in {*formula.where, *formula.grading.weights})
    names: dict[tuple[str, int], str] = {}
    derivatives: dict[str, Definition] = {}

    def name_of(function: str, order: int) -> str:
        if (function, order) not in names:
            name = names[function, order] = next(unused)
            definition = formula.where[function]
            assert isinstance(definition, Iterated)
            derivatives[name] = rewritten(definition.differentiated(function, order))
        return names[function, order]

    def named(value: RationalFunction) -> RationalFunction:
        entries = [entry for entry in value.free if isinstance(entry, Entry) and entry.order]
        return value.substitute({e: symbol(e._replace(name=name_of(e.name, e.order), order=0)) for e in entries})

    def rewritten(definition: Definition) -> Definition:
        return replace(definition, body=named(definition.body))

    value, old = named(formula.value), {name: rewritten(each) for name, each in formula.where.items()}
    where: dict[str, Definition] = {}
    for name, definition in old.items():
        where[name] = definition
        where |= {new: derivatives[new] for (function, _), new in sorted(names.items()) if function == name}
    return Formula(value, where, formula.grading).pruned(), {new: old for old, new in names.items()}


def small_root_updates(roots: SmallRoots) -> dict[str, RationalFunction]:
    """Better values of the symmetric functions, from rough ones. From 0 on, each round makes one more order right.

    At the origin the kernel K is c times the monic A whose roots are the small ones. So A + (K mod A)/c is nearer
    to it than a rough A is, where c is any series that begins so.
    """
    rest, degree = roots.body.coefficients(roots.variable), len(roots.names)
    unit = rest[degree]
    monic = [(-1) ** k * symbol(Piece(name)) for k, name in enumerate(roots.names, 1)]  # from s^(degree − 1) down
    while len(rest) > degree:
        top = rest.pop()
        for k, coefficient in enumerate(monic, 1):
            rest[-k] -= top * coefficient
    return {name: symbol(Piece(name)) + (-1) ** k * rest[-k] / unit for k, name in enumerate(roots.names, 1)}


def tail_update(name: str, branch: Branch, tail: RationalFunction) -> RationalFunction:
    """A better value of what follows the branch's first terms. From 0 on, each round makes one more order right."""
    (variable,) = tail.free
    whole = branch.body.substitute({Piece(name): branch.start + tail})
    return tail - whole / whole.coefficients(variable)[1]


def orders_needed(formula: Formula, terms: int) -> tuple[int, int]:
    """The degree that shows that many terms; and how many more orders, and terms of each sum, must be carried."""
    probed = replace(formula, grading=formula.grading.probe())
    degree = max(terms, (first_degree(formula, 2 * formula.highest_power + terms) or 0) + terms - 1)

    def carried(expander: Expander) -> int:
        expander.series(formula.value).known_to(degree)
        # A system cuts a piece at a fixed order, and not at a fixed number of orders from its first.
        late = [piece.valuation for piece in expander.constants.values() if piece]
        return expander.longest_sum() + max([0, *late])

    return degree, with_precision(probed, degree, carried) - degree
